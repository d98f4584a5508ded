"""Cuts SCKI into bursts at the pauses that latch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..links import Pause
from ..trace import NO_TIMES, Ints
from ..units import NEVER


@dataclass(frozen=True)
class Burst:
    first_ps: int
    last_ps: int
    clocks: int
    period_ps: int
    """Between the last two rises."""
    latch_ps: int
    """When the chips latch if no other clock comes first."""


class Bursts:
    """A pause counts as soon as the fastest oscillator would take it for one."""

    def __init__(self, pause: Pause) -> None:
        self._pause = pause
        self.running: Burst | None = None
        self._ended: Burst | None = None

    def split(self, rises: Ints, before_ps: int) -> Iterator[tuple[Ints, Burst | None, Burst | None]]:
        """Runs of rises, each with the burst whose pause it ends and the burst that it completes, if any."""
        if self.running and self.running.latch_ps <= (rises[0] if len(rises) else before_ps - 1):
            self._ended, self.running = self.running, None
            yield NO_TIMES, None, self._ended
        if not len(rises):
            return
        last = self.running or self._ended
        periods = np.diff(rises, prepend=last.last_ps if last else -NEVER)
        due = rises + self._pause.delays_ps(periods)
        latches = due <= np.append(rises[1:], before_ps - 1)
        first = 0
        for end in np.union1d(np.flatnonzero(latches), [len(rises) - 1]).tolist():
            paused, run = None if self.running else self._ended, rises[first : end + 1]
            first_ps, clocks = (self.running.first_ps, self.running.clocks) if self.running else (int(run[0]), 0)
            self.running = Burst(first_ps, int(run[-1]), clocks + len(run), int(periods[end]), int(due[end]))
            if latches[end]:
                self._ended, self.running = self.running, None
            yield run, paused, None if self.running else self._ended
            first = end + 1
