"""The light of a whole run over time: its brightness, its refresh, and each exposure with the dark before it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..chip import ChipModel
from ..results import Cycle, Update
from ..trace import NO_TIMES, UNKNOWN, Floats, Ints
from ..units import NS, SECOND, US
from .table import Table

MOST_BINS = 1024
LEAST_PAUSE_PS = 10 * US
"""A grayscale clock that rests for less is not said to pause."""
_LEAST_STRIDE = 8
_MOST_WAITING = 1 << 14
"""Latches and pauses that no cycle has come after, as when BLANK is stuck."""


class Brightness(NamedTuple):
    step_ps: int
    levels: Floats
    """For each step from time 0, the light as a share of every output on at full current. NaN where unknown."""


class Timeline:
    """Takes a model's updates. An exposure is a cycle that could give light: it had a row, and clocks if it needs them.

    `exposures` has these columns, which are UNKNOWN where the start of the trace or a gap in it hides them:

    | column | meaning |
    |---|---|
    | time, length, clocks, row, complete | the cycle's own |
    | known | 1 if its values are known, 2 if it gave light as well |
    | look | a number that is the same for the same values |
    | needs | the clocks that the values need: the highest of them, or 0 if each is off or fully on |
    | gap, previous | the dark before it, and the row before that |
    | period | since its row last came round; only for the first of a row's exposures in a scan |
    | wanted | 1 if values that should show were held all through the gap |
    | latches, settings | the latches of pictures and of other registers since the last exposure began |
    | unclocked, unrowed | the cycles in the gap that had no clock, and those that had no row |
    | paused, stall, stall_time | all pauses of its clock, and the longest time that outputs were on in one |
    """

    def __init__(self, model: ChipModel) -> None:
        self._picture, bits = next(iter(model.registers.items()))
        self._top, self._channels = (1 << bits) - 1, model.channels
        self._needs_clocks = model.grayscale_clock not in (None, *model.unseen)
        self.exposures = Table(
            *("length", "clocks", "row", "complete", "known", "needs", "gap", "previous", "period", "wanted"),
            *("latches", "settings", "unclocked", "unrowed", "paused", "stall"),
            moments=("stall_time", "look"),
        )
        self.last: Cycle | None = None
        """The last exposure."""
        self.end_ps = 0
        self.highest = 0
        """Of all values that were latched."""
        self.unclocked = self.unrowed = 0
        """The cycles since `last` that had no clock, and those that had no row."""
        self._step_ps, self._bins = NS, np.zeros((2, MOST_BINS))
        self._latches: list[tuple[int, int, int]] = []
        """Those that no exposure has begun after: the time, 0 if the picture is known to be dark, and the needs."""
        self._lanes: dict[int, tuple[int, int]] = {}
        self._needs, self._wanted = 0, True
        self._settings: list[int] = []
        self._came_round: dict[int, int] = {}
        self._pauses = np.empty((2, 0), np.int64)
        self._last_edge_ps: int | None = None
        self._gaps: list[int] = []

    def add(self, update: Update, end_ps: int, clock: Ints = NO_TIMES, gaps: Sequence[int] = ()) -> None:
        """`clock` has the times at which the grayscale clock changed in the batch, and `gaps` the trace's."""
        self.end_ps = max(self.end_ps, end_ps)
        self._gaps += gaps
        self._add_clock(clock)
        for latch in update.latches:
            if latch.register != self._picture:
                self._settings.append(latch.time_ps)
                continue
            lowest, highest = int(latch.values.min()), int(latch.values.max())
            has_greys = 0 < highest < self._top or ((latch.values > 0) & (latch.values < self._top)).any()
            self.highest = max(self.highest, highest)
            self._lanes[latch.lane] = highest or -lowest, highest if has_greys else 0
            if latch.lane:
                self._latches.pop()
            lit, needs = map(max, zip(*self._lanes.values(), strict=True))
            self._latches.append((latch.time_ps, lit, needs))
        rows = [row for cycle in update.cycles if (row := self._expose(cycle))]
        if rows:
            self._tabulate(*zip(*rows, strict=True))
        del self._latches[:-_MOST_WAITING], self._settings[:-_MOST_WAITING]
        self._pauses = self._pauses[:, -_MOST_WAITING:]

    @property
    def refresh_hz(self) -> float | None:
        """From the median period, so that start-up does not count."""
        period_ps = self.exposures.median("period", self.exposures["period"] > 0)
        return SECOND / period_ps if period_ps else None

    @property
    def refresh_range_hz(self) -> tuple[float, float] | None:
        """From the longest period and the shortest."""
        periods = self.exposures["period"][self.exposures["period"] > 0]
        return (SECOND / int(periods.max()), SECOND / int(periods.min())) if len(periods) else None

    @property
    def is_wanted(self) -> bool:
        """Whether values that should show have been held ever since the last exposure, with no gap in the trace."""
        return self._wanted and all(highest for _, highest, _ in self._latches) and not self._gaps

    @property
    def latches_since(self) -> int:
        """The pictures that were latched after the last exposure began."""
        return len(self._latches)

    def brightness(self) -> Brightness:
        """Each cycle's light is spread over the cycle. An unknown dot correction counts as full current."""
        self._widen(self.end_ps)
        light, unknown = self._bins[:, : -(-self.end_ps // self._step_ps)]
        spans = np.minimum(self._step_ps, self.end_ps - self._step_ps * np.arange(len(light), dtype=np.int64))
        return Brightness(self._step_ps, np.where(unknown > 0, np.nan, np.minimum(light / spans / self._channels, 1)))

    def _add_clock(self, times: Ints) -> None:
        if not len(times):
            return
        at = _pauses(times)
        parts = [self._pauses, np.array([times[at], times[at + 1]])]
        if self._last_edge_ps is not None and times[0] - self._last_edge_ps >= LEAST_PAUSE_PS:
            parts.insert(1, np.array([[self._last_edge_ps], [times[0]]], np.int64))
        self._pauses, self._last_edge_ps = np.concatenate(parts, axis=1), int(times[-1])

    def _expose(self, cycle: Cycle) -> tuple[Cycle, tuple[int, ...]] | None:
        """What follows from the order of events. The rest is worked out for a whole batch at once."""
        if self._needs_clocks and not cycle.clocks:
            self.unclocked += 1
            return None
        if cycle.row == UNKNOWN and not len(cycle.pulses):
            self.unrowed += 1
            return None
        start, last, wanted, latches, settings = cycle.start_ps, self.last, self._wanted, 0, 0
        while self._latches and self._latches[0][0] <= start:
            _, highest, self._needs = self._latches.pop(0)
            self._wanted, latches = highest > 0, latches + 1
            wanted &= self._wanted
        while self._settings and self._settings[0] <= start:
            del self._settings[0]
            settings += 1
        if self._gaps and self._gaps[0] <= start:
            self._gaps, self._came_round, last = [gap for gap in self._gaps if gap > start], {}, None
        period = UNKNOWN
        if cycle.row != UNKNOWN and (cycle.rows == 1 or not last or cycle.row != last.row):
            period = start - self._came_round.get(cycle.row, start + 1)
            # A row that was on already as the trace began may have been on for longer.
            if cycle.complete and (last or cycle.rows == 1):
                self._came_round[cycle.row] = start
        gap, previous = (max(start - last.end_ps, 0), last.row) if last else (UNKNOWN, UNKNOWN)
        idle = self.unclocked, self.unrowed
        self.last, self.unclocked, self.unrowed = cycle, 0, 0
        own = start, cycle.end_ps, cycle.clocks, cycle.row, cycle.complete
        return cycle, (*own, self._needs, gap, previous, period, wanted, latches, settings, *idle)

    def _tabulate(self, cycles: Sequence[Cycle], rows: Sequence[tuple[int, ...]]) -> None:
        starts, ends, *rest = np.array(rows, np.int64).T
        names = "clocks row complete needs gap previous period wanted latches settings unclocked unrowed"
        columns = dict(zip(names.split(), rest, strict=True))
        on, off, current = (
            np.concatenate([getattr(cycle.pulses, name) for cycle in cycles]) for name in ("on_ps", "off_ps", "current")
        )
        owners = np.repeat(np.arange(len(cycles)), [len(cycle.pulses) for cycle in cycles])
        light = np.bincount(owners, (off - on) * np.where(np.isnan(current), 1, current), len(cycles))
        steps = np.array([cycle.steps for cycle in cycles])
        weights = np.arange(1, steps.shape[1] + 1, dtype=np.int64) ** 3 % 1_000_003
        known, columns["look"] = steps.min(axis=1) >= 0, (steps + 1) @ weights
        # The outputs are off once the counter is full, however long BLANK stays low.
        counting = np.minimum((self._top + 1) / np.maximum(columns["clocks"], 1), 1)
        self._spread(starts, starts + np.ceil((ends - starts) * counting), light * known, 1.0 * ~known)
        paused, stall, stall_time = self._stalls(cycles, starts, ends, columns["needs"])
        columns.update(paused=paused, stall=stall, stall_time=stall_time)
        self.exposures.add(starts, length=ends - starts, known=known * (1 + (light > 0)), **columns)

    def _stalls(self, cycles: Sequence[Cycle], starts: Ints, ends: Ints, needs: Ints) -> Ints:
        found = np.zeros((3, len(cycles)), np.int64)
        pauses = self._pauses
        if self._last_edge_ps is not None and ends[-1] - self._last_edge_ps >= LEAST_PAUSE_PS:
            pauses = np.concatenate((pauses, [[self._last_edge_ps], [ends[-1]]]), axis=1)
        firsts, lasts = pauses[1].searchsorted(starts + LEAST_PAUSE_PS), pauses[0].searchsorted(ends - LEAST_PAUSE_PS)
        for at in np.flatnonzero(lasts > firsts).tolist():
            cycle, (since, until) = cycles[at], pauses[:, firsts[at] : lasts[at]].clip(starts[at], ends[at])
            longest, steps = (until - since).argmax(), cycle.steps[cycle.pulses.channel]
            # Steps are also unknown where only a clock divider is.
            lit = cycle.pulses.where(steps != 0 if needs[at] else steps > 0).clipped(since[longest], until[longest])
            found[:, at] = (until - since).sum(), (lit.off_ps - lit.on_ps).max(initial=0), since[longest]
        self._pauses = self._pauses[:, self._pauses[1].searchsorted(ends[-1]) :]
        return found

    def _spread(self, starts: Ints, ends: Floats, *amounts: Floats) -> None:
        self._widen(int(ends[-1]))
        first, last = int(starts[0]) // self._step_ps, min(int(ends[-1]) // self._step_ps + 1, MOST_BINS)
        edges = float(self._step_ps) * np.arange(first, last + 1)
        times = np.maximum.accumulate(np.column_stack((starts, ends)).ravel())
        for bins, amount in zip(self._bins, amounts, strict=True):
            so_far = np.cumsum(np.column_stack((np.zeros(len(amount)), amount)).ravel())
            bins[first:last] += np.diff(np.interp(edges, times, so_far))

    def _widen(self, until_ps: int) -> None:
        while until_ps > self._step_ps * MOST_BINS:
            self._step_ps *= 2
            self._bins = np.hstack((self._bins.reshape(2, -1, 2).sum(axis=2), np.zeros((2, MOST_BINS // 2))))


def _pauses(times: Ints) -> Ints:
    """The edges that a pause follows. A run of edges that is shorter than a pause holds none, so most are skipped."""
    stride = LEAST_PAUSE_PS * (len(times) - 1) // (2 * int(times[-1] - times[0]) + 1)
    if stride < _LEAST_STRIDE:
        return np.flatnonzero(np.diff(times) >= LEAST_PAUSE_PS)
    long_runs = np.flatnonzero(np.diff(times[::stride], append=times[-1]) >= LEAST_PAUSE_PS)
    edges = (long_runs[:, None] * stride + np.arange(stride)).ravel()
    edges = edges[edges < len(times) - 1]
    pauses: Ints = edges[times[edges + 1] - times[edges] >= LEAST_PAUSE_PS]
    return pauses
