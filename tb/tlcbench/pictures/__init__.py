"""Pictures into frames, and the model's light back into pictures. Only `reading` and `drawing` need Pillow."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

from ..errors import InputError

_SIGNATURES = {b"\x89PNG": "PNG", b"GIF87a": "GIF", b"GIF89a": "GIF", b"\xff\xd8\xff": "JPEG"}


def picture_format(path: Path) -> str | None:
    """By the file's content. A pipe is not looked at, since that would use up its start."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        head = file.read(8)
    return next((name for signature, name in _SIGNATURES.items() if head.startswith(signature)), None)


def require_pillow() -> None:
    if find_spec("PIL") is None:
        raise InputError("pictures need Pillow: install it with `pip install pillow`")
