"""Reads a file by pin."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from contextlib import closing
from dataclasses import replace

import numpy as np

from tlcmodels import Trace, Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_TIMES, all_x

from .readers.source import Source, Tap
from .wires import Wire

_NO_VALUE = -1
"""Before a signal's first value, so that a dump that opens with X is seen to."""


def read_wires(source: Source, wires: Mapping[str, Wire], *, probing: bool = False) -> Generator[Trace, None, None]:
    """The file's batches, by the wires' keys. `probing` is for signals that may turn out to be no pin."""
    levels = {tap: _NO_VALUE for wire in wires.values() for tap in wire.taps}
    with closing(source.read(list(levels), probing=probing)) as batches:
        for batch in batches:
            windows = {
                tap: PinWindow(all_x(tap.width) if level == _NO_VALUE else level, batch.waves[tap.key].distinct(level))
                for tap, level in levels.items()
            }
            levels.update((tap, window.after) for tap, window in windows.items() if len(window.times))
            yield replace(batch, waves={key: _assemble(wire, windows) for key, wire in wires.items()})


def _assemble(wire: Wire, windows: Mapping[Tap, PinWindow]) -> Wave:
    if len(wire.parts) == 1:
        times, values = windows[wire.taps[0]].times, windows[wire.taps[0]].values
    else:
        times = np.sort(np.concatenate([NO_TIMES, *(windows[tap].times for tap in wire.taps)]), kind="stable")
        values, low = np.zeros(len(times), np.int64), 0
        for part in wire.parts:
            values |= (windows[part].at(times) if isinstance(part, Tap) else part) << low
            low += part.width if isinstance(part, Tap) else 1
    wave = Wave(times, values ^ (wire.inverted & ~(values >> 32)) if wire.inverted else values)
    return wave.settled(_NO_VALUE) if len(wire.parts) > 1 else wave
