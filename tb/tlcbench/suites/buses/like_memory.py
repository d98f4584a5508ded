"""What docs/buses.md promises of BUS_WAIT and READ_BACK, to a host that never asks before it writes."""

from __future__ import annotations

from dataclasses import replace

import cocotb

from ...controllers.host_port import Command, Select
from ...sim.clock import now_ps
from ...uvm.scenario import Scenario
from .. import common
from .accesses import Access, address_of, setting
from .checks import check_description, check_events, host_of, stream, stream_frame


async def _read_all(s: Scenario) -> None:
    """The host compares each word with what was written."""
    host = host_of(s)
    await host.run([Access(address_of(k.name, i)) for k, plane in s.target.planes.items() for i in range(plane.size)])


async def unpolled(s: Scenario) -> None:
    """From the clock after a reset on, nothing is refused or lost, and every value reads back."""
    host = host_of(s)
    await s.reset()
    await s.write(Select.GRAYSCALE, {0: 1})
    await _read_all(s)
    await common.write_settings(s)
    await s.write(Select.DIVIDER, [1] if Select.DIVIDER in s.target.planes else [])
    await s.commit(s.random_values())
    await _read_all(s)
    await s.write(Select.DIVIDER, [0] if Select.DIVIDER in s.target.planes else [])
    for _ in range(2):
        await s.commit(s.random_values())
    for _ in range(2):
        await s.commit()
    last = address_of("GRAYSCALE", s.target.planes[Select.GRAYSCALE].size - 1)
    for strobe in (0b0010, 0b0001, 0b1100):
        (word,) = await host.run([Access(last)])
        await host.run([Access(last, ~word & 0xFFFF, strobe)])
    await _read_all(s)
    await s.show()

    # The status that is read waits for the command, and is that command's.
    if s.target.checks_chain:
        await s.set_cut(s.target.chips - 1)
        await s.scans(1)
        await s.start_command(Command.READ_STATUS)
        s.check((await host.read("CHIP_FLAGS", s.target.chips - 1))["BROKEN"], "CHIP_FLAGS is from before the command")
        await s.set_cut(s.target.chips - 1, None)
    await s.start_command(Command.READ_STATUS)
    await s.start_command(Command.READ_STATUS)
    await s.read_status(refresh=False)
    await s.settle()
    await check_events(s, "SHOWN", "DONE")
    await s.reset()
    await host.run([Access(last)])
    await _read_all(s)
    await check_description(s)


async def wait_ends(s: Scenario) -> None:
    """An access that cannot be carried out within BUS_WAIT_US is refused then, and leaves no trace."""
    host, target = host_of(s), s.target
    limit_ps = target.parameters["BUS_WAIT_US"] * target.parameters["CLK_HZ"] // 1_000_000 * target.clock_ps
    await check_description(s)

    async def give_up(access: Access) -> None:
        began_ps = now_ps()
        await host.run([replace(access, too_early=True)])
        s.check(limit_ps <= now_ps() - began_ps, f"{access} was refused before its time was up")
        await s.settle()
        await check_events(s, "REFUSED")

    host.polls = True
    await s.show(s.random_values())
    for access in (Access(address_of("GRAYSCALE", 1), 0xAA), setting("COMMIT", GO=1)):
        for _ in range(3):
            await s.commit()
        await give_up(access)
    for access in (setting("COMMAND", CODE=Command.READ_STATUS), Access(address_of("CHIP_LEDS"))):
        await s.start_command(Command.READ_STATUS)
        await give_up(access)
    await s.show()


async def beside_a_stream(s: Scenario) -> None:
    """A write gets its turn between the frames of a stream that never rests, and the stream's values read back."""
    host = host_of(s)
    sending = cocotb.start_soon(stream(s, [stream_frame(s) for _ in range(8)]))
    await s.until(lambda: host.frames_shown, "the stream's first frame")
    # The value that it has already, so that it does not matter with which frame it shows.
    await s.write(Select.DOT_CORRECTION, {0: s.target.planes[Select.DOT_CORRECTION].initial})
    s.check(host.frames_shown < 5, f"a write waited for {host.frames_shown} frames of the stream")
    await sending
    await _read_all(s)
    await check_events(s, "SHOWN")
