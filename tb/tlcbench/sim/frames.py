"""Pairs latched values with the first whole cycle that shows them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tlcmodels import ChipModel, Cycle, Update
from tlcmodels.trace import Floats, Ints


@dataclass(frozen=True, eq=False)
class Frame:
    """Latched values, and the first whole cycle that showed them."""

    values: Ints
    """In channel order across lanes; UNKNOWN (-1) where unknown."""
    latched_ps: int
    cycle: Cycle

    @property
    def duty(self) -> Floats:
        """The share of the cycle for which each channel was lit."""
        duty: Floats = self.cycle.on_time_ps().sum(axis=0) / (self.cycle.end_ps - self.cycle.start_ps)
        return duty


def gives(frame: Frame, wanted: Ints) -> bool:
    """A cycle that ends early, or has no clock, does not give the light that was latched."""
    cycle = frame.cycle
    cut_before_light = cycle.interrupted and wanted.any() and not len(cycle.pulses)
    return np.array_equal(frame.values, wanted) and bool((cycle.levels >= wanted).all()) and not cut_before_light


class Frames:
    def __init__(self, model: ChipModel) -> None:
        self._register, self._lanes = next(iter(model.registers)), model.lanes
        self._latched: list[tuple[int, Ints]] = []

    def feed(self, update: Update) -> list[Frame]:
        latched, frames = self._latched, []
        lanes = [latch for latch in update.latches if latch.register == self._register]
        for first in range(0, len(lanes), self._lanes):
            values = np.concatenate([latch.values for latch in lanes[first : first + self._lanes]])
            latched.append((lanes[first].time_ps, values))
        for cycle in update.cycles:
            while len(latched) > 1 and latched[1][0] <= cycle.start_ps:
                del latched[0]
            during = [values for time, values in latched if time < cycle.end_ps]
            if cycle.complete and during and latched[0][0] <= cycle.start_ps:
                latched_ps, values = latched[0]
                if all(np.array_equal(values, other) for other in during):
                    frames.append(Frame(values, latched_ps, cycle))
        return frames
