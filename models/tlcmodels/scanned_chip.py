"""A chip that can light a matrix through outside row switches."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from . import protocol
from .chip import ChipModel, Windows
from .findings import Rule
from .pins import Pin
from .results import Cycle, Update
from .row_select import ROW_SELECTS, RowSelect
from .rows import RowSwitches
from .trace import NO_CHANGES, NO_TIMES, Ints, Trace
from .units import NEVER


@dataclass(kw_only=True, eq=False)
class ScannedChipModel(ChipModel):
    """With `rows` above 1 it has the inputs of the row switches, and gives the light of each dot."""

    row_active_low: bool = False
    """A row conducts while its line is 0. For a decoder, while its enable is."""
    row_off_ps: int = 0
    """How long a row switch goes on conducting after it is told to stop."""
    row_select: Literal["lines", "address", "shift"] = "lines"
    """A line for each row, a binary address to a decoder, or a 74HC595."""

    def __post_init__(self) -> None:
        if self.row_select not in ROW_SELECTS:
            raise ValueError(f"row_select must be one of {', '.join(ROW_SELECTS)}, not {self.row_select!r}")
        if self.row_off_ps < 0:
            raise ValueError(f"row_off_ps cannot be negative, and is {self.row_off_ps}")
        super().__post_init__()

    def _begin(self) -> None:
        super()._begin()
        self._select = self._make_select()
        self._switches = RowSwitches(self.rows, self.findings, off_ps=self.row_off_ps, resolution_ps=self.resolution_ps)
        self._rows_from = np.array([self.now_ps], np.int64)
        self._rows_watched = self._history_known and all(pin.name not in self.unseen for pin in self._row_pins())

    @abstractmethod
    def _cycle_start(self) -> int | None:
        """When the cycle began that is running at the end of the batch, if one is."""

    @abstractmethod
    def _latch_times(self, pins: Windows) -> Ints:
        """When the batch latched a picture."""

    def _make_select(self) -> RowSelect:
        return ROW_SELECTS[self.row_select](self.rows, active_low=self.row_active_low)

    def _row_pins(self) -> list[Pin]:
        return self._make_select().pins() if self.rows > 1 else []

    def _row_rules(self) -> list[Rule]:
        return [protocol.ROW_BLEED, protocol.ROW_BEFORE_LATCH] if self.rows > 1 else []

    def _conducting_rows(self) -> list[int]:
        return self._switches.conducting

    def _feed(self, trace: Trace) -> Update:
        if self.rows == 1 or (self.open_dots == self.open_dots[0]).all():
            return super()._feed(trace)
        # A fault holds for a whole batch, and an open LED comes and goes with its row.
        waves = [trace.waves.get(pin.name, NO_CHANGES) for pin in self._row_pins()]
        parts = []
        for part in trace.cut(time + 1 for wave in waves for time in wave.times.tolist()):
            parts.append(super()._feed(part))
            self._follow_open_dots()
        update = Update()
        update.extend(*parts)
        return update

    def _settle(self, cycles: list[Cycle], pins: Windows | None) -> list[Cycle]:
        if self.rows == 1:
            return cycles
        if pins is None:
            return self._switches.release(cycles, NEVER, NEVER)
        times, rows = self._select.follow(pins, self._rows_from, self._sample)
        self._rows_from = NO_TIMES
        # A row that the driver left unknown may conduct. One that we merely did not see is not held against it.
        self._switches.select(times, rows if self._rows_watched else rows & ~(rows >> 32))
        self._switches.latch(self._latch_times(pins))
        running = self._cycle_start()
        return self._switches.release(cycles, self.now_ps, self.now_ps if running is None else running)
