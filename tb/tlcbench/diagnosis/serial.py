"""Mistakes in how a microcontroller's serial port is used."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Severity
from tlcmodels.trace import Ints

from . import rules
from .evidence import Evidence
from .rules import Suspect
from .verdict import Doubt

_LEAST_CHANGES = 8
_MOST_LEFT_IN_PORT = 64
_MOST_PADDING = 16
_FRAMES_TRIED = 200


def find_spi_mode(seen: Evidence) -> Iterator[Suspect | Doubt]:
    link = seen.link
    clock, data = seen.pins[link.clock], seen.pins[link.data]
    if link.polarity or clock.rises < link.depth:
        return
    at_latch, at_data = seen.limits_between(link.clock, link.latch), seen.limits_between(link.clock, link.data)
    idles_high = _idles_high(seen)
    on_rise = _changes_on_rise(seen)
    if not on_rise and not (idles_high and seen.found(*at_latch, severity=Severity.ERROR)):
        return
    mode = 1 if not idles_high else 2 if on_rise or _changes_while_high(seen) else 3
    signs = [f"{clock.name} rests high"] * idles_high + [f"{data.name} changes as {clock.name} rises"] * (mode < 3)
    explains = {*(at_latch if idles_high else ()), *(at_data if mode < 3 else ()), "odd-values"}
    is_error = seen.found(*explains, severity=Severity.ERROR)
    message = f"{' and '.join(signs)}, as in SPI mode {mode}"
    cure = f"use SPI mode 0: {clock.name} rests low, and {data.name} changes as it falls"
    severity = Severity.ERROR if is_error else None
    found = rules.finding(rules.SPI_MODE, clock.opening.rises[0], message, cure, severity=severity)
    summary = f"the data is sent in SPI mode {mode}, and the chip needs mode 0"
    yield Suspect(found, "firmware", summary, explains)
    if on_rise and not is_error:
        why = f"{data.name} changes too close to the rise of {clock.name} to tell which bit the chip takes"
        yield Doubt(found.name, why, cure)


def _idles_high(seen: Evidence) -> bool:
    clock = seen.pins[seen.link.clock]
    spans, levels = np.diff(clock.opening.times), clock.opening.values[:-1]
    rests = levels[spans > 4 * clock.period_ps]
    return bool(rests.mean() > 0.9) if len(rests) else clock.first_level == clock.level == 1


def _changes_on_rise(seen: Evidence) -> bool:
    """Data that follows the rising edge by a few nanoseconds shows in the same sample or the next."""
    clock, changes = seen.pins[seen.link.clock].opening, seen.pins[seen.link.data].opening.times
    changes = changes[(changes >= clock.rises[0]) & (changes <= clock.rises[-1])]
    since = changes - clock.rises[clock.rises.searchsorted(changes, "right") - 1]
    # What the data pin does between bursts is of no account.
    since = since[since < seen.pins[seen.link.clock].period_ps]
    if len(since) < _LEAST_CHANGES:
        return False
    return bool((since == 0).mean() >= 0.5 and (since <= 1.5 * seen.sample_ps).mean() >= 0.9)


def _changes_while_high(seen: Evidence) -> bool:
    levels = seen.pins[seen.link.clock].opening.at(seen.pins[seen.link.data].opening.times)
    return bool(2 * levels.sum() > len(levels))


def find_early_latch(seen: Evidence) -> Iterator[Suspect]:
    """The latch rises in a burst of clocks, a few before its end."""
    link = seen.link
    clock, latch = seen.pins[link.clock], seen.pins[link.latch]
    rises, latches = clock.opening.rises, latch.opening.rises[:_FRAMES_TRIED]
    if seen.clock_runs_on or len(rises) < link.depth:
        return
    latches = latches[(latches > rises[0]) & (latches < rises[-1])]
    starts = rises.searchsorted(latches, "right").tolist()
    # Only with clocks under the latch is it sure that a burst of more than a frame was not meant so.
    exact = not seen.found("clock-during-latch", severity=Severity.ERROR)
    late = [_clocks_left(rises, start, seen.length, exact=exact) for start in starts]
    early = [(time, left) for time, left in zip(latches.tolist(), late, strict=True) if left]
    has_error = seen.found("clock-during-latch", *seen.limits_between(link.clock, link.latch), severity=Severity.ERROR)
    is_habit = len(early) >= max(2, len(late) / 2)
    # A single clock after the latch is the one that loads status, and a single case proves little.
    if not early or sum((has_error, is_habit, early[0][1] > 1)) < 2:
        return
    message = f"{latch.name} rose with {early[0][1]} clocks of the frame still to come"
    cure = f"wait until the SPI port is idle, and not only until its buffer is empty, before raising {latch.name}"
    severity = Severity.ERROR if has_error else None
    found = rules.finding(rules.EARLY_LATCH, early[0][0], message, cure, count=len(early), severity=severity)
    explains = rules.FRAMING | rules.WRONG_DATA | seen.limits_between(link.clock, link.latch)
    yield Suspect(found, "firmware", f"{latch.name} rises before SPI is idle", explains)


def _clocks_left(rises: Ints, start: int, length: int, *, exact: bool) -> int:
    """The clocks from `start` to the end of their burst, if that burst is one frame. Otherwise 0."""
    for end in range(start + 1, min(start + min(_MOST_LEFT_IN_PORT, length // 2), len(rises)) + 1):
        if end >= length:
            inside = np.diff(rises[end - length : end]).max()
            after = rises[end] - rises[end - 1] if end < len(rises) else 3 * inside
            before = rises[end - length] - rises[end - length - 1] if exact and end > length else 3 * inside
            if min(before, after) > 2 * inside:
                return end - start
    return 0


def find_shared_bus(seen: Evidence) -> Iterator[Suspect]:
    """Padding is the same in every frame, and a frame sent twice is a multiple."""
    frames = seen.frames
    usual = min((clocks for clocks in frames if clocks >= seen.length), default=0)
    if seen.clock_runs_on or not usual:
        return
    foreign = {clocks for clocks in frames if clocks > usual + _MOST_PADDING and clocks % usual > clocks // usual}
    foreign -= {clocks for clocks in foreign if clocks % seen.link.depth <= 1}
    if not foreign:
        return
    link = seen.link
    first_ps = min(times.first_ps for shape, times in seen.pulses[link.latch] if shape.clocks in foreign)
    count = sum(frames[clocks] for clocks in foreign)
    message = (
        f"{count} of {frames.total()} latches follow up to {max(foreign) - usual} more {link.clock.upper()} clocks "
        f"than the usual {usual}, as when another device shares the bus"
    )
    cure = (
        f"the chip has no select pin and takes in all that passes: send each frame whole and pulse "
        f"{link.latch.upper()} before the other device's turn, or give the chip pins of its own"
    )
    found = rules.finding(rules.SHARED_BUS, first_ps, message, cure, count=count)
    summary = "another device's traffic on the same SPI bus runs through the chip"
    yield Suspect(found, "firmware", summary, {"long-frame", "surplus-bits", "odd-values", *rules.READ_BACK})


def find_unwritten(seen: Evidence) -> Iterator[Suspect]:
    """Light before the data is a flash. Dot correction that never comes is there for good."""
    model = seen.model
    ports = [link for link in model.links if link.register == "dc"]
    enables = [pin for pin in rules.DC_ENABLES if pin in seen.pins]
    recorded = all({link.clock, link.latch, *link.when}.isdisjoint(model.unseen) for link in ports)
    if not (ports and recorded and model.from_power_up and seen.found("lit-before-data")) or seen.latches["dc"]:
        return
    if any(seen.pins[pin].level != 1 for pin in enables) or not (seen.cycles.any_light_latched and seen.cycles.clocked):
        return
    if any(seen.pins[link.latch].may_lose_pulses and seen.pins[pin].changes for link in ports for pin in link.when):
        return
    names = [pin.upper() for pin in enables]
    message = f"{names[0]} is high, and " if names else "the outputs run, and "
    message += "dot correction is never written after power-up"
    cure = "latch dot correction once, before BLANK first falls" + "".join(f", or tie {name} low" for name in names)
    found = rules.finding(rules.DC_NEVER_WRITTEN, seen.cycles.first_ps, message, cure)
    summary = "dot correction is never written, so each output's current stays arbitrary"
    yield Suspect(found, "firmware", summary, {"lit-before-data"})
