"""A Verilog module as a simulation needs to know it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tlcmodels.units import SECOND


@dataclass(frozen=True)
class Port:
    name: str
    width: int = 1
    is_output: bool = False
    initial: int = 0


@dataclass(frozen=True)
class Design:
    """A module with a `clk`, host-side ports, and a port for each of the model's inputs that is not tied."""

    top: str
    sources: Sequence[Path]
    parameters: Mapping[str, int]
    clock_hz: int
    host_ports: Sequence[Port]
    readback: Mapping[str, str | None]
    """The chip's outputs that the design takes, each with the pin that clocks it, if one does."""
    watched: Mapping[str, tuple[str, int]] = field(default_factory=dict)
    """More signals to record: name to (Verilog expression in the harness, width)."""
    harness_lines: Sequence[str] = ()
    """More Verilog for the harness."""
    inspected: Sequence[tuple[str, str]] = ()
    """What Python reads inside it, besides its state registers: the names of a module and of its signal."""
    connections: Mapping[str, str] = field(default_factory=dict)
    """Ports that go to something of `harness_lines` in place of the signal of their own name, such as a row decoder."""
    pin_ports: Mapping[str, str] = field(default_factory=dict)
    """The port for each of the model's pins that the design calls by another name."""

    @property
    def top_source(self) -> Path:
        return next(source for source in self.sources if source.stem == self.top)


def clock_period_ps(hz: int) -> int:
    """Never faster than `hz`. Edges fall on even picoseconds, which leaves the odd ones to Python."""
    return 4 * -(-SECOND // (4 * hz))
