"""Keeps a small file from buying much work."""

from __future__ import annotations

from ...errors import InputError

MAX_PACKING = 1100
"""Deflate packs no tighter than 1032 to 1."""
FREE_UNITS = 30_000_000
"""A unit is about the work of checking one change, so these take a few seconds."""
_UNITS_PER_BYTE = 1000
"""Only a file that says the same over and over comes near it."""


class Budget:
    """The work that one reading of a file may take, in proportion to its size as it is stored."""

    def __init__(self, name: str, stored_bytes: int, *, packed: bool) -> None:
        self._name, self._allowed, self._packed = name, stored_bytes * _UNITS_PER_BYTE, packed
        self._spent = 0

    def restart(self) -> None:
        self._spent = 0

    def spend(self, units: int, progress: float) -> None:
        """`progress` is the share of the file that has been read with them."""
        self._spent += units
        if self._spent > FREE_UNITS + self._allowed * progress:
            cure = "; if it is a real waveform, unpack it first" * self._packed
            raise InputError(f"{self._name} unpacks to far more work than the limit for a file of its size{cure}")
