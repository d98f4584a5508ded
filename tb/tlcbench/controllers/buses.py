"""Any controller, behind a bus."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import ClassVar, TypeVar

from ..sources import HDL, top_files
from .controller import Controller
from .design import Design, Port
from .headers import front_ports

C = TypeVar("C", bound=Controller)
BUS_DEFAULTS = {"STREAM": 0, "BUS_ERRORS": 1, "BUS_WAIT": 0, "BUS_WAIT_US": 1_000_000, "READ_BACK": 0}


class BusController(Controller):
    bus: ClassVar[str]

    def design(self, hdl: Path = HDL, *, waves: bool = False) -> Design:
        bare, top = super().design(hdl, waves=waves), f"{self.folder}_{self.bus}"
        ports = [Port(port.name, port.width, port.direction == "output") for port in front_ports(self.bus)]
        watched = {
            n: (f"dut.ctrl.{path.removeprefix('dut.')}", w) for n, (path, w) in bare.watched.items() if n != "rst"
        }
        watched |= {name: (name, 1) for name in ("rst", *(port.name for port in ports if port.width == 1)) if waves}
        # For the bus masters of the suites.
        lines = ["wire master_clk = !clk;", "reg never = 0;"]
        # Without initial values the outputs are unknown until the first reset, in which a master ignores them.
        unless_reset = "rst ? 0 : " if self.parameters.get("HARD_RESET") else ""
        for port in (port for port in ports if port.is_output):
            lines.append(f"reg [{port.width - 1}:0] {port.name}_seen = 0;")
            lines.append(f"always @(posedge clk) {port.name}_seen <= {unless_reset}{port.name};")
        return replace(
            bare,
            top=top,
            sources=top_files(top, hdl),
            host_ports=[Port("rst", initial=1), *ports],
            watched=watched,
            harness_lines=lines,
            inspected=[(bare.top, name) for name in ("clk", *(port.name for port in bare.host_ports))],
        )


@cache
def on_bus(bus: str, bare: type[C], front: type[BusController] = BusController) -> type[C]:
    return type(bare.__name__, (front, bare), {"bus": bus, "defaults": {**bare.defaults, **BUS_DEFAULTS}})
