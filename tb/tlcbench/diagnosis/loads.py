"""The loads of one serial port: what its clock and its data did before each latch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from tlcmodels import Wave
from tlcmodels.display.table import Table
from tlcmodels.links import Link
from tlcmodels.pins import PinWindow
from tlcmodels.trace import UNKNOWN, Bools, Ints
from tlcmodels.units import NEVER

from . import thresholds

UNLATCHED = -2
"""In place of a register, for clocks that no latch has followed."""
_MOST_WAITING = 1 << 19


class LoadTable(Table):
    """A row for each latch of `links`, which share their pins.

    | column | meaning |
    |---|---|
    | register | an index into `links`, UNKNOWN if the select pins chose none, or UNLATCHED |
    | began | the time of the first clock |
    | clocks, first | the clocks since the last latch; 1 if the recording may have missed some |
    | foreign | those of them that came while another register was selected |
    | lead, longest | the pause after the first clock, and the longest later one |
    | fastest, busy | the shortest clock period, and the time from the second clock to the last |
    | dark | 1 if BLANK was high at the last clock |
    | reach | the clocks from the first move of the data to the latch |
    | moves, on_edge | the moves of the data, and those that came with a shifting edge |
    | ups, late_ups | its rises, and those that came well inside a pulse of the clock |
    | idle_moves | its moves, beyond the few that a driver makes, with no clock between them |
    | twice | 1 if the second half of the bits repeats the first |
    """

    def __init__(self, links: Sequence[Link], data_width: int, blank: str | None, sample_ps: int) -> None:
        super().__init__(
            *("register", "clocks", "first", "foreign", "lead", "longest", "fastest", "busy", "dark", "reach"),
            *("moves", "on_edge", "ups", "late_ups", "idle_moves", "twice"),
            moments=("began",),
        )
        self.links, self.link = links, links[0]
        self._width, self._blank, self._sample_ps = data_width, blank, sample_ps
        link = self.link
        steering = (link.polarity, link.inhibit, blank, *link.when)
        self._waiting: dict[str, PinWindow | None] = dict.fromkeys(filter(None, (link.clock, link.data, *steering)))
        self._carried, self._first = 0, True

    def take(self, pins: Mapping[str, PinWindow], latches: Ints, end_ps: int, *, last: bool = False) -> None:
        """`last`: the recording ends or breaks off with this batch."""
        pins = {name: _joined(waiting, pins[name]) for name, waiting in self._waiting.items()}
        until_ps = int(latches[-1]) + 1 if len(latches) else 0
        rest = sum(len(pin.times) - int(pin.times.searchsorted(until_ps)) for pin in pins.values())
        registers = self._selected(pins, latches)
        if last or rest > _MOST_WAITING:
            latches, registers, until_ps = np.append(latches, end_ps), np.append(registers, UNLATCHED), NEVER
        if len(latches):
            self._tabulate(pins, latches, registers)
        self._waiting = {name: _since(pin, until_ps) for name, pin in pins.items()}
        if last:
            self._waiting, self._carried, self._first = dict.fromkeys(pins), 0, True

    def of(self, register: str) -> Bools:
        chosen: Bools = np.isin(self["register"], [at for at, x in enumerate(self.links) if x.register == register])
        return chosen

    @property
    def whole(self) -> Bools:
        """The latches that had clocks, all of which were recorded."""
        chosen: Bools = (self["register"] != UNLATCHED) & (self["first"] == 0) & (self["clocks"] > 0)
        return chosen

    def _selected(self, pins: Mapping[str, PinWindow], times: Ints) -> Ints:
        registers = np.full(len(times), UNKNOWN, np.int64)
        for at, link in enumerate(self.links):
            registers[link.selected(pins, times)] = at
        return registers

    def _tabulate(self, pins: Mapping[str, PinWindow], latches: Ints, registers: Ints) -> None:
        edges = self.link.edges(pins)
        ends = edges.searchsorted(latches, "right")
        edges, starts = edges[: ends[-1]], np.append(0, ends[:-1])
        clocks, first = ends - starts, np.zeros(len(ends), bool)
        foreign = np.zeros(len(ends), np.int64)
        if any(len(pins[pin].times) for pin in self.link.when):
            own = np.repeat(registers, clocks.astype(np.intp))
            foreign = _sums(self._selected(pins, edges) != own, ends)
        twice = self._sent_twice(pins[self.link.data], edges, starts, ends, registers > 0)
        clocks[0] += self._carried
        first[0] = self._first
        self._carried = int(clocks[-1]) if registers[-1] == UNLATCHED else 0
        self._first &= bool(registers[0] == UNLATCHED)
        padded = np.append(edges, latches[-1])
        began, ended = (
            padded[np.minimum(starts + 1, np.maximum(ends - 1, starts))],
            padded[np.maximum(ends - 1, starts)],
        )
        self.add(
            latches,
            began=np.minimum(padded[starts], latches),
            register=registers,
            clocks=clocks,
            first=first,
            foreign=foreign,
            twice=twice,
            lead=began - padded[starts],
            busy=ended - began,
            dark=pins[self._blank].at(ended) == 1 if self._blank else 0,
            **self._periods(edges, starts, ends),
            **self._data(pins, edges, latches, ends),
        )

    def _periods(self, edges: Ints, starts: Ints, ends: Ints) -> dict[str, Ints]:
        fastest, longest = np.zeros((2, len(ends)), np.int64)
        if (some := ends - starts > 2).any():
            periods = np.diff(edges, append=0)
            bounds = np.column_stack((starts[some] + 1, ends[some] - 1)).ravel().astype(np.intp)
            fastest[some], longest[some] = (way.reduceat(periods, bounds)[::2] for way in (np.minimum, np.maximum))
        return {"fastest": fastest, "longest": longest}

    def _data(self, pins: Mapping[str, PinWindow], edges: Ints, latches: Ints, ends: Ints) -> dict[str, Ints]:
        clock, data = pins[self.link.clock], pins[self.link.data]
        bounds = data.times.searchsorted(latches, "right")
        times, up = data.times[: bounds[-1]], data.values[: bounds[-1]] == 1
        passed = clock.times.searchsorted(times, "right")
        around = np.concatenate(([-NEVER, -NEVER], clock.times[: int(passed.max(initial=0)) + 1], [NEVER]))
        before, last, following = around[passed], around[passed + 1], around[passed + 2]
        shifted = edges.searchsorted(times, "right")
        shifting = np.append(edges, -1)[shifted - 1] == last
        # After a level of one sample, data that left with the other edge may be seen with this one.
        on_edge = shifting & (times == last) & (last - before > 1.5 * self._sample_ps)
        inside = (
            (times > last) & (following - times > 1.5 * self._sample_ps) & (following - last <= 2 * (last - before))
        )
        most = thresholds.IDLE_MOVES + self._width - 1
        idle = np.append(np.zeros(min(most, len(times)), bool), passed[most:] == passed[:-most])
        # The last frame's last bit may linger until the first clocks of this one.
        firsts = shifted.searchsorted(np.append(0, ends[:-1]) + 2, "right")
        return {
            "reach": np.maximum(ends - np.append(shifted, NEVER)[firsts], 0),
            "moves": np.diff(bounds, prepend=0),
            "on_edge": _sums(on_edge, bounds),
            "ups": _sums(up, bounds),
            "late_ups": _sums(up & shifting & inside & (self._width == 1), bounds),
            "idle_moves": _sums(idle, bounds),
        }

    @staticmethod
    def _sent_twice(data: PinWindow, edges: Ints, starts: Ints, ends: Ints, asked: Bools) -> Bools:
        twice = np.zeros(len(ends), bool)
        for at in np.flatnonzero(asked & (ends - starts > 1)).tolist():
            bits = data.at(edges[starts[at] + (ends[at] - starts[at]) % 2 : ends[at]]).reshape(2, -1)
            twice[at] = (bits[0] == bits[1]).all()
        return twice


def _sums(flags: Bools, ends: Ints) -> Ints:
    """How many are set in each of the runs that end at `ends`."""
    return np.diff(np.flatnonzero(flags).searchsorted(ends), prepend=0).astype(np.int64)


def _joined(waiting: PinWindow | None, new: PinWindow) -> PinWindow:
    if not waiting or not len(waiting.times):
        return new
    wave = Wave.join([Wave(waiting.times, waiting.values), Wave(new.times, new.values)])
    return PinWindow(waiting.before, wave, toggles=waiting.toggles)


def _since(pin: PinWindow, time_ps: int) -> PinWindow:
    rest = Wave(pin.times, pin.values).split(time_ps)[1]
    return PinWindow(pin.level(time_ps - 1), rest, toggles=pin.toggles)
