"""A host, tlc_spi or tlc_tpm2, a controller and the chips' model, in one loop. test_serial.py builds the board."""

import json
import os
import random

import cocotb
from cocotb.triggers import ClockCycles
from serial_hosts import SpiHost, Tpm2Host

from tlcbench import attach
from tlcmodels import Latch


class Bench:
    def __init__(self, board, settings):
        self.board, self.settings, self.front = board, settings, settings["front"]
        self.chance = random.Random(1)
        self.leds = attach(board, settings["chip"], fail_on="warning", chain=settings["chain"], timeout_ms=40)
        if "BAUD" in self.front:
            self.host = Tpm2Host(board, settings["rate"], self.front["PAUSE_US"])
        else:
            self.host = SpiHost(board, settings["rate"], self.front["MODE"])
        self.sent, self.latched = [], []
        # `next_latch` would give only the last of several latches that a model reports together.
        self.leds._watchers.append(self._see)

    def _see(self, result):
        if isinstance(result, Latch) and result.register == next(iter(self.leds.model.registers)):
            values = result.values.tolist()
            if any(values) and [values] != self.latched[-1:]:
                self.latched.append(values)

    def picture(self, start=b""):
        """Its bytes on the wire, and the values that the chips should get."""
        count, size, bits = (self.front[name] for name in ("WORDS", "BYTES", "BITS"))
        data = [*start, *self.chance.randbytes(count * size)][: count * size]
        if size == 1:
            return data, [byte * 0x101 >> (16 - bits) for byte in data]
        return data, [(high << 8 | low) % (1 << bits) for high, low in zip(data[::2], data[1::2], strict=True)]

    async def send(self, start=b""):
        data, values = self.picture(start)
        self.sent.append(values)
        await self.host.send(data)

    async def settle(self, bad):
        """The last frame arrives, none was torn or out of order, and the counts account for the rest."""
        for _ in range(2000):
            if self.latched[-1:] == self.sent[-1:]:
                break
            await ClockCycles(self.board.clk, 100)
        assert self.latched[-1:] == self.sent[-1:]
        assert self.latched == [values for values in self.sent if values in self.latched]
        dropped = len(self.sent) - len(self.latched)
        assert (int(self.board.dropped_frames.value), int(self.board.bad_frames.value)) == (dropped, bad)
        await self.leds.shows(self.sent[-1])
        return dropped

    async def reset(self, wire, after=0):
        await ClockCycles(self.board.clk, after + 1, rising=False)
        wire.value = 1
        await ClockCycles(self.board.clk, 1, rising=False)
        wire.value = 0


async def back_to_back(bench):
    await bench.send(b"\xff\xff\x00\x00")
    await bench.send(Tpm2Host.packet(bench.picture()[0])[:4] + b"\x36\xc9")  # data that looks like the framing
    for _ in range(bench.settings["frames"] - 2):
        await bench.send()
    dropped = await bench.settle(bad=0)
    assert bench.settings["drops"] in (None, dropped > 0)


async def bad_frames(bench):
    bad = 0
    for spoiled, counted in bench.host.bad_frames([byte & 0x7F for byte in bench.picture()[0]]):
        await spoiled
        await bench.send()
        bad += counted
    await bench.settle(bad)
    if bench.settings["drops"] is False:
        return
    # A good frame waits for the slow display while a bad one comes and goes.
    while bench.board.ready.value:
        await bench.send()
    await bench.board.ready.rising_edge
    for _ in range(2):
        await bench.send()
    spoiled, counted = next(bench.host.bad_frames(bench.picture()[0]))
    await spoiled
    await bench.settle(bad + counted)


async def reset_in_mid_frame(bench):
    """What is left of the frame is not shown, even if it is as long as a whole one."""
    board, data = bench.board, bench.picture()[0]
    is_spi = isinstance(bench.host, SpiHost)
    sending = cocotb.start_soon(bench.host.send([0, *data] if is_spi else data))
    if is_spi:
        for _ in range(16):
            await board.spi_sck.value_change
    await bench.reset(board.rst, after=0 if is_spi else 700)
    await sending
    await ClockCycles(board.clk, 200)
    assert (board.wr_en.value, board.dropped_frames.value, board.bad_frames.value) == (0, 0, 0)
    bench.sent, bench.latched = [], []
    await bench.send()
    assert await bench.settle(bad=0) == 0


async def controller_reset_while_it_is_written(bench):
    await bench.send()
    if not bench.board.wr_en.value:
        await bench.board.wr_en.rising_edge
    await bench.reset(bench.board.controller_rst, after=3)
    await bench.settle(bad=0)


@cocotb.test()
async def frames_come_over_the_wire(board):
    settings = json.loads(os.environ["SERIAL_SETTINGS"])
    bench = Bench(board, settings)
    await bench.reset(board.rst)
    await ClockCycles(board.clk, 4)
    await back_to_back(bench)
    if settings["faults"]:
        await bad_frames(bench)
        await reset_in_mid_frame(bench)
        await controller_reset_while_it_is_written(bench)
