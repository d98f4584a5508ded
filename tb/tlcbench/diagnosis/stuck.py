"""Pins that never move while the rest of the driver runs, and recordings that show too little to tell."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from tlcmodels import MS, NS, US, Severity
from tlcmodels.units import format_time

from . import rules
from .evidence import BLANK, Evidence
from .rules import Suspect
from .sampling import Blur, hidden_clock_hz, rate_for
from .verdict import Doubt

_QUICKEST_PULSE_PS = 126 * NS
"""Two cycles of a 16 MHz AVR. An analyser whose samples are further apart can miss every pulse of a good driver."""
_QUICKEST_CLOCK_HZ = 8e6
_SHORTEST_CYCLE_PS, _LONGEST_CYCLE_PS = 2 * US, 50 * MS
_LEVELS = ("low", "high")

Result = Iterator[Suspect | Doubt]


def find_stuck(seen: Evidence, blurs: Collection[Blur]) -> Result:
    data_is_blurred = any(blur.pin == seen.link.clock for blur in blurs)
    yield from _blank(seen, blurs)
    yield from _grayscale_clock(seen)
    yield from _latch(seen, blurs)
    if not data_is_blurred:
        if seen.link.clock != seen.clock:
            yield from _shift_clock(seen)
        yield from _select(seen)
        yield from _data(seen)


def _keeps_on(seen: Evidence) -> bool:
    """A fast board sends several frames in less than the millisecond that sets a simulated driver apart from a test."""
    return seen.is_running or (seen.from_board and seen.latches.total() >= 3)


def _stuck(seen: Evidence, pin: str, while_: str, effect: str, explains: Collection[str]) -> Suspect:
    name, level = seen.pins[pin].name, _LEVELS[bool(seen.pins[pin].level)]
    how = "is tied" if pin in seen.model.tied else "stays"
    cure = (
        f"check the probe, then follow {name} from the controller to the chip: an open wire, a short to "
        f"{'the supply' if level == 'high' else 'ground'}, or a pin that was never made an output"
    )
    found = rules.finding(rules.STUCK_PIN, 0, f"{name} {how} {level} from start to end, while {while_}", cure)
    return Suspect(found, "wiring", f"{name} is stuck {level}, so {effect}", {*explains, *seen.limits_on(pin)})


def _unless_missed(seen: Evidence, pin: str, suspect: Suspect, missed: bool) -> Result:
    if not missed or pin in seen.model.tied:
        yield suspect
        return
    why = f"{seen.pins[pin].name} is stuck, or its pulses all fell between samples"
    evidence, remedy = suspect.finding.message, f"capture at {rate_for(seen, _QUICKEST_CLOCK_HZ)} or more"
    found = rules.finding(
        rules.UNDER_SAMPLED, 0, f"{evidence}, but the samples are far enough apart to miss it", remedy
    )
    yield Suspect(found, "capture", why)
    yield Doubt(found.name, why, remedy, excuses={*suspect.explains, "nothing-latched"}, evidence=evidence)


def _pulses_can_hide(seen: Evidence, blurs: Collection[Blur]) -> bool:
    narrowest = min((pin.narrowest for pin in seen.pins.values() if pin.narrowest is not None), default=0)
    return bool(blurs) or (seen.sample_ps > _QUICKEST_PULSE_PS and narrowest < 3)


def _blank(seen: Evidence, blurs: Collection[Blur]) -> Result:
    level, latches = seen.pins[BLANK].stuck_at, seen.latches[seen.picture]
    counted = seen.pins[seen.clock].rises if seen.clock else 0
    work = f"{latches} frames are latched" + (f" and {seen.clock.upper()} runs" if seen.clock and counted else "")
    if level == 1 and latches >= 2 and seen.cycles.any_light_latched:
        if (latches >= 3 and _keeps_on(seen)) or (counted > 2 * seen.top and not seen.clock_runs_on):
            yield _stuck(seen, BLANK, work, "the outputs are never switched on", rules.COUNTING)
    elif level == 0 and seen.clock:
        clocks = seen.cycles.most_clocks
        overrun = latches >= 2 and clocks > (1.05 if _keeps_on(seen) else 2) * seen.top
        overdue = seen.span_ps > _LONGEST_CYCLE_PS and (
            clocks > seen.top or (latches and seen.clock in seen.model.unseen)
        )
        if overrun or overdue:
            effect = "the counter never restarts and the LEDs are dark after the first cycle"
            suspect = _stuck(seen, BLANK, work, effect, rules.COUNTING | rules.WRONG_DATA)
            yield from _unless_missed(seen, BLANK, suspect, _pulses_can_hide(seen, blurs))


def _grayscale_clock(seen: Evidence) -> Result:
    if not seen.clock or seen.pins[seen.clock].stuck_at is None or BLANK in seen.model.unseen:
        return
    blank = seen.pins[BLANK]
    if seen.cycles.whole >= 2 and (seen.latches.total() >= 2 or blank.period_ps >= _SHORTEST_CYCLE_PS):
        work = f"BLANK starts {seen.cycles.whole} cycles"
    elif _keeps_on(seen) and blank.stuck_at != 1:
        work = f"{seen.latches.total()} frames are latched"
    else:
        return
    suspect = _stuck(seen, seen.clock, work, "the outputs never switch on", rules.COUNTING | rules.FRAMING)
    yield from _unless_missed(seen, seen.clock, suspect, bool(hidden_clock_hz(seen)))


def _latch(seen: Evidence, blurs: Collection[Blur]) -> Result:
    link = seen.link
    level, clock = seen.pins[link.latch].stuck_at, seen.pins[link.clock]
    work = f"{clock.name} gives {clock.rises} clocks"
    explains = rules.FRAMING | rules.WRONG_DATA | {"data-during-latch"}
    if level == 1 and clock.rises >= link.depth and seen.pins[link.data].changes + (not seen.clock_runs_on):
        # A latch that stays open is legal on some chips, and their models say so.
        if seen.found("clock-during-latch", "nothing-latched", severity=Severity.ERROR):
            yield _stuck(seen, link.latch, work, "no frame is ever held", explains | rules.ROWS)
    elif level == 0 and seen.bursts >= 2:
        suspect = _stuck(seen, link.latch, work, "the frames that are sent are never latched", explains)
        yield from _unless_missed(seen, link.latch, suspect, _pulses_can_hide(seen, blurs))


def _shift_clock(seen: Evidence) -> Result:
    link = seen.link
    data, latches = seen.pins[link.data], seen.pins[link.latch].rises
    if seen.pins[link.clock].stuck_at is not None and latches >= 2 and data.changes >= 2 * latches - 2:
        work = f"{data.name} carries data and {link.latch.upper()} pulses {latches} times"
        suspect = _stuck(seen, link.clock, work, "no data enters the chip", rules.FRAMING | rules.WRONG_DATA)
        yield from _unless_missed(seen, link.clock, suspect, data.narrowest is not None and data.narrowest <= 2)


def _select(seen: Evidence) -> Result:
    link = seen.link
    others = [other for other in seen.links_of(link.latch) if other is not link]
    for pin, wanted in link.when.items():
        level = seen.pins[pin].stuck_at
        if level is None or seen.model.pins[pin].width > 1:
            continue
        counts = [(shape.clocks, n.count) for shape, n in seen.pulses[link.latch] if shape.clocks > 0]
        if level != wanted:
            pictures = [
                (clocks, n)
                for clocks, n in counts
                if seen.clock_runs_on or (clocks >= link.depth and clocks % link.depth <= link.depth // 8)
            ]
            if sum(n for _, n in pictures) >= 2 and seen.cycles.clocked:
                work = f"{seen.latches.total()} latches follow {pictures[0][0]} clocks, as pictures do"
                explains = rules.FRAMING | rules.WRONG_DATA | {"unused-dot-correction", "first-bit-at-risk"}
                yield _stuck(seen, pin, work, "every picture goes to dot correction", explains)
        elif pin not in seen.model.tied and seen.found("short-frame", severity=Severity.ERROR):
            lengths = {other.depth * seen.model.chain for other in others}
            short = [clocks for clocks, _ in counts if clocks < seen.length]
            if short and set(short) <= lengths and len(short) < len(counts):
                work = f"a latch follows {short[0]} clocks, as dot correction does"
                yield _stuck(seen, pin, work, "dot correction is latched as a picture", rules.FRAMING)


def _data(seen: Evidence) -> Result:
    data = seen.pins[seen.link.data]
    if data.stuck_at is None or not _keeps_on(seen) or not seen.frames:
        return
    if data.level == 0:
        why = f"{data.name} never leaves low: either every frame is dark, or its wire is open or shorted"
        evidence = f"{data.name} stays low, so {seen.latches[seen.picture]} frames hold nothing but zeros"
        remedy = "capture while the program lights an LED"
        found = rules.finding(rules.STUCK_PIN, 0, evidence, remedy, severity=Severity.UNDECIDED)
        yield Suspect(found, "capture", why)
        yield Doubt("no-data", why, remedy, evidence=evidence)
    else:
        message = f"{data.name} stays high, so every channel is latched fully on"
        cure = f"if the program sends anything else, follow {data.name} from the controller to the chip"
        yield Suspect(rules.finding(rules.STUCK_PIN, 0, message, cure, severity=Severity.NOTE), "wiring", message)


def find_too_little(seen: Evidence) -> Iterator[Doubt]:
    """A capture of a board must show a picture being latched and lit before it can pass."""
    model, link = seen.model, seen.link
    latch = link.latch.upper()
    if seen.found("nothing-latched"):
        if not seen.from_board:
            return
        remedy = f"capture while the picture changes, or from reset, with a trigger on {latch}"
        if (sender := seen.pins[link.data if seen.clock_runs_on else link.clock]).stuck_at is not None:
            why = "no data was sent during the capture, as with a picture that stands still"
            evidence = f"{sender.name} never moves"
            yield Doubt("static-picture", why, remedy, excuses={"nothing-latched"}, evidence=evidence)
        elif sender.changes:
            evidence = f"{seen.pins[link.clock].rises} clocks and {seen.pins[link.latch].rises} pulses on {latch}"
            why = "the capture holds no whole frame with its latch"
            yield Doubt("no-frame", why, remedy, excuses={"nothing-latched"}, evidence=evidence)
    elif not seen.latches[seen.picture] and _keeps_on(seen):
        why = f"only {' and '.join(seen.latches)} data is latched, so the picture is unknown"
        yield Doubt("no-picture", why, "capture from reset, or while the picture changes")
    elif seen.clock and seen.from_board and BLANK not in model.unseen:
        yield from _no_light(seen, seen.clock)


def _no_light(seen: Evidence, clock: str) -> Iterator[Doubt]:
    clocks, remedy = seen.cycles.most_clocks, "capture for longer, while the LEDs should be lit"
    if seen.pins[BLANK].stuck_at == 0:
        evidence = f"BLANK stays low for all {format_time(seen.span_ps)}"
        yield Doubt("no-light", "no cycle starts during the capture", remedy, evidence=evidence)
    elif not clocks and clock not in seen.model.unseen and (seen.span_ps >= MS or seen.latches[seen.picture] >= 3):
        yield Doubt("no-light", f"{clock.upper()} never runs while BLANK is low, so no LED lights", remedy)
