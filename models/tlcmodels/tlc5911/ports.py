"""Port A and port B: what their clocks shift, what their latches take, and what DOUT and DCDOUT show."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..findings import Findings, Severity
from ..protocol import surplus_rule
from ..results import Clocked
from ..trace import NO_TIMES, UNKNOWN, Ints, all_x, all_z, from_words, side_by_side
from ..units import NEVER, format_span
from . import datasheet, rules
from .clocks import between
from .datasheet import Delay
from .inferred import PASSING_RSEL_PS
from .registers import Register

Levels = Mapping[str, int]


@dataclass
class Port:
    clock: str
    latch: str
    selects: Mapping[int, str]
    edges: Ints = field(default_factory=lambda: NO_TIMES)
    """The batch's shifts."""
    data: Ints = field(default_factory=lambda: NO_TIMES)
    doubts: Ints = field(default_factory=lambda: NO_TIMES)
    """Moments in the batch at which it may have shifted."""
    open_on: Register | None = None
    opened_ps: int = 0
    rose: bool = False
    """Whether the trace shows the latch opening."""
    flowed: int = 0
    """Shifts since it opened."""


class Ports:
    """`levels` is the control pins' present levels, which the model keeps up to date."""

    def __init__(
        self,
        registers: Mapping[str, Register],
        levels: Levels,
        findings: Findings,
        *,
        chips: int,
        counting: Callable[[], bool],
        delay_ps: Callable[[Delay], int],
        drive: Callable[[str, Ints, Ints], None],
        report: Callable[[int, str, Ints], None],
        unseen: Collection[str] = (),
    ) -> None:
        self.a = Port("dclk", "xlatch", datasheet.PORT_A)
        self.b = Port("dcclk", "xdclat", datasheet.PORT_B)
        self._registers, self._levels, self._findings = registers, levels, findings
        self._chips, self._delay_ps, self._drive, self._report = chips, delay_ps, drive, report
        self._counting, self._unseen = counting, unseen
        self._inhibited_ps = NEVER
        self._clock_delay = delay_ps(datasheet.CLOCK_TO_DATA)

    def shift(self, start_ps: int, end_ps: int) -> None:
        """Takes the clock edges of a span in which no control pin changes."""
        for port in (self.a, self.b):
            if not len(port.edges) and not len(port.doubts):
                continue
            first, last = port.edges.searchsorted((start_ps, end_ps))
            doubts = between(port.doubts, start_ps, end_ps)
            if len(doubts):
                for stop, at in side_by_side(*np.unique(port.edges.searchsorted(doubts), return_index=True)):
                    self._shift(port, first, stop)
                    self._spoil(port, int(doubts[at]))
                    first = stop
            self._shift(port, first, last)

    def control(self, time_ps: int, was: Levels, cuts: Mapping[int, int]) -> None:
        """`was` has the old level of each pin that has just changed, and "faults" if a fault has."""
        levels = self._levels
        for port in (self.a, self.b):
            if port.latch in was or "rsel" in was:
                self._move_latch(port, time_ps, was)
        if "rsel" in was:
            self._end_inhibit(time_ps)
            self._inhibited_ps = time_ps if levels["rsel"] == datasheet.RSEL_INHIBITED else NEVER
        if was.keys().isdisjoint(("rsel", "xoe", "faults")):
            return
        for register in self._registers.values():
            register.wire(cuts, floating=levels["xoe"] != 0 and register is self._selected(self.a))
        delay = datasheet.RSEL_TO_DOUT
        if "xoe" in was and (levels["xoe"] == 1 or "rsel" not in was):
            delay = datasheet.XOE_TO_OFF if levels["xoe"] == 1 else datasheet.XOE_TO_DRIVEN
        self._show("dout", time_ps + self._delay_ps(delay))
        if "faults" in was or ("rsel" in was and (was["rsel"] in datasheet.PORT_A) != self._usable):
            self._show("dcdout", time_ps + self._delay_ps(datasheet.RSEL_TO_DOUT))

    def follow(self, time_ps: int) -> Collection[str]:
        """Lets data through the open latches. Returns the registers whose latch has only now opened."""
        opened = []
        for port in (self.a, self.b):
            if port.open_on:
                port.open_on.follow(surely=True)
                if port.opened_ps == time_ps and port.open_on.enable != 0:
                    opened.append(port.open_on.name)
            elif self._levels[port.latch] != 0:
                for register in self._reachable(port):
                    register.follow(surely=False)
        return opened

    def close(self, time_ps: int) -> None:
        self._end_inhibit(time_ps)
        for port in (self.a, self.b):
            self._close_latch(port)

    def clocked(self) -> dict[str, Clocked]:
        levels, forecast = self._levels, {}
        for port in (self.a, self.b):
            edge = levels["dpol"] if port is self.a else 1
            if edge not in (0, 1) or (port is self.a and levels["xenable"] == 1):
                continue
            if register := self._selected(port):
                sure = port is self.b or levels["xenable"] == 0
                words = register.shifter.upcoming()[0, 1:] if sure else NO_TIMES
                for pin in self._outputs(port, register):
                    forecast[pin] = Clocked(port.clock, self._clock_delay, from_words(words, register.bits), edge)
        return forecast

    @property
    def _usable(self) -> bool:
        return self._levels["rsel"] in datasheet.PORT_A

    def _end_inhibit(self, time_ps: int) -> None:
        if (span_ps := time_ps - self._inhibited_ps) > PASSING_RSEL_PS:
            rule = replace(rules.RSEL_INHIBITED, severity=Severity.NOTE, symptom="none while nothing shifts or latches")
            self._findings.add(rule, self._inhibited_ps, f"RSEL was 11 for {format_span(span_ps)}")

    def _selected(self, port: Port) -> Register | None:
        return self._registers[name] if (name := port.selects.get(self._levels["rsel"])) else None

    def _reachable(self, port: Port) -> list[Register]:
        """The registers that the port is, or with X on RSEL may be, connected to."""
        rsel = self._levels["rsel"]
        known = ~(rsel >> 32) & 0b11
        return [self._registers[name] for code, name in port.selects.items() if not (code ^ rsel) & known]

    def _outputs(self, port: Port, register: Register) -> list[str]:
        """The pins that follow the port's clock."""
        shown = {"dout": port is self.a and self._levels["xoe"] == 0, "dcdout": register.name == "dc"}
        return [pin for pin, follows in shown.items() if follows]

    def _show(self, pin: str, time_ps: int) -> None:
        register = self._selected(self.a) if pin == "dout" else self._registers["dc"]
        xoe = self._levels["xoe"] if pin == "dout" else 0
        if register and self._usable and xoe == 0:
            value = from_words(register.shifter.upcoming()[0, :1], register.bits)
        else:
            value = np.array([(all_z if xoe == 1 else all_x)(10 if pin == "dout" else 7)], np.int64)
        self._drive(pin, np.array([time_ps], np.int64), value)

    def _shift(self, port: Port, first: int, last: int) -> None:
        if first >= last:
            return
        edges, clock = port.edges[first:last], port.clock.upper()
        register = self._selected(port)
        if register is None:
            if self._levels["rsel"] == datasheet.RSEL_INHIBITED:
                self._findings.add(rules.RSEL_INHIBITED, edges[0], f"{clock} clocked while RSEL was 11", len(edges))
            self._spoil(port, int(edges[0]))
            return
        shown = from_words(register.shift(port.data[first:last]), register.bits)
        for pin in self._outputs(port, register):
            self._drive(pin, edges + self._clock_delay, shown)
        # An edge at the very moment of the latch's rise is left to the hold limit, which knows the resolution.
        if port.open_on and len(inside := edges[edges > port.opened_ps]):
            message = f"{clock} shifted while {port.latch.upper()} was high"
            # The latch is a level latch, and need be closed only while the outputs run.
            rule = rules.CLOCK_DURING_LATCH
            rule = rule if self._counting() else replace(rule, severity=Severity.NOTE)
            self._findings.add(rule, inside[0], message, len(inside))
            port.flowed += len(inside)
        if port is self.a and self._levels["xoe"] == 1 and self._chips > 1:
            message = "DCLK shifted a chain while XOE was high, so DIN floated on every chip but the first"
            self._findings.add(rules.SHIFT_WITHOUT_DOUT, edges[0], message, len(edges))

    def _spoil(self, port: Port, time_ps: int) -> None:
        for register in self._reachable(port):
            register.spoil()
        if selected := self._selected(port):
            for pin in self._outputs(port, selected):
                self._show(pin, time_ps + self._clock_delay)

    def _move_latch(self, port: Port, time_ps: int, was: Levels) -> None:
        rsel, pin = self._levels["rsel"], port.latch.upper()
        is_high = self._levels[port.latch] == 1
        register = self._selected(port) if is_high else None
        if is_high and port.latch not in was and not was["rsel"] >> 32:
            self._findings.add(rules.RSEL_DURING_LATCH, time_ps, f"RSEL changed while {pin} was high")
        elif is_high and rsel == datasheet.RSEL_INHIBITED:
            self._findings.add(rules.RSEL_INHIBITED, time_ps, f"{pin} rose while RSEL was 11")
        elif is_high and self._usable and not register:
            self._findings.add(rules.LATCH_IGNORED, time_ps, f"{pin} rose while RSEL was 10, which cuts off port B")
        if register is not port.open_on:
            self._close_latch(port)
            port.open_on, port.opened_ps, port.rose = register, time_ps, was.get(port.latch, 0) == 0
            if register and port.clock in self._unseen:
                # Both ports fill the dot-correction register, so it may still hold what the other one sent.
                register.spoil()

    def _close_latch(self, port: Port) -> None:
        register, flowed, port.open_on, port.flowed = port.open_on, port.flowed, None, 0
        if register is None:
            return
        if port.rose or (register.words != UNKNOWN).any():
            self._report(port.opened_ps, register.name, register.words)
        latched = f"{port.latch.upper()} latched {register.title}"
        clocks, length = register.clocks, register.shifter.length
        message = f"{latched} after {clocks} clock(s), but {self._chips} chip(s) hold {length} word(s)"
        surplus = surplus_rule(clocks, length, register.depth, rules.LONG_FRAME, may_repeat=register.name == "dc")
        if 0 < clocks < length and register.counted:
            self._findings.add(rules.SHORT_FRAME, port.opened_ps, message)
        elif surplus and flowed < length:  # any number of frames may flow through a latch that stays open
            self._findings.add(surplus, port.opened_ps, message)
        if register.enable == 0:
            message = f"{latched} while {register.enable_pin.upper()} was low, so it stays at its default"
            self._findings.add(rules.LATCH_IGNORED, port.opened_ps, message)
        register.clocks, register.counted = 0, True
