"""Decodes the status that a design clocks out of a chain."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import UNKNOWN, ChipModel, Trace, Update, Wave
from tlcmodels.links import Link
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, X, to_bits


class StatusReads:
    """For a link that has status. In a simulation a batch ends with each latch, so the read is in those after it."""

    def __init__(self, model: ChipModel, link: Link) -> None:
        assert link.status and link.output
        self._model, self._link, self._decode, self._output = model, link, link.status, link.output
        self._bits = link.depth * model.chain
        widest = vars(link.status(np.ones(link.depth, np.int64)))
        self._flags = [name for name, values in widest.items() if values.max() == 1]
        self._values = [name for name in widest if name not in self._flags]
        self._clock: list[Wave] | None = None
        """Its changes since the latch, while a read is under way."""
        self._shown: list[Wave] = []
        self._before = X, X
        self._latched = False
        """The read begins when the latch pin has fallen."""

    @property
    def bins(self) -> list[str]:
        flags = (f"{name} read {state}" for name in self._flags for state in ("clear", "set"))
        return [*flags, *(f"{name} read" for name in self._values)]

    def sample(self, trace: Trace, update: Update) -> Iterator[str]:
        link, model = self._link, self._model
        if self._clock is not None:
            self._clock.append(trace.waves.get(link.clock, NO_CHANGES))
            self._shown.append(update.outputs.get(self._output, NO_CHANGES))
            is_cut_off = any(len(trace.waves.get(pin, ())) for pin in (link.latch, *link.when))
            if is_cut_off or sum(map(len, self._clock)) > 2 * self._bits + 2:
                yield from self.finish()
        self._latched = self._latched or any(latch.register == link.register for latch in update.latches)
        if self._latched and model.level(link.latch) == 0:
            self._clock, self._shown, self._latched = [], [], False
            self._before = model.level(link.clock), model.level(self._output)

    def finish(self) -> Iterator[str]:
        """The bins that the read so far has reached. A bit counts once a clock edge has come that could sample it."""
        if self._clock is None:
            return
        clock, self._clock = PinWindow(self._before[0], Wave.join(self._clock)), None
        sampled = clock.rises[1 : self._bits + 1] + self._model.round_trip_ps
        shown = PinWindow(self._before[1], Wave.join(self._shown)).just_before(sampled)
        for lane in to_bits(shown, self._model.lanes):
            status = vars(self._decode(np.append(lane, np.full(self._bits - len(lane), UNKNOWN))))
            for name in self._flags:
                if status[name].min() >= 0 or status[name].max() == 1:
                    yield f"{name} read {'set' if status[name].max() else 'clear'}"
            yield from (f"{name} read" for name in self._values if status[name].min() >= 0)
