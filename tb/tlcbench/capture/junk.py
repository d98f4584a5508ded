"""Leaves out the junk with which some analysers fill up their last buffer."""

from __future__ import annotations

from collections.abc import Collection, Generator
from contextlib import closing
from dataclasses import replace
from typing import Any, cast

import numpy as np

from tlcmodels import Trace
from tlcmodels.units import SECOND, format_time

from ..diagnosis import thresholds
from .readers.source import Source, Tap

_WINDOW = 32
"""Samples, in which junk moves each signal about half as many times."""


def without_junk(source: Source) -> Source:
    return cast(Source, _WithoutJunk(source)) if source.rate_hz and not source.simulated else source


class _WithoutJunk:
    """All but `read` is the source's. No fault of a board sets all its quiet pins moving at once, as junk does."""

    def __init__(self, source: Source) -> None:
        self._source, self._junk_ps = source, 0
        self._sample_ps = float(SECOND / (source.rate_hz or 1))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._source, name)

    @property
    def cut_short(self) -> str:
        if not self._junk_ps:
            return self._source.cut_short
        return f"its last {self._samples} samples, from {format_time(self._junk_ps)}, are the analyser's own junk"

    def read(self, taps: Collection[Tap], **options: Any) -> Generator[Trace, None, None]:
        reach_ps = round(2 * thresholds.JUNK_SAMPLES * self._sample_ps)
        held: list[Trace] = []
        with closing(self._source.read(taps, **options)) as batches:
            for batch in batches:
                held.append(batch)
                while len(held) > 1 and held[0].end_ps < batch.end_ps - reach_ps:
                    yield held.pop(0)
        last = Trace.join(held) if len(held) > 1 else held[0]
        if junk_ps := self._junk_ps or self._find(last):
            self._junk_ps, self._samples = junk_ps, round((last.end_ps - junk_ps) / self._sample_ps)
            waves = {key: wave.split(junk_ps)[0] for key, wave in last.waves.items()}
            last = replace(last, waves=waves, end_ps=junk_ps, gaps=tuple(gap for gap in last.gaps if gap < junk_ps))
        yield last

    def _find(self, trace: Trace) -> int:
        """When it begins, or 0."""
        windows = 2 * thresholds.JUNK_SAMPLES // _WINDOW
        bounds = trace.end_ps - np.rint(self._sample_ps * _WINDOW * np.arange(windows + 1)).astype(np.int64)
        bounds = bounds[bounds > 0]
        if len(bounds) < 4 or not trace.waves:
            return 0
        busy = np.array([-np.diff(wave.times.searchsorted(bounds)) > _WINDOW // 6 for wave in trace.waves.values()])
        length = int(np.append(busy.mean(axis=0) >= thresholds.MOSTLY - 0.1, False).argmin())
        quiet = np.flatnonzero(~busy[:, length + 1 :].any(axis=1) & busy[:, :length].any(axis=1))
        if not 0 < length < len(bounds) // 2 or len(quiet) < 2:
            return 0
        waves = list(trace.waves.values())
        first_ps = min(int(waves[at].split(int(bounds[length + 1]))[1].times[0]) for at in quiet.tolist())
        # The other signals may have turned to junk a few samples before these showed it.
        return first_ps - round(_WINDOW // 4 * self._sample_ps)
