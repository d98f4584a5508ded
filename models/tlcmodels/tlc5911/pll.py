"""The PLL as behaviour: each valid GSCLK edge starts a run of pulses, paced by the period before it."""

from __future__ import annotations

import numpy as np

from ..findings import Findings
from ..timing import FREQUENCY_PPM
from ..trace import NO_TIMES, Ints, Wave
from ..units import NEVER, SECOND
from . import rules
from .datasheet import PLL_RATIOS, RBIAS_BANDS_HZ
from .inferred import PLL_TOLERANCE

_SLOWEST_HZ = min(low for low, _ in RBIAS_BANDS_HZ.values())


class Pll:
    """With `fills_level` the pulses fill the time for which GSCLK equals GSPOL, and not its whole period."""

    def __init__(
        self, findings: Findings, *, lock_ps: int, rbias_ohm: int | None, fills_level: bool, resolution_ps: int
    ) -> None:
        self._findings, self._lock_ps, self._rbias = findings, lock_ps, rbias_ohm
        self.fills_level, self._resolution = fills_level, resolution_ps
        self.restart(0, 0, settled=False)

    def restart(self, time_ps: int, mag: int, *, settled: bool) -> None:
        """`settled` is for a PLL that was already running when the trace began."""
        self.ratio = PLL_RATIOS.get(mag, 0)
        self._measured_by_ps = time_ps + 2 * self.ratio * SECOND // _SLOWEST_HZ if settled else -NEVER
        self._steady_since = -NEVER if settled else NEVER
        self._edge_ps: int | None = None
        self._period_ps = self._span_ps = self._level_ps = 0

    def reference(self, time_ps: int) -> None:
        """Takes a valid GSCLK edge."""
        last, self._edge_ps = self._edge_ps, time_ps
        if last is None:
            self._steady_since = min(self._steady_since, time_ps)
            return
        period = time_ps - last
        if self._period_ps and abs(period - self._period_ps) > self._slack_ps:
            self._steady_since = last
        elif self._period_ps:
            self._check_band(time_ps)
        self._period_ps = period
        self._span_ps = self._level_ps if self.fills_level else period

    def reference_ended(self, time_ps: int) -> None:
        """Takes a trailing GSCLK edge."""
        if self._edge_ps is not None:
            self._level_ps = time_ps - self._edge_ps

    @property
    def running(self) -> bool:
        return self._span_ps > 0

    @property
    def excused_until(self) -> int:
        """A trace that starts late needs two GSCLK edges before it shows the PLL's frequency."""
        return -NEVER if self.running else self._measured_by_ps

    def locked_until(self, now_ps: int) -> int:
        """When lock is lost unless GSCLK has another edge; in the past if there is no lock now."""
        if self._edge_ps is None or not self.running or now_ps < self._steady_since + self._lock_ps:
            return -NEVER
        return self._edge_ps + self._period_ps + self._slack_ps

    def clock(self, start_ps: int, end_ps: int) -> Wave:
        """PLLCLK within a span without valid GSCLK edges."""
        if self._edge_ps is None or not self.running:
            return Wave(NO_TIMES, NO_TIMES)
        halves, span = 2 * self.ratio, self._span_ps
        first, last = (min(halves, -((self._edge_ps - time) * halves // span)) for time in (start_ps, end_ps))
        index: Ints = np.arange(first, last, dtype=np.int64)
        whole, rest = divmod(span, halves)
        return Wave(self._edge_ps + index * whole + index * rest // halves, 1 - index % 2)

    @property
    def _slack_ps(self) -> int:
        return int(self._period_ps * PLL_TOLERANCE) + self._resolution

    def _check_band(self, time_ps: int) -> None:
        # Without a resistor the upper end is the fpllclk limit.
        low, high = RBIAS_BANDS_HZ[self._rbias] if self._rbias else (_SLOWEST_HZ, NEVER)
        span, ticks = self._span_ps, self.ratio * SECOND
        doubt = self._resolution + span * FREQUENCY_PPM // 10**6
        if span and not low * (span - doubt) <= ticks <= high * (span + doubt):
            band = f"RBIAS gives {low / 1e6:g} to {high / 1e6:g}" if self._rbias else f"no RBIAS is below {low / 1e6:g}"
            message = f"GSCLK ×{self.ratio} is {ticks / span / 1e6:.4g} MHz, but {band} MHz"
            self._findings.add(rules.PLL_RANGE, time_ps, message)
