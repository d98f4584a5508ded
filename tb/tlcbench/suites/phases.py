"""Cases for every controller: the host strikes in each phase of the cycle, and the VIP's scoreboard watches."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from cocotb.triggers import First

from ..controllers.host_port import Command
from ..uvm.host_port import known
from ..uvm.phases import latch_pins, phases_of, shift_clocks
from ..uvm.scenario import Scenario
from . import common
from .suite import Case


def cases(parameters: Mapping[str, int], model_options: Mapping[str, Any] | None = None) -> list[Case]:
    scripts = {"every-phase": in_every_phase, "vip-pictures": pictures}
    return [Case(name, script, parameters, model_options or {}) for name, script in scripts.items()]


async def in_every_phase(s: Scenario) -> None:
    """A commit, a status command and a reset, each as each phase begins."""
    strikes = partial(s.commit, ()), partial(s.start_command, Command.READ_STATUS), s.reset
    for strike in strikes:
        for phase in phases_of(type(s.model)):
            if not s.scoreboard.frame:
                await s.show(s.random_values())
            # The pins of a chip with its own oscillator move only for a new frame.
            if phase in ("shifting", "latching") or (s.model.oscillator and phase != "resting"):
                await common.write_settings(s)
                await s.commit({0: s.random.getrandbits(1)})
            await s.within(_begins(s, phase), f"the phase {phase}")
            await strike()
            await s.settle()
    await s.show()


async def _begins(s: Scenario, phase: str) -> None:
    chip = type(s.model)
    while phase == "latching" and not known(s.harness.ready):
        await s.harness.ready.value_change
    if phase == "shifting":
        # A clock runs once it has given a few edges.
        for _ in range(4):
            await _until_change(s, shift_clocks(chip))
    elif phase == "latching":
        await _until_level(s, latch_pins(chip), 1)
    elif phase == "resting":
        await (s.clocks(32) if chip.oscillator else s.scans(1))
    else:
        await _until_level(s, [str(chip.blank_pin)], int(phase == "blanked"))


async def _until_change(s: Scenario, pins: list[str]) -> None:
    await First(*(getattr(s.harness, pin).value_change for pin in pins))


async def _until_level(s: Scenario, pins: list[str], level: int) -> None:
    await _until_change(s, pins)
    while not any(known(getattr(s.harness, pin)) == level for pin in pins):
        await _until_change(s, pins)


async def pictures(s: Scenario) -> None:
    """The scoreboard that users get agrees with the bench's own, which knows when each frame is due."""
    for _ in range(3):
        await s.commit(s.random_values())
        s.env.pictures.expect(s.scoreboard.outstanding[-1].grayscale)
    await s.within(s.env.pictures.all_shown(), "the pictures")
