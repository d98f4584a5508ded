"""What the PWM cycles of a whole recording were like."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from tlcmodels import US, Cycle, Update
from tlcmodels.trace import NO_TIMES, Ints
from tlcmodels.units import NEVER

_LEAST_PAUSE_PS = 10 * US
_LEAST_PAUSE_PERIODS = 16
_LEAST_PAUSE_SHARE = 0.1
_LEAST_STRIDE = 8
_SHORT_SHARE = 2 / 3
_FAR_TOO_SHORT_SHARE = 0.45
_MAX_KINDS = 4096


@dataclass
class Stalls:
    """The longest pause of the clock in one part of each cycle."""

    least_ps: int = NEVER
    """In any cycle, lit or not: a pause that every cycle has is steady, and does not flicker."""
    lit: Counter[int] = field(default_factory=Counter)
    """Pauses with outputs on, by their length to two figures."""
    first_ps: dict[int, int] = field(default_factory=dict)

    def add(self, pause_ps: int, lit_ps: int, time_ps: int) -> None:
        self.least_ps = min(self.least_ps, pause_ps)
        if lit_ps:
            rounded = int(float(f"{lit_ps:.2g}"))
            self.lit[rounded] += 1
            self.first_ps.setdefault(rounded, time_ps)

    @property
    def unsteady(self) -> dict[int, int]:
        return {pause: count for pause, count in self.lit.items() if pause > 1.5 * self.least_ps}


class CycleTally:
    """`top` is the highest grayscale value."""

    def __init__(self, register: str, top: int) -> None:
        self._register, self._top = register, top
        self.whole = self.clocked = self.most_clocks = 0
        """Complete cycles, those of them that had clocks, and the most clocks in any cycle."""
        self.clocks: Counter[int] = Counter()
        """Complete cycles that had clocks, by how many."""
        self.clocked_ps = self.first_ps = self.last_ps = 0
        self.judged = self.short = self.first_short_ps = self.needed = 0
        """Cycles with known values, and those with far fewer clocks than `needed`."""
        self.any_seen = self.any_light_latched = False
        self.highest = 0
        """Of the values in all pictures that have greys."""
        self.within, self.at_end = Stalls(), Stalls()
        self._needs: list[tuple[int, int]] = [(-1, 0)]
        self._lane_needs: dict[int, int] = {}
        self._pause_starts = self._pause_ends = NO_TIMES
        self._last_edge_ps: int | None = None

    def add_clock(self, times: Ints) -> None:
        if not len(times):
            return
        at = _pauses(times)
        starts, ends = [self._pause_starts, times[at]], [self._pause_ends, times[at + 1]]
        if self._last_edge_ps is not None and times[0] - self._last_edge_ps >= _LEAST_PAUSE_PS:
            starts.insert(1, np.array([self._last_edge_ps]))
            ends.insert(1, times[:1])
        self._pause_starts, self._pause_ends = np.concatenate(starts), np.concatenate(ends)
        self._last_edge_ps = int(times[-1])

    def add(self, update: Update) -> None:
        for latch in update.latches:
            if latch.register == self._register:
                # A picture of only off and fully on looks the same in a cycle of any length.
                has_greys = ((latch.values > 0) & (latch.values < self._top)).any()
                self._lane_needs[latch.lane] = int(latch.values.max()) if has_greys else 0
                self._needs.append((latch.time_ps, max(self._lane_needs.values())))
                self.highest = max(self.highest, self._lane_needs[latch.lane])
                self.any_light_latched = self.any_light_latched or bool(latch.values.max() > 0)
        for cycle in update.cycles:
            self._add_cycle(cycle)
        # Without cycles, as when BLANK is stuck, nothing else would forget these.
        del self._needs[1:-_MAX_KINDS]
        over = self._pause_ends.searchsorted(update.cycles[-1].end_ps) if update.cycles else 0
        over = max(over, len(self._pause_ends) - 4 * self._top)
        self._pause_starts, self._pause_ends = self._pause_starts[over:], self._pause_ends[over:]

    def _add_cycle(self, cycle: Cycle) -> None:
        self.most_clocks = max(self.most_clocks, cycle.clocks)
        self.whole += cycle.complete
        self.any_seen = True
        while len(self._needs) > 1 and self._needs[1][0] <= cycle.start_ps:
            del self._needs[0]
        if not cycle.complete or not cycle.clocks:
            return
        self.first_ps, self.last_ps = self.first_ps if self.clocked else cycle.start_ps, cycle.end_ps
        self.clocked += 1
        self.clocked_ps += cycle.end_ps - cycle.start_ps
        if cycle.clocks in self.clocks or len(self.clocks) < _MAX_KINDS:
            self.clocks[cycle.clocks] += 1
        if needed := self._needs[0][1]:
            self.judged += 1
            if cycle.clocks < _SHORT_SHARE * needed:
                self.first_short_ps = self.first_short_ps if self.short else cycle.start_ps
                self.short, self.needed = self.short + 1, max(self.needed, needed)
        if cycle.clocks > _LEAST_PAUSE_PERIODS:
            self._add_pauses(cycle, values_known=needed > 0)

    def _add_pauses(self, cycle: Cycle, *, values_known: bool) -> None:
        first, last = self._pause_starts.searchsorted((cycle.start_ps, cycle.end_ps)).tolist()
        within = at_end = (0, 0)
        if self._last_edge_ps is not None and cycle.start_ps < self._last_edge_ps < cycle.end_ps:
            at_end = self._last_edge_ps, cycle.end_ps
        elif last > first and self._pause_ends[last - 1] >= cycle.end_ps:
            last -= 1
            at_end = int(self._pause_starts[last]), cycle.end_ps
        if last > first:
            at = first + int((self._pause_ends[first:last] - self._pause_starts[first:last]).argmax())
            within = int(self._pause_starts[at]), int(self._pause_ends[at])
        for stalls, (start, end) in ((self.within, within), (self.at_end, at_end)):
            rest = cycle.end_ps - cycle.start_ps - (end - start)
            least = max(_LEAST_PAUSE_PS, _LEAST_PAUSE_SHARE * rest, _LEAST_PAUSE_PERIODS * rest / cycle.clocks)
            lit = _lit_ps(cycle, start, end, values_known=values_known) if end - start >= least else 0
            stalls.add(end - start, lit if lit >= least else 0, start)

    @property
    def are_short(self) -> bool:
        return 2 * self.short > self.judged

    @property
    def are_far_too_short(self) -> bool:
        """Working drivers give half a cycle, for twice the refresh rate."""
        return self.are_short and self.usual_clocks < _FAR_TOO_SHORT_SHARE * self.needed

    @property
    def usual_clocks(self) -> int:
        return self.clocks.most_common(1)[0][0] if self.clocks else 0


def _pauses(times: Ints) -> Ints:
    """The edges that a pause follows. A run of edges that is shorter than a pause holds none, so most are skipped."""
    stride = _LEAST_PAUSE_PS * (len(times) - 1) // (2 * int(times[-1] - times[0]) + 1)
    if stride < _LEAST_STRIDE:
        return np.flatnonzero(np.diff(times) >= _LEAST_PAUSE_PS)
    long_runs = np.flatnonzero(np.diff(times[::stride], append=times[-1]) >= _LEAST_PAUSE_PS)
    edges = (long_runs[:, None] * stride + np.arange(stride)).ravel()
    edges = edges[edges < len(times) - 1]
    pauses: Ints = edges[times[edges + 1] - times[edges] >= _LEAST_PAUSE_PS]
    return pauses


def _lit_ps(cycle: Cycle, start_ps: int, end_ps: int, *, values_known: bool) -> int:
    """The longest that an output was on between two times. Steps are also unknown where only a clock divider is."""
    steps = cycle.steps[cycle.pulses.channel]
    lit = cycle.pulses.where(steps != 0 if values_known else steps > 0).clipped(start_ps, end_ps)
    return int((lit.off_ps - lit.on_ps).max(initial=0))
