"""Keeps a small file from buying much work."""

from __future__ import annotations

from collections.abc import Mapping

from ...errors import InputError

MAX_PACKING = 1100
"""Deflate packs no tighter than 1032 to 1."""
FREE_UNITS = 30_000_000
"""A unit is about the work of checking one change, so these take a few seconds."""
_UNITS_PER_BYTE = 1000
"""Only a file that says the same over and over comes near it."""
_FREE_CONTROLS, _CONTROLS_PER_BYTE = 50_000, 10
"""A model takes a clock's edges in bulk, but those of a latch or of BLANK one by one."""


class Budget:
    """The work that one reading of a file may take, in proportion to its size as it is stored."""

    def __init__(self, name: str, stored_bytes: int, *, packed: bool) -> None:
        self._name, self._bytes, self._packed = name, stored_bytes, packed
        self._spent = self._controls = 0

    def restart(self) -> None:
        self._spent = self._controls = 0

    def spend(self, units: int, progress: float) -> None:
        """`progress` is the share of the file that has been read with them."""
        self._spent += units
        if self._spent > FREE_UNITS + _UNITS_PER_BYTE * self._bytes * progress:
            cure = "; if it is a real waveform, unpack it first" if self._packed else ""
            raise InputError(f"{self._name} unpacks to far more work than the limit for a file of its size{cure}")

    def spend_on_controls(self, changes: Mapping[str, int], progress: float) -> None:
        """Before a model is given so many changes of each of its control pins."""
        self._controls += sum(changes.values())
        if self._controls > _FREE_CONTROLS + _CONTROLS_PER_BYTE * self._bytes * progress:
            busiest = max(changes, key=changes.__getitem__).upper()
            cause = f"{busiest} changes more often than the limit for a file of its size"
            raise InputError(f"{self._name}: {cause}; see that it is no clock, or check a part with --to")
