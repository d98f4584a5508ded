"""A host that reaches the controller through a bus, as software would.

The scoreboard learns every value and command from what was put on the bus. The host port inside the design only says
when a commit or a command was taken, and one that nobody asked for is a failure.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, FallingEdge, First, RisingEdge, Timer

from ...controllers.host_port import HOST_PORTS, Command, Select
from ...controllers.registers import Register, register_map
from ...sim.clock import now_ps
from ...uvm import items
from ...uvm.host_port import HostPortMonitor
from ...uvm.items import BenchFailure
from ...uvm.target import Target
from .accesses import ADDRESS_BITS, ALL_BYTES, LED_BANKS, Access, Layout, address_of, setting
from .masters import MASTERS, Stream, as_masters_see, signal_group

CLOCKS_FOR_AN_ACCESS = 60
"""With the master's longest stalls on every channel."""
FAULTS = ("OPEN", "HOT", "CHAIN")


class BusHost:
    def __init__(self, harness: Any, target: Target, bus: str, observe: Callable[[object], None]) -> None:
        self.layout = Layout(target)
        self.pick = random.Random(0)
        """Of stalls and strobes. A script seeds it."""
        self.events: set[str] = set()
        """The bits that IRQ_STATUS should have."""
        self.frames_shown = 0
        self.stream_frames: deque[Sequence[int]] = deque()
        """Whole ones that have not been committed yet."""
        self.polls = not target.parameters["BUS_WAIT"]
        """Whether it asks STATUS before it writes."""
        self._stored: dict[tuple[Select, int], int] = {}
        """The values written since the reset."""
        self._harness, self._target, self._observe = harness, target, observe
        self._commits = 0
        self._commands: deque[dict[str, int]] = deque()
        self._command_runs = False
        cocotb.start_soon(self._attach_masters(bus))
        # The monitor is not shown the writes.
        inside = {name: getattr(harness.dut.ctrl, name) for name in ("clk", *(port.name for port in HOST_PORTS))}
        HostPortMonitor(signal_group(**inside | {"wr_en": harness.never}), target.clock_ps, self._on_host_port)
        for name in FAULTS:
            cocotb.start_soon(self._note_fault(name))

    async def _attach_masters(self, bus: str) -> None:
        # They set their outputs as they are made, and at time 0 Icarus would leave the logic behind those unknown.
        await Timer(1, "ps")
        signals = as_masters_see(self._harness, self._target.design().host_ports)
        self._master, self._stream = MASTERS[bus](signals, self.pick), Stream(signals, self.pick)

    # What any script can ask of a host.

    async def reset(self, clocks: int) -> None:
        """Between accesses, but also in the middle of a stream frame."""
        await ClockCycles(self._harness.clk, 1)
        await FallingEdge(self._harness.clk)
        self._stream.reset()
        self._harness.rst.value = 1
        await ClockCycles(self._harness.clk, clocks, FallingEdge)
        self._harness.rst.value = 0

    async def send(self, transaction: object) -> None:
        match transaction:
            case items.Burst(writes, commit):
                await self._poll("READY")
                accesses = [access for write in writes for access in self._accesses_for(write)]
                await self.run(accesses + [setting("COMMIT", GO=1)] * commit)
            case items.StartCommand(code, row):
                await self._poll("IDLE")
                key = register_map()["COMMAND"].fields["KEY"].values["EEPROM"]
                # Any other command must ignore the field.
                row = row if code == Command.READ_ROW_STATUS else self.pick.getrandbits(4)
                await self.run([setting("COMMAND", CODE=code, ROW=row, KEY=key * (code == Command.PROGRAM_EEPROM))])
            case items.ReadStatus(chip):
                # Straight after another chip's, so that a read which does not wait for `status_chip` is wrong.
                await self.read("CHIP_FLAGS", (chip + 1) % self._target.chips)
                if self.pick.random() < 0.5:
                    leds, flags = await self._read_leds(chip), await self.read("CHIP_FLAGS", chip)
                else:
                    flags, leds = await self.read("CHIP_FLAGS", chip), await self._read_leds(chip)
                hot, broken = bool(flags["HOT"]), bool(flags["BROKEN"])
                self._observe(items.ChipStatus(chip, *leds, hot, broken))
            case _:
                status = await self.read("STATUS")
                self._observe(items.Flags(*(bool(status[name]) for name in FAULTS)))

    async def _read_leds(self, chip: int) -> tuple[int, int]:
        """The masks of the open and of the tested outputs."""
        is_open = tested = 0
        for name, first in LED_BANKS.items():
            if self.layout.words[name]:
                bank = await self.read(name, chip)
                is_open, tested = is_open | bank["OPEN"] << first, tested | bank["TESTED"] << first
        return is_open, tested

    def _accesses_for(self, write: items.Write) -> Iterator[Access]:
        """The write, with junk in the bits that do not count, and now and then a neighbour that must change nothing."""
        select, pick = Select(write.select), self.pick
        address, needed = address_of(select.name, write.address) % (1 << ADDRESS_BITS), self.layout.value_bytes(select)
        if write.address >= self.layout.words[select.name] and self.layout.find(address):
            # So far past its window that it would be another register.
            return
        word = write.data | pick.getrandbits(32 - self._target.data_bits) << self._target.data_bits
        if self.layout.reads_back and pick.random() < 0.3:
            halves = [Access(address, word ^ 0xFF00, 0b0001), Access(address, word ^ 0x00FF, 0b0010)]
            yield from pick.sample(halves, 2)
        else:
            yield Access(address, word, pick.choice([ALL_BYTES, needed | pick.getrandbits(4)]))
        if pick.random() < 0.1:
            harmless = [s for s in range(16) if not s & needed or (s & needed != needed and not self.layout.reads_back)]
            yield Access(address, ~write.data & 0xFFFF, pick.choice(harmless))
        if pick.random() < 0.05 and not self.layout.reads_back:
            yield Access(address)

    # The bus.

    async def run(self, accesses: Sequence[Access]) -> list[int]:
        """Checks which of them are refused, and the values that are read back. Returns the words read."""
        if not accesses:
            return []
        refusals = [self.layout.refuses(access) for access in accesses]
        for access, refused in zip(accesses, refusals, strict=True):
            if refused:
                self.events.add("REFUSED")
            elif access.data is not None:
                self._expect(access.address, access.data, access.strobe)
        task, limit = cocotb.start_soon(self._master.run(accesses)), CLOCKS_FOR_AN_ACCESS * len(accesses)
        values = self._target.parameters
        limit += values["BUS_WAIT"] * values["BUS_WAIT_US"] * values["CLK_HZ"] // 1_000_000
        await First(task.complete, Timer(limit * self._target.clock_ps, "ps"))
        if not task.done():
            raise BenchFailure(now_ps(), f"the bus hung: {limit} clocks for {len(accesses)} from {accesses[0]} on")
        for access, refused, answer in zip(accesses, refusals, task.result(), strict=True):
            if answer.error != (refused and bool(self._target.parameters["BUS_ERRORS"])):
                raise BenchFailure(now_ps(), f"{access} was answered with{'' if answer.error else 'out'} an error")
            if refused and access.data is None and answer.data:
                raise BenchFailure(now_ps(), f"{access} was refused, but gave {answer.data:#x}")
            if not refused and access.data is None:
                self._check_read_back(access, answer.data)
        if self._commits or self._commands:
            raise BenchFailure(now_ps(), "a commit or a command was answered, but did not reach the controller")
        return [answer.data for access, answer in zip(accesses, task.result(), strict=True) if access.data is None]

    def _check_read_back(self, access: Access, word: int) -> None:
        """So a value must not be written and read in one run."""
        register, index = self._place(access.address)
        if register.name in Select.__members__ and word != (value := self._value(Select[register.name], index)):
            raise BenchFailure(now_ps(), f"{access} gave {word:#x}, but the back buffer has {value:#x}")

    def _place(self, address: int) -> tuple[Register, int]:
        found = self.layout.find(address)
        assert found
        return found

    def _value(self, select: Select, index: int) -> int:
        return self._stored.get((select, index), self._target.planes[select].initial)

    def _store(self, select: Select, index: int, value: int) -> None:
        self._stored[select, index] = value & self._target.planes[select].top
        self._observe(items.Write(select, index, value))

    def _expect(self, address: int, data: int, strobe: int) -> None:
        """So a commit must be the last write of its run."""
        register, index = self._place(address)
        fields = register.unpack(data)
        if register.name in Select.__members__:
            select, strobed = Select[register.name], 0x00FF * (strobe & 1) | 0xFF00 * (strobe >> 1 & 1)
            self._store(select, index, data & strobed | self._value(select, index) & ~strobed)
        elif not strobe & 1:
            return
        elif register.name == "COMMIT":
            self._commits += fields["GO"]
        elif register.name == "COMMAND":
            self._commands.append(fields)
        elif register.name == "IRQ_STATUS":
            self.events -= {name for name, cleared in fields.items() if cleared}

    async def read(self, name: str, index: int = 0) -> dict[str, int]:
        register = register_map()[name]
        (word,) = await self.run([Access(address_of(name, index))])
        fields = register.unpack(word)
        if register.pack(**fields) != word:
            raise BenchFailure(now_ps(), f"{name} reads {word:#010x}, with bits outside its fields")
        return fields

    async def _poll(self, bit: str) -> None:
        """Reads STATUS, less and less often."""
        clocks = 8
        while self.polls and not (await self.read("STATUS"))[bit]:
            await Timer(clocks * self._target.clock_ps, "ps")
            clocks += clocks // 2

    # The stream.

    async def stream(self, frames: Sequence[Sequence[int]]) -> None:
        await self._stream.send(frames, self._on_stream_frame)

    def _on_stream_frame(self, frame: Sequence[int]) -> None:
        words = self.layout.words["GRAYSCALE"]
        if len(frame) == words:
            self.stream_frames.append(frame)
        else:
            self.events.add("SHORT" if len(frame) < words else "LONG")

    # What happens inside.

    def _on_host_port(self, seen: object) -> None:
        match seen:
            case items.Committed() if self._commits:
                self._commits -= 1
            case items.Committed() if self.stream_frames:
                for address, value in enumerate(self.stream_frames.popleft()):
                    self._store(Select.GRAYSCALE, address, value)
            case items.Committed():
                raise BenchFailure(seen.time_ps, "a frame was committed that nobody asked for")
            case items.CommandStarted():
                if not self._commands or (asked := self._commands.popleft())["CODE"] != seen.code:
                    raise BenchFailure(seen.time_ps, f"command {seen.code} was started, but nobody asked for it")
                has_row = seen.code == Command.READ_ROW_STATUS and self._target.parameters.get("TEST_ANY_ROW")
                if has_row and seen.row != asked["ROW"]:
                    raise BenchFailure(seen.time_ps, f"row {seen.row} is tested, but {asked['ROW']} was asked for")
                self._command_runs = True
            case items.CommandsReady() if self._command_runs:
                self._command_runs = False
                self.events.add("DONE")
            case items.Shown():
                self.frames_shown += 1
                self.events.add("SHOWN")
            case items.Reset():
                self.events, self.frames_shown, self._command_runs = set(), 0, False
                self.stream_frames.clear()
                self._stored.clear()
        self._observe(seen)

    async def _note_fault(self, name: str) -> None:
        while True:
            await RisingEdge(getattr(self._harness.dut.ctrl, f"fault_{name.lower()}"))
            self.events.add(name)
