"""What every reader gives: a list of signals, and the changes on chosen ones, a stretch of time after another."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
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


class Chunk(NamedTuple):
    waves: dict[str, Wave]
    """By the key of each tap."""
    last_ps: int
    """No later chunk has a change before this time."""
    progress: float
    left_out: str = ""
    """What of the file was not read, and why."""


class Source(ABC):
    """An open waveform file."""

    kind: str
    signals: list[Signal]
    rate_hz: Fraction | None = None
    rounding_ps: int = 0
    """How far the file's times may be from the true times of the samples."""
    captured = False
    """Surely from a logic analyser."""
    simulated = False
    """Surely from a simulator."""
    origin = ""
    """What time 0 is, where it is not the file's own."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.progress = 0.0
        self.left_out = ""

    @abstractmethod
    def _chunks(self, taps: list[Tap]) -> Generator[Chunk, None, None]: ...

    def read(self, taps: Collection[Tap]) -> Generator[Trace, None, None]:
        """Batches for a model, keyed by tap. Each call starts again at the beginning."""
        held = {tap.key: NO_CHANGES for tap in taps}
        last = 0
        with closing(self._chunks(list(dict.fromkeys(taps)))) as chunks:
            for chunk in chunks:
                self.progress, self.left_out = chunk.progress, chunk.left_out or self.left_out
                last, ready = chunk.last_ps, {}
                for key, wave in held.items():
                    ready[key], held[key] = Wave.join([wave, chunk.waves.get(key, NO_CHANGES)]).split(last)
                yield Trace(ready, last)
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


def format_rate(hz: Fraction) -> str:
    unit, prefix = next((u, p) for u, p in ((10**9, "G"), (10**6, "M"), (10**3, "k"), (1, "")) if hz >= u)
    return f"{float(hz / unit):g} {prefix}Hz"
