"""The dot-correction EEPROM, written while VPRG is at 22 V and DCPRG is high (TLC5940 §8.4.2, Figure 16)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..findings import Findings
from ..timing import Event
from ..trace import UNKNOWN, Ints
from . import rules
from .datasheet import TH5, TPROG, TSU6


class Eeprom:
    def __init__(self, values: Ints, writes: int, limit: int, findings: Findings, resolution_ps: int) -> None:
        self.values = values
        self.writes = writes
        self.writing = False
        self._limit = limit
        self._findings = findings
        self._resolution = resolution_ps
        self._powered = False
        self._times: dict[Event, int] = {}
        self._data = values

    def step(self, time_ps: int, hv: bool, dcprg: bool, dc: Ints, pick: Callable[[Event, int], None]) -> None:
        """Follows the pins. `pick` is told of each step of the sequence, for the timing limits."""

        def mark(event: Event) -> None:
            self._times[event] = time_ps
            pick(event, time_ps)

        def sooner(event: Event, min_ps: int) -> bool:
            return event in self._times and time_ps - self._times[event] + self._resolution < min_ps

        if hv and not self._powered:
            self._times.clear()
            mark(rules.HV_ON)
        if hv and dcprg and not self.writing:
            mark(rules.WRITE_START)
            self.writes += 1
            if worn := self.writes > self._limit:
                message = f"the EEPROM was written {self.writes} times, and allows {self._limit}"
                self._findings.add(rules.EEPROM_WORN, time_ps, message)
            self.spoil()
            self._data = self.values if worn or sooner(rules.HV_ON, TSU6) else dc
        if self.writing:
            self._data = np.where(self._data == dc, dc, UNKNOWN)
            if not (hv and dcprg):
                mark(rules.WRITE_END)
                if not sooner(rules.WRITE_START, TPROG):
                    self.values = self._data
        if self._powered and not hv:
            mark(rules.HV_OFF)
            if sooner(rules.WRITE_END, TH5):
                self.spoil()
        self._powered, self.writing = hv, hv and dcprg

    def join(self, *, writing: bool) -> None:
        """The trace begins with 22 V already on, so what has begun cannot be timed."""
        self._times.clear()
        self._powered, self.writing = True, writing
        if writing:
            self.spoil()

    def leave(self) -> None:
        """The trace breaks off."""
        self._powered = self.writing = False

    def spoil(self) -> None:
        self._data = self.values = np.full_like(self.values, UNKNOWN)
