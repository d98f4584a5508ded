"""Accounts for the data: it moves with its clock, and away from the edge that takes it in."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Severity

from . import rules, thresholds
from .evidence import Evidence
from .loads import LoadTable
from .noise import noisy
from .rules import Suspect
from .verdict import Doubt

_LEAST_MOVES = 8


def find_spi_mode(seen: Evidence) -> Iterator[Suspect | Doubt]:
    link, loads = seen.link, seen.loads
    clock, data = seen.pins[link.clock], seen.pins[link.data]
    if clock.rises < link.depth:
        return
    at_latch, at_data = seen.limits_between(link.clock, link.latch), seen.limits_between(link.clock, link.data)
    idles_high = _idles_high(seen) and not (link.polarity and seen.pins[link.polarity].level == 0)
    on_edge = int(loads["on_edge"].sum())
    on_rise = on_edge >= _LEAST_MOVES // 2 and _changes_on_rise(seen)
    if not on_rise and not (idles_high and seen.found(*at_latch, severity=Severity.ERROR)):
        return
    mode = 1 if not idles_high else 2 if on_rise or _changes_while_high(seen) else 3
    signs = {f"{clock.name} rests high": idles_high, f"{data.name} changes as {clock.name} rises": mode < 3}
    explains = {*(at_latch if idles_high else ()), *(at_data if mode < 3 else ())}
    is_error = seen.found(*explains, severity=Severity.ERROR)
    message = f"{' and '.join(sign for sign, shows in signs.items() if shows)}, as in SPI mode {mode}"
    cure = f"use SPI mode 0: {clock.name} rests low, and {data.name} changes as it falls"
    severity = Severity.ERROR if is_error else None
    found = rules.finding(rules.SPI_MODE, clock.opening.rises[0], message, cure, severity=severity)
    summary = f"the values may be shifted by a bit, because they are sent in SPI mode {mode} and the chip needs mode 0"
    yield Suspect(found, "firmware", summary, {*explains, "odd-values", "wrong-picture", "wrong-command"}, link.clock)
    if on_rise and not is_error:
        why = f"{data.name} changes too close to the rise of {clock.name} to tell which bit the chip takes"
        yield Doubt(found.name, why, cure, finding=found)


def _changes_on_rise(seen: Evidence) -> bool:
    """Data that follows the rising edge by a few nanoseconds shows in the same sample or the next."""
    link = seen.link
    edges, changes = (
        link.edges({name: pin.opening for name, pin in seen.pins.items()}),
        seen.pins[link.data].opening.times,
    )
    changes = changes[(changes >= edges[0]) & (changes <= edges[-1])] if len(edges) else edges
    since = changes - edges[edges.searchsorted(changes, "right") - 1]
    # What the data pin does between bursts is of no account.
    since = since[since < seen.pins[link.clock].period_ps - seen.sample_ps / 2]
    if len(since) < _LEAST_MOVES:
        return False
    return bool((since == 0).mean() >= 0.5 and (since <= 1.5 * seen.sample_ps).mean() >= thresholds.MOSTLY)


def _idles_high(seen: Evidence) -> bool:
    clock = seen.pins[seen.link.clock]
    spans, levels = np.diff(clock.opening.times), clock.opening.values[:-1]
    rests = levels[spans > 4 * clock.period_ps]
    return bool(rests.mean() > 0.9) if len(rests) else clock.first_level == clock.level == 1


def _changes_while_high(seen: Evidence) -> bool:
    levels = seen.pins[seen.link.clock].opening.at(seen.pins[seen.link.data].opening.times)
    return bool(2 * levels.sum() > len(levels))


def find_stray_data(seen: Evidence) -> Iterator[Suspect]:
    """A testbench may drive anything between frames. On a board, data that leaves its clock has lost it, or floats."""
    for loads in seen.ports if seen.from_board else ():
        if {loads.link.clock, loads.link.data}.isdisjoint(seen.model.unseen):
            yield from _out_of_step(seen, loads)


def _out_of_step(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    link, moving = loads.link, loads["moves"] > 0
    data, clock = link.data.upper(), link.clock.upper()
    late, ups = int(loads["late_ups"].sum()), int(loads["ups"].sum())
    idle = loads["idle_moves"] > 0
    # Data that is set just before its clock is seen with it in some share of the bits, and in every load.
    with_edge = (2 * loads["on_edge"] >= loads["moves"]) & (loads["on_edge"] >= thresholds.HABIT)
    is_clean = moving & (loads["on_edge"] == 0) & (loads["moves"] >= _LEAST_MOVES // 2)
    if late and late < ups / 2 and (late >= thresholds.HABIT or (moving & (loads["late_ups"] == 0)).sum() >= 2):
        what = f"rises {late} times in the middle of a pulse of {clock}, and otherwise between them"
        yield noisy(seen, link.data, loads.first(loads["late_ups"] > 0), what, late)
        return
    if (odd := with_edge).any() and is_clean.sum() >= 2:
        what = f"{data} changes as {clock} rises"
    elif (odd := idle).any() and ((moving & ~idle & loads.whole).any() or (idle & (loads["clocks"] <= 1)).any()):
        what = f"{data} carries data while {clock} stands still"
    else:
        return
    message = f"{what}, in {loads.count(odd)} of {loads.count(moving)} loads"
    cure = f"look for a loose wire on {clock} or {data}, and for other code that uses these pins"
    found = rules.finding(rules.UNEXPLAINED, loads.first(odd), message, cure, count=loads.count(odd))
    yield Suspect(found, "either", f"some pictures may be wrong, because {what}", {"wrong-picture", "short-frame"})


def find_unwritten(seen: Evidence) -> Iterator[Suspect]:
    """Light before the data is a flash. Dot correction that never comes is there for good."""
    model = seen.model
    ports = [link for link in model.links if link.register == "dc"]
    enables = [pin for pin in rules.DC_ENABLES if pin in seen.pins]
    recorded = all({link.clock, link.latch, *link.when}.isdisjoint(model.unseen) for link in ports)
    if not (ports and recorded and model.from_power_up and seen.found("lit-before-data")) or seen.latches["dc"]:
        return
    if any(seen.pins[pin].level != 1 for pin in enables) or not (seen.light.highest and seen.complete.any()):
        return
    if any(seen.pins[link.latch].may_lose_pulses and seen.pins[pin].changes for link in ports for pin in link.when):
        return
    names = [pin.upper() for pin in enables]
    message = f"{names[0]} is high, and " if names else "the outputs run, and "
    message += "dot correction is never written after power-up"
    cure = "latch dot correction once, before BLANK first falls" + "".join(f", or tie {name} low" for name in names)
    found = rules.finding(rules.DC_NEVER_WRITTEN, seen.light.exposures.first(seen.complete), message, cure)
    summary = "the LEDs are uneven or dark, because dot correction is never written"
    yield Suspect(found, "firmware", summary, {"lit-before-data"})
