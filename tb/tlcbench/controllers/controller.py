"""What one controller is with one set of parameters. Each chip's package subclasses it from the docs."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from tlcmodels import ChipModel, model_class
from tlcmodels.electrical import Electrical

from ..errors import InputError
from ..sources import HDL, verilog_files
from .design import Design, clock_period_ps
from .host_port import LEAST_DATA_BITS, Command, Plane, Select, host_ports
from .pace import Pace
from .parameters import SHARED_RANGES
from .parts import Part


@dataclass(frozen=True)
class Budget:
    """What a build may take of an iCE40, and how fast it must run."""

    parameters: Mapping[str, int]
    most_luts: int
    least_mhz: int
    most_rams: int


def waveform_name(path: str) -> str:
    """Of a state register. The sequencer's is the controller's own."""
    return path.removeprefix("sequencer.").replace(".", "_")


class Controller(ABC):
    ranges: ClassVar[Mapping[str, tuple[int, int]]]
    """The documented ends of the parameters that are its own."""
    budgets: ClassVar[Sequence[Budget]]
    folder: ClassVar[str]
    """Under hdl/. The top module is `<folder>_ctrl`."""
    defaults: ClassVar[Mapping[str, int]]
    """Every parameter with its documented default. Only those that are set are passed to the Verilog."""
    readback: ClassVar[Mapping[str, str | None]]
    """The chip's outputs that the controller takes, each with the pin that clocks it, if one does."""
    depth_parameter: ClassVar[str] = ""
    """The parameter that sets the bits of grayscale, if one does."""
    brightness_groups: ClassVar[int] = 1
    """Brightness values in one chip, if each chip has its own."""
    states: ClassVar[Sequence[str]] = ("state",)
    """State registers, by their path in the controller: shown in waveforms, and reset in each of their values."""
    state_names: ClassVar[Mapping[str, Sequence[str]]] = {}
    """For waveforms: the name of each value of a state register."""
    commands: ClassVar[Sequence[int]] = (Command.READ_STATUS,)
    senses_leds: ClassVar[bool] = True
    """The chip reports open LEDs and heat."""
    checks_chain: ClassVar[bool] = True
    """The controller reads back what it sent."""
    scans_rows: ClassVar[bool] = True
    """ROWS may be more than 1."""
    ample_limits: ClassVar[Sequence[str]] = ()
    """The chip's limits that the controller always exceeds by more than it does the others."""
    shuts_down: ClassVar[bool] = False
    """A hot chip goes dark."""

    def __init__(
        self, chip: str, parameters: Mapping[str, int], model_options: Mapping[str, Any] | None = None
    ) -> None:
        if unknown := parameters.keys() - self.defaults.keys():
            raise InputError(f"{self.folder}_ctrl has no parameter {', '.join(sorted(unknown))}")
        self.chip = chip
        self.overrides = dict(parameters)
        self.parameters = {**self.defaults, **parameters}
        self._model_options = dict(model_options or {})
        self.chain = self.parameters["CHIPS"]
        self.lanes = self.parameters.get("LANES", 1)
        self.rows = self.parameters["ROWS"]
        self.chips = self.chain * self.lanes
        self.channels_per_chip = model_class(chip).channels_per_chip
        self.channels = self.channels_per_chip * self.chips
        self.data_bits = max(LEAST_DATA_BITS, self.chip_bits)
        self.host_ports = host_ports(self.data_bits, self.channels_per_chip)
        self.clock_ps = clock_period_ps(self.parameters["CLK_HZ"])

    # What is simulated.

    def design(self, hdl: Path = HDL, *, waves: bool = False) -> Design:
        watched = {waveform_name(path): (f"dut.{path}", 8) for path in self.states}
        watched |= {port.name: (port.name, port.width) for port in self.host_ports if port.width == 1}
        sources, hz = verilog_files(self.folder, root=hdl), self.parameters["CLK_HZ"]
        top = f"{self.folder}_ctrl"
        return Design(top, sources, self.overrides, hz, self.host_ports, self.readback, watched if waves else {})

    def model_options(self) -> dict[str, Any]:
        """The board that the parameters describe."""
        return {"chain": self.chain, "lanes": self.lanes, "rows": self.rows}

    def make_model(self) -> ChipModel:
        return model_class(self.chip)(**{**self.model_options(), **self._model_options})

    # What the host can write.

    @property
    def chip_bits(self) -> int:
        """Of a value in the register that holds the picture."""
        return next(iter(model_class(self.chip).registers.values()))

    @property
    def bits(self) -> int:
        """Of grayscale, as shown."""
        return self.parameters[self.depth_parameter] if self.depth_parameter else self.chip_bits

    def setting_planes(self) -> dict[Select, Plane]:
        """Dot correction, brightness and the like."""
        return {}

    @cached_property
    def planes(self) -> dict[Select, Plane]:
        size, gamma = self.rows * self.channels, self.parameters["GAMMA_X100"] / 100
        table = tuple(int(((1 << self.bits) - 1) * (v / 255) ** gamma + 0.5) for v in range(256)) if gamma else ()
        return {Select.GRAYSCALE: Plane(size, 8 if gamma else self.bits, 0, table), **self.setting_planes()}

    # For `plan` and `play`.

    @classmethod
    def longest_chain(cls) -> int:
        return cls.ranges.get("CHIPS", SHARED_RANGES["CHIPS"])[1]

    @abstractmethod
    def pace(self) -> Pace: ...

    @property
    @abstractmethod
    def full_light_ps(self) -> int:
        """How long a dot at full scale is lit in one scan, with the settings of a reset."""

    @property
    @abstractmethod
    def round_trip_ps(self) -> int:
        """The most that a board may add to the chip's own delay, from our clock's flip-flop to the sampling one."""

    @property
    def electrical(self) -> Electrical:
        """The chip's ratings, as it is wired."""
        return model_class(self.chip).electrical

    @property
    def channels_on_a_row(self) -> int:
        """Those whose current passes through one row's switch."""
        return self.channels

    def parts(self) -> list[Part]:
        """Besides R(IREF)."""
        return []

    @property
    def current_ceiling_ma(self) -> float:
        """The most for each output, where the wiring allows less than the chip."""
        return math.inf

    @property
    def cycles_in_scan(self) -> int:
        """With the settings of a reset."""
        return self.rows
