"""What every chip model is: pins, a table of limits, and behaviour that advances a batch at a time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from . import protocol
from .electrical import Electrical
from .findings import Findings, Rule
from .inputs import InputWatch
from .links import Link
from .oscillator import Oscillator
from .pins import Pin, PinWindow, Role, still
from .results import Clocked, Cycle, Forecast, Latch, Update
from .timing import Limit, Margin, TimingChecker
from .trace import NO_CHANGES, NO_TIMES, Bools, Floats, Ints, Trace, Wave, X, all_x, unknowns
from .units import NEVER, NS, US

MAX_CHAIN = 1024
MAX_LANES = 31
MAX_ROWS = 31
MAX_ROUND_TRIP_PS = US

Windows = Mapping[str, PinWindow]


@dataclass(kw_only=True, eq=False)
class ChipModel(ABC):
    """`lanes` chains of `chain` chips on shared clocks. Chips and channels are counted across lanes."""

    name: ClassVar[str]
    channels_per_chip: ClassVar[int] = 16
    """Each chip states its own. The default serves users' subclasses that do not."""
    registers: ClassVar[Mapping[str, int]]
    """The width in bits of each register that a `Latch` can name; the picture's register is first."""
    register_fields: ClassVar[Mapping[str, Mapping[str, Sequence[int]]]] = {}
    """For a register that packs several settings, the bits of each, least significant first."""
    electrical: ClassVar[Electrical]
    links: ClassVar[tuple[Link, ...]] = ()
    grayscale_clock: ClassVar[str | None] = None
    """The pin that the PWM counter counts, if the chip has one."""
    oscillator: ClassVar[Oscillator | None] = None
    """The chip's own PWM clock, with which it repeats its period while no pin moves."""
    blank_pin: ClassVar[str | None] = "blank"
    """The pin that turns every output off while it is high, if the chip has one."""

    chain: int = 1
    lanes: int = 1
    rows: int = 1
    tied: Mapping[str, int] = field(default_factory=dict)
    """Inputs that are wired to a level. A trace's activity on them is ignored."""
    unseen: Collection[str] = ()
    """Inputs that were not recorded. Their level is unknown, and the driver is not blamed for that."""
    resolution_ps: int = 0
    """The sample period of a capture; 0 where times are exact."""
    from_power_up: bool = True
    """False where the trace starts while the driver is running: what came before is unknown and not its fault."""
    fast_outputs: bool = False
    """Logic outputs follow their cause as early as they can, not as late."""
    round_trip_ps: int = 0
    """What the board adds to the delay from a clock to the data that is read back."""

    def __post_init__(self) -> None:
        for option, most in (("chain", MAX_CHAIN), ("lanes", MAX_LANES), ("rows", MAX_ROWS)):
            if not 1 <= getattr(self, option) <= most:
                raise ValueError(f"{option} must be 1 to {most}, not {getattr(self, option)}")
        if self.resolution_ps < 0:
            raise ValueError(f"resolution_ps cannot be negative, and is {self.resolution_ps}")
        if not 0 <= self.round_trip_ps <= MAX_ROUND_TRIP_PS:
            raise ValueError(f"round_trip_ps must be 0 to {MAX_ROUND_TRIP_PS}, not {self.round_trip_ps}")
        self.chips = self.chain * self.lanes
        self.channels = self.channels_per_chip * self.chips
        self.pins = {pin.name: pin for pin in self._pins()}
        self.inputs = {name: pin for name, pin in self.pins.items() if pin.role is not Role.OUTPUT}
        self._require_inputs([*self.tied, *self.unseen])
        for name, level in self.tied.items():
            if not 0 <= level < 1 << self.pins[name].width:
                raise ValueError(f"{name.upper()} has {self.pins[name].width} bit(s) and cannot be tied to {level}")
        self.findings = Findings()
        self.open_leds: Bools = np.zeros(self.channels, bool)
        """By channel: whether the LED that the output drives now is open."""
        self.open_dots: Bools = np.zeros((self.rows, self.channels), bool)
        self.temperature_c: Floats = np.full(self.chips, 25.0)
        self.cuts: dict[int, int] = {}
        self.latched: dict[str, Ints] = {}
        """The last values reported for each register, across lanes."""
        self.now_ps = 0
        self._read_back = {link.output for link in self.links}
        self._unknowable = self._unknowable_outputs()
        self._update = Update()
        self._timing = TimingChecker(self._limits(), self.findings, self.resolution_ps)
        watched = {name: pin for name, pin in self.inputs.items() if name not in (*self.tied, *self.unseen)}
        light_clock = self.grayscale_clock or self.links[0].latch
        self._watch = InputWatch(
            watched, self.links, light_clock, self.findings, blank_pin=self.blank_pin, from_power_up=self.from_power_up
        )
        self._history_known = self.from_power_up
        """Whether the trace shows all that has happened to the chip. A gap ends that."""
        self._in_gap = False
        self._begin()

    # What a chip describes.

    def _begin(self) -> None:
        """Sets up whatever follows from pin activity: when the model is made, and again after each gap."""
        self._start_ps = self.now_ps
        self._levels = {name: self.tied.get(name, all_x(pin.width)) for name, pin in self.pins.items()}
        self._pending = {name: NO_CHANGES for name in self.pins if name not in self.inputs}

    @abstractmethod
    def _pins(self) -> Iterable[Pin]: ...

    @abstractmethod
    def _limits(self) -> Iterable[Limit]: ...

    @abstractmethod
    def _protocol_rules(self) -> Iterable[Rule]:
        """Every rule that the chip can report besides its limits and those on any input."""

    @abstractmethod
    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        """Live through [now_ps, end_ps). Returns the times of the events that the limits leave to the model."""

    @abstractmethod
    def _close(self) -> None:
        """The trace ends or breaks off at now_ps: report what is still open."""

    def _unknowable_outputs(self) -> set[str | None]:
        """Those whose clock was not recorded, or the latch that says where status goes in."""
        unseen = self.unseen
        return {link.output for link in self.links if link.clock in unseen or (link.status and link.latch in unseen)}

    def _clocked(self) -> Mapping[str, Clocked]:
        return {}

    def _forecast_until(self) -> int:
        """When the model must be fed again, at the latest, to have every output change queued in time."""
        return NEVER

    def _settle(self, cycles: list[Cycle], pins: Windows | None) -> list[Cycle]:
        """Lets a subclass finish or hold back cycles. `pins` is None at the end of the trace."""
        return cycles

    # Running.

    def feed(self, trace: Trace) -> Update:
        """Takes the next batch. The results do not depend on where batches are cut."""
        if not trace.gaps and not self._in_gap:
            return self._feed(trace)
        if any(not self.now_ps <= gap < trace.end_ps for gap in trace.gaps):
            raise ValueError(f"a gap begins outside its batch, {self.now_ps} to {trace.end_ps} ps")
        update = Update()
        for part in trace.cut(trace.gaps):
            if part.gaps and not self._in_gap:
                update.extend(self._break_off())
            update.extend(self._feed(self._resume(part) if self._in_gap else part))
        return update

    def finish(self) -> Update:
        """Ends the trace."""
        if not self._in_gap:
            self._close()
        self._watch.close()
        return self._hand_over(None)

    def run(self, *traces: Trace) -> Update:
        """Feeds whole traces, finishes, and returns everything."""
        result = Update()
        result.extend(*map(self.feed, traces), self.finish())
        return result

    def forecast(self) -> Forecast:
        clocked = dict(self._clocked())
        if self.round_trip_ps:
            for pin in clocked.keys() & self._read_back:
                clocked[pin] = replace(clocked[pin], delay_ps=clocked[pin].delay_ps + self.round_trip_ps)
        return Forecast(dict(self._pending), clocked, self._forecast_until())

    def level(self, pin: str) -> int:
        """A pin's value at the end of the last batch."""
        return self._levels[pin]

    @property
    def limits(self) -> tuple[Limit, ...]:
        return self._timing.limits

    @property
    def margins(self) -> dict[str, Margin]:
        return self._timing.margins

    @classmethod
    def output_names(cls) -> tuple[str, ...]:
        """The datasheet's name for each channel of a chip."""
        picture = next(iter(cls.registers))
        named = (each.labels for link in cls.links for each in link.fields if each.name == picture and each.labels)
        return next(named, tuple(f"OUT{channel}" for channel in range(cls.channels_per_chip)))

    @property
    def rules(self) -> list[Rule]:
        timing = (limit.rule for limit in self.limits)
        on_inputs = (protocol.FLOATING_PIN, protocol.UNDRIVEN_PIN, protocol.GLITCH)
        return list(dict.fromkeys([*timing, *self._protocol_rules(), *on_inputs]))

    @property
    def mode_bits(self) -> Mapping[str, Ints]:
        """The modes that are latched with the data, where other chips have pins: for each chip 0, 1 or UNKNOWN."""
        return {}

    def why_dark(self) -> str | None:
        """A latched setting that keeps every output dark whatever the picture, as a sentence."""
        return None

    # Faults. Each takes effect at now_ps.

    @property
    def hot_above_c(self) -> float | None:
        """The junction temperature above which the chip flags it or shuts down, if it does either."""
        return None

    def set_open(self, channel: int, is_open: bool = True, *, row: int | None = None) -> None:
        """Opens or mends a channel's LED in one row of a matrix, or by default in every row."""
        rows = slice(None) if row is None else _index("row", row, self.rows)
        self.open_dots[rows, _index("channel", channel, self.channels)] = is_open
        self._follow_open_dots(channel)

    def set_temperature(self, chip: int, celsius: float) -> None:
        self.temperature_c[_index("chip", chip, self.chips)] = celsius

    def set_cut(self, chip: int, stuck_at: int | None = 0) -> None:
        """Breaks the wire from a chip's data output, so that it reads `stuck_at`. None mends it."""
        if stuck_at not in (0, 1, None):
            raise ValueError(f"a cut wire is stuck at 0 or 1, not {stuck_at}")
        self.cuts.pop(_index("chip", chip, self.chips), None)
        if stuck_at is not None:
            self.cuts[chip] = stuck_at

    def _follow_open_dots(self, channels: int | slice = slice(None)) -> None:
        """An output is open if the LEDs of all conducting rows are. While none conducts, all rows count."""
        self.open_leds[channels] = self.open_dots[self._conducting_rows() or slice(None), channels].all(axis=0)

    # For subclasses.

    def _conducting_rows(self) -> list[int]:
        return []

    def _sample(self, data: PinWindow, clock_times: Ints) -> Ints:
        """A data pin at clock edges. A bit that changes with the edge is unknown; in a sampled capture, new."""
        new = data.at(clock_times)
        if self.resolution_ps or not len(data.times):
            return new
        moved = new ^ data.just_before(clock_times)
        sampled: Ints = new | ((moved | moved >> 32) & 0xFFFFFFFF) * X
        return sampled

    def _opening(self) -> Ints:
        """The time at which tied pins take their level, if this is the batch that holds it."""
        return np.array([self.now_ps], np.int64) if self.now_ps == self._start_ps else NO_TIMES

    def _output_delay(self, longest_ps: int, shortest_ps: int = NS) -> int:
        return shortest_ps if self.fast_outputs else longest_ps

    def _drive(self, pin: str, times: Ints, values: Ints) -> None:
        """Queues changes on an output. They replace what was queued from their first time on."""
        if len(times) and pin not in self._unknowable:
            if self.round_trip_ps and pin in self._read_back:
                times = times + self.round_trip_ps
            kept, _ = self._pending[pin].split(int(times[0]))
            self._pending[pin] = Wave.join([kept, Wave(times, values)])

    def _report_latch(self, time_ps: int, register: str, values: Ints) -> None:
        values = values.copy()
        self.latched[register] = values
        self._watch.latched(time_ps, register, values)
        for lane, part in enumerate(values.reshape(self.lanes, -1)):
            self._update.latches.append(Latch(int(time_ps), lane, register, part))

    def _report_cycle(self, cycle: Cycle) -> None:
        self._update.cycles.append(cycle)

    def _unknown(self) -> Ints:
        return unknowns(self.channels)

    # One batch.

    def _feed(self, trace: Trace) -> Update:
        if trace.end_ps <= self.now_ps:
            if trace.end_ps < self.now_ps or any(len(wave) for wave in trace.waves.values()):
                raise ValueError(f"a batch ends at {trace.end_ps} ps, but the model is at {self.now_ps} ps")
            return Update()
        self._require_inputs(name for name in trace.waves if name not in self.pins)
        pins = {name: self._window(name, trace) for name in self.inputs}
        arrivals = self._watch.judge(pins, self.now_ps)
        self._timing.check(pins, self._advance(pins, trace.end_ps), arrivals)
        self.now_ps = trace.end_ps
        for name, window in pins.items():
            self._levels[name] = window.after
        return self._hand_over(pins)

    def _break_off(self) -> Update:
        self._close()
        update = self._hand_over(None)
        for name in self._pending:
            unknown = all_x(self.pins[name].width)
            if self._levels[name] != unknown:
                update.outputs[name] = Wave.of([self.now_ps], [unknown])
            self._levels[name], self._pending[name] = unknown, NO_CHANGES
        self._in_gap, self._history_known = True, False
        self._timing.forget()
        self._watch.restart()
        return update

    def _resume(self, trace: Trace) -> Trace:
        """Skips to the first level on any input, and returns the batch from there on."""
        resumed_ps = trace.end_ps
        for name in trace.waves.keys() & self.inputs.keys():
            wave = trace.waves[name]
            driven = wave.values >> 32 != all_x(self.pins[name].width) >> 32
            resumed_ps = int(wave.times[driven].min(initial=resumed_ps))
        self.now_ps = max(self.now_ps, resumed_ps)
        if resumed_ps < trace.end_ps:
            self._in_gap = False
            self._begin()
        return Trace({name: wave.split(resumed_ps)[1] for name, wave in trace.waves.items()}, trace.end_ps)

    def _require_inputs(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.inputs:
                raise ValueError(f"{self.name} has no input {name!r}; it has {', '.join(self.inputs)}")

    def _window(self, name: str, trace: Trace) -> PinWindow:
        before, wave = self._levels[name], trace.waves.get(name, NO_CHANGES)
        if not len(wave.times) or name in self.tied:
            return still(before)
        if wave.times[0] < self.now_ps or wave.times[-1] >= trace.end_ps:
            raise ValueError(f"{name.upper()} changes outside its batch, {self.now_ps} to {trace.end_ps} ps")
        settled, width = wave.settled(before), self.pins[name].width
        if (used := int(np.bitwise_or.reduce(settled.values)) | before) & ~all_x(width):
            raise ValueError(f"{name.upper()} has {width} bit(s), and its trace has more")
        window = PinWindow(before, settled, toggles=used <= 1)
        self._watch.take(name, wave, window)
        return window

    def _hand_over(self, pins: Windows | None) -> Update:
        update, self._update = self._update, Update()
        update.cycles = self._settle(update.cycles, pins)
        for name, queued in self._pending.items():
            if len(queued) and queued.times[0] < self.now_ps:
                past, self._pending[name] = queued.split(self.now_ps)
                if len(wave := past.settled(self._levels[name])):
                    update.outputs[name] = wave
                    self._levels[name] = int(wave.values[-1])
        return update


def _index(what: str, index: int, count: int) -> int:
    if not 0 <= index < count:
        raise ValueError(f"there is no {what} {index}; they run from 0 to {count - 1}")
    return index
