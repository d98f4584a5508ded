"""Row switches of a scanned matrix: they turn the light of each channel into the light of each dot."""

from __future__ import annotations

from collections import deque
from dataclasses import replace

import numpy as np

from .findings import Findings, Rule
from .results import Cycle, Pulses
from .trace import UNKNOWN, Ints
from .units import NEVER, format_span


class RowSwitches:
    """Holds each cycle back until its last output is off, since a row may still change under it."""

    def __init__(self, rows: int, findings: Findings, bleed: Rule, *, on_ps: int = 0, off_ps: int = 0) -> None:
        self._rows = rows
        self._findings = findings
        self._bleed = bleed
        self._on_delay, self._off_delay = on_ps, off_ps
        self._selected = 0
        self._spans: list[list[list[int]]] = [[] for _ in range(rows)]
        self._waiting: deque[Cycle] = deque()

    def select(self, times: Ints, masks: Ints) -> None:
        """From each time on, the rows whose bits are set are switched on."""
        for time, mask in zip(times.tolist(), masks.tolist(), strict=True):
            for row, spans in enumerate(self._spans):
                if not (mask ^ self._selected) >> row & 1:
                    continue
                if not mask >> row & 1:
                    spans[-1][1] = time + self._off_delay
                elif spans and spans[-1][1] >= time + self._on_delay:
                    spans[-1][1] = NEVER
                else:
                    spans.append([time + self._on_delay, NEVER])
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

    def _place(self, cycle: Cycle) -> Cycle:
        last = _last_light(cycle)
        parts, selected_ps = [], [0] * self._rows
        for row, spans in enumerate(self._spans):
            for on, off in spans:
                if on >= last:
                    break
                selected_ps[row] += max(0, min(off, cycle.end_ps) - max(on, cycle.start_ps))
                lit = cycle.pulses.clipped(on, off)
                parts.append(replace(lit, row=np.full(len(lit), row)))
        meant = int(np.argmax(selected_ps)) if any(selected_ps) else UNKNOWN
        pulses = Pulses.join(parts)
        stray = pulses.where((pulses.row != meant) & (pulses.current != 0))
        if len(stray):
            at = stray.on_ps.argmin()
            span = format_span(int(stray.off_ps[at] - stray.on_ps[at]))
            source = f"row {meant}" if meant >= 0 else "no row"
            message = f"channel {stray.channel[at]} lit row {stray.row[at]} for {span} with the data of {source}"
            self._findings.add(self._bleed, int(stray.on_ps[at]), message)
        return replace(cycle, pulses=pulses, row=meant, rows=self._rows)


def _last_light(cycle: Cycle) -> int:
    return int(cycle.pulses.off_ps.max(initial=cycle.end_ps))
