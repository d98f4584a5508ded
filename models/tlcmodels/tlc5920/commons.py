"""The current in the common drivers, against what the datasheet allows at each duty."""

from __future__ import annotations

import numpy as np

from ..findings import Findings
from ..trace import Ints
from ..units import format_span
from . import datasheet as ds


class CommonLoads:
    """Counts, for each common, the time that it has carried a heavy current beyond its share of a scan.

    Each picosecond under a heavy current adds COMMON_DUTY - 1 to the count and every other takes 1 away, so a scan at
    the rated duty never builds up, and short blanking does not hide a scan that has stopped.
    """

    def __init__(self, findings: Findings, rows: int, groups: Ints, segment_ma: float, stopped_ps: int) -> None:
        """`groups` has the first channel of each set of segments that feed one common."""
        self._findings = findings
        self._groups, self._segment_ma, self._stopped_ps = groups, segment_ma, stopped_ps
        self._excess: Ints = np.zeros((rows, len(groups)), np.int64)
        self._rate: Ints = np.full((rows, len(groups)), -1, np.int64)
        self._current_ma = np.zeros(len(groups))
        self._since_ps = 0

    def carry(self, time_ps: int, row: int | None, segments: Ints) -> None:
        """From this time on, the segments that are on feed `row`, or no common."""
        self.run_to(time_ps)
        self._rate[:] = -1
        if row is not None:
            self._current_ma = np.add.reduceat((segments == 1) * 1, self._groups) * self._segment_ma
            self._rate[row, self._current_ma > ds.STEADY_COMMON_MA] = ds.COMMON_DUTY - 1
            if (most := self._current_ma.max()) > ds.COMMON_MA:
                message = f"row {row} carried {most:g} mA, and a common may carry {ds.COMMON_MA:g} mA"
                self._findings.add(ds.COMMON_CURRENT, time_ps, message)

    def run_to(self, time_ps: int) -> None:
        gain = ds.COMMON_DUTY - 1
        before, allowed = self._excess, self._stopped_ps * gain
        self._excess = np.maximum(before + self._rate * (time_ps - self._since_ps), 0)
        for row, group in np.argwhere((before <= allowed) & (self._excess > allowed)):
            message = (
                f"row {row} carried {self._current_ma[group]:g} mA for {format_span(self._stopped_ps)} beyond a duty "
                f"of 1/{ds.COMMON_DUTY}, where a common may carry {ds.STEADY_COMMON_MA:g} mA"
            )
            self._findings.add(ds.ROW_OVERLOAD, self._since_ps + (allowed - before[row, group]) // gain, message)
        self._since_ps = time_ps
