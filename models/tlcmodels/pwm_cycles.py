"""PWM cycles from BLANK to BLANK: the rules on their length, and what is known of one whose count was lost."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .findings import Findings, Rule
from .pwm import PwmCounter
from .results import Cycle, Pulses
from .trace import UNKNOWN, Bools, Ints


@dataclass(frozen=True)
class CycleRules:
    clock: str
    """The grayscale clock, as messages name it."""
    top: int
    """The highest grayscale value."""
    long_cycle: Rule | None
    """None for a chip that judges a cycle's length itself."""
    no_clock: Rule


class PwmCycles:
    """Starts and stops a counter. `delay_ps` is each channel's delay from BLANK."""

    def __init__(self, counter: PwmCounter, findings: Findings, rules: CycleRules, delay_ps: Ints) -> None:
        self._counter, self._findings, self._rules, self._delay = counter, findings, rules, delay_ps.astype(np.int64)
        self.count_known = True
        self.may_light: Bools = np.zeros(len(counter.levels), bool)
        self._ever_counted = False
        self._idle_cycles = 0  # in a row
        self._idle_with_data = 0

    @property
    def running(self) -> bool:
        return self._counter.start_ps is not None

    def start(self, time_ps: int, *, complete: bool) -> None:
        self._counter.start(time_ps)
        self._complete = self.count_known = complete
        self.may_light = self._counter.levels != 0

    def lose_count(self) -> None:
        self.count_known = False

    def set_levels(self, time_ps: int, levels: Ints) -> None:
        self._counter.set_levels(time_ps, levels)
        self.may_light |= levels != 0

    def stop(self, time_ps: int, *, complete: bool = True) -> Cycle:
        rules, has_data = self._rules, bool((self._counter.levels > 0).any())
        cycle = self._counter.stop(time_ps, complete=complete and self._complete)
        self.counted_light = cycle.pulses
        """The last cycle's light by the counter, even if its count was lost."""
        if rules.long_cycle and cycle.clocks > 1.05 * (rules.top + 1):
            given = f"BLANK stayed low for {cycle.clocks} {rules.clock} periods"
            self._findings.add(rules.long_cycle, cycle.start_ps, f"{given}, and the outputs are off after {rules.top}")
        if cycle.clocks:
            self._ever_counted, self._idle_cycles, self._idle_with_data = True, 0, 0
        elif cycle.complete and self.count_known:
            if not self._idle_cycles:
                self._first_idle_ps = cycle.start_ps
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
        self._findings.add(
            self._rules.no_clock, time_ps, f"BLANK fell and rose again with no {self._rules.clock} between"
        )

    def _unknown(self, cycle: Cycle) -> Cycle:
        channel = np.flatnonzero(self.may_light)
        delay, current = self._delay[channel], np.full(len(channel), np.nan)
        pulses = Pulses(channel, np.zeros_like(channel), cycle.start_ps + delay, cycle.end_ps + delay, current)
        return replace(cycle, steps=np.where(self.may_light, UNKNOWN, np.zeros_like(cycle.steps)), pulses=pulses)
