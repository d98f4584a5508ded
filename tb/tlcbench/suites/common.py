"""Scripts that hold for every controller. A suite picks their parameters; `functools.partial` sets their options."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import ReadOnly

from tlcmodels import Cycle
from tlcmodels.units import SECOND

from ..controllers.host_port import Command, Select
from ..sim.clock import now_ps, sleep_until
from ..uvm import items
from ..uvm.host_port import known
from ..uvm.items import Burst, Write
from ..uvm.scenario import Scenario, Script
from ..uvm.target import HOT_C


def ramp(s: Scenario) -> list[int]:
    """From dark to full across the picture, with the faintest level second."""
    plane = s.target.planes[Select.GRAYSCALE]
    levels: list[int] = np.linspace(0, plane.top, plane.size).round().astype(int).tolist()
    levels[1] = 1
    return levels


async def write_settings(s: Scenario) -> None:
    """Random dot correction and brightness. The divider is left alone, since it stretches the cycle."""
    for select in sorted(s.target.planes.keys() - {Select.GRAYSCALE, Select.DIVIDER}):
        await s.write(select, np.maximum(s.random_values(select), s.target.least_setting(select)))


async def smoke(s: Scenario) -> None:
    """Two frames, new settings and a status read."""
    await s.show(ramp(s))
    await write_settings(s)
    await s.show(s.random_values())
    await s.read_status()
    await s.scans(1)
    await s.read_flags()


async def waves(s: Scenario) -> None:
    await s.commit(ramp(s))
    await s.show(ramp(s)[::-1])


async def dark_until_commit(s: Scenario) -> None:
    """Writes and commands light nothing, a reset ends a command, and an empty commit shows the cleared buffer."""
    await s.write(Select.GRAYSCALE, s.random_values())
    await s.read_status(refresh=False)
    await s.read_status()
    await sleep_until(now_ps() + 2 * s.target.scan_ps())
    await s.show()
    await s.start_command(Command.READ_STATUS)
    await s.reset()
    await s.clocks(2)
    s.check(known(s.harness.cmd_ready), "a command outlived a reset")
    await s.read_status(refresh=False)
    await s.show()


def random_burst(s: Scenario) -> Burst:
    pick, planes = s.random, s.target.planes
    writes = s.writes(Select.GRAYSCALE, s.random_values())
    writes = pick.sample(writes, pick.choice([0, 1, 3, len(writes), len(writes)]))
    for select in sorted(planes.keys() - {Select.GRAYSCALE, Select.DIVIDER}):
        if pick.random() < 0.3:
            values = s.writes(select, np.maximum(s.random_values(select), s.target.least_setting(select)))
            writes += pick.sample(values, pick.choice([1, len(values)]))
    # Bits above a value's width, and addresses past a plane's end, must be ignored.
    junk = partial(pick.getrandbits, s.target.data_bits)
    writes = [Write(w.select, w.address, w.data | (junk() & ~planes[Select(w.select)].top)) for w in writes]
    for select in Select:
        size = planes[select].size if select in planes else 0
        alias = (1 << pick.randint(size.bit_length(), 16)) + pick.randrange(size or 1)
        writes += [Write(select, address, junk()) for address in (size, alias) if address < 1 << 16]
    pick.shuffle(writes)
    # The write that shares a clock with the commit has to be one that shows.
    writes += pick.sample(s.writes(Select.GRAYSCALE, s.random_values()), pick.randint(0, 1))
    idle = [pick.choice([0, 0, 0, 1, 3]) for _ in range(min(len(writes), 24))]
    return Burst(writes, True, pick.random() < 0.5, idle)


async def random_traffic(s: Scenario, frames: int = 6) -> None:
    """Whole and partial frames in any order of address, back to back or far apart, with commands between."""
    for _ in range(frames):
        await s.send(random_burst(s))
        choice = s.random.random()
        if choice < 0.2:
            await s.commit()
        elif choice < 0.5:
            await s.clocks(s.random.randrange(2 * s.target.scan_ps() // s.target.clock_ps))
        elif choice < 0.65:
            await s.start_command(Command.READ_STATUS)
    await s.settle()
    if s.target.can_test_row(0):
        await s.command(Command.READ_ROW_STATUS, s.random.randrange(s.target.rows))
        await s.read_status(refresh=False)
    await s.read_status()


async def absent_chips(s: Scenario) -> None:
    """A chip that does not exist has no status, even where its number's low bits name one that does."""
    driven = known(s.harness.status_chip)
    for chip in (s.target.chips, 512):
        s.harness.status_chip.value = chip
        await s.clocks(5)
        ports = s.harness.status_open, s.harness.status_tested, s.harness.status_hot, s.harness.status_broken
        s.check(not any(map(known, ports)), f"chip {chip} does not exist, but has a status")
    s.harness.status_chip.value = driven  # The driver believes that it is still there.


async def handshakes(s: Scenario) -> None:
    """Commits that queue and stall, writes and commits under a command, and commands that do not exist."""
    for _ in range(3):
        await s.commit(s.random_values())
        await s.commit()
    await s.settle()
    await s.start_command(Command.READ_STATUS)
    await s.commit({0: 1})
    await s.settle()
    await s.read_status(refresh=False)
    await absent_chips(s)
    await s.write(Select.GRAYSCALE, s.random_values())
    await write_settings(s)
    for code in sorted(set(range(8)) - set(s.target.commands)):
        await s.command(code)
    # What was written but not committed stays out of the light and out of the chain check.
    await s.read_status()
    await s.scans(2)
    await s.show()


async def commit_phases(s: Scenario, stride: int = 1, dense: int = 12) -> None:
    """A commit on every `stride`th clock of the scan, and on each of the `dense` clocks either side of its end."""
    await s.show(s.random_values())
    first, second = await s.scans(1), await s.scans(1)
    clocks = (second.cycles[-1].end_ps - first.cycles[-1].end_ps) // s.target.clock_ps
    phases = {*range(s.random.randrange(stride), clocks, stride), *range(dense), *range(clocks - dense, clocks)}
    plane = s.target.planes[Select.GRAYSCALE]
    for count, phase in enumerate(sorted(phases)):
        await s.clocks(phase)
        await s.send(Burst([Write(Select.GRAYSCALE, count % plane.size, s.random.randint(0, plane.top))], True, True))
        await s.settle()
    s.figures["phases"] = len(phases)
    s.figures["clocks_in_scan"] = clocks


async def busy(s: Scenario) -> None:
    """Goes through what a controller does: settings, frames and a status command."""
    await write_settings(s)
    await s.commit(s.random_values())
    await s.commit({0: 1})
    await s.settle()
    await s.command(Command.READ_STATUS)


async def reset_in_every_state(s: Scenario, workload: Script = busy, at_random: int = 4) -> None:
    """Runs `workload` to find the states, then again for each with a one-clock reset in it, and at random times."""
    signals = s.target.state_signals(s.harness)
    found: set[tuple[str, int]] = set()

    async def note(path: str, signal: Any) -> None:
        while True:
            found.add((path, known(signal)))
            await signal.value_change

    await s.clocks(1)
    await s.reset()
    watchers = [cocotb.start_soon(note(path, signal)) for path, signal in signals.items()]
    started = now_ps()
    await workload(s)
    duration = now_ps() - started
    for watcher in watchers:
        watcher.cancel()

    async def reset_in(signal: Any, state: int) -> None:
        while known(signal) != state:
            await signal.value_change
        await s.reset()

    async def reset_after(wait_ps: int) -> None:
        await sleep_until(now_ps() + wait_ps)
        await s.reset()

    strikes = [(f"{path} = {state}", partial(reset_in, signals[path], state)) for path, state in sorted(found)]
    strikes += [("a random time", partial(reset_after, s.random.randrange(duration))) for _ in range(at_random)]
    for where, strike in strikes:
        await s.reset()
        striking = cocotb.start_soon(strike())
        for _ in range(4):
            await workload(s)
            if striking.done():
                break
        s.check(striking.done(), f"the controller did not come back to {where}")
        await s.show(s.random_values())
    await s.start_command(Command.READ_STATUS)
    await s.reset()
    # A strike can leave a script here, too late to drive anything on the reset's last edge.
    await ReadOnly()
    await s.commit(s.random_values())
    await s.reset()
    await s.show(s.random_values())
    s.figures["states"] = len(found)


async def _status_and_flags(s: Scenario) -> tuple[list[items.ChipStatus], items.Flags]:
    await s.scans(2)
    statuses = await s.read_status()
    await s.scans(2)
    return statuses, await s.read_flags()


async def open_leds(s: Scenario) -> None:
    """Open LEDs are found where they are lit, untested where they are dark, and forgotten once mended."""
    top, channels = s.target.planes[Select.GRAYSCALE].top, s.target.channels
    opened = s.random.sample(range(channels), max(4, channels // 3))
    levels = s.random_values().reshape(s.target.rows, channels)
    levels[:, opened[:3]] = top, 0, 1
    await write_settings(s)
    await s.show(levels)
    for channel in opened:
        await s.set_open(channel)
    statuses, flags = await _status_and_flags(s)
    chip, output = divmod(opened[0], s.target.channels_per_chip)
    s.check(flags.open and statuses[chip].open >> output & 1, f"the open LED on channel {opened[0]} was not found")
    for channel in opened:
        await s.set_open(channel, False)
    await _status_and_flags(s)


async def chosen_rows(s: Scenario, rows: Sequence[int] | None = None) -> None:
    """With TEST_ANY_ROW: each row's own LEDs are tested, and a row that does not exist changes nothing."""
    target = s.target
    lit_row = np.arange(target.channels) % target.rows
    await s.show(np.where(np.arange(target.rows)[:, None] == lit_row, target.planes[Select.GRAYSCALE].top, 0))
    for channel in s.random.sample(range(target.channels), target.channels // 2):
        await s.set_open(channel)
    for row in reversed(range(target.rows)) if rows is None else rows:
        await s.command(Command.READ_ROW_STATUS, row)
        statuses = await s.read_status(refresh=False)
        s.check(any(status.tested for status in statuses), f"no LED of row {row} was tested")
    for absent in (target.rows, 16 + target.rows - 1, 512):
        await s.command(Command.READ_ROW_STATUS, absent)
        await s.read_status(refresh=False)
    await s.read_status()


async def heat(s: Scenario) -> None:
    """One hot chip is named, and the picture is whole again once it has cooled."""
    chip = s.random.randrange(s.target.chips)
    await s.show(s.random_values())
    with s.excusing([chip] if s.target.shuts_down else []):
        await s.set_temperature(chip, HOT_C)
        _, flags = await _status_and_flags(s)
        s.check(flags.hot, f"chip {chip} is hot, but fault_hot is 0")
        scan = await s.scans(1)
        outputs = np.arange(s.target.channels) // s.target.channels_per_chip == chip
        lit = any(cycle.on_time_ps()[:, outputs].any() for cycle in scan.cycles)
        s.check(not (lit and s.target.shuts_down), f"chip {chip} is hot and still lit")
        await s.set_temperature(chip, 25)
        if Command.RECOVER in s.target.commands:
            await s.command(Command.RECOVER)
        await s.scans(2)
    await _status_and_flags(s)


async def broken_chain(s: Scenario) -> None:
    """A wire stuck at either level, after the last chip of a lane and then after its first, is noticed."""
    chain = s.target.chain
    for place, level in ((chain - 1, 0), (chain - 1, 1), (0, s.random.randint(0, 1))):
        first = s.random.randrange(s.target.lanes) * chain
        await write_settings(s)
        await s.show(s.random_values())
        if place < chain - 1:
            # The chips behind the cut get other data than was sent, so even an unchanged frame is new to them.
            s.expect_finding("latch-while-lit", required=False)
        with s.excusing(range(first + place + 1, first + chain)):
            await s.set_cut(first + place, level)
            _, flags = await _status_and_flags(s)
            s.check(flags.chain, f"the wire after chip {first + place} is stuck at {level}, but fault_chain is 0")
            await s.set_cut(first + place, None)
            await write_settings(s)
            await s.show(s.random_values())
            await s.scans(1)
    await _status_and_flags(s)


async def refresh_rate(s: Scenario, at_least_hz: float = 0) -> None:
    """Scans a second, with a new frame committed as soon as the controller takes one."""
    await s.show(ramp(s))
    with s.collecting(Cycle) as cycles, s.collecting(items.Shown) as shown:
        for level in range(4):
            await s.commit({0: level % 2})
        await s.settle()
    per_scan = len(s.target.scan_rows(s.scoreboard.frame))
    scans = (len(cycles) - 1) // per_scan
    s.figures["refresh_hz"] = hz = scans * SECOND / (cycles[scans * per_scan].start_ps - cycles[0].start_ps)
    s.figures["frames_hz"] = (len(shown) - 2) * SECOND / (shown[-1].time_ps - shown[1].time_ps)
    s.check(hz >= at_least_hz, f"the display refreshes at {hz:.1f} Hz, not the {at_least_hz:.1f} Hz wanted")


async def soak(s: Scenario) -> None:
    """Random traffic with open LEDs and a reset, for random parameters."""
    if s.target.senses_leds:
        for channel in s.random.sample(range(s.target.channels), s.random.choice([0, 1, 5])):
            await s.set_open(channel)
    if s.random.random() < 0.4:
        await s.send(random_burst(s))
        await s.clocks(s.random.randrange(3 * s.target.scan_ps() // s.target.clock_ps))
        await s.reset(s.random.choice([1, 1, 2, 9]))
    await random_traffic(s, frames=2)
