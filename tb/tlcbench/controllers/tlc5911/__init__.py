"""`tlc5911_ctrl`, by docs/chips/tlc5911.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

from tlcmodels import NS
from tlcmodels.tlc5911.datasheet import PLLCLK_PERIOD_PS

from ..controller import Budget
from ..host_port import Command, Plane, Select
from ..pace import Clock, Pace
from ..parameters import MHZ
from ..parts import Part
from ..pwm import PwmController
from .parts import longest_pause_ms, parts, wdcap_pf
from .rates import BOARD_NS, DEFAULTS, DOUT_NS, Rates

_STATES = {
    "sequencer.state": "IDLE COPY SELECT DATA CLOCK FINISH DESELECT DARK LATCH NEXT START PROBE",
    "commands.state": "READY PULSE RELEASE ASK SCAN STORE",
}


class Tlc5911Controller(PwmController):
    folder = "tlc5911"
    defaults = DEFAULTS
    ranges: ClassVar[Mapping[str, tuple[int, int]]] = {
        "PWM_BITS": (6, 10),
        "PORT_B": (0, 1),
        "DPOL": (0, 1),
        "GSPOL": (0, 1),
        "MAG": (0, 7),
        "DCLK_MAX_HZ": (100_000, 15 * MHZ),
        "GSCLK_MAX_HZ": (MHZ, 8 * MHZ),
        "PLLCLK_MAX_HZ": (3_333_333, 16 * MHZ),  # A third of 10 MHz is the slowest that is not under 3 MHz.
        "PANEL_DIMMING": (0, 1),
    }
    budgets = (Budget({"CHIPS": 4}, 500, 120, most_rams=4),)
    readback: ClassVar[Mapping[str, str | None]] = {"dout": "dclk", "xdown1": "wdtrg", "xdown2": None}
    states = (*_STATES, "scan.probing")
    state_names: ClassVar[Mapping[str, Sequence[str]]] = {path: names.split() for path, names in _STATES.items()}
    commands = (Command.READ_STATUS, Command.RECOVER, Command.SELF_TEST)
    shuts_down = True

    @cached_property
    def rates(self) -> Rates:
        return Rates(self.parameters)

    def pace(self) -> Pace:
        rates, levels = self.rates, 1 << self.bits
        clocks = [Clock("dclk", rates.dclk_hz, to_load=self.channels)]
        if self.parameters["PORT_B"]:
            clocks.append(Clock("dcclk", rates.dclk_hz))
        if not rates.pll:
            clocks.append(Clock("gsclk", rates.gsclk_hz, to_show=levels))
        else:
            clocks.append(Clock("gsclk", rates.gsclk_hz, least_period_ps=PLLCLK_PERIOD_PS * rates.gsclk // rates.step))
            clocks.append(Clock("pllclk", rates.clk_hz / rates.step, levels, least_period_ps=PLLCLK_PERIOD_PS))
        return Pace(clocks, rates.refresh_hz, rates.frames_hz)

    def parts(self) -> list[Part]:
        return parts(self.rates)

    def setting_planes(self) -> dict[Select, Plane]:
        return {
            Select.DOT_CORRECTION: Plane(self.channels, 7, 127),
            Select.BRIGHTNESS: Plane(self.chips, 6, 63),
            Select.DIVIDER: Plane(1, 4, 0),
        }

    def model_options(self) -> dict[str, Any]:
        # The slowest stagger, and the watchdog at its shortest: no test may starve it by accident.
        grounded = self.rates.pll or wdcap_pf(longest_pause_ms(self.rates)) > 0
        return super().model_options() | {"stagger_ps": 45_000, "wdcap_pf": None if grounded else 0}

    @property
    def round_trip_ps(self) -> int:
        return min(2 * self.rates.half_read * self.clock_ps - DOUT_NS * NS, BOARD_NS * NS)

    @property
    def step_ps(self) -> int:
        return self.rates.step * self.clock_ps


CONTROLLER = Tlc5911Controller
