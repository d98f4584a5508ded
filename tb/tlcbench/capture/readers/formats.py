"""Recognises a waveform file by its content."""

from __future__ import annotations

import gzip
import re
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from pathlib import Path

from ...errors import InputError
from ...files import is_disk_full, naming_full_disk
from ...tables import text_encoding
from .archive import open_archive
from .budget import MAX_PACKING, Budget
from .csv_source import CsvSource
from .dsview_source import DsviewSource
from .fst_blocks import FST_HEADER, FST_WRAPPER, FST_WRAPPER_BYTES
from .fst_source import FstSource
from .saleae_source import SALEAE_MARK, SaleaeSource, exported_channels
from .sigrok_source import SigrokSource
from .source import MAX_BYTES, Overrides, Source
from .vcd_source import VcdSource

STANDARD_INPUT = Path("-")
_GZIP = b"\x1f\x8b"
_HEAD = 1 << 16
_BLOCK = 1 << 22
_SPARE_DISK = 1 << 28
_WRAPPER_GAIN = 20
"""An FST file of little but a clock gains this much from its gzip wrapper, and is no smaller a job for it."""
_KNOWN = "tlcbench reads VCD, FST, sigrok .sr, DSView .dsl, Saleae's binary export, and an instrument's CSV"
_SCREENSHOT = "picture, which holds no samples; export the waveform as CSV or VCD"
_BY_CONTENT = {
    rb"\x7f.{0,12}Data save": "a Saleae Logic 1 session (.logicdata); in Logic 1, export the data as CSV or VCD",
    rb"GHDLwave": "a GHW file; run GHDL with --vcd or --fst",
    rb"\xfd7zXZ": "packed with xz; unpack it first",
    rb"BZh\d": "packed with bzip2; unpack it first",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    rb"7z\xbc\xaf": "packed with 7-Zip; unpack it first",
    rb"Rar!\x1a": "packed with RAR; unpack it first",
    rb".{257}ustar[\0 ]": "a tar archive; unpack it first",
    rb"\xd0\xcf\x11\xe0": "a workbook or a document; save it as CSV",
    rb"BM.{4}\0{4}": f"a BMP {_SCREENSHOT}",
    rb"RIFF.{4}WEBP": f"a WebP {_SCREENSHOT}",
    rb"\x89PNG": f"a PNG {_SCREENSHOT}",
    rb"\xff\xd8\xff": f"a JPEG {_SCREENSHOT}",
    rb"GIF8[79]a": f"a GIF {_SCREENSHOT}",
    rb"(AG|RG)\d\d.{2}\0|.{0,2}:WFM#|.{0,50}WAVEDESC": "an oscilloscope's binary waveform; save it as CSV",
    rb"MATLAB \d": "a MATLAB file; export the waveform as CSV",
    rb"\[\*\]|\[dumpfile\] ": "a GTKWave save file; give the VCD or FST that it shows",
}
_BY_SUFFIX = {
    ".logicdata .sal": "a Saleae session; export the raw data as CSV",
    ".kvdat": "a KingstVIS session; export it as CSV",
    ".wfm .isf .trc .psdata": "an oscilloscope's binary waveform; save it as CSV",
    ".wlf .wdb .fsdb .vpd .trn .lxt .lxt2 .vzt": "a simulator's own database; dump a VCD or FST file",
}
"""Only for naming a binary file that its content does not identify."""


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
    The path `-` is standard input.
    """
    name = "standard input" if path == STANDARD_INPUT else str(path)
    given = Overrides(Fraction(rate_hz or 0) or None, Fraction(tick_ps or 0) or None, thresholds or {})
    with tempfile.TemporaryDirectory(prefix="tlcbench-") as folder:
        with naming_full_disk(f"a copy of {name} in {folder}"):
            source = _open(path, name, Path(folder), given)
        if thresholds and not source.takes_thresholds:
            raise InputError(f"--threshold is for an oscilloscope's CSV, and {name} has no such channel")
        yield source


def _open(path: Path, name: str, scratch: Path, given: Overrides) -> Source:
    try:
        if path != STANDARD_INPUT and path.exists() and (channels := exported_channels(path)):
            return SaleaeSource(channels, name, given)
        plain, budget = _unpacked(path, name, scratch)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{name} is {'cut off' if isinstance(error, EOFError) else 'damaged'} (gzip)") from error
    except OSError as error:
        if is_disk_full(error):
            raise
        raise InputError(f"cannot read {error.filename or name}: {error.strerror}") from error
    return _recognise(plain, name, scratch, budget, given)


def _unpacked(path: Path, name: str, scratch: Path) -> tuple[Path, Budget]:
    """A plain file that can be read more than once."""
    if path == STANDARD_INPUT:
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("`-` reads standard input, and nothing is piped into it")
        path = _copy(iter(partial(sys.stdin.buffer.read, _BLOCK), b""), scratch / "piped", name, MAX_BYTES)
    elif path.is_dir():
        raise InputError(f"cannot read {name}: it is a folder, and holds no digital_N.bin of Saleae's binary export")
    elif not path.is_file():
        with path.open("rb") as pipe:
            path = _copy(iter(partial(pipe.read, _BLOCK), b""), scratch / "piped", name, MAX_BYTES)
    if (stored := path.stat().st_size) > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES >> 30} GiB")
    most, packed = min(MAX_BYTES, MAX_PACKING * stored + 4 * _BLOCK), False
    # An FST file can have a gzip wrapper of its own inside the user's.
    for layer in range(2):
        with path.open("rb") as file:
            start = file.read(FST_WRAPPER_BYTES + len(_GZIP))
            wrapped = start.startswith(FST_WRAPPER) and start.endswith(_GZIP)
            if not (wrapped or start.startswith(_GZIP)):
                break
            file.seek(FST_WRAPPER_BYTES if wrapped else 0)
            blocks = iter(partial(gzip.GzipFile(fileobj=file).read, _BLOCK), b"")
            path = _copy(blocks, scratch / f"unpacked{layer}", name, most)
        packed = packed or not wrapped
        if wrapped:
            stored = min(path.stat().st_size, _WRAPPER_GAIN * stored)
    return path, Budget(name, stored, packed=packed)


def _copy(blocks: Iterable[bytes], target: Path, name: str, most: int) -> Path:
    room = shutil.disk_usage(target.parent).free - _SPARE_DISK
    with target.open("wb") as file:
        for block in blocks:
            if not file.tell() and len(block) > _HEAD and not block.strip(block[:1]):
                raise InputError(f"{name} is one byte over and over, not a waveform")
            if file.tell() + len(block) > most:
                limit = f"{MAX_BYTES >> 30} GiB" if most == MAX_BYTES else f"{MAX_PACKING} times its size"
                raise InputError(f"{name} unpacks to more than the limit of {limit}")
            if file.tell() > max(room, 0):
                raise InputError(f"no room to unpack {name} in the temporary folder; set TMPDIR to a larger one")
            file.write(block)
    return target


def _recognise(path: Path, name: str, scratch: Path, budget: Budget, given: Overrides) -> Source:
    with path.open("rb") as file:
        start = file.read(_HEAD)
    if start.startswith(b"PK\x03\x04"):
        return _session_reader(path, name)(path, name, budget, given)
    if start.startswith(SALEAE_MARK):
        return SaleaeSource({0: path}, name, given)
    if start.startswith(FST_HEADER):
        return FstSource(path, name, budget, scratch, given)
    for pattern, what in _BY_CONTENT.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"{name} is {what}")
    encoding = text_encoding(start)
    if encoding is None:
        named = (what for suffixes, what in _BY_SUFFIX.items() if name.lower().endswith(tuple(suffixes.split())))
        raise InputError(f"{name} is {next(named, f'a binary file of an unknown kind; {_KNOWN}')}")
    text = start.decode(encoding, "replace")
    if not text.strip():
        raise InputError(f"{name} is empty")
    if not re.search(r"(?:\A|[\r\n])[ \t]*\$(date|version|timescale|comment|scope|var)\b", text):
        return CsvSource(path, name, budget, given, otherwise=f"{name} is not a waveform; {_KNOWN}")
    if encoding.startswith(("utf-16", "utf-32")):
        with path.open(encoding=encoding, errors="replace", newline="") as wide:
            blocks = (block.encode() for block in iter(partial(wide.read, _BLOCK), ""))
            path, encoding = _copy(blocks, scratch / "narrow", name, MAX_BYTES), "utf-8"
    return VcdSource(path, name, budget, encoding, given)


def _session_reader(path: Path, name: str) -> type[SigrokSource | DsviewSource]:
    with open_archive(path, name) as archive:
        members = archive.namelist()
    if "meta.json" in members:
        raise InputError(f"{name} is a Saleae session; in Logic 2, export the raw data as CSV or binary")
    if "[Content_Types].xml" in members or "mimetype" in members:
        raise InputError(f"{name} is a workbook or a document; save it as CSV")
    if any(member.endswith(("waveform.csv", "waveform.vcd")) for member in members):
        raise InputError(f"{name} is a Vivado ILA archive (.ila); export it as VCD or CSV, or unzip it")
    if "metadata" in members:
        return SigrokSource
    if "header" in members:
        return DsviewSource
    raise InputError(f"{name} is a zip archive, but not a sigrok session or one of DSView; unpack it first")
