"""Reads a picture or an animation as 8-bit RGB over black."""

from __future__ import annotations

import io
import struct
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from tlcmodels.trace import Ints

from ..errors import InputError

MAX_BYTES = 200_000_000
MAX_PIXELS = 50_000_000
MAX_FRAMES = 1000
FREE_PIXELS, PIXELS_PER_BYTE = 100_000_000, 1000
"""Over all frames. A frame of a few bytes can make the whole canvas be drawn again."""
_SCANS_PER_PASS = 10
MAX_LEDS = 1 << 16
"""`wr_addr` has 16 bits."""
MAX_VALUES = 30_000_000
USUAL_DURATION_MS = 100
_GIF_EXTENSION, _GIF_IMAGE, _GIF_TRAILER = 0x21, 0x2C, 0x3B


@dataclass(frozen=True)
class Animation:
    pixels: Ints
    """[frame, y, x, RGB]"""
    durations_ms: list[int]
    source_size: tuple[int, int]


def read_picture(path: Path, kind: str, size: tuple[int, int] | None = None) -> Animation:
    """`size` is (width, height). A picture of another size is scaled to fit and centred."""
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is over {MAX_BYTES // 10**6} MB")
    pixels, durations = [], []
    try:
        with warnings.catch_warnings():
            # Pillow warns of huge pictures, which are refused here, and of odd metadata, which does no harm.
            warnings.simplefilter("ignore")
            for frame in _frames(path, kind):
                flat = _over_black(ImageOps.exif_transpose(frame))
                width, height = size or flat.size
                if width * height > MAX_LEDS:
                    raise InputError(
                        f"{path}: no controller drives {width} × {height} pixels; scale it with --geometry, as in 16x8"
                    )
                pixels.append(np.asarray(_fit(flat, width, height)))
                if len(pixels) * pixels[0].size > MAX_VALUES:
                    raise InputError(f"{path} has over {MAX_VALUES:,} values; scale it with --geometry")
                durations.append(round(frame.info.get("duration") or USUAL_DURATION_MS))
        return Animation(np.array(pixels, np.int64), durations, flat.size)
    except Image.DecompressionBombError:
        raise _too_large(path) from None
    except (OSError, SyntaxError, ValueError, EOFError, IndexError, struct.error) as error:
        why = "its header cannot be read" if isinstance(error, UnidentifiedImageError) else error
        raise InputError(f"{path} is a damaged or cut-off {kind}: {why}") from error


def _too_large(path: Path) -> InputError:
    return InputError(f"{path} has over {MAX_PIXELS:,} pixels; save a smaller copy")


def _frames(path: Path, kind: str) -> Iterator[Image.Image]:
    data = path.read_bytes()
    if kind == "GIF":
        _require_whole_gif(data)
    Image.open(io.BytesIO(data), formats=[kind]).verify()
    image = Image.open(io.BytesIO(data), formats=[kind])
    # A JPEG's further images are previews, and an animated PNG may start with a still for older viewers.
    count = 1 if kind == "JPEG" else getattr(image, "n_frames", 1)
    first = int(count > 1 and bool(image.info.get("default_image")))
    if count - first > MAX_FRAMES:
        raise InputError(f"{path} has {count - first} frames; at most {MAX_FRAMES} are played")
    allowed = FREE_PIXELS + PIXELS_PER_BYTE * len(data)
    # Each scan of a progressive JPEG goes over the whole picture.
    passes = max(1, data.count(b"\xff\xda") // _SCANS_PER_PASS) if kind == "JPEG" else 1
    for index in range(first, count):
        image.seek(index)
        if (pixels := image.width * image.height) > MAX_PIXELS:
            raise _too_large(path)
        if (count - index) * passes * pixels > allowed:
            drawn = f"{(count - first) * passes} times over {image.width} × {image.height} pixels"
            raise InputError(f"{path} draws {drawn}, more than the limit for a file of its size; save a smaller copy")
        allowed -= pixels
        yield image


def _require_whole_gif(data: bytes) -> None:
    """Pillow takes a GIF that is cut off between two frames for a shorter one."""

    def palette_bytes(flags: int) -> int:
        return 6 << (flags & 7) if flags & 0x80 else 0

    try:
        at = 13 + palette_bytes(data[10])
        while data[at] != _GIF_TRAILER:
            if data[at] in (_GIF_EXTENSION, _GIF_IMAGE):
                at += 2 if data[at] == _GIF_EXTENSION else 11 + palette_bytes(data[at + 9])
                while data[at]:
                    at += data[at] + 1
            at += 1
    except IndexError:
        raise EOFError("it ends before its end mark") from None


def _over_black(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        # Pillow's own conversion clips 16-bit grey instead of scaling it.
        grey = np.asarray(image)
        grey = np.where(grey == image.info.get("transparency", -1), 0, grey >> 8)
        image = Image.fromarray(grey.astype(np.uint8))
    return Image.alpha_composite(Image.new("RGBA", image.size, "black"), image.convert("RGBA")).convert("RGB")


def _fit(image: Image.Image, width: int, height: int) -> Image.Image:
    scale = min(width / image.width, height / image.height)
    scaled = image.resize(
        (max(1, round(image.width * scale)), max(1, round(image.height * scale))), Image.Resampling.BOX
    )
    canvas = Image.new("RGB", (width, height))
    canvas.paste(scaled, ((width - scaled.width) // 2, (height - scaled.height) // 2))
    return canvas
