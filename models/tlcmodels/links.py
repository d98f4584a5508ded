"""How a chip is loaded, as data, for a tool that has to read a waveform before it knows the chain."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from .oscillator import Oscillator
from .pins import PinWindow
from .trace import Bools, Ints
from .units import NEVER


@dataclass(frozen=True, kw_only=True)
class Pause:
    """How a chip with no latch pin latches: its clock stops while `command` is at the top of its shift register."""

    periods: int
    """The latch comes this many times the clock's last period after its last rise."""
    oscillator: Oscillator
    oscillator_clocks: tuple[int, int]
    """The chip times that on its oscillator, and waits no fewer and no more clocks than these."""
    recovery_ps: int
    """From the latch to the next clock."""
    command: int
    command_bits: int

    def delay_ps(self, period_ps: int) -> int:
        """From the last rise to the latch, at the earliest."""
        return int(self.delays_ps(np.array([period_ps], np.int64))[0])

    def delays_ps(self, periods_ps: Ints) -> Ints:
        least, most = map(self.oscillator.shortest_ps, self.oscillator_clocks)
        delays: Ints = np.clip(self.periods * np.minimum(periods_ps, most), least, most)
        return delays

    def rest_ps(self, period_ps: int) -> int:
        """From the last rise to the next, so that any chip has latched and is ready."""
        least, most = map(self.oscillator.longest_ps, self.oscillator_clocks)
        return min(max(self.periods * period_ps, least), most) + self.recovery_ps

    def latch_times(self, rises: Ints, end_ps: int) -> Ints:
        """The earliest latch in each pause of a whole recording, whatever the command."""
        due = rises + self.delays_ps(np.diff(rises, prepend=-NEVER))
        times: Ints = due[due <= np.append(rises[1:], end_ps - 1)[: len(due)]]
        return times


@dataclass(frozen=True)
class Field:
    """`count` values of `bits` bits in a chip's shift register. Bit 0 is the last that is sent."""

    name: str
    first_bit: int
    bits: int
    count: int = 1
    labels: tuple[str, ...] = ()
    """The datasheet's name for each value, where there are several."""


@dataclass(frozen=True)
class Link:
    """The pins that load one register."""

    register: str
    clock: str
    data: str
    latch: str
    """Empty where the chip has no latch pin, and `pause` latches."""
    depth: int
    """Clocks for each chip."""
    when: Mapping[str, int] = field(default_factory=dict)
    """The levels of the pins that select this register."""
    output: str | None = None
    """The pin that shows the far end of the chain."""
    status: Callable[[Ints], object] | None = None
    """Turns the output after each clock, from the first after the latch falls, into a dataclass of arrays."""
    free_running: bool = False
    """The clock runs on between frames, so its count says nothing of the chain."""
    polarity: str | None = None
    """A pin that makes the falling edge shift while it is low."""
    inhibit: str | None = None
    """A pin that stops the shifting while it is high."""
    pause: Pause | None = None
    fields: tuple[Field, ...] = ()
    """What the bits mean, where they hold more than `register`."""

    @property
    def inputs(self) -> tuple[str, ...]:
        return (self.clock, self.data, self.latch) if self.latch else (self.clock, self.data)

    def latch_times(self, pins: Mapping[str, PinWindow], end_ps: int) -> Ints:
        """When the chip is told to latch, in windows that hold all of a recording up to `end_ps`."""
        return self.pause.latch_times(self.edges(pins), end_ps) if self.pause else pins[self.latch].rises

    def selected(self, pins: Mapping[str, PinWindow], times: Ints) -> Bools:
        chosen = np.ones(len(times), bool)
        for pin, level in self.when.items():
            chosen &= pins[pin].at(times) == level
        return chosen

    def edges(self, pins: Mapping[str, PinWindow]) -> Ints:
        """The clock edges that shift this register or one that shares its pins."""
        clock = pins[self.clock]
        edges = clock.rises
        if self.polarity:
            polarity = pins[self.polarity]
            edges = np.union1d(edges[polarity.at(edges) != 0], clock.falls[polarity.at(clock.falls) == 0])
        return edges[pins[self.inhibit].at(edges) != 1] if self.inhibit else edges
