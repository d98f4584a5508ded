"""What the CSV and the VCD of Quartus's SignalTap have in common.

It samples once in each period of a clock of the design, but does not know that period. Its times count a unit that the
user typed, or nothing at all. The first row is X in every channel and is no sample.
"""

from __future__ import annotations

import re
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from tlcmodels.units import SECOND

from ...errors import InputError

_SLOWEST_HZ, _FASTEST_HZ = 2_000, 800_000_000
"""Beyond these, such as at 1 s, 1 ms or 1 ns a sample, the unit was left as it came."""


class Sampling(NamedTuple):
    first_tick: int
    period_ticks: int


def split_path(name: str) -> tuple[tuple[str, ...], str]:
    """The scope and the name in `module:instance|signal`."""
    *outer, own = name.split("|")
    return tuple(part.rpartition(":")[2] for part in outer if part), own


def sample_rate(given_hz: Fraction | None, period_ps: Fraction | None, name: str) -> Fraction:
    """`period_ps` is from one sample to the next by the file's times."""
    if given_hz:
        return given_hz
    if period_ps and _SLOWEST_HZ <= SECOND / period_ps <= _FASTEST_HZ:
        return SECOND / period_ps
    raise InputError(
        f"{name} is from SignalTap, and its times only count samples; give SignalTap's clock with --sample-rate"
    )


def vcd_sampling(version: str, opening: bytes, first_code: bytes) -> Sampling | None:
    """None for a VCD from anything else, such as Quartus's simulator, which writes the same version.

    `opening` is the start of the body. The acquisition clock, if listed, is first, and makes two times of each sample.
    """
    if "QUARTUS_VCD_EXPORT" not in version or not re.search(rb"\$comment\s+Sample\s", opening):
        return None
    # The last time may be cut.
    stamps = re.findall(rb"(?<!\S)#(\d{1,18})\s(.*?)(?=(?<!\S)#\d|\Z)", opening, re.DOTALL)[1:-1]
    ticks = [int(tick) for tick, _ in stamps]
    if not (step := gcd(*(tick - ticks[0] for tick in ticks))):
        return None
    clock_listed = all({b"0" + first_code, b"1" + first_code} & set(changes.split()) for _, changes in stamps)
    return Sampling(ticks[0], 2 * step if clock_listed else step)
