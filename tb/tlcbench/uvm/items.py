"""What passes between the environment's parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from tlcmodels.trace import Ints

from ..vip.faults import Faults as Faults
from .failure import BenchFailure as BenchFailure


@dataclass(frozen=True)
class Write:
    select: int
    address: int
    data: int


# Requests to the host's driver.


@dataclass(frozen=True)
class Burst:
    """Writes, then a commit if wanted."""

    writes: Sequence[Write] = ()
    commit: bool = False
    commit_with_last_write: bool = False
    idle_clocks: Sequence[int] = ()
    """Before each write; none where the list has ended."""


@dataclass(frozen=True)
class StartCommand:
    code: int
    row: int = 0
    """For the command that tests one row."""


@dataclass(frozen=True)
class ReadStatus:
    chip: int


@dataclass(frozen=True)
class ReadFlags:
    pass


# What is seen on the host port.


@dataclass(frozen=True)
class Committed:
    time_ps: int
    waited: bool
    """It was offered while `ready` was low."""


@dataclass(frozen=True)
class Shown:
    time_ps: int


@dataclass(frozen=True)
class Reset:
    """One clock with `rst` high."""

    time_ps: int


@dataclass(frozen=True)
class Undefined:
    """The design is in no known state from `start_ps` until the clock at `end_ps` resets it."""

    start_ps: int
    end_ps: int


@dataclass(frozen=True)
class CommandStarted:
    time_ps: int
    code: int
    row: int = 0


@dataclass(frozen=True)
class CommandsReady:
    """`cmd_ready` rose."""

    time_ps: int


@dataclass(frozen=True)
class ChipStatus:
    chip: int
    open: int
    tested: int
    hot: bool
    broken: bool


@dataclass(frozen=True)
class Flags:
    open: bool
    hot: bool
    chain: bool


# What the scoreboard expects.


@dataclass(frozen=True, eq=False)
class Expected:
    """The picture's register should hold these values from `time_ps` on."""

    time_ps: int
    frame: int
    values: Ints
