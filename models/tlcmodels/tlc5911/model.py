"""A chain of TLC5911s on shared pins: it walks through each batch and passes every event to the part it concerns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ..chip import Windows
from ..electrical import Electrical
from ..findings import Rule, Severity
from ..links import Link
from ..pins import Pin, PinWindow, Role
from ..pwm import PwmCounter
from ..pwm_chip import PwmChipModel
from ..results import Clocked
from ..timing import Limit
from ..trace import NO_TIMES, Ints, Trace, Wave, X, Z, all_x, side_by_side
from ..units import NEVER, US, format_span
from . import datasheet, inferred, limits, rules
from .buffers import buffered_outputs
from .datasheet import CHANNELS, Delay
from .display import TOP, Display
from .electrical import ELECTRICAL
from .grayscale_clock import GrayscaleClock
from .open_leds import OpenLedDetector
from .pll import Pll
from .ports import Levels, Ports
from .protection import Watch, Watchdog, thermal_shutdown
from .registers import Register
from .shift_clocks import ShiftClocks

_CONTROLS = [pin for pin in datasheet.PINS if pin.role is Role.CONTROL]
_PORT_A = Link("gs", "dclk", "din", "xlatch", CHANNELS, output="dout", polarity="dpol", inhibit="xenable")
_LINKS = (
    *(
        replace(_PORT_A, register=name, depth=1 if name == "bc" else CHANNELS, when={"rsel": code})
        for code, name in datasheet.PORT_A.items()
    ),
    Link("dc", "dcclk", "dcdin", "xdclat", CHANNELS, output="dcdout"),
)


@dataclass(kw_only=True, eq=False)
class Tlc5911(PwmChipModel):
    """DOUT feeds the next chip's DIN, and DCDOUT its DCDIN. XDOWN1 and XDOWN2 are wired together and pulled up."""

    name: ClassVar[str] = "tlc5911"
    channels_per_chip = CHANNELS
    registers: ClassVar[Mapping[str, int]] = datasheet.REGISTER_BITS
    register_fields: ClassVar[Mapping[str, Mapping[str, Sequence[int]]]] = {"bc": inferred.BRIGHTNESS_FIELDS}
    electrical: ClassVar[Electrical] = ELECTRICAL
    links = _LINKS
    grayscale_clock = "gsclk"

    wdcap_pf: float | None = None
    """The watchdog's capacitor: 0 for an open WDCAP, and None for a grounded one, which disables the watchdog."""
    shutdown_c: float = datasheet.SHUTDOWN_C
    stagger_ps: int = datasheet.STAGGER_PS
    """From each output to the next."""
    rbias_ohm: int | None = None
    """One of Table 7's resistors, to have the PLL checked against its band."""
    pll_lock_ps: int = datasheet.PLL_LOCK_PS
    pll_fills_level: bool = False
    """The PLL's pulses fill the time for which GSCLK equals GSPOL, and not its whole period."""
    pll_on_xgsout: bool = False
    """Gives PLLCLK on XGSOUT, at up to 32 million changes a second. Otherwise XGSOUT is unknown in PLL mode."""

    def __post_init__(self) -> None:
        self._check_options()
        self._xdown2_stuck: int | None = None
        super().__post_init__()
        self._overheated: Ints = np.zeros(self.chips, np.int64)

    def _begin(self) -> None:
        super()._begin()
        self._now = {pin.name: all_x(pin.width) for pin in _CONTROLS} | {"watchdog": Watch.FED, "faults": -1}
        self._registers = self._make_registers()
        self._shift_clocks = ShiftClocks(self.findings, self._sample, self.unseen)
        self._ports = Ports(
            self._registers,
            self._now,
            self.findings,
            chips=self.chips,
            counting=lambda: self._display.counting,
            delay_ps=self._delay_ps,
            drive=self._drive,
            report=self._report_latch,
            unseen=self.unseen,
        )
        self._display = Display(self._counter, self._registers, self.findings, self._blank_delay)
        self._pll = Pll(
            self.findings,
            lock_ps=self.pll_lock_ps,
            rbias_ohm=self.rbias_ohm,
            fills_level=self.pll_fills_level,
            resolution_ps=self.resolution_ps,
        )
        self._watchdog = Watchdog(self.wdcap_pf, self.now_ps, seen="wdtrg" not in self.unseen)
        self._detector = OpenLedDetector(self._delay_ps(inferred.XDOWN), self._delay_ps(inferred.SELF_TEST))
        self._clock = GrayscaleClock(self._pll, self._display, self.unseen, record_pll=self.pll_on_xgsout)
        self._faults: object = None
        self._has_been: set[str] = set()
        """The control pins that have been driven."""
        for pin in ("xdown1", "xdown2"):
            self._drive(pin, np.array([self.now_ps + 1], np.int64), np.array([1], np.int64))

    def set_xdown2_stuck(self, level: int | None) -> None:
        """A fault on the shared XDOWN2 line: 0 shorts it to ground, 1 breaks it, and None mends it."""
        if level not in (0, 1, None):
            raise ValueError(f"XDOWN2 is stuck at 0 or 1, not {level}")
        self._xdown2_stuck = level

    def _check_options(self) -> None:
        if self.lanes != 1:
            raise ValueError(f"the TLC5911 has parallel ports and no lanes: lanes must be 1, not {self.lanes}")
        if self.rbias_ohm is not None and self.rbias_ohm not in datasheet.RBIAS_BANDS_HZ:
            listed = ", ".join(map(str, datasheet.RBIAS_BANDS_HZ))
            raise ValueError(f"rbias_ohm must be one of Table 7's {listed}, not {self.rbias_ohm}")
        for option, most in (("wdcap_pf", 10**8), ("stagger_ps", US), ("pll_lock_ps", 10**14), ("shutdown_c", 1000)):
            if not 0 <= (getattr(self, option) or 0) <= most:
                raise ValueError(f"{option} must be 0 to {most}, not {getattr(self, option)}")

    @property
    def hot_above_c(self) -> float:
        return self.shutdown_c

    def _pins(self) -> Iterable[Pin]:
        return [*datasheet.PINS, *self._row_pins()]

    def _limits(self) -> Iterable[Limit]:
        return limits.limits(self.chain, pll_fills_level=self.pll_fills_level)

    def _protocol_rules(self) -> Iterable[Rule]:
        return [*rules.ALL, *self._row_rules()]

    def _unknowable_outputs(self) -> set[str | None]:
        # DCLK also shifts the register that DCDOUT shows.
        return {"dout", "dcdout"} if "dclk" in self.unseen else super()._unknowable_outputs()

    def _make_counter(self) -> PwmCounter:
        stagger = np.arange(self.channels, dtype=np.int64) % CHANNELS * self.stagger_ps
        self._clock_delay: Ints = datasheet.GSCLK_TO_OUT0_PS + stagger
        self._blank_delay: Ints = datasheet.BLANK_TO_OUT0_PS + stagger
        return PwmCounter(TOP, self._clock_delay, self._blank_delay, equality=True)

    def _make_registers(self) -> dict[str, Register]:
        by_a = self._history_known and {"dclk", "dpol", "xenable", "xlatch", "rsel"}.isdisjoint(self.unseen)
        by_both = by_a and {"dcclk", "xdclat"}.isdisjoint(self.unseen)
        chips, full_dc, full_bc = self.chips, datasheet.FULL_DC, inferred.brightness_word()
        registers = (
            Register("gs", "grayscale data", chips, CHANNELS, history_known=by_a),
            Register("bc", "brightness", chips, 1, history_known=by_a, default=full_bc, enable="bcena"),
            Register("dc", "dot correction", chips, CHANNELS, history_known=by_both, default=full_dc, enable="dcena"),
        )
        return {register.name: register for register in registers}

    def _delay_ps(self, delay: Delay) -> int:
        return self._output_delay(delay.longest_ps, delay.shortest_ps)

    def _window(self, name: str, trace: Trace) -> PinWindow:
        if name == "xdwn2tst" and (wave := trace.waves.get(name)):
            pulled_up = Wave(wave.times, np.where(wave.values == Z, 1, wave.values))
            trace = Trace({name: pulled_up}, trace.end_ps)
        return super()._window(name, trace)

    # One batch.

    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        start_ps = self.now_ps
        picked, in_latch = self._shift_clocks.take(pins, self._ports.a, self._ports.b)
        picked |= self._clock.take(pins)
        changes = self._changes(pins, end_ps)
        at_ps = start_ps
        for time_ps in sorted({*changes, *in_latch.tolist(), *self._clock.pll_edges}):
            self._ports.shift(at_ps, time_ps)
            self._clock.count(at_ps, time_ps)
            self._moment(time_ps, changes.get(time_ps, {}))
            self._clock.count_at(time_ps)
            at_ps = time_ps + 1
        self._ports.shift(at_ps, end_ps)
        self._clock.count(at_ps, end_ps)

        for pin, wave, delay in buffered_outputs(pins, self._clock.pll_clock, self._opening()):
            self._drive(pin, wave.times + self._delay_ps(delay), wave.values)
        if not self._detector.idle:
            line = self._detector.line(max(start_ps, self._start_ps + 1), self._counter.pulses_so_far())
            self._drive("xdown2", line.times, line.values)
        self._detector.forget(end_ps)
        return picked

    def _changes(self, pins: Windows, end_ps: int) -> dict[int, dict[str, int]]:
        """The control pins' new levels by time. The watchdog's state and the injected faults count as pins."""
        changes: dict[int, dict[str, int]] = {}
        faults = (self.open_leds.tobytes(), self.temperature_c.tobytes(), dict(self.cuts), self._xdown2_stuck)
        if faults != self._faults:
            self._faults = faults
            changes[self.now_ps] = {pin.name: pins[pin.name].before for pin in _CONTROLS} | {"faults": self.now_ps}
        for pin in _CONTROLS:
            window = pins[pin.name]
            if len(window.times):
                for time_ps, level in side_by_side(window.times, window.values):
                    changes.setdefault(time_ps, {})[pin.name] = level
        for time_ps, state in self._watchdog.advance(pins["wdtrg"], self.now_ps, end_ps).items():
            changes.setdefault(time_ps, {})["watchdog"] = state
        return changes

    def _moment(self, time_ps: int, levels: Levels) -> None:
        """Whatever happens at one time. BLANK rises before a latch and falls after it."""
        now = self._now
        was = {pin: now[pin] for pin, level in levels.items() if level != now[pin]}
        now.update(levels)
        if "blank" in was and self._display.running:
            if now["blank"] != 1:
                self._display.doubt(time_ps)
            self._end_cycle(time_ps, whole=True)
        if "mag" in was or "gspol" in was:
            self._change_mode(time_ps, was)
        self._write(time_ps, was)
        if not was:
            return
        if "blank" in was and (now["blank"] == 0 or (now["blank"] != 1 and "blank" in self._has_been)):
            self._start_cycle(time_ps, was["blank"])
        if not was.keys().isdisjoint(("tsena", "watchdog", "faults")):
            self._protect(time_ps)
        if now["watchdog"] != Watch.FED and now["blank"] == 0 and ("blank" in was or "watchdog" in was):
            self._report_watchdog(time_ps)
        if not was.keys().isdisjoint(("ledchk", "xdwn2tst", "faults")):
            stuck = self._xdown2_stuck
            ledchk, test = (now["ledchk"], now["xdwn2tst"]) if stuck is None else (0, stuck)
            self._detector.set(time_ps, np.flatnonzero(self.open_leds), ledchk, test)
        self._has_been.update(pin for pin in was if not now[pin] >> 32)

    def _write(self, time_ps: int, was: Levels) -> None:
        """Shifts and latches at one time, and gives the result to the outputs."""
        before = {name: register.words for name, register in self._registers.items()}
        self._ports.control(time_ps, was, self.cuts)
        for register in self._registers.values():
            if register.enable_pin in was:
                register.set_enable(self._now[register.enable_pin])
                if register.enable == 0:
                    self.latched[register.name] = register.words.copy()
        self._ports.shift(time_ps, time_ps + 1)
        opened = self._ports.follow(time_ps)
        stale = "bcena" in was or "dcena" in was
        for name, register in self._registers.items():
            changed = register.words is not before[name] and not np.array_equal(register.words, before[name])
            if changed or name in opened:
                self._display.check_write(time_ps, register, before[name])
            stale |= changed
        if stale:
            self._display.load(time_ps)

    def _change_mode(self, time_ps: int, was: Levels) -> None:
        moved = [pin for pin in ("gspol", "mag") if pin in was and pin in self._has_been]
        self._pll.restart(time_ps, self._now["mag"], settled=not self._history_known and not moved)
        if moved and self._display.running:
            self.findings.add(rules.MODE_CHANGE, time_ps, f"{moved[0].upper()} changed while BLANK was low")
            self._display.doubt(time_ps)

    def _start_cycle(self, time_ps: int, blank_was: int) -> None:
        whole = blank_was == 1 or self._history_known or "blank" in self._has_been
        self._display.start(time_ps, whole=whole)
        unknown_start = blank_was != 1 and ("blank" in self._has_been or not self._history_known)
        if unknown_start or self._now["blank"] != 0 or not self._clock.is_known(time_ps):
            self._display.doubt(time_ps)

    def _end_cycle(self, time_ps: int, *, whole: bool) -> None:
        self._report_cycle(self._display.stop(time_ps, self._pll.ratio, whole=whole))
        self._detector.remember(time_ps, self._display.cycles.counted_light)

    def _protect(self, time_ps: int) -> None:
        self._overheated = thermal_shutdown(self._overheated, self.temperature_c > self.shutdown_c, self._now["tsena"])
        down = np.ones_like(self._overheated) if self._now["watchdog"] == Watch.EXPIRED else self._overheated
        self._display.shut_down(time_ps, down)
        line = 0 if (down == 1).any() else X if down.any() else 1
        self._drive(
            "xdown1", np.array([time_ps + self._delay_ps(inferred.XDOWN)], np.int64), np.array([line], np.int64)
        )

    def _report_watchdog(self, time_ps: int) -> None:
        watchdog = self._watchdog
        if self._now["watchdog"] == Watch.EXPIRED:
            rule, span_ps, outcome = rules.WATCHDOG_EXPIRED, watchdog.typical_ps, "so the outputs were shut down"
        elif watchdog.grounded:
            rule = replace(rules.WATCHDOG_MARGIN, severity=Severity.NOTE)
            span_ps, outcome = watchdog.earliest_ps, "which needs WDCAP grounded or a capacitor on it"
        else:
            rule, span_ps, outcome = rules.WATCHDOG_MARGIN, watchdog.earliest_ps, "enough for the fastest watchdogs"
        self.findings.add(rule, time_ps, f"WDTRG stood still for {format_span(span_ps)} with BLANK low, {outcome}")

    def _close(self) -> None:
        self._ports.close(self.now_ps)
        if self._display.running:
            self._end_cycle(self.now_ps, whole=False)
        self._display.cycles.close()

    # Forecasts.

    def _clocked(self) -> Mapping[str, Clocked]:
        clocked = self._ports.clocked()
        if self._now["watchdog"] == Watch.EXPIRED:
            # No values: the next toggle also relights the outputs, so the model must be fed at once.
            edge = int(self.level("wdtrg") != 1)
            clocked["xdown1"] = Clocked("wdtrg", self._delay_ps(inferred.XDOWN), NO_TIMES, edge)
        return clocked

    def _forecast_until(self) -> int:
        until = NEVER if self._now["watchdog"] == Watch.EXPIRED else min(self._watchdog.expiry_ps + 1, NEVER)
        if self._display.running and len(watched := self._detector.watched):
            clocks = self._display.clocks_to_next_change(watched)
            period_ps = datasheet.PLLCLK_PERIOD_PS if self._pll.ratio else datasheet.GSCLK_PERIOD_PS
            # The first edge may come at once, and the PLL may cut one period short.
            soonest = np.maximum(clocks - 2, 0) * period_ps + self._clock_delay[watched] + self._detector.delay_ps
            if clocks.any():
                change_ps = min(
                    self.now_ps + int(soonest[clocks > 0].min()), self._detector.next_onset(self.now_ps + 1)
                )
                until = min(until, change_ps - 1)
            if self._pll.ratio and self._display.cycles.count_known:
                until = min(until, max(self.now_ps, self._pll.locked_until(self.now_ps)) + self._detector.delay_ps)
        return until
