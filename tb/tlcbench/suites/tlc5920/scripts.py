"""The scripts that only the TLC5920 needs. Their figures come from the model's light, not from `Rates`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from cocotb.triggers import FallingEdge

from tlcmodels import NS, Cycle, Latch
from tlcmodels.tlc5920 import Tlc5920
from tlcmodels.trace import Floats
from tlcmodels.units import SECOND

from ...controllers.host_port import Command, Select
from ...controllers.tlc5920.rates import FULL_BRIGHTNESS, MARKER
from ...uvm import items
from ...uvm.scenario import Scenario
from .. import common
from .target import Tlc5920Target


def _target(s: Scenario) -> Tlc5920Target:
    assert isinstance(s.target, Tlc5920Target)
    return s.target


def _light_ps(cycles: Sequence[Cycle]) -> Floats:
    """Of every dot, in the order of its address."""
    light: Floats = np.sum([cycle.light_ps() for cycle in cycles], axis=0).ravel()
    return light


async def _seen_whole(s: Scenario) -> Floats:
    await s.settle()
    assert s.scoreboard.last_scan
    return _light_ps(s.scoreboard.last_scan.cycles)


async def grayscale(s: Scenario) -> None:
    """Every level at once: rising, within half a step of a line, free of ghosts, at SCAN_HZ or more."""
    plane = s.target.planes[Select.GRAYSCALE]
    levels = np.array(s.random.sample(range(plane.size), plane.size)) % (plane.top + 1)
    with s.collecting(Cycle) as cycles:
        await s.commit(levels)
        light = await _seen_whole(s)
        per_scan = len(cycles)
        await s.until(lambda: len(cycles) > per_scan, "the next scan")
    by_level = np.zeros(plane.top + 1)
    by_level[levels] = light
    s.check((by_level[levels] == light).all(), "dots of one level differ in light")
    s.check((np.diff(by_level) > 0).all(), "the light does not rise with every level")
    s.figures["bend_steps"] = bend = abs(by_level / by_level[-1] * plane.top - np.arange(plane.top + 1)).max()
    s.check(bend <= 0.5, f"the scale is {bend:.2f} steps off a straight line")
    scan_ps = cycles[per_scan].start_ps - cycles[0].start_ps
    s.figures["duty"] = by_level[-1] / scan_ps
    s.figures["refresh_hz"] = hz = SECOND / scan_ps
    s.check(hz >= s.target.parameters["SCAN_HZ"], f"there are only {hz:.1f} scans a second")
    assert isinstance(s.model, Tlc5920)
    s.check(s.model.ghost_ps == 0, f"there was {s.model.ghost_ps} ps of ghost light")


async def brightness(s: Scenario) -> None:
    """Light follows brightness to within rounding, in the frame committed with it, and never falls with grayscale."""
    target = _target(s)
    plane = target.planes[Select.GRAYSCALE]
    with s.collecting(Cycle) as cycles:
        await s.show(np.arange(plane.size) % (plane.top + 1))
    full, old_spans = _light_ps(cycles), {cycle.end_ps - cycle.start_ps for cycle in cycles}
    for level in (254, 0, 128, 1, 127, 0xAA, 0x55, 2, 4, 8, 16, 32, 64, 0, 255):
        await s.write(Select.BRIGHTNESS, [level])
        with s.collecting(Cycle) as cycles, s.collecting(items.Shown) as shown:
            await s.show()
        spans = {(cycle.start_ps > shown[0].time_ps, cycle.end_ps - cycle.start_ps) for cycle in cycles}
        s.check({span for new, span in spans if not new} <= old_spans, f"brightness {level} came before its frame")
        old_spans = {span for new, span in spans if new}
        frame = s.scoreboard.frame
        if not target.lit_planes(frame):
            await s.clocks(2 * target.rates.scan)
            continue
        light = await _seen_whole(s)
        s.check((np.diff(light[: plane.top + 1]) >= 0).all(), f"at brightness {level} a higher value is darker")
        lost = target.bits - len(target.lit_planes(frame))
        allowed = (target.bits + lost) * target.clock_ps + lost * 80 * NS
        error = abs(light - full * level / FULL_BRIGHTNESS).max()
        s.check(error <= allowed, f"at brightness {level} the light is {error:.0f} ps off its share")


async def steady(s: Scenario) -> None:
    """Rows get equal light, a status command moves no exposure, and the rates are those of `Rates`."""
    target = _target(s)
    rates, plane = target.rates, target.planes[Select.GRAYSCALE]
    await s.commit(np.full(plane.size, plane.top))
    light = await _seen_whole(s)
    s.check(light.min() == light.max() > 0, "the rows of an even picture differ in light")
    with s.collecting(Cycle) as cycles, s.collecting(Latch) as latches:
        await s.read_status()
        await s.scans(2)
    per_scan = target.rows * target.bits
    periods = {later.start_ps - cycle.start_ps for cycle, later in zip(cycles, cycles[per_scan:], strict=False)}
    s.check(periods == {rates.scan * target.clock_ps}, f"scans took {sorted(periods)} ps during a command")
    s.check(len(latches) <= (len(cycles) + 1) * target.lanes, "a command latched more than the picture")
    with s.collecting(items.Shown) as shown:
        for _ in range(3):
            await s.commit({0: s.random.randint(0, plane.top)})
        await s.settle()
    longest = max(later.time_ps - first.time_ps for first, later in pairwise(shown))
    s.check(longest <= target.scan_ps(), f"frames came {longest} ps apart, not one in every scan")


async def one_scan(s: Scenario) -> None:
    await s.show(s.random_values())


async def margins(s: Scenario) -> None:
    """MARGIN_NS is left over on every setup, hold and pulse width, and around each latch."""
    await common.smoke(s)
    wanted = s.target.parameters["MARGIN_NS"] * NS
    s.check_margins(s.model.margins.keys() - {"fsclk"})
    await s.write(Select.BRIGHTNESS, [FULL_BRIGHTNESS])
    await s.show()
    with s.collecting(Cycle) as cycles, s.collecting(Latch) as latches:
        await s.scans(2)
    times = np.array([latch.time_ps for latch in latches])
    for cycle, later in pairwise(cycles):
        for latched in times[(cycle.start_ps < times) & (times < later.start_ps)]:
            s.check(latched - cycle.end_ps >= 120 * NS + wanted, "LATCH rose too soon after BLANK")
            s.check(later.start_ps - latched >= 160 * NS + 2 * wanted, "BLANK fell too soon after LATCH")


async def cut_in_the_dark(s: Scenario) -> None:
    """A cut is found before the first frame, and when the wire is stuck at the level of the whole picture."""
    plane, last = s.target.planes[Select.GRAYSCALE], s.target.chips - 1
    await s.set_cut(last, 0)
    await s.read_status()
    for level in (0, 1):
        await s.show(np.full(plane.size, level * plane.top))
        await s.set_cut(last, level)
        await s.read_status()
        await s.read_flags()
    # Other commands keep the result, a chip that does not exist has none, and a reset forgets it.
    await s.command(Command.SELF_TEST)
    await s.read_status(refresh=False)
    await s.read_flags()
    for chip in (last + 1, 512 + last):
        s.harness.status_chip.value = chip
        await s.clocks(4)
        s.check(s.harness.status_broken.value == 0, f"chip {chip} does not exist, but is reported broken")
    await s.reset()
    await s.set_cut(last, None)
    await s.read_status(refresh=False)
    await s.read_flags()


async def wrong_length(s: Scenario) -> None:
    """A board with a chip too many or too few is found, even under a picture that imitates the marker."""
    too_short = s.model.chain < s.target.chain
    s.expect_finding("long-frame" if too_short else "short-frame")
    s.expect_finding("lit-before-data", required=False)
    with s.excusing(range(s.model.chain, s.target.chain)):
        await s.show(np.resize(MARKER[::-1], s.target.planes[Select.GRAYSCALE].size))
        await s.read_status()
        await s.read_flags()
        await s.scans(1)
        await s.reset()
        await s.clocks(_target(s).rates.scan)


async def reset_through_a_plane(s: Scenario) -> None:
    """A one-clock reset on each clock of a marker's start and of the latch, and on some between."""
    rates = _target(s).rates
    slot = rates.slots(rates.step)[0]
    for delay in sorted({*range(2 * rates.sclk_period + 2), *range(0, slot, 13), *range(slot - rates.gap - 4, slot)}):
        await s.show({0: 1, 15: 1})
        await s.start_command(Command.READ_STATUS)
        await s.within(_latch_falls(s), "a latch")
        await s.clocks(delay)
        await s.reset()
    await s.show(s.random_values())
    await s.read_status()


async def _latch_falls(s: Scenario) -> None:
    await FallingEdge(s.harness.latch)
