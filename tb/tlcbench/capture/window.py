"""A part of a file, read as if nothing else had been recorded. Times stay the file's own."""

from __future__ import annotations

from collections.abc import Collection, Generator
from contextlib import closing
from dataclasses import replace
from typing import Any, cast

from tlcmodels import Trace, Wave
from tlcmodels.units import NEVER, format_time

from ..errors import InputError
from .readers.source import Source, Tap


def window(source: Source, from_ps: int | None, to_ps: int | None) -> Source:
    if from_ps is None and to_ps is None:
        return source
    if to_ps is not None and to_ps <= (from_ps or 0):
        raise InputError("--to must be later than --from, and than time 0")
    return cast(Source, _Window(source, from_ps or 0, NEVER if to_ps is None else to_ps))


class _Window:
    """All but `read` is the source's."""

    def __init__(self, source: Source, from_ps: int, to_ps: int) -> None:
        self._source, self._from_ps, self._to_ps = source, from_ps, to_ps

    def __getattr__(self, name: str) -> Any:
        return getattr(self._source, name)

    def read(self, taps: Collection[Tap], **options: Any) -> Generator[Trace, None, None]:
        levels: dict[str, Wave] = {}
        start_ps, end_ps = self._from_ps, 0
        with closing(self._source.read(taps, **options)) as batches:
            for batch in batches:
                waves, end_ps = {}, batch.end_ps
                for key, wave in batch.waves.items():
                    before, waves[key] = wave.split(self._to_ps)[0].split(start_ps + 1 if start_ps else 0)
                    if len(before):
                        levels[key] = Wave.of([start_ps], before.values[-1:])
                if end_ps <= start_ps:
                    continue
                waves.update((key, Wave.join([level, waves[key]])) for key, level in levels.items())
                levels.clear()
                gaps = tuple(time for time in batch.gaps if start_ps < time < self._to_ps)
                yield replace(batch, waves=waves, end_ps=min(end_ps, self._to_ps), gaps=gaps)
                if end_ps >= self._to_ps:
                    return
        if end_ps <= start_ps:
            raise InputError(f"--from is after the end of {self._source.name}, at {format_time(end_ps)}")
