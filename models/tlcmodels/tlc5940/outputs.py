"""The PWM cycles, the rules on them, and when an open LED can be seen (TLC5940 §8.3.4, §8.4.5)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..chip import CHANNELS
from ..findings import Findings
from ..pwm import PwmCounter
from ..results import Cycle, Pulses
from ..trace import NO_TIMES, UNKNOWN, Bools, Ints
from ..units import NEVER
from . import rules
from .datasheet import CLOCK_PERIOD, GS_MAX, TD, TPD1, TPD2, TPD3

_LONGEST_CYCLE = int(1.05 * (GS_MAX + 1))


def make_counter(channels: int) -> PwmCounter:
    return PwmCounter(GS_MAX, TPD3 + _stagger(channels), TPD1 + _stagger(channels), equality=True)


def _stagger(channels: int) -> Ints:
    return np.arange(channels) % CHANNELS * TD


class Outputs:
    def __init__(self, counter: PwmCounter, findings: Findings) -> None:
        self._counter = counter
        self._findings = findings
        self._stagger = _stagger(len(counter.levels))
        self._complete = True
        self.count_known = True
        self._may_light: Bools = np.zeros(len(counter.levels), bool)
        self._ever_counted = False
        self._idle_cycles = 0  # in a row
        self._idle_with_data = 0
        self._first_idle_ps = 0

    @property
    def running(self) -> bool:
        return self._counter.start_ps is not None

    def start(self, time_ps: int, *, complete: bool) -> None:
        self._counter.start(time_ps)
        self._complete = self.count_known = complete
        self._may_light = self._counter.levels != 0

    def lose_count(self) -> None:
        self.count_known = False

    def set_levels(self, time_ps: int, levels: Ints) -> None:
        self._counter.set_levels(time_ps, levels)
        self._may_light |= levels != 0

    def stop(self, time_ps: int, *, complete: bool = True) -> Cycle:
        has_data = bool((self._counter.levels > 0).any())
        cycle = self._counter.stop(time_ps, complete=complete and self._complete)
        if cycle.clocks > _LONGEST_CYCLE:
            message = f"BLANK stayed low for {cycle.clocks} GSCLK periods, and the outputs are off after {GS_MAX}"
            self._findings.add(rules.LONG_CYCLE, cycle.start_ps, message)
        if cycle.clocks:
            self._ever_counted, self._idle_cycles, self._idle_with_data = True, 0, 0
        elif cycle.complete and self.count_known:
            self._first_idle_ps = self._first_idle_ps if self._idle_cycles else cycle.start_ps
            self._idle_cycles += 1
            self._idle_with_data += has_data
            # Working drivers leave one idle cycle as they start up.
            if has_data and self._idle_with_data > 1:
                self._report_idle(cycle.start_ps)
        return cycle if self.count_known else self._unknown(cycle)

    def close(self) -> None:
        unreported = self._idle_with_data == 1 or (self._idle_with_data == 0 and self._idle_cycles > 1)
        if unreported and not self._ever_counted:
            self._report_idle(self._first_idle_ps)

    def _report_idle(self, time_ps: int) -> None:
        self._findings.add(rules.NO_GRAYSCALE_CLOCK, time_ps, "BLANK fell and rose again with no GSCLK between")

    def _unknown(self, cycle: Cycle) -> Cycle:
        channel = np.flatnonzero(self._may_light)
        delay = TPD1 + self._stagger[channel]
        current = np.full(len(channel), np.nan)
        pulses = Pulses(channel, np.zeros_like(channel), cycle.start_ps + delay, cycle.end_ps + delay, current)
        return replace(cycle, steps=np.where(self._may_light, UNKNOWN, 0), pulses=pulses)

    def open_spans(self, open_leds: Bools) -> tuple[Ints, Ints, Ints]:
        """The open channels that this cycle has turned on, when each is detected, and when it is off (or NEVER)."""
        if not self._counter.clocks or not open_leds.any():
            return NO_TIMES, NO_TIMES, NO_TIMES
        pulses, off = self._counter.pulses_so_far(), np.zeros(len(open_leds), np.int64)
        np.maximum.at(off, pulses.channel, pulses.off_ps)
        channel = np.flatnonzero(open_leds & (off > 0))
        return channel, self._counter.edges[0] + TPD3 + TPD2 + self._stagger[channel], off[channel]

    def lod(self, time_ps: int, open_leds: Bools) -> Ints:
        """The flags that can be relied on: set at the latest, and gone as soon as the output is told to turn off."""
        if self.running and not self.count_known:
            return np.where(open_leds & self._may_light, UNKNOWN, 0)
        lod = np.zeros(len(open_leds), np.int64)
        channel, detected, off = self.open_spans(open_leds)
        seen = channel[(detected <= time_ps) & (time_ps < off - TPD3 - self._stagger[channel])]
        lod[seen] = np.where(self._counter.levels[seen] < 0, UNKNOWN, 1)
        return lod

    def next_open_change(self, now_ps: int, open_leds: Bools) -> int:
        """The earliest that clocks still to come can end an open LED's detection, or begin one."""
        levels, clocks = self._counter.levels, self._counter.clocks
        if not self.running or not open_leds.any():
            return NEVER
        if not clocks:
            return now_ps + TPD3 + TPD2 if levels[open_leds].any() else NEVER
        channel, _, off = self.open_spans(open_leds)
        lit = levels[channel[off >= NEVER]]
        if not len(lit):
            return NEVER
        return now_ps + TPD3 + (int(np.where(lit < clocks, GS_MAX, lit).min()) - clocks) * CLOCK_PERIOD
