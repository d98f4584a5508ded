"""`tlc5947_ctrl`, by docs/chips/tlc5947.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

from ..controller import Budget
from ..pace import Clock, Pace
from ..parameters import MHZ, divide_up
from ..self_timed import SELF_TIMED_DEFAULTS, SELF_TIMED_RANGES, Rates, SelfTimedController

FRAME_BITS = 288
PERIOD_CLOCKS = 4096


class Tlc5947Rates(Rates):
    def __init__(self, parameters: Mapping[str, int]) -> None:
        super().__init__(parameters)
        chips = parameters["CHIPS"]
        shortest = self._period(min(parameters["SCLK_MAX_HZ"], 15 * MHZ if chips > 1 else 30 * MHZ))
        low = max(self._padded(30 if chips > 1 else 10), divide_up(shortest, 2))
        self.sclk_period = max(low + self._padded(12), shortest)
        self.blank_high = self._padded(1) + self._padded(30)
        shift = FRAME_BITS * chips * self.sclk_period
        load = self._padded(100) + 24 * chips * parameters["LANES"] + 4 + shift
        self.frame = max(self.show, load) + self.blank_high
        self.wind_down = shift + self.blank_high + self._padded(100) + 8


class Tlc5947Controller(SelfTimedController):
    folder = "tlc5947"
    defaults: ClassVar[Mapping[str, int]] = {**SELF_TIMED_DEFAULTS, "SCLK_MAX_HZ": 30 * MHZ, "FRAME_MAX_HZ": 585}
    ranges: ClassVar[Mapping[str, tuple[int, int]]] = {
        **SELF_TIMED_RANGES,
        "SCLK_MAX_HZ": (100_000, 30 * MHZ),
        "FRAME_MAX_HZ": (1, 585),
    }
    budgets = (Budget({"CHIPS": 4}, 200, 120, 2),)
    ample_limits = ("tsu1",)  # The latch pulse and the copy to the front buffer come on top of it.
    state_names: ClassVar[Mapping[str, Sequence[str]]] = {
        "sequencer.state": ("IDLE", "SHIFT", "WAIT", "DARKEN", "LATCH")
    }

    @cached_property
    def rates(self) -> Tlc5947Rates:
        return Tlc5947Rates(self.parameters)

    @property
    def light_follows_ps(self) -> int:
        return 0

    def pace(self) -> Pace:
        rates, hz = self.rates, self.oscillator.typical_hz
        clocks = [
            Clock("sclk", rates.clk_hz / rates.sclk_period, to_load=FRAME_BITS * self.chain),
            Clock("oscillator", hz, to_show=PERIOD_CLOCKS, least_period_ps=self.oscillator.shortest_ps(1)),
        ]
        return Pace(clocks, hz / PERIOD_CLOCKS, rates.frames_hz)


CONTROLLER = Tlc5947Controller
