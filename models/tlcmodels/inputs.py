"""What can be wrong with any chip's inputs: X and Z, and pulses of no width."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from .findings import Findings, Severity
from .links import Link
from .pins import Pin, PinWindow
from .protocol import FLOATING_PIN, GLITCH, UNDRIVEN_PIN
from .trace import NO_TIMES, Bools, Ints, Wave, format_value
from .units import NEVER

_KEPT_SAMPLES = 4096


class InputWatch:
    """`inputs` are those that are neither tied nor unseen. For each batch: `take` each that changes, then `judge`."""

    def __init__(
        self,
        inputs: Mapping[str, Pin],
        links: Sequence[Link],
        light_clock: str,
        findings: Findings,
        *,
        blank_pin: str | None = "blank",
        from_power_up: bool,
    ) -> None:
        self._inputs, self._links, self._light_clock, self._findings = inputs, links, light_clock, findings
        self._blank_pin = blank_pin
        self._data = {link.data for link in links} & inputs.keys()
        self._never_driven = {name: (1 << pin.width) - 1 for name, pin in inputs.items()}
        self._driven_ps = dict.fromkeys(inputs, NEVER)
        """When the last of each pin's bits was first driven."""
        self.restart(from_power_up=from_power_up)

    def restart(self, *, from_power_up: bool = False) -> None:
        """The recording begins, or resumes. In mid-run, a pin that is X so far may only have had no change yet."""
        self._x_is_undriven = from_power_up
        self._first_ps = NEVER
        self._unknown: set[str] = set()
        """The pins that have X or Z somewhere in the batch."""
        self._bad_samples = dict.fromkeys(self._data, NO_TIMES)

    def take(self, name: str, wave: Wave, window: PinWindow) -> None:
        """`window` is `wave` without its pulses of no width."""
        if name not in self._inputs:
            return
        pin = self._inputs[name]
        if pin.pulses and len(wave) > len(window.times):
            self._check_glitches(pin, wave.distinct(window.before), window)
        if len(window.times) and not window.toggles and (window.before >> 32 or window.values.max() >> 32):
            self._unknown.add(name)
            self._follow_drive(pin, window)
            self._check_floating(pin, window)

    def judge(self, pins: Mapping[str, PinWindow], start_ps: int) -> dict[str, Ints]:
        """Returns the times at which pins left X or Z, but for the levels that the recording opens with."""
        unknown, self._unknown = self._unknown, set()
        for name in self._data:
            if name in unknown or pins[name].before >> 32:
                self._note_bad_samples(name, pins)
        if late := {name for name, driven_ps in self._driven_ps.items() if driven_ps > start_ps} - self._data:
            self._check_needed(late, pins)
        arrivals = {name: times for name in unknown if len(times := pins[name].arrivals)}
        self._first_ps = min([self._first_ps, *(int(times[0]) for times in arrivals.values())])
        return {name: times[times > self._first_ps] for name, times in arrivals.items()}

    def latched(self, time_ps: int, register: str, values: Ints) -> None:
        """X or Z on a data pin does harm only if a clock takes it in and a latch keeps it."""
        for name in {link.data for link in self._links if link.register == register} & self._data:
            samples = self._bad_samples[name]
            if taken := int(samples.searchsorted(time_ps, "right")):
                self._bad_samples[name] = samples[taken:]
                if values.min() < 0:
                    was_driven = samples[taken - 1] > self._driven_ps[name]
                    rule = FLOATING_PIN if was_driven else replace(UNDRIVEN_PIN, severity=Severity.WARNING)
                    self._findings.add(rule, time_ps, f"bits were latched for which {name.upper()} was X or Z")

    def close(self) -> None:
        for name, bits in self._never_driven.items():
            if bits:
                whole = bits == (1 << self._inputs[name].width) - 1
                part = "" if whole else f"bit {(bits & -bits).bit_length() - 1} of "
                self._findings.add(UNDRIVEN_PIN, 0, f"{part}{name.upper()} was never driven")

    def _check_glitches(self, pin: Pin, wave: Wave, window: PinWindow) -> None:
        times, level, after = wave.times[:-1], wave.values[:-1], wave.values[1:]
        before = np.append(window.before, level[:-1])
        returns = (times == wave.times[1:]) & (before == after) & (level == 1 - after) & np.isin(level, pin.pulses)
        # Values that a pin passes through as it is first given one are no pulse.
        if len(found := np.unique(times[returns & (window.just_before(times) <= 1)])):
            self._findings.add(GLITCH, found[0], f"{pin.name.upper()} had a pulse of no width", len(found))

    def _follow_drive(self, pin: Pin, window: PinWindow) -> None:
        if bits := self._never_driven[pin.name]:
            left = np.bitwise_and.accumulate(window.values >> 32) & bits
            self._never_driven[pin.name] = int(left[-1])
            if not left[-1]:
                self._driven_ps[pin.name] = int(window.times[left.argmin()])

    def _check_floating(self, pin: Pin, window: PinWindow) -> None:
        lost = window.values >> 32 & ~(window.previous >> 32)
        grades = [(Severity.ERROR, lost != 0)]
        if pin.name in self._data:
            # X between frames is a designer's "don't care". Z leaves a CMOS input open.
            released = lost & ~window.values != 0
            grades = [(Severity.WARNING, released), (Severity.NOTE, (lost != 0) & ~released)]
        for severity, which in grades:
            if len(times := window.times[which]):
                value = format_value(int(window.values[which][0]), pin.width).upper()
                message = f"{pin.name.upper()} went to {value} after it had been driven"
                self._findings.add(replace(FLOATING_PIN, severity=severity), times[0], message, len(times))

    def _note_bad_samples(self, name: str, pins: Mapping[str, PinWindow]) -> None:
        edges = next(link for link in self._links if link.data == name).edges(pins)
        kept = self._bad_samples[name][-_KEPT_SAMPLES:]
        self._bad_samples[name] = np.concatenate((kept, edges[self._undriven(name, pins[name], edges)]))

    def _check_needed(self, late: set[str], pins: Mapping[str, PinWindow]) -> None:
        rule = replace(UNDRIVEN_PIN, severity=Severity.WARNING)
        for moments, what, needed in self._moments(pins):
            for name in late.intersection(needed):
                early = moments[moments < self._driven_ps[name]]
                if len(early := early[self._undriven(name, pins[name], early)]):
                    self._findings.add(rule, early[0], f"{name.upper()} was not yet driven when {what}", len(early))

    def _undriven(self, name: str, pin: PinWindow, times: Ints) -> Bools:
        values = pin.at(times)
        x_counts = self._x_is_undriven | (times > self._driven_ps[name])
        undriven: Bools = np.where(x_counts, values >> 32, values >> 32 & ~values) != 0
        return undriven

    def _moments(self, pins: Mapping[str, PinWindow]) -> Iterator[tuple[Ints, str, Collection[str]]]:
        """When pins matter, what happens then, and which pins they are."""
        if self._blank_pin:
            blank = pins[self._blank_pin]
            clocks = pins[self._light_clock].rises
            yield np.union1d(clocks[blank.at(clocks) != 1], blank.falls), "the outputs could be on", self._inputs
        for link in {link.clock: link for link in self._links}.values():
            steering = {link.clock, link.latch, *link.when, *filter(None, (link.polarity, link.inhibit))}
            for pin in filter(None, (link.clock, link.latch)):
                yield pins[pin].rises, f"{pin.upper()} rose", steering
