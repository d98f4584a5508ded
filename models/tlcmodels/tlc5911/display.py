"""The outputs: from latched words and counted clocks to cycles of light, with the rules on those cycles."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..findings import Findings, Severity
from ..protocol import mid_cycle_rule
from ..pwm import PwmCounter
from ..pwm_cycles import CycleRules, PwmCycles
from ..results import NO_PULSES, Cycle, Pulses
from ..trace import UNKNOWN, Ints
from ..units import NEVER, format_span
from . import rules
from .datasheet import CHANNELS, FULL_DC, GS_BITS, GSCLK_PERIOD_PS, MAX_DIVIDER, STEPS
from .inferred import current_ratio, split_brightness
from .registers import Register

TOP = (STEPS - 1) * MAX_DIVIDER
"""The counter runs in undivided clocks, so that every chip can have its own divider."""
_SURPLUS = 1.05


@dataclass
class _Running:
    start_ps: int
    dividers: Ints
    armed: bool = False
    """Whether the valid edge that comes before the first counted edge has been."""
    unlocked_ps: int | None = None


class Display:
    def __init__(
        self, counter: PwmCounter, registers: Mapping[str, Register], findings: Findings, blank_delay_ps: Ints
    ) -> None:
        self._counter, self._registers, self._findings = counter, registers, findings
        cycle_rules = CycleRules("grayscale clock", TOP, None, rules.NO_GRAYSCALE_CLOCK)
        self.cycles = PwmCycles(counter, findings, cycle_rules, blank_delay_ps)
        self._levels = counter.levels
        self._shut_down: Ints = np.zeros(len(blank_delay_ps), np.int64)
        self.running: _Running | None = None
        self._last_light = NO_PULSES
        """Of the outputs that were surely on in the last cycle."""
        self.load(0)

    @property
    def _slowest(self) -> Ints:
        """Each output's divider, or the largest where it is unknown."""
        return np.where(self._dividers < 0, MAX_DIVIDER, self._dividers)

    @property
    def counting(self) -> bool:
        """Whether the count has begun, and is not yet full on every chip."""
        return 0 < self._counter.clocks <= (STEPS - 1) * int(self._slowest.max())

    def load(self, time_ps: int) -> None:
        """Takes what the latches now hold."""
        gs, dc = self._registers["gs"].words, self._registers["dc"].in_effect
        codes, dividers = split_brightness(self._registers["bc"].in_effect)
        old, self._dividers = self._levels, dividers.repeat(CHANNELS)
        self._levels = np.where((gs < 0) | ((self._dividers < 0) & (gs > 0)), UNKNOWN, gs * self._dividers)
        ratio = current_ratio(codes).repeat(CHANNELS) * np.where(dc < 0, np.nan, dc / FULL_DC)
        self._current = np.where(dc == 0, 0.0, ratio)
        levels = self._levels
        if self._counter.clocks:
            # A level that the count has passed is never met, so the output stays on until its own counter is full.
            passed = (levels >= 0) & (levels < self._counter.clocks - 1)
            levels = np.where(passed, np.where(self._dividers < 0, UNKNOWN, (STEPS - 1) * self._dividers), levels)
            levels = np.where(self._levels == old, self._counter.levels, levels)
        self.cycles.set_levels(time_ps, levels)
        self._set_drive(time_ps)

    def shut_down(self, time_ps: int, chips: Ints) -> None:
        """`chips` has 0, 1 or UNKNOWN for each."""
        self._shut_down = chips.repeat(CHANNELS)
        self._set_drive(time_ps)

    def start(self, time_ps: int, *, whole: bool) -> None:
        """`whole` if the trace shows BLANK falling."""
        self.running = _Running(time_ps, self._dividers)
        self.cycles.start(time_ps, complete=whole)
        self._set_drive(time_ps)

    def count(self, valid: Ints, trailing: Ints) -> None:
        """The outputs turn on at the trailing edge after the first valid one, and count trailing edges."""
        assert self.running
        if not self.running.armed:
            if not len(valid):
                return
            self.running.armed, trailing = True, trailing[trailing.searchsorted(valid[0]) :]
        if len(trailing) and not self._counter.clocks:
            self.running.dividers = self._dividers
            self._check_written(int(trailing[0]))
        self._counter.count(trailing)

    def doubt(self, time_ps: int, *, unlocked: bool = False) -> None:
        """From now on the running cycle's count is unknown."""
        if self.running:
            if unlocked and self.running.unlocked_ps is None:
                self.running.unlocked_ps = time_ps
            if self.cycles.count_known:
                self.cycles.lose_count()
                self._set_drive(time_ps)

    def stop(self, time_ps: int, pll_ratio: int, *, whole: bool) -> Cycle:
        assert self.running
        running, self.running = self.running, None
        cycle = replace(self.cycles.stop(time_ps, complete=whole), dividers=running.dividers)
        self._counter.set_levels(time_ps, self._levels)
        self._last_light = cycle.pulses.where(cycle.steps[cycle.pulses.channel] > 0)
        if running.unlocked_ps is not None and self.cycles.may_light.any():
            message = "BLANK was low before GSCLK had been steady for long enough to lock the PLL"
            self._findings.add(rules.PLL_NOT_LOCKED, running.unlocked_ps, message)
        if self.cycles.count_known:
            self._check_length(cycle, pll_ratio)
        return cycle

    def check_write(self, time_ps: int, register: Register, old: Ints) -> None:
        """Judges a write to a latch. Call it before `load`."""
        clocks = self._counter.clocks
        if register.name == "gs":
            changed = (old != register.words) & (old >= 0) & (register.words >= 0)
            dividers = self._slowest[changed]
            if clocks and (clocks <= (STEPS - 1) * dividers).any():
                levels = old[changed] * dividers, register.words[changed] * dividers
                message = f"new grayscale data was latched {clocks} clock(s) into a cycle"
                self._findings.add(mid_cycle_rule(*levels, clocks, rules.LATCH_WHILE_LIT), time_ps, message)
            return
        pulses = self._counter.pulses_so_far()
        on = pulses.channel[pulses.off_ps >= NEVER]
        # An unknown divider can only make an output last longer than its grayscale value.
        known = (self._counter.levels[on] >= 0) | (self._registers["gs"].words[on] >= clocks)
        if known.any() and self.cycles.count_known:
            message = f"{register.title} was rewritten while channel {on[known].min()} was on"
            self._findings.add(rules.REWRITE_WHILE_LIT, time_ps, message)
        elif len(on) or (clocks and not self.cycles.count_known and self.cycles.may_light.any()):
            message = f"{register.title} was rewritten in mid-cycle, and whether an output was on is unknown"
            self._findings.add(replace(rules.REWRITE_WHILE_LIT, severity=Severity.UNDECIDED), time_ps, message)
        elif len(fading := (light := Pulses.join([self._last_light, pulses])).where(light.off_ps > time_ps)):
            last = fading.off_ps.argmax()
            span = format_span(int(fading.off_ps[last]) - time_ps)
            message = f"{register.title} was rewritten while channel {fading.channel[last]} could stay on for {span}"
            self._findings.add(replace(rules.REWRITE_WHILE_LIT, severity=Severity.WARNING), time_ps, message)

    def clocks_to_next_change(self, channels: Ints) -> Ints:
        """How many more counted edges each output needs to turn on or off; 0 where none will do it."""
        levels, clocks = self._counter.levels[channels], self._counter.clocks
        needed: Ints = np.where(levels < 0, TOP, levels) + 1 - clocks if clocks else np.abs(levels).clip(max=1)
        return np.maximum(needed, 0)

    def _set_drive(self, time_ps: int) -> None:
        doubtful = (self._shut_down < 0) | (not self.cycles.count_known)
        self._counter.set_drive(time_ps, np.where(doubtful, np.nan, self._current), self._shut_down != 1)

    def _check_written(self, time_ps: int) -> None:
        missing = [each.title for each in self._registers.values() if each.unwritten and each.enable == 1]
        if missing and ((self._levels != 0) & (self._current != 0)).any():
            message = f"the outputs ran with {' and '.join(missing)} never written"
            self._findings.add(rules.LIT_BEFORE_DATA, time_ps, message)

    def _check_length(self, cycle: Cycle, pll_ratio: int) -> None:
        span_ps = cycle.end_ps - cycle.start_ps
        if not cycle.clocks and not cycle.complete and span_ps >= STEPS * GSCLK_PERIOD_PS:
            message = f"BLANK stayed low for {format_span(span_ps)} with no grayscale clock"
            self._findings.add(rules.NO_GRAYSCALE_CLOCK, cycle.start_ps, message)
        holds = STEPS * int(self._slowest.max())
        if cycle.clocks > holds * _SURPLUS:
            # Table 3 dims a panel by dividing less within a cycle of fixed length.
            # Narrower grayscale values need only a shorter one.
            steps = [1 << bits for bits in range(int(self._registers["gs"].words.max()).bit_length(), GS_BITS + 1)]
            lengths = (*(each * MAX_DIVIDER for each in steps), pll_ratio)
            fixed = any(abs(cycle.clocks - n) <= n * (_SURPLUS - 1) for n in lengths)
            dimmed = fixed and self._registers["bc"].enable != 0
            rule = replace(rules.LONG_CYCLE, severity=Severity.NOTE) if dimmed else rules.LONG_CYCLE
            message = f"a cycle had {cycle.clocks} grayscale clocks, but the counter is full after {holds}"
            self._findings.add(rule, cycle.start_ps, message)
