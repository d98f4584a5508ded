"""Reads the frames that `play` shows and `check` expects: a row for each frame, a column for each channel."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np

from tlcmodels.trace import Ints

from .errors import InputError
from .tables import Row, read_rows

MAX_VALUES = 50_000_000
_HEX = re.compile(r"\+?0x([0-9a-f]{1,16})", re.ASCII | re.IGNORECASE)
# "12.0" is 12, but "1.000" is one or a thousand, depending on the spreadsheet's language.
_DECIMAL = re.compile(r"\+?(\d{1,16})(?:[.,](?:0{1,2}|0{4,}))?", re.ASCII)
_SPACED = re.compile(r"\d{1,3}[ \u00a0\u202f'’]\d{3}")
_GROUPED = re.compile(r"\d{1,3}[.,]\d{3}")
_EXPONENT = re.compile(r"\+?(\d(?:[.,](\d{1,30}))?)e\+?(\d{1,2})", re.ASCII | re.IGNORECASE)
_LIKE_A_VALUE = re.compile(r"[-+]?(0x\w*|[\d.,\s]+(e[-+]?\d+)?)", re.IGNORECASE)
_CHANNEL_NAME = re.compile(r"(?:ch|chan|channel|out|output)[ _.#-]*(\d{1,5})", re.ASCII | re.IGNORECASE)
_COLOUR_NAME = re.compile(r"(?:out)?[ _.#-]*([rgb])[ _.#-]*(\d{1,5})", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class FrameTable:
    path: Path
    rows: list[Row]
    skipped_lines: list[int]
    """Titles and headers."""
    label_columns: int
    names: list[str]
    """The header's cells."""
    columns: list[int] | None
    """Each channel's column, if the header names every channel."""

    @property
    def width(self) -> int:
        """Values in the first frame."""
        return len(self.columns) if self.columns else len(self.rows[0].cells) - self.label_columns

    @property
    def remarks(self) -> list[str]:
        """What was made of the file, for the caller to mention."""
        remarks = []
        if self.skipped_lines:
            remarks.append(f"Taken as a title or header: line {', '.join(map(str, self.skipped_lines))}")
        if self.columns and self.columns != sorted(self.columns):
            remarks.append("The columns are not in channel order, so they are taken by their names")
        if self.columns and (others := sorted(set(range(len(self.names))) - set(self.columns))):
            remarks.append(f"Left out: column {', '.join(f'{n + 1} ({self.names[n][:40]})' for n in others)}")
        return remarks

    def values(self, width: int, top: int, shape: str) -> Ints:
        """[frame, value]. `shape` says why a row has `width` values."""
        frames = np.empty((len(self.rows), width), np.int64)
        for frame, row in zip(frames, self.rows, strict=True):
            cells = self._cells(row)
            if len(cells) != width:
                where = self.place(row, min(len(cells), width))
                raise InputError(f"{where}: the row has {len(cells)} values, but {shape} takes {width}")
            for index, cell in enumerate(cells):
                value = _number(cell)
                if value is None or value > top:
                    raise InputError(f"{self.place(row, index)}: {_complaint(cell, top)}")
                frame[index] = value
        return frames

    def place(self, row: Row, index: int) -> str:
        """Of a row's value."""
        column = self.label_columns + index
        if self.columns:
            column = self.columns[index] if index < len(self.columns) else len(self.names) + index - len(self.columns)
        return f"{self.path}, line {row.line}, column {column + 1}"

    def _cells(self, row: Row) -> list[str]:
        if not self.columns:
            return row.cells[self.label_columns :]
        named = [row.cells[column] if column < len(row.cells) else "" for column in self.columns]
        return named + row.cells[len(self.names) :]


def read_frames(path: Path, per_chip: int, *, header: bool = False, outputs: Sequence[str] = ()) -> FrameTable:
    """`per_chip` is the channels of one chip, and `outputs` their names.

    With `header`, the first row of numbers is a header too.
    """
    rows: list[Row] = []
    headings: list[Row] = []
    count = 0
    for row in read_rows(path):
        if len(row.cells) == 1 and row.cells[0].startswith("```"):
            continue
        if (
            row.cells[0].startswith("#")
            and not row.cells[0].endswith(("!", "?", "#N/A"))
            and not _is_data(row, per_chip)
        ):
            continue
        if not rows and not _is_data(row, per_chip):
            headings.append(row)
        elif not rows and (
            _is_index_header(row, per_chip) or (header and not any(len(h.cells) >= per_chip for h in headings))
        ):
            headings.append(row)
            header = False
        else:
            rows.append(row)
            if (count := count + len(row.cells)) > MAX_VALUES:
                raise InputError(f"{path} has over {MAX_VALUES:,} values")
    if not rows:
        found = f": line {headings[0].line}, column 1 starts with {headings[0].cells[0][:40]!r}" if headings else ""
        raise InputError(f"{path} has no row of numbers{found}")
    names = headings[-1].cells if headings else []
    labelled = len(names) % per_chip == 1 < len(names) and not re.search(r"\d", names[0])
    columns = _named_columns(names, per_chip, outputs)
    return FrameTable(path, rows, [row.line for row in headings], int(labelled), names, columns)


def _channel_number(name: str, colours: Sequence[str]) -> int | None:
    """`colours` are those of a lamp's outputs, on a chip that names them so."""
    if found := _CHANNEL_NAME.fullmatch(name):
        return int(found[1])
    if (found := _COLOUR_NAME.fullmatch(name)) and found[1].upper() in colours:
        return len(colours) * int(found[2]) + colours.index(found[1].upper())
    return None


def _named_columns(names: list[str], per_chip: int, outputs: Sequence[str]) -> list[int] | None:
    """If the header numbers whole chips' channels from 0 or 1, with few other columns. Each chip may begin afresh."""
    colours = list(dict.fromkeys(match[1] for name in outputs if (match := _COLOUR_NAME.fullmatch(name))))
    found, repeats = [], Counter[int]()
    for column, name in enumerate(names):
        if (number := _channel_number(name, colours)) is not None:
            found.append((number + per_chip * repeats[number], column))
            repeats[number] += 1
    found.sort()
    numbers = [number for number, _ in found]
    numbered = any(numbers == list(range(first, first + len(found))) for first in (0, 1, len(colours)))
    whole = len(found) % per_chip == 0 and len(names) - len(found) < per_chip
    return [column for _, column in found] if found and numbered and whole else None


def _is_data(row: Row, per_chip: int) -> bool:
    """A mistyped frame must not pass for a header, so a few numbers in a long row make it data."""
    numbers = sum(bool(_LIKE_A_VALUE.fullmatch(cell)) for cell in row.cells)
    return numbers == len(row.cells) or numbers >= per_chip // 4


def _is_index_header(row: Row, per_chip: int) -> bool:
    """A name or nothing, then the channels' numbers in order, as above a column of frame labels."""
    channels = len(row.cells) - 1
    numbered = any(row.cells[1:] == [str(n + first) for n in range(channels)] for first in (0, 1))
    return numbered and channels % per_chip == 0 < channels and not _LIKE_A_VALUE.fullmatch(row.cells[0])


def _number(cell: str) -> int | None:
    if found := _DECIMAL.fullmatch(cell):
        return int(found[1])
    if found := _HEX.fullmatch(cell):
        return int(found[1], 16)
    # A spreadsheet writes 1234 as 1.23E+03, so the digits must reach the units.
    if (found := _EXPONENT.fullmatch(cell)) and len(found[2] or "") >= int(found[3]):
        value = Decimal(cell.replace(",", "."))
        return int(value) if value == int(value) else None
    return int(re.sub(r"\D", "", cell)) if _SPACED.fullmatch(cell) else None


def _complaint(cell: str, top: int) -> str:
    if not cell:
        return "the cell is empty; write 0 for a dark channel"
    if (found := _EXPONENT.fullmatch(cell)) and len(found[2] or "") < int(found[3]):
        return f"{cell!r} may have been rounded; save whole numbers without an exponent"
    if _GROUPED.fullmatch(cell):
        return f"{cell!r} may be a fraction or have a thousands separator; save whole numbers without one"
    return f"{cell[:40]!r} is not a whole number from 0 to {top} (hex starts with 0x)"
