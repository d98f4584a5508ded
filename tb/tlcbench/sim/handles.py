"""The tap that needs no change to a design: Python notes every change of every pin."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import cocotb
from cocotb.triggers import Event

from tlcmodels import ChipModel
from tlcmodels.pins import Role
from tlcmodels.results import Clocked
from tlcmodels.trace import Trace, Wave, parse_value

from .bundle import Bundle
from .clock import now_ps, sleep_until
from .cocotb_internals import OnChange, watch
from .drivers import Driver
from .tap import Tap


class HandleTap(Tap):
    """`handles` has the model's pins, and any other signals to record, by name."""

    def __init__(self, model: ChipModel, handles: Mapping[str, Any]) -> None:
        roles = {name: pin.role for name, pin in model.pins.items()}
        self.outputs = {name: handle for name, handle in handles.items() if roles.get(name) is Role.OUTPUT}
        self._changes: dict[str, tuple[list[int], list[int]]] = {name: ([], []) for name in handles}
        self._playing: dict[str, tuple[Clocked, int]] = {}
        self._clocks: set[str] = set()
        self._wanted = Event()
        self._wanted.set()
        for name, handle in handles.items():
            record = self._recorder(name, roles.get(name) is Role.CONTROL)
            if isinstance(handle, Bundle):
                handle.watch(record)
            elif not isinstance(handle, Driver):
                watch(handle, record)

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
            self._clocks.add(clocked.clock)

    def _recorder(self, name: str, is_control: bool) -> OnChange:
        times, values = self._changes[name]
        before = -1

        def record(time_ps: int, bits: str) -> bool:
            nonlocal before
            value = 1 if bits == "1" else 0 if bits == "0" else parse_value(bits)
            times.append(time_ps)
            values.append(value)
            is_edge, before = before == 1 - value, value
            if is_control:
                self._wanted.set()
            return (is_edge and name in self._clocks and self._advance(name, value, time_ps)) or is_control

        return record

    def _advance(self, clock: str, edge: int, time_ps: int) -> bool:
        """Plays one step of each output that this edge clocks. Returns whether that gave the scheduler work."""
        woke = False
        for pin, (clocked, index) in self._playing.items():
            if (clocked.clock, clocked.edge) == (clock, edge):
                self._playing[pin] = clocked, index + 1
                if index >= len(clocked.values):
                    self._wanted.set()
                    woke = True
                elif index == 0 or clocked.values[index] != clocked.values[index - 1]:
                    cocotb.start_soon(self._drive_at(time_ps + clocked.delay_ps, pin, int(clocked.values[index])))
                    woke = True
        return woke

    async def _drive_at(self, time_ps: int, pin: str, value: int) -> None:
        await sleep_until(time_ps)
        self.drive(pin, value)
