"""A chip whose grayscale counter counts a pin, from one BLANK to the next."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

from .chip import Windows
from .pwm import PwmCounter
from .scanned_chip import ScannedChipModel
from .trace import Ints


@dataclass(kw_only=True, eq=False)
class PwmChipModel(ScannedChipModel):
    def _begin(self) -> None:
        super()._begin()
        self._counter = self._make_counter()

    @abstractmethod
    def _make_counter(self) -> PwmCounter: ...

    def _cycle_start(self) -> int | None:
        return self._counter.start_ps

    def _latch_times(self, pins: Windows) -> Ints:
        return pins[self.links[0].latch].rises
