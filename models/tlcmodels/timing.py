"""A datasheet's AC limits as data: each is the least time from one event to the next event of another kind."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from .findings import Findings, Rule, Severity
from .pins import PinWindow
from .trace import NO_TIMES, Ints
from .units import format_span, period_ps

FREQUENCY_PPM = 100
"""A clock this much too fast meets its limit, as a crystal or a period rounded to picoseconds gives no better."""


@dataclass(frozen=True)
class Event:
    pin: str
    kind: str
    """One of rises, falls and changes, or the name under which the model reports an event that it picks itself."""
    text: str
    """How a message says it: "SCLK rose"."""
    out_of_x: tuple[int, ...] | None = ()
    """The levels that begin an interval also when the pin reaches them from X or Z; None for any."""


def rise(pin: str) -> Event:
    return Event(pin, "rises", f"{pin.upper()} rose", (1,))


def fall(pin: str, *, out_of_x: bool = False) -> Event:
    """A clock or a latch that goes from X to 0 has only been reset, so by default that is no fall."""
    return Event(pin, "falls", f"{pin.upper()} fell", (0,) if out_of_x else ())


def change(pin: str) -> Event:
    return Event(pin, "changes", f"{pin.upper()} changed", None)


@dataclass(frozen=True)
class Limit:
    """A setup, a hold, a pulse width, or, from an event to itself, a period."""

    rule: Rule
    first: Event
    second: Event
    min_ps: int
    allowance_ps: int = 0
    """How far short of `min_ps` still meets it. Only a frequency has any."""


def frequency(rule: Rule, edge: Event, hz: int, *, periods: int = 1, until: Event | None = None) -> Limit:
    """From `edge` to the next, or to `until`, there must be room for `periods` of `hz`."""
    min_ps = periods * period_ps(hz)
    return Limit(rule, edge, until or edge, min_ps, min_ps * FREQUENCY_PPM // 10**6)


@dataclass(frozen=True)
class Margin:
    """The closest that a waveform came to a limit."""

    limit: Limit
    measured_ps: int
    time_ps: int

    @property
    def slack_ps(self) -> int:
        """Negative only if the limit is broken."""
        slack = self.measured_ps - self.limit.min_ps
        return 0 if -self.limit.allowance_ps <= slack < 0 else slack


class TimingChecker:
    """Measures every limit. With a resolution, an interval is only known to within that much either way."""

    def __init__(self, limits: Iterable[Limit], findings: Findings, resolution_ps: int = 0) -> None:
        self.limits = tuple(limits)
        ends = [((x.first.pin, x.first.kind), (x.second.pin, x.second.kind), x.first == x.second) for x in self.limits]
        self._events = list(dict.fromkeys(event for first, second, _ in ends for event in (first, second)))
        self._pairs = [(self._events.index(first), self._events.index(second), same) for first, second, same in ends]
        self._is_width = [a[0] == b[0] and {a[1], b[1]} == {"rises", "falls"} for a, b, _ in ends]
        self._findings = findings
        self._resolution = resolution_ps
        self._unpaired: list[int | None] = [None] * len(self.limits)
        self._closest: list[Margin | None] = [None] * len(self.limits)

    @property
    def margins(self) -> dict[str, Margin]:
        """By rule, for the limits that were exercised and whose breach is an error."""
        closest = [m for m in self._closest if m and m.limit.rule.severity is Severity.ERROR]
        worst_last = sorted(closest, key=lambda m: (m.slack_ps, m.time_ps), reverse=True)
        by_rule = {m.limit.rule.name: m for m in worst_last}
        return {m.limit.rule.name: by_rule[m.limit.rule.name] for m in closest}

    def forget(self) -> None:
        """Events so far begin no interval."""
        self._unpaired = [None] * len(self.limits)

    def check(
        self, pins: Mapping[str, PinWindow], picked: Mapping[str, Ints], arrivals: Mapping[str, Ints] | None = None
    ) -> None:
        """`picked` has the model's own events by kind, and `arrivals` the times at which pins left X or Z."""
        times: list[Ints] = [
            getattr(pins[pin], kind) if kind in ("rises", "falls", "changes") else picked.get(kind, NO_TIMES)
            for pin, kind in self._events
        ]
        for index, (first, second, periodic) in enumerate(self._pairs):
            firsts, seconds = times[first], times[second]
            if arrivals and not periodic:
                firsts = _with_arrivals(firsts, self.limits[index].first, pins, arrivals)
            if len(seconds):
                # An event from an earlier batch pairs with the first of this one, unless another comes between.
                waiting, self._unpaired[index] = self._unpaired[index], None
                if waiting is not None and (periodic or not len(firsts) or firsts[0] > seconds[0]):
                    self._measure(index, np.array([waiting], np.int64), seconds[:1] - waiting)
            if not len(firsts):
                continue
            if periodic or not len(seconds) or firsts[-1] > seconds[-1]:
                self._unpaired[index] = int(firsts[-1])
            if periodic:
                starts, ends = firsts[:-1], firsts[1:]
            elif self._is_width[index] and pins[self._events[first][0]].toggles:
                starts, ends = _in_turn(firsts, seconds)
            else:
                starts, ends = _neighbours(firsts, seconds)
            if len(starts):
                self._measure(index, starts, ends - starts)

    def overlap(self, limit: Limit, time_ps: int, message: str) -> None:
        """The two events came in the wrong order, which pairing neighbours cannot see. It measures as 0."""
        self._findings.add(limit.rule, time_ps, message)
        self._record(self.limits.index(limit), 0, time_ps)

    def _record(self, index: int, span_ps: int, time_ps: int) -> None:
        closest = self._closest[index]
        if closest is None or (span_ps, time_ps) < (closest.measured_ps, closest.time_ps):
            self._closest[index] = Margin(self.limits[index], span_ps, time_ps)

    def _measure(self, index: int, starts: Ints, spans: Ints) -> None:
        limit = self.limits[index]
        at = spans.argmin()
        shortest = int(spans[at])
        self._record(index, shortest, int(starts[at]))
        least = limit.min_ps - limit.allowance_ps
        if shortest - self._resolution >= least:
            return
        broken = (spans < least) & (spans + self._resolution <= least)
        self._report(limit, limit.rule, starts[broken], spans[broken], "")
        if self._resolution and limit.rule.severity is Severity.ERROR:
            doubtful = ~broken & (spans - self._resolution < least)
            rule = replace(limit.rule, severity=Severity.UNDECIDED)
            self._report(limit, rule, starts[doubtful], spans[doubtful], f" ± {format_span(self._resolution)}")

    def _report(self, limit: Limit, rule: Rule, starts: Ints, spans: Ints, doubt: str) -> None:
        if len(starts):
            second = "it did again" if limit.first == limit.second else limit.second.text
            gap = format_span(int(spans[0])) + doubt
            message = f"{limit.first.text} {gap} before {second}, needs {format_span(limit.min_ps)}"
            if not self._resolution and 1000 * (limit.min_ps - int(spans[0])) < limit.min_ps:
                message += ", a miss under 0.1 % that may be rounding of the clock's period"
            self._findings.add(rule, int(starts[0]), message, len(starts))


def _with_arrivals(times: Ints, event: Event, pins: Mapping[str, PinWindow], arrivals: Mapping[str, Ints]) -> Ints:
    extra = arrivals.get(event.pin, NO_TIMES)
    if len(extra) and event.out_of_x is not None:
        extra = extra[np.isin(pins[event.pin].at(extra), event.out_of_x)]
    return np.union1d(times, extra) if len(extra) else times


def _in_turn(firsts: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """`_neighbours`, without a search, for events that are known to alternate."""
    ends = seconds[int(len(seconds) and seconds[0] < firsts[0]) :]
    return firsts[: len(ends)], ends


def _neighbours(firsts: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """Pairs of a first and a second event with neither kind between them, searched from the sparser side."""
    if not len(seconds):
        return NO_TIMES, NO_TIMES
    if len(firsts) <= len(seconds):
        following = seconds.searchsorted(firsts, "left")
        keep = following < len(seconds)
        keep[:-1] &= following[:-1] != following[1:]
        return firsts[keep], seconds[following[keep]]
    preceding = firsts.searchsorted(seconds, "right") - 1
    keep = preceding >= 0
    keep[1:] &= preceding[1:] != preceding[:-1]
    return firsts[preceding[keep]], seconds[keep]
