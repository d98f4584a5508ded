"""Steps that the scripts of the buses share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from ...controllers.host_port import Select
from ...controllers.registers import register_map
from ...uvm.host_port import known
from ...uvm.scenario import Scenario
from .accesses import setting

if TYPE_CHECKING:
    from .host import BusHost


def host_of(s: Scenario) -> BusHost:
    host = cast("BusHost", s.env.host.port)
    host.pick.seed(s.random.getrandbits(32))
    return host


async def check_description(s: Scenario) -> None:
    """Also that everything with a reset value in the map has it."""
    host = host_of(s)
    description = host.layout.description()
    for name, register in register_map().items():
        wanted = {label: field.reset for label, field in register.fields.items() if field.reset is not None}
        if wanted := wanted | description.get(name, {}):
            fields = await host.read(name)
            s.check(fields == wanted, f"{name} reads {fields}, not {wanted}")


async def check_events(s: Scenario, *at_least: str) -> None:
    """IRQ_STATUS has what happened and no more, `irq` follows the mask, and each bit is cleared alone."""
    host, bits = host_of(s), register_map()["IRQ_STATUS"].fields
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
    s.check(count == host.frames_shown % (1 << 16), f"FRAMES reads {count} after {host.frames_shown} frames")


def stream_frame(s: Scenario, surplus: int = 0) -> list[int]:
    """With junk above each value."""
    plane = s.target.planes[Select.GRAYSCALE]
    return [s.random.getrandbits(16) for _ in range(plane.size + surplus)]


async def stream(s: Scenario, frames: Sequence[Sequence[int]]) -> None:
    """Returns once the whole frames among them have been seen."""
    host = host_of(s)
    await s.within(host.stream(frames), "the stream to take its frames")
    await s.until(lambda: not host.stream_frames, "a stream frame to be committed")
    await s.settle()
