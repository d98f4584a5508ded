"""What is to be proved, as data. Each module in `plans/` has a `PLANS` tuple."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field

RANDOM = "sim3"
"""Random simulation, for traces of thousands of clocks. It suits harnesses without assumptions."""
SHORTEST = "bmc3"
"""Bounded model checking, for traces of some tens of clocks."""


@dataclass(frozen=True)
class Setting:
    """One elaboration of a harness. It gets every proof that applies to it, and one cover run."""

    name: str
    parameters: Mapping[str, int] = field(default_factory=dict)
    without: tuple[str, ...] = ()
    """Families of rules, and hints, that the harness does not have with these parameters."""
    only: tuple[str, ...] = ()
    """To save time, run just the proofs that have one of these families."""
    hurried: tuple[str, ...] = ()
    """Timers of milliseconds, which may run out at any time: in the proofs, the covers and the bugs alike."""


@dataclass(frozen=True)
class Proof:
    """One unbounded proof. A rule's family is its name up to the first dot."""

    families: tuple[str, ...]
    hints: tuple[str, ...] = ()
    """Blocks of the harness, named `hint_...`, whose invariants are proved along with the rules."""
    free: tuple[str, ...] = ()
    """Signals that the solver may set at will. `name[:-1]` spares the top bit."""
    flags: str = ""
    """For ABC's `pdr`. `-nc` often helps a proof without hints."""


@dataclass(frozen=True)
class Bug:
    """An edit to the Verilog, which must break the rule, or a rule of the family, that `breaks` names."""

    breaks: str
    setting: str
    file: str
    """Under hdl/."""
    old: str
    """Must occur exactly once."""
    new: str


@dataclass(frozen=True)
class Plan:
    top: str
    """The harness, hdl/formal/<top>.sv."""
    folders: tuple[str, ...]
    """Under hdl/, besides common."""
    settings: tuple[Setting, ...]
    proofs: tuple[Proof, ...]
    bugs: tuple[Bug, ...]
    controller: str | None = None
    """Naming other chips on the command line leaves this plan out. None always runs."""
    search: str = RANDOM
    """How covers and bugs are looked for."""
    depth: int = 100_000
    """The most clocks of such a search."""
    real_memories: bool = False
    """Keep the memories, as flip-flops. Otherwise a read returns any value."""
    note: str = ""
    """What a reader must know about the limits of these proofs, beyond their parameters."""

    @property
    def name(self) -> str:
        return self.top.removesuffix("_formal")


def load_plans() -> list[Plan]:
    package = importlib.import_module(f"{__package__}.plans")
    names = sorted(module.name for module in pkgutil.iter_modules(package.__path__))
    return [plan for name in names for plan in importlib.import_module(f"{package.__name__}.{name}").PLANS]
