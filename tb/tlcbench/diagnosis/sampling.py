"""What an analyser that is too slow makes of a good board."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from tlcmodels import Finding
from tlcmodels.units import SECOND

from . import rules, thresholds
from .activity import Activity
from .counting import short_cycles
from .evidence import Evidence
from .verdict import Doubt
from .wording import format_hz

_USUAL_RATES_HZ = tuple(mhz * 10**6 for mhz in (1, 2, 4, 8, 12, 16, 24, 50, 100, 200, 500, 1000))
_SURE_AT_ANY_RATE = {"stuck-pin", "inverted-pin", "floating-pin", "undriven-pin"}


@dataclass(frozen=True)
class Blur:
    """A pin that the analyser could not follow."""

    pin: str
    finding: Finding
    doubt: Doubt


def find_blurs(seen: Evidence) -> list[Blur]:
    if not seen.sample_ps:
        return []
    return [*_shift_clock(seen), *_latch(seen), *_grayscale_clock(seen), *_blank(seen)]


def rate_for(seen: Evidence, clock_hz: float = 0) -> str:
    """The next usual rate that follows such a clock, and is at least twice the capture's."""
    least = 0.99 * max(thresholds.SAMPLES_IN_PERIOD * clock_hz, 2 * SECOND / seen.sample_ps)
    return format_hz(next((rate for rate in _USUAL_RATES_HZ if rate >= least), least))


def hidden_clock_hz(seen: Evidence) -> float:
    """A clock that keeps step with the analyser is met at the same level each time. 0 unless the cycles fit one."""
    if not seen.sample_ps or not seen.blank or not len(lit := seen.pins[seen.blank].spans[0]):
        return 0
    lit_ps = float(np.median(lit[lit > lit.max() / 2]))
    for bits in range(seen.top.bit_length(), 7, -1):
        hz = (1 << bits) * SECOND / lit_ps
        per_sample = hz * seen.sample_ps / SECOND
        step = 0.5 if per_sample < 0.75 else round(per_sample)
        if (
            hz <= 1.01 * thresholds.FASTEST_CLOCK_HZ
            and abs(per_sample / step - 1) < 0.01
            and 1 << bits > seen.light.highest % seen.top
        ):
            return hz
    return 0


def _blur(seen: Evidence, pin: str, evidence: str, excuses: Collection[str], clock_hz: float = 0) -> Blur:
    name, rate = seen.pins[pin].name, rate_for(seen, clock_hz)
    why = f"{name} is too fast for {format_hz(SECOND / seen.sample_ps, 2)} sampling"
    cure = f"capture at {rate} or more" + (f", or slow {name} down" if pin not in seen.pulses else "")
    first_ps = int(seen.pins[pin].opening.times[:1].sum())
    found = rules.finding(rules.UNDER_SAMPLED, first_ps, f"{why}: {evidence}; {rate} would do", cure)
    return Blur(pin, found, Doubt(found.name, why, cure, True, excuses, evidence, found))


def _all_that_counts(seen: Evidence) -> set[str]:
    return ({rule.name for rule in (*seen.model.rules, *rules.RULES)} | rules.WRONG_DATA) - _SURE_AT_ANY_RATE


def _aliases(seen: Evidence, apparent_hz: float) -> list[float]:
    """The legal clocks that look like this one, slowest first."""
    rate = SECOND / seen.sample_ps
    images = (n * rate + sign * apparent_hz for n in range(1, 65) for sign in (-1, 1))
    return [hz for hz in images if hz <= 1.01 * thresholds.FASTEST_CLOCK_HZ]


def _shift_clock(seen: Evidence) -> Iterator[Blur]:
    clock, data, frames = seen.pins[seen.link.clock], seen.pins[seen.link.data], seen.frames
    depth = seen.link.depth
    # Drivers send whole bytes, or one clock more. Lost pulses leave any count.
    tidy = sum(n for clocks, n in frames.items() if clocks % 8 <= 1 or clocks % depth <= 1)
    whole = sum(n for clocks, n in frames.items() if clocks >= depth and clocks % depth <= 1)
    steady = len(frames) <= 1 or max(frames) - min(frames) <= 1
    counts = f"latches follow {_range(frames)} clocks"
    evidence = ""
    if _data_outruns(seen, clock, data) and (2 * whole <= frames.total() or clock.period_ps < 6.5 * seen.sample_ps):
        evidence = f"{data.name} has bits of a single sample"
    elif seen.clock_runs_on or not clock.single_samples:
        return
    elif not frames:
        if seen.found("short-frame", "wrong-command", "pause-in-frame") and (seen.latch or clock.may_lose_pulses):
            evidence = "some pulses last a single sample, and no frame is whole"
    elif clock.may_lose_pulses and not (steady and tidy == frames.total()) and (min(frames) < seen.length or not tidy):
        evidence = f"its pulses last one sample at most, and {counts}"
    elif 2 * tidy < frames.total() and not _latch_wanders(seen):
        evidence = f"some pulses last a single sample, and {counts}"
    if evidence:
        aliases = _aliases(seen, SECOND / clock.period_ps) if clock.period_ps and not clock.may_lose_pulses else []
        yield _blur(seen, seen.link.clock, evidence, _all_that_counts(seen), min(aliases, default=0))


def _latch_wanders(seen: Evidence) -> bool:
    """Latches in the middle of bursts leave any count as well, with a clock that was followed."""
    if not seen.latch:
        return False
    clock, latches = seen.pins[seen.link.clock], seen.pins[seen.latch].opening.rises
    rises = clock.opening.rises
    after = rises.searchsorted(latches, "right")
    after = after[(after > 0) & (after < len(rises))]
    return bool((rises[after] - rises[after - 1] < thresholds.BURST_PAUSE * clock.period_ps).sum() >= 2)


def _data_outruns(seen: Evidence, clock: Activity, data: Activity) -> bool:
    """A bit lasts a whole clock period, which must be two samples or more."""
    if seen.model.pins[seen.link.data].width > 1 and clock.period_ps > 2.5 * seen.sample_ps:
        # Bits that change together can fall into neighbouring samples, but not into three.
        return data.single_samples >= len(data.opening.times) * 2 // 3 >= thresholds.HABIT
    return data.single_samples >= max(thresholds.HABIT, len(data.opening.times) // 50)


def _latch(seen: Evidence) -> Iterator[Blur]:
    if not seen.latch:
        return
    latch, frames = seen.pins[seen.latch], seen.frames
    if not latch.may_lose_pulses or seen.clock_runs_on or min(frames, default=seen.length) < seen.link.depth:
        return
    least = min(frames, default=1)
    multiples = len({round(n / least) for n in frames}) > 1 and all(
        abs(n - least * round(n / least)) <= 1 for n in frames
    )
    latched = int(latch.opening.rises.searchsorted(seen.pins[seen.link.clock].opening.times[-1:]).sum())
    if multiples or seen.bursts >= latched + 2:
        evidence = "its pulses last one sample at most, and some frames seem to have none"
        yield _blur(seen, seen.link.latch, evidence, _all_that_counts(seen))


def _blank(seen: Evidence) -> Iterator[Blur]:
    if seen.clock and seen.blank and seen.pins[seen.blank].may_lose_pulses:
        clocks = seen.light.exposures["clocks"][seen.complete]
        cycles = clocks / int(clocks.min(initial=seen.top + 1))
        if seen.most_clocks > 1.9 * clocks.min(initial=seen.top + 1) and (np.abs(cycles - cycles.round()) < 0.02).all():
            evidence = f"its pulses last one sample at most, and one cycle seems {seen.most_clocks} clocks long"
            yield _blur(seen, seen.blank, evidence, rules.COUNTING | rules.ROWS | {"latch-while-lit", "unexplained"})


def _grayscale_clock(seen: Evidence) -> Iterator[Blur]:
    if not seen.clock or not (clock := seen.pins[seen.clock]).changes:
        return
    table, short = seen.light.exposures, short_cycles(seen)
    excuses = rules.COUNTING | rules.ROWS | rules.WRONG_DATA | seen.limits_on(seen.clock) | {"noisy-pin"}
    if seen.clock_runs_on:
        excuses |= _all_that_counts(seen)
    if seen.most_clocks <= thresholds.FEW_CLOCKS // 2 and clock.single_samples and (hz := hidden_clock_hz(seen)):
        evidence = f"it hardly seems to move, which is how the {format_hz(hz, 2)} of a full cycle would look"
        yield _blur(seen, seen.clock, evidence, excuses, hz)
        return
    is_short = bool(short and short.are_far_too_short)
    if short and is_short and clock.period_ps:
        # A counter's full cycle is a power of two, which one of the clocks that look alike may give.
        for hz in _aliases(seen, SECOND / clock.period_ps):
            clocks = hz * (short.clocks * clock.period_ps) / SECOND
            slack = 0.01 + 1.5 / short.clocks
            full = [1 << bits for bits in range(8, seen.top.bit_length() + 1) if abs(clocks / (1 << bits) - 1) < slack]
            if full and full[0] > short.needed:
                evidence = (
                    f"cycles seem to have {short.clocks} clocks at {format_hz(SECOND / clock.period_ps, 2)} for "
                    f"values up to {short.needed}, which is how {full[0]} clocks at {format_hz(hz, 2)} would look"
                )
                yield _blur(seen, seen.clock, evidence, excuses, hz)
                return
    counts = table["clocks"][seen.complete].tolist()
    uneven = len(counts) > 1 and max(counts) - min(counts) > 2 + max(counts) // 100
    paused = (table["stall"].any() and np.ptp(table["paused"])) or seen.found("no-grayscale-clock")
    if clock.may_lose_pulses and ((is_short and seen.is_running) or uneven or paused):
        evidence = "its pulses last one sample at most"
        evidence += f", and cycles have {_range(counts)} of them" if counts else ""
        yield _blur(seen, seen.clock, evidence, excuses)


def _range(counts: Collection[int]) -> str:
    least, most = min(counts, default=0), max(counts, default=0)
    return str(least) if least == most else f"{least} to {most}"
