"""What a benchmark is given, what it gives back, and how that is printed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Options:
    folder: Path
    simulator: str = "icarus"


class Skipped(Exception):
    """A tool that only this benchmark needs is missing."""


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    note: str = ""

    @property
    def met(self) -> bool | None:
        """None without a target."""
        if self.at_least is not None:
            return self.value >= self.at_least
        return None if self.at_most is None else self.value <= self.at_most

    @property
    def target(self) -> str:
        if self.at_least is not None:
            return f">= {self.at_least:g}"
        return "" if self.at_most is None else f"<= {self.at_most:g}"


def format_table(title: str, figures: Sequence[Figure]) -> str:
    width = max(len(figure.what) for figure in figures)
    lines = [f"{title:<{width + 2}}  {'result':>9}{'':<10}target"]
    for figure in figures:
        verdict = {True: "met", False: "MISSED", None: ""}[figure.met]
        judged = f"{figure.target:<8} {verdict:<6}"
        lines.append(f"  {figure.what:<{width}}  {figure.value:9.2f} {figure.unit:<8} {judged} {figure.note}".rstrip())
    return "\n".join(lines)
