"""The light expected of a chip that repeats its PWM period by itself, out of step with the frames.

A frame may then take over in the middle of a period, and one cycle may span several frames that are alike. So a cycle
is held against every frame whose time it shares.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

import cocotb
import numpy as np

from tlcmodels import US, Cycle
from tlcmodels.trace import Floats
from tlcmodels.units import NEVER, format_span

from ..controllers.self_timed import SelfTimedController
from ..sim.clock import now_ps, sleep_until
from . import items
from .failure import BenchFailure
from .frames import Frame
from .scoreboard import CheckedScan, Scoreboard, Showing
from .target import Scan, Target
from .wrong_light import latched_before


class SelfTimedTarget(SelfTimedController, Target):
    segment_clocks: ClassVar[int | None] = None
    """Where a period is spread over segments, a frame has been shown after one. Otherwise it needs a whole period."""

    @property
    @abstractmethod
    def longest_gap_ps(self) -> int:
        """Between two cycles, once a frame shows."""

    def cycle_ps(self, frame: Frame | None, commands: frozenset[int] = frozenset()) -> int:
        return (self.step_ps << self.bits) + self.longest_gap_ps

    def patience_ps(self, frame: Frame | None, command: int | None = None) -> int:
        return 2 * self.scan_ps(frame) + 3 * (self.rates.frame + self.rates.wind_down) * self.clock_ps + 100 * US

    def current(self, frame: Frame) -> Floats:
        """Each channel's share of the current that R(IREF) sets."""
        return np.ones(self.channels)

    def check_scan(self, frame: Frame, scan: Scan) -> Iterator[str]:
        (cycle,), wanted = scan.cycles, frame.grayscale[0]
        for channel in np.flatnonzero((cycle.levels != wanted) & scan.checked)[:1]:
            yield f"channel {channel} was lit for {cycle.levels[channel]} clocks a period, not {wanted[channel]}"
        pulses, current = cycle.pulses, self.current(frame)[cycle.pulses.channel]
        # Written so that NaN, an unknown current, is wrong.
        for at in np.flatnonzero(~(abs(pulses.current - current) < 1e-9) & scan.checked[pulses.channel])[:1]:
            yield f"channel {pulses.channel[at]} had {pulses.current[at]:.1%} of full current, not {current[at]:.1%}"
        if cycle.complete and not cycle.interrupted:
            on_time, due = cycle.on_time_ps()[0], wanted * self.step_ps
            for channel in np.flatnonzero((abs(on_time - due) >= self.step_ps) & scan.checked)[:1]:
                spans = format_span(int(on_time[channel])), format_span(int(due[channel]))
                yield f"channel {channel} was lit for {spans[0]}, not {spans[1]}"


class SelfTimedScoreboard(Scoreboard):
    target: SelfTimedTarget

    def __init__(self, name: str, parent: Any, target: SelfTimedTarget) -> None:
        super().__init__(name, parent, target)
        self._light_ends: tuple[Showing, int] | None = None
        """Where the last cycle of a frame ended."""

    def _on_shown(self, time_ps: int) -> None:
        if self.frame:
            lasted, least = time_ps - self._shown[-1].shown_ps, self.target.rates.show * self.target.clock_ps
            if lasted < least:
                spans = format_span(lasted), format_span(least)
                raise BenchFailure(time_ps, f"frame {self.frame.number} showed for {spans[0]}, and is due {spans[1]}")
        super()._on_shown(time_ps)
        if self.target.segment_clocks:
            cocotb.start_soon(self._wake_at(self._segment_ends_ps(self._shown[-1])))

    def _segment_ends_ps(self, showing: Showing) -> int:
        clocks = self.target.segment_clocks
        return showing.shown_ps + self.target.light_follows_ps + clocks * self.target.step_ps if clocks else NEVER

    async def _wake_at(self, time_ps: int) -> None:
        await sleep_until(time_ps)
        self.write(None)

    def _has_been_seen(self, showing: Showing) -> bool:
        """A script need not wait for the end of a long period. The light is checked then, or as the test ends."""
        return showing.whole_scans > 0 or now_ps() >= self._segment_ends_ps(showing)

    def _is_over_before_undefined(self, cycle: Cycle) -> bool:
        # The chips go on with the values that they hold, whatever state the controller is in.
        return True

    def _on_cycle(self, cycle: Cycle) -> None:
        self._retire(cycle.start_ps)
        possible = [each for each in self._shown if each.shown_ps < cycle.end_ps]
        dark_from = self._may_last_until(possible[-1]) if possible else -1
        after_hard_reset = (
            self._undefined.end_ps + self.target.dark_after_reset_ps if self._undefined.end_ps > 0 else -1
        )
        if len(lit := cycle.pulses.where(cycle.pulses.off_ps > max(dark_from, after_hard_reset))):
            why = "after reset" if possible or self._light_ends else "before any frame was shown"
            raise BenchFailure(max(int(lit.on_ps.min()), dark_from), f"channel {lit.channel[0]} is lit {why}")
        scan = Scan([cycle], frozenset(), self._checked(cycle.start_ps, cycle.end_ps))
        if certain := [each for each in possible if self._certainly_shares(each, cycle)]:
            self._check_pace(cycle.start_ps)
            self._check(certain, scan)
        elif possible and cycle.start_ps >= after_hard_reset:
            # While one frame gives way to another, either may show.
            problems = [next(self.target.check_scan(each.frame, scan), None) for each in possible]
            if None not in problems:
                raise BenchFailure(cycle.start_ps, f"frame {possible[0].frame.number}: {problems[0]}")
        if possible:
            self._light_ends = possible[-1], cycle.end_ps

    def _next_shown_ps(self, showing: Showing) -> int:
        return next((each.shown_ps for each in self._shown if each.shown_ps > showing.shown_ps), NEVER)

    def _may_last_until(self, showing: Showing) -> int:
        replaced_ps = self._next_shown_ps(showing) + self.target.light_follows_ps
        return min(replaced_ps, showing.reset_ps + self.target.dark_after_reset_ps, NEVER)

    def _certainly_shares(self, showing: Showing, cycle: Cycle) -> bool:
        start_ps = max(cycle.start_ps, showing.shown_ps + self.target.light_follows_ps)
        return start_ps < min(cycle.end_ps, self._next_shown_ps(showing), showing.reset_ps)

    def _retire(self, time_ps: int) -> None:
        while self._shown and self._may_last_until(self._shown[0]) <= time_ps:
            old = self._shown[0]
            if self._next_shown_ps(old) < old.reset_ps and not old.whole_scans:
                raise BenchFailure(time_ps, f"frame {old.frame.number} was never shown whole")
            self._shown.popleft()

    def _check(self, showings: list[Showing], scan: Scan) -> None:
        (cycle,), target = scan.cycles, self.target
        for showing in showings:
            if problem := next(target.check_scan(showing.frame, scan), None):
                raise self._wrong_light(showing.frame, scan, problem)
        if self.on_expected:
            register, frame = target.picture_register, showings[0].frame
            since_ps, _ = latched_before(self._latches[register], register, cycle.start_ps)
            self.on_expected(items.Expected(since_ps, frame.number, target.exposure(frame, 0)))
        if cycle.interrupted and not target.segment_clocks:
            return
        for showing in showings:
            self.frames_checked += not showing.whole_scans
            showing.whole_scans += 1
            self.checked.write(CheckedScan(showing.frame, scan))
        self.scans_checked += 1
        self.last_scan = scan

    def check_phase(self) -> None:
        for showing in self._shown:
            if showing.reset_ps == NEVER and not showing.whole_scans:
                raise BenchFailure(now_ps(), f"frame {showing.frame.number} was never shown whole")
        self._shown.clear()
        super().check_phase()

    def _check_pace(self, time_ps: int) -> None:
        """The light has no gap, unless a reset says so."""
        if self._light_ends is None:
            return
        showing, since_ps = self._light_ends
        gap_ps, longest_ps = min(time_ps, showing.reset_ps) - since_ps, self.target.longest_gap_ps
        if gap_ps > longest_ps:
            spans = format_span(gap_ps), format_span(longest_ps)
            raise BenchFailure(since_ps, f"the light went out for {spans[0]}; it is due back within {spans[1]}")
