"""What docs/buses.md promises. The host checks every response, and the scoreboard the light."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, cast

import cocotb
from cocotb.triggers import RisingEdge

from ...controllers.host_port import Command, Select
from ...controllers.registers import register_map
from ...uvm.host_port import known
from ...uvm.scenario import Scenario
from ...uvm.target import HOT_C
from .. import common
from .accesses import ADDRESS_BITS, Access, address_of, setting

if TYPE_CHECKING:
    from .host import BusHost


def _host(s: Scenario) -> BusHost:
    host = cast("BusHost", s.env.host.port)
    host.pick.seed(s.random.getrandbits(32))
    return host


async def _check_description(s: Scenario) -> None:
    """Also that everything with a reset value in the map has it."""
    host = _host(s)
    description = host.layout.description()
    for name, register in register_map().items():
        wanted = {label: field.reset for label, field in register.fields.items() if field.reset is not None}
        if wanted := wanted | description.get(name, {}):
            fields = await host.read(name)
            s.check(fields == wanted, f"{name} reads {fields}, not {wanted}")


async def _check_events(s: Scenario, *at_least: str) -> None:
    """IRQ_STATUS has what happened and no more, `irq` follows the mask, and each bit is cleared alone."""
    host, bits = _host(s), register_map()["IRQ_STATUS"].fields
    s.check(host.events >= set(at_least), f"{at_least} did not all happen")
    while True:
        pending = {name for name, is_set in (await host.read("IRQ_STATUS")).items() if is_set}
        s.check(pending == host.events, f"IRQ_STATUS has {sorted(pending)}, not {sorted(host.events)}")
        if not pending:
            break
        name = s.random.choice(sorted(pending))
        only = setting("IRQ_ENABLE", MASK=bits[name].mask)
        others = setting("IRQ_ENABLE", MASK=sum(field.mask for label, field in bits.items() if label not in pending))
        for access, level in ((others, 0), (only, 1), (setting("IRQ_STATUS", **{name: 1}), 0)):
            await host.run([access])
            await s.clocks(2)
            s.check(known(s.harness.irq) == level, f"`irq` is {1 - level} after {access}, with {sorted(pending)} set")
    count = (await host.read("FRAMES"))["COUNT"]
    s.check(count == host.frames_shown, f"FRAMES reads {count} after {host.frames_shown} frames")


def _stream_frame(s: Scenario, surplus: int = 0) -> list[int]:
    """With junk above each value."""
    plane = s.target.planes[Select.GRAYSCALE]
    return [s.random.getrandbits(16) for _ in range(plane.size + surplus)]


async def _stream(s: Scenario, frames: Sequence[Sequence[int]]) -> None:
    """Returns once the whole frames among them have been seen."""
    host = _host(s)
    await s.within(host.stream(frames), "the stream to take its frames")
    await s.until(lambda: not host.stream_frames, "a stream frame to be committed")
    await s.settle()


async def frames_and_faults(s: Scenario) -> None:
    """Every window reaches the light, and every kind of fault reaches the registers and the interrupt."""
    target, host = s.target, _host(s)
    await _check_description(s)
    await common.write_settings(s)
    await s.write(Select.DIVIDER, [1])
    await s.commit(s.random_values())
    await s.write(Select.DIVIDER, [0])
    await s.send(common.random_burst(s))
    if target.parameters["STREAM"]:
        await _stream(s, [_stream_frame(s), _stream_frame(s, s.random.choice([-1, 1]))])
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
        await _check_events(s, "SHOWN", "DONE", "OPEN")
    await s.set_cut(target.chips - 1, s.random.randint(0, 1))
    await find("CHAIN")
    if target.senses_leds:
        await s.set_cut(target.chips - 1, None)
        with s.excusing([chip] if target.shuts_down else []):
            await s.set_temperature(chip, HOT_C)
            await find("HOT")
            await _check_events(s, "CHAIN", "HOT")
            await s.reset()
    else:
        await _check_events(s, "SHOWN", "DONE", "CHAIN")


async def register_walk(s: Scenario) -> None:
    """The Verilog has the map's registers, with its access and reset values, and answers at no other address."""
    host, pick = _host(s), s.random
    await _check_description(s)
    await s.show({0: 5, host.layout.words["GRAYSCALE"] - 1: 7})
    ends = {address_of(name, index) for name, words in host.layout.words.items() for index in (-1, 0, words - 1, words)}
    aliases = {r.offset ^ 1 << bit for r in register_map().values() for bit in range(2, ADDRESS_BITS)}
    # A write that is wrongly taken for any register shows: it commits, starts a command, or sets a bit.
    probes = [Access(at % (1 << ADDRESS_BITS), data) for at in sorted(ends | aliases) for data in (None, 0xFFFF_FFF9)]
    await host.run(pick.sample(kept := [a for a in probes if a.data is None or host.layout.refuses(a)], len(kept)))
    await _check_events(s, "REFUSED")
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
    await _check_events(s, "SHOWN", "REFUSED")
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
    await _check_description(s)


def _too_early(*accesses: Access) -> list[Access]:
    return [replace(access, too_early=True) for access in accesses]


async def never_waits(s: Scenario) -> None:
    """What the controller cannot take yet is refused at once, flagged, and leaves no trace."""
    host = _host(s)
    await s.show(s.random_values())
    await host.run([Access(address_of("GRAYSCALE", 1), 0x55)])
    for _ in range(3):
        await s.commit()
    await host.run(_too_early(Access(address_of("GRAYSCALE", 1), 0xAA)))
    await s.settle()
    await _check_events(s, "REFUSED")
    for _ in range(3):
        await s.commit()
    await host.run(_too_early(setting("COMMIT", GO=1)))
    await s.settle()
    await _check_events(s, "REFUSED")
    for access in (setting("COMMAND", CODE=Command.READ_STATUS), Access(address_of("CHIP_LEDS"))):
        await s.start_command(Command.READ_STATUS)
        await host.run(_too_early(access))
        await s.settle()
        await _check_events(s, "REFUSED", "DONE")
    for code in range(2, 8):
        await s.command(code)
    await s.show()


async def stream_frames(s: Scenario) -> None:
    """Whole frames are all shown, in order. Others are flagged, and no later commit shows a word of them."""
    host, words = _host(s), s.target.planes[Select.GRAYSCALE].size
    await _stream(s, [_stream_frame(s) for _ in range(4)])
    await _check_events(s, "SHOWN")
    for surplus in (-1, 1, 1 - words, words):
        await _stream(s, [_stream_frame(s, surplus)])
        await s.show({1: s.random.getrandbits(8)})
        await _check_events(s, "SHORT" if surplus < 0 else "LONG")
    # Two short frames do not make a whole one.
    await _stream(s, [_stream_frame(s, surplus) for surplus in (0, -3, 3 - words, 0, words + 2, 0)])
    await _check_events(s, "SHORT", "LONG")

    await host.run([setting("CONTROL", HOLD=1)])
    sending = cocotb.start_soon(_stream(s, [_stream_frame(s), _stream_frame(s)]))
    await common.write_settings(s)
    await s.show(s.random_values())
    s.check(len(host.stream_frames) == 1 and not sending.done(), "a stream frame got past HOLD")
    await host.run([setting("CONTROL", HOLD=0)])
    await sending

    # The host port is the stream's from a frame's first word to its commit.
    await s.within(host.stream([_stream_frame(s)]), "the stream to take a frame")
    await host.run(_too_early(Access(address_of("DOT_CORRECTION"), 0)))
    await _stream(s, [])
    await _check_events(s, "REFUSED")

    # A reset forgets a frame that waits, one that is half received, and one that has run over.
    await s.within(host.stream([[0xFFFF] * words] * 3), "the stream to take its frames")
    await s.clocks(4)
    await s.reset()
    await s.show()
    for surplus, clocks in ((0, words // 2), (40 * words, 4 * words)):
        sending = cocotb.start_soon(host.stream([_stream_frame(s, surplus)]))
        await s.clocks(clocks)
        sending.cancel()
        await s.reset()
        await _stream(s, [_stream_frame(s)])
        await _check_events(s, "SHOWN")


async def eeprom_key(s: Scenario) -> None:
    """Only the key starts programming, and the bus answers meanwhile. The controller's own test sees it to its end."""
    host = _host(s)
    await _check_description(s)
    key = register_map()["COMMAND"].fields["KEY"].values["EEPROM"]
    right = setting("COMMAND", CODE=Command.PROGRAM_EEPROM, KEY=key)
    wrong = [setting("COMMAND", CODE=Command.PROGRAM_EEPROM, KEY=key ^ 1 << bit) for bit in range(16)]
    await host.run([*wrong, *(replace(right, strobe=strobe) for strobe in (0b0001, 0b0111, 0b1011, 0b1110))])
    await s.show(s.random_values())
    await s.read_status()
    await _check_events(s, "REFUSED")
    await s.start_command(Command.PROGRAM_EEPROM)

    async def programming() -> None:
        await RisingEdge(s.harness.vprg_hv)

    await s.within(programming(), "the programming voltage")
    await s.commit({0: 1})
    await host.run(_too_early(Access(address_of("GRAYSCALE"), 2), setting("COMMIT", GO=1), right))
    status = await host.read("STATUS")
    s.check(not status["READY"] and not status["IDLE"], f"STATUS reads {status} during programming")
    await _check_events(s, "REFUSED")
    await s.reset()
