"""A chip with an oscillator of its own, which repeats its PWM period while no pin moves."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .oscillator import Oscillator
from .periods import Periods, SteadyClock
from .scanned_chip import ScannedChipModel
from .units import NEVER, SECOND


@dataclass(kw_only=True, eq=False)
class SelfTimedChipModel(ScannedChipModel):
    oscillator: ClassVar[Oscillator]
    shutdown_c: ClassVar[float]
    hysteresis_c: ClassVar[float]

    oscillator_hz: float | None = None
    """Places the light in time; by default the typical rate. Rules judge both ends of the range whatever it is."""

    def __post_init__(self) -> None:
        least, most = self.oscillator.min_hz, self.oscillator.max_hz
        hz = self.oscillator.typical_hz if self.oscillator_hz is None else self.oscillator_hz
        if not least <= hz <= most:
            raise ValueError(f"oscillator_hz must be {least} to {most} on the {self.name.upper()}, not {hz}")
        self._oscillator = SteadyClock(round(SECOND / hz))
        super().__post_init__()

    @property
    def hot_above_c(self) -> float:
        return self.shutdown_c

    def _begin(self) -> None:
        super()._begin()
        self._periods = self._make_periods()

    @abstractmethod
    def _make_periods(self) -> Periods: ...

    def _cycle_start(self) -> int:
        return min(self._periods.start_ps(), self.now_ps)

    def _forecast_until(self) -> int:
        return min(self._periods.next_end_ps() + 1, NEVER)

    def _close(self) -> None:
        self._cut(self.now_ps, complete=False)

    def _cut(self, time_ps: int, *, complete: bool = True) -> None:
        """Reports the light up to a moment at which something about it changes."""
        self._update.cycles += self._periods.cut(time_ps, complete=complete)

    def _run_until(self, end_ps: int) -> None:
        self._update.cycles += self._periods.advance(end_ps)

    def _follow_temperature(self) -> None:
        """A chip that is too hot goes dark at once, and one that has cooled lights from its next period."""
        was_enabled = self._periods.enabled
        enabled = self.temperature_c <= np.where(was_enabled, self.shutdown_c, self.shutdown_c - self.hysteresis_c)
        if (enabled != was_enabled).any():
            self._cut(self.now_ps)
            self._periods.enabled = enabled
            for chip in np.flatnonzero(enabled & ~was_enabled).tolist():
                self._periods.hold_off(chip, self.now_ps)
