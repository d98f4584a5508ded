"""Holds the pictures that are shown against a list of those that should be."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ..trace import UNKNOWN, Ints
from ..units import format_time
from .differences import Difference, difference
from .geometry import Geometry
from .pictures import Picture

_LEAD_IN = -1
"""Stands for whatever shows before the first picture."""
_NEIGHBOURS = 8
"""So many pictures on either side of the one that is due are tried as what was shown in its place."""


@dataclass(frozen=True)
class Mismatch:
    number: int
    """Of the expected picture, from 1."""
    time_ps: int
    difference: Difference | None
    """None if no whole picture was shown at all."""
    never_shown: bool = False
    """No wrong picture came, but the trace ended first."""

    @property
    def text(self) -> str:
        """One sentence, without the time."""
        if self.difference is None:
            return f"picture {self.number} was never shown: there was no whole cycle of light"
        what = "was never shown" if self.never_shown else "is wrong"
        return f"picture {self.number} {what}: {self.difference.text}"

    def __str__(self) -> str:
        table = self.difference.table() if self.difference else []
        return "\n".join([f"at {format_time(self.time_ps)}: {self.text}", *table])


class ExpectedPictures:
    """Each picture must be shown for a whole scan or more, in order, with nothing else between.

    The display may be dark or unknown before the first. By default the list is a queue: while nothing is waiting
    anything may show, and what showed when a picture was added may stay until that one comes. A list that is `whole`
    is all that may ever show, once or in a loop. With `from_any`, the trace may start at any of its pictures.

    A scan has no first row to the eye, so a driver may change pictures at any row, if it is the same row each time.
    """

    def __init__(self, geometry: Geometry, *, whole: bool = False, from_any: bool = False) -> None:
        self.geometry = geometry
        self._whole, self._from_any = whole, from_any
        self._pictures: list[Ints] = []
        self._unshown: dict[int, None] = {}
        self._readings: set[tuple[int, int]] = set()
        """Each that still fits: how many rows before a scan's end pictures change, and which one is showing."""
        self._due = 0
        """The picture that ends the lead-in."""
        self._lead_in: list[Ints] = []
        self._last: Picture | None = None
        self._in_step = False
        """Whether the scan before this one was seen whole."""
        self._settled = False
        """Whether the last picture can repeat without changing any reading."""

    @property
    def waiting(self) -> int:
        """How many pictures have not been shown yet."""
        return len(self._unshown)

    @property
    def unshown(self) -> list[int]:
        """The places in the list, from 0, of the pictures that have not been shown yet."""
        return list(self._unshown)

    @property
    def shown(self) -> int:
        return len(self._pictures) - self.waiting

    def add(self, values: ArrayLike) -> None:
        picture = self.geometry.picture(values)
        if not self._is_matching:
            self._restart(len(self._pictures))
        self._unshown[len(self._pictures)] = None
        self._pictures.append(picture)
        self._settled = False

    def see(self, picture: Picture) -> Mismatch | None:
        """Takes the next picture. After a mismatch it goes on from the expected picture that follows."""
        if not picture.complete:
            self._in_step = self._settled = False
            return None
        before, in_step, self._last, self._in_step = self._last, self._in_step, picture, True
        if not self._is_matching:
            return None
        values = _lit_values(picture)
        repeated = before is not None and np.array_equal(values, _lit_values(before))
        if repeated and self._settled:
            return None
        readings = self._follow(values, _scan_order(picture), in_step)
        if not readings:
            mismatch = self._mismatch(picture)
            self._unshown.pop(mismatch.number - 1, None)
            self._restart(mismatch.number)
            return mismatch
        self._settled, self._readings = repeated and readings == self._readings, readings
        return None

    def missing(self, end_ps: int) -> Mismatch | None:
        """At the end of the trace: the first picture that has not been shown, against the last that was."""
        for at in self._unshown:
            return Mismatch(at + 1, end_ps, self._difference(at, self._last) if self._last else None, never_shown=True)
        return None

    @property
    def _is_matching(self) -> bool:
        return bool(self._unshown or (self._whole and self._pictures))

    def _restart(self, due: int) -> None:
        self._due, self._settled = due, False
        self._readings = {(phase, _LEAD_IN) for phase in range(self.geometry.rows)}
        self._lead_in = [*([_lit_values(self._last)] if self._last else []), *self._pictures[due - 1 : due]]

    def _successors(self, at: int, *, anywhere: bool = False) -> list[int]:
        """What may show after that picture, itself first."""
        total = len(self._pictures)
        if self._from_any and (anywhere or at == _LEAD_IN):
            return [at, *range(total)]
        following = self._due if at == _LEAD_IN else at + 1
        return [at, following % total] if following < total or self._whole else [at]

    def _follow(self, values: Ints, order: list[int], in_step: bool) -> set[tuple[int, int]]:
        """The readings that fit this scan too. Its first rows end one showing, and its last rows begin the next."""

        @cache
        def same_rows(at: int) -> list[list[bool]]:
            others = [np.zeros_like(values), *self._lead_in] if at == _LEAD_IN else [self._pictures[at]]
            return [(values == other).all(axis=1)[order].tolist() for other in others]

        def fits(at: int, rows: slice) -> bool:
            return (at == _LEAD_IN and unknown) or any(all(same[rows]) for same in same_rows(at))

        unknown = bool(values.min() < 0)
        readings: set[tuple[int, int]] = set()
        for phase, at in self._readings:
            first_rows, last_rows = slice(len(order) - phase), slice(len(order) - phase, None)
            for showing in self._successors(at, anywhere=not in_step) if not (phase and in_step) else [at]:
                if not fits(showing, first_rows):
                    continue
                if not phase or in_step:
                    self._unshown.pop(showing, None)
                following = self._successors(showing) if phase else [showing]
                readings.update((phase, each) for each in following if fits(each, last_rows))
        return readings

    def _mismatch(self, picture: Picture) -> Mismatch:
        # What is wrong may be the picture that was due, or the one that was showing.
        _, showing = min(self._readings, key=lambda reading: (reading[0], -reading[1]))
        itself, *following = self._successors(showing)
        due = list(dict.fromkeys(at for at in (*following, itself) if at != _LEAD_IN)) or [len(self._pictures) - 1]
        wrong_dots = {at: np.count_nonzero(self._pictures[at] != _lit_values(picture)) for at in due}
        nearest = sorted(due, key=wrong_dots.__getitem__)[:_NEIGHBOURS]
        if not wrong_dots[nearest[0]]:
            text = "it begins at another row than the pictures before it, so a scan was torn"
            nowhere = np.zeros(self.geometry.shape, bool)
            return Mismatch(
                nearest[0] + 1, picture.start_ps, Difference("torn", text, picture.values, picture.values, nowhere)
            )
        found = {at: each for at in sorted(nearest, key=due.index) if (each := self._difference(at, picture))}
        at = next((at for at, each in found.items() if each.kind != "dots"), nearest[0])
        time_ps = min(picture.row_start_ps(row) for row in np.flatnonzero(found[at].wrong.any(axis=1)).tolist())
        return Mismatch(at + 1, time_ps, found[at])

    def _difference(self, at: int, picture: Picture) -> Difference | None:
        near = sorted(range(max(0, at - _NEIGHBOURS), at + _NEIGHBOURS + 1), key=lambda other: abs(other - at))
        others = {
            f"the {'older' if other < at else 'later'} picture {other + 1}": self._pictures[other]
            for other in near[1:]
            if other < len(self._pictures)
        }
        found = difference(self._pictures[at], _lit_values(picture), self.geometry, others=others)
        if found and found.kind == "dark" and picture.values.any():
            return replace(found, text="the picture is dark, as its outputs have no current")
        return found


def _lit_values(picture: Picture) -> Ints:
    """Values that give no light at all are no picture."""
    return np.zeros_like(picture.values) if picture.is_dark else picture.values


def _scan_order(picture: Picture) -> list[int]:
    """Every row, beginning with those that never came on."""
    scanned = dict.fromkeys(cycle.row for cycle in picture.cycles if cycle.row != UNKNOWN)
    return [*(row for row in range(picture.geometry.rows) if row not in scanned), *scanned]
