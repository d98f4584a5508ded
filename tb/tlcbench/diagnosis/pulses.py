"""Where the pulses of a control pin fall, measured in the clocks that they belong to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tlcmodels import Wave
from tlcmodels.trace import UNKNOWN

_MAX_SHAPES = 4096
_MAX_STRAYS = 256


class Shape(NamedTuple):
    """One high pulse."""

    clocks: int
    """From the pin's last rise to this one. UNKNOWN if the recording missed some."""
    inside: int
    """The clocks while it was high."""
    narrow: bool
    """It, or the low level before it, was as short as a spike."""
    escorted: bool
    """A latch while BLANK was high, or a BLANK pulse around a latch: what drivers do on purpose."""
    register: str
    """The one that was selected, for a latch."""


@dataclass
class Seen:
    first_ps: int
    count: int = 0


class PulseTally:
    """Counts pulses by their shape. A driver has few shapes, so memory stays flat."""

    def __init__(self, narrow_ps: int) -> None:
        self.shapes: dict[Shape, Seen] = {}
        self._narrow_ps = narrow_ps
        self._fell_ps: int | None = None
        self._rise_clocks: int | None = None
        self._open: tuple[int, Shape, int] | None = None

    def add(self, wave: Wave, clocks: list[int], escorts: list[int], escort_high: list[int], names: list[str]) -> None:
        """At each change: the clock's rises so far, the escort's rises so far and its level, and the register."""
        changes = zip(wave.times.tolist(), wave.values.tolist(), clocks, escorts, escort_high, names, strict=True)
        for time, level, count, escort, escorted, register in changes:
            if level:
                since = UNKNOWN if self._rise_clocks is None else count - self._rise_clocks
                dip = self._fell_ps is not None and time - self._fell_ps <= self._narrow_ps
                self._open = time, Shape(since, 0, dip, escorted == 1, register), escort
                self._rise_clocks = count
                continue
            if self._open and self._rise_clocks is not None:
                rose, shape, escort_before = self._open
                narrow = shape.narrow or time - rose <= self._narrow_ps
                escorted = shape.escorted or escort > escort_before
                self._count(rose, Shape(shape.clocks, count - self._rise_clocks, narrow, escorted, shape.register))
            self._fell_ps, self._open = time, None

    def lose_count(self) -> None:
        self._rise_clocks = self._open = None

    def __iter__(self) -> Iterator[tuple[Shape, Seen]]:
        return iter(self.shapes.items())

    @property
    def count(self) -> int:
        return sum(seen.count for seen in self.shapes.values())

    def strays(self) -> list[tuple[Shape, Seen]]:
        """Narrow pulses that keep to no count of clocks. A driver's own come at the same few counts again and again."""
        known = [(shape, seen) for shape, seen in self if shape.clocks != UNKNOWN]
        total = sum(seen.count for _, seen in known)
        some_are_wide = any(not shape.narrow for shape, _ in known)

        def is_habit(clocks: int) -> bool:
            count = sum(seen.count for shape, seen in known if abs(shape.clocks - clocks) <= 2)
            return count >= max(2, total / 4) and not (clocks == 0 and some_are_wide)

        loose = [(shape, seen) for shape, seen in known if shape.narrow and not shape.escorted][:_MAX_STRAYS]
        return [(shape, seen) for shape, seen in loose if not is_habit(shape.clocks)]

    def _count(self, time_ps: int, shape: Shape) -> None:
        if shape in self.shapes or len(self.shapes) < _MAX_SHAPES:
            self.shapes.setdefault(shape, Seen(time_ps)).count += 1
