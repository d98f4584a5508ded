"""The pulses of a control pin, measured in time and in the clocks that they belong to."""

from __future__ import annotations

import numpy as np

from tlcmodels.display.table import Table
from tlcmodels.trace import UNKNOWN, Bools, Ints

_CARRIED = 3


class PulseTable(Table):
    """A row for each high pulse. A column is UNKNOWN where the recording does not reach back far enough.

    | column | meaning |
    |---|---|
    | width, low | how long it was high, and how long low before that |
    | clocks, inside | its clock's rises since the pin last rose, and while it was high |
    | deliberate | 1 for a latch while BLANK was high and the clock at rest, or a BLANK pulse around a latch |
    """

    def __init__(self) -> None:
        super().__init__("width", "low", "clocks", "inside", "deliberate")
        self.lose_count()

    def lose_count(self) -> None:
        self._last = np.full((5, _CARRIED), UNKNOWN, np.int64)

    def take(self, times: Ints, levels: Ints, clocks: Ints, partner_rises: Ints, sheltered: Bools) -> None:
        """Changes of the pin, with the rises of its clock so far. BLANK and the latch are each other's partner."""
        changes = np.concatenate((self._last, [times, levels, clocks, partner_rises, sheltered]), axis=1)
        self._last = changes[:, -_CARRIED:]
        times, levels, clocks, partner_rises, shelter = changes
        fall = _CARRIED + np.flatnonzero((levels[_CARRIED:] == 0) & (levels[_CARRIED - 1 : -1] == 1))
        rise, fell, rose = fall - 1, fall - 2, fall - 3
        self.add(
            times[rise],
            width=times[fall] - times[rise],
            low=np.where(levels[fell] == UNKNOWN, UNKNOWN, times[rise] - times[fell]),
            clocks=np.where(levels[rose] == UNKNOWN, UNKNOWN, clocks[rise] - clocks[rose]),
            inside=clocks[fall] - clocks[rise],
            deliberate=(partner_rises[fall] > partner_rises[rise]) | (shelter[rise] == 1),
        )
