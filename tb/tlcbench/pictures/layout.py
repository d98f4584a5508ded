"""Which output drives each colour of each pixel."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tlcmodels.trace import Floats, Ints

MONO = "MONO"
COLOURS = "RGB"
_LUMA_PERMILLE = (299, 587, 114)  # ITU-R BT.601
_AMBER = (1.0, 0.45, 0.03)


@dataclass(frozen=True)
class Layout:
    """Line y of the picture is in scan row y % `rows`. The pixels of a scan row follow one another from channel 0."""

    width: int
    height: int
    order: str = COLOURS
    """A letter for each of a pixel's outputs, X for one that is not connected; or MONO."""
    rows: int = 1
    serpentine: bool = False
    """Every second line of a scan row runs from right to left."""
    planar: int = 0
    """Where each colour has chips of its own, the channels of one chip."""

    def __str__(self) -> str:
        return f"{self.width} × {self.height} {'mono' if self.order == MONO else self.order}"

    @property
    def _outputs(self) -> int:
        return 1 if self.order == MONO else len(self.order)

    @property
    def _colour_stride(self) -> int:
        """The pixels in a scan row, rounded up to whole chips if `planar`."""
        pixels = self.width * -(-self.height // self.rows)
        return pixels + -pixels % self.planar if self.planar else pixels

    @property
    def channels(self) -> int:
        """That a scan row takes."""
        return self._outputs * self._colour_stride

    def _addresses(self, channels: int) -> Ints:
        """`wr_addr` for [y, x, output], on a display of so many channels."""
        y, x, output = np.indices((self.height, self.width, self._outputs))
        line, row = np.divmod(y, self.rows)
        pixel = line * self.width + np.where(self.serpentine & (line % 2 == 1), self.width - 1 - x, x)
        channel = output * self._colour_stride + pixel if self.planar else pixel * self._outputs + output
        addresses: Ints = row * channels + channel
        return addresses

    def to_frames(self, pixels: Ints, channels: int) -> Ints:
        """From [frame, y, x, RGB] to [frame, address]. Outputs without a pixel are dark."""
        frames, addresses = np.zeros((len(pixels), self.rows * channels), np.int64), self._addresses(channels)
        if self.order == MONO:
            frames[:, addresses[..., 0]] = (pixels @ np.array(_LUMA_PERMILLE) + 500) // 1000
            return frames
        for output, letter in enumerate(self.order):
            if letter in COLOURS:
                frames[:, addresses[..., output]] = pixels[..., COLOURS.index(letter)]
        return frames

    def to_pixels(self, light: Floats, *, tinted: bool = False) -> Floats:
        """From [row, channel] to [y, x, RGB]. A mono display is white, or amber if `tinted`."""
        by_output = light.ravel()[self._addresses(light.shape[1])]
        by_letter = [[float(letter == colour) for colour in COLOURS] for letter in self.order]
        mono = [_AMBER if tinted else (1.0, 1.0, 1.0)]
        pixels: Floats = by_output @ np.array(mono if self.order == MONO else by_letter)
        return pixels
