"""Pictures into frames, and the model's light back into pictures. Only `reading` and `drawing` need Pillow."""

from __future__ import annotations

import re
from importlib.util import find_spec
from pathlib import Path

from ..errors import InputError

_SIGNATURES = {b"\x89PNG": "PNG", b"GIF87a": "GIF", b"GIF89a": "GIF", b"\xff\xd8\xff": "JPEG"}
_NOT_READ = {
    rb"BM.{4}\0{4}": "a BMP picture",
    rb"RIFF.{4}WEBP": "a WebP picture",
    rb"II\*\0|MM\0\*": "a TIFF picture",
    rb"\0.{3}ftyp(avi|hei|mif)": "an AVIF or HEIC picture",
    rb"\0.{3}ftyp|RIFF.{4}AVI |\x1a\x45\xdf\xa3": "a video",
    rb"(<\?xml.*)?<svg": "an SVG drawing",
}


def picture_format(path: Path) -> str | None:
    """By the file's content. A pipe is not looked at, since that would use up its start."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        head = file.read(512)
    for pattern, what in _NOT_READ.items():
        if re.match(pattern, head, re.DOTALL):
            raise InputError(f"{path} is {what}; save it as PNG, or as GIF if it moves")
    return next((name for signature, name in _SIGNATURES.items() if head.startswith(signature)), None)


def require_pillow() -> None:
    if find_spec("PIL") is None:
        raise InputError("pictures need Pillow: install it with `pip install pillow`")
