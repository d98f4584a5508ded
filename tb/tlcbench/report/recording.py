"""Holds a run on disk until it can be written in order of time: a model tells of a cycle only once it is over."""

from __future__ import annotations

import pickle
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from typing import Generic, TypeVar

from tlcmodels import ChipModel, Cycle, Latch, Trace, Update

T = TypeVar("T")


class Spool(Generic[T]):
    """A list in a private temporary file."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the spool
        self._count = 0
        weakref.finalize(self, self._file.close)

    def extend(self, items: list[T]) -> None:
        if items:
            self._file.seek(0, 2)
            pickle.dump(items, self._file, pickle.HIGHEST_PROTOCOL)
            self._count += 1

    def __iter__(self) -> Iterator[T]:
        self._file.seek(0)
        for _ in range(self._count):
            yield from pickle.load(self._file)


class Recording:
    """What `write_vcd` and `write_gtkw` need.

    `extra` gives the width of each further signal that the traces hold, named "scope.signal".
    `labels` gives names to the values of some of them, such as the states of a controller.
    """

    def __init__(
        self,
        model: ChipModel,
        extra: Mapping[str, int] | None = None,
        labels: Mapping[str, Mapping[int, str]] | None = None,
    ) -> None:
        self.model = model
        self.extra = dict(extra or {})
        self.labels = dict(labels or {})
        self.traces: Spool[Trace] = Spool()
        self.latches: Spool[Latch] = Spool()
        self.cycles: Spool[Cycle] = Spool()
        self.end_ps = 0
        self.first_latch_ps: int | None = None
        self.rows = 1
        self._seen: set[str] = set()

    @property
    def scope(self) -> str:
        return self.model.name.lower().replace("-", "_")

    @property
    def pins(self) -> dict[str, int]:
        """The width of each pin that was recorded or tied."""
        model = self.model
        return {name: pin.width for name, pin in model.pins.items() if name in self._seen or name in model.tied}

    @property
    def model_signals(self) -> dict[str, int]:
        """The width of each signal under the `model` scope, by its path."""
        model = self.model
        signals = {f"model.{name}": pin.width for name, pin in model.pins.items() if name not in model.inputs}
        if self.rows > 1:
            signals["model.lit_row"] = self.rows.bit_length()
        signals.update(dict.fromkeys(self.outputs, 1))
        for register in model.latched:
            signals.update(dict.fromkeys(self.register(register), model.registers[register]))
        return signals | dict.fromkeys(self.findings, 1)

    @property
    def outputs(self) -> list[str]:
        return self._per_chip("out", self.model.channels)

    @property
    def findings(self) -> dict[str, int]:
        """The first time of each finding, by its signal."""
        return {
            f"model.findings.{f.severity.value}_{f.name}".replace("-", "_"): f.first_ps for f in self.model.findings
        }

    def register(self, name: str) -> list[str]:
        """The signal of each latched value."""
        return self._per_chip(name, len(self.model.latched[name]))

    def add(self, trace: Trace, update: Update) -> None:
        """Takes a batch and what the model made of it. The result of `finish` goes with an empty trace."""
        waves = {name: wave for name, wave in trace.waves.items() if len(wave) and name not in self.model.tied}
        self._seen.update(waves)
        waves.update({f"model.{name}": wave for name, wave in update.outputs.items()})
        self.traces.extend([Trace(waves, trace.end_ps)])
        self.latches.extend(update.latches)
        self.cycles.extend(update.cycles)
        self.end_ps = max(self.end_ps, trace.end_ps)
        if update.cycles:
            self.rows = update.cycles[0].rows
        if update.latches and self.first_latch_ps is None:
            self.first_latch_ps = update.latches[0].time_ps

    def _per_chip(self, name: str, count: int) -> list[str]:
        each = count // self.model.chips
        return [f"model.chip{at // each}.{name}{at % each if each > 1 else ''}" for at in range(count)]
