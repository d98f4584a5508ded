"""What every reader gives: a list of signals, and the changes on chosen ones, a stretch of time after another."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Generator, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tlcmodels import Trace, Wave
from tlcmodels.trace import Ints, parse_value
from tlcmodels.units import SECOND, format_time

from ...errors import InputError
from .budget import Budget
from .pauses import RECORDING, Gap, Pauses

MAX_BYTES = 32 << 30
"""For a file, and for what it unpacks to."""
MAX_SECONDS = 1_000_000
MAX_RATE_HZ = 10**12
BATCH = 1 << 18
"""Changes. A model has a cost for each batch, and a reader is fastest on smaller pieces."""
_CACHED = 1 << 14
"""Numbers that stay in the processor's cache from one operation to the next."""
_MAX_CHUNKS = 32
_MAX_AT_ONCE = 1000
_UNITS = {unit: Fraction(SECOND, 1000**power) for power, unit in enumerate(("s", "ms", "us", "ns", "ps", "fs"))}


@dataclass(frozen=True)
class Signal:
    scope: tuple[str, ...]
    name: str
    net: str
    """The same for signals that the file says are one."""
    width: int = 1
    """0 for a signal that is not logic, such as a voltage."""
    indices: tuple[int, int] | None = None
    """The declared [left:right] of a vector."""
    title: str = ""
    """As the file writes it, where the name leaves out a unit."""

    @property
    def path(self) -> str:
        return ".".join((*self.scope, self.name))


class Tap(NamedTuple):
    """Some neighbouring bits of a net."""

    net: str
    low: int = 0
    width: int = 1

    @property
    def key(self) -> str:
        return f"{self.net}/{self.low}/{self.width}"

    def bits_of(self, values: Ints) -> Ints:
        return values >> min(self.low, 63) & (1 << self.width) - 1

    def bits_in(self, levels: str) -> int:
        """From text such as "10xz", which is extended to the left as in a VCD. Raises ValueError."""
        missing = self.low + self.width - len(levels)
        levels = ("0" if levels[0] in "1hH" else levels[0]) * min(missing, self.width) + levels
        own = levels[-self.low - self.width :][: self.width]
        if own.strip("01xXzZuUwWlLhH-"):
            raise ValueError(levels)
        return parse_value(own)


class Chunk(NamedTuple):
    waves: dict[str, Wave]
    """By the key of each tap, and under RECORDING the pauses."""
    last_ps: int
    """No later chunk has a change before this time."""
    progress: float
    cut_short: str = ""


@dataclass(frozen=True)
class Overrides:
    """What a user says of a file."""

    rate_hz: Fraction | None = None
    tick_ps: Fraction | None = None
    thresholds: Mapping[str, float] = field(default_factory=dict)
    """In volts, by a channel's name. The name "" stands for all others."""

    @property
    def sample_rate_hz(self) -> Fraction | None:
        """For a file that counts samples."""
        return self.rate_hz or (SECOND / self.tick_ps if self.tick_ps else None)


class Source(ABC):
    """An open waveform file."""

    kind: str
    signals: list[Signal]
    rate_hz: Fraction | None = None
    rounding_ps: int = 0
    """How far the file's times may be from the true times of the samples."""
    tick_ps: Fraction | None = None
    """The unit of a dump's times. None for a table or a row of samples."""
    tick_stated = False
    """`tick_ps` is only the file's word. A simulator that was told no unit writes 1 s."""
    captured = False
    """Surely from an instrument."""
    simulated = False
    """Surely from a simulator."""
    evidence = ""
    """What in the file shows either."""
    origin = ""
    """What time 0 is, where it is not the file's own."""
    takes_thresholds = False
    gap_cause = "$dumpoff"

    def __init__(self, name: str, budget: Budget) -> None:
        self.name, self.budget = name, budget
        self.progress = 0.0
        self.left_out = ""
        """The gaps in words. Known once the file has been read."""
        self.cut_short = ""
        """Why the file ends before its run did. Known once it has been read."""
        self.gaps: list[Gap] = []
        """Those that the last `read` has come to."""
        self.facts: list[tuple[str, str]] = []
        """(label, text) for the report, such as the thresholds. Known once the taps have been read."""
        self.doubts: dict[str, str] = {}
        """By net: why its levels may be wrong, and the option that settles it."""

    @abstractmethod
    def _chunks(self, taps: list[Tap], probing: bool) -> Generator[Chunk, None, None]: ...

    def read(self, taps: Collection[Tap], *, probing: bool = False) -> Generator[Trace, None, None]:
        """Batches for a model, keyed by tap. Each call starts again at the beginning.

        A pulse of no width is two changes at one time. In a gap every tap is X. `probing` is for signals that may be
        no pins: a cell of a table that is no level is then X, and no fault.
        """
        unique = list(dict.fromkeys(taps))
        pauses = Pauses({tap.key: tap.width for tap in unique}, self.gap_cause, self.name)
        self.gaps = pauses.gaps
        self.budget.restart()
        with closing(self._chunks(unique, probing)) as chunks:
            yield from map(pauses.apply, self._batches(chunks, [RECORDING, *(tap.key for tap in unique)]))
        self.left_out = pauses.describe()

    def _batches(self, chunks: Iterator[Chunk], keys: list[str]) -> Iterator[Trace]:
        """The changes at one time are never divided."""
        held: dict[str, list[Wave]] = {key: [] for key in keys}
        last = waiting = 0
        for count, chunk in enumerate(chunks, 1):
            self.progress, self.cut_short, last = chunk.progress, chunk.cut_short or self.cut_short, chunk.last_ps
            for key, wave in chunk.waves.items():
                held[key] += [wave] if len(wave) else []
            waiting += (changes := sum(map(len, chunk.waves.values())))
            self.budget.spend(changes, chunk.progress)
            if waiting >= BATCH or count % _MAX_CHUNKS == 0:
                ready, waiting = {}, 0
                for key, parts in held.items():
                    ready[key], rest = self._joined(parts).split(last)
                    held[key] = [rest] if len(rest) else []
                yield Trace(ready, last)
        yield Trace({key: self._joined(parts) for key, parts in held.items()}, last + 1)

    def _joined(self, parts: list[Wave]) -> Wave:
        wave = parts[0] if len(parts) == 1 else Wave.join(parts)
        spaced = wave.times[::_MAX_AT_ONCE]
        if len(stuck := spaced[1:][spaced[1:] == spaced[:-1]]):
            raise InputError(f"{self.name} changes a signal over {_MAX_AT_ONCE} times at {format_time(int(stuck[0]))}")
        return wave

    def _check_length(self, seconds: float | Fraction | Decimal) -> None:
        if seconds > MAX_SECONDS:
            raise InputError(f"{self.name} {too_long(self.tick_ps)}")

    def _sample_times(self, samples: Ints) -> Ints:
        assert self.rate_hz is not None
        self._check_length(int(samples.max(initial=0)) / self.rate_hz)
        return in_picoseconds(samples, SECOND / self.rate_hz)


def too_long(tick_ps: Fraction | None) -> str:
    cause = f"lasts longer than the limit of {MAX_SECONDS} s"
    if tick_ps == SECOND:
        return f"{cause}; a design without a `timescale is dumped in seconds, and --timescale sets the unit"
    return cause


def in_picoseconds(ticks: Ints, tick_ps: Fraction) -> Ints:
    """To the nearest. `ticks` are in order."""
    if tick_ps.denominator == 1:
        return ticks * tick_ps.numerator
    return make_picoseconds(ticks.copy(), tick_ps, 0)


def make_picoseconds(ticks: Ints, tick_ps: Fraction, start: int) -> Ints:
    """The same for ticks counted from `start`, in place."""
    above, below = tick_ps.numerator, tick_ps.denominator
    if (start + int(ticks[-1:].sum()) + 1) * above + below >> 63:
        whole, part = divmod(tick_ps, 1)
        ticks += start
        ticks[:] = ticks * whole + np.floor(ticks * float(part) + 0.5).astype(np.int64)
        return ticks
    for at in range(0, len(ticks), _CACHED):
        some = ticks[at : at + _CACHED]
        some *= above
        some += start * above + below // 2
        if below > 1:
            some //= below
    return ticks


def head(traces: Iterator[Trace], changes: int) -> list[Trace]:
    """Takes batches until they hold this many changes."""
    taken = []
    for trace in traces:
        taken.append(trace)
        changes -= sum(map(len, trace.waves.values()))
        if changes <= 0:
            break
    return taken


def parse_rate(text: str) -> Fraction | None:
    """Such as "24 MHz", "2,5M", "500 MS/s" or "1e6". None if it is no rate."""
    found = re.fullmatch(
        r"(\d{1,15}(?:[.,]\d{1,15})?(?:e\+?\d\d?)?) *([kmg]?)(?:hz|sa?/s|sps)?", " ".join(text.lower().split())
    )
    if not found:
        return None
    rate: Fraction = Fraction(found[1].replace(",", ".")) * 1000 ** " kmg".index(found[2] or " ")
    return rate if 1 <= rate <= MAX_RATE_HZ else None


def parse_tick(text: str) -> Fraction | None:
    """The picoseconds in a time such as "10 ns". None if it is no time."""
    found = re.fullmatch(r"(\d{1,9}(?:\.\d{1,6})?)\s*([munpf]?s)(?:ec)?", re.sub("[µμ]", "u", text.strip().lower()))
    return Fraction(found[1]) * _UNITS[found[2]] or None if found else None


def parse_thresholds(typed: Collection[str]) -> dict[str, float]:
    """Each such as "1.65", "900 mV" or "CH2=2.5V"."""
    thresholds: dict[str, float] = {}
    for text in typed:
        found = re.fullmatch(r"(?:(.+)=)? *([-+]?(?:\d{1,6}(?:[.,]\d*)?|\.\d+)) *(m?)v?", text.strip(), re.IGNORECASE)
        if not found:
            raise InputError(f"--threshold takes volts, such as 1.65 or CH2=2.5, not {text!r}")
        channel, volts = (found[1] or "").strip(), float(found[2].replace(",", ".")) / (1000 if found[3] else 1)
        if thresholds.setdefault(channel, volts) != volts:
            raise InputError(f"--threshold is given twice for {channel or 'all channels'}")
    return thresholds


def format_rate(hz: Fraction) -> str:
    unit, prefix = next((u, p) for u, p in ((10**9, "G"), (10**6, "M"), (10**3, "k"), (1, "")) if hz >= u)
    return f"{float(hz / unit):g} {prefix}Hz"
