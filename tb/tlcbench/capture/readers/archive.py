"""What the sessions that are zip archives have in common."""

from __future__ import annotations

import configparser
import lzma
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import InputError
from .budget import MAX_PACKING
from .source import MAX_BYTES

_MAX_SETTINGS_BYTES = 1 << 20


@contextmanager
def open_archive(path: Path, name: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{name} is a zip archive that is cut off, damaged or encrypted") from error


def read_settings(archive: zipfile.ZipFile, member: str, damaged: str) -> list[configparser.SectionProxy]:
    """The sections of an INI file. `damaged` is the message for one that makes no sense."""
    settings = configparser.ConfigParser(interpolation=None, strict=False, delimiters="=")
    with archive.open(member) as file:
        try:
            settings.read_string(file.read(_MAX_SETTINGS_BYTES).decode("utf-8-sig", "replace"))
        except configparser.Error as error:
            raise InputError(damaged) from error
    return [settings[section] for section in settings.sections()]


def unpacked_size(members: Iterable[zipfile.ZipInfo], path: Path, name: str) -> int:
    """Of the members that hold the samples. Refuses none, and too many."""
    size = sum(member.file_size for member in members)
    if not size:
        raise InputError(f"{name} holds no samples")
    if size > MAX_BYTES:
        raise InputError(f"{name} unpacks to more than the limit of {MAX_BYTES >> 30} GiB")
    # Members that overlap, or other methods than Deflate, pack far more.
    if size > MAX_PACKING * path.stat().st_size:
        raise InputError(f"{name} unpacks to more than the limit of {MAX_PACKING} times its size")
    return size
