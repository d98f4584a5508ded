"""The batching tap: Verilog logs the pins and plays the outputs, and Python wakes a few times a cycle."""

from __future__ import annotations

import os
from binascii import unhexlify
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import ReadOnly, current_gpi_trigger

from tlcmodels import ChipModel
from tlcmodels.results import Clocked
from tlcmodels.trace import NO_TIMES, Ints, Trace, Wave, X, to_bits

from ..controllers.design import Design
from .clock import now_ps, sleep_until
from .harness import PLAYER_DEPTH, bit_positions, recorded
from .tap import Tap

_BINARY = getattr(os, "O_BINARY", 0)
"""Windows would translate line ends without it."""


class ProbeTap(Tap):
    def __init__(self, harness: Any, design: Design, model: ChipModel, *, four_state: bool = True) -> None:
        self._probe = harness.probe
        self._widths = recorded(design, model)
        self._positions = bit_positions(self._widths)
        self._columns = 2 + max(self._positions.values()) // 32
        self._players = {
            pin: _Player(getattr(harness, f"{pin}_player"), pin, clock, self._widths[pin], four_state)
            for pin, clock in design.readback.items()
        }
        self.outputs = {pin: player.handle.out for pin, player in self._players.items()}
        self._log: int | None = None
        self._held = np.empty((0, self._columns), np.int64)
        self._last: Ints | None = None

    async def next_batch(self) -> Trace:
        while True:
            await self._probe.wake.value_change
            if end := now_ps():
                break
        if self._log is None:
            self._log = os.open("probe.bin", os.O_RDONLY | _BINARY)
        os.lseek(self._log, 0, os.SEEK_SET)
        data = os.read(self._log, int(self._probe.length.value))
        logged = np.frombuffer(data, np.int64).reshape(-1, self._columns + 1)
        records = logged[:, 1:].copy()
        records[:, 0] = np.frombuffer(unhexlify(logged[:, :2].tobytes().replace(b" ", b"0")), ">i8")
        if len(self._held):
            records = np.concatenate((self._held, records))
        cut = len(records) if not len(records) or records[-1, 0] < end else records[:, 0].searchsorted(end)
        records, self._held = records[:cut], records[cut:]
        return Trace(self._unpack(records) if cut else {}, end)

    def _unpack(self, records: Ints) -> dict[str, Wave]:
        times, *words = np.ascontiguousarray(records.T)
        last = ~records[0, 1:] if self._last is None else self._last
        self._last = records[-1, 1:].copy()
        flips = [word ^ np.concatenate((before, word[:-1])) for word, before in zip(words, last[:, None], strict=True)]
        flipped = [int(np.bitwise_or.reduce(flip)) for flip in flips]
        waves = {}
        for name, position in self._positions.items():
            column, shift = divmod(position, 32)
            mask = ((1 << self._widths[name]) - 1) * X
            if flipped[column] >> shift & mask:
                changed = np.flatnonzero(flips[column] >> shift & mask)
                waves[name] = Wave(times[changed], words[column][changed] >> shift & mask)
        return waves

    def request(self) -> None:
        cocotb.start_soon(self._request_on_even_time())

    async def _request_on_even_time(self) -> None:
        # The wake then falls on an odd picosecond, where no clock edge can race the new forecast.
        earliest = now_ps() + isinstance(current_gpi_trigger(), ReadOnly)
        await sleep_until(earliest + earliest % 2)
        self._probe.request.value = 1 - int(self._probe.request.value)

    def play(self, pin: str, clocked: Clocked | None) -> None:
        self._players[pin].load(clocked)


class _Player:
    def __init__(self, handle: Any, pin: str, clock: str | None, width: int, four_state: bool) -> None:
        self.handle = handle
        self._pin, self._clock, self._width = pin, clock, width
        # A two-state simulator gets 1 for unknown, which at least is not the 0 that hides mistakes.
        self._letters = np.frombuffer(b"01x" if four_state else b"011", np.uint8)
        self._values = NO_TIMES
        self._setting: tuple[int, int] | None = None
        self._load = 0
        self._file = os.open(f"{pin}.txt", os.O_WRONLY | os.O_CREAT | _BINARY, 0o644)

    def load(self, clocked: Clocked | None) -> None:
        setting = None if clocked is None else (clocked.edge, clocked.delay_ps)
        if setting != self._setting:
            self._setting = setting
            edge, self.handle.delay.value = setting or (None, 0)
            self.handle.on_rise.value, self.handle.on_fall.value = edge == 1, edge == 0
        if clocked is None:
            return
        if clocked.clock != self._clock:
            raise RuntimeError(f"the model clocks {self._pin} by {clocked.clock}, the harness by {self._clock}")
        values = clocked.values[:PLAYER_DEPTH]
        if np.array_equal(values, self._values[int(self.handle.next.value) :]):
            return
        lines = np.full((len(values), self._width + 1), ord("\n"), np.uint8)
        lines[:, :-1] = self._letters[to_bits(values, self._width)[::-1].T]
        os.lseek(self._file, 0, os.SEEK_SET)
        # Opening a file with truncation makes some file systems write it to disk.
        os.ftruncate(self._file, os.write(self._file, lines.tobytes()))
        self._values, self._load = values.copy(), 1 - self._load
        self.handle.count.value, self.handle.load.value = len(values), self._load
