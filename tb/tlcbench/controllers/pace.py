"""How fast a controller runs, in the terms that all chips share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Clock:
    name: str
    """The chip's pin."""
    hz: float
    to_show: int = 0
    """The least number of clocks that showing one row takes."""
    to_load: int = 0
    """The same for loading one row's grayscale."""
    least_period_ps: int | None = None
    """Where the limit is not the pin's own, which is in the model."""
    to_change: int = 0
    """Where a new frame need not wait for `to_show` clocks: the number that it does wait for."""


@dataclass(frozen=True)
class Pace:
    clocks: Sequence[Clock]
    refresh_hz: float
    frames_hz: float
