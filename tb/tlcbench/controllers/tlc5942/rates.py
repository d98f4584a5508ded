"""The clocks and rates of `tlc5942_ctrl`, by the rules of docs/chips/tlc5942.md. Times are in clocks of `clk`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import ceil

from ..parameters import FEATURE_DEFAULTS, PWM_DEFAULTS, ROW_SETUP_NS

DEFAULTS: Mapping[str, int] = {
    **PWM_DEFAULTS,
    "LANES": 1,
    "PWM_BITS": 12,
    "GSSCLK_MAX_HZ": 30_000_000,
    "DCSCLK_MAX_HZ": 30_000_000,
    **FEATURE_DEFAULTS,
}
SOUT_NS = 25
"""tD0, from a clock's rise to GSSOUT or DCSOUT."""


class Rates:
    """All are exact, whatever the host does."""

    def __init__(self, parameters: Mapping[str, int]) -> None:
        self.parameters = given = {**DEFAULTS, **parameters}
        self.clk_hz, self.rows, chips = given["CLK_HZ"], given["ROWS"], given["CHIPS"]
        self.gssclk_period = self._period(given["GSSCLK_MAX_HZ"])
        self.dcsclk_period = self._period(given["DCSCLK_MAX_HZ"])
        self.blank_low = self.gssclk_period << given["PWM_BITS"]

        # The clock's low half is the last clock of tsu2 and tsu3.
        self.tail = self._padded(140)
        self.latch_high = latch_high = self._padded(30)
        latch_low = max(self._padded(100) - latch_high, self._padded(15)) - 1
        latch = latch_high + max(1, latch_low)
        address = given["ROW_BINARY"] * self._padded(ROW_SETUP_NS)
        row_switch = max(self._padded(given["ROW_DEAD_NS"]), latch_high + 1) + address + 1 if self.rows > 1 else 0
        self.cycle = self.blank_low + self.tail + max(latch, row_switch)

        copy = 16 * chips * given["LANES"] * self.rows + 8
        shift = max((192 * chips + 4) * self.gssclk_period, 112 * chips * self.dcsclk_period)
        self.cycles_in_pass = ceil(Fraction(copy + shift, self.blank_low))
        gaps = (self.cycles_in_pass + 2) * (self.tail + latch_high + latch_low + 2)
        self.wind_down = self.cycles_in_pass * self.blank_low + gaps
        """The clocks of reset after which the controller forces whatever has not come to rest."""

    def _padded(self, ns: int) -> int:
        return ceil(Fraction((ns + self.parameters["MARGIN_NS"]) * self.clk_hz, 10**9))

    def _period(self, cap_hz: int) -> int:
        travel = self._padded(SOUT_NS + max(3, self.parameters["SOUT_DELAY_NS"] + 1))
        return max(ceil(Fraction(self.clk_hz, cap_hz)), 2 * self._padded(10), travel)

    @property
    def gssclk_hz(self) -> float:
        return self.clk_hz / self.gssclk_period

    @property
    def dcsclk_hz(self) -> float:
        return self.clk_hz / self.dcsclk_period

    @property
    def refresh_hz(self) -> float:
        """Cycles a second; in a matrix, scans."""
        return self.clk_hz / self.cycle if self.rows == 1 else self.frames_hz

    @property
    def frames_hz(self) -> float:
        """The most new frames a second."""
        return self.clk_hz / (self.rows * self.cycles_in_pass * self.cycle)
