"""CSV from an analyser or an oscilloscope: a row for each sample or each change, and a column for each channel."""

from __future__ import annotations

import shlex
from collections.abc import Generator, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from tlcmodels import Wave
from tlcmodels.trace import Ints
from tlcmodels.units import NS, SECOND

from ...errors import InputError
from ...tables import open_table
from .analog import Comparator, Histogram, Threshold, choose_thresholds
from .budget import Budget
from .csv_cells import is_missing
from .csv_clock import find_clock
from .csv_columns import ILA_WINDOW, Column, Kind, find_columns
from .csv_layout import find_layout
from .csv_rows import Block, Field, RowReader
from .pauses import RECORDING
from .source import Chunk, Overrides, Signal, Source, Tap

_CHANGE_UNITS = 2
_NO_RATE = "gives neither times in a known unit nor a sample rate"


class CsvSource(Source):
    kind = "CSV"
    captured = True
    evidence = "it is a table of samples"
    gap_cause = "an X for missing data"

    def __init__(self, path: Path, name: str, budget: Budget, given: Overrides, otherwise: str) -> None:
        super().__init__(name, budget)
        with open_table(path, name) as table:
            self._layout = layout = find_layout(table.rows(), name, otherwise)
        self._clock = clock = find_clock(layout, given, name)
        even = clock.counts_samples or clock.even_step_ps is not None
        columns = find_columns(layout, evenly_sampled=even, threshold_given=bool(given.thresholds))
        self._rows = RowReader(path, name, layout, clock, columns)
        columns = [column for column in columns if self._has_data(column)]
        self._columns = {column.signal.net: column for column in columns}
        self._analog = [column for column in columns if column.kind is Kind.VOLTS]
        self._given_volts = self._match(
            given.thresholds or ({} if layout.threshold is None else {"": layout.threshold})
        )
        self.signals, self.origin = [column.signal for column in columns], clock.origin
        self.takes_thresholds = bool(self._analog)
        self._windows = [
            Field(Column(at, Kind.NUMBER, Signal((), title, str(at))), Tap(str(at), 0, 31))
            for at, title in enumerate(layout.titles)
            if title.lower() == ILA_WINDOW
        ]
        if self._windows:
            self.gap_cause = "a new capture window"

        given_hz = given.sample_rate_hz if clock.counts_samples else given.rate_hz
        self.rate_hz = clock.rate_hz or given_hz or layout.rate_hz
        if clock.counts_samples and not self.rate_hz:
            lacks = "is a Vivado ILA's table, which counts samples" if self._windows else _NO_RATE
            raise InputError(f"{name} {lacks}; give --sample-rate")
        if clock.even_step_ps and (self._analog or layout.interval_hz or (not self.rate_hz and self._repeats_rows())):
            self.rate_hz = given.rate_hz or Fraction(f"{SECOND / clock.even_step_ps:.4g}")
            self.rounding_ps = clock.unevenness_ps
        elif self.rate_hz and not clock.counts_samples and SECOND / self.rate_hz % NS:
            self.rounding_ps = NS  # Saleae prints whole nanoseconds.

    def _has_data(self, column: Column) -> bool:
        """A channel that is X from the first row to the last was not recorded."""
        if not all(map(is_missing, self._layout.cells(column.index))):
            return True
        self.budget.restart()
        blocks = self._rows.blocks([Field(column, Tap(column.signal.net))], self.budget, probing=True)
        return not all(block.blind.all() for block, _ in blocks)

    def _repeats_rows(self) -> bool:
        """A table with a row for each change does not. One with a row for each sample does."""
        levels = ([row.cells[column.index] for column in self._columns.values()] for row in self._layout.opening[:-1])
        return any(earlier == later for earlier, later in pairwise(levels))

    def _match(self, thresholds: Mapping[str, float]) -> dict[int, float]:
        volts = {column.index: thresholds[""] for column in self._analog if "" in thresholds}
        for name in filter(None, thresholds):
            typed = name.removeprefix("@").lower()
            named = [c.index for c in self._analog if typed in (c.signal.name.lower(), c.signal.title.lower())]
            if self._analog and not named:
                channels = ", ".join(column.signal.name for column in self._analog[:16])
                raise InputError(f"--threshold: {self.name} has no analog channel {name!r}; it has {channels}")
            volts |= dict.fromkeys(named, thresholds[name])
        return volts

    @cached_property
    def _thresholds(self) -> dict[int, Threshold]:
        """It takes the whole file, as a latch may be the only pulse in it."""
        histograms = {column.index: Histogram() for column in self._analog}
        fields = [Field(column, Tap(column.signal.net)) for column in self._analog]
        for block, _ in self._rows.blocks(fields, self.budget, probing=True):
            for column, volts in zip(self._analog, block.values, strict=True):
                histograms[column.index].add(volts * column.volts_per_unit)
        self.budget.restart()
        thresholds = choose_thresholds(histograms, self._given_volts)
        for column in self._analog:
            if doubt := thresholds[column.index].doubt:
                option = shlex.quote(f"{column.signal.name}=VOLTS")
                self.doubts[column.signal.net] = f"{column.signal.name} {doubt}; give --threshold {option}"
        return thresholds

    def _chunks(self, taps: list[Tap], probing: bool) -> Generator[Chunk, None, None]:
        fields = [Field(self._columns[tap.net], tap) for tap in taps]
        comparators = {f: Comparator(self._thresholds[f.column.index]) for f in fields if f.column.kind is Kind.VOLTS}
        levels = {RECORDING: 1} | {tap.key: -1 for tap in taps}
        changed_ps = dict.fromkeys(levels, -1)
        for block, times, progress in self._timed_blocks(fields + self._windows, probing):
            rows = {RECORDING: (~block.blind).astype(np.int64)}
            waves = {}
            for field, values in zip(fields, block.values, strict=False):
                if field in comparators:
                    waves[field.tap.key] = comparators[field].feed(times, values * field.column.volts_per_unit)
                else:
                    rows[field.tap.key] = values
            for key, values in rows.items():
                at = np.flatnonzero(np.diff(values, prepend=levels[key]))
                waves[key], levels[key] = Wave(times[at], values[at]), int(values[-1])
            for key, wave in waves.items():
                if len(lost := wave.times[np.diff(wave.times, prepend=changed_ps[key]) == 0]):
                    line = block.lines[max(times.searchsorted(lost[0], "right") - 1, 0)]
                    cause = "a channel changes twice at one time, so the times have been rounded"
                    raise InputError(f"{self.name}, line {line}: {cause}; export the capture again")
                changed_ps[key] = int(wave.times[-1]) if len(wave) else changed_ps[key]
            if self._windows and len(starts := times[(block.values[-1] == 0) & (times > 0)]):
                waves[RECORDING] = Wave.of((starts[:, None] + [0, 1]).ravel(), [0, 1] * len(starts))
            self.budget.spend(_CHANGE_UNITS * sum(map(len, waves.values())), progress)
            pending = [time for each in comparators.values() if (time := each.pending_ps) is not None]
            yield Chunk(waves, min([int(times[-1]), *pending]), progress)
        if comparators and not probing:
            self.facts = [("threshold", ", ".join(self._describe(f.column, each) for f, each in comparators.items()))]

    def _timed_blocks(self, fields: list[Field], probing: bool) -> Iterator[tuple[Block, Ints, float]]:
        count, last = 0, 0
        for block, progress in self._rows.blocks(fields, self.budget, probing=probing):
            ticks = block.ticks
            if self._layout.time_column is None:
                ticks = count + np.arange(len(block.lines), dtype=np.int64)
            if (backwards := np.diff(ticks, prepend=last) < 0).any():
                raise InputError(f"{self.name}, line {block.lines[backwards][0]}: time runs backwards")
            count, last = count + len(ticks), int(ticks[-1])
            yield block, self._sample_times(ticks) if self._clock.counts_samples else ticks, progress

    def _describe(self, column: Column, comparator: Comparator) -> str:
        volts, hysteresis, _ = self._thresholds[column.index]
        runts = f" ({comparator.runts} pulse(s) turned back within that)" if comparator.runts else ""
        return f"{column.signal.name} {volts:.2f} ± {hysteresis:.2f} V{runts}"
