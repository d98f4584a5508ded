"""A chip's own clock, whose rate is known only as a range."""

from __future__ import annotations

from dataclasses import dataclass

from .units import SECOND


@dataclass(frozen=True)
class Oscillator:
    min_hz: int
    typical_hz: int
    max_hz: int

    def shortest_ps(self, clocks: int) -> int:
        return clocks * SECOND // self.max_hz

    def longest_ps(self, clocks: int) -> int:
        return -(-clocks * SECOND // self.min_hz)
