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
from tlcmodels.trace import NO_CHANGES, Ints
from tlcmodels.units import SECOND

from ...errors import InputError

MAX_BYTES = 32 << 30
"""For a file, and for what it unpacks to."""
MAX_SECONDS = 1_000_000
MAX_RATE_HZ = 10**12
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


class Gap(NamedTuple):
    """A time in which nothing was recorded. The pins may have done anything."""

    start_ps: int
    end_ps: int | None
    """None if the recording never resumes."""
    cause: str
    """Such as "$dumpoff"."""


class Chunk(NamedTuple):
    waves: dict[str, Wave]
    """By the key of each tap."""
    last_ps: int
    """No later chunk has a change before this time."""
    progress: float
    gap: str = ""
    """Why the recording pauses at `last_ps`. The next chunk with any change resumes it, with every tap's value."""
    cut_short: str = ""


@dataclass(frozen=True)
class Overrides:
    """What a user says of a file."""

    rate_hz: Fraction | None = None
    tick_ps: Fraction | None = None
    thresholds: Mapping[str, float] = field(default_factory=dict)
    """In volts, by a channel's name. The name "" stands for all others."""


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

    def __init__(self, name: str) -> None:
        self.name = name
        self.progress = 0.0
        self.left_out = ""
        """What the last `read` passed over."""
        self.cut_short = ""
        """Why the file ends before its run did. Known once it has been read."""
        self.gaps: list[Gap] = []
        """Those that the last `read` has come to."""
        self.facts: list[tuple[str, str]] = []
        """(label, text) for the report, such as the thresholds. Known once the taps have been read."""
        self.doubts: dict[str, str] = {}
        """By net: why its levels may be wrong, and the option that settles it."""

    @abstractmethod
    def _chunks(self, taps: list[Tap]) -> Generator[Chunk, None, None]: ...

    def read(self, taps: Collection[Tap], *, past_gaps: bool = False) -> Generator[Trace, None, None]:
        """Batches for a model, keyed by tap. Each call starts again at the beginning.

        A pulse of no width is two changes at one time. Reading ends at the first gap, unless `past_gaps`. Then one
        batch ends at the gap's start, an empty one at its end, and the next begins with the value of every tap.
        """
        nothing = {tap.key: NO_CHANGES for tap in taps}
        held, last, begun, paused = dict(nothing), 0, False, False
        gaps: list[Gap] = []
        self.gaps, self.left_out = gaps, ""
        with closing(self._chunks(list(dict.fromkeys(taps)))) as chunks:
            for chunk in chunks:
                self.progress, self.cut_short = chunk.progress, chunk.cut_short or self.cut_short
                first = min((int(wave.times[0]) for wave in chunk.waves.values() if len(wave)), default=None)
                if paused and first is None:
                    continue
                if paused and first is not None:
                    gaps[-1], paused = gaps[-1]._replace(end_ps=first), False
                    yield Trace(dict(nothing), first)
                last, ready = chunk.last_ps, {}
                for key, wave in held.items():
                    more = chunk.waves.get(key, NO_CHANGES)
                    ready[key], held[key] = (Wave.join([wave, more]) if len(wave) else more).split(last)
                begun = begun or any(map(len, ready.values()))
                if chunk.gap:
                    held = dict(nothing)
                if chunk.gap and begun:  # Before that, the recording has only not started yet.
                    gaps.append(Gap(last, None, chunk.gap))
                    paused = True
                    self.left_out = "" if past_gaps else f"what follows {chunk.gap}"
                if begun or not chunk.gap:
                    yield Trace(ready, last)
                if paused and not past_gaps:
                    return
        if not paused:
            yield Trace(held, last + 1)

    def _check_length(self, seconds: float | Fraction | Decimal) -> None:
        if seconds > MAX_SECONDS:
            raise InputError(f"{self.name} lasts longer than the limit of {MAX_SECONDS} s")

    def _sample_times(self, samples: Ints) -> Ints:
        assert self.rate_hz is not None
        self._check_length(int(samples.max(initial=0)) / self.rate_hz)
        whole, part = divmod(SECOND / self.rate_hz, 1)
        times: Ints = samples * whole + np.rint(samples * float(part)).astype(np.int64)
        return times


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
