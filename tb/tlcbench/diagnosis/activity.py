"""How much each pin moved, and the start of what it did."""

from __future__ import annotations

from functools import cached_property
from math import ceil

import numpy as np

from tlcmodels import Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, UNKNOWN, Ints

from . import thresholds

KEPT_CHANGES = 100_000


class Activity:
    """X and Z count as no change: the models judge them."""

    def __init__(self, name: str, width: int, sample_ps: int, level: int = UNKNOWN) -> None:
        self.name = name.upper()
        self.first_level = self.level = level
        self.changes = self.rises = self.last_ps = 0
        self.moved_bits = 0
        self._width, self._sample_ps = width, sample_ps
        self._kept: list[Wave] = []
        self.batch = PinWindow(level, NO_CHANGES)
        """The last batch's changes from one known level to another."""

    def add(self, wave: Wave) -> None:
        wave = self._real_changes(wave)
        self.batch = PinWindow(self.level, wave, toggles=self._width == 1 and self.level != UNKNOWN)
        if len(wave):
            if (room := KEPT_CHANGES - self.changes) > 0:
                self._kept.append(Wave(wave.times[:room].copy(), wave.values[:room].copy()))
            self.changes += len(wave)
            self.rises += len(self.batch.rises)
            self.moved_bits |= 1 if self._width == 1 else int(np.bitwise_or.reduce(wave.values ^ self.level))
            self.level, self.last_ps = int(wave.values[-1]), int(wave.times[-1])

    def rises_until(self, times: Ints) -> Ints:
        """All rises up to each time in the last batch, for a pin of one bit."""
        later = len(self.batch.rises) - (self.batch.times.searchsorted(times, "right") + 1 - self.batch.before) // 2
        counts: Ints = self.rises - later.astype(np.int64) if len(self.batch.times) else np.full(len(times), self.rises)
        return counts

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
    def spans(self) -> tuple[Ints, Ints]:
        """How long each low and each high level lasted."""
        spans, high = np.diff(self.opening.times), self.opening.values[:-1] != 0
        return spans[~high], spans[high]

    @cached_property
    def _samples(self) -> list[Ints]:
        return [np.rint(spans / self._sample_ps).astype(np.int64) for spans in self.spans] if self._sample_ps else []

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
        few = min(thresholds.HABIT, ceil(self.changes / 4))
        return any((spans <= 1).sum() >= max(few, 1, 50 * (spans == 2).sum()) for spans in self._samples)
