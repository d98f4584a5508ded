"""`tlc5971_ctrl`, by docs/chips/tlc5971.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

from tlcmodels import NS

from ...errors import InputError
from ..controller import Budget
from ..host_port import Plane, Select
from ..pace import Clock, Pace
from ..parameters import MHZ, divide_up
from ..self_timed import SELF_TIMED_DEFAULTS, SELF_TIMED_RANGES, Rates, SelfTimedController

PACKET_BITS = 224
PERIOD_CLOCKS = 65536
SEGMENT_CLOCKS = 512
RECOVERY_NS = 1340
"""Eight clocks of the slowest oscillator."""
SLOWER_VARIANTS = {"tlc59711": 10 * MHZ}


class Tlc5971Rates(Rates):
    def __init__(self, parameters: Mapping[str, int]) -> None:
        super().__init__(parameters)
        chips, shortest = parameters["CHIPS"], self._period(parameters["SCKI_MAX_HZ"])
        self.scki_period = max(max(self._padded(10), divide_up(shortest, 2)) + self._padded(10), shortest)
        self.pause = 8 * self.scki_period + self._padded(2 * RECOVERY_NS)
        packet = PACKET_BITS * self.scki_period
        self.frame = max(self.show, 12 * chips * parameters["LANES"] + 4 + chips * packet + self.pause)
        self.wind_down = (chips + 1) * packet + 2 * self.pause + 8


class Tlc5971Controller(SelfTimedController):
    folder = "tlc5971"
    defaults: ClassVar[Mapping[str, int]] = {**SELF_TIMED_DEFAULTS, "SCKI_MAX_HZ": 20 * MHZ, "FRAME_MAX_HZ": 11_700}
    ranges: ClassVar[Mapping[str, tuple[int, int]]] = {
        **SELF_TIMED_RANGES,
        "SCKI_MAX_HZ": (100_000, 20 * MHZ),
        "FRAME_MAX_HZ": (1, 11_700),
    }
    budgets = (Budget({"CHIPS": 4}, 250, 120, 4),)
    brightness_groups = 3
    state_names: ClassVar[Mapping[str, Sequence[str]]] = {"sequencer.state": ("IDLE", "COPY", "SEND", "DRAIN")}

    def __init__(
        self, chip: str, parameters: Mapping[str, int], model_options: Mapping[str, Any] | None = None
    ) -> None:
        if most_hz := SLOWER_VARIANTS.get(chip.lower()):
            parameters = {"SCKI_MAX_HZ": most_hz, **parameters}
            if parameters["SCKI_MAX_HZ"] > most_hz:
                raise InputError(f"SCKI_MAX_HZ must be at most {most_hz // MHZ} MHz on the {chip.upper()}")
        super().__init__(chip, parameters, model_options)

    @cached_property
    def rates(self) -> Tlc5971Rates:
        return Tlc5971Rates(self.parameters)

    @property
    def light_follows_ps(self) -> int:
        return 8 * self.rates.scki_period * self.clock_ps + RECOVERY_NS * NS

    def setting_planes(self) -> dict[Select, Plane]:
        return {Select.BRIGHTNESS: Plane(self.brightness_groups * self.chips, 7, 127)}

    def pace(self) -> Pace:
        rates, hz, fastest_ps = self.rates, self.oscillator.typical_hz, self.oscillator.shortest_ps(1)
        clocks = [
            Clock("scki", rates.clk_hz / rates.scki_period, to_load=PACKET_BITS * self.chain),
            Clock("oscillator", hz, to_show=PERIOD_CLOCKS, least_period_ps=fastest_ps, to_change=SEGMENT_CLOCKS),
        ]
        return Pace(clocks, hz / PERIOD_CLOCKS, rates.frames_hz)


CONTROLLER = Tlc5971Controller
