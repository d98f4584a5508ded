"""FST files."""

from __future__ import annotations

import struct
from collections.abc import Generator, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

from tlcmodels import Wave
from tlcmodels.trace import NO_CHANGES
from tlcmodels.units import SECOND

from ...errors import InputError
from . import wellen
from .isolation import isolated
from .source import Chunk, Overrides, Signal, Source, Tap

FST_HEADER = b"\x00" + (329).to_bytes(8, "big")
FST_WRAPPER = b"\xfe"
FST_WRAPPER_BYTES = 17
_BATCH = 1 << 18


class FstSource(Source):
    kind = "FST"

    def __init__(self, path: Path, name: str, given: Overrides) -> None:
        super().__init__(name)
        self._path, self.rate_hz = path, given.rate_hz
        self._damaged = f"{name} is a damaged FST file"
        self._check_whole()
        with path.open("rb") as file:
            last_tick, exponent, version = struct.unpack(">17xQ48xb128s", file.read(202))
        self.tick_ps = self._tick_ps = given.tick_ps or Fraction(10) ** exponent * SECOND
        self.tick_stated = not given.tick_ps
        self._check_length(last_tick * self._tick_ps / SECOND)
        self._last_ps = int(last_tick * self._tick_ps)
        self.simulated = wellen.names_a_simulator(version.decode("latin-1"))
        (self.signals,) = isolated(self._list_signals, self._damaged)

    def _check_whole(self) -> None:
        """The file is a row of blocks, each a type and a length. A simulator adds the last ones as it closes it."""
        size, at, blocks = self._path.stat().st_size, 0, 0
        with self._path.open("rb") as file:
            while at + 9 <= size:
                file.seek(at + 1)
                length = int.from_bytes(file.read(8), "big")
                if length < 8:
                    break
                at, blocks = at + 1 + length, blocks + 1
        if at != size or blocks < 3:
            raise InputError(f"{self.name} is cut off, or its simulator has not closed it")

    def _list_signals(self) -> Iterator[list[Signal]]:
        yield wellen.list_signals(wellen.load(self._path))

    def _chunks(self, taps: list[Tap]) -> Generator[Chunk, None, None]:
        return isolated(partial(self._decode, taps), self._damaged)

    def _decode(self, taps: list[Tap]) -> Iterator[Chunk]:
        unfinished = wellen.changes_of(wellen.load(self._path), taps)
        held = dict.fromkeys(taps, NO_CHANGES)
        reached = 0
        while unfinished:
            for tap, changes in list(unfinished.items()):
                if not len(held[tap]) or held[tap].times[-1] <= reached:
                    more = wellen.take(changes, _BATCH, tap, self._tick_ps)
                    held[tap] = Wave.join([held[tap], more])
                    if len(more) < _BATCH:
                        del unfinished[tap]
            reached = min((int(held[tap].times[-1]) for tap in unfinished), default=self._last_ps)
            waves = {}
            for tap, wave in held.items():
                if len(wave) and (wave.times[-1] > self._last_ps or (wave.times[1:] < wave.times[:-1]).any()):
                    raise InputError(self._damaged)
                waves[tap.key], held[tap] = wave.split(reached + 1)
            yield Chunk(waves, reached, reached / max(self._last_ps, 1))
