"""Recognises a waveform file by its content."""

from __future__ import annotations

import gzip
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from io import BufferedIOBase
from pathlib import Path

from ...errors import InputError
from ...tables import text_encoding
from .csv_source import CsvSource
from .fst_source import FST_HEADER, FST_WRAPPER, FST_WRAPPER_BYTES, FstSource
from .sigrok_source import SigrokSource
from .source import MAX_BYTES, Overrides, Source
from .vcd_source import VcdSource

_GZIP = b"\x1f\x8b"
_HEAD = 1 << 16
_SPARE_DISK = 1 << 28
_KNOWN = "tlcbench reads VCD, FST, sigrok .sr, and CSV from sigrok or Saleae Logic 2"
_OTHERS = {
    b"<SALEAE>": "a Saleae binary export; export the raw data as CSV",
    b"GHDLwave": "a GHW file; run GHDL with --vcd or --fst",
    b"\xfd7zXZ": "packed with xz; unpack it first",
    b"BZh": "packed with bzip2; unpack it first",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
}


@contextmanager
def open_source(
    path: Path,
    rate_hz: Fraction | None = None,
    *,
    tick_ps: Fraction | None = None,
    thresholds: Mapping[str, float] | None = None,
) -> Iterator[Source]:
    """`rate_hz` gives time to a file that only counts samples, and overrides the rate that a file states.

    `tick_ps` overrides the unit of its times. `thresholds` are in volts, by an analog channel's name or "" for all.
    """
    name = str(path)
    with tempfile.TemporaryDirectory(prefix="tlcbench-") as folder:
        scratch = Path(folder)
        try:
            plain = _unpacked(path, name, scratch)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"{name} is {'cut off' if isinstance(error, EOFError) else 'damaged'} (gzip)") from error
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror}") from error
        yield _recognise(plain, name, scratch, Overrides(rate_hz, tick_ps, thresholds or {}))


def _unpacked(path: Path, name: str, scratch: Path) -> Path:
    """A plain file that can be read more than once."""
    if not path.is_file():
        with path.open("rb") as pipe:
            path = _copy(pipe, scratch / "piped", name)
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES >> 30} GiB")
    # An FST file can have a gzip wrapper of its own inside the user's.
    for layer in range(2):
        with path.open("rb") as file:
            start = file.read(FST_WRAPPER_BYTES + len(_GZIP))
            wrapped = start.startswith(FST_WRAPPER) and start.endswith(_GZIP)
            if not (wrapped or start.startswith(_GZIP)):
                break
            file.seek(FST_WRAPPER_BYTES if wrapped else 0)
            path = _copy(gzip.GzipFile(fileobj=file), scratch / f"unpacked{layer}", name)
    return path


def _copy(stream: BufferedIOBase, target: Path, name: str) -> Path:
    room = shutil.disk_usage(target.parent).free - _SPARE_DISK
    with target.open("wb") as file:
        while block := stream.read(1 << 22):
            if not file.tell() and len(block) > _HEAD and not block.strip(block[:1]):
                raise InputError(f"{name} is one byte over and over, not a waveform")
            if file.tell() + len(block) > MAX_BYTES:
                raise InputError(f"{name} unpacks to more than the limit of {MAX_BYTES >> 30} GiB")
            if file.tell() > max(room, 0):
                raise InputError(f"no room to unpack {name} in the temporary folder; set TMPDIR to a larger one")
            file.write(block)
    return target


def _recognise(path: Path, name: str, scratch: Path, given: Overrides) -> Source:
    with path.open("rb") as file:
        start = file.read(_HEAD)
    if start.startswith(b"PK\x03\x04"):
        return SigrokSource(path, name, given.rate_hz)
    if start.startswith(FST_HEADER):
        return FstSource(path, name, given)
    for magic, what in _OTHERS.items():
        if start.startswith(magic):
            raise InputError(f"{name} is {what}")
    encoding = text_encoding(start)
    if encoding is None:
        raise InputError(f"{name} is a binary file of an unknown kind; {_KNOWN}")
    text = start.decode(encoding, "replace")
    if not text.strip():
        raise InputError(f"{name} is empty")
    if re.search(r"^\s*\$(date|version|timescale|comment|scope|var)\b", text, re.MULTILINE):
        return VcdSource(path, name, encoding, scratch, given)
    return CsvSource(path, name, given.rate_hz, otherwise=f"{name} is not a waveform; {_KNOWN}")
