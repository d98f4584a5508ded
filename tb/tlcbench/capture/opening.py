"""The first part of a waveform, and the loads in it. The chain and the start are worked out from them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from tlcmodels import ChipModel, Trace
from tlcmodels.links import Link
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, Ints, all_x

from ..diagnosis import thresholds
from .harness import read_wires
from .readers.source import Source, head
from .signs import bursts
from .wires import Wire

_OPENING_CHANGES = 200_000
_MAX_LOAD_CHANGES = 4_000_000
_ENOUGH_LOADS = 8
_MAX_LOADS = 500


@dataclass(frozen=True)
class Load:
    """The clocks before one latch."""

    link: Link
    time_ps: int
    edges: Ints
    bits: Ints
    """The data pin at each edge."""
    first: bool
    """No latch came before it since the recording began or resumed, so it may have missed its start."""
    dark: bool
    """BLANK was high at the first clock, so the clocks were given to shift and not to count."""


class Opening:
    """`model` gives the pins and what is tied; its chain does not matter. `one_clock`: the shift clock also counts."""

    def __init__(self, model: ChipModel, trace: Trace, *, one_clock: bool = False) -> None:
        self.model, self.trace = model, trace
        self.links = [replace(link, free_running=True) for link in model.links] if one_clock else list(model.links)
        self.pins = {
            name: PinWindow(model.tied.get(name, all_x(pin.width)), trace.waves.get(name, NO_CHANGES).settled(-1))
            for name, pin in model.inputs.items()
        }
        self.recorded = {name: window for name, window in self.pins.items() if len(window.times)}
        self.start_ps = min((int(window.times[0]) for window in self.recorded.values()), default=0)
        self.loads = sorted((load for link in self.links for load in self._loads(link)), key=lambda x: x.time_ps)

    def edges(self, link: Link) -> Ints:
        edges = link.edges(self.pins)
        return edges[link.selected(self.pins, edges)]

    def _loads(self, link: Link) -> Iterator[Load]:
        edges, blank = self.edges(link), self.model.blank_pin
        latches = self._latches(link, edges)[:_MAX_LOADS]
        bounds = [0, *edges.searchsorted(latches, "right").tolist()]
        firsts = {0, *latches.searchsorted(self.trace.gaps).tolist()}
        for index in np.flatnonzero(link.selected(self.pins, latches)).tolist():
            if len(own := edges[bounds[index] : bounds[index + 1]]):
                dark = blank is not None and self.pins[blank].level(int(own[0])) == 1
                yield Load(link, int(latches[index]), own, self.pins[link.data].at(own), index in firsts, dark)

    def _latches(self, link: Link, edges: Ints) -> Ints:
        if link.latch:
            # A latch that leaves X for 1 opens as well.
            latch = self.pins[link.latch]
            rises: Ints = latch.times[(latch.values == 1) & (latch.times > self.start_ps)]
            return rises
        # A pause latches. Where short ones come between long ones, the long ones end the frames.
        pauses, sizes = link.latch_times(self.pins, self.trace.end_ps), bursts(edges)
        is_whole = np.diff(edges.searchsorted(pauses), prepend=0)[1:] % link.depth == 0
        are_alike = len(sizes) > thresholds.HABIT and not np.ptp(sizes[1:-1])
        if not len(pauses) or (is_whole.all() and not are_alike):
            return pauses
        long_pauses: Ints = edges[np.cumsum(sizes) - 1]
        return long_pauses[: long_pauses.searchsorted(pauses[-1])]


def read_start(source: Source, wires: Mapping[str, Wire]) -> tuple[list[Trace], bool]:
    """The first batches, and whether they are the whole file."""
    with closing(read_wires(source, wires)) as batches:
        first = head(batches, _OPENING_CHANGES)
        return first, _changes(first) < _OPENING_CHANGES


def with_enough_loads(source: Source, wires: Mapping[str, Wire], opening: Opening, *, one_clock: bool) -> Opening:
    """Reads on where frames are rare. The PWM clock is left out, so that memory does not grow with the wait."""
    if len(opening.loads) >= _ENOUGH_LOADS:
        return opening
    needed = {
        pin for x in opening.links for pin in (x.clock, x.data, x.latch, x.output, x.polarity, x.inhibit, *x.when)
    }
    needed.add(opening.model.blank_pin)
    taken: list[Trace] = []
    with closing(read_wires(source, {pin: wire for pin, wire in wires.items() if pin in needed})) as batches:
        while _changes(taken) < _MAX_LOAD_CHANGES and (more := head(batches, _changes(taken) + 2000)):
            taken = [Trace.join([*taken, *more])]
            opening = Opening(opening.model, taken[0], one_clock=one_clock)
            if len(opening.loads) >= _ENOUGH_LOADS:
                break
    return opening


def _changes(batches: list[Trace]) -> int:
    return sum(len(wave) for batch in batches for wave in batch.waves.values())
