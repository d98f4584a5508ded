"""Where the pulses of a control pin fall, measured in the clocks that they belong to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tlcmodels.trace import UNKNOWN

_MAX_SHAPES = 4096
_MAX_STRAYS = 256
_NARROW, _WIDE = 2, 4


class Change(NamedTuple):
    """A change of the pin, and how its clock and its escort stood then. BLANK and the latch escort each other."""

    time_ps: int
    level: int
    clock_rises: int
    with_clock: bool
    """The clock changed at the same moment, or just before."""
    escort_rises: int
    escort_level: int
    register: str


class Shape(NamedTuple):
    """One high pulse."""

    clocks: int
    """From the pin's last rise to this one. UNKNOWN if the recording missed some."""
    inside: int
    """The clocks while it was high."""
    width: int
    """In ticks, and no more than `_WIDE`. Of the low level before it, if that was shorter."""
    deliberate: bool
    """A latch while BLANK was high and the clock at rest, or a BLANK pulse around a latch."""
    register: str
    """The one that was selected, for a latch."""

    @property
    def narrow(self) -> bool:
        return self.width <= _NARROW


@dataclass
class Seen:
    first_ps: int
    count: int = 0


class PulseTally:
    """Counts pulses by their shape. A driver has few shapes, so memory stays flat. A tick is the width of a spike."""

    def __init__(self, tick_ps: int) -> None:
        self.shapes: dict[Shape, Seen] = {}
        self._tick_ps = tick_ps
        self._rise: Change | None = None
        self._fell_ps: int | None = None
        self._clocks, self._low_ticks = UNKNOWN, _WIDE

    def add(self, changes: Iterable[Change]) -> None:
        for change in changes:
            if change.level:
                self._clocks = change.clock_rises - self._rise.clock_rises if self._rise else UNKNOWN
                self._low_ticks = _WIDE if self._fell_ps is None else self._ticks(change.time_ps - self._fell_ps)
                self._rise = change
                continue
            self._fell_ps = change.time_ps
            if rise := self._rise:
                escorted = change.escort_rises > rise.escort_rises or (rise.escort_level == 1 and not rise.with_clock)
                width = min(self._low_ticks, self._ticks(change.time_ps - rise.time_ps))
                deliberate = escorted and self._low_ticks > _NARROW
                shape = Shape(self._clocks, change.clock_rises - rise.clock_rises, width, deliberate, rise.register)
                if shape in self.shapes or len(self.shapes) < _MAX_SHAPES:
                    self.shapes.setdefault(shape, Seen(rise.time_ps)).count += 1

    def lose_count(self) -> None:
        self._rise = self._fell_ps = None

    def __iter__(self) -> Iterator[tuple[Shape, Seen]]:
        return iter(self.shapes.items())

    def strays(self, *, one_width: bool = False) -> list[tuple[Shape, Seen]]:
        """Narrow pulses that are unlike the driver's own, which come at the same few counts again and again.

        With `one_width`, all the driver's own are taken to be as wide as each other.
        """
        known = [(shape, seen) for shape, seen in self if shape.clocks != UNKNOWN]
        total = sum(seen.count for _, seen in known)
        widest = max((shape.width for shape in self.shapes), default=0)

        def is_habit(pulse: Shape) -> bool:
            count = sum(seen.count for shape, seen in known if abs(shape.clocks - pulse.clocks) <= 2)
            return count >= max(2, total / 4) and (widest - pulse.width <= 1 or (pulse.clocks > 1 and not one_width))

        loose = [(shape, seen) for shape, seen in known if shape.narrow and not shape.deliberate][:_MAX_STRAYS]
        return [(shape, seen) for shape, seen in loose if not is_habit(shape)]

    def _ticks(self, span_ps: int) -> int:
        return min(_WIDE, round(span_ps / self._tick_ps))
