"""sigrok and PulseView sessions (.sr), versions 1 and 2."""

from __future__ import annotations

import configparser
import lzma
import re
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import numpy as np

from tlcmodels import Wave

from ...errors import InputError
from .source import MAX_BYTES, Chunk, Signal, Source, Tap, parse_rate

SAMPLES = 1 << 20
_MAX_METADATA = 1 << 20
_MAX_UNIT = 64


class SigrokSource(Source):
    kind = "sigrok session"
    captured = True

    def __init__(self, path: Path, name: str, rate_hz: Fraction | None) -> None:
        super().__init__(name)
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
        if self._size % self._unit or sorted(parts) not in ([0], list(range(1, len(parts) + 1))):
            raise InputError(f"{name} is damaged: some of its samples are missing")
        self.rate_hz = rate_hz or parse_rate(device.get("samplerate", ""))
        if not self.rate_hz:
            raise InputError(f"{name} states no sample rate; give it with --sample-rate")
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

    def _blocks(self) -> Iterator[bytes]:
        """Whole samples, however the archive's members divide them."""
        rest = b""
        with self._archive() as archive:
            for part in self._parts:
                with archive.open(part) as file:
                    while block := file.read(SAMPLES * self._unit):
                        rest += block
                        if len(rest) >= SAMPLES * self._unit:
                            yield rest[: SAMPLES * self._unit]
                            rest = rest[SAMPLES * self._unit :]
        if len(rest) >= self._unit:
            yield rest[: len(rest) - len(rest) % self._unit]

    def _chunks(self, taps: list[Tap]) -> Generator[Chunk, None, None]:
        done = 0
        before: dict[Tap, int] = {}
        for block in self._blocks():
            samples = np.frombuffer(block, np.uint8).reshape(-1, self._unit)
            waves = {}
            for tap in taps:
                byte, bit = divmod(int(tap.net), 8)
                levels = samples[:, byte] & (1 << bit) != 0
                at = np.flatnonzero(levels[1:] != levels[:-1]) + 1
                if before.get(tap) != levels[0]:
                    at = np.concatenate(([0], at))
                before[tap] = int(levels[-1])
                waves[tap.key] = Wave.of(self._sample_times(done + at), levels[at])
            done += len(samples)
            yield Chunk(waves, int(self._sample_times(np.array([done]))[0]), done * self._unit / self._size)
