"""How a CSV's time column becomes ticks: picoseconds, or samples where the file counts them."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil

import numpy as np

from tlcmodels.units import SECOND

from ...errors import InputError
from .csv_cells import has_time_unit, is_moment, read_time
from .csv_columns import FEWEST_SAMPLES
from .csv_layout import SAMPLES, Layout
from .signaltap import sample_rate
from .source import Overrides

_A_DATE_S = 100_000
"""A first time beyond this is a date, and no offset."""


@dataclass(frozen=True)
class Clock:
    counts_samples: bool = True
    zero: Decimal = Decimal(0)
    ticks_per_unit: Decimal = Decimal(1)
    round_up: Decimal = Decimal(0)
    origin: str = ""
    even_step_ps: float | None = None
    """Where the first rows' times are evenly spaced."""
    unevenness_ps: int = 0
    rate_hz: Fraction | None = None
    """Where the times themselves give it."""


def find_clock(layout: Layout, given: Overrides, name: str) -> Clock:
    if layout.time_column is None:
        return Clock()
    cells = layout.cells(layout.time_column)
    if (first := read_time(cell := cells[0])) is None:
        raise InputError(f"{name}, line {layout.opening[0].line}: {cell[:40]!r} is not a time")
    unit, stated = layout.unit_s, layout.rate_hz or given.rate_hz
    if is_moment(cell) or any(map(has_time_unit, cells[:2])):
        unit = Fraction(1)
    elif given.tick_ps and unit != SAMPLES:
        unit, stated = given.tick_ps / SECOND, None
    elif unit is None and not all(cell.isdecimal() for cell in cells[:FEWEST_SAMPLES]):
        unit = Fraction(1)
    rebased = first < 0 or is_moment(cell) or bool(unit and Fraction(first) * unit > _A_DATE_S)
    zero, origin = (first, cell) if rebased else (Decimal(0), "")
    if layout.signaltap:
        step = (read_time(cells[1]) or first) - first
        if step <= 0:
            raise InputError(f"{name}, line {layout.opening[1].line}: {cells[1][:40]!r} is not a later time")
        rate_hz = sample_rate(given.rate_hz, unit and Fraction(step) * unit * SECOND, name)
        return Clock(True, zero, 1 / step, origin=origin, rate_hz=rate_hz)
    sigrok_units = next((1000**power for power in range(5) if stated and 1000**power >= stated), 0)
    if stated and unit != SAMPLES and (unit is None or (unit == Fraction(1, sigrok_units) and layout.rate_hz)):
        # sigrok picks the unit from the rate. Up to 0.5 it adds up a period cut to whole units, from sample 1.
        if first == sigrok_units // stated:
            return Clock(True, first, 1 / first)
        return Clock(True, zero, _decimal(stated / sigrok_units), Decimal("0.499"), origin)
    if not unit:
        return Clock(True, zero, origin=origin)
    ps_per_unit = _decimal(unit * SECOND)
    times = np.array([float((time - first) * ps_per_unit) for time in map(read_time, cells) if time is not None])
    step = times[-1] / max(len(times) - 1, 1)
    off = np.abs(times - step * np.arange(len(times))).max()
    # Times that are printed with few digits stray from their grid.
    even = len(times) >= FEWEST_SAMPLES and step >= 1 and off < step
    return Clock(False, zero, ps_per_unit, Decimal(0), origin, step if even else None, ceil(off) if off > 1 else 0)


def _decimal(ratio: Fraction) -> Decimal:
    return Decimal(ratio.numerator) / ratio.denominator
