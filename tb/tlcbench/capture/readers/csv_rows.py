"""Reads a CSV's samples, many rows at a time: with NumPy where the rows are regular, and otherwise one by one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from tlcmodels import X
from tlcmodels.trace import Bools, Floats, Ints, all_x
from tlcmodels.units import SECOND

from ...errors import InputError
from ...tables import Row, open_table
from .budget import Budget
from .csv_cells import is_missing, read_bits, read_level, read_time, read_volts
from .csv_clock import Clock
from .csv_columns import FEWEST_SAMPLES, Column, Kind
from .csv_layout import Layout, is_aside
from .source import MAX_SECONDS, Tap, too_long

_EXACT_IN_A_FLOAT = 2.0**50
_MAX_CELL = 80
_DIGIT_UNITS, _NUMBER_UNITS, _ROW_BY_ROW_UNITS = 1, 5, 30
"""What a byte costs."""
_EXPECTED = {Kind.LOGIC: "0 or 1", Kind.OTHER: "0 or 1", Kind.NUMBER: "a whole number", Kind.VOLTS: "a voltage"}


class Field(NamedTuple):
    column: Column
    tap: Tap

    def read(self, cell: str) -> float | None:
        if self.column.kind is Kind.NUMBER:
            return read_bits(cell, self.column.base, self.tap)
        return read_volts(cell) if self.column.kind is Kind.VOLTS else read_level(cell)


class Block(NamedTuple):
    lines: Ints
    ticks: Ints
    """Empty without a time column."""
    values: list[NDArray[Any]]
    """For each field."""
    blind: Bools
    """Rows in which one of the fields is X, or every channel is."""


class RowReader:
    def __init__(self, path: Path, name: str, layout: Layout, clock: Clock, columns: Sequence[Column]) -> None:
        self._path, self._name, self._layout, self._clock = path, name, layout, clock
        self._digital = [column.index for column in columns if column.kind in (Kind.LOGIC, Kind.NUMBER)]
        self._needed = 1 + max([layout.time_column or 0, *self._digital])
        analog = [column.index for column in columns if column.kind is Kind.VOLTS]
        self._whole = max([self._needed, *(index + 1 for index in analog)])

    def blocks(self, fields: Sequence[Field], budget: Budget, *, probing: bool) -> Iterator[tuple[Block, float]]:
        """Each with the share of the file that has been read."""
        size = self._path.stat().st_size
        digits_only = self._layout.time_column is None and all(field.column.kind is Kind.LOGIC for field in fields)
        units = _DIGIT_UNITS if digits_only else _NUMBER_UNITS
        with open_table(self._path, self._name) as table:
            first = next(row for row in table.rows() if row.line == self._layout.opening[0].line)
            yield self._row_by_row([first], fields, probing), 0.0
            for (line, text), (next_line, _) in pairwise(chain(table.blocks(), [(0, "")])):
                if not next_line:
                    self._require_whole_end(line, text, table.delimiter)
                block = self._at_once(line, text, table.delimiter, fields)
                budget.spend(len(text) * (units if block else _ROW_BY_ROW_UNITS), table.bytes_read / size)
                block = block or self._row_by_row(table.split(line, text), fields, probing)
                if len(block.lines):
                    yield block, table.bytes_read / size

    def _require_whole_end(self, first_line: int, text: str, delimiter: str) -> None:
        """A number that is cut is still a number: of 8.99e-05 seconds, 8.99 are left."""
        body = text.rstrip("\n \x1a")
        last = body[body.rfind("\n") + 1 :]
        cells = [cell.strip('" ') for cell in last.split(delimiter)]
        if is_aside(cells, self._layout.titles):
            return
        cut = len(cells) < self._whole
        if not cut and "\n" not in text[len(body) :] and len(cells) <= len(self._layout.titles):
            usual = set(map(_decimals, self._layout.cells(len(cells) - 1)[:-1]))
            cut = len(self._layout.opening) > FEWEST_SAMPLES and len(usual) == 1 and _decimals(cells[-1]) < usual.pop()
        if cut:
            line = first_line + body.count("\n")
            raise InputError(f"{self._name}, line {line}: the file is cut off in its last line, {last[-40:]!r}")

    def _row_by_row(self, rows: Iterable[Row], fields: Sequence[Field], probing: bool) -> Block:
        titles, time_column = self._layout.titles, self._layout.time_column
        tapped = {field.column.index for field in fields}
        lines, ticks, blind, table = [], [], [], []
        for line, cells in rows:
            if is_aside(cells, titles):
                continue
            if not self._needed <= len(cells) <= len(titles):
                cause = "is the file cut off?" if len(cells) < self._needed else "is a comma also the decimal mark?"
                raise InputError(f"{self._name}, line {line}: {len(cells)} cell(s), not {len(titles)}; {cause}")
            cells += [""] * (len(titles) - len(cells))
            lines.append(line)
            if time_column is not None:
                ticks.append(self._tick(cells[time_column], line))
            missing = [column for column in self._digital if is_missing(cells[column])]
            blind.append(bool(missing) and (missing == self._digital or not tapped.isdisjoint(missing)))
            table.append(row := [field.read(cells[field.column.index]) for field in fields])
            while None in row:
                column, tap = fields[at := row.index(None)]
                if not probing:
                    cause = f"{titles[column.index]} is {cells[column.index][:40]!r}, not {_EXPECTED[column.kind]}"
                    raise InputError(f"{self._name}, line {line}: {cause}")
                row[at] = np.nan if column.kind is Kind.VOLTS else all_x(tap.width)
        values = [
            np.array([row[at] for row in table], float if field.column.kind is Kind.VOLTS else np.int64)
            for at, field in enumerate(fields)
        ]
        return Block(np.array(lines, np.int64), np.array(ticks, np.int64), values, np.array(blind, np.bool_))

    def _tick(self, cell: str, line: int) -> int:
        if (time := read_time(cell)) is None:
            raise InputError(f"{self._name}, line {line}: {cell[:40]!r} is not a time")
        exact = (time - self._clock.zero) * self._clock.ticks_per_unit
        if abs(exact) > MAX_SECONDS * SECOND:
            raise InputError(f"{self._name} {too_long(None)}")
        return round(exact + self._clock.round_up)

    def _at_once(self, first_line: int, text: str, delimiter: str, fields: Sequence[Field]) -> Block | None:
        """None for rows that are in any way out of the ordinary."""
        try:
            grid = _Grid(text, delimiter, self._needed, len(self._layout.titles))
            lines = first_line + np.arange(grid.rows, dtype=np.int64)
            ticks = lines[:0] if self._layout.time_column is None else self._ticks(grid, self._layout.time_column)
            return Block(lines, ticks, [grid.values(field) for field in fields], np.zeros(grid.rows, np.bool_))
        except (ValueError, IndexError):
            return None

    def _ticks(self, grid: _Grid, column: int) -> Ints:
        zero, scale = float(self._clock.zero), float(self._clock.ticks_per_unit)
        with np.errstate(over="ignore"):
            ticks = (grid.floats(column) - zero) * scale
        if not np.abs(ticks).max() + abs(zero * scale) < _EXACT_IN_A_FLOAT:
            raise ValueError
        return np.rint(ticks + float(self._clock.round_up)).astype(np.int64)


def _decimals(cell: str) -> int:
    """The characters after the decimal mark."""
    return len(cell.replace(",", ".").partition(".")[2])


class _Grid:
    """Rows that all have the same number of cells. Raises ValueError for any others."""

    def __init__(self, text: str, delimiter: str, fewest: int, most: int) -> None:
        self._data = data = np.frombuffer(f"\n{text.rstrip(chr(10))}\n{' ' * _MAX_CELL}".encode(), np.uint8)
        breaks = data == ord("\n")
        marks = np.flatnonzero(breaks | (data == ord(delimiter)))
        self.rows, self._delimiter = np.count_nonzero(breaks) - 1, delimiter
        self._before, self._ends = marks[:-1].reshape(self.rows, -1), marks[1:].reshape(self.rows, -1)
        surplus = self._ends[:, most:] - self._before[:, most:] > 1
        if '"' in text or self._ends.shape[1] < fewest or not breaks[self._ends[:, -1]].all() or surplus.any():
            raise ValueError

    def _letters(self, column: int) -> NDArray[np.uint8]:
        """[row, place], with zeros after each cell's end."""
        starts = self._before[:, column] + 1
        lengths = self._ends[:, column] - starts
        if (width := max(int(lengths.max()), 1)) > _MAX_CELL:
            raise ValueError
        letters: NDArray[np.uint8] = sliding_window_view(self._data, width)[starts]
        if lengths.min() < width:
            letters[np.arange(width) >= lengths[:, None]] = 0
        return letters

    def floats(self, column: int) -> Floats:
        letters = self._letters(column)
        if self._delimiter != ",":
            letters[letters == ord(",")] = ord(".")
        return letters.view(f"S{letters.shape[1]}").ravel().astype(float)

    def values(self, field: Field) -> NDArray[Any]:
        if field.column.kind is Kind.VOLTS:
            try:
                return self.floats(field.column.index)
            except ValueError:
                pass
        letters = self._letters(field.column.index)
        last, before = letters[:, -1], letters[:, :-1]
        if field.column.kind is Kind.LOGIC and (last | 1 == ord("1")).all() and (before == ord(" ")).all():
            return (last & 1).astype(np.int64)
        cells, places = np.unique(letters.view(f"S{letters.shape[1]}").ravel(), return_inverse=True)
        values = [field.read(cell.decode().strip()) for cell in cells.tolist()]
        # An X may be part of a gap.
        if None in values or X in values or all_x(field.tap.width) in values:
            raise ValueError
        return np.array(values, float if field.column.kind is Kind.VOLTS else np.int64)[places]
