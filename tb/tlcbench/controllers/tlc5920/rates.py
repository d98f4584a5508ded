"""The clocks and rates of tlc5920_ctrl for a set of parameters, without simulating. Times are in clocks of `clk`."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping

from ..parameters import COMMON_DEFAULTS, divide_up

DEFAULTS: Mapping[str, int] = {
    **COMMON_DEFAULTS,
    "LANES": 1,
    "ROWS": 8,
    "BITS": 1,
    "SCAN_HZ": 200,
    "SCLK_MAX_HZ": 10_000_000,
    "HARD_RESET": 0,
    "SOUT_DELAY_NS": 0,
}
MARKER = (1, 0, 1, 1, 0, 0, 0, 1)
"""In the order sent."""
FULL_BRIGHTNESS = 255
LEAST_SCAN_HZ = 20
ROW_ON_NS, ROW_OFF_NS = 40, 120
SOUT_NS = 40
"""From SCLK's rise to SOUT."""


class Rates:
    def __init__(self, parameters: Mapping[str, int]) -> None:
        given = {**DEFAULTS, **parameters}
        self.clk_hz, self.rows, self.bits = given["CLK_HZ"], given["ROWS"], given["BITS"]
        margin = given["MARGIN_NS"]
        sclk_hz = min(given["SCLK_MAX_HZ"], DEFAULTS["SCLK_MAX_HZ"])
        self.sclk_period = max(-(-self.clk_hz // sclk_hz), 2 * self.clocks(40 + margin))
        self.return_period = max(self.sclk_period, self.clocks(SOUT_NS + given["SOUT_DELAY_NS"] + 1 + margin))
        """Of the clocks in which the marker comes back."""
        self.shift = 16 * given["CHIPS"] * self.sclk_period + len(MARKER) * self.return_period + 3
        self.copy = 16 * given["CHIPS"] * given["LANES"] * self.rows + 4
        self.gap = 2 * self.clocks(ROW_OFF_NS + margin) + self.clocks(40 + margin)
        """The dark time in which a plane is latched."""
        self.wind_down = self.shift + 2 * self.gap
        """The clocks of reset after which the controller forces whatever has not come to rest."""
        self.afterglow = self.clocks(ROW_OFF_NS - ROW_ON_NS)
        self.shortest_step = max(self.afterglow + 1, self.bits)
        budget = self.clk_hz // given["SCAN_HZ"]
        self.step = bisect_right(range(1, budget), budget, key=self.longest_scan)
        """The light of grayscale 1 at full brightness."""

    def clocks(self, ns: int) -> int:
        """That last `ns`."""
        return divide_up(ns * self.clk_hz, 10**9)

    def slots(self, step: int) -> list[int]:
        """From the start of each of a row's planes to the start of the next."""
        return [max((step << plane) + 2, self.shift) + self.gap for plane in range(self.bits)]

    def stall(self, step: int) -> int:
        """The most that copying a new frame adds to a scan."""
        return max(self.copy + self.shift + self.gap - self.slots(step)[-1], 0)

    def longest_scan(self, step: int) -> int:
        return self.rows * sum(self.slots(step)) + self.stall(step)

    def blank_low(self, plane: int, brightness: int) -> int:
        return max((self.step << plane) * brightness // FULL_BRIGHTNESS - self.afterglow, 0)

    def scan_hz_for(self, step: int) -> int:
        """The highest SCAN_HZ that gives a step of this length or more."""
        return self.clk_hz // self.longest_scan(max(step, self.shortest_step))

    @property
    def possible(self) -> bool:
        """Whether SCAN_HZ can be reached."""
        return self.step >= self.shortest_step

    @property
    def scan(self) -> int:
        """Of a still picture."""
        return self.rows * sum(self.slots(self.step))

    @property
    def refresh_hz(self) -> float:
        return self.clk_hz / self.scan

    @property
    def frames_hz(self) -> float:
        """With a new frame in every scan, if the host's writes keep up."""
        return self.clk_hz / self.longest_scan(self.step)

    @property
    def duty(self) -> float:
        """The share of the time for which a dot at full scale is lit."""
        return self.step * ((1 << self.bits) - 1) / self.scan
