"""How people select the rows of a matrix: a line for each, an address to a decoder, or a 74HC595."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping

import numpy as np

from .pins import HIGH, HIGH_OR_LOW, Pin, PinWindow, Role
from .trace import UNKNOWN, Ints, X, all_x, from_bits, to_bits, unknowns

Sample = Callable[[PinWindow, Ints], Ints]


class RowSelect(ABC):
    """Turns pins into a value with a bit for each row: 1 if it is switched on, X if it may be."""

    def __init__(self, rows: int, *, active_low: bool) -> None:
        self._rows, self._active_low = rows, active_low
        self._all = (1 << rows) - 1

    @abstractmethod
    def pins(self) -> list[Pin]: ...

    @abstractmethod
    def follow(self, pins: Mapping[str, PinWindow], start: Ints, sample: Sample) -> tuple[Ints, Ints]:
        """The times at which the rows may change in a batch, and their values. `start` is a time to add, or none."""

    def _conducting(self, levels: Ints) -> Ints:
        return (levels ^ self._all if self._active_low else levels) | levels >> 32

    def _gated(self, rows: Ints, enable: Ints, on: int) -> Ints:
        return np.where(enable == on, rows, np.where(enable >> 32, (rows & self._all) * X, 0))


class Lines(RowSelect):
    def pins(self) -> list[Pin]:
        return [Pin("row", Role.STREAM, self._rows, aliases=("rows", "layer"))]

    def follow(self, pins: Mapping[str, PinWindow], start: Ints, sample: Sample) -> tuple[Ints, Ints]:
        times = np.concatenate((start, pins["row"].times))
        return times, self._conducting(pins["row"].at(times))


class Address(RowSelect):
    """A decoder. `active_low` is its enable's sense."""

    def pins(self) -> list[Pin]:
        return [
            Pin("row", Role.STREAM, (self._rows - 1).bit_length(), aliases=("rows", "layer", "row_addr", "addr")),
            Pin("row_enable", Role.STREAM, default=int(not self._active_low), aliases=("row_en",)),
        ]

    def follow(self, pins: Mapping[str, PinWindow], start: Ints, sample: Sample) -> tuple[Ints, Ints]:
        times = np.unique(np.concatenate((start, pins["row"].times, pins["row_enable"].times)))
        address, row = pins["row"].at(times), np.arange(self._rows)[:, None]
        fits = (address ^ row) & ~(address >> 32) & 0xFFFFFFFF == 0
        rows = from_bits(np.where(address >> 32, UNKNOWN, 1) * fits)
        return times, self._gated(rows, pins["row_enable"].at(times), int(not self._active_low))


class ShiftRegister(RowSelect):
    """74HC595s, with row 0 on the first QA. Their two clocks may be one wire: the latch then lags by a shift."""

    def __init__(self, rows: int, *, active_low: bool) -> None:
        super().__init__(rows, active_low=active_low)
        self._stages: Ints = unknowns(rows)  # the oldest first
        self._held = all_x(rows)

    def pins(self) -> list[Pin]:
        return [
            Pin("row_sin", Role.STREAM, aliases=("row_data", "row_ser", "ser")),
            Pin("row_sclk", Role.STREAM, aliases=("row_clk", "row_sck", "srclk", "shcp"), pulses=HIGH_OR_LOW),
            Pin("row_latch", Role.STREAM, aliases=("row_lat", "rclk", "stcp"), pulses=HIGH),
            Pin("row_oe_n", Role.STREAM, default=0, aliases=("row_oe",)),
        ]

    def follow(self, pins: Mapping[str, PinWindow], start: Ints, sample: Sample) -> tuple[Ints, Ints]:
        shifts, latches, enable = pins["row_sclk"].rises, pins["row_latch"].rises, pins["row_oe_n"]
        stream = np.concatenate((self._stages, to_bits(sample(pins["row_sin"], shifts), 1)[0]))
        newest = shifts.searchsorted(latches) + self._rows - 1
        held = np.append(self._held, from_bits(stream[newest - np.arange(self._rows)[:, None]]))
        self._stages, self._held = stream[-self._rows :], int(held[-1])
        times = np.unique(np.concatenate((start, latches, enable.times)))
        return times, self._gated(self._conducting(held[latches.searchsorted(times, "right")]), enable.at(times), 0)


ROW_SELECTS: Mapping[str, type[RowSelect]] = {"lines": Lines, "address": Address, "shift": ShiftRegister}
