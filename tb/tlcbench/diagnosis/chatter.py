"""Keeps a floating pin's endless noise from the model, which takes a control pin's changes one by one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tlcmodels import ChipModel, Trace, Wave
from tlcmodels.trace import NO_CHANGES, Bools, Ints

from . import thresholds

_LAGS = (2, 4, 6, 8, 16)


class Chatter:
    """The first block of noise on each pin is let through, so that the model can say what it does."""

    def __init__(self, model: ChipModel) -> None:
        self._model = model
        streams = {model.grayscale_clock, *(pin for link in model.links for pin in (link.clock, link.data))}
        self._pins = [name for name, pin in model.inputs.items() if name not in streams and len(pin.pulses) < 2]
        self._pins = [name for name in self._pins if name != "row_sin"]
        self._first_ps: dict[str, int] = {}
        self._changes: Counter[str] = Counter()

    def thin(self, trace: Trace) -> Trace:
        block, waves = thresholds.CHATTER_BLOCK, dict(trace.waves)
        for name in self._pins:
            wave = waves.get(name, NO_CHANGES)
            if len(wave) < block:
                continue
            blocks = wave.times[: len(wave) // block * block].reshape(-1, block)
            if not (noisy := self._are_noise(blocks, trace)).any():
                continue
            self._changes[name] += block * int(noisy.sum())
            if name not in self._first_ps:
                self._first_ps[name] = int(blocks[noisy.argmax(), 0])
                noisy[noisy.argmax()] = False
            keep = np.ones(len(wave), bool)
            keep[: blocks.size] = ~np.repeat(noisy, block)
            keep[blocks.size :] = not noisy[-1]
            # A run of noise leaves the pin at the level that it ends with.
            keep[:-1] |= keep[1:]
            keep[-1] = True
            waves[name] = Wave(wave.times[keep], wave.values[keep])
        return replace(trace, waves=waves)

    def __iter__(self) -> Iterator[tuple[str, int, int]]:
        """Each pin that had such noise, when it began, and how many changes it made."""
        return ((name, time_ps, self._changes[name]) for name, time_ps in self._first_ps.items())

    def _are_noise(self, blocks: Ints, trace: Trace) -> Bools:
        """More changes than the clocks leave a use for, and no rhythm in them."""
        model = self._model

        def edges(pin: str | None) -> Ints:
            times = trace.waves.get(pin or "", NO_CHANGES).times
            return times.searchsorted(blocks[:, -1]) - times.searchsorted(blocks[:, 0])

        loads = sum(edges(link.clock) / 2 / link.depth for link in model.links if link.depth > 1)
        useful = 4 * loads + edges(model.grayscale_clock) / 2 / thresholds.CHATTER_CLOCKS
        spans = np.diff(blocks)
        slack = thresholds.UNEVEN_TIME * spans + model.resolution_ps
        alike = [(np.abs(spans[:, lag:] - spans[:, :-lag]) <= slack[:, lag:]).mean(axis=1) for lag in _LAGS]
        is_regular = (np.max(alike, axis=0) >= thresholds.CHATTER_REGULAR) & (
            spans.mean(axis=1) > thresholds.CHATTER_PS
        )
        noise: Bools = (useful < blocks.shape[1]) & ~is_regular
        return noise
