"""From cycles of light to the pictures that an eye would see."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tlcmodels import UNKNOWN, ChipModel, Cycle
from tlcmodels.display.recording import Timeline
from tlcmodels.trace import Floats, Ints

MAX_FRAMES = 2000
MAX_DOTS = 500_000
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

    def __init__(self, model: ChipModel, timeline: Timeline) -> None:
        self.timeline = timeline
        self._needs_clocks = model.grayscale_clock not in (None, *model.unseen)
        """A window in which no grayscale clock came gave no light, and is no refresh."""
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

    @property
    def refresh_hz(self) -> float | None:
        return self.timeline.refresh_hz

    @property
    def refresh_range_hz(self) -> tuple[float, float] | None:
        return self.timeline.refresh_range_hz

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
        self._end_refresh()

    def _end_refresh(self) -> None:
        scan, self._scan, self._scanned_rows = self._scan, [], set()
        if not scan:
            return
        self.refreshes += 1
        complete = all(cycle.complete for cycle in scan)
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
    if cut.complete or cut.interrupted:
        return _look(cut) == _look(whole)
    # With PWM a dark frame is new once a clock has been counted; without, at once.
    reached = max(int(cut.steps.max()), bool(cut.clocks or not whole.clocks))
    return cut.row == whole.row and np.array_equal(cut.steps, np.minimum(whole.steps, reached))


def _look(cycle: Cycle) -> tuple[int, bytes, bytes]:
    return cycle.row, _steps(cycle).tobytes(), _currents(cycle).tobytes()


def _steps(cycle: Cycle) -> Ints:
    """A part of a period that the chip times itself shows the same picture as a whole one."""
    return cycle.steps if cycle.intended is None else cycle.intended


def _currents(cycle: Cycle) -> Floats:
    currents = np.zeros(len(cycle.steps))
    currents[cycle.pulses.channel] = cycle.pulses.current
    return currents


def _develop(scan: list[Cycle], complete: bool) -> Frame:
    light = np.sum([cycle.light_ps() for cycle in scan], axis=0)
    steps = np.zeros(light.shape, np.int64)
    exposure = np.zeros(len(light))
    for cycle in scan:
        if cycle.row != UNKNOWN:
            exposure[cycle.row] += cycle.end_ps - cycle.start_ps
            unknown = (steps[cycle.row] < 0) | (_steps(cycle) < 0)
            steps[cycle.row] = np.where(unknown, UNKNOWN, steps[cycle.row] + _steps(cycle))
    exposure[exposure == 0] = max(exposure.max(), 1)
    return Frame(scan[0].start_ps, np.minimum(light / exposure[:, None], 1), steps, complete)
