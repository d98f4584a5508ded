"""How a chip is loaded, as data, for a tool that has to read a waveform before it knows the chain."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from .pins import PinWindow
from .trace import Bools, Ints


@dataclass(frozen=True)
class Link:
    """The pins that load one register."""

    register: str
    clock: str
    data: str
    latch: str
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
