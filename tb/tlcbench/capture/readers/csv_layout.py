"""Works out what the columns of a logic analyser's CSV are, and reads its cells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import islice

from tlcmodels import X, Z

from ...errors import InputError
from ...tables import Row
from .source import parse_rate

SAMPLES = Fraction(0)
"""The unit of a column that counts samples."""
_MAX_TITLE_ROWS = 100
_NUMBER = re.compile(r"[-+]?([0-9]{1,24}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][-+]?[0-9]{1,2})?")
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d{1,12}))? ?(?:Z|([-+]\d\d):?(\d\d)?)?")
_TIME_TITLE = re.compile(
    r"t|time(?:stamp)?|(?:t|time(?:stamp)?)[ _]*[\[( _](?P<short>[munp]?)s[\])]?"
    r"|(?P<long>milli|micro|nano|pico|)seconds|(?P<samples>samples?)"
)
_PREFIXES = {"": 0, "m": 1, "milli": 1, "u": 2, "micro": 2, "n": 3, "nano": 3, "p": 4, "pico": 4}
_WORDS = {"false": 0, "true": 1, "l": 0, "h": 1, "low": 0, "high": 1, "x": X, "z": Z}
_DECODED = {"start_time", "packet id", "analyzer name", "decoded protocol result"}


@dataclass(frozen=True)
class Layout:
    names: list[str]
    """Of every column."""
    time_column: int | None
    unit_s: Fraction | None
    """None where the title does not say."""
    rate_hz: Fraction | None
    first: Row


def find_layout(rows: Iterator[Row], name: str, otherwise: str) -> Layout:
    """Reads up to the first row of samples. `otherwise` is the message for a file that has none."""
    titles: list[str] = []
    channels: list[str] = []
    rate = None
    for row in islice(rows, _MAX_TITLE_ROWS):
        # A spreadsheet splits sigrok's comments into cells, and may take the semicolon for a separator.
        text = " ".join(", ".join(filter(None, row.cells)).split())
        if stated := re.match(r"(?:META |[;# ]*)sample ?rate *: *(.*)", text, re.IGNORECASE):
            rate = parse_rate(stated[1].replace(", ", "."))
        elif listed := re.match(r"[;# ]*channels \(\d+/\d+\) *: *(.*)", text, re.IGNORECASE):
            channels = [channel.strip() for channel in listed[1].split(",")]
        elif _DECODED & {cell.lower() for cell in row.cells}:
            raise InputError(f"{name} is a table of decoded data and holds no waveform; export the raw data as CSV")
        elif _is_first_samples(row.cells, titles, channels):
            if layout := _layout(titles, channels, rate, row, name):
                return layout
        elif text.startswith(";"):
            continue
        elif any(map(_time_title, row.cells)) or not (len(titles) > 1 and any(map(_time_title, titles))):
            titles = row.cells if len(row.cells) > 1 or len(titles) < 2 else titles
    raise InputError(f"{name} holds no samples" if channels or any(map(_time_title, titles)) else otherwise)


def _is_first_samples(cells: list[str], titles: list[str], channels: list[str]) -> bool:
    """Under known titles, half of the cells will do: the rest may be notes, or faults to be named later."""
    numbers = sum(read_level(cell) is not None or read_time(cell) is not None for cell in cells)
    known = channels or any(map(_time_title, titles))
    enough = 2 * numbers >= len(cells) if known else numbers == len(cells)
    return enough and cells != channels and len(cells) >= min(2, len(channels or titles) or 2)


def _layout(titles: list[str], channels: list[str], rate: Fraction | None, first: Row, name: str) -> Layout | None:
    width = len(first.cells)
    if channels and "logic" in titles:
        names = iter(channels)
        titles = [next(names, title) if title == "logic" else title for title in titles]
    elif channels and len(titles) < width and width - len(channels) in (0, 1):
        titles = ["time"] * (width - len(channels)) + channels
    if len(titles) < width:
        if any(map(_time_title, titles)) and len(titles) > 1:
            cause = f"{width} cells stand under {len(titles)} titles; is a comma also the decimal mark?"
            raise InputError(f"{name}, line {first.line}: {cause}")
        return None
    first = Row(first.line, first.cells + [""] * (len(titles) - width))
    timed = [(column, found) for column, title in enumerate(titles) if (found := _time_title(title))]
    if not timed:
        logic = any(read_level(cell) is not None for cell in first.cells)
        return Layout(titles, None, None, rate, first) if logic else None
    column, found = timed[0]
    prefix = found["long"] if found["short"] is None else found["short"]
    unit = SAMPLES if found["samples"] else None if prefix is None else Fraction(1, 1000 ** _PREFIXES[prefix])
    return Layout(titles, column, unit, rate, first)


def _time_title(title: str) -> re.Match[str] | None:
    return _TIME_TITLE.fullmatch(re.sub("[µμ]", "u", " ".join(title.lower().split())))


@lru_cache(256)
def read_level(cell: str) -> int | None:
    if (number := _read_number(cell)) is not None:
        return int(number) if number in (0, 1) else None
    return _WORDS.get(cell.lower())


def is_moment(cell: str) -> bool:
    return bool(_MOMENT.fullmatch(cell))


def read_time(cell: str) -> Decimal | None:
    """A number, or an ISO 8601 moment in seconds. `datetime` alone would lose the nanoseconds."""
    if not (found := _MOMENT.fullmatch(cell)):
        return _read_number(cell)
    try:
        seconds = (datetime.fromisoformat(found[1]) - datetime.min) // timedelta(seconds=1)
    except ValueError:
        return None
    if found[3]:
        seconds -= int(found[3]) * 3600 + int(found[3][0] + (found[4] or "0")) * 60
    return seconds + Decimal(f"0.{found[2] or 0}")


def _read_number(cell: str) -> Decimal | None:
    cell = cell.replace("−", "-").removeprefix("'")
    return Decimal(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
