"""What a model gives back: latched values, light, and the levels on its outputs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields

import numpy as np

from .trace import NO_TIMES, Bools, Floats, Ints, Wave
from .units import NEVER


@dataclass(frozen=True, eq=False)
class Latch:
    time_ps: int
    """When the latch pin rose, or a pause latched. The values are those that the register was left with."""
    lane: int
    register: str
    """One of gs, dc, bc and segments."""
    values: Ints
    """This lane's values in channel order, UNKNOWN where unknown."""


@dataclass(frozen=True, eq=False)
class Pulses:
    """Spells of light, with the chip's delays: one entry in each array for each spell."""

    channel: Ints
    row: Ints
    on_ps: Ints
    off_ps: Ints
    current: Floats
    """As a fraction of the current that R(IREF) sets. NaN where it, or whether the output is on at all, is unknown."""

    @classmethod
    def join(cls, parts: Iterable[Pulses]) -> Pulses:
        every = list(parts) or [NO_PULSES]
        if len(every) == 1:
            return every[0]
        return cls(*(np.concatenate([getattr(part, f.name) for part in every]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.channel)

    def where(self, keep: Bools) -> Pulses:
        if keep.all():
            return self
        return Pulses(self.channel[keep], self.row[keep], self.on_ps[keep], self.off_ps[keep], self.current[keep])

    def clipped(self, start_ps: int, end_ps: int) -> Pulses:
        on, off = np.maximum(self.on_ps, start_ps), np.minimum(self.off_ps, end_ps)
        return Pulses(self.channel, self.row, on, off, self.current).where(off > on)


NO_PULSES = Pulses(NO_TIMES, NO_TIMES, NO_TIMES, NO_TIMES, np.empty(0))


@dataclass(frozen=True, eq=False)
class Cycle:
    """One exposure: a PWM cycle from BLANK's fall to its rise, a period that a chip repeats by itself, or one row."""

    start_ps: int
    end_ps: int
    steps: Ints
    """For each channel, the grayscale clocks for which it was on (without PWM, 1 or 0), or UNKNOWN."""
    pulses: Pulses
    clocks: int = 0
    """Grayscale clocks given during the cycle."""
    row: int = 0
    """The row that it was meant for, UNKNOWN if none was on. Light in any other row is bleed."""
    rows: int = 1
    complete: bool = True
    """False if the start or the end of the trace cut it short."""
    intended: Ints | None = None
    """Only in part of a period that a chip times itself: the steps that the whole period would have had."""
    dividers: Ints | None = None
    """For each channel, the clocks in one step of its value, on a chip that divides the grayscale clock."""

    @property
    def levels(self) -> Ints:
        """For each channel, the grayscale value that it shows, or UNKNOWN."""
        steps = self.steps if self.intended is None else self.intended
        return steps if self.dividers is None else np.where(steps > 0, steps // np.maximum(self.dividers, 1), steps)

    @property
    def interrupted(self) -> bool:
        """Whether it is only part of a period, as a latch or BLANK leaves, so that `steps` is not the picture."""
        return self.intended is not None

    def on_time_ps(self) -> Ints:
        """How long each dot [row, channel] was, or may have been, lit."""
        return self._per_dot(1.0).astype(np.int64)

    def light_ps(self) -> Floats:
        """On-time of each dot [row, channel] weighted by its relative current; NaN where unknown."""
        return self._per_dot(self.pulses.current)

    def _per_dot(self, weight: Floats | float) -> Floats:
        pulses, channels = self.pulses, len(self.steps)
        spans = (pulses.off_ps - pulses.on_ps) * weight
        sums = np.bincount((pulses.row * channels + pulses.channel).astype(np.intp), spans, self.rows * channels)
        return sums.astype(np.float64).reshape(self.rows, channels)


@dataclass
class Update:
    """What one batch finished. A latch or cycle that spans batches comes with a later one."""

    latches: list[Latch] = field(default_factory=list)
    cycles: list[Cycle] = field(default_factory=list)
    outputs: dict[str, Wave] = field(default_factory=dict)
    """The changes on the chain's output pins within the batch."""

    def extend(self, *later: Update) -> None:
        """Each call copies the outputs so far, so give many batches in one."""
        for update in later:
            self.latches += update.latches
            self.cycles += update.cycles
        for pin in dict.fromkeys(pin for update in later for pin in update.outputs):
            self.outputs[pin] = Wave.join([update.outputs[pin] for update in (self, *later) if pin in update.outputs])


@dataclass(frozen=True, eq=False)
class Clocked:
    """The values that an output takes after each of the next edges of a clock. One more edge needs a new forecast."""

    clock: str
    delay_ps: int
    values: Ints
    edge: int = 1
    """The level that the clock goes to."""


@dataclass(frozen=True)
class Forecast:
    """What the outputs will do, so that a simulator can run on without asking after every clock edge.

    It holds until a control pin changes, a fault is injected, or `until_ps`.
    """

    scheduled: Mapping[str, Wave]
    clocked: Mapping[str, Clocked]
    until_ps: int = NEVER
