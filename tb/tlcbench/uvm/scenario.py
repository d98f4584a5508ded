"""The virtual sequence that every test is written against."""

from __future__ import annotations

import random
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import cocotb
import numpy as np
from cocotb.triggers import First, ReadOnly, Timer, current_gpi_trigger
from numpy.typing import ArrayLike
from pyuvm import uvm_sequence

from tlcmodels import NS, Cycle
from tlcmodels.trace import Ints
from tlcmodels.units import format_span

from ..controllers.host_port import Command, Select
from ..sim.clock import now_ps, sleep_until
from ..vip import FaultSequence
from . import items
from .agents import Request
from .chips import AnyFault, Pardon
from .env import Env
from .host_port import known
from .items import BenchFailure, ChipStatus, Flags, Write
from .scoreboard import Excuse
from .target import OUTPUTS_OFF_PS, Scan

T = TypeVar("T")
Script = Callable[["Scenario"], Awaitable[None]]


class OneRequest(uvm_sequence):  # type: ignore[misc]
    def __init__(self, payload: object) -> None:
        super().__init__("one_request")
        self._request = Request(payload)

    async def body(self) -> None:
        await self.start_item(self._request)
        await self.finish_item(self._request)


class Scenario(uvm_sequence):  # type: ignore[misc]
    """Resets the controller, runs a script, and waits until all that it started has been seen.

    The scoreboard checks everything that a script causes. Every wait has a limit in simulated time.
    """

    def __init__(self, env: Env, script: Script) -> None:
        super().__init__("scenario")
        self.env = env
        self.harness = env.setup.harness
        self.target = env.setup.target
        self.model = env.setup.model
        self.scoreboard = env.scoreboard
        self.random = random.Random(env.setup.seed)
        self.figures: dict[str, float] = {}
        """Measurements that go into the test's result."""
        self._script = script

    async def body(self) -> None:
        if self.target.hard_reset:
            await self._hard_reset(self._power_up())
        else:
            await self.reset(2)
        await self._script(self)
        await self.settle()
        await self.env.chips.sync()
        self.env.chips.monitor.finish()

    async def _power_up(self) -> None:
        """`rst` is high from the start, and so for one clock."""
        await Timer(2, "ps")
        self.env.host.observed.write(items.Undefined(0, self.target.clock_ps // 2))
        await self.env.host.port.reset(0)

    def check(self, holds: object, otherwise: str) -> None:
        if not holds:
            raise BenchFailure(now_ps(), otherwise)

    def check_margins(self, rules: Iterable[str]) -> None:
        """Each of these limits has been met with MARGIN_NS to spare. A failure points at the edge that came nearest."""
        wanted_ps = self.target.parameters["MARGIN_NS"] * NS
        for rule in sorted(rules):
            if (margin := self.model.margins[rule]).slack_ps < wanted_ps:
                spans = format_span(margin.slack_ps), format_span(wanted_ps)
                raise BenchFailure(margin.time_ps, f"{rule} has {spans[0]} to spare, but MARGIN_NS asks for {spans[1]}")

    # Values.

    def random_values(self, select: Select = Select.GRAYSCALE) -> Ints:
        """A whole plane, leaning towards its ends."""
        plane = self.target.planes[select]
        ends = [0, 1, plane.top - 1, plane.top]
        pick = self.random
        return np.array(
            [pick.choice(ends) if pick.random() < 0.3 else pick.randint(0, plane.top) for _ in range(plane.size)]
        )

    @staticmethod
    def writes(select: Select, values: ArrayLike | Mapping[int, int]) -> list[Write]:
        """A whole plane in order, or values by address."""
        pairs = values.items() if isinstance(values, Mapping) else enumerate(np.ravel(values).tolist())
        return [Write(select, address, value) for address, value in pairs]

    # The host.

    async def send(self, request: object) -> None:
        await self.within(
            OneRequest(request).start(self.env.host.sequencer), f"the controller to take {type(request).__name__}"
        )

    async def write(self, select: Select, values: ArrayLike | Mapping[int, int]) -> None:
        await self.send(items.Burst(self.writes(select, values)))

    async def commit(self, grayscale: ArrayLike | Mapping[int, int] = ()) -> None:
        """Writes, commits, and returns as soon as the commit is taken."""
        await self.send(items.Burst(self.writes(Select.GRAYSCALE, grayscale), commit=True))

    async def show(self, grayscale: ArrayLike | Mapping[int, int] = ()) -> None:
        """Writes, commits, and returns once the frame's light has been checked."""
        await self.commit(grayscale)
        await self.settle()

    async def start_command(self, code: int, row: int = 0) -> None:
        await self.send(items.StartCommand(code, row))

    async def command(self, code: int, row: int = 0) -> None:
        await self.start_command(code, row)
        await self.until(lambda: self.scoreboard.command is None, f"command {code} to finish")

    async def read_status(self, *, refresh: bool = True) -> list[ChipStatus]:
        """Every chip's status, after a status command unless `refresh` is off."""
        if refresh:
            await self.command(Command.READ_STATUS)
        order = self.random.sample(range(self.target.chips), self.target.chips)
        with self.collecting(ChipStatus) as statuses:
            for chip in order:
                await self.send(items.ReadStatus(chip))
        return sorted(statuses, key=lambda status: status.chip)

    async def read_flags(self) -> Flags:
        """The three fault outputs, which the scoreboard checks. See `Target.check_flags` for when they are settled."""
        with self.collecting(Flags) as flags:
            await self.send(items.ReadFlags())
        return flags[0]

    async def reset(self, clocks: int = 1) -> None:
        if self.target.hard_reset:
            await self.env.chips.sync()
            await self._hard_reset(self.env.host.port.reset(clocks))
        else:
            await self.env.host.port.reset(clocks)

    async def start_anywhere(self) -> None:
        """Gives every register and memory word a random value, then one clock of `rst`. It needs `scrambled`.

        Some random states come before that one, so that the pins shift and latch rubbish into the chips.
        """
        await self.clocks(self.random.randrange(32))
        await self.env.chips.sync()
        await self._hard_reset(self._scramble(self.random.randint(1, 8)))

    async def _scramble(self, states: int) -> None:
        harness, clock_ps = self.harness, self.target.clock_ps
        await harness.clk.falling_edge
        self.env.host.observed.write(items.Undefined(now_ps(), now_ps() + states * clock_ps - clock_ps // 2))
        for left in reversed(range(states)):
            harness.scramble_seed.value = self.random.randrange(1, 1 << 32)
            harness.rst.value = int(not left)
            await harness.clk.falling_edge
        harness.rst.value = 0

    async def _hard_reset(self, resetting: Awaitable[None]) -> None:
        """It may cut any pulse, so the model may report anything until the outputs have had time to go off."""
        chips = self.env.chips
        pardons = Pardon(), Pardon(self.target.after_hard_reset)
        chips.monitor.pardons += pardons
        await resetting
        quiet = dict.fromkeys(("ready", "shown", "fault_open", "fault_hot", "fault_chain"), 0)
        for name, level in {**self.target.pins_at_rest(self.model), **quiet}.items():
            # A design behind a bus has no host port.
            if name in self.model.inputs or hasattr(self.harness, name):
                seen = known(getattr(self.harness, name))
                self.check(seen == level, f"`{name}` is {seen}, not {level}, after a clock of reset")
        cocotb.start_soon(self._end_pardons(*pardons))

    async def _end_pardons(self, everything: Pardon, stray_bits: Pardon) -> None:
        chips = self.env.chips
        await sleep_until(now_ps() + OUTPUTS_OFF_PS)
        await chips.sync()
        chips.monitor.pardons.remove(everything)
        scans = self.scoreboard.scans_checked
        while self.scoreboard.scans_checked == scans:
            await self.scoreboard.changed.wait()
        await chips.sync()
        chips.monitor.pardons.remove(stray_bits)

    # The chips.

    async def inject(self, change: Callable[[], None]) -> None:
        """Calls `change`, which gives the model a fault, at the present time."""
        await FaultSequence(faults=[AnyFault(change)]).start(self.env.chips.sequencer)

    async def set_open(self, channel: int, is_open: bool = True) -> None:
        await self.inject(partial(self.model.set_open, channel, is_open))

    async def set_temperature(self, chip: int, celsius: float) -> None:
        await self.inject(partial(self.model.set_temperature, chip, celsius))

    async def set_cut(self, chip: int, stuck_at: int | None = 0) -> None:
        await self.inject(partial(self.model.set_cut, chip, stuck_at))

    def expect_finding(self, rule: str, *, required: bool = True) -> None:
        """From now on the model may report this rule, as the result of an injected fault. If `required`, it must."""
        self.env.chips.monitor.expected_findings[rule] = required

    @contextmanager
    def excusing(self, chips: Iterable[int]) -> Iterator[None]:
        """Leaves these chips' light out of the comparison, while an injected fault spoils it."""
        channels = np.isin(np.arange(self.target.channels) // self.target.channels_per_chip, list(chips))
        excuse = Excuse(channels, now_ps())
        self.scoreboard.excuses.append(excuse)
        yield
        excuse.end_ps = now_ps()

    # Waiting and watching.

    @contextmanager
    def collecting(self, kind: type[T]) -> Iterator[list[T]]:
        """Gathers what the agents see of one kind: `Cycle`, `Latch`, or an item of the host port."""
        gathered: list[T] = []
        self.env.collector.wanted.append(entry := (kind, gathered))
        yield gathered
        self.env.collector.wanted[:] = [other for other in self.env.collector.wanted if other is not entry]

    async def clocks(self, count: int) -> None:
        await sleep_until(now_ps() + count * self.target.clock_ps)

    async def cycles(self, count: int) -> list[Cycle]:
        """The next cycles to end."""
        with self.collecting(Cycle) as cycles:
            for wanted in range(1, count + 1):
                await self.until(partial(lambda n: len(cycles) >= n, wanted), "a cycle")
        return cycles[:count]

    async def scans(self, count: int = 1) -> Scan:
        """Waits until so many more scans have been checked, and returns the last."""
        for wanted in range(self.scoreboard.scans_checked + 1, self.scoreboard.scans_checked + count + 1):
            await self.until(partial(lambda n: self.scoreboard.scans_checked >= n, wanted), "a whole scan")
        assert self.scoreboard.last_scan
        return self.scoreboard.last_scan

    async def settle(self) -> None:
        """Until no command runs and every committed frame has been seen whole."""
        board = self.scoreboard
        await self.until(lambda: board.command is None, "the command to finish")
        while board.outstanding:
            frame = board.outstanding[0]
            await self.until(partial(lambda f: f not in board.outstanding, frame), f"frame {frame.number} to show")

    async def until(self, holds: Callable[[], object], what: str) -> None:
        """`holds` is tried whenever the scoreboard has seen something."""

        async def watch() -> None:
            while not holds():
                await self.scoreboard.changed.wait()

        if not holds():
            await self.within(watch(), what)

    async def within(self, action: Coroutine[Any, Any, None], what: str) -> None:
        """Fails if `action` takes longer than the target's patience, not counting the host's own progress."""
        task, board = cocotb.start_soon(action), self.scoreboard
        while True:
            started, command = board.requests_taken, board.command.code if board.command else None
            limit = max(self.target.patience_ps(frame, command) for frame in (board.frame, *board.outstanding))
            await First(task.complete, Timer(limit, "ps"))
            if task.done():
                if isinstance(current_gpi_trigger(), ReadOnly):
                    # The monitor reports from a phase in which a script could not drive anything.
                    await Timer(2, "ps")
                return task.result()
            if board.requests_taken == started:
                raise BenchFailure(now_ps() - limit, f"from here on, the bench waited {format_span(limit)} for {what}")
