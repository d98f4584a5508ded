"""DSView sessions (.dsl): a zip archive with a bit for each sample, in numbered members for each channel."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Generator, Iterator
from pathlib import Path

import numpy as np

from tlcmodels import Wave
from tlcmodels.trace import Ints
from tlcmodels.units import SECOND

from ...errors import InputError
from .archive import open_archive, read_settings, unpacked_size
from .budget import Budget
from .source import Chunk, Overrides, Signal, Source, Tap, in_picoseconds, parse_rate

STEP_BYTES = 1 << 17
_MEMBER = re.compile(r"L-(\d{1,3})/(\d{1,9})")
_BYTES_PER_UNIT = 8


class DsviewSource(Source):
    kind = "DSView session"
    captured = True
    evidence = "it holds samples"

    def __init__(self, path: Path, name: str, budget: Budget, given: Overrides) -> None:
        super().__init__(name, budget)
        self._path = path
        with open_archive(path, name) as archive:
            sections = read_settings(archive, "header", f"{name} is a DSView session with a damaged header")
            members = {(int(m[1]), int(m[2])): i for i in archive.infolist() if (m := _MEMBER.fullmatch(i.filename))}
        header = {key: value for section in sections for key, value in section.items()}
        if not members:
            raise InputError(
                f"{name} is a DSView session of an oscilloscope, or of an early version; in DSView, export it as CSV"
            )
        unpacked_size(members.values(), path, name)
        if not re.fullmatch(r"[1-9][0-9]{0,17}", total := header.get("total samples", "")):
            raise InputError(f"{name} gives {total[:20]!r} as its number of samples")
        self._samples = int(total)
        self._blocks: dict[str, list[zipfile.ZipInfo]] = {}
        for (channel, number), member in sorted(members.items()):
            blocks = self._blocks.setdefault(str(channel), [])
            if number == len(blocks):
                blocks.append(member)
        if any(8 * sum(block.file_size for block in blocks) < self._samples for blocks in self._blocks.values()):
            raise InputError(f"{name} is damaged: some of its samples are missing")
        self.rate_hz = given.sample_rate_hz or parse_rate(header.get("samplerate", ""))
        if not self.rate_hz:
            raise InputError(f"{name} states no sample rate; give it with --sample-rate")
        self._period_ps = SECOND / self.rate_hz
        self._check_length(self._samples / self.rate_hz)
        self.signals = [Signal((), header.get(f"probe{net}") or net, net) for net in self._blocks]

    def _chunks(self, taps: list[Tap], probing: bool) -> Generator[Chunk, None, None]:
        with open_archive(self._path, self.name) as archive:
            channels = {tap.key: _changes(_steps(archive, self._blocks[tap.net])) for tap in taps}
            for start in range(0, self._samples, 8 * STEP_BYTES):
                end = min(start + 8 * STEP_BYTES, self._samples)
                waves = {}
                for key, changes in channels.items():
                    at, levels = next(changes)
                    count = at.searchsorted(end - start)  # The last block is padded.
                    waves[key] = Wave(in_picoseconds(start + at[:count], self._period_ps), levels[:count])
                self.budget.spend(len(taps) * STEP_BYTES // _BYTES_PER_UNIT, end / self._samples)
                yield Chunk(waves, int(self._sample_times(np.array([end], np.int64))[0]), end / self._samples)


def _steps(archive: zipfile.ZipFile, blocks: list[zipfile.ZipInfo]) -> Iterator[bytes]:
    """STEP_BYTES at a time, however the members divide them."""
    step = b""
    for block in blocks:
        with archive.open(block) as file:
            while more := file.read(STEP_BYTES - len(step)):
                step += more
                if len(step) == STEP_BYTES:
                    yield step
                    step = b""
    if step:
        yield step


def _changes(steps: Iterator[bytes]) -> Iterator[tuple[Ints, Ints]]:
    """For each step, the samples at which the channel changes, and its levels there. A byte's low bit is first."""
    level = None
    for step in steps:
        packed = np.frombuffer(step, np.uint8)
        if level is None:
            level = 1 - (step[0] & 1)  # So the first sample counts as a change.
        before = packed << 1
        before[1:] |= packed[:-1] >> 7
        before[0] |= level
        flips = (packed ^ before).view(np.uint8)
        busy = np.flatnonzero(flips != 0)
        bits = np.flatnonzero(np.unpackbits(flips[busy], bitorder="little").view(np.bool_))
        at = 8 * busy[bits >> 3].astype(np.int64) + (bits & 7)
        yield at, (np.arange(len(at), dtype=np.int64) + level + 1) & 1
        level = step[-1] >> 7
