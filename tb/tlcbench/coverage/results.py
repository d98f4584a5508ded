"""What runs reached, merged for each chip."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from tlcmodels.units import format_span

from ..report.wording import counted, printable

LIMIT_COLUMNS = ("limit", "needs", "closest", "slack", "in test", "interval")
_WIDTH = 110


@dataclass(frozen=True)
class Approach:
    """The closest that a run came to a timing limit."""

    interval: str
    needs_ps: int
    slack_ps: int | None
    """None if the interval never occurred."""


@dataclass(frozen=True)
class Run:
    """One chain of chips in one test."""

    id: str
    chip: str
    test: str
    bins: Mapping[str, Mapping[str, int]]
    """How often each was reached, by group. Those that were not have 0."""
    limits: Mapping[str, Approach]


@dataclass(frozen=True)
class Coverage:
    """The runs of one chip, merged. As text it is a table."""

    chip: str
    runs: Sequence[Run]

    @cached_property
    def hits(self) -> dict[str, dict[str, int]]:
        """By group and bin. The group "limits" counts the runs that measured each limit."""
        hits: dict[str, dict[str, int]] = {}
        for run in self.runs:
            measured = {rule: int(approach.slack_ps is not None) for rule, approach in run.limits.items()}
            for group, bins in {**run.bins, "limits": measured}.items():
                total = hits.setdefault(group, {})
                for name, count in bins.items():
                    total[name] = total.get(name, 0) + count
        return hits

    @property
    def missed(self) -> list[str]:
        """As "group: bin"."""
        return [f"{group}: {name}" for group, bins in self.hits.items() for name, count in bins.items() if not count]

    @property
    def percent(self) -> float:
        total = sum(map(len, self.hits.values()))
        return 100 * (total - len(self.missed)) / max(total, 1)

    @cached_property
    def closest(self) -> dict[str, tuple[Approach, str]]:
        """For each limit the closest approach and its test, the tightest first."""
        found = [(rule, approach, run.test) for run in self.runs for rule, approach in run.limits.items()]
        closest: dict[str, tuple[Approach, str]] = {}
        for rule, approach, test in sorted(found, key=lambda each: (each[1].slack_ps is None, each[1].slack_ps or 0)):
            closest.setdefault(rule, (approach, test))
        return closest

    @property
    def headline(self) -> str:
        total = sum(map(len, self.hits.values()))
        reached = f"{total - len(self.missed)} of {total} bins ({int(self.percent)} %)"
        return f"{self.chip.upper()}: {reached} in {counted(len(self.runs), 'run')}"

    def limit_rows(self) -> list[tuple[str, ...]]:
        """The cells under `LIMIT_COLUMNS`, in the order of `closest`."""
        rows: list[tuple[str, ...]] = []
        for rule, (approach, test) in self.closest.items():
            needs, slack = approach.needs_ps, approach.slack_ps
            measured = ("never", "", "") if slack is None else (format_span(needs + slack), _signed(slack), test)
            rows.append((rule, format_span(needs), *measured, approach.interval))
        return rows

    def __str__(self) -> str:
        groups = [("group", "reached", "not reached")]
        for group, bins in self.hits.items():
            missed = [name for name, count in bins.items() if not count]
            first, *more = textwrap.wrap(", ".join(n.replace(" ", "\xa0") for n in missed), _WIDTH - 24) or [""]
            groups += [(group, f"{len(bins) - len(missed)} of {len(bins)}", first), *(("", "", each) for each in more)]
        measured = [row for row in self.limit_rows() if row[3]]
        limits = ["", *_columns([LIMIT_COLUMNS, *measured])] if measured else []
        return "\n".join([printable(self.headline), "", *_columns(groups), *limits])


def _signed(ps: int) -> str:
    return f"+{format_span(ps)}" if ps >= 0 else format_span(ps)


def _columns(rows: Sequence[Sequence[str]]) -> list[str]:
    cells = [[printable(cell.replace("\xa0", " ")) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
