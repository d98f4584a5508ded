"""Pins that never move while the rest of the driver runs."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from tlcmodels import Severity
from tlcmodels.links import Link

from . import rules, thresholds
from .evidence import Evidence
from .loads import LoadTable
from .rules import Suspect
from .sampling import Blur, hidden_clock_hz, rate_for
from .verdict import Doubt

_LEVELS = ("low", "high")
_DARK = "the LEDs stay dark"

Result = Iterator[Suspect | Doubt]


def find_stuck(seen: Evidence, blurs: Collection[Blur]) -> Result:
    narrowest = min((pin.narrowest for pin in seen.pins.values() if pin.narrowest is not None), default=0)
    coarse = seen.sample_ps > thresholds.QUICKEST_PULSE_PS and narrowest < thresholds.SAMPLES_IN_PERIOD
    pulses_can_hide = bool(blurs) or coarse
    if seen.blank:
        yield from _blank(seen, seen.blank, pulses_can_hide)
    yield from _grayscale_clock(seen)
    for port in seen.ports:
        if port.link.latch:
            yield from _latch(seen, port.link, pulses_can_hide)
    if all(blur.pin != seen.link.clock for blur in blurs):
        for port in seen.ports:
            yield from _shift_clock(seen, port.link, pulses_can_hide)
        yield from _select(seen, seen.loads)
        yield from _data(seen)


def stuck(seen: Evidence, pin: str, while_: str, sight: str, explains: Collection[str]) -> Suspect:
    name, level = seen.pins[pin].name, _LEVELS[bool(seen.pins[pin].level)]
    how = "is tied" if pin in seen.model.tied else "stays"
    cure = (
        f"check the probe, then follow {name} from the controller to the chip: an open wire, a short to "
        f"{'the supply' if level == 'high' else 'ground'}, or a pin that was never made an output"
    )
    found = rules.finding(rules.STUCK_PIN, 0, f"{name} {how} {level} from start to end, while {while_}", cure)
    every = {*explains, *seen.limits_on(pin), *rules.WRONG_DATA}
    return Suspect(found, "wiring", f"{sight}, because {name} is stuck {level}", every, pin)


def _unless_missed(seen: Evidence, suspect: Suspect, missed: bool) -> Result:
    if not missed or suspect.pin in seen.model.tied:
        yield suspect
        return
    why = f"{suspect.pin.upper()} is stuck, or its pulses all fell between samples"
    evidence, remedy = suspect.finding.message, f"capture at {rate_for(seen, thresholds.QUICKEST_CLOCK_HZ)} or more"
    message = f"{evidence}, but the samples are far enough apart to miss it"
    found = rules.finding(rules.UNDER_SAMPLED, 0, message, remedy)
    yield Suspect(found, "capture", why, pin=suspect.pin)
    yield Doubt(found.name, why, remedy, True, {*suspect.explains, "nothing-latched"}, evidence, found)


def _blank(seen: Evidence, blank: str, pulses_can_hide: bool) -> Result:
    level, latches = seen.pins[blank].stuck_at, seen.latches[seen.picture]
    counted = seen.pins[seen.clock].rises if seen.clock else 0
    work = f"{latches} frames are latched" + (f" and {seen.clock.upper()} runs" if seen.clock and counted else "")
    if level == 1 and latches >= 2 and seen.light.highest:
        if (latches >= thresholds.HABIT and seen.keeps_on) or (counted > 2 * seen.top and not seen.clock_runs_on):
            yield stuck(seen, blank, work, _DARK, rules.COUNTING)
    elif level == 0 and seen.clock:
        clocks = max(seen.most_clocks, counted)
        overrun = latches >= 2 and clocks > (1 + thresholds.UNEVEN_CLOCKS if seen.keeps_on else 2) * seen.top
        overrun |= seen.from_board and latches > thresholds.HABIT and clocks > 2 * seen.light.highest > 0
        is_counting = clocks > seen.top or (latches and seen.clock in seen.model.unseen)
        if overrun or (seen.span_ps > thresholds.LONGEST_CYCLE_PS and is_counting):
            suspect = stuck(seen, blank, work, "the LEDs are dark after the first cycle", rules.COUNTING | rules.ROWS)
            yield from _unless_missed(seen, suspect, pulses_can_hide)


def _grayscale_clock(seen: Evidence) -> Result:
    if not seen.clock or not seen.blank or seen.pins[seen.clock].stuck_at is None or seen.blank in seen.model.unseen:
        return
    blank = seen.pins[seen.blank]
    if seen.windows >= 2 and (seen.latches.total() >= 2 or blank.period_ps >= thresholds.SHORTEST_CYCLE_PS):
        work = f"{blank.name} starts {seen.windows} cycles"
    elif seen.keeps_on and blank.stuck_at != 1:
        work = f"{seen.latches.total()} frames are latched"
    else:
        return
    suspect = stuck(seen, seen.clock, work, _DARK, rules.COUNTING | rules.FRAMING)
    yield from _unless_missed(seen, suspect, bool(hidden_clock_hz(seen)))


def _latch(seen: Evidence, link: Link, pulses_can_hide: bool) -> Result:
    level, clock = seen.pins[link.latch].stuck_at, seen.pins[link.clock]
    if level is None or (link.latch in seen.model.tied and link is not seen.link):
        return
    runs_on = link is seen.link and seen.clock_runs_on
    work, explains = f"{clock.name} gives {clock.rises} clocks", rules.FRAMING | rules.ROWS | {"data-during-latch"}
    sight = "the LEDs never show the picture" if link is seen.link else "the dot correction never arrives"
    is_sent = seen.bursts_on(link) >= 2 or (not runs_on and clock.rises > thresholds.ENDLESS_LOAD * link.depth)
    if level == 1 and clock.rises >= link.depth and (seen.pins[link.data].changes or not runs_on):
        # A latch that stays open is legal on some chips, and their models say so.
        never_latches = not any(seen.latches[other.register] for other in seen.links_of(link.latch))
        if seen.found("clock-during-latch", "nothing-latched", severity=Severity.ERROR) or (never_latches and is_sent):
            yield stuck(seen, link.latch, work, sight, explains)
    elif level == 0 and is_sent:
        yield from _unless_missed(seen, stuck(seen, link.latch, work, sight, explains), pulses_can_hide)


def _shift_clock(seen: Evidence, link: Link, pulses_can_hide: bool) -> Result:
    if link.clock == seen.clock or seen.pins[link.clock].stuck_at is None or link.clock in seen.model.tied:
        return
    data, latches = seen.pins[link.data], seen.pins[link.latch].rises if link.latch else thresholds.FEW_CLOCKS
    if latches >= 2 and data.changes >= 2 * latches - 2:
        work = f"{data.name} carries data" + (f" and {link.latch.upper()} pulses {latches} times" if link.latch else "")
        suspect = stuck(seen, link.clock, work, "no new data reaches the LEDs", rules.FRAMING)
        yield from _unless_missed(seen, suspect, pulses_can_hide or (data.narrowest or 3) <= 2)


def _select(seen: Evidence, loads: LoadTable) -> Result:
    link, clocks = seen.link, loads["clocks"][loads.whole]
    for pin, wanted in link.when.items():
        if (level := seen.pins[pin].stuck_at) is None:
            continue
        if level != wanted:
            as_pictures = seen.clock_runs_on | ((clocks >= link.depth) & (clocks % link.depth <= link.depth // 8))
            if as_pictures.sum() >= 2 and len(seen.light.exposures):
                work = f"{seen.latches.total()} latches follow {clocks[as_pictures][0]} clocks, as pictures do"
                explains = rules.FRAMING | {"unused-dot-correction", "first-bit-at-risk"}
                yield stuck(seen, pin, work, "every picture goes to another register and none shows", explains)
        elif pin not in seen.model.tied and seen.found("short-frame", severity=Severity.ERROR):
            short = set(clocks[clocks < seen.length].tolist())
            if short and short <= {x.depth * seen.model.chain for x in loads.links} and clocks.max() >= seen.length:
                work = f"a latch follows {min(short)} clocks, as dot correction does"
                yield stuck(seen, pin, work, "dot correction is shown as a picture", rules.FRAMING)


def _data(seen: Evidence) -> Result:
    """Data that stays low is a dark picture, which `find_too_little` tells of."""
    pin = seen.link.data
    data = seen.pins[pin]
    if data.stuck_at and seen.keeps_on and seen.frames:
        message = f"{data.name} stays high, so every channel is latched fully on"
        cure = f"if the program sends anything else, follow {data.name} from the controller to the chip"
        found = rules.finding(rules.STUCK_PIN, 0, message, cure, severity=Severity.NOTE)
        yield Suspect(found, "wiring", message, pin=pin)
    elif data.stuck_at is not None and not seen.latch and seen.found("wrong-command", severity=Severity.ERROR):
        work = f"{seen.link.clock.upper()} gives {seen.pins[seen.link.clock].rises} clocks"
        yield stuck(seen, pin, work, "no new data reaches the LEDs", rules.FRAMING)
