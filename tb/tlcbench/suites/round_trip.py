"""The cases that hold a controller to the delay that it allows a board on the read-back pins."""

from __future__ import annotations

from typing import Protocol

from ..controllers.host_port import Command
from ..uvm.host_port import known
from ..uvm.scenario import Scenario, Script
from . import common
from .suite import Case


class Allowance(Protocol):
    overrides: dict[str, int]
    clock_ps: int

    @property
    def round_trip_ps(self) -> int: ...


async def reads_as_broken(s: Scenario) -> None:
    await s.show(s.random_values())
    await s.command(Command.READ_STATUS)
    await s.clocks(2)
    s.check(known(s.harness.fault_chain), "the bits came back too late, but fault_chain is 0")


def cases(controller: Allowance, script: Script = common.smoke) -> list[Case]:
    """`script` passes on the slowest board allowed and on the fastest, and a clock more reads as a broken chain."""
    parameters, most = controller.overrides, controller.round_trip_ps
    return [
        Case("longest-round-trip", script, parameters, {"round_trip_ps": most - 4}),
        Case("shortest-round-trip", script, parameters, {"round_trip_ps": 0, "fast_outputs": True}),
        Case("round-trip-too-long", reads_as_broken, parameters, {"round_trip_ps": most + controller.clock_ps - 4}),
    ]
