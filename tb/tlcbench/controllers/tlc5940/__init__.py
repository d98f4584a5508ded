"""`tlc5940_ctrl`, by docs/chips/tlc5940.md."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from tlcmodels import NS, model_class
from tlcmodels.tlc5940 import Tlc5940

from ...errors import InputError
from ...sources import HDL
from ..controller import Budget
from ..design import Design
from ..host_port import Command, Plane, Select
from ..pace import Clock, Pace
from ..parameters import MHZ
from ..pwm import PwmController
from .rates import DEFAULTS, SOUT_NS, Rates

DC_FULL = 63


def _variant(chip: str) -> type[Tlc5940]:
    model = model_class(chip)
    assert issubclass(model, Tlc5940)
    return model


def has_eeprom(chip: str) -> bool:
    return _variant(chip).has_eeprom


class Tlc5940Controller(PwmController):
    folder = "tlc5940"
    defaults = DEFAULTS
    ranges: ClassVar[Mapping[str, tuple[int, int]]] = {
        "PWM_BITS": (8, 12),
        "SCLK_MAX_HZ": (10_000, 30 * MHZ),
        "GSCLK_MAX_HZ": (MHZ, 30 * MHZ),
        "EEPROM": (0, 1),
        "DC_FROM_EEPROM": (0, 1),
        "XERR_RISE_NS": (0, 1_000_000),
    }
    budgets = (Budget({"CHIPS": 4}, 400, 120, most_rams=4), Budget({"CHIPS": 3, "LANES": 12}, 600, 120, most_rams=16))
    readback: ClassVar[Mapping[str, str | None]] = {"sout": "sclk", "xerr": None}
    states = ("sequencer.state", "pwm.state", "shifter.state")
    state_names: ClassVar[Mapping[str, Sequence[str]]] = {
        "shifter.state": ("IDLE", "CLOCK_HIGH", "CLOCK_LOW", "REST"),
        "sequencer.state": ("IDLE", "COPY", "PICK", "START", "SHIFT", "LATCH", "FINISH", "BURN"),
        "pwm.state": ("DARK", "LATCH", "HOLD", "SETTLE", "START", "CLOCK_HIGH", "CLOCK_LOW"),
    }
    commands = (Command.READ_STATUS, Command.PROGRAM_EEPROM)

    def __init__(
        self, chip: str, parameters: Mapping[str, int], model_options: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__(chip, parameters, model_options)
        for name in ("EEPROM", "DC_FROM_EEPROM"):
            if self.parameters[name] and not has_eeprom(chip):
                raise InputError(f"{name} must be 0: the {chip.upper()} has no EEPROM")

    def design(self, hdl: Path = HDL, *, waves: bool = False) -> Design:
        return replace(super().design(hdl, waves=waves), pin_ports={_variant(self.chip).mode_pin: "vprg"})

    @cached_property
    def rates(self) -> Rates:
        return Rates(self.parameters)

    def pace(self) -> Pace:
        rates = self.rates
        clocks = [
            Clock("sclk", rates.sclk_hz, to_load=192 * self.chain),
            Clock("gsclk", rates.gsclk_hz, to_show=1 << self.bits),
        ]
        return Pace(clocks, rates.refresh_hz, rates.frames_hz)

    def setting_planes(self) -> dict[Select, Plane]:
        return {Select.DOT_CORRECTION: Plane(self.channels, 6, DC_FULL)}

    @property
    def step_ps(self) -> int:
        return self.rates.gsclk_period * self.clock_ps

    @property
    def round_trip_ps(self) -> int:
        return self.rates.read_period * self.clock_ps - SOUT_NS * NS


CONTROLLER = Tlc5940Controller
