"""One of the three shift registers, through the whole chain, with the level latch behind it."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..shift import ShiftChain
from ..trace import UNKNOWN, Ints, X, unknowns
from .datasheet import REGISTER_BITS


class Register:
    """`enable_pin` holds the latch at `default` while it is low. With `history_known` the trace has every write."""

    def __init__(
        self, name: str, title: str, chips: int, depth: int, *, history_known: bool, default: int = 0, enable: str = ""
    ) -> None:
        self.name, self.title, self.depth, self.enable_pin = name, title, depth, enable
        self.bits = REGISTER_BITS[name]
        self.mask = (1 << self.bits) - 1
        self._chips = chips
        self._default = np.full(chips * depth, default, np.int64)
        self._wires: dict[int, int] = {}
        self.shifter = ShiftChain(1, chips, depth, self._wires)
        self.words: Ints = unknowns(chips * depth)
        """What the latch holds. It is replaced, never changed in place."""
        self.enable = X if enable else 1
        self.clocks = 0
        """Shifts since the last latch."""
        self.counted = history_known
        """False if there may have been more shifts than `clocks`."""
        self.unwritten = history_known

    @property
    def in_effect(self) -> Ints:
        """What the outputs obey."""
        return self.words if self.enable == 1 else _agreed(self.words, self._default)

    def wire(self, cuts: Mapping[int, int], *, floating: bool) -> None:
        """Sets what passes from chip to chip. `floating` is for outputs that are turned off."""
        self._wires.clear()
        if floating:
            self._wires.update(dict.fromkeys(range(self._chips - 1), UNKNOWN))
        self._wires.update({chip: level * self.mask for chip, level in cuts.items()})

    def shift(self, pin_values: Ints) -> Ints:
        """Returns the far end's word after each clock. Bits of the port beyond the register's width do not matter."""
        self.clocks += len(pin_values)
        words = np.where(pin_values >> 32 & self.mask, UNKNOWN, pin_values & self.mask)
        shown: Ints = self.shifter.shift(words[None])[0]
        return shown

    def spoil(self) -> None:
        """It may or may not have shifted."""
        self.shifter.stages[:] = UNKNOWN
        self.counted = False

    def set_enable(self, level: int) -> None:
        self.words, self.enable = self.in_effect, level
        if level == 0:
            self.words, self.unwritten = self._default, False

    def follow(self, *, surely: bool) -> None:
        """The latch is open, or may be."""
        if self.enable != 0:
            stages = self.shifter.stages[0]
            self.words = stages.copy() if surely else _agreed(self.words, stages)
            if surely and (self.clocks or not self.counted or (stages >= 0).any()):
                self.unwritten = False


def _agreed(one: Ints, other: Ints) -> Ints:
    return np.where(one == other, one, UNKNOWN)
