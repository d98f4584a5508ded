"""Accounts for the edges and the light of a whole recording, in the order in which the findings make good causes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from tlcmodels import Latch, Severity, Trace, Update
from tlcmodels.trace import side_by_side
from tlcmodels.units import format_time

from . import rules
from .counting import find_race, find_short_cycles, find_slow_clock
from .darkness import find_too_little
from .evidence import Evidence
from .framing import find_framing_faults, short_starts
from .light import find_unsteady_light
from .noise import find_inverted, find_moving_settings, find_noise, find_stray_latches, noisy
from .rules import Suspect
from .sampling import find_blurs
from .scan import find_row_faults, unseen_rows
from .serial import find_spi_mode, find_stray_data, find_unwritten
from .stuck import find_stuck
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
    failing: frozenset[str] = frozenset()
    """Rules whose warnings fail the check, as a witness asks for more than that no error is found."""


class Witness(Protocol):
    """Watches one reading of a recording go by, for a rule that needs more than the pins, such as expected pictures."""

    def add(self, trace: Trace, update: Update) -> None: ...

    def finish(self, examination: Examination) -> None:
        """Adds its suspects and doubts."""


def examine(seen: Evidence, pictures: Sequence[Latch]) -> Examination:
    """`pictures` are the first latches of the picture whose values are all known."""
    seen.close()
    # A floating pin leaves any count, at any sample rate.
    blurs = [] if any(seen.chatter) else find_blurs(seen)
    blurred = {blur.pin for blur in blurs}
    result = Examination(
        doubts=[blur.doubt for blur in blurs],
        data_is_blurred=not blurred.isdisjoint((seen.link.clock, seen.latch))
        or (seen.clock in blurred and seen.clock_runs_on),
        cycles_are_blurred=seen.blank in blurred,
    )
    found = [*_floating(seen), *find_stuck(seen, blurs), *find_inverted(seen)]
    is_dead = any(isinstance(entry, Suspect) and entry.finding.severity is Severity.ERROR for entry in found)
    if not result.data_is_blurred:
        noise = list(find_noise(seen))
        # Spikes on a latch cut the frames anywhere, which would pass for each fault of the framing.
        cut = is_dead or any(suspect.pin != seen.blank for suspect in noise)
        found += [*noise, *find_spi_mode(seen), *([] if cut else [*find_framing_faults(seen), *find_stray_data(seen)])]
        found += [*find_unwritten(seen), *find_moving_settings(seen), *([] if cut else find_stray_latches(seen))]
    if not blurred & {seen.clock, seen.blank} and not is_dead:
        found += [*find_slow_clock(seen), *find_race(seen), *find_row_faults(seen), *find_unsteady_light(seen)]
    if not result.data_is_blurred:
        if seen.top > 1 and seen.link.depth == seen.model.channels_per_chip * seen.top.bit_length():
            found += find_odd_values(pictures, seen.top.bit_length())
        found += find_short_cycles(seen)
    is_dead |= any(isinstance(entry, Suspect) and entry.finding.name == rules.NEVER_LIT.name for entry in found)
    if not blurs and not is_dead and all(isinstance(entry, Suspect) for entry in found):
        found += find_too_little(seen)
    result.suspects = _one_for_each([entry for entry in found if isinstance(entry, Suspect)])
    result.suspects += [Suspect(blur.finding, "capture", blur.doubt.why, pin=blur.pin) for blur in blurs]
    result.doubts += [entry for entry in found if isinstance(entry, Doubt)]
    result.unchecked = list(_never_seen(seen, blurred))
    return result


def _floating(seen: Evidence) -> Iterator[Suspect]:
    for pin, time_ps, changes in seen.chatter:
        what = f"changes {changes} times or more at random, and most of those were left out of the check"
        yield noisy(seen, pin, time_ps, what, changes, Severity.ERROR)


def _one_for_each(suspects: list[Suspect]) -> list[Suspect]:
    """Two accounts may come to the same rule, for the same pin."""
    first: dict[tuple[str, str], Suspect] = {}
    for suspect in suspects:
        first.setdefault((suspect.finding.name, suspect.pin), suspect)
    return list(first.values())


def _never_seen(seen: Evidence, blurred: set[str]) -> Iterator[str]:
    clocks = dict.fromkeys((seen.link.clock, seen.clock or seen.link.clock))
    if fine := [pin.upper() for pin in clocks if seen.pins[pin].may_lose_pulses and pin not in blurred]:
        yield f"pulses between samples: some on {', '.join(fine)} last one sample, though the counts add up"
    for loads in seen.ports:
        cut = short_starts(seen, loads)[0]
        for time_ps, clocks_seen in side_by_side(loads["time"][cut][:3], loads["clocks"][cut][:3]):
            yield f"the latch at {format_time(time_ps)}, as the file holds only {clocks_seen} clocks before it"
    yield from unseen_rows(seen)
