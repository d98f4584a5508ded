"""How much light the latches cost. Each turns the outputs off until the next period."""

from __future__ import annotations

from dataclasses import replace

from ..findings import Findings, Severity
from ..units import MS, format_span
from . import datasheet as ds

WINDOW_PS = 20 * MS
"""The eye averages over about this long."""
VISIBLE_SHARE = 0.1
"""A loss of this much is a warning. Fifty latches a second, which working boards give, cost up to 4 %."""
LEAST_SHARE = 0.001
"""A smaller loss is not reported."""

_PERIODS_PS = (ds.OSCILLATOR.shortest_ps(ds.PERIOD_CLOCKS), ds.OSCILLATOR.longest_ps(ds.PERIOD_CLOCKS))


class Dimming:
    """The pins do not show where in its period a chip is, so the loss is the mean over every phase."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._first_ps = self._latches = 0
        self._lost_ps = [0.0, 0.0]
        """How long the brightest output was in effect dark in this window, on the fastest and slowest oscillator."""
        self._last: tuple[int, int] | None = None

    def latch(self, time_ps: int, brightest: int) -> None:
        """XLAT rose while BLANK was low."""
        self.restart(time_ps)
        if time_ps >= self._first_ps + WINDOW_PS:
            self._report()
        if brightest > 0:
            if not self._latches:
                self._first_ps = time_ps
            self._latches += 1
            self._last = time_ps, brightest

    def restart(self, time_ps: int) -> None:
        """From here on, the last latch is not what keeps the outputs off."""
        if self._last:
            latch_ps, level = self._last
            for end, period_ps in enumerate(_PERIODS_PS):
                # At a time t after the latch, light is missing if the period is between t and on_ps old.
                on_ps = period_ps * level / ds.PERIOD_CLOCKS
                span_ps = min(time_ps - latch_ps, on_ps)
                self._lost_ps[end] += span_ps - span_ps**2 / (2 * on_ps)
            self._last = None

    def close(self, time_ps: int) -> None:
        self.restart(time_ps)
        self._report()

    def _report(self) -> None:
        least, most = (min(lost_ps / WINDOW_PS, 1) for lost_ps in self._lost_ps)
        if most >= LEAST_SHARE:
            rule = ds.LATCH_DIMMING if most >= VISIBLE_SHARE else replace(ds.LATCH_DIMMING, severity=Severity.NOTE)
            times = "once" if self._latches == 1 else f"{self._latches} times"
            message = (
                f"XLAT rose {times} in {format_span(WINDOW_PS)} with BLANK low. That darkens the outputs for up to "
                f"{_PERIODS_PS[1] / MS:.1f} ms, and costs the brightest {100 * least:.1f} to {100 * most:.1f} % "
                "of its light"
            )
            self._findings.add(rule, self._first_ps, message)
        self._latches, self._lost_ps = 0, [0.0, 0.0]
