"""The scripts that only the TLC5942 needs."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from cocotb.triggers import RisingEdge

from tlcmodels import Cycle, Latch

from ...controllers.host_port import Select
from ...uvm import items
from ...uvm.scenario import Scenario
from ...uvm.target import HOT_C
from .. import common
from .coverage import LOD_LEVEL


async def steady(s: Scenario) -> None:
    """Every cycle is as long as the next, through frames, dot correction and status, and each scan takes a frame."""
    await s.set_open(s.target.channels - 1)
    await s.commit(np.maximum(s.random_values(), s.target.planes[Select.GRAYSCALE].top // 2))
    await s.settle()
    with s.collecting(Cycle) as cycles, s.collecting(items.Shown) as shown:
        for level in range(2):
            await s.write(Select.DOT_CORRECTION, {s.random.randrange(s.target.channels): 1 + level})
            await s.commit({0: level})
        await s.settle()
        await s.read_status()
    periods = {second.start_ps - first.start_ps for first, second in pairwise(cycles)}
    s.check(periods == {s.target.cycle_ps(None)}, f"cycles took {sorted(periods)} ps, not {s.target.cycle_ps(None)}")
    waits = {second.time_ps - first.time_ps for first, second in pairwise(shown)}
    s.check(waits == {s.target.scan_ps()}, f"frames came {sorted(waits)} ps apart, not one in every scan")


async def margins(s: Scenario) -> None:
    """MARGIN_NS is left over on every setup, hold and pulse width."""
    await common.smoke(s)
    s.check_margins(("twh0", "twl0", "twh1", "tsu0", "tsu1", "tsu2", "tsu3", "th0", "th1"))


async def lod_threshold(s: Scenario) -> None:
    """With every LED open, exactly those with a grayscale of 33 or more and some current are reported."""
    one_bit = [1 << bit for bit in range(s.target.bits)]
    levels = [0, LOD_LEVEL - 2, *one_bit, *(32 + low for low in one_bit[:5]), *[LOD_LEVEL] * 8]
    currents = [*[127] * (len(levels) - 8), 0, *one_bit[:7]]
    await s.write(Select.DOT_CORRECTION, currents)
    await s.show(levels)
    for channel in range(s.target.channels):
        await s.set_open(channel)
    found = sum(status.open.bit_count() for status in await s.read_status())
    wanted = (s.target.bits - 6) + 5 + 7
    s.check(found == wanted, f"{found} open LEDs were found, not {wanted}")


async def one_row_each(s: Scenario) -> None:
    """An output is tested if any one row lights it, and a later command forgets what an earlier one found."""
    rows, channels = s.target.rows, s.target.channels
    for channel in s.random.sample(range(channels), channels // 2):
        await s.set_open(channel)
    for _ in range(2):
        lit_row = np.array([s.random.randrange(rows + 1) for _ in range(channels)])
        await s.show(np.where(np.arange(rows)[:, None] == lit_row, 200, 5))
        await s.read_status()
        await s.read_flags()


async def hot_and_open(s: Scenario) -> None:
    """A chip that has shut down cannot test its LEDs, so they must not read as good."""
    await s.show(np.full(s.target.rows * s.target.channels, 100))
    await s.set_open(3)
    with s.excusing([0]):
        await s.set_temperature(0, HOT_C)
        hot, *_ = await s.read_status()
        s.check(hot.hot and not hot.tested, f"a hot chip reported {hot}")
        await s.set_temperature(0, 25)
        cooled, *_ = await s.read_status()
        s.check(cooled.open == 1 << 3, f"a chip that had cooled reported {cooled}")
    await s.scans(2)


async def cut_in_the_dark(s: Scenario) -> None:
    """A cut grayscale chain is noticed without a command, even where the stuck level is what was sent."""
    await s.show()
    await s.set_cut(s.target.chips - 1, 0)
    await s.scans(2)
    await s.read_flags()
    await s.reset()
    await s.set_cut(s.target.chips - 1, None)
    await s.show()
    await s.read_flags()


async def dot_correction_verified(s: Scenario) -> None:
    """Dot correction is sent twice after a change and then rests; the second time notices a cut."""
    await s.show(s.random_values())
    await s.scans(2)
    with s.collecting(Latch) as latches:
        await common.write_settings(s)
        await s.show()
        await s.show(s.random_values())
        await s.scans(2)
    sent = sum(latch.register == "dc" and latch.lane == 0 for latch in latches)
    s.check(sent == 2, f"one change of dot correction was latched {sent} times")
    await s.read_flags()
    await s.set_cut(s.target.chips - 1, 1)
    await s.write(Select.DOT_CORRECTION, {0: 0})
    await s.show()
    await s.scans(1)
    await s.read_flags()


async def reset_on_every_clock(s: Scenario, clocks: int) -> None:
    """A one-clock reset on each clock from a cycle's end, through the latches, into the next cycle."""
    await s.show(s.random_values())
    for delay in range(clocks):
        await s.write(Select.DOT_CORRECTION, {1: delay})
        await s.commit({0: 200})
        await s.write(Select.DOT_CORRECTION, {2: delay})
        await s.commit({1: 200})
        await s.within(_blank_rises(s), "a cycle to end")
        await s.clocks(delay)
        await s.reset()
    await s.show({2: 200})
    await s.read_flags()


async def _blank_rises(s: Scenario) -> None:
    await RisingEdge(s.harness.blank)
