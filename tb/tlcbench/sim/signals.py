"""Naming, reading and watching a design's signals, through cocotb's documented interface alone.

A handle's own attributes begin with an underscore so that they cannot hide a signal, and are public all the same.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cocotb
from cocotb.triggers import Event

from tlcmodels.trace import NO_CHANGES, Wave, parse_value

from . import vpi
from .clock import now_ps

OnChange = Callable[[int, str], None]
"""Takes the time in ps and the bits, in either case."""


def path_of(handle: Any) -> str:
    return str(getattr(handle, "_path", None) or repr(handle))


def children(scope: Any) -> dict[str, Any]:
    """What a module or a generate block holds, by name. The elements of an array of blocks are named by index."""
    return {str(key): child for key, child in scope._items()}


def bits_of(handle: Any) -> str:
    return str(handle.value)


def watch(handle: Any, on_change: OnChange, *, quiet: bool = False) -> None:
    """Calls `on_change` now and at every change, until the test ends.

    A `quiet` one only takes notes, and neither starts a task nor sets an event. The simulator can then call it
    directly, at a fraction of the cost of resuming a task.
    """
    cocotb.start_soon(_watch(handle, on_change, quiet))


async def _watch(handle: Any, on_change: OnChange, quiet: bool) -> None:
    if quiet and (signal := vpi.find(path_of(handle), len(handle))):
        on_change(now_ps(), bits_of(handle))
        await _keep(vpi.call_with_bits(signal, on_change))
    changed = handle.value_change
    while True:
        on_change(now_ps(), bits_of(handle))
        await changed


async def _keep(callback: vpi.Callback) -> None:
    try:
        await Event().wait()
    finally:
        callback.remove()


class Log:
    """A pin's changes, until they are taken."""

    def __init__(self) -> None:
        self._times: list[int] = []
        self._values: list[int] = []
        self._raw: vpi.BitLog | None = None
        self._held = NO_CHANGES

    def note(self, time_ps: int, bits: str) -> None:
        self._times.append(time_ps)
        self._values.append(1 if bits == "1" else 0 if bits == "0" else parse_value(bits))

    def follow(self, handle: Any) -> None:
        """Notes a signal's value now and at every change, until the test ends."""
        # GHDL gives values as text alone.
        if len(handle) == 1 and not vpi.runs_on("ghdl") and (signal := vpi.find(path_of(handle), 1)):
            cocotb.start_soon(self._follow_bit(handle, signal))
        else:
            watch(handle, self.note, quiet=True)

    async def _follow_bit(self, handle: Any, signal: Any) -> None:
        self.note(now_ps(), bits_of(handle))
        self._raw = vpi.BitLog(signal)
        await _keep(self._raw.callback)

    def peek(self) -> Wave:
        """The changes that have not been taken."""
        noted = Wave.of(self._times, self._values) if self._times else NO_CHANGES
        self._times.clear()
        self._values.clear()
        parts = [wave for wave in (self._held, noted, self._raw.take() if self._raw else NO_CHANGES) if len(wave)]
        self._held = parts[0] if len(parts) == 1 else Wave.join(parts) if parts else NO_CHANGES
        return self._held

    def take(self, end_ps: int) -> Wave:
        """Those before `end_ps`."""
        if not len(waiting := self.peek()):
            return waiting
        taken, self._held = waiting.split(end_ps)
        return taken
