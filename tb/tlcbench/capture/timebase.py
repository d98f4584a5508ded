"""What a file's times are worth: a unit that cannot be right, and the sample rate of a capture that states none."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tlcmodels import NS, Trace
from tlcmodels.trace import NO_TIMES, Floats, Ints
from tlcmodels.units import MS, SECOND, format_span

from ..errors import InputError
from .readers.source import Source

_USUAL_MHZ = "0.1 0.2 0.25 0.5 1 2 2.5 3 4 5 6 6.25 8 10 12 12.5 16 20 24 25 30 32 40 48 50 80 100 125 200 250 500"
_FEWEST_TIMES = 32
_FEWEST_SLIPS = 2
_TIMES_TRIED = 100_000
_SHORTEST_REAL_PERIOD_PS = NS
_LONGEST_REAL_PERIOD_PS = 500 * MS


class Grid(NamedTuple):
    rate_hz: Fraction
    rounding_ps: int
    sampled: bool
    """A clock slips against the grid, so the grid is an analyser's. A simulation has a grid but no slips."""


def require_real_times(source: Source, trace: Trace, clocks: Collection[str]) -> None:
    """Refuses a unit that makes every clock absurd. No limit could be judged by it, one way or the other."""
    edges = {name: trace.waves[name].times[1:_TIMES_TRIED] for name in clocks if name in trace.waves}
    periods = {name: int(np.median(own[2:] - own[:-2])) for name, own in edges.items() if len(own) > 4}
    if not (source.tick_stated and source.tick_ps and periods):
        return
    if source.tick_ps >= SECOND and min(periods.values()) > _LONGEST_REAL_PERIOD_PS:
        cause = "A simulator counts seconds where the design has no `timescale: add one, or"
    elif 0 < max(periods.values()) < _SHORTEST_REAL_PERIOD_PS:
        cause = "If its ticks are samples, give --sample-rate; if they are a testbench's steps,"
    else:
        return
    clock, period_ps = min(periods.items(), key=lambda clock: clock[1])
    period = f"{period_ps / SECOND:g} s" if period_ps >= SECOND else format_span(period_ps)
    raise InputError(
        f"the time unit of {source.name} cannot be right, as it gives {clock.upper()} a period of {period}. "
        f"{cause} say what one tick is, as in --timescale 1ns"
    )


def find_grid(trace: Trace, clocks: Collection[str]) -> Grid | None:
    """The slowest usual rate that has a sample at every change."""
    changes = {name: wave.times[1:_TIMES_TRIED] for name, wave in trace.waves.items()}
    # np.unique is far slower, as it does not use the fact that these are a few sorted runs.
    times = np.sort(np.concatenate([NO_TIMES, *changes.values()]), kind="stable")
    times = times[np.diff(times, prepend=-1) > 0]
    if len(times) < _FEWEST_TIMES:
        return None
    for rate_hz in (Fraction(mhz) * 10**6 for mhz in _USUAL_MHZ.split()):
        step_ps, rounding_ps = float(SECOND / rate_hz), NS if SECOND / rate_hz % NS else 0
        if all(_off_grid_ps(some, step_ps) <= rounding_ps + 1 for some in (times[:_FEWEST_TIMES], times)):
            ticks = (np.rint((own - times[0]) / step_ps) for name, own in changes.items() if name in clocks)
            return Grid(rate_hz, rounding_ps, any(map(_slips, ticks)))
    return None


def _off_grid_ps(times: Ints, step_ps: float) -> float:
    steps = (times - times[0]) / step_ps
    return float(np.abs(steps - np.rint(steps)).max() * step_ps)


def _slips(steps: Floats) -> bool:
    """Both halves of a clock's pulses and both its periods waver. A program or a fault moves only some of them."""
    halves, periods = np.diff(steps), steps[2:] - steps[:-2]
    return all(_wavers(spans[first::2]) for spans in (halves, periods) for first in (0, 1))


def _wavers(spans: Floats) -> bool:
    """The usual length has a neighbour."""
    lengths, counts = np.unique(spans, return_counts=True)
    return bool(len(spans) and counts[np.abs(lengths - lengths[counts.argmax()]) == 1].sum() >= _FEWEST_SLIPS)
