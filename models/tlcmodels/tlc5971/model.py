"""The TLC5971 at its pins. A pause of SCKI latches, and the function bits do what pins do on other chips."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ..chip import Windows
from ..findings import Rule, Severity
from ..periods import Clock, Counter, Periods, PinClock
from ..pins import HIGH_OR_LOW, Pin, PinWindow, Role
from ..results import Clocked
from ..self_timed_chip import SelfTimedChipModel
from ..serial_port import SerialPort
from ..timing import Limit
from ..trace import UNKNOWN, Bools, Ints, X, unknowns
from ..units import NEVER, NS, SECOND, US, format_span
from . import datasheet as ds
from . import packets
from .bursts import Burst, Bursts
from .frames import Frames

POLL_PS = 250 * US
"""No pin tells a simulator of a latch, so it feeds the model at least this often."""


@dataclass(kw_only=True, eq=False)
class Tlc5971(SelfTimedChipModel):
    """Channel 0 is OUTR0, then OUTG0, OUTB0 and OUTR1. `bc` has red, green and blue for each chip."""

    name = "tlc5971"
    channels_per_chip = ds.CHANNELS
    registers: ClassVar[Mapping[str, int]] = {"gs": ds.GS_BITS, "bc": ds.BC_BITS}
    electrical = ds.ELECTRICAL
    links = (ds.link(ds.OSCILLATOR),)
    oscillator = ds.OSCILLATOR
    blank_pin = None
    shutdown_c = ds.SHUTDOWN_C
    hysteresis_c = ds.HYSTERESIS_C
    switching: ClassVar[ds.Switching] = ds.SWITCHING
    has_watchdog: ClassVar[bool] = False

    @property
    def function(self) -> packets.Function:
        """The function bits in each chip's data latch."""
        return packets.function(self._held)

    @property
    def mode_bits(self) -> Mapping[str, Ints]:
        return self.function._asdict()

    def why_dark(self) -> str | None:
        if "gs" in self.latched and (self.function.blank == 1).all():
            return "the BLANK bit (bit 213) is 1 in every chip"
        if "bc" in self.latched and not self.latched["bc"].any():
            return "the brightness (bits 212 to 192) is 0 for every colour"
        return None

    def _begin(self) -> None:
        super()._begin()
        pause = self.links[0].pause
        assert pause
        self._pause = pause
        self._rules = {rule.name: rule for rule in self._protocol_rules()}
        sdto_ps = self._chain_delay(self.switching.sdto_ps)
        self._port = SerialPort("scki", self.lanes, self.chain, ds.PACKET_BITS, self.cuts, sdto_ps)
        self._bursts = Bursts(pause)
        self._frames = Frames(self.chain, self._rules, self.findings, from_start=self._history_known)
        self._scki = PinClock(), PinClock()
        """Its falls and its rises, as OUTTMG chooses between them."""
        self._offered: Burst | None = None
        """The last burst, if a chip latched it."""
        self._held = unknowns(self.chips, ds.PACKET_BITS)
        if self._history_known and "scki" not in self.unseen:
            self._held[:, ds.BLANK_BIT] = 1
        self._started = False

    def _make_periods(self) -> Periods:
        # Each chip is clocked by the SCKO of the one before.
        place = np.arange(self.chips, dtype=np.int64) % self.chain
        delays = place[:, None] * self.switching.scko_ps[1] + np.resize(ds.COLOUR_DELAYS_PS, ds.CHANNELS)
        return Periods(self.chips, ds.PERIOD_CLOCKS, ds.SEGMENT_ORDER, delays.ravel(), self.now_ps)

    def _pins(self) -> Iterable[Pin]:
        return (
            Pin("scki", Role.STREAM, aliases=("sclk", "sck", "ci", "clk", "clock"), pulses=HIGH_OR_LOW),
            Pin("sdti", Role.STREAM, self.lanes, aliases=("sin", "sdi", "di", "din", "mosi", "data")),
            *self._row_pins(),
            Pin("sdto", Role.OUTPUT, self.lanes, aliases=("sout", "sdo", "dout", "miso")),
            Pin("scko", Role.OUTPUT),
        )

    def _limits(self) -> Iterable[Limit]:
        return [replace(limit, rule=self._cited(limit.rule)) for limit in ds.limits(self.switching.max_mhz)]

    def _protocol_rules(self) -> Iterable[Rule]:
        return (*map(self._cited, ds.PROTOCOL_RULES), *self._row_rules())

    def _cited(self, rule: Rule) -> Rule:
        """A variant cites its own datasheet."""
        return rule

    def _latch_times(self, pins: Windows) -> Ints:
        return np.array(self._latched_ps, np.int64)

    def _clocked(self) -> Mapping[str, Clocked]:
        return {"sdto": self._port.clocked()}

    def _forecast_until(self) -> int:
        until_ps = min(super()._forecast_until(), self.now_ps + POLL_PS)
        if (burst := self._bursts.running) and burst.clocks % self._port.register.length == 0:
            until_ps = min(until_ps, burst.latch_ps + 1)
        return max(until_ps, self.now_ps + NS)

    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        scki = pins["scki"]
        for clock, edges in zip(self._scki, (scki.falls, scki.rises), strict=True):
            clock.extend(edges, min(self._periods.start_ps(), self.now_ps))
        self._follow_temperature()
        if not self._started and len(opening := np.union1d(scki.times[:1], pins["sdti"].times[:1])):
            # A chip that may be lit is followed from the recording's first level, however late that comes.
            self._started = True
            self._hold(int(opening[0]), self._held, np.ones(self.chips, bool))
        self._port.begin(self.now_ps, scki.rises, self._sample(pins["sdti"], scki.rises))
        self._latched_ps: list[int] = []
        self._recoveries: list[tuple[int, int]] = []
        for time_ps in scki.floats.tolist():
            self._clock(time_ps)
            self._lose_clock(time_ps)
        self._clock(end_ps)
        self._run_until(end_ps)
        sdto = self._port.output()
        self._drive("sdto", sdto.times, sdto.values)
        self._reshape_clock(scki)
        pulses, clocks = np.array(self._recoveries, np.int64).reshape(-1, 2).T
        return {ds.LATCH_PULSE.kind: pulses, ds.NEXT_CLOCK.kind: clocks}

    def _close(self) -> None:
        super()._close()
        burst = self._bursts.running
        unpaused, since_ps = (burst.clocks, burst.first_ps) if burst else (0, 0)
        self._frames.close(unpaused, since_ps, counts_pwm=self._counts_pwm())

    # The serial port.

    def _chain_delay(self, delay_ps: tuple[int, int]) -> int:
        """From SCKI to an output of the far chip."""
        shortest, longest = ((self.chain - 1) * x + y for x, y in zip(self.switching.scko_ps, delay_ps, strict=True))
        return self._output_delay(longest, shortest)

    def _reshape_clock(self, scki: PinWindow) -> None:
        """SCKO rests low, and gives a pulse of its own width for each rise."""
        width_ps = self._output_delay(*self.switching.scko_width_ps[::-1])
        may_rise = (scki.values != 0) | (scki.previous != 1)
        starts, levels, previous = scki.times[may_rise], scki.values[may_rise], scki.previous[may_rise]
        rose, ends = (previous == 0) & (levels == 1), starts + width_ps
        times = np.column_stack((starts, ends)).ravel()
        values = np.column_stack((np.where(rose, np.ones_like(ends), X), np.zeros_like(ends))).ravel()
        ended = (levels <= 1) & (ends < np.append(starts[1:], NEVER)[: len(ends)])
        keep = np.column_stack((np.ones_like(ended), ended)).ravel()
        self._drive("scko", times[keep] + self._chain_delay(self.switching.scko_ps), values[keep])

    def _clock(self, before_ps: int) -> None:
        """Shifts and latches up to a time."""
        for rises, paused, ended in self._bursts.split(self._port.take(before_ps), before_ps):
            if paused:
                self._resume_after(paused, int(rises[0]))
            self._port.shift(len(rises))
            if ended:
                self._latch(ended)

    def _resume_after(self, burst: Burst, time_ps: int) -> None:
        self._frames.resume(time_ps - burst.last_ps)
        if burst is not self._offered:
            return
        # A capture gives the last period to within a sample, and the pause is eight times that.
        soonest, latest = (
            burst.last_ps + self._pause.rest_ps(burst.period_ps + doubt) - ds.RECOVERY_PS
            for doubt in (-self.resolution_ps, self.resolution_ps)
        )
        self._recoveries.append((min(soonest, time_ps), time_ps))
        if soonest + self.resolution_ps <= time_ps - ds.RECOVERY_PS < latest + self.resolution_ps:
            message = f"SCKI rested for {format_span(time_ps - burst.last_ps)} after a frame, which may be too short"
            self.findings.add(replace(self._cited(ds.TD6), severity=Severity.UNDECIDED), soonest, message)

    def _lose_clock(self, time_ps: int) -> None:
        self._port.spoil(time_ps)
        self._frames.lose_count()
        self._bursts, self._offered = Bursts(self._pause), None
        self._hold(time_ps, unknowns(self.chips, ds.PACKET_BITS), np.ones(self.chips, bool))

    def _counts_pwm(self) -> bool:
        """Whether SCKI is a grayscale clock, as far as can be told. Those clocks are to shift in zeros."""
        extgck = self.function.extgck
        if self._history_known or extgck.max() >= 0:
            return bool(extgck.max() == 1)
        return not (self._port.register.stages > 0).any()

    def _latch(self, burst: Burst) -> None:
        time_ps, bits = burst.latch_ps, self._port.register.by_chip
        self._frames.pause(time_ps, burst.clocks, bits, counts_pwm=self._counts_pwm())
        self._judge_rate(burst)
        takes = packets.has_command(bits)[:, None]
        if takes.max() == 1:
            self._judge_pwm_clocks(time_ps)
        if takes.any():
            self._watch.latched(time_ps, "gs", bits[takes[:, 0] != 0])
        held = np.where(takes == 1, bits, np.where((takes == 0) | (bits == self._held), self._held, UNKNOWN))
        restarted = (takes[:, 0] != 0) & (packets.function(held).tmgrst != 0)
        if self.has_watchdog:
            restarted |= self.function.extgck == 1
        if restarted.any() or not np.array_equal(held, self._held):
            self._hold(time_ps, held, restarted)
        if takes.max() == 1:
            self._offered = burst
            self._port.clocks = 0
            self._latched_ps.append(time_ps)
            self._report_latch(time_ps, "gs", packets.grayscale(held))
            self._report_latch(time_ps, "bc", packets.brightness(held))
            if (chip := self._first_lit((self.function.extgck == 0) & (self.function.dsprpt == 0))) is not None:
                message = f"chip {chip} runs on its oscillator with DSPRPT at 0, so it lights for one period only"
                self.findings.add(self._rules["single-period"], time_ps, message)

    def _judge_rate(self, burst: Burst) -> None:
        # Fewer clocks than a byte are strays, and have no rate.
        if burst.clocks >= 8 and (span_ps := burst.last_ps - burst.first_ps) * ds.MIN_CLOCK_HZ > burst.clocks * SECOND:
            message = f"SCKI ran at {(burst.clocks - 1) * SECOND / span_ps / 1000:.2f} kHz, needs 7 kHz or more"
            self.findings.add(self._rules["fclk-min"], burst.first_ps, message)

    def _judge_pwm_clocks(self, time_ps: int) -> None:
        # In a chain of 256, which the datasheet describes, the data itself is most of the period's clocks.
        clocks, length = self._port.clocks, self._port.register.length
        if (
            clocks <= length < ds.PERIOD_CLOCKS // 2
            and (chip := self._first_lit(self.function.extgck == 1)) is not None
        ):
            message = f"chip {chip} has EXTGCK at 1, and SCKI gave it {clocks} clocks between latches"
            self.findings.add(self._rules["no-grayscale-clock"], time_ps, f"{message}; a period has {ds.PERIOD_CLOCKS}")

    def _first_lit(self, among: Bools) -> int | None:
        lit = among & (self.function.blank == 0) & (self._periods.levels.reshape(self.chips, -1).max(axis=1) > 0)
        return int(lit.argmax()) if lit.any() else None

    # The outputs.

    def _hold(self, time_ps: int, held: Ints, restarted: Bools) -> None:
        self._cut(time_ps)
        self._held, function, periods = held, packets.function(held), self._periods
        in_doubt = np.repeat(np.min(function, axis=0) < 0, ds.CHANNELS)
        levels, bc = packets.grayscale(held), packets.brightness(held).reshape(self.chips, ds.COLOURS)
        if self.latched:
            self.latched.update(gs=levels, bc=bc.ravel())
        periods.levels = np.where(in_doubt & (levels != 0), UNKNOWN, levels)
        periods.current = np.tile(
            np.where(bc < 0, np.nan, bc / ((1 << ds.BC_BITS) - 1)), ds.CHANNELS // ds.COLOURS
        ).ravel()
        for chip, (blank, repeats, _, external, on_rise) in enumerate(np.transpose(function).tolist()):
            if blank == 1:
                periods.counters[chip] = None
            else:
                old = None if restarted[chip] else periods.counters[chip]
                clock = self._grayscale_clock(external=external == 1, on_rise=on_rise != 0)
                periods.counters[chip] = self._counter(old, clock, time_ps, repeats=repeats != 0)

    def _grayscale_clock(self, *, external: bool, on_rise: bool) -> Clock:
        if external:
            return self._scki[on_rise]
        return self._oscillator if on_rise else replace(self._oscillator, phase_ps=self._oscillator.period_ps // 2)

    def _counter(self, old: Counter | None, clock: Clock, time_ps: int, *, repeats: bool) -> Counter:
        """A counter that is not reset keeps its count on a new clock."""
        if old is None:
            new = Counter(clock, clock.edges_by(time_ps), clock.edges_by(time_ps))
        else:
            moved = clock.edges_by(time_ps) - old.clock.edges_by(time_ps)
            new = Counter(clock, old.origin + moved, old.first + moved)
            if not repeats and old.last != NEVER:
                return replace(new, last=old.last + moved)
        end = max(self._periods.next_period(new, time_ps), new.origin + ds.PERIOD_CLOCKS)
        return new if repeats else replace(new, last=end)
