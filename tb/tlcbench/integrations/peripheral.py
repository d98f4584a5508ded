"""A controller behind a bus, as the generators of other HDLs need to know it."""

from __future__ import annotations

import math
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

from ..controllers import controller_class
from ..controllers.elaboration import buildable
from ..controllers.headers import BUSES, Header, front_ports
from ..errors import InputError

ADDRESS_BYTES = 1 << 19
LIKE_MEMORY = {"BUS_WAIT": 1, "READ_BACK": 1, "BUS_ERRORS": 0}
"""Many soft processors have no input for a bus error, and would wait for ever."""


@dataclass(frozen=True)
class Pin:
    name: str
    width: int
    is_output: bool


class Peripheral:
    def __init__(self, chip: str, bus: str, clock_hz: float, parameters: Mapping[str, int]) -> None:
        if bus not in BUSES:
            raise InputError(f"unknown bus {bus!r}; choose from {', '.join(BUSES)}")
        if not _is_number(clock_hz):
            raise InputError(f"the clock's frequency must be a number of hertz, not {clock_hz!r}")
        if "CLK_HZ" in parameters:
            raise InputError("CLK_HZ follows from the clock's frequency, and cannot be set by itself")
        chosen = {"CLK_HZ": math.ceil(clock_hz), **LIKE_MEMORY, **parameters}
        chosen = {name: _whole(name, value) for name, value in chosen.items()}
        kind = controller_class(chip, bus)
        # Without Icarus, the user's synthesis tool names an impossible parameter.
        self.controller = buildable(kind, chip.lower(), chosen) if shutil.which("iverilog") else kind(chip, chosen)
        design = self.controller.design()
        self.module, self.sources, self.parameters = design.top, design.sources, dict(design.parameters)

        ports = Header.of(design.top, design.sources).ports
        pins = [Pin(p.name, p.width_with(self.controller.parameters), p.direction == "output") for p in ports]
        front = {port.name for port in front_ports(bus)}
        self.bus_pins = [pin for pin in pins if pin.name in front and not pin.name.startswith(("s_axis_", "irq"))]
        self.chip_pins = [pin for pin in pins if pin.name not in {"clk", "rst", *front}]

    @property
    def has_stream(self) -> bool:
        return bool(self.controller.parameters["STREAM"])

    @property
    def longest_wait_clocks(self) -> int:
        """What BUS_WAIT may add to an access."""
        values = self.controller.parameters
        return values["BUS_WAIT"] * math.ceil(values["CLK_HZ"] * values["BUS_WAIT_US"] / 1_000_000)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and math.isfinite(value)


def _whole(name: str, value: float) -> int:
    """Python's users write 30e6."""
    if not _is_number(value) or not 0 <= value < 1 << 31 or value % 1:
        raise InputError(f"{name} must be a whole number from 0 to 2^31 - 1, not {value!r}")
    return int(value)
