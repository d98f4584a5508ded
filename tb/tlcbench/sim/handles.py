"""The tap that needs no change to a design: Python notes every change of every pin."""

from __future__ import annotations

from collections import deque
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any

import cocotb
import numpy as np
from cocotb.handle import LogicObject
from cocotb.task import Task
from cocotb.triggers import Event

from tlcmodels import ChipModel
from tlcmodels.pins import Role
from tlcmodels.results import Clocked
from tlcmodels.trace import Trace

from ..pin_spec import Bits
from .bundle import Bundle
from .clock import now_ps, sleep_until
from .drivers import Driver
from .signals import Log, path_of, watch
from .tap import Tap


class HandleTap(Tap):
    """`handles` has the model's pins, and any other signals to record, by name."""

    def __init__(self, model: ChipModel, handles: Mapping[str, Any]) -> None:
        roles = {name: pin.role for name, pin in model.pins.items()}
        self.outputs = {name: handle for name, handle in handles.items() if roles.get(name) is Role.OUTPUT}
        self._handles = handles
        self._logs = {name: Log() for name, handle in handles.items() if not isinstance(handle, Driver)}
        self._players: dict[str, _Player] = {}
        self._wanted = Event()
        self._wanted.set()
        for name, log in self._logs.items():
            handle, is_control = handles[name], roles.get(name) is Role.CONTROL
            note = partial(self._note_and_wake, log) if is_control else log.note
            if isinstance(handle, Bundle):
                handle.watch(note, quiet=not is_control)
            elif is_control:
                watch(handle, note)
            else:
                log.follow(handle)

    async def next_batch(self) -> Trace:
        await self._wanted.wait()
        # Other pins may still change in this time step.
        await sleep_until(now_ps() + 1)
        self._wanted.clear()
        return self.take(now_ps())

    def take(self, end: int) -> Trace:
        waves = {name: wave for name, log in self._logs.items() if len(wave := log.take(end))}
        if any(len(log.peek()) for log in self._logs.values()):
            self._wanted.set()
        return Trace(waves, end)

    def request(self) -> None:
        self._wanted.set()

    def play(self, pin: str, clocked: Clocked | None) -> None:
        if pin in self._players:
            self._players[pin].stop()
        if clocked is not None and clocked.clock in self._logs:
            if pin not in self._players:
                self._players[pin] = _Player(partial(self.drive, pin), self.request)
            # An edge at this very time is not in the model yet, but may already have been seen.
            seen = int(np.count_nonzero(self._logs[clocked.clock].peek().values == clocked.edge))
            self._players[pin].start(clocked, _edge_of(self._handles[clocked.clock], clocked.edge), seen)

    def let_go(self) -> None:
        for output in self.outputs.values():
            if isinstance(output, Driver):
                output.detach()

    def _note_and_wake(self, log: Log, time_ps: int, bits: str) -> None:
        log.note(time_ps, bits)
        self._wanted.set()


def _edge_of(clock: Any, level: int) -> Callable[[], Awaitable[object]]:
    if isinstance(clock, LogicObject):
        trigger = clock.rising_edge if level else clock.falling_edge
        return lambda: trigger
    return partial((clock if isinstance(clock, Bundle) else Bundle([Bits(clock, path_of(clock), 1)])).edge, level)


class _Player:
    """Gives an output the values of a forecast, each some time after its clock edge."""

    def __init__(self, drive: Callable[[int], None], run_out: Callable[[], None]) -> None:
        self._drive, self._run_out = drive, run_out
        self._following: Task[None] | None = None
        self._due: deque[tuple[int, int]] = deque()
        self._queued = Event()
        cocotb.start_soon(self._drive_when_due())

    def start(self, clocked: Clocked, edge: Callable[[], Awaitable[object]], seen: int) -> None:
        self._following = cocotb.start_soon(self._follow(clocked, edge, seen))

    def stop(self) -> None:
        """What has been clocked already still comes out."""
        if self._following:
            self._following.cancel()

    async def _follow(self, clocked: Clocked, edge: Callable[[], Awaitable[object]], seen: int) -> None:
        before = None
        for value in clocked.values[seen:].tolist():
            await edge()
            if value != before:
                self._due.append((now_ps() + clocked.delay_ps, before := value))
                self._queued.set()
        await edge()
        self._run_out()

    async def _drive_when_due(self) -> None:
        while True:
            await self._queued.wait()
            while self._due:
                time_ps, value = self._due.popleft()
                await sleep_until(time_ps)
                self._drive(value)
            self._queued.clear()
