"""CSV from sigrok, Saleae Logic and their like: a row for each sample or each change, and a column for each channel."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tlcmodels import Wave
from tlcmodels.trace import Bools, Ints
from tlcmodels.units import SECOND

from ...errors import InputError
from ...tables import Row, Table, open_table
from .csv_layout import SAMPLES, find_layout, is_moment, read_level, read_time
from .source import Chunk, Signal, Source, Tap

_EXACT_IN_A_FLOAT = 2.0**50


class Block(NamedTuple):
    lines: Ints
    ticks: Ints
    """Picoseconds, or samples where the file counts them. Empty without a time column."""
    levels: Ints
    """[row, tap]"""


class CsvSource(Source):
    kind = "CSV"
    captured = True

    def __init__(self, path: Path, name: str, rate_hz: Fraction | None, otherwise: str) -> None:
        super().__init__(name)
        self._path, self._otherwise = path, otherwise
        with open_table(path, name) as table:
            self._layout = layout = find_layout(table.rows(), name, otherwise)
        self.rate_hz = rate_hz or layout.rate_hz
        self.signals = [
            Signal((), title, str(column), int(read_level(layout.first.cells[column]) is not None))
            for column, title in enumerate(layout.names)
            if column != layout.time_column
        ]
        self._counts_samples, self._zero, self._ticks_per_unit = True, Decimal(0), Decimal(1)
        self._round_up = False
        if layout.time_column is not None:
            self._read_clock(layout.first.cells[layout.time_column])
        if self._counts_samples and not self.rate_hz:
            raise InputError(f"{name} gives neither times in a known unit nor a sample rate; give --sample-rate")

    def _read_clock(self, cell: str) -> None:
        """Decides how the time column becomes ticks."""
        first, unit, stated = read_time(cell), self._layout.unit_s, self._layout.rate_hz or self.rate_hz
        if first is None:
            raise InputError(f"{self.name}, line {self._layout.first.line}: {cell[:40]!r} is not a time")
        whole_number = cell.isdecimal()
        if is_moment(cell) or (unit is None and not whole_number):
            unit = Fraction(1)
        sigrok_units = next((1000**power for power in range(5) if stated and 1000**power >= stated), 0)
        if (
            stated
            and unit != SAMPLES
            and (unit is None or (unit == Fraction(1, sigrok_units) and self._layout.rate_hz))
        ):
            # sigrok picks the unit from the rate. Up to 0.5 it adds up a period cut to whole units, from sample 1.
            old = first == sigrok_units // stated
            ratio = Fraction(1, sigrok_units // stated) if old else stated / sigrok_units
            self._zero = first if old else Decimal(0)
            self._round_up = not old
        elif unit:
            self._counts_samples, ratio = False, unit * SECOND
            if self.rate_hz and SECOND / self.rate_hz % 1000:
                self.rounding_ps = 1000  # Saleae prints whole nanoseconds.
        else:
            ratio = Fraction(1)
        self._ticks_per_unit = Decimal(ratio.numerator) / ratio.denominator
        if first < 0 or is_moment(cell) or (unit and Fraction(first) * unit > 100_000):
            self._zero, self.origin = first, cell

    def _chunks(self, taps: list[Tap]) -> Generator[Chunk, None, None]:
        size, rows = self._path.stat().st_size, 0
        previous: Block | None = None
        with open_table(self._path, self.name) as table:
            for block in self._blocks(table, [int(tap.net) for tap in taps]):
                if not len(block.lines):
                    continue
                if self._layout.time_column is None:
                    block = block._replace(ticks=rows + np.arange(len(block.lines)))
                rows += len(block.lines)
                if previous:
                    block = Block(*(np.concatenate((old[-1:], new)) for old, new in zip(previous, block, strict=True)))
                changed = np.ones(block.levels.shape, bool)
                changed[1:] = block.levels[1:] != block.levels[:-1]
                changed[0] = previous is None
                self._check_order(block, changed)
                times = self._sample_times(block.ticks) if self._counts_samples else block.ticks
                waves = {t.key: Wave(times[changed[:, i]], block.levels[changed[:, i], i]) for i, t in enumerate(taps)}
                yield Chunk(waves, int(times[-1]), table.bytes_read / size)
                previous = block

    def _check_order(self, block: Block, changed: Bools) -> None:
        steps = np.diff(block.ticks)
        if (steps < 0).any():
            raise InputError(f"{self.name}, line {block.lines[1:][steps < 0][0]}: time runs backwards")
        if (lost := (steps == 0) & (changed[1:] & changed[:-1]).any(axis=1)).any():
            cause = "a channel changes twice at one time, so the times have been rounded; export the capture again"
            raise InputError(f"{self.name}, line {block.lines[1:][lost][0]}: {cause}")

    def _blocks(self, table: Table, columns: list[int]) -> Iterator[Block]:
        yield self._read_rows([find_layout(table.rows(), self.name, self._otherwise).first], columns)
        for line, text in table.blocks():
            yield self._read_plain(line, text, table.delimiter, columns) or self._read_rows(
                table.split(line, text), columns
            )

    def _read_rows(self, rows: Iterable[Row], columns: list[int]) -> Block:
        names, time_column = self._layout.names, self._layout.time_column
        needed = 1 + max([time_column or 0, *(int(signal.net) for signal in self.signals if signal.width)])
        lines, ticks, levels = [], [], []
        for line, cells in rows:
            if cells == names or cells[0].startswith((";", "# ")):
                continue
            if not needed <= len(cells) <= len(names):
                cause = "is the file cut off?" if len(cells) < needed else "is a comma also the decimal mark?"
                raise InputError(f"{self.name}, line {line}: {len(cells)} cell(s), not {len(names)}; {cause}")
            lines.append(line)
            if time_column is not None:
                if (time := read_time(cells[time_column])) is None:
                    raise InputError(f"{self.name}, line {line}: {cells[time_column][:40]!r} is not a time")
                exact = (time - self._zero) * self._ticks_per_unit
                self._check_length(abs(exact) / SECOND)
                ticks.append(round(exact + Decimal("0.499") * self._round_up))
            levels.append(row := [read_level(cells[column]) for column in columns])
            if None in row:
                column = columns[row.index(None)]
                raise InputError(f"{self.name}, line {line}: {names[column]} is {cells[column][:40]!r}, not 0 or 1")
        shape = len(lines), len(columns)
        return Block(np.array(lines, np.int64), np.array(ticks, np.int64), np.array(levels, np.int64).reshape(shape))

    def _read_plain(self, first_line: int, text: str, delimiter: str, columns: list[int]) -> Block | None:
        """Rows as analysers write them, all at once: a time, then one digit for each channel. None for any other."""
        timed = self._layout.time_column is not None
        if self._layout.time_column or not text.isascii():
            return None
        data = np.frombuffer(f"\n{text.rstrip()}\n".encode(), np.uint8)
        breaks = np.flatnonzero(data == ord("\n"))
        channels = len(self._layout.names) - timed
        starts, ends = breaks[:-1] + 1, breaks[1:] - 2 * channels
        lengths = ends - starts
        if not (0 < lengths.min() <= lengths.max() <= 32 if timed else (lengths == -1).all()) or not channels:
            return None
        tails = np.lib.stride_tricks.sliding_window_view(data, 2 * channels)[ends]
        if (tails[:, 1::2] | 1 != ord("1")).any() or (tails[:, 0 if timed else 2 :: 2] != ord(delimiter)).any():
            return None
        lines = first_line + np.arange(len(starts))
        levels = (tails[:, [2 * (column - timed) + 1 for column in columns]] & 1).astype(np.int64)
        if not timed:
            return Block(lines, lines[:0], levels)
        width = int(lengths.max())
        digits = np.lib.stride_tricks.sliding_window_view(np.pad(data, (0, width)), width)[starts]
        digits[np.arange(width) >= lengths[:, None]] = 0
        if delimiter != ",":
            digits[digits == ord(",")] = ord(".")
        try:
            ticks = (digits.view(f"S{width}").ravel().astype(float) - float(self._zero)) * float(self._ticks_per_unit)
        except ValueError:
            return None
        if not np.abs(ticks).max() + abs(float(self._zero * self._ticks_per_unit)) < _EXACT_IN_A_FLOAT:
            return None
        return Block(lines, np.rint(ticks + 0.499 * self._round_up).astype(np.int64), levels)
