"""What the start of a waveform says: how many chips there are, and whether they had just been powered."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np

from tlcmodels import ChipModel, Trace
from tlcmodels.chip import MAX_CHAIN
from tlcmodels.links import Link
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, NO_TIMES, Ints, all_x

from ..errors import InputError
from .readers.source import Source

_MAX_LOADS = 500
_CHANGES_TRIED = 40_000
_LONG_REGISTER = 96


@dataclass(frozen=True)
class Load:
    """The clocks before one latch."""

    link: Link
    time_ps: int
    edges: Ints
    first: bool
    """No latch came before it, so the file may have missed its start."""
    data_clocks: int
    """The clocks from the first change of the data on."""
    dark: bool
    """BLANK was high at the first clock, so the clocks were given to shift and not to count."""


class Guess(NamedTuple):
    chips: int
    evidence: str = ""
    doubt: str = ""
    """Why another number may be right."""


class Opening:
    """The first part of a waveform. `model` gives the pins and what is tied; its chain does not matter."""

    def __init__(self, model: ChipModel, trace: Trace) -> None:
        self._model, self._trace = model, trace
        self._pins = {
            name: PinWindow(model.tied.get(name, all_x(pin.width)), trace.waves.get(name, NO_CHANGES))
            for name, pin in model.inputs.items()
        }
        self._recorded = [window for window in self._pins.values() if len(window.times)]
        self._start_ps = min((int(window.times[0]) for window in self._recorded), default=0)
        self.loads = sorted((load for link in model.links for load in self._loads(link)), key=lambda x: x.time_ps)

    def _loads(self, link: Link) -> Iterable[Load]:
        edges, latch = link.edges(self._pins), self._pins[link.latch]
        latches = latch.times[(latch.values == 1) & (latch.times > self._start_ps)][:_MAX_LOADS]
        edges, changes = edges[link.selected(self._pins, edges)], self._pins[link.data].changes
        bounds = [0, *edges.searchsorted(latches, "right").tolist()]
        for index in np.flatnonzero(link.selected(self._pins, latches)).tolist():
            if len(own := edges[bounds[index] : bounds[index + 1]]):
                later = changes[changes.searchsorted(own[0]) :]
                data_clocks = len(own) - int(own.searchsorted(later[0])) if len(later) else 0
                dark = "blank" in self._pins and self._pins["blank"].level(int(own[0])) == 1
                yield Load(link, int(latches[index]), own, index == 0, data_clocks, dark)

    def chain(self, *, from_power_up: bool) -> Guess:
        whole = [load for load in self.loads if from_power_up or not load.first]
        for loads in (whole, self.loads):
            counted = [x for x in loads if not x.link.free_running]
            exact = [x for x in loads if x.link.free_running and len(x.edges) % x.link.depth == 0]
            if counted:
                return self._vote(counted, partial=loads is not whole)
            if exact and loads is whole:
                # A PWM cycle can be a whole number of chips long by chance.
                dark = [x for x in exact if x.dark and len(x.edges) >= max(other.data_clocks for other in loads)]
                return self._vote(dark or exact, partial=False)
        if self.loads:
            # Surplus clocks carry no data, so the longest burst of it is the least that the chain holds.
            load = max(self.loads, key=lambda x: x.data_clocks)
            if 0 < load.data_clocks < 0.9 * len(load.edges):
                chips = ceil(load.data_clocks / load.link.depth)
                evidence = f"a guess from {load.data_clocks} clocks of data; --chain sets it"
                return Guess(_in_range(chips), evidence, "chips further along that are sent only zeros; give --chain")
            raise InputError(f"cannot work out the number of chips, as {load.link.clock.upper()} runs on; give --chain")
        return Guess(1, "assumed, since no latch follows any clocks; --chain sets it")

    def _vote(self, loads: list[Load], *, partial: bool) -> Guess:
        """The usual length for each register, and of those the longest: too short a guess would hide short frames."""
        # One surplus clock would add a chip to a register of one word.
        loads = [load for load in loads if load.link.depth > 1] or loads
        winners = []
        for register in dict.fromkeys(load.link.register for load in loads):
            own = [load for load in loads if load.link.register == register]
            depth = own[0].link.depth
            slack = max(depth - 2, 0) if partial else (depth - 1) // 2
            chips = [max(1, (len(load.edges) + slack) // depth) for load in own]
            most = max(Counter(chips).items(), key=lambda vote: (vote[1], vote[0]))[0]
            counts = Counter(len(load.edges) for load, n in zip(own, chips, strict=True) if n == most)
            winners.append((most, counts.total(), counts.most_common(1)[0][0], own[0].link))
        most, _, clocks, link = max(winners, key=lambda winner: winner[:2])
        evidence = f"from {clocks} {link.clock.upper()} clocks to a {link.register} latch; --chain sets it"
        return Guess(_in_range(most), evidence, "" if partial else _doubt(loads, most))

    def from_power_up(self, source: Source, running: ChipModel) -> bool:
        """`running` is a fresh model with the right chain that blames nothing on the start."""
        undriven = [window.values[0] >> 32 for window in self._recorded]
        if all(undriven) if self._start_ps else any(undriven):
            return True
        changes = np.sort(np.concatenate([NO_TIMES, *(window.changes for window in self._recorded)]), kind="stable")
        if len(changes) < 2:
            return False
        lead, pauses = changes[0] - self._start_ps, np.diff(changes)
        if source.captured or source.rate_hz or self._start_ps:
            # A display that is running never rests for longer than it does later on.
            return bool(lead > 2 * pauses.max())
        if not source.simulated and any(self._pins[link.latch].level(0) == 1 for link in self._model.links):
            return False
        if any(self._is_cut(load, running.chain, source) for load in self.loads if load.first):
            return False
        return not self._first_cycle_is_cut(running, source, int(lead), pauses)

    def _is_cut(self, first: Load, chain: int, source: Source) -> bool:
        """A short first load whose clock was already running, from a driver that sends whole ones later."""
        later = [load for load in self.loads if not load.first]
        if not later or any(len(load.edges) < load.link.depth * chain for load in later):
            return False
        # A simulator starts at power-up, so it takes more to believe that its file has been trimmed.
        alike = [first] if source.simulated else [first, later[0]]
        longest_pause = max(np.diff(load.edges).max(initial=0) for load in alike)
        short = len(first.edges) < first.link.depth * chain * (0.98 if source.simulated else 1)
        # A cut falls anywhere, and a wrong number of chips leaves whole chips out.
        short &= first.link.depth < _LONG_REGISTER or len(first.edges) % first.link.depth != 0
        return bool(short and first.edges[0] - self._start_ps <= longest_pause)

    def _first_cycle_is_cut(self, model: ChipModel, source: Source, lead_ps: int, pauses: Ints) -> bool:
        """Lit from the first moment, for less time than later on."""
        head = next(self._trace.cut([self._start_ps + int(pauses[:_CHANGES_TRIED].sum()) + lead_ps + 1]))
        cycles = model.feed(head).cycles
        if len(cycles) < (2 if source.simulated else 1) or cycles[0].start_ps > self._start_ps:
            return False
        if any(cycle.clocks for cycle in cycles):
            under_way = cycles[0].clocks > 0 and lead_ps <= pauses[:32].max()
        else:
            under_way = not source.simulated and len({cycle.row for cycle in cycles}) > 2
        first, *later = (cycle.clocks or cycle.end_ps - cycle.start_ps for cycle in cycles)
        if not later:
            return bool(under_way and first < (1 << next(iter(model.registers.values()))) - 1)
        longest = max(later[:16])
        return bool(under_way and first < (0.98 * longest if source.simulated else longest - 1))

    def short_starts(self, chain: int) -> list[Load]:
        """First loads that are excused in a waveform that starts in mid-run."""
        return [load for load in self.loads if load.first and len(load.edges) < load.link.depth * chain]


def _doubt(loads: list[Load], chips: int) -> str:
    """More surplus clocks than padding explains may be a frame, whole or short, for a longer chain."""
    for load in loads:
        link, clocks = load.link, len(load.edges)
        if not link.free_running and clocks - chips * link.depth > link.depth // 4:
            return (
                f"whether the chain is longer: a {link.register} latch follows {clocks} clocks, "
                f"and {chips} chip(s) hold {chips * link.depth}; give --chain"
            )
    return ""


def _in_range(chips: int) -> int:
    if chips > MAX_CHAIN:
        raise InputError(f"the clocks would fill {chips} chips, and the limit is {MAX_CHAIN}; check the pins")
    return chips
