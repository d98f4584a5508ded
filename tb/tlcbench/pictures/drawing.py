"""Draws light as a panel of LEDs."""

from __future__ import annotations

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageChops, ImageFilter

from tlcmodels.trace import Floats

from ..errors import InputError
from .layout import Layout

SCREEN_GAMMA = 2.2
MAX_PIXELS = 100_000_000
"""In all frames together, which the encoders hold at once."""
_USUAL_WIDTH, _LARGEST_LED, _SMALLEST_ROUND_LED = 900, 40, 4
_RADIUS, _GLOW = 0.37, 0.55
_BOARD, _DARK_LED = (9, 10, 13), (25, 26, 30)
_UNKNOWN = (0.02, 0.04, 0.09)


def choose_led_size(layout: Layout, frames: int, wanted: int | None) -> int:
    """The pixels from one LED to the next."""
    most = int((MAX_PIXELS / (frames * layout.width * layout.height)) ** 0.5)
    size = wanted or max(1, min(_USUAL_WIDTH // max(layout.width, layout.height), _LARGEST_LED, most))
    if size > most:
        raise InputError(f"{frames} frames of {layout} at --led-size {size} come to over {MAX_PIXELS:,} pixels")
    return size


def draw(light: Floats, layout: Layout, led_size: int) -> Image.Image:
    """`light` is [row, channel], as a share of full scale. Below four pixels an LED is a plain square."""
    is_round = led_size >= _SMALLEST_ROUND_LED
    linear = layout.to_pixels(light, tinted=is_round)
    linear[np.isnan(linear).any(axis=2)] = _UNKNOWN
    dots = Image.fromarray(np.rint(255 * linear.clip(0, 1) ** (1 / SCREEN_GAMMA)).astype(np.uint8))
    size = layout.width * led_size, layout.height * led_size
    squares = dots.resize(size, Image.Resampling.NEAREST)
    if not is_round:
        return squares
    offsets = np.arange(led_size) + 0.5 - led_size / 2
    disc = (_RADIUS * led_size + 0.5 - np.hypot(offsets, offsets[:, None])).clip(0, 1)
    discs = Image.fromarray(np.tile(np.rint(255 * disc).astype(np.uint8), (layout.height, layout.width)))
    lit = Image.composite(squares, Image.new("RGB", size), discs)
    glow = lit.filter(ImageFilter.GaussianBlur(led_size / 3)).point(lambda level: round(_GLOW * level))
    board = ImageChops.add(Image.new("RGB", size, _BOARD), glow)
    return Image.composite(ImageChops.lighter(squares, Image.new("RGB", size, _DARK_LED)), board, discs)


def encode(images: Sequence[Image.Image], durations_ms: Sequence[int], kind: str) -> bytes:
    """`kind` is PNG or GIF. Either is animated if there is more than one image."""
    file = io.BytesIO()
    if len(images) == 1:
        images[0].save(file, kind)
    else:
        images[0].save(file, kind, save_all=True, append_images=images[1:], duration=list(durations_ms), loop=0)
    return file.getvalue()
