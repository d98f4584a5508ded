"""How a chip is loaded, as data, for a tool that has to read a waveform before it knows the chain."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class StatusField:
    """`count` values of `bits` bits, the highest channel and the highest bit first."""

    name: str
    """One of lod, tef and dc, or empty for reserved bits."""
    count: int
    bits: int = 1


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
    free_running: bool = False
    """The clock runs on between frames, so its count says nothing of the chain."""
    output: str | None = None
    """The pin that shows the far end of the chain after each rise of the clock."""
    status: tuple[StatusField, ...] = ()
    """What each chip puts out, in order, from the first clock after the latch falls."""
