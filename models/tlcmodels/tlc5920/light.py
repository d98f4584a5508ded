"""The light of each dot: where a common that conducts meets a segment that is on. Ghost light is measured here."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field, replace

import numpy as np

from ..findings import Findings, Severity
from ..results import Cycle, Pulses
from ..trace import UNKNOWN, Ints, unknowns
from ..units import NEVER, format_span
from . import datasheet as ds

# Four select bits that change one at a time pass through three rows on the way.
_PASSED_ROWS = 3
_PASSING_RATIO = 4
"""A row was only passed through if a neighbour showed the same latch's data this many times longer."""


@dataclass(eq=False)
class Load:
    """What the segment latch held for a while."""

    since_ps: int
    values: Ints
    until_ps: int = NEVER


@dataclass(eq=False)
class Conduction:
    """A common that conducts, or with an unknown select may."""

    row: int
    on_ps: int
    off_ps: int = NEVER
    stray: bool = False
    """It conducts only because CSEL moved too close to BLANK or /DSEL."""
    cut_short: tuple[Conduction, int] | None = None
    """The same row's conduction that this one takes over from, and when that would have ended."""


@dataclass(eq=False)
class Exposure:
    start_ps: int
    row: int
    """UNKNOWN if the select pins are."""
    surely_on: bool
    complete: bool
    commons: list[Conduction]
    end_ps: int = NEVER
    meant: Load | None = None
    """The load that it showed for longest."""
    neighbours: list[Exposure] = field(default_factory=list)
    """The nearest exposures on either side with no blanking between."""

    @property
    def span_ps(self) -> int:
        return self.end_ps - self.start_ps


class Light:
    """Call it in order of time. An exposure is held back until its row is off and its neighbours are known."""

    def __init__(self, findings: Findings, rows: int, channels: int, segment_delay_ps: int, resolution_ps: int) -> None:
        self._findings = findings
        self._rows, self._segment_delay, self._resolution = rows, segment_delay_ps, resolution_ps
        self._loads = deque([Load(-NEVER, unknowns(channels))])
        self._latest: dict[int, Conduction] = {}
        self._held: deque[Exposure] = deque()
        self._unblanked: deque[Exposure] = deque(maxlen=_PASSED_ROWS)
        self.running: Exposure | None = None
        self.ghost_ps = 0
        self.scanned_ps = NEVER
        """When another row was first selected. Until then there is no other picture for a ghost to come from."""

    @property
    def segments(self) -> Ints:
        return self._loads[-1].values

    @property
    def loaded_ps(self) -> int:
        return self._loads[-1].since_ps

    def load(self, time_ps: int, values: Ints) -> None:
        self._loads[-1].until_ps = time_ps
        self._loads.append(Load(time_ps, values))

    def start(self, exposure: Exposure) -> None:
        for common in exposure.commons:
            # A row that comes on again before it is off passes from one exposure to the next.
            if earlier := self._latest.get(common.row):
                common.cut_short = earlier, earlier.off_ps
                earlier.off_ps = min(earlier.off_ps, common.on_ps)
            self._latest[common.row] = common
        self.running = exposure

    def stop(self, time_ps: int, off_ps: int, *, row_follows: bool, complete: bool = True) -> None:
        """Ends the running exposure. `row_follows`: another row takes over with no blanking."""
        exposure, self.running = self.running, None
        assert exposure is not None, "no exposure is running"
        exposure.end_ps = time_ps
        exposure.complete &= complete
        for common in reversed(exposure.commons):
            # A common whose select was still on its way never conducts, and takes over from none.
            selected = common.on_ps - ds.ROW_ON_PS < time_ps
            common.off_ps = min(common.off_ps, off_ps if selected else common.on_ps)
            if common.cut_short and not selected:
                resumed, until_ps = common.cut_short
                resumed.off_ps, self._latest[common.row] = until_ps, resumed
            common.cut_short = None
        exposure.meant = max(self._loads, key=lambda x: min(x.until_ps, time_ps) - max(x.since_ps, exposure.start_ps))
        exposure.neighbours += self._unblanked
        for earlier in self._unblanked:
            earlier.neighbours.append(exposure)
        self._unblanked.append(exposure)
        if not row_follows:
            self._unblanked.clear()
        self._held.append(exposure)

    def pass_through(self, time_ps: int, row: int) -> None:
        """CSEL selects a row in the dark. It conducts if the last exposure's blanking has yet to take effect."""
        last = self._held[-1] if self._held else None
        if last and time_ps < last.end_ps + ds.ROW_OVERLAP_PS and all(common.row != row for common in last.commons):
            common = Conduction(row, time_ps + ds.ROW_ON_PS, last.end_ps + ds.ROW_OFF_PS, stray=True)
            if earlier := self._latest.get(row):
                earlier.off_ps = min(earlier.off_ps, common.on_ps)
            self._latest[row] = common
            last.commons.append(common)

    def release(self, now_ps: int) -> list[Cycle]:
        cycles = []
        while self._held and self._held[0].end_ps + ds.ROW_OFF_PS <= now_ps:
            if self._held[0] in self._unblanked:
                break
            cycles.append(self._cycle(self._held.popleft()))
        oldest = self._held[0] if self._held else self.running
        needed_ps = (oldest.start_ps if oldest else now_ps) - self._segment_delay
        while len(self._loads) > 1 and self._loads[0].until_ps <= needed_ps:
            self._loads.popleft()
        return cycles

    def _cycle(self, exposure: Exposure) -> Cycle:
        assert exposure.meant is not None
        meant, row = exposure.meant.values, self._row_meant(exposure)
        exposure.neighbours.clear()
        certain = exposure.surely_on and exposure.row != UNKNOWN
        parts, ghosts, overlap_ps = [], [], 0
        for common in exposure.commons:
            for load in self._loads:
                on = max(common.on_ps, load.since_ps + self._segment_delay)
                off = min(common.off_ps, load.until_ps + self._segment_delay)
                if off <= on:
                    continue
                lit = np.flatnonzero(load.values)
                known = (load.values[lit] == 1) & certain
                each = np.ones(len(lit), np.int64)
                parts.append(Pulses(lit, each * common.row, each * on, each * off, np.where(known, 1.0, np.nan)))
                if common.row == row and load is exposure.meant:
                    continue
                if len(ghost := parts[-1].where(known & ((meant[lit] == 0) | (common.row != row)))):
                    ghosts.append(ghost)
                    # How far an edge would have to move to remove it. A row selected for an instant conducts for 80 ns.
                    passed = common.row != row and not common.stray
                    overlap_ps = max(overlap_ps, off - on - passed * ds.ROW_OVERLAP_PS)
        if ghosts:
            self._report(Pulses.join(ghosts), row, self._severity(exposure, overlap_ps))
        steps = meant.copy() if exposure.surely_on else np.where(meant == 0, 0, UNKNOWN)
        pulses = Pulses.join(parts)
        return Cycle(exposure.start_ps, exposure.end_ps, steps, pulses, 0, row, self._rows, exposure.complete)

    @staticmethod
    def _row_meant(exposure: Exposure) -> int:
        """Its own row, unless the select pins only passed through that one."""
        sharing = [other for other in exposure.neighbours if other.meant is exposure.meant and other.row != UNKNOWN]
        longest = max(sharing, key=lambda other: other.span_ps, default=exposure)
        passing = exposure.complete and longest.span_ps > _PASSING_RATIO * exposure.span_ps
        return longest.row if passing else exposure.row

    def _severity(self, exposure: Exposure, overlap_ps: int) -> Severity:
        if self.scanned_ps >= exposure.end_ps + ds.ROW_OFF_PS:
            return Severity.NOTE
        return Severity.UNDECIDED if self._resolution and overlap_ps <= self._resolution else Severity.WARNING

    def _report(self, ghost: Pulses, row: int, severity: Severity) -> None:
        spans = ghost.off_ps - ghost.on_ps
        self.ghost_ps += int(spans.sum())
        at = ghost.on_ps.argmin()
        data = "data that was not meant for it" if ghost.row[at] == row else f"the data of row {row}"
        message = f"channel {ghost.channel[at]} lit row {ghost.row[at]} for {format_span(int(spans[at]))} with {data}"
        self._findings.add(replace(ds.GHOST_LIGHT, severity=severity), int(ghost.on_ps[at]), message)
