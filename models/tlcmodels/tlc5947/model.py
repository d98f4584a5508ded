"""The TLC5947 at its pins. SOUT changes as SCLK falls, and XLAT darkens the rest of the period."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import numpy as np

from ..chip import Windows
from ..findings import Rule, Severity
from ..links import Link
from ..periods import Periods
from ..pins import HIGH, HIGH_OR_LOW, Pin, PinWindow, Role
from ..results import Clocked
from ..self_timed_chip import SelfTimedChipModel
from ..serial_port import SerialPort
from ..timing import Limit
from ..trace import NO_TIMES, UNKNOWN, Ints, all_x, from_bits, side_by_side
from ..units import format_span
from . import datasheet as ds
from .dimming import Dimming

SHORT_CYCLES = 3
"""So many in a row are the driver's habit. Fewer may be a start or a reset."""

# What happens at one timestamp is taken in this order, which is the likelier one in a sampled capture.
_BEFORE_CLOCK, _LATCH, _AFTER_LATCH = range(3)
_Event = tuple[int, int, Callable[[int], None]]


@dataclass(kw_only=True, eq=False)
class Tlc5947(SelfTimedChipModel):
    name = "tlc5947"
    channels_per_chip = ds.CHANNELS
    registers: ClassVar[Mapping[str, int]] = {"gs": ds.GS_BITS}
    electrical = ds.ELECTRICAL
    links = (Link("gs", "sclk", "sin", "xlat", ds.CHANNELS * ds.GS_BITS, output="sout"),)
    oscillator = ds.OSCILLATOR
    shutdown_c = ds.SHUTDOWN_C
    hysteresis_c = ds.HYSTERESIS_C

    def _begin(self) -> None:
        super()._begin()
        self._port = SerialPort("sclk", self.lanes, self.chain, self.links[0].depth, self.cuts, 0)
        if not self._history_known:
            self._port.lose_count()
        self._msb = all_x(self.lanes)
        self._cuts_shown = dict(self.cuts)
        self._held = self._unknown()
        self._dimming = Dimming(self.findings)
        self._blank = UNKNOWN
        self._blank_driven = False
        self._fell_ps: int | None = None
        """When BLANK fell, while it is low."""
        self._short_cycles = 0

    def _make_periods(self) -> Periods:
        delays = np.resize(np.array(ds.GROUP_DELAYS_PS, np.int64), self.channels)
        return Periods(self.chips, ds.PERIOD_CLOCKS, np.zeros(1, np.int64), delays, self.now_ps)

    def _pins(self) -> Iterable[Pin]:
        return (
            Pin("sclk", Role.STREAM, aliases=("sck", "clk", "clock"), pulses=HIGH_OR_LOW),
            Pin("sin", Role.STREAM, self.lanes, aliases=("din", "mosi", "data")),
            Pin("xlat", Role.CONTROL, aliases=("lat", "latch"), pulses=HIGH),
            Pin("blank", Role.CONTROL, default=0, aliases=("blk", "oe", "oe_n"), pulses=HIGH),
            *self._row_pins(),
            Pin("sout", Role.OUTPUT, self.lanes, aliases=("dout", "miso")),
        )

    def _limits(self) -> Iterable[Limit]:
        return ds.limits(self.chain)

    def _protocol_rules(self) -> Iterable[Rule]:
        return (*ds.PROTOCOL_RULES, *self._row_rules())

    def _latch_times(self, pins: Windows) -> Ints:
        return pins["xlat"].rises

    def _clocked(self) -> Mapping[str, Clocked]:
        sclk, upcoming = self.level("sclk"), from_bits(self._port.register.upcoming())
        values = {0: upcoming[1:], 1: upcoming}.get(sclk, NO_TIMES)
        return {"sout": Clocked("sclk", self._output_delay(ds.SOUT_DELAY_PS), values, edge=0)}

    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        self._follow_temperature()
        rises = pins["sclk"].rises
        self._port.begin(self.now_ps, rises, self._sample(pins["sin"], rises))
        for time, order, happen in sorted(self._events(pins), key=lambda event: event[:2]):
            self._shift(time if order == _BEFORE_CLOCK else time + 1)
            happen(time)
        self._shift(end_ps)
        self._show_msb(pins["sclk"])
        self._run_until(end_ps)
        return {}

    def _close(self) -> None:
        super()._close()
        self._dimming.close(self.now_ps)

    def _events(self, pins: Windows) -> list[_Event]:
        blank = pins["blank"]
        moves = list(side_by_side(blank.times, blank.values))
        if len(self._opening()) and "blank" in self.tied:
            moves = [(self.now_ps, blank.before)]
        events: list[_Event] = [
            (time, _BEFORE_CLOCK if level else _AFTER_LATCH, partial(self._set_blank, level)) for time, level in moves
        ]
        kinds: list[tuple[Ints, int, Callable[[int], None]]] = [
            (pins["sclk"].floats, _BEFORE_CLOCK, self._port.spoil),
            (pins["xlat"].floats, _BEFORE_CLOCK, self._lose_latch),
            (pins["xlat"].rises, _LATCH, self._latch),
        ]
        return events + [(time, order, happen) for when, order, happen in kinds for time in when.tolist()]

    # The serial port.

    def _shift(self, before_ps: int) -> None:
        self._port.take(before_ps)
        self._port.shift()

    def _show_msb(self, sclk: PinWindow) -> None:
        msb = PinWindow(self._msb, self._port.output())
        self._msb = msb.after
        times = np.union1d(sclk.falls, sclk.floats)
        if self.cuts != self._cuts_shown and sclk.before == 0:
            times = np.union1d(times, [self.now_ps])
        self._cuts_shown = dict(self.cuts)
        self._drive("sout", times + self._output_delay(ds.SOUT_DELAY_PS), msb.at(times))

    def _latch(self, time_ps: int) -> None:
        tied = self.resolution_ps > 0 and self._port.last_edge_ps == time_ps
        self._port.end_frame(self.findings, time_ps, ds.SHORT_FRAME, ds.LONG_FRAME, tied_with_clock=tied)
        values = self._port.register.words(ds.GS_BITS)
        self._report_latch(time_ps, "gs", values)
        self._hold(time_ps, values)
        for chip in range(self.chips):
            self._periods.hold_off(chip, time_ps)
        if self._blank == 0:
            self._dimming.latch(time_ps, int(values.max()))

    def _lose_latch(self, time_ps: int) -> None:
        self._hold(time_ps, self._unknown())
        if "gs" in self.latched:
            self.latched["gs"] = self._unknown()

    # The outputs.

    def _hold(self, time_ps: int, values: Ints) -> None:
        self._cut(time_ps)
        self._held = values
        self._periods.levels = values if self._blank in (0, 1) else np.where(values == 0, 0, UNKNOWN)

    def _set_blank(self, level: int, time_ps: int) -> None:
        old, self._blank = self._blank, level
        self._blank_driven |= level in (0, 1)
        self._hold(time_ps, self._held)
        self._dimming.restart(time_ps)
        if level == 1:
            self._periods.counters = [None] * self.chips
            self._judge_span(time_ps)
        elif (old, level) == (1, 0):
            self._periods.start(self._oscillator, time_ps, ds.START_CLOCKS)
        elif self._blank_driven:
            self._periods.join(self._oscillator, time_ps)
        self._fell_ps = time_ps if (old, level) == (1, 0) else None
        if level == 0 and self._history_known and self._held.min() < 0 and not self.unseen:
            if old == 1:
                self.findings.add(ds.LIT_BEFORE_DATA, time_ps, "BLANK fell before the latch held known data")
            else:
                # The datasheet allows it, and many boards tie BLANK low.
                rule = replace(ds.LIT_BEFORE_DATA, severity=Severity.NOTE)
                self.findings.add(rule, time_ps, "BLANK was low at power-up, when the outputs may be on")

    def _judge_span(self, rose_ps: int) -> None:
        level = int(self._held.max())
        if self._fell_ps is None or level <= 0:
            return
        span_ps, needed_ps = rose_ps - self._fell_ps, ds.OSCILLATOR.longest_ps(ds.START_CLOCKS + level)
        self._short_cycles = self._short_cycles + 1 if span_ps + self.resolution_ps < needed_ps else 0
        if self._short_cycles >= SHORT_CYCLES:
            message = (
                f"BLANK was low for {format_span(span_ps)}, and the value {level} needs {format_span(needed_ps)} "
                "on the slowest oscillator"
            )
            self.findings.add(ds.SHORT_CYCLE, self._fell_ps, message)
