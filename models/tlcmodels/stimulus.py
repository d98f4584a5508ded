"""Writes pin waveforms by hand, for tests of models and of drivers' timing."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .trace import Trace, Wave
from .units import NS


class Stimulus:
    """A cursor in time, and the changes made so far. Every method moves on from `now_ps` and returns self."""

    def __init__(self, **initial: int) -> None:
        self.now_ps = 0
        self._waves: dict[str, list[Wave]] = {}
        self.set(**initial)

    def set(self, **levels: int) -> Stimulus:
        for pin, level in levels.items():
            self._waves.setdefault(pin, []).append(Wave.of([self.now_ps], [level]))
        return self

    def wait(self, ps: int) -> Stimulus:
        self.now_ps += ps
        return self

    def pulse(self, pin: str, width_ps: int = 100 * NS, gap_ps: int = 200 * NS) -> Stimulus:
        """A high pulse with a quiet gap on either side."""
        return self.wait(gap_ps).set(**{pin: 1}).wait(width_ps).set(**{pin: 0}).wait(gap_ps)

    def clock(self, pin: str, count: int, period_ps: int = 200 * NS, *, idle: int = 0) -> Stimulus:
        """Whole periods, each with its leading edge in the middle and its trailing edge at the end."""
        ends = self.now_ps + period_ps * np.arange(1, count + 1, dtype=np.int64)
        times = np.column_stack((ends - period_ps // 2, ends)).ravel()
        self._waves.setdefault(pin, []).append(Wave.of(times, np.tile([1 - idle, idle], count)))
        return self.wait(count * period_ps)

    def shift(
        self, clock: str, data: str, values: Iterable[int], period_ps: int = 200 * NS, *, idle: int = 0
    ) -> Stimulus:
        """One value on `data` for each clock, changing on the trailing edge."""
        sent = list(values)
        self._waves.setdefault(data, []).append(
            Wave.of(self.now_ps + period_ps * np.arange(len(sent), dtype=np.int64), sent)
        )
        return self.clock(clock, len(sent), period_ps, idle=idle)

    def take(self) -> Trace:
        """What has been written since the last call, as the next batch. Moves on by 1 ps."""
        waves = {pin: Wave.merge(parts) for pin, parts in self._waves.items()}
        self._waves = {}
        return Trace(waves, self.wait(1).now_ps)


def serial_bits(values: Iterable[int], bits: int) -> list[int]:
    """Values in channel order as they go on the wire: the last channel first, most significant bit first."""
    return [value >> bit & 1 for value in reversed(list(values)) for bit in reversed(range(bits))]
