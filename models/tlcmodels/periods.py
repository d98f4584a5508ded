"""PWM periods that a chip repeats by itself: from counters, clocks and latched levels to cycles of light."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from .results import Cycle, Pulses
from .trace import UNKNOWN, Bools, Floats, Ints, unknowns
from .units import NEVER


class Clock(Protocol):
    """Edges that are numbered in order."""

    def edges_by(self, time_ps: int) -> int:
        """The number of the first edge after a time."""

    def times(self, edges: Ints) -> Ints:
        """NEVER for an edge that has not come."""


@dataclass(frozen=True)
class SteadyClock:
    period_ps: int
    phase_ps: int = 0

    def edges_by(self, time_ps: int) -> int:
        return (time_ps - self.phase_ps) // self.period_ps + 1

    def times(self, edges: Ints) -> Ints:
        return edges * self.period_ps + self.phase_ps


class PinClock:
    def __init__(self) -> None:
        self._forgotten = 0
        self._times = np.array([NEVER], np.int64)

    def extend(self, times: Ints, keep_from_ps: int) -> None:
        old = int(self._times.searchsorted(keep_from_ps))
        self._forgotten += old
        self._times = np.concatenate((self._times[old:-1], times, self._times[-1:]))

    def edges_by(self, time_ps: int) -> int:
        return self._forgotten + int(self._times.searchsorted(time_ps, "right"))

    def times(self, edges: Ints) -> Ints:
        """An edge that is forgotten came at time 0."""
        kept = edges - self._forgotten
        return np.where(kept < 0, 0, self._times[np.clip(kept, 0, len(self._times) - 1)])


@dataclass(frozen=True)
class Counter:
    """One chip's grayscale counter, in the numbers of its clock's edges."""

    clock: Clock
    origin: int
    """An edge at which a period begins."""
    first: int
    """The outputs are held off before this edge,"""
    last: int = NEVER
    """and from this one."""


class Periods:
    """A period has `clocks` clocks in equal segments, and a level is shared out among them, each lit from its start.

    `segment_order` gives each segment's place in the queue for what does not divide. `delay_ps` is each output's delay.
    Cycles follow the periods of the first chip that counts. Call `cut` before changing any attribute.
    """

    def __init__(self, chips: int, clocks: int, segment_order: Ints, delay_ps: Ints, start_ps: int) -> None:
        self.clocks = clocks
        self.counters: list[Counter | None] = [None] * chips
        """None for a chip that is blanked."""
        self.levels: Ints = unknowns(len(delay_ps))
        self.current: Floats = np.ones(len(delay_ps))
        self.enabled: Bools = np.ones(chips, bool)
        self.since_ps = start_ps
        """All light before this has been reported."""
        self._joined_ps: int | None = None
        self._order, self._delay = segment_order, delay_ps

    def start(self, clock: Clock, time_ps: int, edges: int) -> None:
        """Every chip begins a period on the last of so many edges after a time."""
        origin = clock.edges_by(time_ps) + edges - 1
        self.counters = [Counter(clock, origin, origin)] * len(self.counters)

    def join(self, clock: Clock, time_ps: int) -> None:
        """Every chip is found counting, from a start that was not seen."""
        self.start(clock, time_ps, 0)
        self._joined_ps = time_ps

    def next_period(self, counter: Counter, time_ps: int) -> int:
        """The first edge after a time at which a period begins."""
        edge = max(counter.clock.edges_by(time_ps), counter.origin)
        return edge + (counter.origin - edge) % self.clocks

    def hold_off(self, chip: int, time_ps: int) -> None:
        """Keeps a chip dark for the rest of its period."""
        if counter := self.counters[chip]:
            self.counters[chip] = replace(counter, first=self.next_period(counter, time_ps))

    def start_ps(self) -> int:
        """When the running or coming cycle begins, if that is known."""
        return window[1] if (window := self._window()) else NEVER

    def next_end_ps(self) -> int:
        """When the running or coming cycle will end, if that is known."""
        return window[2] if (window := self._window()) else NEVER

    def advance(self, time_ps: int) -> Iterator[Cycle]:
        """The cycles that end by a time."""
        while (window := self._window()) and window[2] <= time_ps:
            lead, start_ps, end_ps = window
            yield (cycle := self._cycle(lead, start_ps, end_ps))
            self.since_ps = end_ps
            if cycle.complete and not cycle.interrupted and self._repeats(start_ps):
                period_ps = end_ps - start_ps
                for later_ps in range(period_ps, time_ps - end_ps + 1, period_ps):
                    self.since_ps, pulses = end_ps + later_ps, _Repeat(cycle.pulses, later_ps)
                    yield replace(cycle, start_ps=start_ps + later_ps, end_ps=self.since_ps, pulses=pulses)

    def cut(self, time_ps: int, *, complete: bool = True) -> list[Cycle]:
        """All cycles up to a time, with what there has been of the running one."""
        cycles = list(self.advance(time_ps))
        if (window := self._window()) and window[1] < time_ps:
            cycle = self._cycle(*window[:2], time_ps)
            cycles.append(cycle if complete else replace(cycle, complete=False))
        self.since_ps = time_ps
        return cycles

    def _window(self) -> tuple[Counter, int, int] | None:
        """The counter that leads the next cycle, and that cycle's start and end."""
        windows = []
        for counter in dict.fromkeys(filter(None, self.counters)):
            first = max(counter.clock.edges_by(self.since_ps) - 1, counter.first)
            if first < counter.last:
                end = first + 1 + (counter.origin - first - 1) % self.clocks
                start_ps, end_ps = counter.clock.times(np.array([first, end], np.int64)).tolist()
                windows.append((counter, max(start_ps, self.since_ps), end_ps))
        # A pin may stop for good, so the oscillator leads where both count.
        windows.sort(key=lambda window: (window[1], isinstance(window[0].clock, PinClock)))
        return windows[0] if windows else None

    def _repeats(self, start_ps: int) -> bool:
        """Whether every period from this one on is the same."""
        return all(
            isinstance(x.clock, SteadyClock) and x.last == NEVER and x.first < x.clock.edges_by(start_ps)
            for x in filter(None, self.counters)
        )

    def _cycle(self, lead: Counter, start_ps: int, end_ps: int) -> Cycle:
        per_chip = len(self.levels) // len(self.counters)
        steps, intended = np.zeros((2, len(self.levels)), np.int64)
        chips_of: dict[Counter, list[int]] = {}
        for chip, counter in enumerate(self.counters):
            if counter and self.enabled[chip]:
                chips_of.setdefault(counter, []).append(chip)
        parts = []
        for counter, chips in chips_of.items():
            channels = (per_chip * np.array(chips, np.int64)[:, None] + np.arange(per_chip)).ravel()
            edges = _edges_within(counter, start_ps, end_ps)
            if edges:
                intended[channels] = self.levels[channels]
                steps[channels], pulses = self._light(counter, channels, edges, start_ps, end_ps)
                parts.append(pulses)
        clocks = lead.clock.edges_by(end_ps - 1) - lead.clock.edges_by(start_ps - 1)
        part_of = intended if clocks < self.clocks else None
        complete = start_ps != self._joined_ps
        return Cycle(start_ps, end_ps, steps, Pulses.join(parts), clocks, complete=complete, intended=part_of)

    def _light(self, counter: Counter, channels: Ints, edges: range, start_ps: int, end_ps: int) -> tuple[Ints, Pulses]:
        count, length = len(self._order), self.clocks // len(self._order)
        first, last = ((edge - counter.origin) // length for edge in (edges[0], edges[-1]))
        segments = np.arange(first, last + 1, dtype=np.int64)[:, None]
        levels = self.levels[channels]
        known = levels >= 0
        widths = np.where(known, levels // count + (self._order[segments % count] < levels % count), 0)
        on = np.broadcast_to(counter.origin + length * segments, widths.shape)
        counted = max(edges.start, counter.clock.edges_by(start_ps - 1))
        steps = (np.clip(on + widths, counted, edges.stop) - np.clip(on, counted, edges.stop)).sum(axis=0)
        lit = widths > 0
        # An output whose level is unknown may be on throughout.
        unknown = channels[~known]
        channel = np.concatenate((np.broadcast_to(channels, lit.shape)[lit], unknown))
        on, off = (
            np.concatenate((known_edges, np.full(len(unknown), edge, np.int64)))
            for known_edges, edge in ((on[lit], edges.start), ((on + widths)[lit], edges.stop))
        )
        on_ps, off_ps = (
            np.clip(counter.clock.times(np.clip(x, edges.start, edges.stop)), start_ps, end_ps) + self._delay[channel]
            for x in (on, off)
        )
        current = np.where(self.levels[channel] < 0, np.nan, self.current[channel])
        pulses = Pulses(channel, np.zeros_like(channel), on_ps, off_ps, current)
        return np.where(known, steps, UNKNOWN), pulses.where(off_ps > on_ps)


def _edges_within(counter: Counter, start_ps: int, end_ps: int) -> range:
    """The edges that begin a step of the counter of which some part lies between two times."""
    clock = counter.clock
    return range(max(clock.edges_by(start_ps) - 1, counter.first), min(clock.edges_by(end_ps - 1), counter.last))


class _Repeat(Pulses):
    """Another period's light, later. An idle second holds hundreds of periods, so their times are not stored."""

    _pulses: Pulses
    _later_ps: int

    def __init__(self, pulses: Pulses, later_ps: int) -> None:
        vars(self).update(channel=pulses.channel, row=pulses.row, current=pulses.current)
        vars(self).update(_pulses=pulses, _later_ps=later_ps)

    @property
    def on_ps(self) -> Ints:
        return self._pulses.on_ps + self._later_ps

    @property
    def off_ps(self) -> Ints:
        return self._pulses.off_ps + self._later_ps
