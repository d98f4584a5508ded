"""Stands in for CircuitPython's SPI bus, as far as a driver that only writes needs it."""

from __future__ import annotations

from virtual_board import Pin


class SPI:
    def __init__(self, clock: Pin, MOSI: Pin, byte_gap_ps: int = 0) -> None:
        """`byte_gap_ps` is the rest after each byte, which a processor without DMA leaves."""
        self._board, self._clock, self._data = clock.board, clock.name, MOSI.name
        self._byte_gap_ps = byte_gap_ps
        self.configure()

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def configure(self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8) -> None:
        if (polarity, phase, bits) != (0, 0, 8):
            raise NotImplementedError("this bus has only mode 0, with 8 bits a word")
        self.frequency = baudrate

    def write(self, buffer: bytes | bytearray, *, start: int = 0, end: int | None = None) -> None:
        pins = self._board.pins.wait(self._board.call_ps)
        for byte in buffer[start:end]:
            bits = [byte >> bit & 1 for bit in reversed(range(8))]
            pins.shift(self._clock, self._data, bits, round(1e12 / self.frequency)).wait(self._byte_gap_ps)
