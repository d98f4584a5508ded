"""Stands in for CircuitPython's output pins."""

from __future__ import annotations

from virtual_board import Pin


class DigitalInOut:
    def __init__(self, pin: Pin) -> None:
        self._board, self._name, self._value = pin.board, pin.name, False

    def switch_to_output(self, value: bool = False) -> None:
        self.value = value

    @property
    def value(self) -> bool:
        return self._value

    @value.setter
    def value(self, level: bool) -> None:
        self._value = bool(level)
        self._board.pins.wait(self._board.call_ps).set(**{self._name: int(self._value)})
