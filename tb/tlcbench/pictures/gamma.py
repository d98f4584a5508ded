"""From the 8-bit values of a picture to grayscale, as the controllers' gamma table does it."""

from __future__ import annotations

import numpy as np

from tlcmodels.trace import Ints

PICTURE_GAMMA = 2.2
GAMMA_INPUT_TOP = 255


def gamma_table(gamma: float, bits: int) -> Ints:
    """The gamma counts in hundredths, as in `GAMMA_X100`."""
    shares = (np.arange(GAMMA_INPUT_TOP + 1) / GAMMA_INPUT_TOP) ** (round(100 * gamma) / 100)
    table: Ints = np.floor(((1 << bits) - 1) * shares + 0.5).astype(np.int64)
    return table
