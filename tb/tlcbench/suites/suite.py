"""How a suite describes its tests."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..uvm.scenario import Script
from ..uvm.target import Target


@dataclass(frozen=True)
class Breakage:
    """A deliberate bug. The test passes only if the bench then fails with a message that `caught_by` matches."""

    file: str
    """Under hdl/."""
    old: str
    """Must occur exactly once."""
    new: str
    caught_by: str
    needs_x: bool = False
    """Only an unknown value shows it, so it runs on Icarus whichever simulator is asked for."""


@dataclass(frozen=True)
class Case:
    name: str
    script: Script
    parameters: Mapping[str, int] = field(default_factory=dict)
    model_options: Mapping[str, Any] = field(default_factory=dict)
    plain_handles: bool = False
    """Use cocotb handles in place of the probe."""
    breakage: Breakage | None = None
    wrap: Callable[[type[Target]], type[Target]] | None = None
    """Puts the controller inside a larger design, such as behind a bus."""
    long: bool = False
    """Too slow for every run: the sign-off runs it, on Verilator."""


def planted(cases: Sequence[Case], bugs: Mapping[str, tuple[str, Breakage]]) -> list[Case]:
    """For each bug by name, the case that must catch it, run on the broken Verilog."""
    by_name = {case.name: case for case in cases}
    return [replace(by_name[case], name=f"bug-{name}", breakage=bug) for name, (case, bug) in bugs.items()]


@dataclass(frozen=True)
class Suite:
    """Its cases include "smoke", which is quick, and "waves", a short run that is worth looking at."""

    chip: str
    target: type[Target]
    cases: Sequence[Case]
    random_parameters: Callable[[random.Random], Mapping[str, int]]
    """Any legal set that simulates in a few seconds, for the case "soak"."""
