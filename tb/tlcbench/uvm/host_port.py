"""cocotb-bus driver and monitor of the host port.

Both work on the clock's falling edge, where every simulator agrees on what the next rising edge will take.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cocotb
from cocotb.triggers import First, ReadOnly, Timer, current_gpi_trigger
from cocotb_bus.drivers import BusDriver
from cocotb_bus.monitors import BusMonitor

from ..controllers.host_port import HOST_PORTS
from ..sim.clock import now_ps
from ..sim.cocotb_internals import read_bits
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


class HostPortDriver(BusDriver):  # type: ignore[misc]
    _signals = tuple(port.name for port in HOST_PORTS)

    def __init__(self, harness: Any, answer: Callable[[object], None]) -> None:
        super().__init__(harness, None, harness.clk, case_insensitive=False)
        self._answer = answer
        self._driven: dict[str, int] = {}
        self._fell_ps = -1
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
        together = burst.commit and burst.commit_with_last_write and bool(burst.writes)
        for index, write in enumerate(burst.writes):
            for _ in range(burst.idle_clocks[index] if index < len(burst.idle_clocks) else 0):
                # A controller must not take data without `wr_en`.
                self._set(wr_en=0, wr_data=self._driven.get("wr_data", 0) ^ self._all_ones)
                await self._fall()
            last = together and index == len(burst.writes) - 1
            self._set(wr_en=1, wr_sel=write.select, wr_addr=write.address, wr_data=write.data, commit=last)
            await self._taken(self.bus.ready)
        if burst.commit and not together:
            self._set(wr_en=0, commit=1)
            await self._taken(self.bus.ready)
        self._set(wr_en=0, commit=0, wr_data=self._driven.get("wr_data", 0) ^ self._all_ones)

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
        waited = False
        while True:
            await ReadOnly()
            taken_ps = now_ps() + self._clock_ps // 2
            if known(bus.rst):
                self._recv(items.Reset(taken_ps))
                busy = True
            else:
                writing, committing, ready = known(bus.wr_en), known(bus.commit), known(bus.ready)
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
