"""How much each pin moved, and the start of what it did."""

from __future__ import annotations

from functools import cached_property
from math import ceil
from typing import NamedTuple

import numpy as np

from tlcmodels import Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, NO_TIMES, UNKNOWN, Ints

KEPT_CHANGES = 100_000
_FEW = 3


class Moves(NamedTuple):
    """A batch's changes on one pin, from one known level to another."""

    wave: Wave
    rises_before: int

    def rises_until(self, times: Ints) -> Ints:
        """All rises up to each time, for a pin of one bit. Its changes alternate, so none has to be looked at."""
        starts_with_rise = int(self.wave.values[0]) if len(self.wave) else 0
        counts: Ints = self.rises_before + (self.wave.times.searchsorted(times, "right") + starts_with_rise) // 2
        return counts


class Activity:
    """X and Z count as no change: the models judge them."""

    def __init__(self, name: str, sample_ps: int, level: int = UNKNOWN) -> None:
        self.name = name.upper()
        self.first_level = self.level = level
        self.changes = self.rises = self.last_ps = 0
        self._sample_ps = sample_ps
        self._kept: list[Wave] = []

    def add(self, wave: Wave) -> Moves:
        wave = self._real_changes(wave)
        moves = Moves(wave, self.rises)
        if len(wave):
            if (room := KEPT_CHANGES - self.changes) > 0:
                self._kept.append(Wave(wave.times[:room].copy(), wave.values[:room].copy()))
            self.changes += len(wave)
            self.rises += (len(wave) + int(wave.values[0] != 0)) // 2
            self.level, self.last_ps = int(wave.values[-1]), int(wave.times[-1])
        return moves

    def _real_changes(self, wave: Wave) -> Wave:
        times, values = wave.times, wave.values
        if len(times) and values.max() >> 32:
            known = values >> 32 == 0
            times, values = times[known], values[known]
        if not len(times):
            return NO_CHANGES
        if self.level == UNKNOWN:
            self.first_level = self.level = int(values[0])
        if not (differs := values[1:] != values[:-1]).all():
            keep = np.append(True, differs)
            times, values = times[keep], values[keep]
        first = int(values[0] == self.level)
        return Wave(times[first:], values[first:])

    # For when the recording has ended.

    @property
    def stuck_at(self) -> int | None:
        return self.level if not self.changes and self.level != UNKNOWN else None

    @cached_property
    def opening(self) -> PinWindow:
        """The first `KEPT_CHANGES` changes."""
        return PinWindow(self.first_level, Wave.join(self._kept))

    @cached_property
    def period_ps(self) -> float:
        """The mean time between rises while it runs, so without its pauses. 0 if it never rose twice."""
        spans = np.diff(self.opening.rises)
        if not len(spans):
            return 0.0
        return float(spans[spans <= 1.6 * np.median(spans)].mean())

    @cached_property
    def _samples(self) -> tuple[Ints, Ints]:
        """How many samples each low and each high level lasted."""
        if not self._sample_ps:
            return NO_TIMES, NO_TIMES
        spans = np.rint(np.diff(self.opening.times) / self._sample_ps).astype(np.int64)
        high = self.opening.values[:-1] != 0
        return spans[~high], spans[high]

    @property
    def narrowest(self) -> int | None:
        """In samples."""
        return min((int(spans.min()) for spans in self._samples if len(spans)), default=None)

    @property
    def single_samples(self) -> int:
        """How many pulses lasted one sample."""
        return sum(int((spans <= 1).sum()) for spans in self._samples)

    @property
    def may_lose_pulses(self) -> bool:
        """Pulses of one sample and hardly any of two are no longer than a sample, so some may fall between two."""
        few = min(_FEW, ceil(self.changes / 4))
        return any((spans <= 1).sum() >= max(few, 1, 50 * (spans == 2).sum()) for spans in self._samples)
