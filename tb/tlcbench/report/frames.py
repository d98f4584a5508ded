"""From cycles of light to the pictures that an eye would see."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import median

import numpy as np

from tlcmodels import UNKNOWN, Cycle
from tlcmodels.trace import Floats, Ints
from tlcmodels.units import NEVER, SECOND

MAX_FRAMES = 2000
MAX_DOTS = 500_000
_MAX_PERIODS = 10_000
_MAX_CYCLES_IN_SCAN = 4096


@dataclass(eq=False)
class Frame:
    """One picture, for as long as it stayed the same."""

    start_ps: int
    light: Floats
    """[row, channel], as a share of full current through the row's whole exposure. NaN where unknown."""
    steps: Ints
    """[row, channel], the grayscale clocks or showings for which the dot was on, or UNKNOWN."""
    complete: bool
    refreshes: int = 1


class Gallery:
    """Counts every refresh, which is a PWM cycle or a scan of the rows, and keeps the first pictures."""

    def __init__(self, *, needs_clocks: bool = False) -> None:
        """With `needs_clocks`, a window in which no grayscale clock came gave no light, and is no refresh."""
        self._needs_clocks = needs_clocks
        self.frames: list[Frame] = []
        self.frame_count = 0
        """How many different pictures followed one another, kept or not."""
        self.cycles = 0
        self.refreshes = 0
        self._scan: list[Cycle] = []
        self._scanned_rows: set[int] = set()
        self._row = UNKNOWN
        self._shown: list[Cycle] = []
        self._picture: object = None
        self._last_start: int | None = None
        self._periods: list[int] = []
        self._shortest_ps, self._longest_ps = NEVER, 0

    @property
    def refresh_hz(self) -> float | None:
        """From the median period, so that start-up does not count."""
        return SECOND / median(self._periods) if self._periods else None

    @property
    def refresh_range_hz(self) -> tuple[float, float] | None:
        """From the longest period and the shortest."""
        return (SECOND / self._longest_ps, SECOND / self._shortest_ps) if self._periods else None

    def add(self, cycle: Cycle) -> None:
        self.cycles += 1
        if (cycle.row == UNKNOWN and not len(cycle.pulses)) or (self._needs_clocks and not cycle.clocks):
            return
        came_round = cycle.row != self._row and cycle.row in self._scanned_rows
        if cycle.rows == 1 or came_round or len(self._scan) == _MAX_CYCLES_IN_SCAN:
            self._end_refresh()
        self._scan.append(cycle)
        if cycle.row != UNKNOWN:
            self._row = cycle.row
            self._scanned_rows.add(cycle.row)

    def close(self) -> None:
        """Ends the waveform. A last refresh that is the one before it, cut short, is no new picture."""
        if 0 < len(self._scan) <= len(self._shown) and all(map(_is_start_of, self._scan, self._shown)):
            self._scan = self._shown
            self._last_start = None
        self._end_refresh()

    def _end_refresh(self) -> None:
        scan, self._scan, self._scanned_rows = self._scan, [], set()
        if not scan:
            return
        start = scan[0].start_ps
        self.refreshes += 1
        if self._last_start is not None and start > self._last_start:
            period = start - self._last_start
            self._shortest_ps, self._longest_ps = min(self._shortest_ps, period), max(self._longest_ps, period)
            if len(self._periods) < _MAX_PERIODS:
                self._periods.append(period)
        complete = all(cycle.complete for cycle in scan)
        self._last_start = start if complete else None
        picture = [_look(cycle) for cycle in scan]
        none_dropped = len(self.frames) == self.frame_count
        if picture == self._picture:
            self.frames[-1].refreshes += none_dropped
            return
        self._picture, self._shown = picture, scan
        self.frame_count += 1
        dots = scan[0].rows * len(scan[0].steps)
        if none_dropped and len(self.frames) < max(1, min(MAX_FRAMES, MAX_DOTS // dots)):
            self.frames.append(_develop(scan, complete))


def _is_start_of(cut: Cycle, whole: Cycle) -> bool:
    if cut.complete:
        return _look(cut) == _look(whole)
    # With PWM a dark frame is new once a clock has been counted; without, at once.
    reached = max(int(cut.steps.max()), bool(cut.clocks or not whole.clocks))
    return cut.row == whole.row and np.array_equal(cut.steps, np.minimum(whole.steps, reached))


def _look(cycle: Cycle) -> tuple[int, bytes, bytes]:
    return cycle.row, cycle.steps.tobytes(), cycle.pulses.current.tobytes()


def _develop(scan: list[Cycle], complete: bool) -> Frame:
    light = np.sum([cycle.light_ps() for cycle in scan], axis=0)
    steps = np.zeros(light.shape, np.int64)
    exposure = np.zeros(len(light))
    for cycle in scan:
        if cycle.row != UNKNOWN:
            exposure[cycle.row] += cycle.end_ps - cycle.start_ps
            unknown = (steps[cycle.row] < 0) | (cycle.steps < 0)
            steps[cycle.row] = np.where(unknown, UNKNOWN, steps[cycle.row] + cycle.steps)
    exposure[exposure == 0] = max(exposure.max(), 1)
    return Frame(scan[0].start_ps, np.minimum(light / exposure[:, None], 1), steps, complete)
