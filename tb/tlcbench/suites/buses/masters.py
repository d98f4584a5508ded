"""The masters of cocotbext-axi and cocotbext-wishbone, with random stalls.

They expect to read at a rising edge what was there just before it, which simulators do not agree on. So they run on
the falling edge, and read copies that the harness took at the rising one: to them it is the same handshake.
"""

from __future__ import annotations

import logging
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from types import SimpleNamespace
from typing import Any, Protocol

import cocotb
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp, AxiStreamBus, AxiStreamFrame, AxiStreamSource
from cocotbext.axi.axil_channels import AxiLiteAWTransaction, AxiLiteWTransaction
from cocotbext.wishbone.driver import WBOp, WishboneMaster

from ...controllers.design import Port
from ...sim.clock import now_ps
from ...uvm.items import BenchFailure
from .accesses import ALL_BYTES, Access, Answer


class Master(Protocol):
    async def run(self, accesses: Sequence[Access]) -> list[Answer]:
        """Writes keep their order, and so do reads, but a read may overtake a write."""


def signal_group(**signals: Any) -> Any:
    """Stands in for a module, where cocotb-bus looks for signals by name."""
    log = logging.getLogger("cocotb.bus")
    log.setLevel(logging.WARNING)
    return SimpleNamespace(_name="bus", _log=log, **signals)


def as_masters_see(harness: Any, ports: Sequence[Port]) -> Any:
    signals = {port.name: getattr(harness, f"{port.name}_seen" if port.is_output else port.name) for port in ports}
    return signal_group(clock=harness.master_clk, **signals)


def _stalls(pick: random.Random) -> Iterator[bool]:
    while True:
        yield from [False] * pick.choice([1, 2, 8, 30])
        yield from [True] * pick.choice([1, 1, 3, 12])


@contextmanager
def _stalling(channels: Sequence[Any], pick: random.Random) -> Iterator[None]:
    """Only while there is traffic, since a generator wakes Python on every clock."""
    chosen = pick.sample(channels, pick.randint(0, len(channels)))
    for channel in chosen:
        channel.set_pause_generator(_stalls(pick))
    yield
    for channel in chosen:
        channel.clear_pause_generator()
        channel.pause = False


class AxiLite:
    def __init__(self, signals: Any, pick: random.Random) -> None:
        self._master = AxiLiteMaster(AxiLiteBus.from_prefix(signals, "s_axil"), signals.clock)
        self._pick = pick

    async def run(self, accesses: Sequence[Access]) -> list[Answer]:
        writer, reader = self._master.write_if, self._master.read_if
        channels = writer.aw_channel, writer.w_channel, writer.b_channel, reader.ar_channel, reader.r_channel
        with _stalling(channels, self._pick):
            reads = [cocotb.start_soon(self._read(access)) for access in accesses if access.data is None]
            written: list[Answer] = []
            for whole, group in groupby((a for a in accesses if a.data is not None), lambda a: a.strobe == ALL_BYTES):
                written += await (self._write_words if whole else self._write_bytes)(list(group))
            read = [await task for task in reads]
        return [(read if access.data is None else written).pop(0) for access in accesses]

    async def _read(self, access: Access) -> Answer:
        result = await self._master.read(access.address, 4)
        return Answer(_is_error(result.resp), int.from_bytes(result.data, "little"))

    async def _write_words(self, accesses: Sequence[Access]) -> list[Answer]:
        tasks = [
            cocotb.start_soon(self._master.write(a.address, (a.data or 0).to_bytes(4, "little"))) for a in accesses
        ]
        return [Answer(_is_error((await task).resp)) for task in tasks]

    async def _write_bytes(self, accesses: Sequence[Access]) -> list[Answer]:
        """On the master's own channels: its `write` has no strobes with gaps, and puts zeros in the other bytes."""
        writer = self._master.write_if

        async def offer() -> None:
            for access in accesses:
                lowest = max((access.strobe & -access.strobe).bit_length() - 1, 0)
                await writer.aw_channel.send(AxiLiteAWTransaction(awaddr=access.address + lowest))
                await writer.w_channel.send(AxiLiteWTransaction(wdata=access.data, wstrb=access.strobe))

        cocotb.start_soon(offer())
        return [Answer(_is_error(int((await writer.b_channel.recv()).bresp))) for _ in accesses]


def _is_error(response: int) -> bool:
    if response not in (AxiResp.OKAY, AxiResp.SLVERR):
        raise BenchFailure(now_ps(), f"the response is {AxiResp(response).name}, not OKAY or SLVERR")
    return bool(response == AxiResp.SLVERR)


class Wishbone:
    """A classic master and a pipelined one take turns."""

    def __init__(self, signals: Any, pick: random.Random) -> None:
        lines = {name: getattr(signals, f"wb_{name}_i") for name in ("cyc", "stb", "we", "adr", "sel")}
        lines |= {
            "datwr": signals.wb_dat_i,
            "datrd": signals.wb_dat_o,
            "ack": signals.wb_ack_o,
            "err": signals.wb_err_o,
        }
        self._masters = [
            WishboneMaster(signal_group(**lines, **stall), None, signals.clock)
            for stall in ({}, {"stall": signals.wb_stall_o})
        ]
        self._pick = pick

    async def run(self, accesses: Sequence[Access]) -> list[Answer]:
        idles = self._pick.choice([[0], [0, 0, 1, 5]])
        ops = [WBOp(a.address >> 2, a.data, self._pick.choice(idles), a.strobe) for a in accesses]
        master = self._pick.choice(self._masters)
        results = await master.send_cycle(ops)
        if len(master._res_buf) != len(ops):
            raise BenchFailure(now_ps(), f"{len(ops)} Wishbone requests had {len(master._res_buf)} answers")
        if unknown := [result.datrd for result in results if not result.datrd.is_resolvable]:
            raise BenchFailure(now_ps(), f"`wb_dat_o` is {unknown[0]}")
        return [Answer(result.ack != 1, int(result.datrd)) for result in results]


MASTERS: dict[str, Callable[[Any, random.Random], Master]] = {"axil": AxiLite, "wb": Wishbone}


class Stream:
    def __init__(self, signals: Any, pick: random.Random) -> None:
        self._source = AxiStreamSource(AxiStreamBus.from_prefix(signals, "s_axis"), signals.clock, byte_lanes=1)
        self._pick = pick

    async def send(self, frames: Sequence[Sequence[int]], on_last_beat: Callable[[Sequence[int]], None]) -> None:
        """Back to back. Returns when the last beat has been taken."""
        with _stalling([self._source], self._pick):
            for frame in frames:
                self._source.send_nowait(AxiStreamFrame(frame, tx_complete=lambda sent: on_last_beat(sent.tdata)))
            await self._source.wait()

    def reset(self) -> None:
        self._source.assert_reset()
        self._source.clear()
