"""Faults in how the grayscale clock and BLANK make the cycles."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Severity
from tlcmodels.units import format_span

from . import rules
from .evidence import BLANK, Evidence
from .rules import Suspect

_LEAST_CYCLES = 3
_LEAST_RACES = 5


def find_stalls(seen: Evidence) -> Iterator[Suspect]:
    stalls = max(seen.cycles.within, seen.cycles.at_end, key=lambda part: sum(part.unsteady.values()))
    if not seen.clock or seen.cycles.clocked < _LEAST_CYCLES or not (pauses := stalls.unsteady):
        return
    name, count = seen.clock.upper(), sum(pauses.values())
    message = (
        f"{name} stops for up to {format_span(max(pauses))} with outputs on, in {count} of {seen.cycles.clocked} cycles"
    )
    cure = f"make {name} and BLANK with a hardware timer, so that no interrupt or scheduler can hold them up"
    first_ps = min(stalls.first_ps[pause] for pause in pauses)
    found = rules.finding(rules.STALLED_CLOCK, first_ps, message, cure, count=count)
    yield Suspect(found, "firmware", f"{name} stalls in some cycles, which are then brighter than the rest")


def find_short_cycles(seen: Evidence) -> Iterator[Suspect]:
    cycles = seen.cycles
    if not seen.clock or not cycles.are_short:
        return
    name = seen.clock.upper()
    message = f"cycles have {cycles.usual_clocks} {name} clocks, and the values go up to {cycles.needed}"
    cure = f"give {seen.top + 1} clocks between BLANK pulses, or scale the values to the cycle"
    if seen.sample_ps:
        cure += f"; if {name} is faster than half the sample rate, it is aliased and needs a faster capture"
    # A testbench often gives a few token clocks after each frame. That is no display, and nobody sees it.
    is_display = cycles.short >= _LEAST_CYCLES and (
        seen.is_running or 2 * cycles.clocked_ps > cycles.last_ps - cycles.first_ps
    )
    severity = None if is_display and cycles.are_far_too_short else Severity.NOTE
    found = rules.finding(
        rules.SHORT_CYCLE, cycles.first_short_ps, message, cure, count=cycles.short, severity=severity
    )
    yield Suspect(found, "firmware", "BLANK ends each cycle long before the count reaches the latched values")


def find_race(seen: Evidence) -> Iterator[Suspect]:
    """One shared sample is chance. The same in every cycle, as the samples slide past the edges, is a race."""
    if not seen.clock or not seen.sample_ps:
        return
    limits = [x for x in seen.model.limits if {x.first.pin, x.second.pin} == {BLANK, seen.clock}]
    edges = {(x.first if x.first.pin == BLANK else x.second).kind for x in limits if seen.found(x.rule.name)}
    raced = [
        edge
        for edge, count in seen.races.items()
        if edge in edges and count >= max(_LEAST_RACES, 0.95 * seen.pins[BLANK].changes // 2)
    ]
    if not raced:
        return
    name, times, count = seen.clock.upper(), getattr(seen.pins[BLANK].opening, raced[0]), seen.races[raced[0]]
    # BLANK's spacing changes by one sample each time that its edge crosses from one sample to the next.
    slides = (np.abs(np.diff(times, 2)) > seen.sample_ps / 2).any()
    which = "both edges of BLANK share" if len(raced) > 1 else f"BLANK's {raced[0][:-1]} shares"
    message = f"{which} a sample with a rise of {name} in {count} cycles of {max(count, seen.pins[BLANK].rises)}"
    cure = f"move BLANK's edges to where {name} falls, or pause {name} around them"
    severity = (
        None if slides or seen.found(*(x.rule.name for x in limits), severity=Severity.ERROR) else Severity.UNDECIDED
    )
    found = rules.finding(rules.BLANK_RACE, times[0], message, cure, count=count, severity=severity)
    summary = f"BLANK races {name} in every cycle, so the chip may drop whole cycles"
    yield Suspect(found, "firmware", summary, {limit.rule.name for limit in limits})
