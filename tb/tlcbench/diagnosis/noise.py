"""Pins that move when no driver would move them: open wires, and pins of the wrong polarity."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Severity
from tlcmodels.trace import UNKNOWN, Bools, Ints

from . import rules, thresholds
from .evidence import Evidence
from .pulses import PulseTable
from .rules import Suspect


def find_noise(seen: Evidence) -> Iterator[Suspect]:
    if not seen.from_board:
        return
    for pin, table in seen.pulses.items():
        is_latch, steers = bool(seen.links_of(pin)), any(pin in link.when for link in seen.model.links)
        if not len(table) or not (is_latch or steers or pin in (seen.blank, *rules.DC_ENABLES)):
            continue
        spikes = _strays(seen, pin, table) if is_latch or pin == seen.blank else _narrow(seen, table)
        if (count := table.count(spikes)) >= 2:
            # With no pulse of the driver's own left, the LEDs cannot work.
            is_open = pin == seen.blank and _narrow(seen, table).all() and not _is_common(table["clocks"], 2).any()
            what = f"has {count} spikes that belong to no frame or cycle"
            yield noisy(seen, pin, table.first(spikes), what, count, Severity.ERROR if is_open else None)
        elif _drifts(seen, pin, table) if is_latch else pin != seen.blank and _wanders(seen, pin, table):
            what = "drifts between high and low, out of step with the frames"
            yield noisy(seen, pin, int(table["time"][0]), what, table.count())


def noisy(seen: Evidence, pin: str, time_ps: int, what: str, count: int, severity: Severity | None = None) -> Suspect:
    name = pin.upper()
    cure = (
        f"check that {name} is connected and driven; then give it a 10 kΩ pull resistor, "
        "keep its wire short and away from the clocks, and ground the probe beside the chip"
    )
    found = rules.finding(rules.NOISY_PIN, time_ps, f"{name} {what}", cure, count=count, severity=severity)
    explains = {*seen.limits_on(pin), *rules.WRONG_DATA, *rules.ROWS, *rules.UNSTEADY, "glitch", "unexplained"}
    if pin in (seen.blank, seen.clock):
        explains |= rules.COUNTING | {"clock-during-latch"} if not seen.clock else rules.COUNTING
    if pin != seen.blank:
        explains |= {*rules.FRAMING, "spi-mode", "unused-dot-correction", "first-bit-at-risk", "data-during-latch"}
    summary = f"the LEDs flicker or show garbage, because {name} picks up noise, as an open or weakly driven wire does"
    return Suspect(found, "wiring", summary, explains, pin)


def _narrow(seen: Evidence, table: PulseTable) -> Bools:
    narrow: Bools = (table["width"] <= seen.spike_ps) | ((table["low"] != UNKNOWN) & (table["low"] <= seen.spike_ps))
    return narrow


def _strays(seen: Evidence, pin: str, table: PulseTable) -> Bools:
    """Narrow pulses that are unlike the driver's own, which come at the same count or time again and again."""
    clocks, cut_off = table["clocks"], (table["low"] != UNKNOWN) & (table["low"] <= seen.spike_ps)
    loose = _narrow(seen, table) & (clocks != UNKNOWN) & ((table["deliberate"] == 0) | cut_off)
    # Where the driver's own pulses are clearly wider, a narrow one is no habit, wherever it falls.
    wide = table["width"] > 2 * seen.spike_ps
    counted = _is_common(clocks, np.minimum(clocks // (2 * thresholds.FEW_CLOCKS), 2)) & (clocks > 1)
    unlike = table.count(wide) >= 2 and 2 * table.count(loose & counted) <= table.count(loose)
    unlike |= table.count((table["deliberate"] == 1) & (table["width"] > seen.spike_ps)) >= max(2, table.count() / 3)
    timed = _is_common(table["low"], table["low"] // 50 + seen.sample_ps) & ~cut_off
    if seen.links_of(pin) and not (pin == seen.latch and seen.clock_runs_on):
        # Drivers send whole bytes. A spike that cuts no frame latches what the driver was about to.
        counted |= (clocks >= 8) & (clocks % 8 == 0)
        timed &= clocks <= 1
        loose &= bool(((clocks > 1) & ~counted).any()) or unlike
    strays: Bools = loose if unlike else loose & ~counted & ~timed
    return strays


def _is_common(values: Ints, tolerance: Ints | int) -> Bools:
    """Those that a quarter of the known ones, and one other at least, are near to."""
    known = np.sort(values[values != UNKNOWN])
    near = known.searchsorted(values + tolerance, "right") - known.searchsorted(values - tolerance)
    common: Bools = near >= max(2, len(known) / 4)
    return common


def _drifts(seen: Evidence, pin: str, table: PulseTable) -> bool:
    """A latch with long high levels that begin and end anywhere. A driver that holds it open does so for one load."""
    lows, highs = seen.pins[pin].spans
    if not seen.model.findings.errors or not all(map(_vary, (lows, highs))) or not len(highs):
        return False
    lengths = np.array([link.depth * seen.model.chain for link in seen.links_of(pin)])
    over = table["inside"][:, None] - lengths
    by_load = ((over >= 0) & (over <= thresholds.MOST_PADDING // 2)).any(axis=1).all()
    is_slow = np.median(highs) > thresholds.FEW_CLOCKS * seen.pins[seen.links_of(pin)[0].clock].period_ps > 0
    return bool(is_slow and table["inside"].sum() > thresholds.FEW_CLOCKS and not by_load)


def _wanders(seen: Evidence, pin: str, table: PulseTable) -> bool:
    """A pin that a driver sets now and then, whose levels come and go at random while pictures are sent."""
    during_frames = table["inside"] > thresholds.FEW_CLOCKS
    if table.count(during_frames) < thresholds.HABIT or seen.clock_runs_on or not _vary(table["width"][during_frames]):
        return False
    return len(np.unique(table["inside"][during_frames])) > 1


def _vary(spans: Ints) -> bool:
    return len(spans) >= 2 and bool(spans.max() > (1 + thresholds.UNEVEN_TIME) * spans.min())


def find_stray_latches(seen: Evidence) -> Iterator[Suspect]:
    """A driver that latches inside BLANK has no reason to pulse the latch outside it, with nothing sent."""
    if not seen.from_board or not seen.latch or seen.clock_runs_on:
        return
    table, name = seen.pulses[seen.latch], seen.latch.upper()
    odd = (table["deliberate"] == 0) & (table["clocks"] != UNKNOWN) & (table["clocks"] < seen.link.depth)
    is_habit = table.count(odd) >= table.count(~odd) - 1 and not np.ptp(table["clocks"][odd]) if odd.any() else True
    if not is_habit and table.count(table["deliberate"] == 1) >= max(
        thresholds.HABIT, thresholds.MOSTLY * table.count(~odd)
    ):
        message = f"{name} pulses {table.count(odd)} time(s) while the outputs are on, and follows no frame"
        cure = f"look for a loose wire on {name}, and for other code that uses this pin"
        found = rules.finding(rules.UNEXPLAINED, table.first(odd), message, cure, count=table.count(odd))
        yield Suspect(found, "either", f"the LEDs may flicker, because {name} pulses out of turn", pin=seen.latch)


def find_moving_settings(seen: Evidence) -> Iterator[Suspect]:
    """A pin that changes the outputs' current is set once."""
    first_light_ps = int(seen.light.exposures["time"].min(initial=seen.model.now_ps))
    for pin in filter(seen.pins.__contains__, rules.DC_ENABLES if seen.from_board else ()):
        times = seen.pins[pin].opening.times
        if len(times := times[times > first_light_ps]) >= 2:
            message = f"{pin.upper()} changes {len(times)} times while the LEDs are lit"
            found = rules.finding(rules.UNEXPLAINED, times[0], message, f"tie {pin.upper()} to a level, or set it once")
            summary = f"the brightness may jump, because {pin.upper()} switches the dot correction on and off"
            yield Suspect(found, "either", summary, pin=pin)


def find_inverted(seen: Evidence) -> Iterator[Suspect]:
    if seen.blank and seen.light.highest and _rests_high(seen, seen.blank):
        blanks = seen.pulses[seen.blank]
        if seen.clock:
            blanked = blanks.count(blanks["inside"] > 2 * thresholds.FEW_CLOCKS) >= thresholds.HABIT
            is_inverted = blanked and seen.most_clocks <= thresholds.FEW_CLOCKS
            evidence = f"is high while {seen.clock.upper()} runs, and low for {seen.most_clocks} clocks at most"
        else:
            # A driver that dims with BLANK latches while it is high.
            latches = seen.pins[seen.latch].opening.rises
            lit = seen.pins[seen.blank].opening.at(latches) == 0
            is_inverted = len(latches) >= thresholds.HABIT and lit.mean() > thresholds.MOSTLY
            evidence = "is high but for a moment around each latch"
        if is_inverted:
            yield _inverted(seen, seen.blank, evidence, "the LEDs are all but dark", rules.COUNTING | rules.ROWS)
    if seen.latch and _rests_high(seen, seen.latch) and seen.found("clock-during-latch", severity=Severity.ERROR):
        lows, highs = seen.pins[seen.latch].spans
        if 20 * lows.max() < highs.min():
            evidence = "is high while each frame is sent, and pulses low after it"
            yield _inverted(seen, seen.latch, evidence, "the LEDs show garbage", rules.FRAMING)


def _rests_high(seen: Evidence, pin: str) -> bool:
    lows, highs = seen.pins[pin].spans
    return len(lows) >= 2 and len(highs) >= 1 and bool(np.median(highs) > np.median(lows))


def _inverted(seen: Evidence, pin: str, evidence: str, sight: str, explains: frozenset[str]) -> Suspect:
    name = seen.pins[pin].name
    cure = f"let {name} rest low and pulse high; if the probe is ahead of an inverter, give --pin {name}=~SIGNAL"
    found = rules.finding(rules.INVERTED_PIN, seen.pins[pin].opening.times[0], f"{name} {evidence}", cure)
    every = {*explains, *rules.WRONG_DATA, *seen.limits_on(pin)}
    return Suspect(found, "firmware", f"{sight}, because {name} has the wrong polarity", every, pin)
