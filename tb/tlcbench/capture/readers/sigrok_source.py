"""sigrok and PulseView sessions (.sr), versions 1 and 2."""

from __future__ import annotations

import configparser
import lzma
import re
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tlcmodels import Wave
from tlcmodels.trace import Ints
from tlcmodels.units import SECOND

from ...errors import InputError
from .budget import MAX_PACKING, Budget
from .source import MAX_BYTES, Chunk, Overrides, Signal, Source, Tap, in_picoseconds, make_picoseconds, parse_rate

SAMPLES = 1 << 20
_MAX_METADATA = 1 << 20
_MAX_UNIT = 64
_BUSY = 64
"""A channel that changes once in so many samples gets a pass of its own."""


class SigrokSource(Source):
    kind = "sigrok session"
    captured = True
    evidence = "it holds samples"

    def __init__(self, path: Path, name: str, budget: Budget, given: Overrides) -> None:
        super().__init__(name, budget)
        self._path = path
        with self._archive() as archive:
            device = self._device(archive)
            numbered = re.compile(re.escape(device["capturefile"]) + r"(?:-(\d{1,9}))?")
            parts = {int(m[1] or 0): info for info in archive.infolist() if (m := numbered.fullmatch(info.filename))}
        self._parts = [parts[number] for number in sorted(parts)]
        self._size = sum(part.file_size for part in self._parts)
        unit = device.get("unitsize", "")
        if not re.fullmatch("[0-9]{1,2}", unit) or not 1 <= int(unit) <= _MAX_UNIT:
            raise InputError(f"{name} gives {unit[:20]!r} as the bytes in a sample")
        self._unit = int(unit)
        if not self._size:
            raise InputError(f"{name} holds no samples")
        if self._size > MAX_BYTES:
            raise InputError(f"{name} unpacks to more than the limit of {MAX_BYTES >> 30} GiB")
        # Members that overlap, or other methods than Deflate, pack far more.
        if self._size > MAX_PACKING * path.stat().st_size:
            raise InputError(f"{name} unpacks to more than the limit of {MAX_PACKING} times its size")
        if self._size % self._unit or sorted(parts) not in ([0], list(range(1, len(parts) + 1))):
            raise InputError(f"{name} is damaged: some of its samples are missing")
        self.rate_hz = given.sample_rate_hz or parse_rate(device.get("samplerate", ""))
        if not self.rate_hz:
            raise InputError(f"{name} states no sample rate; give it with --sample-rate")
        self._period_ps, self._samples = SECOND / self.rate_hz, self._size // self._unit
        self._check_length(self._samples / self.rate_hz)
        probes = {bit: device.get(f"probe{bit + 1}") for bit in range(8 * self._unit)}
        self.signals = [Signal((), probe, str(bit)) for bit, probe in probes.items() if probe]

    @contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(self._path) as archive:
                yield archive
        except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError) as error:
            raise InputError(f"{self.name} is a zip archive that is cut off, damaged or encrypted") from error

    def _device(self, archive: zipfile.ZipFile) -> configparser.SectionProxy:
        names = archive.namelist()
        if "meta.json" in names:
            raise InputError(f"{self.name} is a Saleae session; in Logic 2, export the raw data as CSV")
        if "[Content_Types].xml" in names or "mimetype" in names:
            raise InputError(f"{self.name} is a workbook or a document; save it as CSV")
        if "header" in names and "metadata" not in names:
            raise InputError(f"{self.name} is a DSView session (.dsl); in DSView, export it as VCD or CSV")
        if any(name.endswith(("waveform.csv", "waveform.vcd")) for name in names):
            raise InputError(f"{self.name} is a Vivado ILA archive (.ila); export it as VCD or CSV, or unzip it")
        if "metadata" not in names:
            raise InputError(f"{self.name} is a zip archive, but not a sigrok session")
        metadata = configparser.ConfigParser(interpolation=None, strict=False, delimiters="=")
        with archive.open("metadata") as file:
            try:
                metadata.read_string(file.read(_MAX_METADATA).decode("utf-8-sig", "replace"))
            except configparser.Error as error:
                raise InputError(f"{self.name} is a sigrok session with damaged metadata") from error
        devices = [metadata[section] for section in metadata.sections() if "capturefile" in metadata[section]]
        if not devices:
            raise InputError(f"{self.name} is a sigrok session without logic channels")
        return devices[0]

    def _blocks(self) -> Iterator[NDArray[np.uint8]]:
        """[sample, byte], however the archive's members divide them."""
        rest = b""
        with self._archive() as archive:
            for part in self._parts:
                with archive.open(part) as file:
                    while block := file.read(SAMPLES * self._unit):
                        block = rest + block
                        whole = len(block) - len(block) % self._unit
                        if whole:
                            yield np.frombuffer(block, np.uint8, whole).reshape(-1, self._unit)
                        rest = block[whole:]

    def _chunks(self, taps: list[Tap], probing: bool) -> Generator[Chunk, None, None]:
        bytes_: dict[int, _Byte] = {}
        for tap in taps:
            bytes_.setdefault(int(tap.net) // 8, _Byte()).keys[1 << int(tap.net) % 8] = tap.key
        done = 0
        for samples in self._blocks():
            waves = {}
            for place, byte in bytes_.items():
                for key, at, levels in byte.changes(np.ascontiguousarray(samples[:, place])):
                    waves[key] = Wave(make_picoseconds(at, self._period_ps, done), levels)
            done += len(samples)
            yield Chunk(waves, int(in_picoseconds(np.array([done]), self._period_ps)[0]), done / self._samples)


class _Byte:
    """Finds the changes of up to eight channels. Those that seldom change share one pass over the samples."""

    def __init__(self) -> None:
        self.keys: dict[int, str] = {}
        """By each channel's mask."""
        self._last: np.uint8 | None = None
        self._busy: set[int] = set()

    def changes(self, samples: NDArray[np.uint8]) -> Iterator[tuple[str, Ints, Ints]]:
        """The key, the samples at which it changes, and its levels there."""
        flips = np.empty_like(samples)
        flips[0] = 0xFF if self._last is None else samples[0] ^ self._last
        np.bitwise_xor(samples[1:], samples[:-1], out=flips[1:])
        self._last = samples[-1]
        seldom = np.flatnonzero(flips & sum(self.keys.keys() - self._busy) != 0)
        seldom_flips, busy = flips[seldom], set()
        for mask, key in self.keys.items():
            at = np.flatnonzero(flips & mask != 0) if mask in self._busy else seldom[seldom_flips & mask != 0]
            if len(at) > len(samples) // _BUSY:
                busy.add(mask)
            if len(at):
                first = int(samples[at[0]] & mask != 0)
                yield key, at, _alternating(len(at).bit_length())[first : first + len(at)]
        self._busy = busy


@cache
def _alternating(bits: int) -> Ints:
    levels = np.arange(1 << bits) & 1
    levels.flags.writeable = False
    return levels
