"""Applies the rules on a whole recording, in the order in which their findings make good causes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

from tlcmodels import Latch, Severity, Trace, Update

from . import rules
from .evidence import BLANK, Evidence
from .light import find_race, find_short_cycles, find_stalls
from .noise import find_inverted, find_noise
from .rules import Suspect
from .sampling import find_blurs
from .serial import find_early_latch, find_shared_bus, find_spi_mode, find_unwritten
from .stuck import find_stuck, find_too_little
from .values import find_odd_values
from .verdict import Doubt


@dataclass
class Examination:
    suspects: list[Suspect] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    data_is_blurred: bool = False
    """The analyser could not follow the serial port, so the chain and the values are not to be trusted."""
    cycles_are_blurred: bool = False
    """It missed pulses of BLANK, so the refresh rate is not."""


class Witness(Protocol):
    """Watches one reading of a recording go by, for a rule that needs more than the pins, such as expected pictures."""

    def add(self, trace: Trace, update: Update) -> None: ...

    def finish(self, examination: Examination) -> None:
        """Adds its suspects and doubts."""


def examine(seen: Evidence, pictures: Sequence[Latch]) -> Examination:
    """`pictures` are the first latches of the picture whose values are all known."""
    blurs = find_blurs(seen)
    blurred = {blur.pin for blur in blurs}
    result = Examination(
        doubts=[blur.doubt for blur in blurs],
        unchecked=_never_seen(seen, blurred),
        data_is_blurred=not blurred.isdisjoint((seen.link.clock, seen.link.latch))
        or (seen.clock in blurred and seen.clock_runs_on),
        cycles_are_blurred=BLANK in blurred,
    )
    found = [*find_stuck(seen, blurs), *find_inverted(seen)]
    if not result.data_is_blurred:
        noise = list(find_noise(seen))
        # Spikes cut the frames anywhere, which would pass for each of these.
        found += noise or [*find_early_latch(seen), *find_shared_bus(seen)]
        found += [*find_spi_mode(seen), *find_unwritten(seen)]
    if seen.clock not in blurred:
        found += [*find_race(seen), *find_stalls(seen)]
    if not result.data_is_blurred:
        if seen.top > 1 and seen.link.depth == seen.model.channels_per_chip * seen.top.bit_length():
            found += find_odd_values(pictures, seen.top.bit_length())
        found += find_short_cycles(seen)
    result.suspects = [entry for entry in found if isinstance(entry, Suspect)]
    result.suspects += [Suspect(blur.finding, "capture", blur.doubt.why) for blur in blurs]
    result.doubts += [entry for entry in found if isinstance(entry, Doubt)]
    dead = (rules.STUCK_PIN.name, rules.INVERTED_PIN.name)
    if not result.doubts and not any(
        x.finding.name in dead and x.finding.severity is Severity.ERROR for x in result.suspects
    ):
        result.doubts += find_too_little(seen)
    return result


def _never_seen(seen: Evidence, blurred: set[str]) -> list[str]:
    """A driver that shows nothing breaks few rules."""
    lines = []
    clocks = dict.fromkeys((seen.link.clock, seen.clock or seen.link.clock))
    if fine := [pin.upper() for pin in clocks if seen.pins[pin].may_lose_pulses and pin not in blurred]:
        lines.append(f"pulses between samples: some on {', '.join(fine)} last one sample, though the counts add up")
    if seen.latches and not seen.latches[seen.picture]:
        lines.append(f"the picture, as {', '.join(seen.latches)} data was latched but no {seen.picture} data")
    if not seen.cycles.any_seen and BLANK not in seen.model.unseen:
        lines.append("the light, as the file holds no whole cycle of it")
    return lines
