"""Shift registers wired output to input."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .trace import UNKNOWN, Ints, unknowns


class ShiftChain:
    """`stages[lane, i]` is a bit or a word; stage 0 is at the input of chip 0. All start unknown.

    `cuts` maps a chip, counted across lanes, to the value that the wire from its output is stuck at. It may be changed
    between calls.
    """

    def __init__(self, lanes: int, chips: int, depth: int, cuts: Mapping[int, int]) -> None:
        self.stages: Ints = unknowns(lanes, chips * depth)
        self._chips = chips
        self._depth = depth
        self._cuts = cuts

    @property
    def length(self) -> int:
        return self._chips * self._depth

    @property
    def by_chip(self) -> Ints:
        """A writable view [chip across lanes, stage]."""
        return self.stages.reshape(-1, self._depth)

    def shift(self, data: Ints) -> Ints:
        """Clock in `data[lane, clock]`. Returns what the far end shows after each clock, in the same shape."""
        if not self._cuts:
            return _shift(self.stages, data)
        out = np.empty_like(data)
        for chip, stages in enumerate(self.by_chip[:, None]):
            lane, place = divmod(chip, self._chips)
            if place == 0:
                incoming = data[lane : lane + 1]
            earlier = stages[:, -1:].copy()
            shown = np.concatenate((earlier, _shift(stages, incoming)), axis=1)
            if chip in self._cuts:
                shown[:] = self._cuts[chip]
            incoming, out[lane] = shown[:, :-1], shown[0, 1:]
        return out

    def upcoming(self) -> Ints:
        """What the far end shows now (column 0) and after each further clock, as far as the input cannot matter."""
        out = self.stages[:, ::-1].copy()
        for chip in sorted(self._cuts):
            lane, place = divmod(chip, self._chips)
            out[lane, (self._chips - 1 - place) * self._depth :] = self._cuts[chip]
        return out

    def words(self, bits: int) -> Ints:
        """One-bit stages as values of `bits` bits in channel order, UNKNOWN where any bit is."""
        grouped = self.stages.reshape(-1, bits)
        words: Ints = grouped @ (1 << np.arange(bits, dtype=np.int64))
        return words if self.stages.min() >= 0 else np.where((grouped < 0).any(axis=1), UNKNOWN, words)


def _shift(stages: Ints, data: Ints) -> Ints:
    stream = np.concatenate((stages[:, ::-1], data), axis=1)
    clocks = data.shape[1]
    stages[:] = stream[:, clocks:][:, ::-1]
    return stream[:, 1 : clocks + 1]


def word_bits(words: Ints, bits: int) -> Ints:
    """The reverse of `ShiftChain.words`: the last axis grows by `bits`, least significant first."""
    spread = words[..., None] >> np.arange(bits) & 1
    spread[words < 0] = UNKNOWN
    return spread.reshape(*words.shape[:-1], -1)
