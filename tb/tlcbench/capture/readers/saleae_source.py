"""The binary export of Saleae's Logic 2, versions 0 and 1: a file for each channel, with the times of its changes."""

from __future__ import annotations

import re
import struct
from collections.abc import Generator, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from math import isfinite
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from tlcmodels import Wave
from tlcmodels.trace import NO_CHANGES
from tlcmodels.units import SECOND

from ...errors import InputError
from .budget import Budget
from .pauses import MAX_GAPS, RECORDING
from .source import MAX_RATE_HZ, Chunk, Overrides, Signal, Source, Tap

SALEAE_MARK = b"<SALEAE>"
STEP = 1 << 16
"""Changes of one channel."""
_FILE_NAME = re.compile(r"(.*)digital_(\d{1,3})\.bin", re.IGNORECASE)
_DIGITAL = 0


class _Stretch(NamedTuple):
    """A time in which a channel was recorded without a break."""

    first_level: int
    rate_hz: float
    """0 in version 0, which states none."""
    begin_s: float
    end_s: float
    changes: int
    position: int
    """Of the first change's time in the file."""


def exported_channels(path: Path) -> dict[int, Path]:
    """By number, the files of the export that `path` is the folder of, or one file of. Empty for anything else."""
    own = _FILE_NAME.fullmatch(path.name) if path.is_file() else None
    if not (own or path.is_dir()):
        return {}
    exports: dict[str, dict[int, Path]] = {}
    for file in (path.parent if own else path).iterdir():
        if found := _FILE_NAME.fullmatch(file.name):
            exports.setdefault(found[1], {})[int(found[2])] = file
    # A user may have put something before the names, to keep several exports in one folder.
    prefix = own[1] if own else next(iter(exports)) if len(exports) == 1 else ""
    return dict(sorted(exports.get(prefix, {}).items()))


class SaleaeSource(Source):
    kind = "Saleae binary export"
    captured = True
    evidence = "an analyser wrote it"
    gap_cause = "a break in a channel's data"

    def __init__(self, files: Mapping[int, Path], name: str, given: Overrides) -> None:
        super().__init__(name, Budget(name, sum(file.stat().st_size for file in files.values()), packed=False))
        if given.tick_ps:
            raise InputError(f"--timescale does not apply to {name}: Saleae's binary export counts seconds")
        self._files = {str(number): file for number, file in files.items()}
        self._names = {net: name if len(files) == 1 else str(file) for net, file in self._files.items()}
        self._stretches = {net: _outline(file, self._names[net]) for net, file in self._files.items()}
        stretches = [stretch for own in self._stretches.values() for stretch in own]
        if not stretches:
            raise InputError(f"{name} holds no samples")
        self._zero_s = min(0.0, *(stretch.begin_s for stretch in stretches))
        self._check_length(max(stretch.end_s for stretch in stretches) - self._zero_s)
        self.origin = f"{self._zero_s:.9f}" if self._zero_s else ""
        slowest_hz = min(stretch.rate_hz for stretch in stretches)
        self.rate_hz = given.rate_hz or (Fraction(round(slowest_hz)) if 1 <= slowest_hz <= MAX_RATE_HZ else None)
        self.rounding_ps = 1 if self.rate_hz and SECOND % self.rate_hz else 0
        self.signals = [Signal((), f"Channel {net}", net) for net, own in self._stretches.items() if own]

    def _in_ps(self, seconds: float) -> int:
        return round((seconds - self._zero_s) * SECOND)

    def _chunks(self, taps: list[Tap], probing: bool) -> Generator[Chunk, None, None]:
        nets = [tap.net for tap in taps] or [self.signals[0].net]
        end_ps = max(self._in_ps(self._stretches[net][-1].end_s) for net in nets)
        unfinished = {tap.key: self._changes(tap.net) for tap in taps}
        held = {RECORDING: self._recording(nets, end_ps)} | dict.fromkeys(unfinished, NO_CHANGES)
        while True:
            for key in [key for key in unfinished if not len(held[key])]:
                held[key] = next(unfinished[key], NO_CHANGES)
                if not len(held[key]):
                    del unfinished[key]
            reached_ps = min((int(held[key].times[-1]) for key in unfinished), default=end_ps)
            waves = {}
            for key, wave in held.items():
                waves[key], held[key] = wave.split(reached_ps + 1)
            yield Chunk(waves, reached_ps, reached_ps / max(end_ps, 1))
            if not unfinished:
                return

    def _recording(self, nets: list[str], end_ps: int) -> Wave:
        """1 while every one of these channels has data."""
        steps = {0: 0}
        for stretch in (stretch for net in nets for stretch in self._stretches[net]):
            for time_ps, step in ((self._in_ps(stretch.begin_s), 1), (self._in_ps(stretch.end_s), -1)):
                steps[time_ps] = steps.get(time_ps, 0) + step
        times = [time_ps for time_ps in sorted(steps) if time_ps < end_ps]
        return Wave.of(times, np.cumsum([steps[time_ps] for time_ps in times]) == len(nets)).settled(1)

    def _changes(self, net: str) -> Iterator[Wave]:
        with self._files[net].open("rb") as file:
            for stretch in self._stretches[net]:
                yield Wave.of([self._in_ps(stretch.begin_s)], [stretch.first_level])
                file.seek(stretch.position)
                last_s = stretch.begin_s
                for done in range(0, stretch.changes, STEP):
                    seconds = np.frombuffer(file.read(8 * min(STEP, stretch.changes - done)), "<f8")
                    bounded = np.concatenate(([last_s], seconds, [stretch.end_s]))
                    if not (bounded[:-1] <= bounded[1:]).all():
                        raise InputError(f"{self._names[net]} is damaged: its times are out of order")
                    last_s = float(seconds[-1])
                    levels = (np.arange(len(seconds), dtype=np.int64) + done + stretch.first_level + 1) & 1
                    yield Wave(np.rint((seconds - self._zero_s) * SECOND).astype(np.int64), levels)


def _outline(path: Path, name: str) -> list[_Stretch]:
    size = path.stat().st_size
    with path.open("rb") as file:
        if file.read(len(SALEAE_MARK)) != SALEAE_MARK:
            raise InputError(f"{name} is not a binary export of Saleae's Logic 2")
        try:
            stretches = list(_read_stretches(file, name, size))
        except (struct.error, EOFError):
            raise InputError(f"{name} is cut off") from None
    bounds = [bound for stretch in stretches for bound in (stretch.begin_s, stretch.end_s)]
    in_order = all(map(isfinite, bounds)) and all(earlier <= later for earlier, later in pairwise(bounds))
    if not in_order or any(stretch.first_level > 1 for stretch in stretches):
        raise InputError(f"{name} is a damaged Saleae export")
    return stretches


def _read_stretches(file: BinaryIO, name: str, size: int) -> Iterator[_Stretch]:
    version, kind = struct.unpack("<ii", file.read(8))
    if kind != _DIGITAL:
        raise InputError(f"{name} is an analog channel of Saleae's binary export; export the raw data as CSV")
    if version not in (0, 1):
        raise InputError(f"{name} is version {version} of Saleae's binary export; export the raw data as CSV")
    (count,) = struct.unpack("<Q", file.read(8)) if version else (1,)
    if count > MAX_GAPS:
        raise InputError(f"{name} has more than the limit of {MAX_GAPS} gaps")
    for _ in range(count):
        (first_level,) = struct.unpack("<I", file.read(4))
        (rate_hz,) = struct.unpack("<d", file.read(8)) if version else (0.0,)
        begin_s, end_s, changes = struct.unpack("<ddQ", file.read(24))
        yield _Stretch(first_level, rate_hz, begin_s, end_s, changes, file.tell())
        if file.tell() + 8 * changes > size:
            raise EOFError
        file.seek(8 * changes, 1)
