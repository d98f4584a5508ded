"""The scripts that only the TLC5911 needs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import cocotb
import numpy as np
from cocotb.triggers import RisingEdge

from tlcmodels import NS, US, Cycle, Latch
from tlcmodels.tlc5911 import Tlc5911
from tlcmodels.units import MS

from ...controllers.host_port import Command, Select
from ...controllers.tlc5911.rates import TAIL_NS
from ...sim.clock import now_ps, sleep_until
from ...uvm.host_port import known
from ...uvm.scenario import Scenario
from ...uvm.target import HOT_C
from .. import common
from .target import LOCK_PS, Tlc5911Target


def _target(s: Scenario) -> Tlc5911Target:
    assert isinstance(s.target, Tlc5911Target)
    return s.target


async def _show_everything(s: Scenario) -> None:
    """New grayscale, brightness and dot correction, under whichever options the controller has."""
    await common.write_settings(s)
    await s.show(s.random_values())
    given = s.target.parameters
    for pin in ("dpol", "gspol"):
        s.check(known(getattr(s.harness, pin)) == given[pin.upper()], f"{pin} is not its parameter")


async def rates(s: Scenario, at_least_hz: float = 0, within: float = 1.01) -> None:
    """The formulas of `Rates` are lower bounds, and the simulation is at most `within` times as fast."""
    planned = _target(s).rates
    await _show_everything(s)
    await common.refresh_rate(s, at_least_hz)
    for figure, least in (("refresh_hz", planned.refresh_hz), ("frames_hz", planned.frames_hz)):
        # The simulated clock is rounded to whole picoseconds, always downwards in frequency.
        ratio = s.figures[figure] / least * s.target.clock_ps * planned.clk_hz / 1e12
        s.check(0.999999 <= ratio <= within, f"{figure} is {ratio:.4f} of the plan")


async def steady(s: Scenario) -> None:
    await _show_everything(s)
    await s.scans(2)


async def options(s: Scenario) -> None:
    """Settings, frames, an open LED and the chain check all work with this case's parameters."""
    await s.set_open(s.random.randrange(s.target.channels))
    await _show_everything(s)
    await s.read_status()
    await s.read_flags()
    await _show_everything(s)
    if not s.target.parameters["PORT_B"]:
        s.check("twh-dcclk" not in s.model.margins and "twh-xdclat" not in s.model.margins, "port B was used")
        s.check(not known(s.harness.dcdin), "DCDIN moved, though port B is not in use")


async def margins(s: Scenario) -> None:
    """MARGIN_NS is left over on every setup, hold and pulse width, and between the last light and a latch."""
    with s.collecting(Cycle) as cycles, s.collecting(Latch) as latches:
        await options(s)
    wanted = s.target.parameters["MARGIN_NS"] * NS
    waits = [latch.time_ps - cycle.end_ps for latch in latches for cycle in cycles if cycle.start_ps < latch.time_ps]
    s.check(min(waits) >= TAIL_NS * NS + wanted, f"a latch came {min(waits)} ps after BLANK, with outputs still on")
    padded = [rule for rule in s.model.margins if rule.startswith(("tsu-", "th-", "tw"))]
    s.check(len(padded) >= 25, f"only {len(padded)} limits were measured")
    s.check_margins(padded)


async def dividers(s: Scenario, codes: Sequence[int] = (15, 4, 10, 0)) -> None:
    """The cycle follows the divider, which changes with its frame and no sooner, and the scan follows it too."""
    await s.set_open(15)
    await s.show(common.ramp(s))
    for code in codes:
        await s.write(Select.DIVIDER, {0: 0xFF0 | code, 1: code ^ 1})
        await s.scans(1)
        await s.commit()
        if code == 4:
            await s.read_status()
        await s.settle()
    # A reset forgets the divider, also in the chips.
    await s.write(Select.DIVIDER, {0: 2})
    await s.show()
    await s.reset()
    await s.show(common.ramp(s))


async def panel_dimming(s: Scenario, codes: Sequence[int] = range(16)) -> None:
    """Table 3: each code lights a dot for (code + 1)/16 of the time, in a cycle that keeps its length."""
    top = s.target.planes[Select.GRAYSCALE].top
    await s.set_open(15)
    await s.show(common.ramp(s))
    for code in codes:
        await s.write(Select.DIVIDER, {0: code})
        await s.show()
        (cycle,) = (await s.scans(1)).cycles
        share = cycle.on_time_ps()[0, -1] / (cycle.end_ps - cycle.start_ps)
        # A cycle has a few steps more than full scale, and 1/64 more with the PLL.
        ratio = share / ((code + 1) / 16 * top / (top + 1))
        s.check(0.975 < ratio <= 1, f"code {code} lit a full dot for {share:.1%} of the cycle")
    await s.read_status()


async def only_what_changed(s: Scenario) -> None:
    """A still picture shifts nothing, and brightness and dot correction are sent only when one has changed."""
    await _show_everything(s)
    steps = [(Select.BRIGHTNESS, 3), (Select.GRAYSCALE, 1), (Select.DOT_CORRECTION, 3), (Select.GRAYSCALE, 1)]
    for value, (select, registers) in enumerate(steps):
        with s.collecting(Latch) as latches:
            await s.write(select, {0: value})
            await s.show()
            await s.scans(2)
        s.check(len(latches) == registers, f"a write to {select.name} latched {[at.register for at in latches]}")
        s.check(known(s.harness.dclk) != s.target.parameters["DPOL"], "DCLK did not return to rest after its last edge")


async def finds_each_led(s: Scenario) -> None:
    """Command 1 lights every output alone in every row, names the open ones, and brings the picture back."""
    target = _target(s)
    opened = {0, target.channels - 1, *s.random.sample(range(target.channels), target.channels // 3)}
    currents = np.maximum(s.random_values(Select.DOT_CORRECTION), 1)
    currents[1:9] = [0, *(1 << bit for bit in range(7))]
    await s.write(Select.DOT_CORRECTION, currents)
    await s.show(s.random_values())
    for channel in opened | {1}:
        await s.set_open(channel)
    with s.collecting(Cycle) as cycles:
        statuses = await s.read_status()
        await s.scans(1)
    found = {16 * status.chip + n for status in statuses for n in range(16) if status.open >> n & 1}
    s.check(found == opened - {1}, f"open LEDs {sorted(opened - {1})} were reported as {sorted(found)}")
    probes = [cycle for cycle in cycles if target.is_interruption(s.scoreboard.frame, cycle)]
    lit = [(np.flatnonzero(cycle.steps).tolist(), cycle.row) for cycle in probes]
    wanted = [([channel], row) for channel in reversed(range(target.channels)) for row in range(target.rows)]
    s.check(lit == wanted, "the scan did not light each output alone, once in each row")
    away_ps = probes[-1].end_ps - probes[0].start_ps
    s.check(away_ps <= target.rates.led_scan() * target.clock_ps, "the scan took longer than planned")
    await s.read_flags()


async def lights_the_chosen_row(s: Scenario) -> None:
    """Command 5 lights each output once, in its row alone, and command 1 is still for every row afterwards."""
    target = _target(s)

    async def probed_rows(command: Command, row: int) -> list[int]:
        with s.collecting(Cycle) as cycles:
            await s.command(command, row)
            await s.scans(1)
        await s.read_status(refresh=False)
        return [cycle.row for cycle in cycles if target.is_interruption(s.scoreboard.frame, cycle)]

    await s.set_open(s.random.randrange(target.channels))
    await s.show(s.random_values())
    for row in reversed(range(target.rows)):
        lit = await probed_rows(Command.READ_ROW_STATUS, row)
        s.check(lit == [row] * target.channels, f"command 5 for row {row} lit rows {lit}")
    for absent in (target.rows, 16, 512):
        s.check(not await probed_rows(Command.READ_ROW_STATUS, absent), f"row {absent} does not exist, but was tested")
    lit = await probed_rows(Command.READ_STATUS, 1)
    s.check(lit == [*range(target.rows)] * target.channels, f"command 1 lit rows {lit}")


async def thermal_shutdown(s: Scenario) -> None:
    """A shutdown outlasts the heat, a reset and other commands. Only command 3 on a cool chip ends it."""

    async def check_down(after: str) -> None:
        scan = await s.scans(2)
        s.check(known(s.harness.fault_hot), f"fault_hot is 0 after {after}")
        s.check(not scan.cycles[0].on_time_ps()[:, :16].any(), f"the chip is lit after {after}")

    await s.set_open(3)
    await s.show(common.ramp(s))
    with s.excusing([0]):
        await s.set_temperature(0, HOT_C)
        await check_down("heating")
        statuses = await s.read_status()
        s.check(all(status.hot and not status.tested for status in statuses), f"a hot chain reported {statuses}")
        await s.command(Command.RECOVER)
        await check_down("command 3 on a chip that is still hot")
        await s.set_temperature(0, 25)
        await s.reset()
        await s.show(common.ramp(s))
        await s.command(Command.SELF_TEST)
        await check_down("cooling, a reset and command 4")
        await s.command(Command.RECOVER)
        s.check(not known(s.harness.fault_hot), "fault_hot is 1 after command 3")
        await s.scans(1)
    await s.scans(2)
    await s.read_status()


async def self_test(s: Scenario) -> None:
    """Commands 4 and 1 each find XDOWN2 stuck at either level, and no LED then counts as tested."""
    target, model = _target(s), s.model
    assert isinstance(model, Tlc5911)
    await s.set_open(5)
    await s.command(Command.SELF_TEST)
    await s.read_flags()
    await s.show(s.random_values())
    alone, scan = Command.SELF_TEST, Command.READ_STATUS
    for command, level in ((alone, 1), (alone, None), (alone, 0), (scan, None), (scan, 1), (scan, 0)):
        name = {None: "sound", 0: "stuck-low", 1: "stuck-high"}[level]
        await s.inject(partial(model.set_xdown2_stuck, level))
        target.self_test_failed = level is not None
        await s.command(command)
        s.check(known(s.harness.fault_chain) == (level is not None), f"command {command} missed that XDOWN2 is {name}")
        if command == scan:
            await s.read_status(refresh=False)
            await s.read_flags()


async def watchdog(s: Scenario) -> None:
    """WDTRG moves once a cycle and never in the dark, so the watchdog trips, and the next frame is lit all the same."""
    toggles: list[int] = []

    async def note() -> None:
        while True:
            await s.harness.wdtrg.value_change
            toggles.append(now_ps())

    await s.clocks(2)
    noting = cocotb.start_soon(note())
    with s.collecting(Cycle) as cycles:
        await s.show(common.ramp(s))
        await s.scans(3)
        await s.reset()
        await s.command(Command.READ_STATUS)
        await sleep_until(toggles[-1] + 10 * MS + 5 * US)
    starts = [cycle.start_ps for cycle in cycles]
    s.check(toggles == starts, f"WDTRG moved {len(toggles)} times in {len(starts)} cycles, or not as they began")
    s.check(known(s.harness.fault_hot), "the watchdog has run out, but fault_hot is 0")
    noting.cancel()
    await s.show(common.ramp(s))
    await s.read_flags()


async def pll(s: Scenario) -> None:
    """Dark for 30 ms after the reset, then right as the cycles drift against the reference."""
    reset_ps = now_ps()
    with s.collecting(Cycle) as cycles:
        await _show_everything(s)
    s.check(cycles[0].start_ps - reset_ps >= LOCK_PS, "the display was lit before the PLL could lock")
    await s.set_open(15)
    for code in (2, 0):
        await s.write(Select.DIVIDER, {0: code})
        await s.commit(common.ramp(s))
        await s.read_status()
    await common.random_traffic(s, frames=2)
    await _reset_at_the_reference(s)


async def _reset_at_the_reference(s: Scenario) -> None:
    """A reset ends the cycle at once, but BLANK must still keep clear of the reference's pulse."""

    async def pulse_begins() -> None:
        await s.harness.gsclk.value_change
        while known(s.harness.gsclk) != s.target.parameters["GSPOL"]:
            await s.harness.gsclk.value_change

    await s.within(pulse_begins(), "a pulse of GSCLK")
    first_ps = now_ps()
    await s.within(pulse_begins(), "a pulse of GSCLK")
    period = (now_ps() - first_ps) // s.target.clock_ps
    await s.clocks(period - 2)
    for _ in range(20):
        if known(s.harness.blank):
            await s.clocks(period)
    s.check(not known(s.harness.blank), "BLANK is high before every pulse of GSCLK")
    await s.reset()
    await s.clocks(period)


async def reset_on_every_clock(s: Scenario, clocks: int) -> None:
    """A one-clock reset on each clock from a cycle's end, through the latches, into the next cycle and its shifts."""

    async def blank_rises() -> None:
        await RisingEdge(s.harness.blank)

    await s.show(s.random_values())
    for delay in range(clocks):
        await s.write(Select.DOT_CORRECTION, {1: delay})
        await s.commit({0: 60})
        await s.write(Select.BRIGHTNESS, {0: delay})
        await s.commit({1: 60})
        await s.within(blank_rises(), "a cycle to end")
        await s.clocks(delay)
        await s.reset()
        await s.show({15: 60})
