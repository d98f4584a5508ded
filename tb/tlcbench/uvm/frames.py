"""The host's view of the display: the back buffer, and the frames committed from it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from tlcmodels.trace import Ints

from ..controllers.host_port import Plane, Select
from .items import Write


@dataclass(frozen=True, eq=False)
class Frame:
    number: int
    rows: int
    planes: Mapping[Select, Ints]

    @property
    def grayscale(self) -> Ints:
        """[row, channel], after gamma."""
        return self.planes[Select.GRAYSCALE].reshape(self.rows, -1)

    def of_row(self, row: int) -> Frame:
        """As a test of that row sees it: with that row's values in every row."""
        levels = np.tile(self.grayscale[row], self.rows)
        return Frame(self.number, self.rows, {**self.planes, Select.GRAYSCALE: levels})

    def with_early_settings(self, following: Frame) -> Iterator[Frame]:
        """This picture under some of the next frame's settings, which may reach the chips before it."""
        changed = [
            select
            for select, values in self.planes.items()
            if select != Select.GRAYSCALE and not np.array_equal(values, following.planes[select])
        ]
        for count in range(1, len(changed) + 1):
            for chosen in combinations(changed, count):
                yield Frame(self.number, self.rows, {**self.planes, **{s: following.planes[s] for s in chosen}})


class BackBuffer:
    def __init__(self, planes: Mapping[Select, Plane], rows: int) -> None:
        self._planes = planes
        self._rows = rows
        self._commits = 0
        self.clear()

    def clear(self) -> None:
        self._values = {select: np.full(p.size, p.initial, np.int64) for select, p in self._planes.items()}

    def write(self, write: Write) -> None:
        select = Select(write.select)
        plane = self._planes.get(select)
        if plane and write.address < plane.size:
            value = write.data & plane.top
            self._values[select][write.address] = plane.table[value] if plane.table else value

    def commit(self) -> Frame:
        self._commits += 1
        return Frame(self._commits, self._rows, {select: values.copy() for select, values in self._values.items()})
