"""`tlc5942_ctrl`, by docs/chips/tlc5942.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

from tlcmodels import NS

from ..controller import Budget
from ..host_port import Plane, Select
from ..pace import Clock, Pace
from ..parameters import MHZ
from ..pwm import PwmController
from .rates import DEFAULTS, SOUT_NS, Rates


class Tlc5942Controller(PwmController):
    folder = "tlc5942"
    defaults = DEFAULTS
    ranges: ClassVar[Mapping[str, tuple[int, int]]] = {
        "PWM_BITS": (8, 12),
        "GSSCLK_MAX_HZ": (MHZ, 30 * MHZ),
        "DCSCLK_MAX_HZ": (100_000, 30 * MHZ),
    }
    budgets = (Budget({"CHIPS": 4}, 400, 120, 4), Budget({"CHIPS": 3, "LANES": 12}, 800, 110, 16))
    readback: ClassVar[Mapping[str, str | None]] = {"gssout": "gssclk", "dcsout": "dcsclk"}
    states = ("sequencer.state", "status.state")
    state_names: ClassVar[Mapping[str, Sequence[str]]] = {
        "sequencer.state": ("IDLE", "TAIL", "LATCH", "RECOVER", "RUN"),
        "status.state": ("IDLE", "WAITING", "CHECKING", "READING"),
    }
    shuts_down = True

    @cached_property
    def rates(self) -> Rates:
        return Rates(self.parameters)

    def pace(self) -> Pace:
        rates = self.rates
        clocks = [
            Clock("gssclk", rates.gssclk_hz, to_show=1 << self.bits, to_load=192 * self.chain),
            Clock("dcsclk", rates.dcsclk_hz),
        ]
        return Pace(clocks, rates.refresh_hz, rates.frames_hz)

    def setting_planes(self) -> dict[Select, Plane]:
        return {Select.DOT_CORRECTION: Plane(self.channels, 7, 127)}

    @property
    def step_ps(self) -> int:
        return self.rates.gssclk_period * self.clock_ps

    @property
    def round_trip_ps(self) -> int:
        return min(self.rates.gssclk_period, self.rates.dcsclk_period) * self.clock_ps - SOUT_NS * NS

    @property
    def cycles_in_scan(self) -> int:
        return self.rows * self.rates.cycles_in_pass


CONTROLLER = Tlc5942Controller
