"""A tap is one way of getting pin activity out of a simulation and the model's outputs back in."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from cocotb.types import LogicArray

from tlcmodels.results import Clocked
from tlcmodels.trace import Trace, format_value


class Tap(ABC):
    outputs: Mapping[str, Any]
    """The handle of each of the chip's outputs that the design listens to."""

    @abstractmethod
    async def next_batch(self) -> Trace:
        """Returns just after a control pin has changed, a forecast has run out, or `request` was called."""

    @abstractmethod
    def request(self) -> None: ...

    @abstractmethod
    def play(self, pin: str, clocked: Clocked | None) -> None:
        """Replaces what an output does on the coming clock edges."""

    def take(self, end: int) -> Trace | None:
        """The changes before `end` that no batch has had, if the tap can tell without waiting."""
        return None

    def let_go(self) -> None:  # noqa: B027 - most taps have nothing to do
        """Stops pulling on lines that others may drive."""

    def drive(self, pin: str, value: int) -> None:
        handle = self.outputs[pin]
        handle.value = LogicArray(format_value(value, len(handle))) if value >> 32 else value
