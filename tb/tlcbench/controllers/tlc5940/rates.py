"""The clocks and rates of tlc5940_ctrl for a set of parameters, without simulating. Times are in clocks of `clk`."""

from __future__ import annotations

from collections.abc import Mapping

from ..parameters import PWM_DEFAULTS, divide_up

DEFAULTS: Mapping[str, int] = {
    **PWM_DEFAULTS,
    "LANES": 1,
    "PWM_BITS": 12,
    "SCLK_MAX_HZ": 30_000_000,
    "GSCLK_MAX_HZ": 30_000_000,
    "EEPROM": 0,
    "DC_FROM_EEPROM": 0,
}
LOD_VALID_NS = 1510
OUTPUTS_OFF_NS = 540
MARKER_BITS = 6


class Rates:
    def __init__(self, parameters: Mapping[str, int]) -> None:
        self.parameters = given = {**DEFAULTS, **parameters}
        self.clk_hz = given["CLK_HZ"]
        self.rows = given["ROWS"]
        pulses = 2 * self.clocks(16)
        self.sclk_period = max(pulses, self.clocks(35), divide_up(self.clk_hz, given["SCLK_MAX_HZ"]))
        self.gsclk_period = max(pulses, divide_up(self.clk_hz, given["GSCLK_MAX_HZ"]))
        self.step = self.clocks(20)
        self.gap = 4 * self.step + 1
        """BLANK is high for a whole number of these."""
        self.blank_low = self.step + (self.gsclk_period << given["PWM_BITS"])
        self.cycle = self.blank_low + self.gap
        self.copy = 16 * given["CHIPS"] * given["LANES"] * self.rows + 3

    def clocks(self, ns: int) -> int:
        """That last `ns` and the margin."""
        return divide_up((ns + self.parameters["MARGIN_NS"]) * self.clk_hz, 10**9)

    def transfer(self, bits_per_chip: int = 192) -> int:
        """From one latch until the next could be asked for."""
        return (bits_per_chip * self.parameters["CHIPS"] + 2) * self.sclk_period + 10

    @property
    def tested_level(self) -> int:
        """The least grayscale that the LED test covers."""
        return 1 << (divide_up(self.clocks(LOD_VALID_NS), self.gsclk_period) - 1).bit_length()

    @property
    def test_pause(self) -> int:
        """What the LED test adds to one GSCLK period."""
        return 3 * self.step + 2

    @property
    def heat_wait(self) -> int:
        """How long XERR must stay low in the dark to count as heat."""
        return 1 << (self.clocks(LOD_VALID_NS) - 1).bit_length()

    @property
    def cycles_per_frame(self) -> int:
        """With one row, and a host that commits as soon as it can."""
        return divide_up(self.copy + self.transfer() + 2 * self.step, self.cycle)

    def row_period(self, extra: int = 0) -> int:
        """In a matrix, from one row's start to the next's, with `extra` clocks of work before its shift."""
        # With steps of one clock, the row goes on too late for the gap that latched it.
        late = self.step == 1
        head_start = min(self.sclk_period, self.step + late * self.gap)
        asked = self.transfer() + extra - head_start - 1 - self.blank_low
        gaps_to_latch = 1 + max(0, divide_up(asked - self.step, self.gap)) + late
        switched = self.clocks(OUTPUTS_OFF_NS) + max(1, self.clocks(self.parameters["ROW_DEAD_NS"]))
        return self.blank_low + self.gap * max(gaps_to_latch, switched // self.gap + 1)

    @property
    def sclk_hz(self) -> float:
        return self.clk_hz / self.sclk_period

    @property
    def gsclk_hz(self) -> float:
        return self.clk_hz / self.gsclk_period

    @property
    def refresh_hz(self) -> float:
        """Cycles a second; in a matrix, scans, with a new frame in each."""
        if self.rows == 1:
            return self.clk_hz / self.cycle
        return self.clk_hz / ((self.rows - 1) * self.row_period() + self.row_period(self.copy))

    @property
    def frames_hz(self) -> float:
        """The most new frames a second."""
        return self.refresh_hz / (self.cycles_per_frame if self.rows == 1 else 1)
