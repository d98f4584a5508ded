"""FST files. pywellen decodes their changes, in a process of its own."""

from __future__ import annotations

import gc
from array import array
from collections.abc import Generator, Iterator
from contextlib import closing
from fractions import Fraction
from functools import partial
from importlib.util import find_spec
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from tlcmodels import Wave
from tlcmodels.trace import NO_CHANGES
from tlcmodels.units import SECOND

from ...errors import InputError
from .budget import Budget
from .dump import Dump
from .fst_blocks import DAMAGE, read_outline
from .isolation import isolated
from .pauses import RECORDING
from .source import Chunk, Overrides, Tap, in_picoseconds

_BATCH = 1 << 18
_BLOCK = 2048


class FstSource(Dump):
    kind = "FST"

    def __init__(self, path: Path, name: str, budget: Budget, scratch: Path, given: Overrides) -> None:
        super().__init__(name, budget)
        if not find_spec("pywellen"):
            raise InputError(
                f"{name} is an FST file, and the package that reads FST (pywellen) is not installed. Convert it with "
                "GTKWave's `fst2vcd -f FILE.fst -o FILE.vcd`, or dump a VCD. With a Rust compiler, "
                "`pip install 'tlcbench[fst]'` adds the package"
            )
        self._path, self._damaged = scratch / "numbered.fst", f"{name} is a damaged FST file"
        try:
            header, self._last_tick, turns = read_outline(path, self._path, budget)
        except EOFError:
            raise InputError(f"{name} is cut off, or its simulator has not closed it") from None
        except DAMAGE:
            raise InputError(self._damaged) from None
        self._tick_ps = self._describe(header, given, (), undriven=False)
        self._last_tick = max([self._last_tick, *(tick for tick, _ in turns)])
        self._check_length(self._last_tick * self._tick_ps / SECOND)
        if self._last_tick >> 63:
            raise InputError(self._damaged)
        ticks, recording = np.array(turns, np.int64).reshape(-1, 2).T
        self._turns = Wave(ticks, recording)

    def _chunks(self, taps: list[Tap], probing: bool) -> Generator[Chunk, None, None]:
        tapped = list(dict.fromkeys(taps + self._breaks))
        decode = partial(_decode, self._path, tapped, self._turns, self._last_tick, self._tick_ps)
        with closing(isolated(decode, self._damaged)) as chunks:
            yield from self._with_windows(chunks, taps)


def _decode(path: Path, taps: list[Tap], turns: Wave, last_tick: int, tick_ps: Fraction) -> Iterator[Chunk]:
    import pywellen

    gc.disable()  # Changes come as millions of tuples, none in a cycle.
    variables = {var.name: var for var in pywellen.Waveform(str(path), multi_threaded=False).all_vars()}
    unfinished = {tap: iter(variables[f"n{tap.net}"].signal) for tap in taps}
    held = {RECORDING: turns} | {tap.key: NO_CHANGES for tap in taps}
    reached = 0
    while True:
        for tap, changes in list(unfinished.items()):
            if not len(held[tap.key]) or held[tap.key].times[-1] <= reached:
                more = _take(changes, tap)
                held[tap.key] = Wave.join([held[tap.key], more])
                if len(more) < _BATCH:
                    del unfinished[tap]
        reached = min((int(held[tap.key].times[-1]) for tap in unfinished), default=last_tick)
        waves = {}
        for key, wave in held.items():
            if len(wave) and (wave.times[-1] > last_tick or (wave.times[1:] < wave.times[:-1]).any()):
                raise ValueError("the times are out of order")
            ready, held[key] = wave.split(reached + 1)
            waves[key] = Wave(in_picoseconds(ready.times, tick_ps), ready.values)
        yield Chunk(waves, int(in_picoseconds(np.array([reached], np.int64), tick_ps)[0]), reached / max(last_tick, 1))
        if not unfinished:
            return


def _take(changes: Iterator[Any], tap: Tap) -> Wave:
    """The next changes of a tap's net, in ticks."""
    pairs, numbers = array("q"), chain.from_iterable(islice(changes, _BATCH))
    while block := list(islice(numbers, _BLOCK)):
        try:
            pairs.fromlist(block)
        except (TypeError, OverflowError):
            # X, Z or a very wide value. Stored negative, it is known to have been coded already.
            block[1::2] = [~tap.bits_in(f"{value:b}" if isinstance(value, int) else value) for value in block[1::2]]
            pairs.fromlist(block)
    ticks, raw = np.array(pairs, np.int64).reshape(-1, 2).T
    return Wave(ticks, np.where(raw < 0, ~raw, tap.bits_of(raw)))
