"""Which of a capture's other signals select a matrix's rows. They step along with the latch."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from tlcmodels.trace import Ints

from ..diagnosis import thresholds
from .signs import MOST_EVENTS, Probe, share

ROW_REGISTER_BITS = 8
Selects = list[Probe | None]
"""From the first line or the lowest bit up. None stands for one that the others leave a place for."""


def _levels_between(latch: Probe, probes: Sequence[Probe]) -> dict[Probe, Ints]:
    """Midway between each two latches, for the signals that move little more than that shows."""
    rises = latch.rises[:MOST_EVENTS]
    middles = (rises[1:] + rises[:-1]) // 2
    found = {}
    for probe in probes if len(middles) > 2 else ():
        levels, moves = probe.pin.at(middles), np.ptp(probe.changes.searchsorted(middles[[0, -1]], "right"))
        if levels.max() == 1 and levels.min() == 0 and moves <= 2 * len(middles) + 2:
            found[probe] = levels
    return found


def row_lines(latch: Probe, probes: Sequence[Probe]) -> tuple[Selects, int]:
    """The signals that take turns, in the order of their turns, and the level at which they are off."""
    levels = _levels_between(latch, probes)
    best: tuple[Selects, int] = [], 0
    for off in (0, 1):
        turns = {probe: np.flatnonzero(own != off) for probe, own in levels.items()}
        turns = {probe: at for probe, at in turns.items() if share(np.diff(at) == 1) <= 1 - thresholds.MOSTLY}
        spacings = np.concatenate([np.zeros(0, np.int64), *map(np.diff, turns.values())])
        rows = int(np.median(spacings)) if len(spacings) else 0
        turns = {probe: at for probe, at in turns.items() if len(at) == 1 or np.median(np.diff(at)) == rows}
        places = {int(np.bincount(at % rows).argmax() if rows else at[0]): probe for probe, at in turns.items()}
        if len(places) > max(len(best[0]), 1 if rows else 2):
            lines: Selects = [places.get(row) for row in range(rows)]
            best = lines if rows == len(places) + 1 else [places[row] for row in sorted(places)], off
    return best


def address_bits(latch: Probe, probes: Sequence[Probe]) -> Selects:
    """The signals that count up or down from latch to latch."""
    levels = _levels_between(latch, probes)
    bits: Selects = []
    count, last_run = np.zeros(max(min(len(latch.rises), MOST_EVENTS) - 1, 0), np.int64), 0.5
    for probe in sorted(levels, key=lambda probe: -np.count_nonzero(np.diff(levels[probe]))):
        moves = np.flatnonzero(np.diff(levels[probe]))
        runs = np.diff(moves)
        run = float(np.median(runs)) if len(runs) else 2 * last_run
        if bits:
            wraps = np.count_nonzero(np.diff((count == 0).astype(np.int64)) == 1)
            carries = max(share(count[moves + 1] == 0), share(count[moves] == 0))
            counts = carries >= 2 / 3 and len(moves) >= wraps // 2 and run <= 4 * last_run
        else:
            counts = len(moves) > thresholds.HABIT and share(runs == run) >= 2 / 3
        if counts:
            bits += [None] if run == 4 * last_run else []
            count, last_run = count | levels[probe] << len(bits), run
            bits.append(probe)
    return bits


def row_register(latch: Probe, probes: Sequence[Probe]) -> tuple[Probe, ...]:
    """The clock, the data and the latch of a shift register that holds one row at a time. Empty if there is none."""
    for own_latch, clock in permutations(probes, 2):
        pulses = len(own_latch.rises)
        if abs(pulses - len(latch.rises)) > len(latch.rises) / 4 + 1 or len(clock.rises) < ROW_REGISTER_BITS * (
            pulses - 1
        ):
            continue
        counts, ends = clock.clocks_before(own_latch)[1:], clock.rises.searchsorted(own_latch.rises[1:MOST_EVENTS])
        if share((counts > 0) & (counts % ROW_REGISTER_BITS == 0)) < thresholds.MOSTLY:
            continue
        edges = clock.rises[ends[ends >= ROW_REGISTER_BITS, None] - np.arange(1, ROW_REGISTER_BITS + 1)]
        for data in (
            probe for probe in probes if probe not in (clock, own_latch) and len(probe.rises) <= 2 * pulses + 2
        ):
            held = data.pin.at(edges)
            if (
                share(np.isin(held.sum(axis=1), (1, ROW_REGISTER_BITS - 1))) >= thresholds.MOSTLY
                and (held != held[0]).any()
            ):
                return clock, data, own_latch
    return ()
