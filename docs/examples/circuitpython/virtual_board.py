"""A board whose pins go to a chip model. Time passes only on the bus, on a pin, and in `sleep`."""

from __future__ import annotations

from typing import NamedTuple

from tlcmodels import US, ChipModel, Stimulus, Update


class Pin(NamedTuple):
    board: Board
    name: str


class Board:
    def __init__(self, chip: ChipModel, call_ps: int = 10 * US) -> None:
        """`call_ps` is how long the processor takes to set a pin or to start a transfer."""
        self.chip, self.call_ps = chip, call_ps
        self.pins = Stimulus()

    def pin(self, name: str) -> Pin:
        self.pins.set(**{name: 0})
        return Pin(self, name)

    def sleep(self, seconds: float) -> None:
        self.pins.wait(round(seconds * 1e12))

    def finish(self) -> Update:
        return self.chip.run(self.pins.take())
