"""Keeps a simulation's pin activity and injected faults on disk, for a report to be made from afterwards."""

from __future__ import annotations

import pickle
from collections.abc import Iterator
from pathlib import Path

from tlcmodels import ChipModel, Trace, Update

FILE_NAME = "recording.pickle"


class Recorder:
    """A listener for a `ClosedLoop`. The file is scratch of one run, never something that users keep."""

    def __init__(self, model: ChipModel) -> None:
        self._model = model
        Path(FILE_NAME).write_bytes(b"")

    def __call__(self, trace: Trace, _: Update) -> None:
        with open(FILE_NAME, "ab") as file:
            pickle.dump((trace, self._model.open_leds, self._model.temperature_c, self._model.cuts), file)


def replay(folder: Path, model: ChipModel) -> Iterator[Trace]:
    """The recorded batches. Before each, `model` is given the faults that it ran under."""
    with (folder / FILE_NAME).open("rb") as file:
        while file.peek(1):
            trace, model.open_leds[:], model.temperature_c[:], cuts = pickle.load(file)
            model.cuts.clear()
            model.cuts.update(cuts)
            if trace.end_ps > model.now_ps:
                yield trace
