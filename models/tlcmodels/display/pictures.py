"""From a model's cycles of light to pictures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..results import Cycle
from ..trace import UNKNOWN, Floats, Ints
from .geometry import Geometry

_MOST_CYCLES = 4096
"""A scan that stays on one row is ended after this many, so that memory stays flat."""


@dataclass(frozen=True, eq=False)
class Picture:
    """One whole scan: a showing of every row. With a single row, that is one PWM cycle."""

    cycles: Sequence[Cycle]
    geometry: Geometry
    complete: bool = True
    """False if the start or the end of the trace cut it short."""

    @property
    def start_ps(self) -> int:
        return self.cycles[0].start_ps

    @property
    def end_ps(self) -> int:
        return self.cycles[-1].end_ps

    @cached_property
    def values(self) -> Ints:
        """[row, channel]: the value that each dot was lit for, or UNKNOWN. A row that never came on has 0."""
        values = np.zeros(self.geometry.shape, np.int64)
        by_row: dict[int, list[Cycle]] = {}
        for cycle in self.cycles:
            by_row.setdefault(cycle.row, []).append(cycle)
        if any(len(cycle.pulses) for cycle in by_row.pop(UNKNOWN, ())):
            values[[row for row in range(len(values)) if row not in by_row]] = UNKNOWN
        for row, cycles in by_row.items():
            values[row] = cycles[0].levels if len(cycles) == self.geometry.planes == 1 else self._of_several(cycles)
        return values

    @cached_property
    def light_ps(self) -> Floats:
        """[row, channel]: on-time weighted by relative current, bleed from other rows included. NaN where unknown."""
        light: Floats = np.sum([cycle.light_ps() for cycle in self.cycles], axis=0)
        return light

    @property
    def is_dark(self) -> bool:
        """Whether it surely gave no light, as with values of 0 or no current."""
        return not any(cycle.pulses.current.any() for cycle in self.cycles)

    def row_start_ps(self, row: int) -> int:
        """When that row came on; the picture's start if it never did."""
        return next((cycle.start_ps for cycle in self.cycles if cycle.row == row), self.start_ps)

    def _of_several(self, cycles: list[Cycle]) -> Ints:
        if (planes := self.geometry.planes) > 1:
            # The longest exposure is the top bit. A dimmed display loses the shortest ones first.
            cycles = sorted(cycles, key=lambda cycle: cycle.start_ps - cycle.end_ps)[:planes]
            levels = np.array([cycle.levels for cycle in cycles])
            values = (1 << planes - 1 - np.arange(len(cycles))) @ levels
        else:
            # The eye takes the mean. Drivers put a dark cycle between rows against ghosts, which is no change of value.
            levels = np.array([cycle.levels for cycle in cycles if cycle.steps.any()] or [cycles[0].levels])
            values = np.rint(levels.mean(axis=0)).astype(np.int64)
        return np.where((levels < 0).any(axis=0), UNKNOWN, values)


class Scanner:
    """Gathers cycles into pictures. A scan of several rows is handed over when the next one begins."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        self._scan: list[Cycle] = []
        self._exposures: Counter[int] = Counter()
        self._row = UNKNOWN
        self._saw_start = False
        """Whether the running scan began where another ended."""
        self._last_length = 0

    def feed(self, cycles: Iterable[Cycle]) -> list[Picture]:
        pictures = []
        rows, planes = self.geometry.rows, self.geometry.planes
        for cycle in cycles:
            if cycle.row == UNKNOWN and not len(cycle.pulses):
                continue
            if cycle.row not in (UNKNOWN, self._row) and self._exposures[cycle.row] >= planes:
                pictures.append(self._take(self._before_first_row() or len(self._scan)))
            self._scan.append(cycle)
            if cycle.row != UNKNOWN:
                self._row = cycle.row
                self._exposures[cycle.row] += 1
            if len(self._scan) == (planes if rows == 1 else _MOST_CYCLES):
                pictures.append(self._take(len(self._scan)))
        return pictures

    def finish(self) -> list[Picture]:
        """The scan that was running when the trace ended."""
        return [self._take(len(self._scan), is_last=True)] if self._scan else []

    def _before_first_row(self) -> int:
        """How many of the held cycles belong to an earlier scan, as where a trace starts in mid-scan."""
        order = list(self._exposures)
        falls = sum(row < before for before, row in zip(order, [*order[1:], order[0]], strict=True))
        first = max(order) if falls == len(order) - 1 > 1 else min(order)
        return 0 if first == order[0] else [cycle.row for cycle in self._scan].index(first)

    def _take(self, count: int, *, is_last: bool = False) -> Picture:
        scan, self._scan, geometry = self._scan[:count], self._scan[count:], self.geometry
        exposures = Counter(cycle.row for cycle in scan)
        has_all = all(exposures[row] >= geometry.planes for row in range(geometry.rows))
        if is_last:
            whole = count >= self._last_length if self._last_length else has_all
        else:
            whole = has_all or self._saw_start
        whole = whole and all(cycle.complete and not _is_cut_before_light(cycle) for cycle in scan)
        self._saw_start = scan[-1].complete
        self._last_length = count if whole else self._last_length
        self._exposures = Counter(cycle.row for cycle in self._scan if cycle.row != UNKNOWN)
        return Picture(scan, geometry, whole)


def _is_cut_before_light(cycle: Cycle) -> bool:
    """Such a part of a period is neither the picture nor a dark one."""
    return cycle.interrupted and not len(cycle.pulses) and bool(cycle.levels.any())
