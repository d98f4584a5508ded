"""Keeps the waveform around each finding, and forgets the rest."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tlcmodels import NS, ChipModel, Finding, Limit, Trace, Wave
from tlcmodels.pins import Role
from tlcmodels.trace import NO_CHANGES, NO_TIMES, Ints, all_x

COLUMNS = 800
_CHANGES_BEFORE = 300_000
_CHANGES_AFTER = 20_000

_Key = tuple[int, int]
"""The time to look at, and the length of the limit that was broken there."""


@dataclass(frozen=True)
class Excerpt:
    start_ps: int
    end_ps: int
    waves: dict[str, Wave]
    """Each begins with its level at `start_ps`, and is thinned to what `COLUMNS` pixels can show."""


def limit_of(finding: Finding, model: ChipModel) -> Limit | None:
    """The limit that a timing finding is about. Several can share one symbol."""
    named = [limit for limit in model.limits if limit.rule.name == finding.name]
    told = (m for m in named if finding.message.startswith(m.first.text) and m.second.text in finding.message)
    return next(told, named[0] if named else None)


class History:
    def __init__(self, model: ChipModel) -> None:
        self._model = model
        self._batches: deque[tuple[Trace, int]] = deque()
        self._start_ps = 0
        self._levels: dict[str, int] = {}
        self._changes = 0
        self._joined: Trace | None = None
        self._due: dict[_Key, int] = {}
        self._taken: dict[_Key, list[Excerpt]] = {}

    def add(self, trace: Trace, moments: Iterable[int] = ()) -> None:
        """`moments` are times at which a finding may be placed once the recording has ended."""
        waves = {name: wave for name, wave in trace.waves.items() if name in self._model.pins and len(wave)}
        self._changes += 1 + sum(map(len, waves.values()))
        self._batches.append((Trace(waves, trace.end_ps), self._changes))
        self._joined = None
        for key in [*map(self._key, self._model.findings), *((time, 0) for time in moments)]:
            if self._changes >= self._due.setdefault(key, self._changes + _CHANGES_AFTER):
                self._take(key)
        while len(self._batches) > 2 and self._batches[-2][1] - self._batches[0][1] > _CHANGES_BEFORE:
            old, _ = self._batches.popleft()
            self._start_ps, self._joined = old.end_ps, None
            self._levels.update({name: int(wave.values[-1]) for name, wave in old.waves.items()})

    def close(self, more: Iterable[Finding] = ()) -> dict[Finding, list[Excerpt]]:
        """For each finding a close and a wide view, or none if it was reported long after its time."""
        return {finding: self._take(self._key(finding)) for finding in (*self._model.findings, *more)}

    def _key(self, finding: Finding) -> _Key:
        limit = limit_of(finding, self._model)
        return finding.first_ps, limit.min_ps if limit else 0

    def _take(self, key: _Key) -> list[Excerpt]:
        if key not in self._taken:
            self._taken[key] = self._views(*key) if key[0] >= self._start_ps else []
        return self._taken[key]

    def _views(self, at: int, limit_ps: int) -> list[Excerpt]:
        trace = self._joined = self._joined or Trace.join([batch for batch, _ in self._batches])
        pins = self._model.pins
        every = [wave.times for wave in trace.waves.values()]
        control = [wave.times for name, wave in trace.waves.items() if pins[name].role is Role.CONTROL]
        near = max(5 * limit_ps or min(_reach(every, at, 8), default=0), 10 * NS)
        far = max([*_reach(control, at, 4), 20 * near])
        spans = dict.fromkeys((max(at - r, self._start_ps), min(at + r, trace.end_ps)) for r in (near, far + far // 10))
        return [self._cut(trace, start, end) for start, end in spans if end > start]

    def _cut(self, trace: Trace, start: int, end: int) -> Excerpt:
        waves = {}
        for name, pin in self._model.pins.items():
            if name in self._model.tied or not (name in trace.waves or name in self._levels):
                continue
            before, rest = trace.waves.get(name, NO_CHANGES).split(start + 1)
            level = int(before.values[-1]) if len(before) else self._levels.get(name, all_x(pin.width))
            inside = rest.split(end)[0].distinct(level)
            column = ((inside.times - start) * (COLUMNS / (end - start))).astype(np.int64)
            # The first two and the last change of a column keep both a glitch and the level that follows it.
            keep = np.ones(len(column), bool)
            keep[2:-1] = (column[2:-1] != column[:-3]) | (column[2:-1] != column[3:])
            waves[name] = Wave.join([Wave.of([start], [level]), Wave(inside.times[keep], inside.values[keep])])
        return Excerpt(start, end, waves)


def _reach(times: list[Ints], at: int, count: int) -> list[int]:
    """How far it is to the `count`th change on each side that has any."""
    near = [t[max(0, t.searchsorted(at) - count) : t.searchsorted(at, "right") + count] for t in times]
    offsets = np.unique(np.concatenate([NO_TIMES, *near])) - at
    sides = (-offsets[offsets < 0][-count:], offsets[offsets > 0][:count])
    return [int(side.max()) for side in sides if len(side)]
