"""What the model assumes where the datasheet's text is silent. None of it was tried on a chip.

The assumptions that are behaviour and not figures:

- OUT15's word is sent first.
- BLANK clears the divider, so outputs turn on at the first counted edge whatever the division.
- The counter stops at 1023, and an output turns off only when the count equals its level.
- XLATCH's and XDCLAT's setups run from their fall, and their holds to their rise.
- With RSEL at 11 nothing shifts or latches, and DOUT and DCDOUT are unknown.
- The PLL starts a run of pulses at each valid GSCLK edge, and stops when GSCLK does.
- An output with a dot correction of 0 cannot show that its LED is open.
- XDWN2TST works whatever LEDCHK is.
"""

from __future__ import annotations

import numpy as np

from ..trace import UNKNOWN, Floats, Ints
from ..units import NS
from .datasheet import BUFFER, DETECTION_PS, FULL_CURRENT_CODE, MAX_DIVIDER, Delay

POLARITY_OUT = BUFFER
"""DPOL to XDPOUT, and GSPOL to XPOUT."""
XDOWN = Delay(100 * NS, DETECTION_PS)
"""From any cause to XDOWN1 or XDOWN2, either way. Only LEDCHK's longest is stated."""
SELF_TEST = Delay(NS, DETECTION_PS)
"""XDWN2TST to XDOWN2, which may be no more than a gate."""
PASSING_RSEL_PS = 100 * NS
"""RSEL's two bits may change this far apart."""
PLL_TOLERANCE = 0.02
"""The step in GSCLK's period that the PLL follows without losing lock: its own largest jitter."""
WATCHDOG_EARLIEST = 0.5
"""The watchdog's shortest time over its typical one. It is stated only without a capacitor."""
BRIGHTNESS_FIELDS = {"current": (9, 0, 1, 2, 3, 4), "divider": (5, 6, 7, 8)}
"""The DIN bits of each, least significant first."""


def brightness_word(current: int = FULL_CURRENT_CODE, divider: int = 1) -> int:
    """DIN for a current code of 0 to 63 (DIN4 to DIN0, then DIN9) and a division by 1 to 16 (DIN8 to DIN5)."""
    if not 0 <= current <= FULL_CURRENT_CODE:
        raise ValueError(f"the current code must be 0 to {FULL_CURRENT_CODE}, not {current}")
    if not 1 <= divider <= MAX_DIVIDER:
        raise ValueError(f"the divider must be 1 to {MAX_DIVIDER}, not {divider}")
    return (current & 1) << 9 | (divider - 1) << 5 | current >> 1


def split_brightness(words: Ints) -> tuple[Ints, Ints]:
    """The reverse of `brightness_word`: current codes and dividers, UNKNOWN where the word is."""
    codes, dividers = (words & 31) << 1 | words >> 9, (words >> 5 & 15) + 1
    return np.where(words < 0, UNKNOWN, codes), np.where(words < 0, UNKNOWN, dividers)


def current_ratio(codes: Ints) -> Floats:
    """The straight line through the three rows of Table 2."""
    return np.where(codes < 0, np.nan, (65 + codes) / 128)
