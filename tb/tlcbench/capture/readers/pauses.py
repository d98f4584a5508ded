"""Times in which nothing was recorded, marked alike for every format."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from tlcmodels import Trace, Wave
from tlcmodels.trace import all_x
from tlcmodels.units import format_time

from ...errors import InputError

RECORDING = "recording"
"""The key of a reader's wave that is 0 where the recording pauses, and 1 where it resumes."""
MAX_GAPS = 4096


class Gap(NamedTuple):
    start_ps: int
    end_ps: int | None
    """None if the recording never resumes."""
    cause: str
    """Such as "$dumpoff"."""


class Pauses:
    """Makes each signal X in a gap, and gives its level again at the end. A gap before all else is a late start."""

    def __init__(self, widths: Mapping[str, int], cause: str, name: str) -> None:
        self.gaps: list[Gap] = []
        self._unknown = {key: all_x(width) for key, width in widths.items()}
        self._levels = dict(self._unknown)
        self._cause, self._name = cause, name
        self._paused, self._begun, self._count = False, False, 0

    def apply(self, batch: Trace) -> Trace:
        rest = {key: batch.waves[key] for key in self._unknown}
        turns = batch.waves[RECORDING]
        if not len(turns):
            return Trace(self._pass(rest), batch.end_ps)
        parts, starts = [], []
        for time, recording in dict(zip(turns.times.tolist(), turns.values.tolist(), strict=True)).items():
            if recording and not self._paused and 0 not in turns.split(time + 1)[0].split(time)[1].values:
                continue
            self._count += 1
            if self._count > 2 * MAX_GAPS:
                raise InputError(f"{self._name} has more than the limit of {MAX_GAPS} gaps")
            parts.append(self._pass(_take(rest, time)))
            was_paused, self._paused = self._paused, True
            self._pass(_take(rest, time + 1))
            if recording:
                self._paused = False
                parts.append(self._pass(_stated(self._levels, time)))
                if was_paused and self.gaps:
                    self.gaps[-1] = self.gaps[-1]._replace(end_ps=time)
            elif self._begun and not was_paused:
                self.gaps.append(Gap(time, None, self._cause))
                starts.append(time)
                parts.append(_stated(self._unknown, time))
        parts.append(self._pass(rest))
        return Trace({key: Wave.join(part[key] for part in parts) for key in rest}, batch.end_ps, tuple(starts))

    def _pass(self, waves: dict[str, Wave]) -> dict[str, Wave]:
        """Those of the changes that count."""
        self._levels |= {key: int(wave.values[-1]) for key, wave in waves.items() if len(wave)}
        if self._paused:
            return {key: wave.split(0)[0] for key, wave in waves.items()}
        self._begun = self._begun or any(map(len, waves.values()))
        return waves

    def describe(self) -> str:
        closed = [(gap.start_ps, gap.end_ps) for gap in self.gaps if gap.end_ps is not None]
        parts = []
        if closed:
            span = f"from {format_time(closed[0][0])} to {format_time(closed[0][1])} ({self._cause})"
            parts.append(f"the gap {span} and {len(closed) - 1} more" if len(closed) > 1 else f"the gap {span}")
        if self._paused:
            parts.append(f"what follows {self._cause}")
        return ", and ".join(parts)


def _take(waves: dict[str, Wave], time_ps: int) -> dict[str, Wave]:
    """Removes and returns what comes before a time."""
    taken = {}
    for key, wave in waves.items():
        taken[key], waves[key] = wave.split(time_ps)
    return taken


def _stated(levels: Mapping[str, int], time_ps: int) -> dict[str, Wave]:
    return {key: Wave.of([time_ps], [level]) for key, level in levels.items()}
