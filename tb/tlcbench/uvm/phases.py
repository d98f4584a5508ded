"""What the chips' pins were doing at the moments when the controller took something from the host."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import ChipModel, Trace
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, NO_TIMES, X


def phases_of(chip: type[ChipModel]) -> list[str]:
    """At any time the light is in one of the first two, and the serial port in one of the others."""
    light = ["lit", "blanked"] if chip.blank_pin else []
    return [*light, "shifting", *(["latching"] if latch_pins(chip) else []), "resting"]


def latch_pins(chip: type[ChipModel]) -> list[str]:
    return list(dict.fromkeys(link.latch for link in chip.links if link.latch))


def shift_clocks(chip: type[ChipModel]) -> list[str]:
    """Without those that never stop."""
    return list(dict.fromkeys(link.clock for link in chip.links if not link.free_running))


class Phases:
    """The host's monitor reports ahead of the pins, so each event waits here for the batch that holds its time."""

    def __init__(self, chip: type[ChipModel]) -> None:
        self._blank, self._latches, self._clocks = chip.blank_pin, latch_pins(chip), shift_clocks(chip)
        self._levels = dict.fromkeys(filter(None, (self._blank, *self._latches)), X)
        self._last_edges = dict.fromkeys(self._clocks, NO_TIMES)
        self._waiting: list[tuple[int, str]] = []
        self._now_ps = 0

    def ask(self, time_ps: int, event: str) -> None:
        if time_ps >= self._now_ps:
            self._waiting.append((time_ps, event))

    def feed(self, trace: Trace) -> Iterator[tuple[str, str]]:
        """Each event that is now past, with each phase that it fell in."""
        waves, self._now_ps = trace.waves, trace.end_ps
        while self._waiting and self._waiting[0][0] < trace.end_ps:
            time_ps, event = self._waiting.pop(0)
            yield from ((event, phase) for phase in self._at(trace, time_ps))
        for pin in self._levels:
            if len(waves.get(pin, NO_CHANGES)):
                self._levels[pin] = int(waves[pin].values[-1])
        for pin, before in self._last_edges.items():
            if len(times := waves.get(pin, NO_CHANGES).times):
                self._last_edges[pin] = times[-3:] if len(times) >= 3 else np.append(before, times)[-3:]

    def _at(self, trace: Trace, time_ps: int) -> Iterator[str]:
        """By the levels just before the clock edge that took the event."""
        levels = {
            pin: PinWindow(before, trace.waves.get(pin, NO_CHANGES)).level(time_ps - 1)
            for pin, before in self._levels.items()
        }
        if self._blank:
            yield "lit" if levels[self._blank] == 0 else "blanked"
        if any(levels[pin] == 1 for pin in self._latches):
            yield "latching"
        else:
            yield "shifting" if any(self._runs(pin, trace, time_ps) for pin in self._clocks) else "resting"

    def _runs(self, clock: str, trace: Trace, time_ps: int) -> bool:
        """Whether its last edge is less than its last period ago. A period that spans a pause is none."""
        edges = np.append(self._last_edges[clock], trace.waves.get(clock, NO_CHANGES).split(time_ps)[0].times)[-3:]
        return len(edges) == 3 and bool(time_ps - edges[-1] <= 2 * np.diff(edges).min())
