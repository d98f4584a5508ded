"""What a check found wrong, as data that outlives the simulator."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from tlcmodels.units import format_time

_FIGURES = re.compile(r"^frame \d+: | of row \d+|0x\w+|\b\d[\d.]*( [nµm]s)?|\b[XZ01]{2,}\b")


def without_figures(text: str) -> str:
    """What is left is the same wherever and whenever a check fails in one way."""
    return _FIGURES.sub("", text)


@dataclass(frozen=True)
class Failure:
    time_ps: int
    """The first wrong moment."""
    text: str
    cause: str
    """The same for all failures that one bug is likely to give."""
    rule: str = "bench-failure"
    names_difference: bool = False
    """Whether it says how the whole picture differs, which usually points at the bug."""
    details: Sequence[str] = ()
    """More lines, such as the expected values above those that were seen."""
    channels: Sequence[int] = ()
    """The first of those that were wrong."""
    register: str = ""
    """Where wrong values were latched at `time_ps`, the register that took them."""
    wanted: Sequence[int] = ()
    """What it should have taken."""

    def __str__(self) -> str:
        return "\n".join([f"at {format_time(self.time_ps)}: {self.text}", *self.details])


class BenchFailure(AssertionError):
    """The design did something wrong. Any other exception is a fault of the bench."""

    first: ClassVar[Failure | None] = None
    """Of this process, which runs one test. cocotb passes on only the text of what a background task raises."""

    def __init__(self, time_ps: int, text: str, *, cause: str = "", **more: Any) -> None:
        self.failure = Failure(int(time_ps), text, cause or without_figures(text), **more)
        BenchFailure.first = BenchFailure.first or self.failure
        super().__init__(str(self.failure))
