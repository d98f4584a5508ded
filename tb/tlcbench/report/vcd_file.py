"""Writes a recording as a VCD: the pins in the top scope, and what the model made of them under `model`."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, takewhile
from math import isnan
from operator import itemgetter
from pathlib import Path

import numpy as np
from vcd import VCDWriter

from tlcmodels import UNKNOWN, X
from tlcmodels.trace import NO_TIMES, Ints, all_x, format_value
from tlcmodels.units import NEVER, SECOND

from ..files import output_file
from .recording import Recording

Change = tuple[int, str, int]
"""Time, signal and value."""


def write_vcd(path: Path, recording: Recording, inputs: Iterable[Path] = ()) -> None:
    model = recording.model
    widths = recording.pins | recording.extra | recording.model_signals
    initial = dict.fromkeys([*recording.outputs, *recording.findings], 0) | dict(model.tied)
    comment = "Outputs are 1 while lit. A finding rises at its first time."
    if model.resolution_ps:
        comment += f" Acquisition at {SECOND / model.resolution_ps:.3f} Hz"
    changes = heapq.merge(
        _pins(recording),
        _latched(recording),
        _light(recording),
        sorted((time, name, 1) for name, time in recording.findings.items()),
        key=itemgetter(0),
    )
    with output_file(path, inputs) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        writer = VCDWriter(file, "1 ps", date="", comment=comment, version="tlcbench", check_values=False)
        variables = {}
        for signal, width in widths.items():
            *scopes, name = signal.split(".")
            name += f" [{width - 1}:0]" if width > 1 else ""
            variables[signal] = writer.register_var(
                (recording.scope, *scopes), name, "wire", width, initial.get(signal)
            )
        for time, signal, value in takewhile(lambda change: change[0] <= recording.end_ps, changes):
            writer.change(variables[signal], time, format_value(value, widths[signal]) if value >> 32 else value)
        writer.close(recording.end_ps)


def _pins(recording: Recording) -> Iterator[Change]:
    for trace in recording.traces:
        waves = trace.waves.values()
        times = np.concatenate([NO_TIMES, *(wave.times for wave in waves)])
        values = np.concatenate([NO_TIMES, *(wave.values for wave in waves)])
        names = np.repeat(np.array(list(trace.waves), object), [len(wave) for wave in waves] or 0)
        order = times.argsort(kind="stable")
        yield from zip(times[order].tolist(), names[order].tolist(), values[order].tolist(), strict=True)


def _latched(recording: Recording) -> Iterator[Change]:
    model = recording.model
    signals = {register: recording.register(register) for register in model.latched}
    held: dict[tuple[str, int], Ints] = {}
    time = 0
    for latch in recording.latches:
        # Where two registers are open at once, the one that opened first may be reported last.
        time = max(time, latch.time_ps)
        changed = latch.values != held.get((latch.register, latch.lane), UNKNOWN)
        held[latch.register, latch.lane] = latch.values
        for at in np.flatnonzero(changed).tolist():
            value = int(latch.values[at])
            signal = signals[latch.register][latch.lane * len(latch.values) + at]
            yield time, signal, all_x(model.registers[latch.register]) if value < 0 else value


def _light(recording: Recording) -> Iterator[Change]:
    """Spells of one output can touch or overlap, so they are counted, and the output is dark when none is left."""
    outputs = recording.outputs
    edges: list[tuple[int, int, int, bool]] = []
    lit: Counter[tuple[int, bool]] = Counter()
    for cycle in chain(recording.cycles, [None]):
        while edges and edges[0][0] < (cycle.start_ps if cycle else NEVER):
            time, ends, channel, unknown = heapq.heappop(edges)
            lit[channel, unknown] += -1 if ends else 1
            yield time, outputs[channel], 1 if lit[channel, False] else X if lit[channel, True] else 0
        if cycle is None:
            return
        if cycle.rows > 1:
            yield cycle.start_ps, "model.lit_row", all_x(cycle.rows.bit_length()) if cycle.row < 0 else cycle.row
        pulses = cycle.pulses.where(cycle.pulses.current != 0)
        columns = (pulses.channel, pulses.on_ps, pulses.off_ps, pulses.current)
        for channel, on, off, current in zip(*(column.tolist() for column in columns), strict=True):
            heapq.heappush(edges, (max(on, cycle.start_ps), 0, channel, isnan(current)))
            heapq.heappush(edges, (max(off, cycle.start_ps), 1, channel, isnan(current)))
