"""A chip's current setting and power, from its datasheet's equations and ratings."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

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


@dataclass(frozen=True, kw_only=True)
class Electrical:
    """Input outside the datasheet's range raises a ValueError that names the limit."""

    chip: str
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

    def max_current_ma(self, r_iref_ohm: float) -> float:
        """Each output's current with no correction applied."""
        least, most = (self.r_iref_ohm(limit) for limit in (self._most_ma, self.min_ma))
        self._require("R(IREF)", r_iref_ohm, least, most, " Ω")
        # Rounding must not carry a resistor at the limit to a current beyond it.
        return min(max(1000 * self.gain * self.iref_v / r_iref_ohm, self.min_ma), self._most_ma)

    def r_iref_ohm(self, current_ma: float) -> float:
        self._require("output current", current_ma, self.min_ma, self._most_ma, " mA")
        return 1000 * self.gain * self.iref_v / current_ma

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
        outputs: int = 16,
        supply_ma: float | None = None,
    ) -> float:
        """One chip's power; by default the worst case.

        `output_v` is the voltage across an output that is on, and `correction` the fraction of `current_ma` that dot
        correction leaves.
        """
        supply_ma = self.supply_ma if supply_ma is None else supply_ma
        self._require("VCC", vcc, *self.vcc_range, " V")
        self._require("output voltage", output_v, 0, self.max_output_v, " V")
        self._require("output current", current_ma, self.min_ma, self._most_ma, " mA")
        self._require("correction", correction, 0, 1)
        self._require("duty", duty, 0, 1)
        self._require("number of outputs", outputs, 0, 16)
        self._require("supply current", supply_ma, 0, self.supply_ma, " mA")
        return (vcc * supply_ma + output_v * current_ma * correction * duty * outputs) / 1000

    def power_rating_w(self, package: str, ambient_c: float) -> float:
        if package.lower() not in self.packages:
            raise ValueError(f"the {self.chip} has no rated package {package!r}; it has {', '.join(self.packages)}")
        self._require("ambient temperature", ambient_c, *self.ambient_range_c, " °C")
        rated = self.packages[package.lower()]
        return rated.rating_w - rated.derating_w_per_c * max(0.0, ambient_c - RATED_AT_C)

    @property
    def _most_ma(self) -> float:
        return max(ceiling.max_ma for ceiling in self.ceilings)

    def _require(self, what: str, value: float, least: float, most: float, unit: str = "") -> None:
        if not least <= value <= most:
            raise ValueError(f"the {self.chip}'s {what} must be {least:g} to {most:g}{unit}, not {value:g}{unit}")
