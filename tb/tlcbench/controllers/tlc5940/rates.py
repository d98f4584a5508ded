"""The clocks and rates of tlc5940_ctrl for a set of parameters, without simulating. Times are in clocks of `clk`."""

from __future__ import annotations

from collections.abc import Mapping

from ..parameters import FEATURE_DEFAULTS, PWM_DEFAULTS, ROW_SETUP_NS, divide_up

DEFAULTS: Mapping[str, int] = {
    **PWM_DEFAULTS,
    "LANES": 1,
    "PWM_BITS": 12,
    "SCLK_MAX_HZ": 30_000_000,
    "GSCLK_MAX_HZ": 30_000_000,
    "EEPROM": 0,
    "DC_FROM_EEPROM": 0,
    **FEATURE_DEFAULTS,
    "XERR_RISE_NS": 10_000,
}
SOUT_NS = 30
HOP_NS = SOUT_NS + 5
LOD_VALID_NS = 1510
OUTPUTS_OFF_NS = 540
MARKER_BITS = 6


class Rates:
    def __init__(self, parameters: Mapping[str, int]) -> None:
        self.parameters = given = {**DEFAULTS, **parameters}
        self.clk_hz = given["CLK_HZ"]
        self.rows = given["ROWS"]
        pulses = 2 * self.clocks(16)
        self.sclk_period = max(pulses, self.clocks(HOP_NS), divide_up(self.clk_hz, given["SCLK_MAX_HZ"]))
        self.read_period = max(self.sclk_period, self.clocks(HOP_NS + given["SOUT_DELAY_NS"]))
        """Of SCLK, in the two shifts of a status command."""
        self.gsclk_period = max(pulses, divide_up(self.clk_hz, given["GSCLK_MAX_HZ"]))
        self.step = self.clocks(20)
        self.gap = 4 * self.step + 1
        """BLANK is high for a whole number of these."""
        self.blank_low = self.step + (self.gsclk_period << given["PWM_BITS"])
        self.cycle = self.blank_low + self.gap
        self.copy_dc = 16 * given["CHIPS"] * given["LANES"]
        """What dot correction adds to a copy."""
        self.copy = self.copy_dc * self.rows + 3

    def clocks(self, ns: int) -> int:
        """That last `ns` and the margin."""
        return divide_up((ns + self.parameters["MARGIN_NS"]) * self.clk_hz, 10**9)

    def transfer(self, bits_per_chip: int = 192) -> int:
        """From one latch until the next could be asked for."""
        return (bits_per_chip * self.parameters["CHIPS"] + 2) * self.sclk_period + 10

    @property
    def dc_transfer(self) -> int:
        return self.transfer(96) + MARKER_BITS * self.sclk_period

    @property
    def status_transfer(self) -> int:
        """The longer of a status command's two shifts."""
        return (192 * self.parameters["CHIPS"] + MARKER_BITS + 2) * self.read_period + 10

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
        return self.clocks(LOD_VALID_NS + self.parameters["XERR_RISE_NS"]) + 2

    @property
    def wind_down(self) -> int:
        """The clocks of reset after which the controller forces whatever has not come to rest."""
        shift = (192 * self.parameters["CHIPS"] + 16) * self.read_period
        return shift + self.clocks(24_000_000 if self.parameters["EEPROM"] else 4000)

    @property
    def cycles_per_frame(self) -> int:
        """With one row, and a host that commits as soon as it can."""
        return divide_up(self.copy + self.transfer() + 2 * self.step, self.cycle)

    def row_period(self, extra: int = 0) -> int:
        """In a matrix, from one row's start to the next's, with `extra` clocks of work before its shift."""
        setup = self.parameters["ROW_BINARY"] * self.clocks(ROW_SETUP_NS)
        # With short steps or a decoder, the row goes on too late for the gap that latched it.
        late = (3 * self.step + 2 + setup) // self.gap
        head_start = min(self.sclk_period, self.step + late * self.gap)
        asked = self.transfer() + extra - head_start - 1 - self.blank_low
        gaps_to_latch = 1 + max(0, divide_up(asked - self.step, self.gap)) + late
        switched = self.clocks(OUTPUTS_OFF_NS) + max(1, self.clocks(self.parameters["ROW_DEAD_NS"])) + setup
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
