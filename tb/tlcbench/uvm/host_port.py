"""cocotb-bus driver and monitor of the host port.

Both work on the clock's falling edge, where every simulator agrees on what the next rising edge will take.
Where the harness has a `tlc_burst`, that plays and logs the writes, and Python sleeps through them.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from typing import Any, NamedTuple, TextIO

import cocotb
from cocotb.triggers import First, ReadOnly, Timer, current_gpi_trigger
from cocotb_bus.drivers import BusDriver
from cocotb_bus.monitors import BusMonitor

from ..controllers.host_port import HOST_PORTS
from ..sim.clock import now_ps
from ..sim.cocotb_internals import read_bits
from ..sim.harness import BURST_DEPTH
from . import items
from .items import BenchFailure

STATUS_LATENCY = 4


def known(signal: Any) -> int:
    """A signal's value. X is a failure, never 0."""
    text = read_bits(signal)
    try:
        return int(text, 2)
    except ValueError:
        raise BenchFailure(now_ps(), f"`{signal._name}` is {text}") from None


def _logged_write(line: str) -> items.Write:
    try:
        return items.Write(*(int(word, 16) for word in line.split()))
    except ValueError:
        raise BenchFailure(now_ps(), f"a write was taken with `wr_sel`, `wr_addr` and `wr_data` at {line}") from None


class _Step(NamedTuple):
    """What is on the port until it is taken, or for one clock if it asks for nothing."""

    wr_en: int
    commit: int
    wr_sel: int
    wr_addr: int
    wr_data: int


class HostPortDriver(BusDriver):  # type: ignore[misc]
    _signals = tuple(port.name for port in HOST_PORTS)

    def __init__(self, harness: Any, answer: Callable[[object], None]) -> None:
        super().__init__(harness, None, harness.clk, case_insensitive=False)
        self._answer = answer
        self._driven: dict[str, int] = {}
        self._fell_ps = -1
        self._player: Any = getattr(harness, "burst", None)
        self._plays = 0
        self._all_ones = (1 << len(self.bus.wr_data)) - 1

    async def reset(self, clocks: int) -> None:
        """May be called at any time, also in the middle of a request."""
        # Simulators differ on whether the clock's first level is a fall, so time 0 counts as one on all.
        if now_ps():
            await self._fall()
        self.bus.rst.value = 1
        for _ in range(clocks):
            await self.clock.rising_edge
            await self._fall()
        self.bus.rst.value = 0

    async def _driver_send(self, transaction: object, sync: bool = True) -> None:
        # Back-to-back requests leave no idle clock between them. In the read-only phase it is too late for this edge.
        if now_ps() != self._fell_ps or isinstance(current_gpi_trigger(), ReadOnly):
            await self._fall()
        if isinstance(transaction, items.Burst):
            await self._burst(transaction)
        elif isinstance(transaction, items.StartCommand):
            self._set(cmd_valid=1, cmd=transaction.code, status_chip=transaction.row)
            await self._taken(self.bus.cmd_ready)
            # A controller must not look at the command or its row again.
            self._set(cmd_valid=0, cmd=transaction.code ^ 3, status_chip=transaction.row ^ 1)
        elif isinstance(transaction, items.ReadStatus):
            self._set(status_chip=transaction.chip)
            for _ in range(STATUS_LATENCY):
                await self._fall()
            masks = known(self.bus.status_open), known(self.bus.status_tested)
            flags = bool(known(self.bus.status_hot)), bool(known(self.bus.status_broken))
            self._answer(items.ChipStatus(transaction.chip, *masks, *flags))
        else:
            lines = self.bus.fault_open, self.bus.fault_hot, self.bus.fault_chain
            self._answer(items.Flags(*(bool(known(line)) for line in lines)))

    async def _burst(self, burst: items.Burst) -> None:
        steps = list(self._steps(burst))
        if self._player is None:
            for step in steps:
                self._set(**step._asdict())
                await (self._taken(self.bus.ready) if step.wr_en or step.commit else self._fall())
        else:
            for first in range(0, len(steps), BURST_DEPTH):
                await self._play(steps[first : first + BURST_DEPTH])
        # A controller must not take data without `wr_en`.
        self._set(wr_en=0, commit=0, wr_data=self._driven.get("wr_data", 0) ^ self._all_ones)

    def _steps(self, burst: items.Burst) -> Iterator[_Step]:
        together = burst.commit and burst.commit_with_last_write and bool(burst.writes)
        step = _Step(0, 0, *(self._driven.get(name, 0) for name in _Step._fields[2:]))
        for index, write in enumerate(burst.writes):
            for _ in range(burst.idle_clocks[index] if index < len(burst.idle_clocks) else 0):
                yield (step := step._replace(wr_en=0, wr_data=step.wr_data ^ self._all_ones))
            last = together and index == len(burst.writes) - 1
            yield (step := _Step(1, int(last), write.select, write.address, write.data))
        if burst.commit and not together:
            yield step._replace(wr_en=0, commit=1)

    async def _play(self, steps: Sequence[_Step]) -> None:
        lines = (
            f"{en << 3 | commit << 2 | sel:x}{address:04x}{data:04x}\n" for en, commit, sel, address, data in steps
        )
        # Opening a file with truncation makes some file systems write it to disk.
        with open(os.open("burst.txt", os.O_WRONLY | os.O_CREAT, 0o644), "w", encoding="ascii") as file:
            file.write("".join(lines))
            file.truncate()
        self._plays += 1
        self._player.count.value, self._player.play.value = len(steps), self._plays % 2
        await self._player.done.value_change
        self._fell_ps = now_ps()
        self._driven |= steps[-1]._asdict()

    async def _taken(self, ready: Any) -> None:
        while read_bits(ready) != "1":
            await ready.value_change
            await self._fall()
        await self._fall()

    async def _fall(self) -> None:
        await self.clock.falling_edge
        self._fell_ps = now_ps()

    def _set(self, **values: int) -> None:
        for name, value in values.items():
            if self._driven.get(name) != value:
                self._driven[name] = value
                getattr(self.bus, name).value = int(value)


class HostPortMonitor(BusMonitor):  # type: ignore[misc]
    """Reports what the controller took and gave. It sleeps while the port is idle or stalled."""

    _signals = HostPortDriver._signals

    def __init__(self, harness: Any, clock_ps: int, callback: Callable[[object], None]) -> None:
        self._clock_ps = clock_ps
        self._has_log = hasattr(harness, "burst")
        super().__init__(harness, None, harness.clk, callback=callback, case_insensitive=False)

    async def _monitor_recv(self) -> None:
        bus = self.bus
        await self.clock.rising_edge
        await self.clock.falling_edge
        for watcher in (self._shown(), self._commands_ready(), *map(self._stays_known, self._fault_lines())):
            cocotb.start_soon(watcher)
        wakers = [
            line.value_change for line in (bus.rst, bus.wr_en, bus.commit, bus.cmd_valid, bus.ready, bus.cmd_ready)
        ]
        with open("writes.txt", encoding="ascii") if self._has_log else nullcontext() as log:
            await self._watch(wakers, log)

    async def _watch(self, wakers: Sequence[Any], log: TextIO | None) -> None:
        bus, waited = self.bus, False
        while True:
            await ReadOnly()
            for line in log.read().splitlines() if log else ():
                self._recv(_logged_write(line))
            taken_ps = now_ps() + self._clock_ps // 2
            if known(bus.rst):
                self._recv(items.Reset(taken_ps))
                busy = True
            else:
                writing, committing, ready = known(bus.wr_en), known(bus.commit), known(bus.ready)
                writing = writing and (committing or not log)
                if writing and ready:
                    self._recv(items.Write(known(bus.wr_sel), known(bus.wr_addr), known(bus.wr_data)))
                if committing and ready:
                    self._recv(items.Committed(taken_ps, waited))
                if commanding := known(bus.cmd_valid) and known(bus.cmd_ready):
                    self._recv(items.CommandStarted(taken_ps, known(bus.cmd), known(bus.status_chip)))
                waited = bool(committing and not ready)
                busy = bool(commanding or (ready and (writing or committing)))
            if not busy:
                await First(*wakers)
            if busy or now_ps() % self._clock_ps:
                await self.clock.falling_edge

    def _fault_lines(self) -> list[Any]:
        return [self.bus.fault_open, self.bus.fault_hot, self.bus.fault_chain]

    async def _stays_known(self, line: Any) -> None:
        while True:
            await line.value_change
            await ReadOnly()
            known(line)

    async def _shown(self) -> None:
        while True:
            await self.bus.shown.value_change
            rose_ps = now_ps()
            await Timer(self._clock_ps // 4, "ps")
            # Once for each clock, so that a stretched pulse is caught as a frame too many.
            while known(self.bus.shown):
                self._recv(items.Shown(rose_ps))
                await Timer(self._clock_ps, "ps")

    async def _commands_ready(self) -> None:
        while True:
            await self.bus.cmd_ready.value_change
            await ReadOnly()
            if known(self.bus.cmd_ready):
                self._recv(items.CommandsReady(now_ps()))
