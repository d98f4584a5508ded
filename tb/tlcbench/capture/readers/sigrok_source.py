"""sigrok and PulseView sessions (.sr), versions 1 and 2."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterator
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tlcmodels import Wave
from tlcmodels.trace import Ints
from tlcmodels.units import SECOND

from ...errors import InputError
from .archive import open_archive, read_settings, unpacked_size
from .budget import Budget
from .source import Chunk, Overrides, Signal, Source, Tap, in_picoseconds, make_picoseconds, parse_rate

SAMPLES = 1 << 20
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
        with open_archive(path, name) as archive:
            sections = read_settings(archive, "metadata", f"{name} is a sigrok session with damaged metadata")
            if (device := next((section for section in sections if "capturefile" in section), None)) is None:
                raise InputError(f"{name} is a sigrok session without logic channels")
            numbered = re.compile(re.escape(device["capturefile"]) + r"(?:-(\d{1,9}))?")
            parts = {int(m[1] or 0): info for info in archive.infolist() if (m := numbered.fullmatch(info.filename))}
        self._parts = [parts[number] for number in sorted(parts)]
        unit = device.get("unitsize", "")
        if not re.fullmatch("[0-9]{1,2}", unit) or not 1 <= int(unit) <= _MAX_UNIT:
            raise InputError(f"{name} gives {unit[:20]!r} as the bytes in a sample")
        self._unit, self._size = int(unit), unpacked_size(self._parts, path, name)
        if self._size % self._unit or sorted(parts) not in ([0], list(range(1, len(parts) + 1))):
            raise InputError(f"{name} is damaged: some of its samples are missing")
        self.rate_hz = given.sample_rate_hz or parse_rate(device.get("samplerate", ""))
        if not self.rate_hz:
            raise InputError(f"{name} states no sample rate; give it with --sample-rate")
        self._period_ps, self._samples = SECOND / self.rate_hz, self._size // self._unit
        self._check_length(self._samples / self.rate_hz)
        probes = {bit: device.get(f"probe{bit + 1}") for bit in range(8 * self._unit)}
        self.signals = [Signal((), probe, str(bit)) for bit, probe in probes.items() if probe]

    def _blocks(self) -> Iterator[NDArray[np.uint8]]:
        """[sample, byte], however the archive's members divide them."""
        rest = b""
        with open_archive(self._path, self.name) as archive:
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
                    waves[key] = Wave(make_picoseconds(at.astype(np.int64, copy=False), self._period_ps, done), levels)
            done += len(samples)
            yield Chunk(
                waves, int(in_picoseconds(np.array([done], np.int64), self._period_ps)[0]), done / self._samples
            )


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
    levels = np.arange(1 << bits, dtype=np.int64) & 1
    levels.flags.writeable = False
    return levels
