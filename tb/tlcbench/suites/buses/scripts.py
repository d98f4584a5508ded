"""What docs/buses.md promises. The host checks every response, and the scoreboard the light."""

from __future__ import annotations

from dataclasses import replace

import cocotb
from cocotb.triggers import RisingEdge

from ...controllers.host_port import Command, Select
from ...controllers.registers import register_map
from ...uvm.host_port import known
from ...uvm.scenario import Scenario
from ...uvm.target import HOT_C
from .. import common
from .accesses import ADDRESS_BITS, Access, address_of, setting
from .checks import check_description, check_events, host_of, stream, stream_frame


async def frames_and_faults(s: Scenario) -> None:
    """Every window reaches the light, and every kind of fault reaches the registers and the interrupt."""
    target, host = s.target, host_of(s)
    await check_description(s)
    await common.write_settings(s)
    await s.write(Select.DIVIDER, [1])
    await s.commit(s.random_values())
    await s.write(Select.DIVIDER, [0])
    await s.send(common.random_burst(s))
    if target.parameters["STREAM"]:
        await stream(s, [stream_frame(s), stream_frame(s, s.random.choice([-1, 1]))])
    channel, chip = s.random.randrange(target.channels), s.random.randrange(target.chips)
    await s.write(Select.DOT_CORRECTION, {channel: 1})
    await s.write(Select.GRAYSCALE, {channel: target.planes[Select.GRAYSCALE].top})
    needed = host.layout.value_bytes(Select.GRAYSCALE)
    await host.run([Access(address_of("GRAYSCALE", channel), 0, strobe) for strobe in (0b1110, needed >> 1, 0b1100)])
    await s.show()

    async def find(fault: str) -> None:
        await s.scans(1)
        await s.read_status()
        await s.scans(1)
        s.check(getattr(await s.read_flags(), fault.lower()), f"STATUS.{fault} is 0")

    if target.senses_leds:
        await s.set_open(channel)
        await find("OPEN")
        # The fault stays, and must not raise its interrupt again.
        await check_events(s, "SHOWN", "DONE", "OPEN")
    if not target.checks_chain:
        await s.read_status()
        await s.read_flags()
        await check_events(s, "SHOWN", "DONE")
        return
    await s.set_cut(target.chips - 1, s.random.randint(0, 1))
    await find("CHAIN")
    if target.senses_leds:
        await s.set_cut(target.chips - 1, None)
        with s.excusing([chip] if target.shuts_down else []):
            await s.set_temperature(chip, HOT_C)
            await find("HOT")
            await check_events(s, "CHAIN", "HOT")
            await s.reset()
    else:
        await check_events(s, "SHOWN", "DONE", "CHAIN")


async def register_walk(s: Scenario) -> None:
    """The Verilog has the map's registers, with its access and reset values, and answers at no other address."""
    host, pick = host_of(s), s.random
    await check_description(s)
    await s.show({0: 5, host.layout.words["GRAYSCALE"] - 1: 7})
    ends = {address_of(name, index) for name, words in host.layout.words.items() for index in (-1, 0, words - 1, words)}
    aliases = {r.offset ^ 1 << bit for r in register_map().values() for bit in range(2, ADDRESS_BITS)}
    # A write that is wrongly taken for any register shows: it commits, starts a command, or sets a bit.
    probes = [Access(at % (1 << ADDRESS_BITS), data) for at in sorted(ends | aliases) for data in (None, 0xFFFF_FFF9)]
    await host.run(pick.sample(kept := [a for a in probes if a.data is None or host.layout.refuses(a)], len(kept)))
    await check_events(s, "REFUSED")
    streams = s.target.parameters["STREAM"]
    for name, kept_bits in (("CONTROL", streams), ("IRQ_ENABLE", 0xFF if streams else 0x3F)):
        for word in (0xFFFF_FFFF, 0x55, 0xAA, 0):
            address = address_of(name)
            await host.run([Access(address, word, pick.getrandbits(4) | 1), Access(address, ~word & 0xFF, 0b1110)])
            (kept_word,) = await host.run([Access(address)])
            s.check(kept_word == word & kept_bits, f"{name} reads {kept_word:#x} after a write of {word:#x}")
    # None of these does anything: the byte that matters is not strobed, or GO is 0.
    await host.run([Access(address_of(name), 1, 0b1110) for name in ("COMMIT", "COMMAND")] + [setting("COMMIT", GO=0)])
    await host.run([Access(address_of("GRAYSCALE"), 0x1FF, strobe) for strobe in range(16) if strobe & 3 != 3])
    await s.show()
    await host.run([Access(address_of("IRQ_STATUS"), 0xFF, 0b1110)])
    await check_events(s, "SHOWN", "REFUSED")
    # Reads and writes at once, each with its own answer.
    names = pick.choices(["ID", "GEOMETRY", "FORMAT"], k=12)
    alone = {name: await host.run([Access(address_of(name))]) for name in sorted(set(names))}
    writes = [Access(address_of(pick.choice(["GRAYSCALE", "ID"])), pick.getrandbits(32)) for _ in names]
    read = await host.run([a for n, write in zip(names, writes, strict=True) for a in (write, Access(address_of(n)))])
    s.check(read == [alone[name][0] for name in names], "reads among writes gave other words than alone")
    await s.show()
    await host.run([setting("CONTROL", HOLD=1), setting("IRQ_ENABLE", MASK=0xFF)])
    await s.reset()
    s.check(not known(s.harness.irq), "`irq` is 1 after a reset")
    await check_description(s)


def _too_early(*accesses: Access) -> list[Access]:
    return [replace(access, too_early=True) for access in accesses]


async def never_waits(s: Scenario) -> None:
    """What the controller cannot take yet is refused at once, flagged, and leaves no trace."""
    host = host_of(s)
    await s.show(s.random_values())
    await host.run([Access(address_of("GRAYSCALE", 1), 0x55)])
    for _ in range(3):
        await s.commit()
    await host.run(_too_early(Access(address_of("GRAYSCALE", 1), 0xAA)))
    await s.settle()
    await check_events(s, "REFUSED")
    for _ in range(3):
        await s.commit()
    await host.run(_too_early(setting("COMMIT", GO=1)))
    await s.settle()
    await check_events(s, "REFUSED")
    for access in (setting("COMMAND", CODE=Command.READ_STATUS), Access(address_of("CHIP_LEDS"))):
        await s.start_command(Command.READ_STATUS)
        await host.run(_too_early(access))
        await s.settle()
        await check_events(s, "REFUSED", "DONE")
    for code in range(2, 8):
        await s.command(code)
    await s.show()


async def stream_frames(s: Scenario) -> None:
    """Whole frames are all shown, in order. Others are flagged, and no later commit shows a word of them."""
    host, words = host_of(s), s.target.planes[Select.GRAYSCALE].size
    await stream(s, [stream_frame(s) for _ in range(4)])
    await check_events(s, "SHOWN")
    for surplus in (-1, 1, 1 - words, words):
        await stream(s, [stream_frame(s, surplus)])
        await s.show({1: s.random.getrandbits(8)})
        await check_events(s, "SHORT" if surplus < 0 else "LONG")
    # Two short frames do not make a whole one.
    await stream(s, [stream_frame(s, surplus) for surplus in (0, -3, 3 - words, 0, words + 2, 0)])
    await check_events(s, "SHORT", "LONG")

    await host.run([setting("CONTROL", HOLD=1)])
    sending = cocotb.start_soon(stream(s, [stream_frame(s), stream_frame(s)]))
    await common.write_settings(s)
    await s.show(s.random_values())
    s.check(len(host.stream_frames) == 1 and not sending.done(), "a stream frame got past HOLD")
    await host.run([setting("CONTROL", HOLD=0)])
    await sending

    # The host port is the stream's from a frame's first word to its commit.
    await s.within(host.stream([stream_frame(s)]), "the stream to take a frame")
    await host.run(_too_early(Access(address_of("DOT_CORRECTION"), 0)))
    await stream(s, [])
    await check_events(s, "REFUSED")

    # A reset forgets a frame that waits, one that is half received, and one that has run over.
    await s.within(host.stream([[0xFFFF] * words] * 3), "the stream to take its frames")
    await s.clocks(4)
    await s.reset()
    await s.show()
    for surplus, clocks in ((0, words // 2), (40 * words, 4 * words)):
        sending = cocotb.start_soon(host.stream([stream_frame(s, surplus)]))
        await s.clocks(clocks)
        sending.cancel()
        await s.reset()
        await stream(s, [stream_frame(s)])
        await check_events(s, "SHOWN")


async def eeprom_key(s: Scenario) -> None:
    """Only the key starts programming, and the bus answers meanwhile. The controller's own test sees it to its end."""
    host = host_of(s)
    await check_description(s)
    key = register_map()["COMMAND"].fields["KEY"].values["EEPROM"]
    right = setting("COMMAND", CODE=Command.PROGRAM_EEPROM, KEY=key)
    wrong = [setting("COMMAND", CODE=Command.PROGRAM_EEPROM, KEY=key ^ 1 << bit) for bit in range(16)]
    await host.run([*wrong, *(replace(right, strobe=strobe) for strobe in (0b0001, 0b0111, 0b1011, 0b1110))])
    await s.show(s.random_values())
    await s.read_status()
    await check_events(s, "REFUSED")
    await s.start_command(Command.PROGRAM_EEPROM)

    async def programming() -> None:
        await RisingEdge(s.harness.vprg_hv)

    await s.within(programming(), "the programming voltage")
    await s.commit({0: 1})
    await host.run(_too_early(Access(address_of("GRAYSCALE"), 2), setting("COMMIT", GO=1), right))
    status = await host.read("STATUS")
    s.check(not status["READY"] and not status["IDLE"], f"STATUS reads {status} during programming")
    await check_events(s, "REFUSED")
    await s.reset()


async def chosen_row(s: Scenario) -> None:
    """COMMAND.ROW reaches the controller. Each row has one LED lit, so the status says which was tested."""
    target = s.target
    await check_description(s)
    await s.show({row * target.channels + row: target.planes[Select.GRAYSCALE].top for row in range(target.rows)})
    for row in (target.rows - 1, 1):
        await s.command(Command.READ_ROW_STATUS, row)
        tested = (await s.read_status(refresh=False))[0].tested
        s.check(tested == 1 << row, f"the test of row {row} covered {tested:#06x}")
    await s.command(Command.READ_ROW_STATUS, 15)


async def many_frames(s: Scenario) -> None:
    """FRAMES counts past its low byte."""
    for _ in range(26):
        await stream(s, [stream_frame(s) for _ in range(10)])
    await check_events(s, "SHOWN")
