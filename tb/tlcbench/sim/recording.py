"""Keeps a simulation's pin activity and injected faults on disk, for a report to be made from afterwards."""

from __future__ import annotations

import pickle
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tlcmodels import ChipModel, Trace, Update

FILE_NAME = "recording.pickle"
_NOTES_FILE = "notes.pickle"


class Recorder:
    """A listener for a `ClosedLoop`. The files are scratch of one run, never something that users keep."""

    def __init__(self, model: ChipModel) -> None:
        self._model = model
        for name in (FILE_NAME, _NOTES_FILE):
            Path(name).write_bytes(b"")

    def __call__(self, trace: Trace, _: Update) -> None:
        _append(FILE_NAME, (trace, self._model.open_leds, self._model.temperature_c, self._model.cuts))

    def note(self, item: object) -> None:
        """Keeps something of the bench's beside the pins."""
        _append(_NOTES_FILE, item)


def replay(folder: Path, model: ChipModel) -> Iterator[Trace]:
    """The recorded batches. Before each, `model` is given the faults that it ran under."""
    for trace, model.open_leds[:], model.temperature_c[:], cuts in _items(folder / FILE_NAME):
        model.cuts.clear()
        model.cuts.update(cuts)
        if trace.end_ps > model.now_ps:
            yield trace


def notes(folder: Path) -> Iterator[Any]:
    return _items(folder / _NOTES_FILE)


def _append(name: str, item: object) -> None:
    with open(name, "ab") as file:
        pickle.dump(item, file)


def _items(path: Path) -> Iterator[Any]:
    with path.open("rb") as file:
        while file.peek(1):
            yield pickle.load(file)
