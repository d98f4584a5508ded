"""Row switches of a scanned matrix: they turn the light of each channel into the light of each dot."""

from __future__ import annotations

from collections import deque
from dataclasses import replace

import numpy as np

from .findings import Findings, Rule, Severity
from .protocol import ROW_BEFORE_LATCH, ROW_BLEED
from .results import Cycle, Pulses
from .trace import UNKNOWN, Ints, side_by_side
from .units import NEVER, format_span

FAINT_SHARE = 0.001
"""Bleed under this share of the row's own light is a note."""
FAINT_STEPS = 4096
"""So is bleed that lasts less than one of this many steps of the cycle, which a dim picture would magnify."""
LATE_SHARE = 0.2
"""A row that comes on this early in a cycle with new data is that data's row, and late. After it, it is the next."""


class RowSwitches:
    """Holds each cycle back until its last output is off, since a row may still change under it."""

    def __init__(self, rows: int, findings: Findings, *, off_ps: int = 0, resolution_ps: int = 0) -> None:
        self._rows = rows
        self._findings = findings
        self._off_delay, self._resolution = off_ps, resolution_ps
        self._selected = 0
        self._spans: list[list[list[int]]] = [[] for _ in range(rows)]
        self._waiting: deque[Cycle] = deque()
        self._latches: deque[int] = deque()
        self._fresh = False
        """Whether data has been latched since the last cycle began."""
        self._last: Cycle | None = None
        self._borrowed: tuple[Cycle, int] | None = None
        """A row's first cycle, if nothing had been latched for it, and the row before it."""

    @property
    def conducting(self) -> list[int]:
        return [row for row in range(self._rows) if self._selected >> row & 1]

    def latch(self, times: Ints) -> None:
        self._latches.extend(times.tolist())

    def select(self, times: Ints, masks: Ints) -> None:
        """From each time on, the rows whose bits are set are switched on."""
        for time, mask in side_by_side(times, masks):
            for row, spans in enumerate(self._spans):
                if not (mask ^ self._selected) >> row & 1:
                    continue
                if not mask >> row & 1:
                    spans[-1][1] = time + self._off_delay
                elif spans and spans[-1][1] >= time:
                    spans[-1][1] = NEVER
                else:
                    spans.append([time, NEVER])
            self._selected = mask

    def release(self, cycles: list[Cycle], now_ps: int, running_since_ps: int) -> list[Cycle]:
        """Takes finished cycles and returns those whose rows are settled, with their light placed."""
        self._waiting.extend(cycles)
        placed = []
        while self._waiting and _last_light(self._waiting[0]) <= now_ps:
            cycle = self._waiting.popleft()
            self._forget(cycle.start_ps)
            placed.append(self._place(cycle))
        self._forget(self._waiting[0].start_ps if self._waiting else running_since_ps)
        return placed

    def _forget(self, before_ps: int) -> None:
        for spans in self._spans:
            while spans and spans[0][1] <= before_ps:
                del spans[0]
        while self._latches and self._latches[0] <= before_ps:
            self._latches.popleft()
            self._fresh = True

    def _place(self, cycle: Cycle) -> Cycle:
        last = _last_light(cycle)
        spans = sorted((on, off, row) for row, each in enumerate(self._spans) for on, off in each if on < last)
        parts = [(cycle.pulses.clipped(on, off), row) for on, off, row in spans]
        pulses = Pulses.join(replace(lit, row=np.full(len(lit), row, np.int64)) for lit, row in parts)
        meant, early = self._row_meant(cycle, spans)
        placed = replace(cycle, pulses=pulses, row=meant, rows=self._rows)
        self._check_stray(placed, ROW_BEFORE_LATCH if early else ROW_BLEED)
        if cycle.complete and len(pulses):
            self._check_borrowed(placed)
            self._last, self._fresh = placed, False
        elif self._borrowed and self._borrowed[0].row != placed.row:
            # A dark row came between, so the next latch is for the row's next turn.
            self._borrowed = None
        return placed

    def _row_meant(self, cycle: Cycle, spans: list[tuple[int, int, int]]) -> tuple[int, bool]:
        """The row that the cycle's data is for, and whether the next row took over before its own data came."""
        if opening := [row for on, _, row in spans if on <= cycle.start_ps]:
            late_ps = cycle.start_ps + int(LATE_SHARE * (cycle.end_ps - cycle.start_ps)) * self._fresh
            next_ps = min((on for on, _, row in spans if on > cycle.start_ps and row != opening[-1]), default=NEVER)
            if late_ps < next_ps < cycle.end_ps and not (self._latches and self._latches[0] <= next_ps):
                return opening[-1], True
        selected_ps = [0] * self._rows
        for on, off, row in spans:
            selected_ps[row] += max(0, min(off, cycle.end_ps) - max(on, cycle.start_ps))
        return int(np.argmax(selected_ps)) if any(selected_ps) else UNKNOWN, False

    def _check_stray(self, cycle: Cycle, rule: Rule) -> None:
        pulses = cycle.pulses
        stray = pulses.where((pulses.row != cycle.row) & (pulses.current != 0))
        sure = stray.where(cycle.steps[stray.channel] != UNKNOWN)
        if not len(sure) and not (len(stray) and cycle.complete):
            return
        stray = sure if len(sure) else stray
        spans = stray.off_ps - stray.on_ps
        # A cycle that the trace cuts short would make any bleed look large.
        whole = cycle if cycle.complete else self._last or cycle
        own_ps = int(whole.on_time_ps()[whole.row].sum()) if whole.row != UNKNOWN else 0
        if spans.sum() < FAINT_SHARE * own_ps or spans.max() * FAINT_STEPS < whole.end_ps - whole.start_ps:
            rule = replace(ROW_BLEED, severity=Severity.NOTE)
        elif not len(sure) or spans.max() <= self._resolution:
            rule = replace(rule, severity=Severity.UNDECIDED)
        at = stray.on_ps.argmin()
        message = f"channel {stray.channel[at]} lit row {stray.row[at]} for {format_span(int(spans[at]))} with the data"
        message += f" of row {cycle.row}" if cycle.row != UNKNOWN else " of no row"
        if own_ps:
            message += f"; the stray light is {100 * spans.sum() / own_ps:.3g} % of the row's own"
        self._findings.add(rule, int(stray.on_ps[at]), message)

    def _check_borrowed(self, cycle: Cycle) -> None:
        """A row that comes on with no latch may only repeat the last. If a latch then changes it, its data was late."""
        if self._borrowed and self._fresh:
            first, source = self._borrowed
            changed = (first.steps != cycle.steps) & (first.steps != UNKNOWN) & (cycle.steps != UNKNOWN)
            if first.row == cycle.row and changed.any():
                span = format_span(cycle.start_ps - first.start_ps)
                message = f"row {cycle.row} showed the data of row {source} for {span}, until its own was latched"
                self._findings.add(ROW_BEFORE_LATCH, first.start_ps, message)
        if self._fresh:
            self._borrowed = None
        elif self._last and self._last.row != cycle.row:
            self._borrowed = cycle, self._last.row


def _last_light(cycle: Cycle) -> int:
    return int(cycle.pulses.off_ps.max(initial=cycle.end_ps))
