"""What a chip's pins are, and what one of them did during a batch."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property, lru_cache

import numpy as np

from .trace import NO_CHANGES, NO_TIMES, Ints, Wave

HIGH = (1,)
HIGH_OR_LOW = (0, 1)


class Role(Enum):
    STREAM = "stream"
    """A clock or data input. Its changes never spoil a forecast, so a simulator may batch them."""
    CONTROL = "control"
    """Any other input. A simulator feeds the model as soon as it changes."""
    OUTPUT = "output"


@dataclass(frozen=True)
class Pin:
    name: str
    """The datasheet's name in lower case."""
    role: Role
    width: int = 1
    default: int | None = None
    """Makes an input optional: the level assumed where a design or capture lacks it."""
    aliases: tuple[str, ...] = ()
    """What else people call it, in lower case."""
    pulses: tuple[int, ...] = ()
    """The levels at which the chip may act on a pulse, however short: either on a clock, high on a latch."""
    open_drain: bool = False
    """An output that only pulls low. The model gives the level of its line, with a pull-up."""
    reserved: tuple[int, ...] = ()
    """Codes of a mode input that select no mode."""


class PinWindow:
    """One pin during one batch. A rise is from 0 to 1 and a fall from 1 to 0; X and Z make neither."""

    def __init__(self, before: int, wave: Wave, *, toggles: bool = False) -> None:
        self.before = before
        self.toggles = toggles
        """Each change is known to be between 0 and 1, so rises and falls alternate and no value need be looked at."""
        self.times = wave.times
        self.values = wave.values
        self.after = int(wave.values[-1]) if len(wave.times) else before

    @cached_property
    def _levels(self) -> Ints:
        return np.concatenate(([self.before], self.values))

    @property
    def previous(self) -> Ints:
        """The value that each change replaced."""
        return self._levels[:-1]

    @cached_property
    def rises(self) -> Ints:
        return self._edges(0, 1)

    @cached_property
    def falls(self) -> Ints:
        return self._edges(1, 0)

    @cached_property
    def changes(self) -> Ints:
        """Changes away from a value that had been driven, so not the pin's first."""
        if self.toggles or not len(self.times):
            return self.times
        driven = self.previous >> 32 == 0
        if driven.all():
            return self.times
        # On a vector, a change in the driven bits counts while other bits float.
        both_known = ~((self.previous | self.values) >> 32)
        toggled = (self.previous ^ self.values) & both_known & 0xFFFFFFFF != 0
        times: Ints = self.times[driven | toggled]
        return times

    @cached_property
    def floats(self) -> Ints:
        """Changes from a driven value to X or Z."""
        if not len(self.times) or not (unknown := self.values >> 32 != 0).any():
            return NO_TIMES
        times: Ints = self.times[unknown & (self.previous >> 32 == 0)]
        return times

    @property
    def arrivals(self) -> Ints:
        """Changes of any bit from X or Z to a level."""
        times: Ints = self.times[self.previous >> 32 & ~(self.values >> 32) != 0]
        return times

    def _edges(self, old: int, new: int) -> Ints:
        if self.toggles:
            return self.times[self.before ^ old :: 2]
        if not len(self.times):
            return NO_TIMES
        times: Ints = self.times.compress((self.values == new) & (self.previous == old))
        return times

    def at(self, times: Ints) -> Ints:
        """The value at each time, with a change at that very time taken."""
        return self._after(self.times.searchsorted(times, "right"))

    def just_before(self, times: Ints) -> Ints:
        return self._after(self.times.searchsorted(times, "left"))

    def level(self, time_ps: int) -> int:
        """`at`, for one time."""
        changes = int(self.times.searchsorted(time_ps, "right"))
        return int(self.values[changes - 1]) if changes else self.before

    def _after(self, changes: Ints) -> Ints:
        return changes.astype(np.int64, copy=False) + self.before & 1 if self.toggles else self._levels[changes]


@lru_cache(maxsize=256)
def still(level: int) -> PinWindow:
    """A pin that did not change. Most pins in most batches are such, so they share their windows."""
    return PinWindow(level, NO_CHANGES)
