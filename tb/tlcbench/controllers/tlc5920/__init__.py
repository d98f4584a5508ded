"""`tlc5920_ctrl`, by docs/chips/tlc5920.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from tlcmodels import NS
from tlcmodels.electrical import Electrical
from tlcmodels.tlc5920.datasheet import PAIRED_ROWS, PAIRED_SEGMENT_MA
from tlcmodels.tlc5920.electrical import PAIRED

from ..controller import Budget, Controller
from ..host_port import Plane, Select
from ..pace import Clock, Pace
from ..parameters import MHZ
from .rates import DEFAULTS, FULL_BRIGHTNESS, LEAST_SCAN_HZ, ROW_OFF_NS, ROW_ON_NS, SOUT_NS, Rates


class Tlc5920Controller(Controller):
    folder = "tlc5920"
    defaults: ClassVar[Mapping[str, int]] = DEFAULTS
    ranges: ClassVar[Mapping[str, tuple[int, int]]] = {
        "BITS": (1, 8),
        "SCAN_HZ": (20, 20),
        "SCLK_MAX_HZ": (100_000, 10 * MHZ),
    }
    budgets = (Budget({"CHIPS": 4}, 350, 120, 4), Budget({"CHIPS": 3, "LANES": 12}, 600, 120, 16))
    readback: ClassVar[Mapping[str, str | None]] = {"sout": "sclk"}
    depth_parameter = "BITS"
    states = ("sequencer.state", "chain_check.state")
    state_names: ClassVar[Mapping[str, Sequence[str]]] = {
        "sequencer.state": ("IDLE", "LOAD", "SHIFT", "DARKEN", "LATCH", "SETTLE"),
        "chain_check.state": ("IDLE", "WAITING", "MARKED", "FINISH"),
    }
    senses_leds = False

    def __init__(
        self, chip: str, parameters: Mapping[str, int], model_options: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__(chip, parameters, model_options)
        # A caller that names no SCAN_HZ, such as `play`, wants a picture even from a chain too long for the default.
        while "SCAN_HZ" not in parameters and not Rates(self.parameters).possible:
            if (halved := self.parameters["SCAN_HZ"] // 2) < LEAST_SCAN_HZ:
                break
            self.parameters["SCAN_HZ"] = self.overrides["SCAN_HZ"] = halved
        self.rates = Rates(self.parameters)

    def pace(self) -> Pace:
        rates = self.rates
        # Every scan shifts every plane again.
        clocks = [
            Clock("sclk", rates.clk_hz / rates.sclk_period, to_show=self.channels_per_chip * self.chain * self.bits)
        ]
        return Pace(clocks, rates.refresh_hz, rates.frames_hz)

    @property
    def full_light_ps(self) -> int:
        return sum(self.on_time_ps(plane, FULL_BRIGHTNESS) for plane in range(self.bits))

    @property
    def round_trip_ps(self) -> int:
        return self.rates.return_period * self.clock_ps - SOUT_NS * NS

    @property
    def current_ceiling_ma(self) -> float:
        return PAIRED_SEGMENT_MA if self.rows == PAIRED_ROWS else super().current_ceiling_ma

    @property
    def electrical(self) -> Electrical:
        return PAIRED if self.rows == PAIRED_ROWS else super().electrical

    @property
    def channels_on_a_row(self) -> int:
        return self.channels_per_chip * (2 if self.rows == PAIRED_ROWS else 1)

    def setting_planes(self) -> dict[Select, Plane]:
        return {Select.BRIGHTNESS: Plane(1, 8, FULL_BRIGHTNESS)}

    def on_time_ps(self, plane: int, brightness: int) -> int:
        return self.rates.blank_low(plane, brightness) * self.clock_ps + (ROW_OFF_NS - ROW_ON_NS) * NS

    @property
    def cycles_in_scan(self) -> int:
        return self.rows * sum(bool(self.rates.blank_low(plane, FULL_BRIGHTNESS)) for plane in range(self.bits))


CONTROLLER = Tlc5920Controller
