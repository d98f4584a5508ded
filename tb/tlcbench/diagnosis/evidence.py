"""Watches a recording go by, and keeps the tables that the rules on a whole recording read."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

import numpy as np

from tlcmodels import UNKNOWN, ChipModel, Severity, Trace, Update
from tlcmodels.display.recording import Timeline
from tlcmodels.display.table import Table
from tlcmodels.links import Link
from tlcmodels.pins import Role
from tlcmodels.trace import NO_CHANGES, NO_TIMES, Bools, Ints, side_by_side

from . import thresholds
from .activity import Activity
from .chatter import Chatter
from .loads import LoadTable
from .pulses import PulseTable

_MOMENTS = 12
_NO_PIN = Activity("", 1, 0, 0)


class Evidence:
    """`link` is the port that loads the picture. A chip may lack `clock`, its grayscale clock, `blank` and `latch`."""

    def __init__(self, model: ChipModel) -> None:
        self.model = model
        self.sample_ps = model.resolution_ps
        self.picture = next(iter(model.registers))
        self.top = (1 << model.registers[self.picture]) - 1
        self.link = next(link for link in model.links if link.register == self.picture)
        self.clock, self.blank, self.latch = model.grayscale_clock, model.blank_pin, self.link.latch
        self.pins = {
            name: Activity(name, pin.width, self.sample_ps, model.tied.get(name, UNKNOWN))
            for name, pin in model.inputs.items()
        }
        self.light = Timeline(model)
        self.chatter = Chatter(model)
        self.ports = [
            LoadTable(links, model.pins[links[0].data].width, self.blank, self.sample_ps)
            for links in map(self.links_of, dict.fromkeys(link.latch for link in model.links))
        ]
        self.loads = self.ports[0]
        """Those of the picture's port."""
        controls = [name for name, pin in model.inputs.items() if pin.role is Role.CONTROL and pin.width == 1]
        self.pulses = {name: PulseTable() for name in controls}
        self.latches: Counter[str] = Counter()
        self.races: Counter[str] = Counter()
        """BLANK's rises and falls that came at the very time of a rise of the grayscale clock."""
        self.spike_ps = max(thresholds.SPIKE_PS, thresholds.SPIKE_SAMPLES * self.sample_ps + self.sample_ps // 2)
        self.start_ps: int | None = None
        self._moments: dict[int, None] = {}
        self._extremes: dict[tuple[int, str], tuple[int, int, int]] = {}

    def add(self, trace: Trace, update: Update) -> None:
        if self.start_ps is None:
            self.start_ps = min((int(wave.times[0]) for wave in trace.waves.values() if len(wave)), default=None)
        latched = np.unique(np.array([latch.time_ps for latch in update.latches], np.int64))
        clock = []
        for part in trace.cut(trace.gaps) if trace.gaps else [trace]:
            due, latched = np.split(latched, [latched.searchsorted(part.end_ps)])
            self._add_pins(part, due, breaks_off=part.end_ps in trace.gaps)
            clock.append(self.pins[self.clock].batch.times if self.clock else NO_TIMES)
        self.latches.update(latch.register for latch in update.latches if latch.lane == 0)
        self.light.add(update, trace.end_ps, np.concatenate(clock) if trace.gaps else clock[0], trace.gaps)
        self._note_extremes()

    def close(self) -> None:
        self._add_pins(Trace({}, self.model.now_ps), NO_TIMES, breaks_off=True)

    def _add_pins(self, trace: Trace, latched: Ints, *, breaks_off: bool) -> None:
        for name, pin in self.pins.items():
            pin.add(NO_CHANGES if name in self.model.tied else trace.waves.get(name, NO_CHANGES))
        batch = {name: pin.batch for name, pin in self.pins.items()}
        for port in self.ports:
            port.take(
                batch, batch[port.link.latch].rises if port.link.latch else latched, trace.end_ps, last=breaks_off
            )
        if self.clock and self.blank:
            blank, clock = batch[self.blank], self.pins[self.clock]
            shared = blank.values[clock.rises_until(blank.times) > clock.rises_until(blank.times - 1)]
            self.races.update(rises=int(shared.sum()), falls=int(len(shared) - shared.sum()))
        for name, table in self.pulses.items():
            if len(batch[name].times):
                self._add_pulses(name, table)
            if breaks_off:
                table.lose_count()

    def _add_pulses(self, name: str, table: PulseTable) -> None:
        pin, links = self.pins[name].batch, self.links_of(name)
        clock = self.pins[links[0].clock if links else (name == self.blank and self.clock) or self.link.clock]
        partner = self.pins.get(self.latch if name == self.blank else self.blank or "", _NO_PIN)
        since = [clock.batch.times.searchsorted(at, "right") for at in (pin.times, pin.times - self.spike_ps // 2)]
        sheltered = (partner.batch.at(pin.times) == 1) & (since[0] == since[1])
        table.take(pin.times, pin.values, clock.rises_until(pin.times), partner.rises_until(pin.times), sheltered)

    def _note_extremes(self) -> None:
        """What a rule will point at once the habits are known is, when it comes, the most extreme of its kind."""
        columns: list[tuple[Table, str]] = [(self.loads, "clocks"), *((x, "width") for x in self.pulses.values())]
        columns += [(self.light.exposures, name) for name in ("gap", "clocks", "stall")]
        for table, name in columns:
            least, most, done_ps = self._extremes.get((id(table), name), (1 << 62, 0, -1))
            times, values = table.latest("time"), table.latest(name)
            if not len(times) or times[-1] <= done_ps or len(self._moments) >= _MOMENTS * len(columns):
                continue
            if (odd := (values > 1.1 * most) | ((values >= 0) & (values < 0.9 * least))).any():
                lowest, highest = np.minimum.accumulate(values), np.maximum.accumulate(values)
                odd[1:] &= (values[1:] > 1.1 * highest[:-1]) | (values[1:] < 0.9 * lowest[:-1])
                self._moments.update(dict.fromkeys(times[odd][:_MOMENTS].tolist()))
                least, most = min(least, max(int(lowest[-1]), 0)), max(most, int(highest[-1]))
            self._extremes[id(table), name] = least, most, int(times[-1])

    @property
    def moments(self) -> list[int]:
        """The first few times at which something rare happened, for whoever keeps pictures of the waveform."""
        return list(self._moments)

    # For when the recording has ended.

    def links_of(self, latch: str) -> list[Link]:
        return [link for link in self.model.links if link.latch == latch]

    @property
    def span_ps(self) -> int:
        return self.model.now_ps - (self.start_ps or 0)

    @property
    def length(self) -> int:
        """The clocks of one picture."""
        return self.link.depth * self.model.chain

    @property
    def frames(self) -> Counter[int]:
        """The picture's latches by the clocks before them, where those are known and there were any."""
        counts: Counter[int] = Counter()
        chosen = self.loads.whole & self.loads.of(self.picture)
        for clocks, count in side_by_side(self.loads["clocks"][chosen], self.loads["count"][chosen]):
            counts[clocks] += count
        return counts

    @property
    def bursts(self) -> int:
        """The frames among the first clocks, latched or not. Another device's traffic has other lengths."""
        return self.bursts_on(self.link)

    def bursts_on(self, link: Link) -> int:
        clock, runs_on = self.pins[link.clock], link is self.link and self.clock_runs_on
        times = self.pins[link.data].opening.times if runs_on else clock.opening.rises
        if len(times) < 2:
            return 0
        pauses = np.diff(times)
        ends = np.flatnonzero(pauses >= max(pauses.max() / 8, thresholds.BURST_PAUSE * clock.period_ps))
        if runs_on:
            return len(ends) + 1 if clock.rises > 4 * self.length or link.inhibit else 0
        sizes = np.diff([0, *(ends + 1), len(times)])
        return int(((sizes >= link.depth) & (sizes % link.depth <= max(link.depth // 8, 1))).sum())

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
        return self.latches.total() >= thresholds.HABIT and self.span_ps >= thresholds.RUNNING_PS

    @property
    def keeps_on(self) -> bool:
        """A fast board sends several frames in less time than sets a simulated driver apart from a test."""
        return self.is_running or (self.from_board and self.latches.total() >= thresholds.HABIT)

    @cached_property
    def complete(self) -> Bools:
        """The exposures whose start and end were both recorded."""
        chosen: Bools = self.light.exposures["complete"] == 1
        return chosen

    @property
    def most_clocks(self) -> int:
        return int(self.light.exposures["clocks"].max(initial=0))

    @property
    def windows(self) -> int:
        """The whole cycles, with clocks or without."""
        exposures = self.light.exposures
        return exposures.count(self.complete) + int(exposures["unclocked"] @ exposures["count"]) + self.light.unclocked

    def found(self, *names: str, severity: Severity | None = None) -> bool:
        """Whether the model reported one of these rules."""
        return not self.model.findings.names(*filter(None, [severity])).isdisjoint(names)

    def limits_between(self, one: str, other: str) -> set[str]:
        """The names of the limits between two pins."""
        return {x.rule.name for x in self.model.limits if {x.first.pin, x.second.pin} == {one, other}}

    def limits_on(self, pin: str) -> set[str]:
        return {x.rule.name for x in self.model.limits if pin in (x.first.pin, x.second.pin)}
