"""The TLC5942 at its pins. GSSCLK both shifts and counts, and both latches take a rising edge."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from ..chip import Windows
from ..findings import Rule
from ..links import Link
from ..pins import HIGH, HIGH_OR_LOW, Pin, Role
from ..protocol import mid_cycle_rule
from ..pwm import PwmCounter
from ..pwm_chip import PwmChipModel
from ..pwm_cycles import PwmCycles
from ..results import Clocked
from ..serial_port import SerialPort
from ..timing import Limit
from ..trace import UNKNOWN, Ints, side_by_side
from . import datasheet as ds
from .electrical import ELECTRICAL
from .status import Status, decode_status

_PINS = {"gs": ("gssclk", "gssin", "xgslat", "gssout"), "dc": ("dcsclk", "dcsin", "xdclat", "dcsout")}

# What happens at one timestamp is taken in this order, which is the likelier one in a sampled capture.
_BEFORE_CLOCK, _AFTER_CLOCK = 0, 1
_Event = tuple[int, int, Callable[[int], None]]


@dataclass(kw_only=True, eq=False)
class Tlc5942(PwmChipModel):
    """A cut wire breaks both GSSOUT and DCSOUT of its chip, or only the ports in `cut_ports`."""

    name = "tlc5942"
    channels_per_chip = ds.CHANNELS
    registers: ClassVar[Mapping[str, int]] = {"gs": ds.GS_BITS, "dc": ds.DC_BITS}
    electrical = ELECTRICAL
    links = (
        Link(
            "gs", *_PINS["gs"][:3], ds.CHANNELS * ds.GS_BITS, free_running=True, output="gssout", status=decode_status
        ),
        Link("dc", *_PINS["dc"][:3], ds.CHANNELS * ds.DC_BITS, output="dcsout"),
    )
    grayscale_clock = "gssclk"

    shutdown_c: float = ds.SHUTDOWN_C
    hysteresis_c: float = ds.HYSTERESIS_C
    cut_ports: tuple[str, ...] = ("gs", "dc")

    def __post_init__(self) -> None:
        if not self.hysteresis_c >= 0:
            raise ValueError(f"hysteresis_c must be 0 or more, not {self.hysteresis_c}")
        if not self.cut_ports or not set(self.cut_ports) <= set(_PINS):
            raise ValueError(f"cut_ports must name 'gs', 'dc' or both, not {self.cut_ports!r}")
        super().__post_init__()
        self.tef = np.zeros(self.chips, bool)
        """Each chip's thermal error flag."""

    def _begin(self) -> None:
        super()._begin()
        cuts = {register: self.cuts if register in self.cut_ports else {} for register in _PINS}
        delay = self._output_delay(ds.SERIAL_DELAY_PS)
        self._ports = {
            register: SerialPort(_PINS[register][0], self.lanes, self.chain, ds.CHANNELS * bits, cuts[register], delay)
            for register, bits in self.registers.items()
        }
        if not self._history_known:
            for port in self._ports.values():
                port.lose_count()
        self._held = {register: self._unknown() for register in self.registers}
        self.lod = self._unknown()
        """Each channel's open-LED flag, as sampled at the last 33rd clock."""
        self._shut_down = np.zeros(self.chips, bool)
        self._status_due = False
        self._blank_driven = False
        from_blank = np.resize(ds.BLANK_DELAYS_PS, self.channels)
        self._cycles = PwmCycles(self._counter, self.findings, ds.CYCLE_RULES, from_blank)

    def _make_counter(self) -> PwmCounter:
        from_clock, from_blank = (np.resize(x, self.channels) for x in (ds.GROUP_DELAYS_PS, ds.BLANK_DELAYS_PS))
        return PwmCounter(ds.COUNTER_TOP, from_clock, from_blank, equality=False)

    @property
    def hot_above_c(self) -> float:
        return self.shutdown_c

    def _pins(self) -> Iterable[Pin]:
        return (
            Pin("gssclk", Role.STREAM, aliases=("gsclk", "gssck", "sclk", "sck"), pulses=HIGH_OR_LOW),
            Pin("gssin", Role.STREAM, self.lanes, aliases=("gsin", "sin", "mosi")),
            Pin("xgslat", Role.CONTROL, aliases=("gslat", "xlat", "lat"), pulses=HIGH),
            Pin("blank", Role.CONTROL, aliases=("blk",), pulses=HIGH),
            Pin("dcsclk", Role.STREAM, aliases=("dcclk", "dcsck"), pulses=HIGH_OR_LOW),
            Pin("dcsin", Role.STREAM, self.lanes, aliases=("dcin",)),
            Pin("xdclat", Role.CONTROL, aliases=("dclat",), pulses=HIGH),
            *self._row_pins(),
            Pin("gssout", Role.OUTPUT, self.lanes, aliases=("gsout", "sout", "miso")),
            Pin("dcsout", Role.OUTPUT, self.lanes, aliases=("dcout",)),
        )

    def _limits(self) -> Iterable[Limit]:
        return ds.LIMITS

    def _protocol_rules(self) -> Iterable[Rule]:
        return (*ds.PROTOCOL_RULES, *self._row_rules())

    def _clocked(self) -> Mapping[str, Clocked]:
        return {"gssout": self._ports["gs"].clocked(known=not self._status_due), "dcsout": self._ports["dc"].clocked()}

    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        self._follow_temperature()
        for register, (clock, data, _, _) in _PINS.items():
            edges = pins[clock].rises
            self._ports[register].begin(self.now_ps, edges, self._sample(pins[data], edges) if len(edges) else edges)
        for time, order, happen in sorted(self._events(pins), key=lambda event: event[:2]):
            self._clock(time + order)
            happen(time)
        self._clock(end_ps)
        for register, (*_, output) in _PINS.items():
            shown = self._ports[register].output()
            self._drive(output, shown.times, shown.values)
        return {}

    def _close(self) -> None:
        if self._cycles.running:
            self._report_cycle(self._cycles.stop(self.now_ps, complete=False))
        self._cycles.close()

    def _events(self, pins: Windows) -> list[_Event]:
        blank = pins["blank"]
        moves = list(side_by_side(blank.times, blank.previous, blank.values))
        if len(self._opening()) and "blank" in self.tied:
            moves = [(self.now_ps, UNKNOWN, blank.before)]
        events: list[_Event] = [
            (time, _BEFORE_CLOCK, partial(self._blank, old, new, pins["gssclk"].level(time)))
            for time, old, new in moves
        ]
        kinds: list[tuple[Ints, int, Callable[[int], None]]] = [
            (pins["xgslat"].falls, _BEFORE_CLOCK, self._expect_status),
            (pins["gssclk"].floats, _BEFORE_CLOCK, lambda _: self._cycles.lose_count()),
        ]
        for register, (clock, _, latch, _) in _PINS.items():
            kinds += [
                (pins[clock].floats, _BEFORE_CLOCK, self._ports[register].spoil),
                (pins[latch].floats, _BEFORE_CLOCK, partial(self._lose_latch, register)),
                (pins[latch].rises, _AFTER_CLOCK, partial(self._latch, register)),
            ]
        return events + [(time, order, happen) for when, order, happen in kinds for time in when.tolist()]

    # The serial ports.

    def _clock(self, before_ps: int) -> None:
        port = self._ports["dc"]
        port.take(before_ps)
        port.shift()
        port = self._ports["gs"]
        edges = port.take(before_ps)
        if len(edges) and self._status_due:
            self._status_due = False
            port.shift(1)
            port.overwrite_top(int(edges[0]), Status(self.lod, self.tef.astype(np.int64)).stages())
        port.shift()
        if len(edges) and self._cycles.running:
            self._count(edges)

    def _expect_status(self, _time_ps: int) -> None:
        self._status_due = True

    def _latch(self, register: str, time_ps: int) -> None:
        port = self._ports[register]
        tied = self.resolution_ps > 0 and port.last_edge_ps == time_ps
        # Surplus GSSCLK clocks are the PWM cycle itself.
        long = ds.LONG_FRAME if register == "dc" else None
        port.end_frame(self.findings, time_ps, ds.SHORT_FRAME, long, tied_with_clock=tied, may_repeat=True)
        old, new = self._held[register], port.register.words(self.registers[register])
        counting = self._cycles.count_known and 0 < self._counter.clocks <= ds.COUNTER_TOP
        changed = (old != new) & (old >= 0) & (new >= 0)
        if register == "gs" and counting and changed.any():
            rule = mid_cycle_rule(old[changed], new[changed], self._counter.clocks, ds.LATCH_WHILE_LIT)
            message = f"XGSLAT latched changed grayscale data {self._counter.clocks} clocks into a cycle"
            self.findings.add(rule, time_ps, message)
        self._report_latch(time_ps, register, new)
        self._hold(register, time_ps, new)

    def _lose_latch(self, register: str, time_ps: int) -> None:
        if register == "gs":
            self._ports["gs"].spoil(time_ps)
        if register in self.latched:
            self.latched[register] = self._unknown()
        self._hold(register, time_ps, self._unknown())

    def _hold(self, register: str, time_ps: int, values: Ints) -> None:
        self._held[register] = values
        if register == "gs":
            self._cycles.set_levels(time_ps, values)
        else:
            self._set_drive(time_ps)

    # The outputs.

    def _set_drive(self, time_ps: int) -> None:
        dc = self._held["dc"]
        current = np.where(dc < 0, np.nan, dc / ((1 << ds.DC_BITS) - 1))
        self._counter.set_drive(time_ps, current, np.repeat(~self._shut_down, ds.CHANNELS))

    def _follow_temperature(self) -> None:
        still_warm = self.tef & (self.temperature_c > self.shutdown_c - self.hysteresis_c)
        self.tef = (self.temperature_c > self.shutdown_c) | still_warm
        if (self.tef & ~self._shut_down).any():
            self._shut_down = self._shut_down | self.tef
            self._set_drive(self.now_ps)

    def _blank(self, old: int, new: int, clock: int, time_ps: int) -> None:
        if new == 0 and not self._blank_driven and self._history_known and self._held["gs"].min() < 0:
            self.findings.add(ds.LIT_BEFORE_DATA, time_ps, "BLANK was low at power-up, when the outputs may be on")
        self._blank_driven |= new in (0, 1)
        if new == 1:
            if self._cycles.running:
                self._report_cycle(self._cycles.stop(time_ps, complete=old == 0))
        elif self._blank_driven:
            fell = (old, new) == (1, 0)
            if not self._cycles.running:
                self._start_cycle(time_ps, complete=fell)
            if not fell or clock >> 32 or "gssclk" in self.unseen:
                self._cycles.lose_count()

    def _start_cycle(self, time_ps: int, *, complete: bool) -> None:
        if self._shut_down.any():
            self._shut_down = self.tef.copy()
            self._set_drive(time_ps)
        self._cycles.start(time_ps, complete=complete)
        self._blamed_this_cycle = False

    def _count(self, edges: Ints) -> None:
        before, gs = self._counter.clocks, self._held["gs"]
        self._counter.count(edges)
        if not self._cycles.count_known:
            self.lod = np.where((self.lod == 0) & ~self.open_leds, 0, UNKNOWN)
        elif before < ds.LOD_CLOCK <= self._counter.clocks:
            exposed = self.open_leds & np.repeat(~self._shut_down, ds.CHANNELS)
            self.lod = np.where(exposed, np.where(gs < 0, UNKNOWN, gs >= ds.LOD_CLOCK), 0)
        if self._history_known and not self._blamed_this_cycle and before < ds.COUNTER_TOP:
            self._check_written(int(edges[0]))

    def _check_written(self, time_ps: int) -> None:
        may_light = (self._held["gs"] != 0) & (self._held["dc"] != 0)
        for register, values in self._held.items():
            if (may_light & (values < 0)).any() and set(_PINS[register]).isdisjoint(self.unseen):
                self._blamed_this_cycle = True
                message = f"the outputs ran before the {register.upper()} latch held known data"
                self.findings.add(ds.LIT_BEFORE_DATA, time_ps, message)
                return
