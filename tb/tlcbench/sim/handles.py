"""The tap that needs no change to a design: Python wakes on every change of every pin."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import cocotb
from cocotb.triggers import Event

from tlcmodels import ChipModel
from tlcmodels.pins import Role
from tlcmodels.results import Clocked
from tlcmodels.trace import Trace, Wave, parse_value

from .clock import now_ps, sleep_until
from .tap import Tap


class HandleTap(Tap):
    """`handles` has the model's pins, and any other signals to record, by name."""

    def __init__(self, model: ChipModel, handles: Mapping[str, Any]) -> None:
        roles = {name: pin.role for name, pin in model.pins.items()}
        self.outputs = {name: handle for name, handle in handles.items() if roles.get(name) is Role.OUTPUT}
        self._changes: dict[str, tuple[list[int], list[int]]] = {name: ([], []) for name in handles}
        self._playing: dict[str, tuple[Clocked, int]] = {}
        self._wanted = Event()
        self._wanted.set()
        for name, handle in handles.items():
            cocotb.start_soon(self._watch(name, handle, roles.get(name) is Role.CONTROL))

    async def next_batch(self) -> Trace:
        await self._wanted.wait()
        # Other pins may still change in this time step.
        await sleep_until(now_ps() + 1)
        self._wanted.clear()
        return self.take(now_ps())

    def take(self, end: int) -> Trace:
        """The changes before `end` that have not been taken yet."""
        waves = {}
        for name, (times, values) in self._changes.items():
            if times:
                waves[name], later = Wave.of(times, values).split(end)
                times[:], values[:] = later.times.tolist(), later.values.tolist()
                if times:
                    self._wanted.set()
        return Trace(waves, end)

    def request(self) -> None:
        self._wanted.set()

    def play(self, pin: str, clocked: Clocked | None) -> None:
        self._playing.pop(pin, None)
        if clocked is not None:
            # An edge at this very time is not in the model yet, but may already have been seen.
            seen = self._changes.get(clocked.clock, ([], []))[1].count(clocked.edge)
            self._playing[pin] = clocked, seen

    async def _watch(self, name: str, handle: Any, is_control: bool) -> None:
        times, values = self._changes[name]
        changed, before = handle.value_change, None
        while True:
            value = parse_value(str(handle.value))
            times.append(now_ps())
            values.append(value)
            if is_control:
                self._wanted.set()
            for pin, (clocked, index) in self._playing.items():
                if clocked.clock == name and value == clocked.edge and before == 1 - value:
                    self._playing[pin] = clocked, index + 1
                    if index >= len(clocked.values):
                        self._wanted.set()
                    elif index == 0 or clocked.values[index] != clocked.values[index - 1]:
                        cocotb.start_soon(self._drive_at(times[-1] + clocked.delay_ps, pin, int(clocked.values[index])))
            before = value
            await changed

    async def _drive_at(self, time_ps: int, pin: str, value: int) -> None:
        await sleep_until(time_ps)
        self.drive(pin, value)
