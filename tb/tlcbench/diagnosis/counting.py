"""Faults in how the grayscale clock and BLANK make every cycle."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tlcmodels import Severity
from tlcmodels.units import SECOND

from . import rules, thresholds
from .evidence import Evidence
from .rules import Suspect
from .wording import format_hz


class ShortCycles(NamedTuple):
    cycles: int
    first_ps: int
    clocks: int
    needed: int

    @property
    def are_far_too_short(self) -> bool:
        return self.clocks < thresholds.FAR_TOO_SHORT_CYCLE * self.needed


def short_cycles(seen: Evidence) -> ShortCycles | None:
    """Where most cycles end long before the count reaches the latched values."""
    table = seen.light.exposures
    judged = seen.complete & (table["needs"] > 0) & (table["clocks"] > 0)
    short = judged & (table["clocks"] < thresholds.SHORT_CYCLE * table["needs"])
    if 2 * table.count(short) <= table.count(judged):
        return None
    usual = table.median("clocks", seen.complete)
    return ShortCycles(table.count(short), table.first(short), usual, int(table["needs"][short].max()))


def find_slow_clock(seen: Evidence) -> Iterator[Suspect]:
    """So slow that it is a fault whatever the values are."""
    if not seen.clock or not seen.from_board or not (clock := seen.pins[seen.clock]).period_ps:
        return
    if seen.windows >= thresholds.HABIT and clock.rises < seen.windows * thresholds.FEW_CLOCKS // 2:
        hz = format_hz(SECOND / clock.period_ps)
        message = f"{clock.name} gives {clock.rises} clocks at {hz} in {seen.windows} cycles of {seen.top + 1} steps"
        cure = f"see whether other code, such as a tone, a servo or analogWrite, has taken the timer of {clock.name}"
        found = rules.finding(rules.SHORT_CYCLE, clock.opening.times[0], message, cure)
        summary = f"the LEDs flash or stay dark, because {clock.name} is far too slow"
        yield Suspect(found, "firmware", summary, rules.COUNTING, seen.clock)


def find_short_cycles(seen: Evidence) -> Iterator[Suspect]:
    if not seen.clock or not (short := short_cycles(seen)):
        return
    name, table = seen.clock.upper(), seen.light.exposures
    message = f"cycles have {short.clocks} {name} clocks, and the values go up to {short.needed}"
    cure = f"give {seen.top + 1} clocks between BLANK pulses, or scale the values to the cycle"
    if seen.sample_ps:
        cure += f"; if {name} is faster than half the sample rate, it is aliased and needs a faster capture"
    # A testbench often gives a few token clocks after each frame. That is no display, and nobody sees it.
    mostly_lit = table["length"][seen.complete].sum() > np.maximum(table["gap"], 0).sum()
    is_display = short.cycles >= thresholds.HABIT and (seen.is_running or mostly_lit)
    severity = None if is_display and short.are_far_too_short else Severity.NOTE
    found = rules.finding(rules.SHORT_CYCLE, short.first_ps, message, cure, count=short.cycles, severity=severity)
    summary = "all the higher values look alike, because BLANK ends each cycle long before the count reaches them"
    yield Suspect(found, "firmware", summary, {"wrong-picture"})


def find_race(seen: Evidence) -> Iterator[Suspect]:
    """One shared sample is chance. The same in every cycle, as the samples slide past the edges, is a race."""
    if not seen.clock or not seen.blank or not seen.sample_ps:
        return
    blank = seen.pins[seen.blank]
    limits = [x for x in seen.model.limits if {x.first.pin, x.second.pin} == {seen.blank, seen.clock}]
    edges = {(x.first if x.first.pin == seen.blank else x.second).kind for x in limits if seen.found(x.rule.name)}
    least = max(thresholds.LEAST_RACES, thresholds.RACE * blank.changes // 2)
    if not (raced := [edge for edge, count in seen.races.items() if edge in edges and count >= least]):
        return
    name, times, count = seen.clock.upper(), getattr(blank.opening, raced[0]), seen.races[raced[0]]
    # BLANK's spacing changes by one sample each time that its edge crosses from one sample to the next.
    slides = (np.abs(np.diff(times, 2)) > seen.sample_ps / 2).any()
    which = "both edges of BLANK share" if len(raced) > 1 else f"BLANK's {raced[0][:-1]} shares"
    message = f"{which} a sample with a rise of {name} in {count} cycles of {max(count, blank.rises)}"
    cure = f"move BLANK's edges to where {name} falls, or pause {name} around them"
    is_sure = slides or seen.found(*(x.rule.name for x in limits), severity=Severity.ERROR)
    severity = None if is_sure else Severity.UNDECIDED
    found = rules.finding(rules.BLANK_RACE, times[0], message, cure, count=count, severity=severity)
    summary = f"the LEDs may flicker, because BLANK races {name} in every cycle and the chip may drop whole cycles"
    yield Suspect(found, "firmware", summary, {limit.rule.name for limit in limits})
