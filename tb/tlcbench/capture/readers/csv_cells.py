"""What one cell of a capture's CSV says. Each reader gives None for a cell that is not of its kind."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from math import inf, nan

from tlcmodels import X, Z
from tlcmodels.trace import all_x

from .source import Tap

POWERS = {"": 0, "m": 1, "milli": 1, "u": 2, "micro": 2, "n": 3, "nano": 3, "p": 4, "pico": 4}
"""Of a thousandth."""
_NUMBER = re.compile(r"[-+]?([0-9]{1,24}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][-+]?0?[0-9]{1,2})?")
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d{1,12}))? ?(?:Z|([-+]\d\d):?(\d\d)?)?")
_WITH_UNIT = re.compile(r"([-−+\d][\d\s.,eE+-]{0,60}?)\s*([munp]?)s")
_IN_VOLTS = re.compile(r"(.+?) ?([mu]?)[vV]")
_WORDS = {"false": 0, "true": 1, "l": 0, "h": 1, "low": 0, "high": 1, "x": X, "z": Z}
_OUT_OF_RANGE = {"": nan, "nan": nan, "∞": inf, "inf": inf, "infinity": inf}
_PREFIXED = {"0x": 16, "0b": 2}


def plain_micro(text: str) -> str:
    """A µ may also have been lost in a change of encoding."""
    return re.sub("Âµ|[µμ\ufffd]", "u", text)


def read_number(cell: str) -> Decimal | None:
    cell = cell.replace("−", "-").removeprefix("'")
    return Decimal(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


@lru_cache(256)
def read_level(cell: str) -> int | None:
    if (number := read_number(cell)) is not None:
        return int(number) if number in (0, 1) else None
    return _WORDS.get(cell.lower())


@lru_cache(4096)
def read_volts(cell: str) -> float | None:
    """NaN where there is no sample, and infinite beyond the screen."""
    if (number := read_number(cell)) is not None:
        return float(number)
    if (found := _IN_VOLTS.fullmatch(plain_micro(cell))) and (number := read_number(found[1])) is not None:
        return float(number.scaleb(-3 * POWERS[found[2]]))
    volts = _OUT_OF_RANGE.get(cell.lower().lstrip("+-"))
    return -volts if volts and cell.startswith("-") else volts


def has_volts_unit(cell: str) -> bool:
    return cell.endswith(("v", "V")) and read_volts(cell) is not None


def is_missing(cell: str) -> bool:
    """An instrument writes X where it has no data, once or for each digit."""
    return bool(cell) and not cell.strip("xX")


def base_by_prefix(cell: str) -> int | None:
    return _PREFIXED.get(cell[:2].lower()) if len(cell) > 2 else None


@lru_cache(4096)
def read_bits(cell: str, base: int, tap: Tap) -> int | None:
    """Some bits of a whole number."""
    if is_missing(cell):
        return all_x(tap.width)
    try:
        return int(cell.replace(" ", "").removeprefix("'"), base) >> tap.low & (1 << tap.width) - 1
    except ValueError:
        return None


def is_moment(cell: str) -> bool:
    return bool(_MOMENT.fullmatch(cell))


def has_time_unit(cell: str) -> bool:
    return bool(_WITH_UNIT.fullmatch(plain_micro(cell)))


def read_time(cell: str) -> Decimal | None:
    """A number, or in seconds an ISO 8601 moment or a time such as "4.860 530 ms"."""
    if (number := read_number(cell)) is not None:
        return number
    if found := _WITH_UNIT.fullmatch(plain_micro(cell)):
        number = read_number("".join(found[1].split()))
        return None if number is None else number.scaleb(-3 * POWERS[found[2]])
    if not (found := _MOMENT.fullmatch(cell)):
        return None
    try:
        # `datetime` alone would lose the nanoseconds.
        seconds = (datetime.fromisoformat(found[1]) - datetime.min) // timedelta(seconds=1)
    except ValueError:
        return None
    if found[3]:
        seconds -= int(found[3]) * 3600 + int(found[3][0] + (found[4] or "0")) * 60
    return seconds + Decimal(f"0.{found[2] or 0}")
