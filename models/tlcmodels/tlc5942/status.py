"""The 17 status bits (TLC5942 Status Information Data).

Their order is inferred from the TLC5943 and TLC59461: LOD15 is first out and TEF last.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..trace import Ints
from .datasheet import CHANNELS, GS_BITS

_REGISTER_BITS = CHANNELS * GS_BITS
_STATUS_BITS = CHANNELS + 1


@dataclass(frozen=True, eq=False)
class Status:
    lod: Ints
    """For each channel 1 if open, 0, or UNKNOWN."""
    tef: Ints
    """For each chip 1 if too hot, 0, or UNKNOWN."""

    def stages(self) -> Ints:
        """As the top of the shift registers holds it, [chip, stage]."""
        return np.column_stack((self.tef, self.lod.reshape(-1, CHANNELS)))


def decode_status(bits: ArrayLike) -> Status:
    """From one lane's GSSOUT after each GSSCLK rise, starting with the first rise after XGSLAT falls."""
    shown = np.asarray(bits, np.int64)
    if not shown.size or shown.size % _REGISTER_BITS:
        raise ValueError(f"status takes {_REGISTER_BITS} clocks for each chip, not {shown.size} in all")
    top = shown[::-1].reshape(-1, _REGISTER_BITS)[:, -_STATUS_BITS:]
    return Status(top[:, 1:].ravel(), top[:, 0])
