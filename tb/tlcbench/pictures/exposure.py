"""Gathers the light that the model gave for each committed frame."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

import numpy as np

from tlcmodels import Trace, Update
from tlcmodels.trace import Floats

from ..controllers.controller import Controller
from ..controllers.host_port import SHOWN_LATE_CLOCKS
from ..controllers.self_timed import SelfTimedController

SHOWN = "host.shown"


class Exposure:
    """Takes each frame's first whole scan. It never sees the values that were written."""

    def __init__(self, target: Controller) -> None:
        self.frames: list[Floats] = []
        """[row, channel], as a share of full scale; NaN where unknown."""
        self._target = target
        self._cycles_in_scan = target.cycles_in_scan
        self._shown_ps: list[int] = []
        self._scan: list[Floats] = []

    def __call__(self, trace: Trace, update: Update) -> None:
        if (wave := trace.waves.get(SHOWN)) is not None:
            self._shown_ps += wave.times[wave.values == 1].tolist()
        if isinstance(self._target, SelfTimedController):
            self._take_periods(update, self._target.light_follows_ps)
            return
        for cycle in update.cycles:
            frame = bisect_right(self._shown_ps, cycle.start_ps + SHOWN_LATE_CLOCKS * self._target.clock_ps) - 1
            if frame == len(self.frames) and cycle.complete:
                self._scan.append(cycle.light_ps())
                if len(self._scan) == self._cycles_in_scan:
                    self.frames.append(np.sum(self._scan, axis=0) / self._target.full_light_ps)
                    self._scan = []

    def _take_periods(self, update: Update, follows_ps: int) -> None:
        """Where the chip times its own periods, a frame may get only a part of one, or share one with its like."""
        for cycle in update.cycles:
            over = bisect_left(self._shown_ps, cycle.end_ps - follows_ps)
            share = np.where(cycle.levels < 0, np.nan, cycle.levels / ((1 << self._target.bits) - 1))
            self.frames += [share[None, :]] * (over - len(self.frames))
