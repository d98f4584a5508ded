"""The pictures that a user's test expects, held against those that the chips show."""

from __future__ import annotations

import inspect
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from tlcmodels.display import ExpectedPictures, Geometry, Mismatch, Picture, difference

from .judge import ChipError
from .monitor import Monitor
from .unshown import explain, other_warnings, why_unlit


class Expectations:
    def __init__(self, geometry: Geometry) -> None:
        self.pictures = ExpectedPictures(geometry)
        self.monitor: Monitor | None = None
        """It is needed to wait, and may know the cause of a wrong picture."""
        self._origins: list[str] = []
        self._last: Picture | None = None
        self._begun: tuple[Mismatch, Picture, int] | None = None
        """A wrong picture that began in mid-scan, and how many cycles of that scan came before it."""
        self._waiters = 0
        self._error: ChipError | None = None

    def add(self, values: ArrayLike) -> None:
        self.pictures.add(values)
        self._origins.append(_callers_line())

    def see(self, picture: Picture) -> None:
        """A wrong picture raises here, or in `all_shown` if that is waiting."""
        if self._begun:
            self._name_begun(picture)
        before, self._last = self._last, picture if picture.complete else self._last
        if (mismatch := self.pictures.see(picture)) and not self._error:
            if picture.geometry.rows > 1 and (old_cycles := _unchanged_cycles(before, picture)):
                self._begun = mismatch, picture, old_cycles
            else:
                self._error = self._failure(mismatch, picture)
        if not self._waiters:
            self._raise()

    async def all_shown(self, timeout_ms: float) -> None:
        """`timeout_ms` is for each picture."""
        if self.monitor is None:
            raise RuntimeError("there are no chips to wait for: give the scoreboard the same ChipConfig as an agent")
        self._waiters += 1
        try:
            while (self.pictures.waiting or self._begun) and not self._error:
                moved_on = partial(self._has_moved_on, self.pictures.shown)
                if not await self.monitor.until(moved_on, timeout_ms):
                    self.monitor.end_scan()
                    if not moved_on():
                        self.conclude(self.monitor.model.now_ps, f"the wait of {timeout_ms:g} ms ran out")
        finally:
            self._waiters -= 1
        self._raise()

    def conclude(self, now_ps: int, when: str = "the test ended") -> None:
        if self._begun:
            self._name_begun(None)
        self._raise()
        if mismatch := self.pictures.missing(now_ps):
            raise self._failure(mismatch, self._last, f"; then {when}")

    def _has_moved_on(self, shown: int) -> bool:
        return self.pictures.shown > shown or self._error is not None

    def _raise(self) -> None:
        error, self._error = self._error, None
        if error:
            raise error

    def _name_begun(self, following: Picture | None) -> None:
        """The rest of it is in the following scan, and a whole picture gets a truer name than a part."""
        assert self._begun
        (mismatch, picture, old_cycles), self._begun = self._begun, None
        if following and following.complete and mismatch.difference and mismatch.difference.wrong.any():
            whole = Picture([*picture.cycles[old_cycles:], *following.cycles[:old_cycles]], picture.geometry)
            found = difference(mismatch.difference.expected, whole.values, whole.geometry)
            if found and found.kind != "dots":
                mismatch, picture = replace(mismatch, time_ps=whole.start_ps, difference=found), whole
        self._error = self._failure(mismatch, picture)

    def _failure(self, mismatch: Mismatch, picture: Picture | None, then: str = "") -> ChipError:
        notes = [f"it was expected at {self._origins[mismatch.number - 1]}{then}"]
        if self.monitor:
            if mismatch.difference and picture:
                found, why = explain(self.monitor, mismatch.difference.expected, picture, mismatch.difference)
                mismatch = replace(mismatch, difference=found)
            else:
                why = why_unlit(self.monitor.model)
            self.monitor.mismatch = self.monitor.mismatch or mismatch
            notes = [why, *notes, *other_warnings(self.monitor.model)]
        return ChipError("\n".join([str(mismatch), *filter(None, notes)]))


def _unchanged_cycles(before: Picture | None, picture: Picture) -> int:
    """How many cycles of a scan still showed the picture before it, or darkness. 0 if all did."""
    old = np.zeros_like(picture.values) if before is None else before.values
    same = [np.array_equal(old[cycle.row], picture.values[cycle.row]) for cycle in picture.cycles]
    return same.index(False) if False in same else 0


def _callers_line() -> str:
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(("tlcbench.", "pyuvm.")):
        frame = frame.f_back
    return f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}" if frame else "an unknown line"
