"""The outputs that only pass an input on to the next stage: BOUT, XDPOUT, XPOUT and XGSOUT."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..chip import Windows
from ..trace import Ints, Wave, X
from .clocks import merged
from .datasheet import BUFFER, Delay
from .inferred import POLARITY_OUT

_COPIES = (("bout", "blank", 0, BUFFER), ("xdpout", "dpol", 1, POLARITY_OUT), ("xpout", "gspol", 1, POLARITY_OUT))


def buffered_outputs(pins: Windows, pll_clock: list[Wave], start: Ints) -> Iterator[tuple[str, Wave, Delay]]:
    """Each output's changes in a batch, before its delay. `start` is when tied pins take their level, or none."""
    for output, source, invert, delay in _COPIES:
        if len(times := merged(start, pins[source].times)):
            yield output, Wave(times, _copy(pins[source].at(times), invert)), delay
    gsclk, mag = pins["gsclk"], pins["mag"]
    parts = pll_clock
    if len(switches := merged(start, mag.times)):
        direct = Wave(switches, np.where(mag.at(switches) == 0, _copy(gsclk.at(switches), 1), X))
        keep = mag.at(gsclk.times) == 0
        parts = [direct, Wave(gsclk.times[keep], _copy(gsclk.values[keep], 1)), *parts]
    elif mag.before == 0 and len(gsclk.times):
        yield "xgsout", Wave(gsclk.times, _copy(gsclk.values, 1)), BUFFER
    if parts:
        yield "xgsout", Wave.merge(parts), BUFFER


def _copy(levels: Ints, invert: int) -> Ints:
    return np.where(levels > 1, X, levels ^ invert)
