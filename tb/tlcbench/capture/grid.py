"""The sample rate of a capture that states none, from the grid that its times lie on."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tlcmodels import NS, Trace
from tlcmodels.trace import NO_TIMES, Floats
from tlcmodels.units import SECOND

_USUAL_MHZ = "0.5 1 2 2.5 4 5 6.25 8 10 12 12.5 16 20 24 25 32 40 48 50 80 100 125 200 250 500"
_FEWEST_TIMES = 32
_FEWEST_SLIPS = 2


class Grid(NamedTuple):
    rate_hz: Fraction
    rounding_ps: int
    sampled: bool
    """A clock slips against the grid, so the grid is an analyser's. A simulation has a grid but no slips."""


def find_grid(trace: Trace, clocks: Collection[str]) -> Grid | None:
    """The slowest usual rate that has a sample at every change."""
    changes = {name: wave.times[1:] for name, wave in trace.waves.items()}
    times = np.unique(np.concatenate([NO_TIMES, *changes.values()]))
    if len(times) < _FEWEST_TIMES:
        return None
    for rate_hz in (Fraction(mhz) * 10**6 for mhz in _USUAL_MHZ.split()):
        step_ps, rounding_ps = float(SECOND / rate_hz), NS if SECOND / rate_hz % NS else 0
        steps = (times - times[0]) / step_ps
        if np.abs(steps - np.rint(steps)).max() * step_ps <= rounding_ps + 1:
            ticks = (np.rint((own - times[0]) / step_ps) for name, own in changes.items() if name in clocks)
            return Grid(rate_hz, rounding_ps, any(map(_slips, ticks)))
    return None


def _slips(steps: Floats) -> bool:
    """Both halves of a clock's pulses and both its periods waver. A program or a fault moves only some of them."""
    halves, periods = np.diff(steps), steps[2:] - steps[:-2]
    return all(_wavers(spans[first::2]) for spans in (halves, periods) for first in (0, 1))


def _wavers(spans: Floats) -> bool:
    """The usual length has a neighbour."""
    lengths, counts = np.unique(spans, return_counts=True)
    return bool(len(spans) and counts[np.abs(lengths - lengths[counts.argmax()]) == 1].sum() >= _FEWEST_SLIPS)
