"""The scripts that only the TLC5940 needs."""

from __future__ import annotations

from itertools import pairwise

import cocotb
import numpy as np
from cocotb.triggers import FallingEdge, RisingEdge, Trigger

from tlcmodels import US, Cycle, Latch
from tlcmodels.tlc5940 import Tlc5940

from ...controllers.host_port import Command, Select
from ...controllers.tlc5940 import DC_FULL
from ...controllers.tlc5940.rates import Rates
from ...sim.clock import now_ps, sleep_until
from ...uvm import items
from ...uvm.host_port import known
from ...uvm.items import Burst, Write
from ...uvm.scenario import Scenario
from ...uvm.target import HOT_C
from .. import common


def _chips(s: Scenario) -> Tlc5940:
    assert isinstance(s.model, Tlc5940)
    return s.model


async def _happens(trigger: Trigger) -> None:
    await trigger


async def _wait(s: Scenario, trigger: Trigger, what: str) -> None:
    await s.within(_happens(trigger), what)


async def _show_full(s: Scenario) -> None:
    plane = s.target.planes[Select.GRAYSCALE]
    await s.show(np.full(plane.size, plane.top))


async def steady(s: Scenario, status: bool = True) -> None:
    """Cycles and frames come exactly as `Rates` says, whether or not a frame is latched."""
    rates, rows, clock_ps = Rates(s.target.parameters), s.target.rows, s.target.clock_ps
    await common.write_settings(s)
    await s.commit(s.random_values())
    with s.collecting(Cycle) as cycles, s.collecting(items.Shown) as shown:
        for level in range(2):
            await s.commit({0: level})
        await s.settle()
    wait = (shown[-1].time_ps - shown[-2].time_ps) // clock_ps
    planned = round(rates.clk_hz / rates.frames_hz)
    s.check(wait == planned, f"frames came {wait} clocks apart, not {planned}")
    if rows == 1:
        cycles += await s.cycles(1)
        periods = {(second.start_ps - first.start_ps) // clock_ps for first, second in pairwise(cycles)}
        s.check(periods == {rates.cycle}, f"cycles took {sorted(periods)} clocks, not {rates.cycle}")
    if status:
        await s.set_open(s.target.channels - 1)
        await s.read_status()
    s.check_margins(s.model.margins)


async def commit_on_every_clock(s: Scenario) -> None:
    """Each commit comes one clock later in its cycle than the one before, for a whole cycle."""
    await s.show(s.random_values())
    s.figures["phases"] = phases = Rates(s.target.parameters).cycle
    for phase in range(phases):
        await s.send(Burst([Write(Select.GRAYSCALE, phase % 16, s.random.randrange(256))]))
        await _wait(s, FallingEdge(s.harness.blank), "a cycle to start")
        await s.clocks(phase)
        await s.commit()


async def dot_correction_once(s: Scenario) -> None:
    """Dot correction is sent between the first two grayscale latches, and again only after it has been written."""
    with s.collecting(Latch) as latches:
        await s.show(s.random_values())
        await s.write(Select.DOT_CORRECTION, {s.target.channels: 0})
        await s.show(s.random_values())
        await s.send(Burst([Write(Select.DOT_CORRECTION, 3, 9)], commit=True, commit_with_last_write=True))
        await s.show()
        await s.scans(2)
    order = " ".join(latch.register for latch in latches)
    s.check(order == "gs dc gs gs dc gs gs", f"the latches were: {order}")
    s.check("missing-status-clock" not in {found.rule.name for found in s.model.findings}, "no 193rd clock")


async def led_test(s: Scenario) -> None:
    """With every LED open, exactly those that are bright enough and have some current are reported."""
    least, bits = Rates(s.target.parameters).tested_level, s.target.bits
    # OUT15 is the last to turn on, so the faintest level that counts goes there.
    levels = [0, least - 1, *(1 << bit for bit in range(bits))]
    levels += [least] * (s.target.channels - len(levels))
    currents = [DC_FULL] * (len(levels) - 7) + [0, *(1 << bit for bit in range(6))]
    await s.write(Select.DOT_CORRECTION, currents)
    await s.show(levels)
    for channel in range(s.target.channels):
        await s.set_open(channel)
    found = sum(status.open.bit_count() for status in await s.read_status())
    wanted = sum(level >= least for level in levels) - 1
    s.check(found == wanted, f"{found} open LEDs were found, not {wanted}")
    await common.absent_chips(s)


async def xerr(s: Scenario) -> None:
    """Heat and open LEDs are told apart without a command, even by LEDs that stay on until BLANK rises."""

    async def expect(*, is_open: bool, hot: bool) -> None:
        await s.scans(3)
        flags = await s.read_flags()
        s.check((flags.open, flags.hot) == (is_open, hot), f"XERR was read as {flags}")

    await s.set_temperature(0, HOT_C)
    await s.clocks(Rates(s.target.parameters).heat_wait + 8)
    await sleep_until(now_ps() + 2 * US)
    s.check((await s.read_flags()).hot, "heat went unnoticed before the first frame")
    await _show_full(s)
    await expect(is_open=False, hot=True)
    first, second = await s.cycles(2)
    cycle_ps = Rates(s.target.parameters).cycle * s.target.clock_ps
    s.check(second.start_ps - first.start_ps == cycle_ps, "heat that is known still stretches BLANK")
    await s.set_temperature(0, 25)
    await expect(is_open=False, hot=False)

    await s.set_open(15)
    watcher = cocotb.start_soon(_happens(RisingEdge(s.harness.fault_hot)))
    await expect(is_open=True, hot=False)
    s.check(not watcher.done(), "an open LED was taken for heat")
    watcher.cancel()

    await s.set_temperature(0, HOT_C)
    await expect(is_open=True, hot=True)
    await s.set_temperature(0, 25)
    await s.set_open(15, False)
    await expect(is_open=False, hot=False)


async def slow_pull_up(s: Scenario) -> None:
    """However slowly XERR rises, within XERR_RISE_NS, an open LED that is lit to the end of its cycle is not heat."""
    await _show_full(s)
    await s.set_open(15)
    watcher = cocotb.start_soon(_happens(RisingEdge(s.harness.fault_hot)))
    await s.scans(4)
    s.check(not watcher.done(), "an open LED was taken for heat")
    watcher.cancel()
    s.check((await s.read_flags()).open, "the open LED went unnoticed")


async def first_bit_lost(s: Scenario) -> None:
    """The first bit of dot correction is the top bit of each lane's last channel. It arrives, as 1 and as 0."""
    await _show_full(s)
    last_channels = range(16 * s.target.chain - 1, s.target.channels, 16 * s.target.chain)
    for value in (31, 32):
        await s.write(Select.DOT_CORRECTION, dict.fromkeys(last_channels, value))
        await s.show()
    await s.read_status()


async def row_test_follows_commit(s: Scenario) -> None:
    """A test of the last row sees the frame that was committed just before it, wherever the scan is."""
    rows, last = s.target.rows, s.target.rows * s.target.channels - 1
    await s.show({0: 255})
    for turn in range(rows):
        await s.clocks(turn * s.target.scan_ps() // rows // s.target.clock_ps)
        bright = turn % 2 == 0
        await s.commit({last: 255 * bright})
        await s.command(Command.READ_ROW_STATUS, rows - 1)
        tested = (await s.read_status(refresh=False))[-1].tested
        s.check(tested == bright << 15, f"the row was tested before its commit: status_tested is {tested:#06x}")
        await s.settle()


async def stuck_high(s: Scenario) -> None:
    """A SOUT that is stuck high returns the full dot correction that was sent. Only the marker shows it."""
    await s.show(s.random_values())
    await s.set_cut(s.target.chips - 1, 1)
    await s.read_status()
    await s.read_flags()
    await s.set_cut(s.target.chips - 1, None)
    await s.reset()
    await s.read_flags()
    await s.show()


async def lost_dot_correction(s: Scenario) -> None:
    """A wire that was open only while dot correction was sent leaves a whole chain with one wrong chip."""
    await s.write(Select.DOT_CORRECTION, {channel: 0 for channel in range(16, s.target.channels) if channel != 31})
    await s.set_cut(0, 0)
    with s.excusing([1]):
        await s.show()
        await s.set_cut(0, None)
        await s.command(Command.READ_STATUS)
        # The scoreboard knows only of cuts that are there now, so the port is read behind its back.
        for chip in range(s.target.chips):
            s.harness.status_chip.value = chip
            await s.clocks(5)
            broken = known(s.harness.status_broken)
            s.check(broken == (chip == 1), f"chip 1 lost its dot correction, and chip {chip} has broken = {broken}")
        s.check(known(s.harness.fault_chain), "chip 1 lost its dot correction, but fault_chain is 0")
        await s.write(Select.DOT_CORRECTION, {0: DC_FULL})
        await s.show()
    await s.read_status()
    await s.read_flags()


async def reset_on_every_clock(s: Scenario) -> None:
    """A one-clock reset on each clock of a gap with a latch in it, and of the LED test's pause."""
    rates = Rates(s.target.parameters)
    for delay in range(rates.gap + rates.step + rates.gsclk_period):
        await s.commit({15: 255})
        await s.commit({14: 255})
        await _wait(s, RisingEdge(s.harness.blank), "a cycle to end")
        await s.clocks(delay)
        await s.reset()
    for delay in range(rates.test_pause + 1):
        await s.show({15: 255})
        await s.start_command(Command.READ_STATUS)
        await _wait(s, RisingEdge(s.harness.xlat), "the LED test")
        await s.clocks(delay)
        await s.reset()
        await s.read_status(refresh=False)
    await s.show(s.random_values())


async def long_reset(s: Scenario) -> None:
    """The LEDs go dark while `rst` is still high, also at the slowest GSCLK and the widest margin."""
    await _show_full(s)
    await _wait(s, FallingEdge(s.harness.blank), "a cycle to start")
    await s.reset(100)
    await s.show({0: 3})


async def no_eeprom(s: Scenario) -> None:
    """Without EEPROM = 1, command 2 does nothing."""
    await common.handshakes(s)
    await s.command(Command.PROGRAM_EEPROM)
    await s.scans(2)
    s.check(not _chips(s).eeprom_writes and not known(s.harness.vprg_hv), "the EEPROM was programmed")


async def program_eeprom(s: Scenario, reset: bool = False) -> None:
    """Only command 2 programs: once, in the dark, with what was committed just before it, and through a reset."""
    chips = _chips(s)
    writes = chips.eeprom_writes
    await _show_full(s)
    for code in (0, 1, 3, 4, 5, 6, 7):
        await s.command(code)
    committed = s.random_values(Select.DOT_CORRECTION)
    await s.write(Select.DOT_CORRECTION, committed)
    await s.commit()
    await s.start_command(Command.PROGRAM_EEPROM)
    await s.write(Select.DOT_CORRECTION, DC_FULL - committed)
    await _wait(s, RisingEdge(s.harness.vprg_hv), "the programming voltage")
    s.check(known(s.harness.blank) and known(s.harness.vprg), "22 V came with BLANK or VPRG low")
    lights = cocotb.start_soon(_happens(FallingEdge(s.harness.blank)))
    if reset:
        await sleep_until(now_ps() + 5000 * US)
        await s.reset()
        await s.commit({0: 9})
    await _wait(s, FallingEdge(s.harness.vprg_hv), "programming to end")
    s.check(not lights.done(), "the display ran during programming")
    await s.settle()
    await s.read_status()
    s.check(chips.eeprom_writes == writes + 1, f"the EEPROM was written {chips.eeprom_writes - writes} times")
    s.check(np.array_equal(chips.eeprom, committed), f"the EEPROM holds {chips.eeprom}, not {committed}")


async def from_eeprom(s: Scenario) -> None:
    """The light has the EEPROM's dot correction, and the chain is not called broken for that."""
    await common.smoke(s)
