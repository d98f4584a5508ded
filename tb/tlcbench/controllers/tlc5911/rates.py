"""The clocks and rates of `tlc5911_ctrl`, by the rules of docs/chips/tlc5911.md. Times are in system clocks."""

from __future__ import annotations

from collections.abc import Mapping

from tlcmodels.tlc5911.datasheet import MAX_DIVIDER

from ..parameters import FEATURE_DEFAULTS, PWM_DEFAULTS, ROW_SETUP_NS, divide_up

DEFAULTS: Mapping[str, int] = {
    **PWM_DEFAULTS,
    "PWM_BITS": 10,
    "PORT_B": 1,
    "DPOL": 1,
    "GSPOL": 1,
    "MAG": 0,
    "DCLK_MAX_HZ": 15_000_000,
    "GSCLK_MAX_HZ": 8_000_000,
    "PLLCLK_MAX_HZ": 16_000_000,
    **FEATURE_DEFAULTS,
    "PANEL_DIMMING": 0,
}
PLL_RATIOS = (1, 262, 522, 1042, 2082, 4162, 8322, 16642)
SLOWEST_PLL_HZ = 3_000_000
TAIL_NS = 745
BOARD_NS = 500
"""What a probe of an LED leaves for the board to bring XDOWN2 back."""
PROBE_NS = TAIL_NS + 1000 + BOARD_NS
DOUT_NS = 45


class Rates:
    """`divider` is the division, 1 to 16. `currents` says that a frame changes brightness or dot correction."""

    def __init__(self, parameters: Mapping[str, int]) -> None:
        self._given = given = {**DEFAULTS, **parameters}
        self.clk_hz, self.rows, self.channels = given["CLK_HZ"], given["ROWS"], 16 * given["CHIPS"]
        self.pll = given["MAG"] != 0
        self.half_dclk = max(self._padded(30), divide_up(self.clk_hz, 2 * given["DCLK_MAX_HZ"]))
        self.half_read = max(self.half_dclk, divide_up(self._padded(DOUT_NS + 5 + given["SOUT_DELAY_NS"]), 2))
        """Half a period of DCLK while DOUT is read."""
        direct = max(divide_up(self.clk_hz, given["GSCLK_MAX_HZ"]), 2 * self._padded(40))
        pllclk = min(divide_up(self.clk_hz, given["PLLCLK_MAX_HZ"]), self.clk_hz // SLOWEST_PLL_HZ)
        self.step = pllclk if self.pll else direct
        """The period of the clock that the chips count, before their divider."""
        self.gsclk = self.step * PLL_RATIOS[given["MAG"]]
        levels = 1 << given["PWM_BITS"]
        self.cycle_steps = levels + levels // 64 + 2 if self.pll else levels + 1
        self.probe_steps = divide_up(self._padded(PROBE_NS) + 2, self.step) + 2

    def _padded(self, ns: int) -> int:
        return divide_up((ns + self._given["MARGIN_NS"]) * self.clk_hz, 10**9)

    @property
    def _pause(self) -> int:
        """How long an edge of the PLL's reference can hold up BLANK or a latch."""
        return 2 * self._padded(10) + self._padded(40) + self.half_dclk if self.pll else 0

    def _registers(self, currents: bool) -> int:
        return (2 if self._given["PORT_B"] else 3) if currents else 1

    @property
    def _row_setup(self) -> int:
        return self._padded(ROW_SETUP_NS) if self._given["ROW_BINARY"] and self.rows > 1 else 0

    def periods_in_step(self, divider: int) -> int:
        """How many grayscale clocks a cycle has for each of its steps."""
        return MAX_DIVIDER if self._given["PANEL_DIMMING"] else divider

    def blank_low(self, steps: int, divider: int = 1) -> int:
        before_first_edge = self.step if self.pll else self.step - self.step // 2
        return before_first_edge + steps * self.periods_in_step(divider) * self.step + self._pause

    def transfer(self, *, currents: bool = False) -> int:
        """From the start of one cycle until the next one's data is in the shift registers."""
        registers = self._registers(currents)
        words = self.channels * (2 if registers == 3 else 1) + (self.channels // 16 if currents else 0)
        unpaused = (2 * words + 2 * registers + 4) * self.half_dclk
        return unpaused + self._pause * (2 * unpaused // self.gsclk + 2)

    @property
    def copy(self) -> int:
        return self.rows * self.channels + 4

    def cycle(self, divider: int = 1, *, currents: bool = False) -> int:
        """The longest time from the start of one cycle to the start of the next."""
        dark = self.blank_low(self.cycle_steps, divider) + self._padded(TAIL_NS)
        latches = 3 * self._registers(currents) * self.half_dclk + self._pause
        if self.rows == 1:
            return dark + latches
        switching = 1 + self._row_setup + (self._pause if self._row_setup else 0)
        latched = max(dark, self.copy + self.transfer(currents=currents)) + latches
        return max(latched, dark + max(self._padded(self._given["ROW_DEAD_NS"]), 1) + self._pause) + switching

    def led_scan(self, divider: int = 1) -> int:
        """The longest time for which command 1 takes the picture away."""
        probe = self.blank_low(self.probe_steps, divider) + self._padded(TAIL_NS) + 6 * self.half_dclk
        dead = self._padded(self._given["ROW_DEAD_NS"]) if self.rows > 1 else 0
        reading = (2 * self.channels + 12) * (self.half_read - self.half_dclk)
        return (self.channels + 2) * (self.transfer() + self.rows * (probe + dead + self._row_setup)) + reading

    @property
    def wind_down(self) -> int:
        """The clocks of reset after which the controller forces whatever has not come to rest."""
        ticks = (2 if self.pll else 1) * (66 * self._given["CHIPS"] + 32)
        return ticks * self.half_read + self._padded(4000)

    @property
    def dclk_hz(self) -> float:
        return self.clk_hz / (2 * self.half_dclk)

    @property
    def gsclk_hz(self) -> float:
        return self.clk_hz / self.gsclk

    @property
    def refresh_hz(self) -> float:
        """Scans a second, at least, undivided and while grayscale alone changes."""
        return self.clk_hz / (self.rows * self.cycle())

    @property
    def frames_hz(self) -> float:
        """New frames a second, likewise. One row repeats until the next frame has been copied and shifted."""
        repeated = self.blank_low(self.cycle_steps) - self._pause + self._padded(TAIL_NS)
        cycles = divide_up(self.copy + self.transfer(), repeated) if self.rows == 1 else 1
        return self.refresh_hz / cycles
