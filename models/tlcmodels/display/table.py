"""A table of what a driver does again and again, whose memory stays flat, and what is usual in it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..trace import Bools, Floats, Ints

EXACT_ROWS = 20_000
"""So many rows are kept as they came. Later ones that are alike to within `_ALIKE` become one, with a count."""
_ALIKE = 0.002
_LONGEST_PATTERN = 64
_PATTERN_ROWS = 1024
_LEAST_REPEATS = 3


class Table:
    """Columns of integers, in order of the column `time`. `moments` are others that need not be alike to merge."""

    def __init__(self, *columns: str, moments: tuple[str, ...] = ()) -> None:
        self._names = ["time", *moments, *columns, "count"]
        self._keys = slice(1 + len(moments), -1)
        self._parts: list[Ints] = [np.empty((len(self._names), 0), np.int64)]
        self._rows = 0

    def add(self, time: Ints, **columns: ArrayLike) -> None:
        if not len(time):
            return
        part = np.empty((len(self._names), len(time)), np.int64)
        for row, name in zip(part, self._names, strict=True):
            row[:] = time if name == "time" else 1 if name == "count" else columns[name]
        self._parts.append(part)
        self._rows += len(time)
        if self._rows > 4 * EXACT_ROWS:
            self._merge()

    def __len__(self) -> int:
        return self._rows

    def __getitem__(self, name: str) -> Ints:
        column: Ints = self._whole()[self._names.index(name)]
        return column

    def latest(self, name: str) -> Ints:
        """A column of the rows that were added last, and perhaps of earlier ones."""
        column: Ints = self._parts[-1][self._names.index(name)]
        return column

    def count(self, chosen: Bools | None = None) -> int:
        """How many events these rows stand for."""
        return int(self["count"].sum() if chosen is None else self["count"][chosen].sum())

    def first(self, chosen: Bools, name: str = "time") -> int:
        return int(self[name][chosen.argmax()])

    def median(self, name: str, chosen: Bools) -> int:
        """The lower one where there are two, and 0 of no rows."""
        values, counts = self[name][chosen], self["count"][chosen]
        if not len(values):
            return 0
        order = values.argsort(kind="stable")
        return int(values[order][np.cumsum(counts[order]).searchsorted(counts.sum() / 2)])

    def usual(
        self, name: str, chosen: Bools, tolerance: float, longest: int = _LONGEST_PATTERN, otherwise: int | None = None
    ) -> Ints:
        """For each row, the nearest value in a pattern of the chosen ones, or `otherwise`, or their median."""
        values = self[name]
        habits = np.unique(pattern(values[chosen], tolerance, longest))
        if len(habits) < 2:
            return np.full(len(values), self.median(name, chosen) if otherwise is None else otherwise, np.int64)
        nearest: Ints = habits[((habits[1:] + habits[:-1]) // 2).searchsorted(values)]
        return nearest

    def _whole(self) -> Ints:
        if len(self._parts) > 1:
            self._parts = [np.concatenate(self._parts, axis=1)]
        return self._parts[0]

    def _merge(self) -> None:
        exact, later = np.hsplit(self._whole(), [EXACT_ROWS])
        keys = later[self._keys]
        coarse = np.where(np.abs(keys) * _ALIKE < 1, keys, -np.rint(np.log(np.abs(keys) + 1.0) / _ALIKE))
        _, firsts, kinds = np.unique(coarse, axis=1, return_index=True, return_inverse=True)
        merged = later[:, firsts]
        merged[-1] = np.bincount(kinds.ravel().astype(np.intp), later[-1])
        if len(firsts) > 2 * EXACT_ROWS:
            # Jitter makes every row a kind of its own. The extremes of each column are what a rule may ask for.
            ranks = merged[self._keys].argsort(axis=1, kind="stable").argsort(axis=1)
            extremity = np.minimum(ranks, len(firsts) - 1 - ranks).min(axis=0)
            merged = merged[:, extremity.argsort(kind="stable")[: 2 * EXACT_ROWS]]
        self._parts = [exact, merged[:, merged[0].argsort(kind="stable")]]
        self._rows = EXACT_ROWS + merged.shape[1]


def pattern(values: Ints, tolerance: float, longest: int = _LONGEST_PATTERN) -> Ints:
    """The shortest run of values that the first ones repeat, each within a share of itself. Empty if there is none."""
    values = values[:_PATTERN_ROWS]
    for length in range(1, min(longest, _LONGEST_PATTERN, len(values) // _LEAST_REPEATS) + 1):
        rounds = values[: len(values) // length * length].reshape(-1, length)
        middle: Floats = np.sort(rounds, axis=0)[len(rounds) // 2].astype(np.float64)
        if (np.abs(rounds - middle) <= tolerance * middle).all():
            return middle.astype(np.int64)
    return values[:0]
