"""The status packet (TLC5940 §8.4.4, Figure 19). The datasheet's bit 0 is the first out, from stage 191."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..shift import word_bits
from ..trace import UNKNOWN, Ints, unknowns
from .datasheet import CHANNELS, DC_BITS

PACKET_BITS = 192
_LOD, _TEF, _DC = slice(176, 192), 175, slice(72, 168)


@dataclass(frozen=True, eq=False)
class Status:
    """In channel order, UNKNOWN where unknown."""

    lod: Ints
    tef: Ints
    """One for each chip."""
    dc: Ints

    def stages(self) -> Ints:
        """As the shift registers hold it, [chip, stage]."""
        stages = unknowns(len(self.tef), PACKET_BITS)
        stages[:, _LOD] = self.lod.reshape(-1, CHANNELS)
        stages[:, _TEF] = self.tef
        stages[:, _DC] = word_bits(self.dc.reshape(-1, CHANNELS), DC_BITS)
        return stages


def decode_status(bits: ArrayLike) -> Status:
    """From one lane's SOUT after each SCLK rise, starting with the first rise after a grayscale latch."""
    stream = np.asarray(bits, np.int64)
    if not stream.size or stream.size % PACKET_BITS:
        raise ValueError(f"status is {PACKET_BITS} bits for each chip, not {stream.size} in all")
    stages = stream[::-1].reshape(-1, PACKET_BITS)
    dc = stages[:, _DC].reshape(-1, DC_BITS)
    words = np.where((dc < 0).any(axis=1), UNKNOWN, dc @ (1 << np.arange(DC_BITS)))
    return Status(stages[:, _LOD].ravel(), stages[:, _TEF], words)
