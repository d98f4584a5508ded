"""The grayscale counter of the PWM chips: from counted clock edges and latched levels to spells of light."""

from __future__ import annotations

import numpy as np

from .results import NO_PULSES, Cycle, Pulses
from .trace import NO_TIMES, UNKNOWN, Bools, Floats, Ints, unknowns, with_ends
from .units import NEVER


class PwmCounter:
    """An output with level L is on from counted edge 0 to counted edge L. All are off from edge `top`.

    Call it in order of time. With `equality`, an output turns off only when the count meets its level, so a level
    latched below the count stays on to the top; otherwise it is on whenever the count is below the level.
    `clock_delay_ps` and `blank_delay_ps` are each channel's delays from an edge and from the end of the cycle.
    """

    def __init__(self, top: int, clock_delay_ps: Ints, blank_delay_ps: Ints, *, equality: bool) -> None:
        self._top = top
        self._clock_delay = clock_delay_ps.astype(np.int64)
        self._blank_delay = blank_delay_ps.astype(np.int64)
        self._equality = equality
        channels = len(clock_delay_ps)
        self._levels: list[tuple[int, Ints]] = [(-NEVER, unknowns(channels))]
        self._drives: list[tuple[int, Floats, Bools]] = [(-NEVER, np.full(channels, np.nan), np.ones(channels, bool))]
        self._edges: Ints = NO_TIMES
        self.start_ps: int | None = None
        """When the running cycle began; None while blanked."""
        self.clocks = 0

    @property
    def levels(self) -> Ints:
        return self._levels[-1][1]

    @property
    def edges(self) -> Ints:
        """The running cycle's counted edges, up to edge `top`."""
        return self._edges

    def set_levels(self, time_ps: int, levels: Ints) -> None:
        if not self.clocks:
            self._levels = [(-NEVER, levels.copy())]
        elif self.clocks <= self._top and not np.array_equal(levels, self.levels):
            self._levels.append((time_ps, levels.copy()))
        elif self.clocks > self._top:
            self._levels[1:] = [entry for entry in self._levels[1:] if entry[0] <= self._edges[-1]]
            self._levels.append((max(time_ps, int(self._edges[-1]) + 1), levels.copy()))

    def set_drive(self, time_ps: int, current: Floats, enabled: Bools | None = None) -> None:
        """Each channel's relative current (NaN if unknown), and which are not shut down."""
        enabled = np.ones(len(current), bool) if enabled is None else enabled.copy()
        _, old_current, old_enabled = self._drives[-1]
        if not self.clocks:
            self._drives = [(-NEVER, current.copy(), enabled)]
        elif not (np.array_equal(current, old_current, equal_nan=True) and np.array_equal(enabled, old_enabled)):
            self._drives.append((time_ps, current.copy(), enabled))

    def start(self, time_ps: int) -> None:
        self.start_ps = time_ps

    def count(self, edges: Ints) -> None:
        """Counts the edges if a cycle is running."""
        if self.start_ps is not None and len(edges):
            if self.clocks <= self._top:
                counted = edges[: self._top + 1 - self.clocks]
                self._edges = np.concatenate((self._edges, counted)) if self.clocks else counted
            self.clocks += len(edges)

    def stop(self, time_ps: int, *, complete: bool = True) -> Cycle:
        assert self.start_ps is not None, "no cycle is running"
        steps, spells = self._plain_cycle(time_ps) or self._any_cycle(time_ps)
        cycle = Cycle(self.start_ps, time_ps, steps, self._delayed(spells, time_ps), self.clocks, complete=complete)
        self.start_ps, self.clocks, self._edges = None, 0, NO_TIMES
        self._levels = [(-NEVER, self.levels)]
        self._drives = [(-NEVER, *self._drives[-1][1:])]
        return cycle

    def pulses_so_far(self) -> Pulses:
        """The running cycle's light. A spell that no edge has ended yet lasts until NEVER or later."""
        return self._delayed(self._spells(NEVER), NEVER)

    def _plain_cycle(self, end_ps: int) -> tuple[Ints, Pulses] | None:
        """`_any_cycle` without its searches, where the levels are known and nothing changed while it ran."""
        edges, levels, (_, current, enabled) = self._edges, self.levels, self._drives[0]
        if len(self._levels) + len(self._drives) > 2 or not self.clocks or edges[-1] >= end_ps or levels.min() < 0:
            return None
        steps = np.minimum(levels, min(self._top, len(edges))) * enabled
        channel = steps.nonzero()[0]
        lit = steps[channel]
        off = np.where(lit < len(edges), edges[np.minimum(lit, len(edges) - 1)], end_ps)
        row = np.zeros(len(channel), np.int64)
        return steps, Pulses(channel, row, row + edges[0], off, current[channel])

    def _any_cycle(self, end_ps: int) -> tuple[Ints, Pulses]:
        """Each channel's steps, and its light before the outputs' delays."""
        spells = self._spells(end_ps)
        spanned = self._edges.searchsorted(spells.off_ps) - self._edges.searchsorted(spells.on_ps)
        steps = np.bincount(spells.channel.astype(np.intp), spanned, len(self.levels)).astype(np.int64)
        if self.clocks:
            for since, levels in self._levels:
                if since <= self._edges[-1]:
                    steps[levels < 0] = UNKNOWN
        return steps, spells

    def _delayed(self, spells: Pulses, end_ps: int) -> Pulses:
        delay = self._clock_delay[spells.channel]
        off = np.minimum(
            np.where(spells.off_ps < end_ps, spells.off_ps + delay, NEVER), end_ps + self._blank_delay[spells.channel]
        )
        on = spells.on_ps + delay
        return Pulses(spells.channel, spells.row, on, off, spells.current).where(off > on)

    def _spells(self, end_ps: int) -> Pulses:
        """The light before the outputs' delays."""
        if not self.clocks:
            return NO_PULSES
        channel = np.arange(len(self.levels), dtype=np.int64)
        row = np.zeros_like(channel)
        parts = []
        for on, off, known in self._spans(end_ps):
            for (since, current, enabled), until in with_ends(self._drives, end_ps):
                whole = Pulses(channel, row, on, np.where(enabled, off, on), np.where(known, current, np.nan))
                parts.append(whole.clipped(since, min(until, end_ps)))
        return Pulses.join(parts)

    def _spans(self, end_ps: int) -> list[tuple[Ints, Ints, Bools]]:
        """(on, off, level known) for every channel, as one span or one for each latch in the cycle."""
        edges, given = np.append(self._edges, end_ps), len(self._edges)

        def edge_at(levels: Ints) -> Ints:
            return edges[np.minimum(np.where(levels < 0, self._top, levels), min(self._top, given))]

        first = self._levels[0][1]
        if not self._equality:
            return [
                (np.full(len(first), max(since, edges[0]), np.int64), np.minimum(edge_at(levels), until), levels >= 0)
                for (since, levels), until in with_ends(self._levels, end_ps)
            ]
        off, lost = edge_at(unknowns(len(first))), np.full(len(first), NEVER, np.int64)
        for (since, levels), until in with_ends(self._levels, end_ps):
            reached = self._edges.searchsorted(since) - 1
            meets = (levels >= reached) & (edge_at(levels) < until)
            lost = np.where(levels < 0, np.minimum(lost, since), lost)
            off = np.where(meets, np.minimum(off, np.maximum(edge_at(levels), since)), off)
        on, known = np.full(len(first), edges[0], np.int64), np.ones(len(first), bool)
        # Light that came before an unknown level was latched stays known: outputs may already have followed it.
        unknown = [(np.maximum(on, lost), off, ~known)] if lost.min() < NEVER else []
        return [(on, np.minimum(off, lost), known), *unknown]
