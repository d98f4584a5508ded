"""Any controller's target, behind a bus."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import Any, ClassVar

from ...sim.harness import Design, Port
from ...sources import HDL, top_files
from ...uvm.target import HostConnection, Target
from .headers import front_ports


class BusTarget(Target):
    bus: ClassVar[str]

    def design(self, hdl: Path = HDL, *, waves: bool = False) -> Design:
        bare, top = super().design(hdl, waves=waves), f"{self.folder}_{self.bus}"
        ports = [Port(port.name, port.width, port.direction == "output") for port in front_ports(self.bus)]
        watched = {
            n: (f"dut.ctrl.{path.removeprefix('dut.')}", w) for n, (path, w) in bare.watched.items() if n != "rst"
        }
        watched |= {name: (name, 1) for name in ("rst", *(port.name for port in ports if port.width == 1)) if waves}
        # See masters.py and host.py.
        lines = ["wire master_clk = !clk;", "reg never = 0;"]
        for port in (port for port in ports if port.is_output):
            lines.append(f"reg [{port.width - 1}:0] {port.name}_seen = 0;")
            lines.append(f"always @(posedge clk) {port.name}_seen <= {port.name};")
        return replace(
            bare,
            top=top,
            sources=top_files(top, hdl),
            host_ports=[Port("rst", initial=1), *ports],
            watched=watched,
            harness_lines=lines,
            inspected=[(bare.top, name) for name in ("clk", *(port.name for port in bare.host_ports))],
        )

    def connect_host(self, harness: Any, observe: Callable[[object], None]) -> HostConnection:
        # Imported here, so that tests without a bus do not pay for the masters.
        from .host import BusHost

        return BusHost(harness, self, self.bus, observe)

    def state_signals(self, harness: Any) -> dict[str, Any]:
        return {path: attrgetter(path)(harness.dut.ctrl) for path in self.states}


@cache
def behind(bus: str, target: type[Target]) -> type[Target]:
    defaults = {**target.defaults, "STREAM": 0, "BUS_ERRORS": 1}
    return type(target.__name__, (BusTarget, target), {"bus": bus, "defaults": defaults})
