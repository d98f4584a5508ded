"""What the three PWM chips share: a grayscale counter, the rules on its cycles, and outside row switches."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from . import protocol
from .chip import ChipModel, Windows
from .pins import Pin, Role
from .pwm import PwmCounter
from .results import Cycle
from .rows import RowSwitches
from .units import NEVER


@dataclass(kw_only=True, eq=False)
class PwmChipModel(ChipModel):
    """With `rows` above 1 it has a one-hot `row` input, and gives the light of each dot."""

    row_active_low: bool = False
    row_off_ps: int = 0
    """How long a row switch goes on conducting after it is told to stop."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._counter = self._make_counter()
        self._switches = RowSwitches(self.rows, self.findings, protocol.ROW_BLEED, off_ps=self.row_off_ps)

    @abstractmethod
    def _make_counter(self) -> PwmCounter: ...

    def _row_pins(self) -> list[Pin]:
        return [Pin("row", Role.STREAM, self.rows, aliases=("rows", "layer"))] if self.rows > 1 else []

    def _settle(self, cycles: list[Cycle], pins: Windows | None) -> list[Cycle]:
        if self.rows == 1:
            return cycles
        if pins is None:
            return self._switches.release(cycles, NEVER, NEVER)
        row = pins["row"]
        times, values = row.times, row.values
        if "row" in self.tied:
            times, values = np.zeros(1, np.int64), np.array([row.before])
        # A floating row may conduct, so it counts as on.
        self._switches.select(times, (~values if self.row_active_low else values) | values >> 32)
        running = self._counter.start_ps
        return self._switches.release(cycles, self.now_ps, self.now_ps if running is None else running)
