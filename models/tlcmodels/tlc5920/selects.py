"""The rows that conduct because CSEL or /DSEL moved too late: a common is slower to turn off than on."""

from __future__ import annotations

from itertools import pairwise

from ..units import NEVER
from . import datasheet as ds
from .light import Conduction


class RecentSelects:
    """`paired`: /DSEL is the fourth row bit, and reaches the second chip through the first one's inverter."""

    def __init__(self, rows: int, *, paired: bool) -> None:
        self._rows, self._paired = rows, paired
        self._left: dict[str, dict[int, int]] = {"csel": {}, "dsel_n": {}}
        """When each pin last left each value in the dark."""
        self._dsel_moves: list[int] = []

    def row(self, csel: int, dsel_n: int) -> int | None:
        """None if that common is not wired, or is unknown."""
        row = csel | dsel_n << 3 if self._paired else csel
        return row if row < self._rows else None

    def leave(self, pin: str, value: int, time_ps: int, *, dark: bool) -> None:
        if pin == "dsel_n":
            self._dsel_moves = [*(at for at in self._dsel_moves if at + ds.DELAY_PS > time_ps), time_ps]
        if dark:
            self._left[pin][value] = time_ps

    def selected(self, time_ps: int, row: int) -> list[Conduction]:
        """What conducts from now on for one known row. The second chip has yet to see /DSEL's latest changes."""
        if not self._paired:
            return [Conduction(row, time_ps + ds.ROW_ON_PS)]
        arrivals = [at + ds.DELAY_PS for at in self._dsel_moves if at + ds.DELAY_PS > time_ps]
        spans = list(pairwise([time_ps, *arrivals, NEVER]))
        selected_first = (row >= ds.COMMONS) == (len(arrivals) % 2 == 0)
        return [Conduction(row, time_ps + ds.ROW_ON_PS)] * (row < ds.COMMONS) + [
            Conduction(row | ds.COMMONS, start + ds.ROW_ON_PS, min(end + ds.ROW_OFF_PS, NEVER))
            for start, end in spans[not selected_first :: 2]
        ]

    def lingering(self, time_ps: int, csel: int, dsel_n: int) -> list[Conduction]:
        """What conducts besides, as the commons are let on: rows that were left too lately to be off."""
        csels = self._left["csel"] | {csel: NEVER}
        dsels = (self._left["dsel_n"] if self._paired else {}) | {dsel_n: NEVER}
        self._left = {"csel": {}, "dsel_n": {}}
        return [
            Conduction(row, time_ps + ds.ROW_ON_PS, left_ps + ds.ROW_OFF_PS, stray=True)
            for low, low_ps in csels.items()
            for high, high_ps in dsels.items()
            if time_ps < (left_ps := min(low_ps, high_ps + high * ds.DELAY_PS)) + ds.ROW_OVERLAP_PS < NEVER
            and (row := self.row(low, high)) is not None
        ]
