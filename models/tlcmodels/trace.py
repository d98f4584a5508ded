"""Pin activity as batches of timestamped changes, whatever its source.

A pin's value is one integer, coded as in Verilog's VPI: the low 32 bits hold the levels, and the high 32 bits mark
those that are X (level 1) or Z (level 0). So an unknown value never equals 0 or 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
_Entry = TypeVar("_Entry", bound=tuple[Any, ...])

UNKNOWN = -1
"""An unknown bit or register value, once a pin's value has been taken apart."""
Z = 1 << 32
X = Z | 1
NO_TIMES: Ints = np.empty(0, np.int64)

_LEVELS = str.maketrans("xXzZuUwW-lLhH", "1100111110011")
_MARKS = str.maketrans("1xXzZuUwW-lLhH", "01111111110000")


def unknowns(*shape: int) -> Ints:
    return np.full(shape, UNKNOWN, np.int64)


def side_by_side(*arrays: NDArray[Any]) -> Iterator[tuple[Any, ...]]:
    """Arrays of one length, an index at a time, as Python's own numbers: NumPy's are slow one by one."""
    return zip(*(array.tolist() for array in arrays), strict=True)


def with_ends(entries: Sequence[_Entry], end_ps: int) -> Iterator[tuple[_Entry, int]]:
    """Each entry begins with its time, and holds until the next one's. The last holds until `end_ps`."""
    for entry, following in zip_longest(entries, entries[1:]):
        yield entry, following[0] if following else end_ps


def all_x(width: int) -> int:
    return ((1 << width) - 1) * X


def all_z(width: int) -> int:
    return ((1 << width) - 1) * Z


def parse_value(text: str) -> int:
    """The value of a string of logic levels such as "10xz", most significant first."""
    return int(text.translate(_MARKS), 2) << 32 | int(text.translate(_LEVELS), 2)


def format_value(value: int, width: int) -> str:
    return "".join("01zx"[(value >> bit & 1) | (value >> (32 + bit) & 1) << 1] for bit in reversed(range(width)))


def to_bits(values: Ints, width: int) -> Ints:
    """Pin values as an array [bit, value] of 0, 1 and UNKNOWN."""
    shifted = values[None] if width == 1 else values >> np.arange(width)[:, None]
    return np.where(shifted >> 32 & 1, UNKNOWN, shifted & 1)


def from_bits(bits: Ints) -> Ints:
    """The reverse of `to_bits`."""
    coded = np.where(bits < 0, X, bits.astype(np.int64, copy=False))
    values: Ints = coded[0] if len(bits) == 1 else (coded << np.arange(len(bits), dtype=np.int64)[:, None]).sum(axis=0)
    return values


def to_words(values: Ints) -> Ints:
    """Pin values as numbers, UNKNOWN where any bit is."""
    return np.where(values >> 32, UNKNOWN, values)


def from_words(words: Ints, width: int) -> Ints:
    """The reverse of `to_words`."""
    return np.where(words < 0, all_x(width), words.astype(np.int64, copy=False))


@dataclass(frozen=True, eq=False)
class Wave:
    """The values that one pin takes, in order of time. Several at one time make a pulse of no width."""

    times: Ints
    values: Ints

    @classmethod
    def of(cls, times: ArrayLike, values: ArrayLike) -> Wave:
        return cls(np.asarray(times, np.int64), np.asarray(values, np.int64))

    @classmethod
    def join(cls, waves: Iterable[Wave]) -> Wave:
        parts = [NO_CHANGES, *waves]
        return cls(np.concatenate([w.times for w in parts]), np.concatenate([w.values for w in parts]))

    @classmethod
    def merge(cls, waves: Iterable[Wave]) -> Wave:
        """`join`, for waves that overlap. Values at one time keep their order."""
        joined = cls.join(waves)
        order = joined.times.argsort(kind="stable")
        return cls(joined.times[order], joined.values[order])

    def __len__(self) -> int:
        return len(self.times)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Wave)
            and np.array_equal(self.times, other.times)
            and np.array_equal(self.values, other.values)
        )

    def split(self, time_ps: int) -> tuple[Wave, Wave]:
        """What comes before `time_ps`, and the rest."""
        cut = self.times.searchsorted(time_ps)
        return Wave(self.times[:cut], self.values[:cut]), Wave(self.times[cut:], self.values[cut:])

    def settled(self, before: int) -> Wave:
        """Real changes only: the last value at each timestamp, where it differs from the one before."""
        times, values = self.times, self.values
        if not (times[1:] > times[:-1]).all():
            steps = times[1:] - times[:-1]
            if steps.min() < 0:
                raise ValueError(f"time runs backwards after {times[steps.argmin()]} ps")
            last = np.append(steps != 0, True)
            times, values = times[last], values[last]
        return Wave(times, values).distinct(before)

    def distinct(self, before: int) -> Wave:
        """Without the values that repeat the one before. Pulses of no width stay."""
        times, values = self.times, self.values
        if not len(times):
            return NO_CHANGES
        changed = np.empty(len(times), np.bool_)
        changed[0] = values[0] != before
        np.not_equal(values[1:], values[:-1], out=changed[1:])
        return self if changed.all() else Wave(times[changed], values[changed])


NO_CHANGES = Wave(NO_TIMES, NO_TIMES)


@dataclass(frozen=True)
class Trace:
    """One batch: every change from the end of the batch before it up to, but not at, `end_ps`."""

    waves: Mapping[str, Wave]
    end_ps: int
    gaps: tuple[int, ...] = ()
    """When the recording breaks off. It resumes with the next known value, where each pin must be given again."""

    @classmethod
    def from_changes(cls, changes: Iterable[tuple[int, str, int]], end_ps: int | None = None) -> Trace:
        """From (time, pin, value) in any order of time. By default it ends just after the last change."""
        by_pin: dict[str, list[tuple[int, int]]] = {}
        last = -1
        for last, pin, value in sorted(changes, key=lambda change: change[0]):
            by_pin.setdefault(pin, []).append((last, value))
        waves = {pin: Wave.of(*zip(*pairs, strict=True)) for pin, pairs in by_pin.items()}
        return cls(waves, last + 1 if end_ps is None else end_ps)

    @classmethod
    def join(cls, traces: Sequence[Trace]) -> Trace:
        pins = dict.fromkeys(pin for trace in traces for pin in trace.waves)
        waves = {pin: Wave.join(t.waves[pin] for t in traces if pin in t.waves) for pin in pins}
        return cls(waves, traces[-1].end_ps, tuple(gap for trace in traces for gap in trace.gaps))

    def cut(self, times_ps: Iterable[int]) -> Iterator[Trace]:
        """The same activity as several batches."""
        rest, gaps = dict(self.waves), self.gaps
        for time in sorted({t for t in times_ps if t < self.end_ps}):
            head = {}
            for pin, wave in rest.items():
                head[pin], rest[pin] = wave.split(time)
            yield Trace(head, time, tuple(gap for gap in gaps if gap < time))
            gaps = tuple(gap for gap in gaps if gap >= time)
        yield Trace(rest, self.end_ps, gaps)
