"""A chip's current setting and power, from its datasheet's equations and ratings."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

RATED_AT_C = 25.0


@dataclass(frozen=True)
class CurrentCeiling:
    """The most current that an output may carry, above a supply voltage and up to an ambient temperature."""

    max_ma: float
    above_vcc: float = 0.0
    up_to_c: float = math.inf


@dataclass(frozen=True)
class Package:
    rating_w: float
    """At 25 °C and below."""
    derating_w_per_c: float
    stated_c_per_w: float = 0.0
    """From junction to air, where the datasheet has a table of it."""

    @property
    def c_per_w(self) -> float:
        """The derating implies one too. Where the two disagree, this is the hotter."""
        return max(self.stated_c_per_w, 1 / self.derating_w_per_c)


@dataclass(frozen=True)
class Regulator:
    """Where the logic may run from a regulator in the chip, instead of from VCC."""

    least_vcc: float
    typical_v: float
    most_v: float
    most_direct_vcc: float
    """With its output, VREG, tied to VCC."""


@dataclass(frozen=True)
class HighLevel:
    """What an input takes for high."""

    least_v: float
    most_v: float
    """The logic's supply, which is also what its outputs give."""
    wiring: str = ""

    def takes(self, volts: float) -> bool:
        return self.least_v <= volts <= self.most_v

    def __str__(self) -> str:
        return f"{self.least_v:g} to {self.most_v:g} V {self.wiring}".rstrip()


@dataclass(frozen=True, kw_only=True)
class Electrical:
    """Input outside the datasheet's range raises a ValueError that names the limit."""

    chip: str
    channels_per_chip: int
    iref_v: float
    gain: float
    """An output's full current over the current in R(IREF)."""
    min_ma: float
    ceilings: tuple[CurrentCeiling, ...]
    """The highest of those that apply is the limit."""
    vcc_range: tuple[float, float]
    ambient_range_c: tuple[float, float]
    max_output_v: float
    supply_ma: float
    """The largest supply current that the datasheet gives."""
    packages: Mapping[str, Package]
    """By name in lower case, the usual one first."""
    headroom: tuple[tuple[float, float], ...] = ((0.0, 0.0),)
    """Points (mA, V) on the curve of the least voltage across an output that still regulates."""
    max_junction_c: float = 150.0
    min_led_v: float = 0.0
    """Where the LEDs' supply is a pin of the chip. The most is `max_output_v`, which an output sees while off."""
    min_r_iref_ohm: float = 0.0
    """Where the datasheet's table stops short of what its equation gives for the largest current."""
    vih_share: float = 0.8
    """V(IH), as a share of the logic's supply."""
    vih_v: float = 0.0
    """V(IH), where it does not follow the supply."""
    regulator: Regulator | None = None

    def high_levels(self, vcc: float) -> list[HighLevel]:
        """One for each way to supply the logic from this VCC."""
        self._require("VCC", vcc, *self.vcc_range, " V")
        direct = HighLevel(self.vih_v or round(self.vih_share * vcc, 6), vcc)
        if not (regulator := self.regulator):
            return [direct]
        levels = []
        if vcc <= regulator.most_direct_vcc:
            levels.append(replace(direct, wiring="with VREG tied to VCC"))
        if vcc >= regulator.least_vcc:
            least_v = round(self.vih_share * regulator.most_v, 6)
            levels.append(HighLevel(least_v, regulator.typical_v, "on its own regulator"))
        if not levels:
            raise ValueError(
                f"the {self.chip}'s VCC must be at most {regulator.most_direct_vcc:g} V, or at least "
                f"{regulator.least_vcc:g} V for its own regulator, not {vcc:g} V"
            )
        return levels

    def max_current_ma(self, r_iref_ohm: float) -> float:
        """Each output's current with no correction applied."""
        least, most = (self.r_iref_ohm(limit) for limit in (self._most_ma, self.min_ma))
        self._require("R(IREF)", r_iref_ohm, least, most, " Ω")
        # Rounding must not carry a resistor at the limit to a current beyond it.
        return min(max(1000 * self.gain * self.iref_v / r_iref_ohm, self.min_ma), self._most_ma)

    def r_iref_ohm(self, current_ma: float) -> float:
        self._require("output current", current_ma, self.min_ma, self._most_ma, " mA")
        return max(1000 * self.gain * self.iref_v / current_ma, self.min_r_iref_ohm)

    def headroom_v(self, current_ma: float) -> float:
        currents, volts = zip(*self.headroom, strict=True)
        return float(np.interp(current_ma, currents, volts))

    def current_limits_ma(self, vcc: float, ambient_c: float) -> tuple[float, float]:
        """The least and the most that R(IREF) may set."""
        self._require("VCC", vcc, *self.vcc_range, " V")
        self._require("ambient temperature", ambient_c, *self.ambient_range_c, " °C")
        return self.min_ma, max(c.max_ma for c in self.ceilings if vcc > c.above_vcc and ambient_c <= c.up_to_c)

    def dissipation_w(
        self,
        *,
        vcc: float,
        output_v: float,
        current_ma: float,
        correction: float = 1.0,
        duty: float = 1.0,
        outputs: int | None = None,
        supply_ma: float | None = None,
    ) -> float:
        """One chip's power; by default the worst case.

        `output_v` is the voltage across an output that is on, and `correction` the fraction of `current_ma` that dot
        correction leaves.
        """
        outputs = self.channels_per_chip if outputs is None else outputs
        supply_ma = self.supply_ma if supply_ma is None else supply_ma
        self._require("VCC", vcc, *self.vcc_range, " V")
        self._require("output voltage", output_v, 0, self.max_output_v, " V")
        self._require("output current", current_ma, self.min_ma, self._most_ma, " mA")
        self._require("correction", correction, 0, 1)
        self._require("duty", duty, 0, 1)
        self._require("number of outputs", outputs, 0, self.channels_per_chip)
        self._require("supply current", supply_ma, 0, self.supply_ma, " mA")
        return (vcc * supply_ma + output_v * current_ma * correction * duty * outputs) / 1000

    def package(self, name: str) -> Package:
        if name.lower() not in self.packages:
            raise ValueError(f"the {self.chip} has no rated package {name!r}; it has {', '.join(self.packages)}")
        return self.packages[name.lower()]

    def power_rating_w(self, package: str, ambient_c: float) -> float:
        rated = self.package(package)
        self._require("ambient temperature", ambient_c, *self.ambient_range_c, " °C")
        return rated.rating_w - rated.derating_w_per_c * max(0.0, ambient_c - RATED_AT_C)

    @property
    def _most_ma(self) -> float:
        return max(ceiling.max_ma for ceiling in self.ceilings)

    def _require(self, what: str, value: float, least: float, most: float, unit: str = "") -> None:
        if not least <= value <= most:
            raise ValueError(f"the {self.chip}'s {what} must be {least:g} to {most:g}{unit}, not {value:g}{unit}")
