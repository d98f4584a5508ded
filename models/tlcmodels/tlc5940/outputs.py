"""The outputs' staggered delays, and when an open LED can be seen (TLC5940 §8.3.4, §8.3.5)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..findings import Findings, Rule
from ..pwm import PwmCounter
from ..pwm_cycles import CycleRules, PwmCycles
from ..trace import NO_TIMES, UNKNOWN, Bools, Ints
from ..units import NEVER
from . import rules
from .datasheet import CHANNELS, CLOCK_PERIOD, GS_MAX, TD, TPD1, TPD2, TPD3


def make_counter(channels: int) -> PwmCounter:
    return PwmCounter(GS_MAX, TPD3 + _stagger(channels), TPD1 + _stagger(channels), equality=True)


def _stagger(channels: int) -> Ints:
    return np.arange(channels, dtype=np.int64) % CHANNELS * TD


class Outputs(PwmCycles):
    def __init__(self, counter: PwmCounter, findings: Findings, cite: Callable[[Rule], Rule]) -> None:
        self._stagger = _stagger(len(counter.levels))
        cycle_rules = CycleRules("GSCLK", GS_MAX, cite(rules.LONG_CYCLE), cite(rules.NO_GRAYSCALE_CLOCK))
        super().__init__(counter, findings, cycle_rules, TPD1 + self._stagger)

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
            return np.where(open_leds & self.may_light, UNKNOWN, 0)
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
