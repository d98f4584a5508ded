"""A clock pin's edges, sorted by its polarity pin and handed out in order of time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..pins import PinWindow
from ..trace import NO_CHANGES, NO_TIMES, Ints

ALWAYS_RISING = PinWindow(1, NO_CHANGES)


class Edges(NamedTuple):
    valid: Ints = NO_TIMES
    trailing: Ints = NO_TIMES
    doubtful: Ints = NO_TIMES
    """Moments that may or may not have clocked: X or Z on the clock, or an unknown or changing polarity."""


class ClockPin:
    def __init__(self) -> None:
        self._driven = False

    def edges(self, clock: PinWindow, polarity: PinWindow) -> Edges:
        if not len(clock.times):
            return Edges(doubtful=polarity.changes)
        doubtful = merged(self._floating(clock), polarity.changes)
        if not len(polarity.times) and polarity.before in (0, 1):
            valid, trailing = (clock.rises, clock.falls) if polarity.before else (clock.falls, clock.rises)
            return Edges(valid, trailing, doubtful)
        times = merged(clock.rises, clock.falls)
        sense, level = polarity.at(times), clock.at(times)
        return Edges(times[sense == level], times[sense == 1 - level], merged(doubtful, times[sense > 1]))

    def _floating(self, clock: PinWindow) -> Ints:
        """Changes to or from X and Z, once the pin has been driven."""
        was_driven = self._driven or clock.before in (0, 1)
        floating = clock.values > 1
        self._driven = was_driven or not floating.all()
        if clock.before in (0, 1) and not floating.any():
            return NO_TIMES
        involved = floating | (clock.previous > 1)
        if not was_driven:
            involved[: int(floating.argmin()) + 1 if self._driven else None] = False
        times: Ints = clock.times[involved]
        return times


def merged(*times: Ints) -> Ints:
    """Sorted arrays as one, without repeats."""
    parts = [part for part in times if len(part)]
    if len(parts) > 1:
        joined = np.sort(np.concatenate(parts), kind="stable")
        distinct: Ints = joined[np.append(True, joined[1:] != joined[:-1])]
        return distinct
    return parts[0] if parts else NO_TIMES


def between(times: Ints, start_ps: int, end_ps: int) -> Ints:
    return times[times.searchsorted(start_ps) : times.searchsorted(end_ps)] if len(times) else times
