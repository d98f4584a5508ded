"""The shape of a display's pictures."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..chip import ChipModel
from ..trace import Ints


@dataclass(frozen=True, kw_only=True)
class Geometry:
    channels_per_chip: int
    bits: int
    """Of each value."""
    chain: int = 1
    lanes: int = 1
    rows: int = 1
    planes: int = 1
    """Where the chip only switches its outputs, the exposures of each row that a driver makes grayscale from."""

    @classmethod
    def of(cls, model: ChipModel, *, planes: int = 1) -> Geometry:
        """`planes` counts only for a chip without grayscale."""
        bits = next(iter(model.registers.values()))
        planes = planes if bits == 1 else 1
        return cls(
            channels_per_chip=model.channels_per_chip,
            bits=max(bits, planes),
            chain=model.chain,
            lanes=model.lanes,
            rows=model.rows,
            planes=planes,
        )

    @property
    def channels(self) -> int:
        return self.channels_per_chip * self.chain * self.lanes

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.channels

    @property
    def top(self) -> int:
        return (1 << self.bits) - 1

    def dot(self, row: int, channel: int) -> str:
        return f"channel {channel} of row {row}" if self.rows > 1 else f"channel {channel}"

    def picture(self, values: ArrayLike) -> Ints:
        """A copy of `values` as [row, channel]. They may be given row after row in one list."""
        given = np.asarray(values)
        if given.shape not in (self.shape, (self.rows * self.channels,)):
            wanted = f"{self.rows} rows of {self.channels}" if self.rows > 1 else str(self.channels)
            raise ValueError(f"a picture has {wanted} values, not {' × '.join(map(str, given.shape)) or 'one'}")
        if given.dtype.kind not in "biuf" or (given != given // 1).any():
            raise ValueError("a picture's values must be whole numbers")
        given = given.reshape(self.shape)
        for row, channel in np.argwhere((given < 0) | (given > self.top))[:1]:
            raise ValueError(f"{self.dot(row, channel)} must be 0 to {self.top}, not {given[row, channel]}")
        return given.astype(np.int64)
