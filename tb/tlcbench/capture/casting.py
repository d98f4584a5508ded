"""Gives the parts of a serial chip to signals whose names say nothing, by how they behave together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from tlcmodels import ChipModel
from tlcmodels.links import Link

from ..pin_spec import ROW, ROW_PORT
from . import behaviour
from .behaviour import Probe, share

BLANK = "blank"
_ADDRESS, _ADDRESS_TOP = "csel", "dsel_n"
_TIE = 0.5
"""Two casts whose points are this close both fit."""
_NESTED = 2.0
_MODE = 3.0
_SHARED_LATCH = 2.25
"""In place of BLANK's own points where the latch's signal serves it too: more than no BLANK, less than its own."""
_SHARED_CLOCK = -3.0
_LEAST_POINTS = 3.5
_BEST_FEW = 4
_CASTS_COMPLETED = 12
_ROW_REGISTER_BITS = 8

Parts = dict[str, tuple[Probe, ...]]
"""The signals of each pin, from its lowest bit up."""


@dataclass
class Cast:
    points: float
    parts: Parts

    def differs(self, other: Cast) -> list[str]:
        """The pins to which the two give different waveforms."""

        def waves(cast: Cast, pin: str) -> list[object]:
            return [probe.wave for probe in cast.parts.get(pin, ())]

        return [pin for pin in {**self.parts, **other.parts} if waves(self, pin) != waves(other, pin)]


class Casting:
    """`known` has the pins that are settled already: each with its signal, or None if it has no single one."""

    def __init__(self, model: ChipModel, known: Mapping[str, Probe | None], probes: Sequence[Probe]) -> None:
        self._model, self._known = model, known
        self._probes = [probe for probe in probes if len(probe.changes)]
        self._link = link = model.links[0]
        self._depths = [other.depth for other in model.links if other.clock == link.clock]
        self._steps = 1 << model.registers[link.register]

    def best(self, rows: int = 0) -> list[Cast]:
        """The likeliest cast and those that fit as well. With `rows`, it looks for outside row switches too."""
        casts = sorted(self._casts(), key=lambda cast: -cast.points)
        if not casts or casts[0].points < _LEAST_POINTS:
            return []
        casts = casts[:_CASTS_COMPLETED]
        for cast in casts:
            cast.points += self._add_mode(cast.parts)
            cast.points += sum(self._add_port(cast.parts, x) for x in self._model.links if x.latch != self._link.latch)
        casts.sort(key=lambda cast: -cast.points)
        if rivals := _rivals(casts):
            return [casts[0], *rivals]
        cast = casts[0]
        if self._link.clock in cast.parts and self._link.latch in cast.parts:
            self._add_outputs(cast.parts)
            self._add_rows(cast.parts, rows)
        return [cast]

    def _choices(self, pin: str, probes: Sequence[Probe]) -> list[Probe]:
        return [probe for probe in ([self._known[pin]] if pin in self._known else probes) if probe]

    def _ranked(self, pin: str, fits: Mapping[Probe, float | None]) -> list[tuple[float, Probe | None]]:
        """The best few for a part, and nobody. A signal that is settled keeps its part however badly it plays."""
        if pin in self._known:
            probe = self._known[pin]
            return [((fits[probe] or 0) if probe else 0, probe)]
        able = sorted(((fit, probe) for probe, fit in fits.items() if fit is not None), key=lambda pair: -pair[0])
        return [*able[:_BEST_FEW], (0, None)]

    def _ports(self, link: Link, depths: Sequence[int], probes: Sequence[Probe], *, runs_on: bool) -> Iterator[Cast]:
        for clock in self._choices(link.clock, probes):
            if len(clock.rises) < min(depths) // 2 and link.clock not in self._known:
                continue
            data_fits = {p: behaviour.data_fit(clock, p, link.depth) for p in self._choices(link.data, probes)}
            latch_fits = {
                p: behaviour.latch_fit(clock, p, depths, runs_on=runs_on) for p in self._choices(link.latch, probes)
            }
            for (data_fit, data), (latch_fit, latch) in product(
                self._ranked(link.data, data_fits), self._ranked(link.latch, latch_fits)
            ):
                found = {link.clock: clock, link.data: data, link.latch: latch}
                parts: Parts = {pin: (probe,) for pin, probe in found.items() if probe}
                if self._is_port(link, depths, parts, runs_on=runs_on):
                    lead = behaviour.leads_to(data, latch) if runs_on and data and latch else 0
                    # Even a picture of one lit LED moves the data twice in each frame.
                    lively = min(1, len(data.changes) / max(len(latch.rises), 1)) if data and latch else 1
                    yield Cast(data_fit * (0.5 + lively / 2) + latch_fit + lead, parts)

    def _is_port(self, link: Link, depths: Sequence[int], port: Parts, *, runs_on: bool) -> bool:
        """Data whose own clock is dead comes in bursts too, and any signal moves with a clock that never stops."""
        (clock,), data, latch = port[link.clock], _single(port, link.data), _single(port, link.latch)
        if data and data is latch:
            return False
        whole = share(behaviour.whole_loads(behaviour.loads(clock, latch, depths), depths)) if latch else 0
        if link.clock in self._known or whole >= 0.6:
            return True
        if runs_on:
            return bool(latch) and clock.regular
        return bool(data or (latch and link.data in self._known)) and clock.regular and clock.busy < 0.75

    def _casts(self) -> Iterator[Cast]:
        link, pwm_clock = self._link, self._model.grayscale_clock
        ports = list(self._ports(link, self._depths, self._probes, runs_on=link.free_running))
        if self._steps <= 2:
            yield from (cast for port in ports for cast in self._with_scan_blank(port))
            return
        assert pwm_clock
        lights = list(self._lights(pwm_clock))
        at_rest = [Cast(0, {link.latch: (latch,)}) for latch in self._choices(link.latch, self._probes)]
        for port, light in product([*ports, *at_rest, Cast(0, {})], lights):
            if cast := self._join(port, light):
                yield cast
        if pwm_clock != link.clock:
            for port, light in product(self._ports(link, self._depths, self._probes, runs_on=True), lights):
                if cast := self._join(port, light, one_clock=True):
                    yield cast

    def _lights(self, pwm_clock: str) -> Iterator[Cast]:
        for clock in self._choices(pwm_clock, self._probes + self._choices(self._link.clock, [])):
            blanks = self._choices(BLANK, self._probes)
            for fit, blank in self._ranked(BLANK, {p: behaviour.blank_fit(clock, p, self._steps) for p in blanks}):
                if blank:
                    yield Cast(fit, {pwm_clock: (clock,), BLANK: (blank,)})
                elif len(clock.rises) >= self._steps // 4 or pwm_clock in self._known:
                    yield Cast(clock.busy, {pwm_clock: (clock,)})
        yield from (Cast(0, {BLANK: (blank,)}) for blank in self._choices(BLANK, self._probes))
        yield Cast(0, {})

    def _join(self, port: Cast, light: Cast, *, one_clock: bool = False) -> Cast | None:
        """None if the two cannot be the same chip's."""
        link, pwm_clock = self._link, self._model.grayscale_clock or ""
        clock, data, latch = (_single(port.parts, pin) for pin in (link.clock, link.data, link.latch))
        counter, blank = _single(light.parts, pwm_clock), _single(light.parts, BLANK)
        points = port.points + light.points
        if clock and counter and (clock is counter) != (one_clock or link.clock == pwm_clock):
            return None
        if (counter and counter in (data, latch)) or (blank and blank in (clock, data)):
            return None
        usual = np.median(counts) if counter and blank and len(counts := behaviour.cycles(counter, blank)) else 0
        if one_clock:
            if not (clock and data and latch and self._serves_both(clock, data, latch, int(usual))):
                return None
            points += _SHARED_CLOCK
        if latch and not clock:
            # With no loads to follow, a latch is known only by its place inside BLANK.
            if not blank or behaviour.nested(latch, blank) < behaviour.nested(blank, latch) + 0.5:
                return None
            points += _NESTED * behaviour.nested(latch, blank)
        elif latch and latch is blank:
            if not 0 < usual < 1.2 * self._steps:
                return None
            points += _SHARED_LATCH - 0.9 * light.points
        elif latch and clock:
            inside = behaviour.nested(latch, blank) if blank else 0
            if link.latch not in self._known and inside < 0.3 and not self._follows_loads(clock, latch):
                return None
            if blank and BLANK not in self._known and not behaviour.keeps_up(blank, latch, counter):
                return None
            points += _NESTED * (inside - behaviour.nested(blank, latch) / 2 if blank else 0)
        if blank and not counter and BLANK not in self._known and not (latch and behaviour.nested(latch, blank) > 0.5):
            return None
        return Cast(points, {**port.parts, **light.parts})

    def _serves_both(self, clock: Probe, data: Probe, latch: Probe, cycle_clocks: int) -> bool:
        """A board whose one clock is dead must not pass for one that shifts with its PWM clock."""
        loads_alone = behaviour.whole_loads(np.array([cycle_clocks]), self._depths)[0] == 1
        if cycle_clocks < (self._steps - 64 if loads_alone else self._steps // 4):
            return False
        in_step = share(clock.pin.at(data.changes) == 0) >= 0.8
        return self._link.clock in self._known or (in_step and behaviour.leads_to(data, latch) >= 0.5)

    def _follows_loads(self, clock: Probe, latch: Probe) -> bool:
        """Any slow signal has whole bursts between some of its pulses."""
        counts = behaviour.loads(clock, latch, self._depths)
        return behaviour.is_prompt(clock, latch) >= 0.3 or share(behaviour.whole_loads(counts, self._depths)) >= 0.5

    def _with_scan_blank(self, port: Cast) -> Iterator[Cast]:
        if not (latch := _single(port.parts, self._link.latch)):
            yield port
            return
        blanks = self._choices(BLANK, self._spare(port.parts))
        for fit, blank in self._ranked(BLANK, {probe: behaviour.scan_blank_fit(latch, probe) for probe in blanks}):
            yield Cast(port.points + fit, {**port.parts, BLANK: (blank,)} if blank else port.parts)

    def _spare(self, parts: Parts) -> list[Probe]:
        return [probe for probe in self._probes if not any(probe in part for part in parts.values())]

    def _add_mode(self, parts: Parts) -> float:
        """Returns the points for it."""
        clock, latch = _single(parts, self._link.clock), _single(parts, self._link.latch)
        if not clock or not latch:
            return 0
        for pin in self._link.when.keys() - self._known.keys():
            low, high = (next(x.depth for x in self._model.links if x.when.get(pin) == level) for level in (0, 1))
            able = [p for p in self._spare(parts) if behaviour.selects_register(clock, latch, p, (low, high))]
            if len(able) == 1:
                parts[pin] = (able[0],)
                return _MODE
        return 0

    def _add_port(self, parts: Parts, link: Link) -> float:
        """A port with pins of its own, if it plays well and nothing else does. Returns its points."""
        ports = [
            port
            for port in self._ports(link, [link.depth], self._spare(parts), runs_on=False)
            if link.latch in port.parts and self._sends_whole(port.parts, link)
        ]
        ports.sort(key=lambda port: -port.points)
        if not ports or _rivals(ports):
            return 0
        parts.update(ports[0].parts)
        return ports[0].points

    @staticmethod
    def _sends_whole(parts: Parts, link: Link) -> bool:
        counts = behaviour.loads(parts[link.clock][0], parts[link.latch][0], [link.depth])
        return share(behaviour.whole_loads(counts, [link.depth])) >= (0.5 if link.data in parts else 0.9)

    def _add_outputs(self, parts: Parts) -> None:
        for link in self._model.links:
            clock = _single(parts, link.clock)
            if clock and link.data in parts and link.output and link.output not in {*self._known, *parts}:
                able = [probe for probe in self._spare(parts) if behaviour.is_output(clock, probe, link.depth)]
                if len(able) == 1:
                    parts[link.output] = (able[0],)

    def _add_rows(self, parts: Parts, rows: int) -> None:
        (latch,), pins = parts[self._link.latch], self._model.pins
        bits = behaviour.address_bits(latch, self._spare(parts))
        if _ADDRESS in pins and _ADDRESS not in self._known and len(bits) > 1:
            width = pins[_ADDRESS].width
            parts[_ADDRESS] = tuple(bits[:width])
            if len(bits) > width and _ADDRESS_TOP not in self._known:
                parts[_ADDRESS_TOP] = (bits[width],)
        elif rows > 1 and self._known.keys().isdisjoint((ROW, *ROW_PORT)):
            if len(lines := behaviour.row_lines(latch, self._spare(parts))) == rows:
                parts[ROW] = tuple(lines)
            elif len(bits) == (rows - 1).bit_length():
                parts[ROW] = tuple(bits)
            else:
                self._add_port(parts, Link(ROW, *ROW_PORT, _ROW_REGISTER_BITS))


def _single(parts: Parts, pin: str) -> Probe | None:
    return parts[pin][0] if pin in parts else None


def _rivals(ranked: list[Cast]) -> list[Cast]:
    rivals: list[Cast] = []
    for cast in ranked[1:]:
        if cast.points > ranked[0].points - _TIE and all(cast.differs(other) for other in (ranked[0], *rivals)):
            rivals.append(cast)
    return rivals
