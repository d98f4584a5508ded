"""One bug fails many tests. This gathers the failures by cause, and finds the simplest test that shows each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..uvm.failure import without_figures
from .job import Job
from .runner import Outcome

Result = tuple[Job, Outcome]
_PLAIN = ("smoke", "waves")
_NAMED_WEIGHT = 4
"""A test that names the difference in the picture tells as much as so many that stop at a symptom of it."""


@dataclass(frozen=True)
class Cause:
    results: list[Result]
    """The simplest first."""

    @property
    def job(self) -> Job:
        return self.results[0][0]

    @property
    def outcome(self) -> Outcome:
        return self.results[0][1]


def causes_of(failures: Iterable[Result]) -> list[Cause]:
    """The one that tells most comes first, and what a check found comes before a crash."""
    groups: dict[str, list[Result]] = {}
    for job, outcome in sorted(failures, key=_effort):
        key = outcome.failure.cause if outcome.failure else without_figures(outcome.message.partition("\n")[0])
        groups.setdefault(key, []).append((job, outcome))
    ranked = sorted(groups.values(), key=lambda group: (_effort(group[0])[0], -_weight(group)))
    return [Cause(group) for group in ranked]


def _weight(group: list[Result]) -> int:
    failure = group[0][1].failure
    return len(group) * (_NAMED_WEIGHT if failure and failure.names_difference else 1)


def _effort(result: Result) -> tuple[int, bool, bool, int, int, str]:
    """To understand it: a plain script on a bare controller is easiest, and then few LEDs and an early failure."""
    job, outcome = result
    case, target = job.resolve()
    hurdles = 3 if case.breakage else 2 if outcome.failure is None else 0
    clocks = outcome.failure.time_ps // target.clock_ps if outcome.failure else 0
    return hurdles, case.wrap is not None, job.case not in _PLAIN, target.rows * target.channels, clocks, job.name
