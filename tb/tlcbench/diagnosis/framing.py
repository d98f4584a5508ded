"""Accounts for the clocks of each serial port: every one belongs to a latched load or to a known habit."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Finding, Severity
from tlcmodels.protocol import SHORT_FRAME
from tlcmodels.trace import Bools, Ints

from . import rules, thresholds
from .evidence import Evidence
from .loads import UNLATCHED, LoadTable
from .noise import noisy
from .rules import Suspect

_FRAMES_TRIED = 200
_GARBAGE = "the LEDs show garbage now and then"
_REGISTERS = {"dc": "dot correction", "bc": "brightness"}


def find_framing_faults(seen: Evidence) -> Iterator[Suspect]:
    for loads in seen.ports:
        if loads is seen.loads and seen.clock_runs_on and not seen.link.inhibit:
            yield from _pushed_out(seen, loads)
        elif loads.link.latch:
            yield from _wrong_register(seen, loads)
            yield from _early_latch(seen, loads)
            yield from _missed_latch(seen, loads)
            yield from _uneven(seen, loads)
            yield from _short_start(seen, loads)
        else:
            yield from _refused_frames(seen, loads)


def _explained(seen: Evidence, loads: LoadTable) -> set[str]:
    return {*rules.FRAMING, *rules.WRONG_DATA, *seen.limits_between(loads.link.clock, loads.link.latch)}


def _lengths(seen: Evidence, loads: LoadTable) -> Ints:
    """The clocks that each load's register holds."""
    depths = np.array([link.depth for link in loads.links], np.int64)
    lengths: Ints = seen.model.chain * depths[np.maximum(loads["register"], 0)]
    return lengths


def _wrong_register(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    if len(loads.links) < 2 or not seen.pins[pin := next(iter(loads.link.when))].changes:
        return
    name, lengths, foreign = pin.upper(), _lengths(seen, loads), loads["foreign"]
    other = _REGISTERS.get(loads.links[-1].register, "")
    pictures = (loads["register"] > 0) & (loads["clocks"] >= seen.length) & (lengths < seen.length)
    pictures &= (loads["twice"] == 0) & (loads["clocks"] - foreign - seen.length >= 0)
    # The clock that loads status comes before the mode changes.
    mixed = (foreign > 1) & (loads["register"] != UNLATCHED)
    # A parallel port has a shift register for each setting, and a driver may test the chain with any of them.
    is_stray = (seen.from_board or seen.is_running) and loads.link.depth > seen.model.channels_per_chip
    if (odd := pictures & (np.cumsum(loads.of(seen.picture) & (lengths > 0)) + np.cumsum(pictures) > 1)).any():
        message = f"{name} selects another register for a load of {loads.first(odd, 'clocks')} clocks, as a picture has"
        summary = f"some pictures never show and the LEDs are uneven, because {name} sends them to {other}"
    elif (odd := mixed & (loads["clocks"] - foreign < lengths)).any():
        message = f"{name} changes in the middle of a load, after {loads.first(odd, 'foreign')} clocks"
        summary = f"{_GARBAGE}, because {name} changes before the load has been latched"
    elif (odd := mixed & is_stray).any():
        message = f"{loads.first(odd, 'foreign')} clocks are sent, and {name} changes before they are latched"
        summary = f"a load has no effect, because {name} changes before it is latched"
    else:
        return
    cure = (
        f"set {name} before the first clock of a load, and keep it driven until {loads.link.latch.upper()} has pulsed"
    )
    found = rules.finding(rules.WRONG_REGISTER, loads.first(odd), message, cure, count=loads.count(odd))
    explains = _explained(seen, loads) | seen.limits_on(pin) | {"unused-dot-correction", "first-bit-at-risk"}
    yield Suspect(found, "either", summary, explains, pin)


def _early_latch(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    """The latch rises in a burst of clocks, a few before its end."""
    link = loads.link
    clock, latch = seen.pins[link.clock], seen.pins[link.latch]
    rises, latches = clock.opening.rises, latch.opening.rises[:_FRAMES_TRIED]
    if len(rises) < link.depth or (link.inhibit and seen.clock_runs_on):
        return
    latches = latches[(latches > rises[0]) & (latches < rises[-1])]
    starts = rises.searchsorted(latches, "right").tolist()
    # Only with clocks under the latch is it sure that a burst of more than a frame was not meant so.
    exact = not seen.found("clock-during-latch", severity=Severity.ERROR)
    late = [_clocks_left(rises, start, link.depth * seen.model.chain, exact=exact) for start in starts]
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
    summary = f"the picture is shifted or garbled, because {latch.name} rises before SPI is idle"
    yield Suspect(found, "firmware", summary, _explained(seen, loads), link.latch)


def _clocks_left(rises: Ints, start: int, length: int, *, exact: bool) -> int:
    """The clocks from `start` to the end of their burst, if that burst is one frame. Otherwise 0."""
    last = min(start + min(thresholds.MOST_LEFT_IN_PORT, length // 2), len(rises))
    pauses = (
        np.diff(rises[start:], append=1 << 62)[: last - start]
        if last == len(rises)
        else np.diff(rises[start : last + 1])
    )
    end = start + 1 + int(pauses.argmax()) if len(pauses) else 0
    if end < max(length, 2):
        return 0
    inside = np.diff(rises[end - length : end]).max(initial=0)
    before = rises[end - length] - rises[end - length - 1] if exact and end > length else pauses.max()
    return end - start if min(before, pauses.max()) > 2 * inside else 0


def _missed_latch(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    """Several loads' clocks with a pause between them and no latch. Only dot correction is sent twice on purpose."""
    own = loads["clocks"] - loads["foreign"]
    sent = loads.whole & (loads["register"] == 0) & (own >= seen.model.chain * loads.link.depth)
    if not sent.any() or loads.link.register != seen.picture or seen.found("clock-during-latch"):
        return
    usual, latch = int(own[sent].min()), loads.link.latch.upper()
    frames = (own + usual // 16) // usual
    apart = loads["longest"] > 2 * loads["longest"][sent & (own == usual)].max()
    latched = (loads["register"] == 0) & (frames > 1) & (np.abs(own - frames * usual) <= frames)
    # The first row may begin, and the last end, in the middle of a load.
    at_the_start = (loads["register"] == 0) & (loads["first"] == 1) & (own > usual + 1) & apart
    at_the_end = (loads["register"] == UNLATCHED) & (own > usual + thresholds.MOST_PADDING) & apart
    if not (odd := (latched & apart) | ((at_the_start | at_the_end) & (own >= 2 * usual - 2))).any():
        return
    message = f"{loads.first(odd, 'clocks')} clocks pass with no pulse on {latch}, where a frame has {usual}"
    cure = f"pulse {latch} after every frame; if the program does, look for a loose wire"
    found = rules.finding(rules.MISSED_LATCH, loads.first(odd, "began"), message, cure, count=loads.count(odd))
    summary = f"some pictures never show, because no pulse on {latch} follows them"
    yield Suspect(
        found, "either", summary, {"long-frame", "surplus-bits", "wrong-picture", *rules.ROWS}, loads.link.latch
    )


def _odd_lengths(seen: Evidence, loads: LoadTable, at: int) -> tuple[Bools, Ints, int]:
    """A register's loads that differ from its usual one by no whole chip and no habit, by how much, and the usual."""
    link, own = loads.links[at], loads["clocks"] - loads["foreign"] * (loads["foreign"] > 1)
    sent = loads.whole & (loads["register"] == at) & (own > 1)
    length = link.depth * seen.model.chain
    exact = sent & (own >= length) & (own <= length + 1)
    usual = int(np.median(own[exact if exact.any() else sent])) if sent.any() else 0
    over = own - usual
    odd = sent & (over % link.depth != 0)
    if link.status or any(other.status for other in loads.links):
        # The clock that loads status stands apart, or follows only the first frames after another register.
        others = np.append([True, True], (loads["register"] != at) | (loads["first"] == 1) | (own < length))
        apart = loads["lead"] > 1.5 * loads["fastest"] + seen.sample_ps
        is_status = others[1:-1] | others[:-2] | (apart == (own == length + 1)) & apart[sent].any()
        odd &= ~((own % link.depth <= 1) & (own >= length) & (is_status | (not seen.from_board)))
    return odd, over, usual


def _uneven(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    for at, link in enumerate(loads.links):
        odd, over, usual = _odd_lengths(seen, loads, at)
        length, clock, name = link.depth * seen.model.chain, seen.pins[link.clock], link.clock.upper()
        sent = loads.whole & (loads["register"] == at)
        runts = sent & (loads["fastest"] + seen.sample_ps < thresholds.RUNT * clock.period_ps) & (loads["fastest"] > 0)
        runts &= (loads["clocks"] > length) & ((loads["clocks"] % 8 > 1) | odd) & seen.from_board
        if runts.any():
            what = f"has spikes that add clocks to {loads.count(runts)} of {loads.count(sent)} loads"
            yield noisy(seen, link.clock, loads.first(runts), what, loads.count(runts))
        if not odd.any():
            continue
        count, lengths = loads.count(odd), over[odd] + usual
        tally = f"{count} of {loads.count(sent)} latches follow"
        surplus = odd & (over + usual > length + thresholds.MOST_PADDING)
        # Another device's traffic may go on under the latch too, and then cuts the count anywhere.
        if (
            surplus.any() and (lengths.min() >= length or seen.found("clock-during-latch"))
        ) or 2 * surplus.sum() > odd.sum():
            yield _shared_bus(seen, loads, surplus, f"{tally} up to {lengths.max() - length} more {name} clocks")
            continue
        span = f"{lengths.min()} to {lengths.max()}" if count > 1 and np.ptp(lengths) else str(lengths[0])
        message = f"{tally} {span} {name} clocks, where the others follow {usual}"
        # A program sends whole bytes. A wire loses or adds single clocks.
        by_wire = seen.from_board and bool(((over[odd] % 8 != 0) & ((lengths % 8 > 1) | (abs(over[odd]) == 1))).any())
        cure = "send the same number of bits for every latch"
        why = "the frames differ in length"
        if by_wire:
            cure = f"shorten {name}'s wire, run a ground beside it, fit 33 to 100 Ω at its source, or slow it down"
            why = f"{name} {'gains' if over[odd].min() > 0 else 'loses'} clocks on its way, as on a long or loose wire"
        found = rules.finding(rules.UNEVEN_LOADS, loads.first(odd), message, cure, count=count)
        explains = _explained(seen, loads) | (seen.limits_on(link.clock) if by_wire else set())
        is_cut = lengths.min() < length - thresholds.MOST_PADDING and seen.found("clock-during-latch")
        if is_cut or (lengths.max() < length and not by_wire):
            continue  # The model's findings say more.
        yield Suspect(found, "wiring" if by_wire else "firmware", f"{_GARBAGE}, because {why}", explains, link.clock)


def _shared_bus(seen: Evidence, loads: LoadTable, odd: Bools, tally: str) -> Suspect:
    message = f"{tally} than the chain holds, as when another device shares the bus"
    cure = (
        f"the chip has no select pin and takes in all that passes: send each frame whole and pulse "
        f"{loads.link.latch.upper()} before the other device's turn, or give the chip pins of its own"
    )
    found = rules.finding(rules.SHARED_BUS, loads.first(odd), message, cure, count=loads.count(odd))
    summary = f"{_GARBAGE}, because another device's traffic on the same SPI bus runs through the chip"
    return Suspect(found, "firmware", summary, _explained(seen, loads))


def short_starts(seen: Evidence, loads: LoadTable) -> tuple[Bools, Bools]:
    """First loads that are short: those that the start of the recording may have cut, and those that it has not."""
    short = (loads["first"] == 1) & (loads["register"] >= 0) & (loads["clocks"] > 0)
    short &= loads["clocks"] < _lengths(seen, loads)
    short[:1] &= not seen.model.from_power_up
    silence_ps = loads["began"] - (seen.start_ps or 0)
    seen_whole = short & (np.arange(len(loads)) == 0) & (loads["clocks"] > thresholds.FEW_CLOCKS) & loads.whole.any()
    seen_whole &= silence_ps > thresholds.BURST_PAUSE * loads["longest"].max(initial=0)
    return short & ~seen_whole, seen_whole


def _short_start(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    """The model cannot know that the clock had been at rest for long."""
    if (odd := short_starts(seen, loads)[1]).any() and not seen.found(SHORT_FRAME.name, severity=Severity.ERROR):
        clocks, length = loads.first(odd, "clocks"), int(_lengths(seen, loads)[0])
        message = f"{loads.link.latch.upper()} rose after {clocks} clocks, and the chain holds {length} bits"
        summary = "the far end of the chain shows old data at first, because the first frame is too short"
        yield Suspect(Finding(SHORT_FRAME, loads.first(odd), message), "firmware", summary)


def _refused_frames(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    """The model of a chip with no latch pin must allow that clocks are for its PWM, unless most frames have no more."""
    if (
        not seen.from_board
        or loads.median("clocks", loads.whole) != seen.length
        or seen.found("pause-in-frame", "missing-pause", "wrong-command", "short-frame")
    ):
        return
    if (
        odd := (loads["clocks"] > seen.length + thresholds.MOST_PADDING)
        & (loads.whole | (loads["clocks"] >= 2 * seen.length))
    ).any():
        message = f"{loads.first(odd, 'clocks')} clocks pass with no latch, where a frame has {seen.length}"
        cure = f"look for a loose wire on {' or '.join(loads.link.inputs).upper()}"
        found = rules.finding(rules.MISSED_LATCH, loads.first(odd, "began"), message, cure, count=loads.count(odd))
        summary = "some pictures never show, because the chips do not take their frames"
        yield Suspect(found, "either", summary, {"wrong-picture"})


def _pushed_out(seen: Evidence, loads: LoadTable) -> Iterator[Suspect]:
    """Under a clock that runs on, the frame is the last bits before the latch. Earlier data falls off the chain."""
    sent = (loads["reach"] > 0) & (loads["register"] != UNLATCHED)
    lost = loads["reach"] > seen.length + seen.link.depth
    clock, data, latch = (pin.upper() for pin in seen.link.inputs)
    if (odd := lost & sent).any() and not seen.light.highest:
        message = f"{data} carries data {loads.first(odd, 'reach')} clocks before the latch, and only zeros follow it"
        cure = f"send the frame with the last {seen.length} clocks before {latch} rises, or check the number of chips"
        found = rules.finding(rules.NEVER_LIT, loads.first(odd), message, cure, count=loads.count(odd))
        summary = f"no LED ever lights, because {clock} runs on and pushes each frame out before it is latched"
        yield Suspect(found, "firmware", summary, rules.FRAMING | rules.WRONG_DATA)
    elif (sent & ~lost).any():
        # The last row may end in the middle of a frame, but not a whole cycle after it.
        odd = lost & (sent | (loads["reach"] > seen.length + loads["clocks"][sent & ~lost].min()))
        if (odd := odd & (loads["first"] == 0) & (seen.from_board or seen.is_running)).any():
            message = f"{data} carries data {loads.first(odd, 'reach')} clocks before {latch} next rises"
            cure = f"pulse {latch} after every frame; if the program does, look for a loose wire"
            found = rules.finding(rules.MISSED_LATCH, loads.first(odd, "began"), message, cure, count=loads.count(odd))
            summary = f"some pictures never show, because {clock} pushes them out before a latch comes"
            yield Suspect(found, "either", summary, {"wrong-picture", *rules.ROWS}, seen.latch)
