"""Watches a recording go by, and keeps what the rules on a whole recording need."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import islice

import numpy as np

from tlcmodels import MS, NS, UNKNOWN, ChipModel, Severity, Trace, Update
from tlcmodels.links import Link
from tlcmodels.pins import PinWindow, Role
from tlcmodels.trace import NO_CHANGES, Ints

from .activity import Activity
from .cycles import CycleTally
from .pulses import Change, PulseTally

BLANK = "blank"
_MOMENTS = 6
_SPIKE_PS = 12 * NS


class Evidence:
    """`link` is the port that loads the picture, and `clock` the grayscale clock, which a chip without PWM lacks."""

    def __init__(self, model: ChipModel) -> None:
        self.model = model
        self.sample_ps = model.resolution_ps
        self.picture = next(iter(model.registers))
        self.top = (1 << model.registers[self.picture]) - 1
        self.link = next(link for link in model.links if link.register == self.picture)
        self.clock = model.grayscale_clock
        self.pins = {name: Activity(name, self.sample_ps, model.tied.get(name, UNKNOWN)) for name in model.inputs}
        self.cycles = CycleTally(self.picture, self.top)
        self.latches: Counter[str] = Counter()
        self.races: Counter[str] = Counter()
        """BLANK's rises and falls that came at the very time of a rise of the grayscale clock."""
        self._tick_ps = max(_SPIKE_PS, self.sample_ps)
        controls = [name for name, pin in model.inputs.items() if pin.role is Role.CONTROL and pin.width == 1]
        self.pulses = {name: PulseTally(self._tick_ps) for name in controls}
        self._start_ps: int | None = None
        self._rulers = {link.latch: link.clock for link in model.links} | {BLANK: self.clock or self.link.clock}

    def add(self, trace: Trace, update: Update) -> None:
        if self._start_ps is None:
            self._start_ps = min((int(wave.times[0]) for wave in trace.waves.values() if len(wave)), default=None)
        for part in trace.cut(trace.gaps) if trace.gaps else [trace]:
            self._add_pins(part)
            if part.end_ps in trace.gaps:
                for tally in self.pulses.values():
                    tally.lose_count()
        for latch in update.latches:
            self.latches[latch.register] += latch.lane == 0
        self.cycles.add(update)

    def _add_pins(self, trace: Trace) -> None:
        before = {name: pin.level for name, pin in self.pins.items()}
        waves = {name: wave for name, wave in trace.waves.items() if name not in self.model.tied}
        moves = {name: pin.add(waves.get(name, NO_CHANGES)) for name, pin in self.pins.items()}
        if self.clock:
            self.cycles.add_clock(moves[self.clock].wave.times)
            blank, clock = moves[BLANK].wave, moves[self.clock]
            shared = blank.values[clock.rises_until(blank.times) > clock.rises_until(blank.times - 1)]
            self.races.update(rises=int(shared.sum()), falls=int(len(shared) - shared.sum()))

        def levels(name: str, times: Ints) -> Ints:
            start = self.pins[name].first_level if before[name] == UNKNOWN else before[name]
            return PinWindow(start, moves[name].wave).at(times)

        for name, tally in self.pulses.items():
            if len(times := moves[name].wave.times):
                escort = self.link.latch if name == BLANK else BLANK
                selects = {pin: levels(pin, times) for link in self.links_of(name) for pin in link.when}
                ruler = moves[self._rulers.get(name, self.link.clock)]
                since = [ruler.wave.times.searchsorted(at, "right") for at in (times, times - 3 * self._tick_ps // 2)]
                columns = (
                    times,
                    moves[name].wave.values,
                    ruler.rises_until(times),
                    since[0] > since[1],
                    moves[escort].rises_until(times),
                    levels(escort, times),
                )
                registers = self._registers(name, selects, len(times))
                tally.add(map(Change._make, zip(*(column.tolist() for column in columns), registers, strict=True)))

    def _registers(self, latch: str, selects: Mapping[str, Ints], count: int) -> list[str]:
        names = np.full(count, "", object)
        for link in self.links_of(latch):
            chosen = np.ones(count, bool)
            for pin, level in link.when.items():
                chosen &= selects[pin] == level
            names[chosen] = link.register
        return list(names)

    @property
    def moments(self) -> list[int]:
        """The first few times at which something rare happened, for whoever keeps pictures of the waveform."""
        stalls = [*self.cycles.within.first_ps.values(), *self.cycles.at_end.first_ps.values()]
        odd = (
            seen.first_ps
            for tally in self.pulses.values()
            for shape, seen in tally
            if (shape.narrow and not shape.deliberate) or (shape.register and shape.clocks > self.length + 8)
        )
        return [*stalls[:_MOMENTS], *islice(odd, _MOMENTS)]

    # For when the recording has ended.

    def links_of(self, latch: str) -> list[Link]:
        return [link for link in self.model.links if link.latch == latch]

    @property
    def span_ps(self) -> int:
        return self.model.now_ps - (self._start_ps or 0)

    @property
    def length(self) -> int:
        """The clocks of one picture."""
        return self.link.depth * self.model.chain

    @property
    def frames(self) -> Counter[int]:
        """The picture's latches by the clocks before them, where those are known and there were any."""
        counts: Counter[int] = Counter()
        for shape, seen in self.pulses[self.link.latch]:
            if shape.register == self.picture and shape.clocks > 0:
                counts[shape.clocks] += seen.count
        return counts

    @property
    def bursts(self) -> int:
        """The frames among the first clocks, latched or not. Another device's traffic has other lengths."""
        link, clock = self.link, self.pins[self.link.clock]
        times = self.pins[link.data].opening.times if self.clock_runs_on else clock.opening.rises
        if len(times) < 2:
            return 0
        pauses = np.diff(times)
        ends = np.flatnonzero(pauses >= max(pauses.max() / 8, 8 * clock.period_ps))
        if self.clock_runs_on:
            return len(ends) + 1 if clock.rises > 2 * self.top else 0
        sizes = np.diff([0, *(ends + 1), len(times)])
        return int(((sizes >= link.depth) & (sizes % link.depth <= link.depth // 8)).sum())

    @property
    def clock_runs_on(self) -> bool:
        """The shift clock runs between frames as well, so its count says nothing."""
        link, shift = self.link, self.pins[self.link.clock]
        if link.free_running or (link.inhibit and self.pins[link.inhibit].changes):
            return True
        counted = self.pins[self.clock] if self.clock else None
        return bool(counted and shift.changes and (counted.changes, counted.last_ps) == (shift.changes, shift.last_ps))

    @property
    def from_board(self) -> bool:
        """Sampled, or begun in mid-run. A simulation from power-up has no wires, and holds all that happened."""
        return bool(self.sample_ps) or not self.model.from_power_up

    @property
    def is_running(self) -> bool:
        """A driver that keeps on sending, as against a test that loads a register and stops."""
        return self.latches.total() >= 3 and self.span_ps >= MS

    def found(self, *names: str, severity: Severity | None = None) -> bool:
        """Whether the model reported one of these rules."""
        return not self.model.findings.names(*filter(None, [severity])).isdisjoint(names)

    def limits_between(self, one: str, other: str) -> set[str]:
        """The names of the limits between two pins."""
        return {x.rule.name for x in self.model.limits if {x.first.pin, x.second.pin} == {one, other}}

    def limits_on(self, pin: str) -> set[str]:
        return {x.rule.name for x in self.model.limits if pin in (x.first.pin, x.second.pin)}
