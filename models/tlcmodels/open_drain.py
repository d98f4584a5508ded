"""A line that is pulled low at once, and that its pull-up takes a while to bring back."""

from __future__ import annotations

import numpy as np

from .trace import NO_CHANGES, Wave


class OpenDrain:
    def __init__(self, rise_ps: int) -> None:
        self._rise = rise_ps
        self._pulls = NO_CHANGES
        """What the chip does, 0 while it pulls: the recent past, and what it has queued."""

    def follow(self, now_ps: int, queued: Wave) -> Wave:
        """The line from the first of the chip's `queued` changes on. They replace any that it had queued for then."""
        if not self._rise:
            return queued
        first_ps = int(queued.times[0])
        pulls = Wave.join([self._pulls.split(first_ps)[0], queued]).settled(1)
        falls, releases = pulls.times[pulls.values == 0], pulls.times[pulls.values == 1] + self._rise
        times = np.unique(np.concatenate(([first_ps], falls, releases)))
        times = times[times >= first_ps]
        over = 2 * int(releases.searchsorted(now_ps))
        self._pulls = Wave(pulls.times[over:], pulls.values[over:])
        return Wave.of(times, falls.searchsorted(times, "right") == releases.searchsorted(times, "right"))
