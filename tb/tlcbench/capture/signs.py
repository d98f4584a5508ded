"""The signs by which a signal looks like a pin: data to a clock, a latch to bursts, BLANK to a grayscale clock.

Each sign is a share, from 0 to 1, of something that working drivers do, and a role's fit is the mean of its signs. They
only propose and rank. No single one is needed, as the board may be faulty and a clock too fast for the analyser.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from statistics import fmean

import numpy as np

from tlcmodels import Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import Bools, Floats, Ints, X

from ..diagnosis import thresholds
from .wires import Wire

MOST_EVENTS = 4000
"""Of a data or control signal. More would only cost time."""


def share(flags: Bools | Floats) -> float:
    return float(flags.mean()) if len(flags) else 0.0


class Probe:
    """One signal through a stretch of the file. `place` is its number among the file's signals."""

    def __init__(self, wire: Wire, wave: Wave, span_ps: tuple[int, int], sample_ps: int, place: int) -> None:
        self.wire, self.wave, self.place = wire, wave.settled(X), place
        self.pin = PinWindow(X, self.wave)
        self.rises, self.changes = self.pin.rises, self.pin.changes
        (self._start_ps, self._end_ps), self.sample_ps = span_ps, sample_ps

    @cached_property
    def inverse(self) -> Probe:
        """The same wire, as it would be if it were not upside down."""
        wave = Wave(self.wave.times, np.where(self.wave.values > 1, X, 1 - self.wave.values))
        return Probe(self.wire, wave, (self._start_ps, self._end_ps), self.sample_ps, self.place)

    @cached_property
    def period_ps(self) -> float:
        return float(np.median(np.diff(self.rises[:MOST_EVENTS]))) if len(self.rises) > 1 else 0.0

    @cached_property
    def high(self) -> float:
        """The share of the time in which it is high."""
        spans = np.diff(self.wave.times, append=self._end_ps)
        return float(spans[self.wave.values == 1].sum()) / (self._end_ps - self._start_ps)

    @cached_property
    def rests_high(self) -> bool:
        lows, highs = (ends - starts for starts, ends in map(self.spans, (0, 1)))
        return bool(len(lows) and len(highs) and np.median(highs) > np.median(lows))

    @cached_property
    def regular(self) -> bool:
        """Its pulses of one level or the other are all alike."""
        widths = (ends - starts for starts, ends in map(self.spans, (0, 1)))
        return any(self._alike(own) >= thresholds.MOSTLY for own in widths)

    @cached_property
    def spiky(self) -> bool:
        """Like an open wire: most pulses are too narrow for a driver, and they keep no time."""
        spike_ps = max(thresholds.SPIKE_PS, (thresholds.SPIKE_SAMPLES + 0.5) * self.sample_ps)
        narrow = max(share(ends - starts <= spike_ps) for starts, ends in map(self.spans, (0, 1)))
        spacing = np.diff(self.rises[:MOST_EVENTS])
        return len(spacing) >= thresholds.HABIT and narrow > 0.5 and self._alike(spacing, thresholds.TIMER) <= 0.5

    @cached_property
    def bursts(self) -> Ints:
        return bursts(self.rises[: 8 * MOST_EVENTS])

    def _alike(self, spans: Ints, tolerance: float = thresholds.UNEVEN_TIME) -> float:
        usual = np.median(spans) if len(spans) else 0
        return share(np.abs(spans - usual) <= tolerance * usual + 1.5 * self.sample_ps)

    def spans(self, level: int) -> tuple[Ints, Ints]:
        """When it went to this level and when it left, wherever both were seen."""
        times, values = self.wave.times[:MOST_EVENTS], self.wave.values[:MOST_EVENTS]
        at = np.flatnonzero(values[1:-1] == level) + 1
        return times[at], times[at + 1]

    def clocks(self, starts: Ints, ends: Ints) -> Ints:
        """Its rises strictly inside each span."""
        counts: Ints = np.maximum(self.rises.searchsorted(ends) - self.rises.searchsorted(starts, "right"), 0)
        return counts

    def clocks_before(self, latch: Probe) -> Ints:
        """Its rises before each of the latch's, and since the one before."""
        return np.diff(self.rises.searchsorted(latch.rises[:MOST_EVENTS], "right"), prepend=0)


def distances(times: Ints, events: Ints) -> tuple[Ints, Ints]:
    """From each time back to the last event and on to the next. Very far where there is none."""
    if not len(events):
        return np.full(len(times), 1 << 62), np.full(len(times), 1 << 62)
    after = events.searchsorted(times, "right")
    back, on = times - events[after - 1], events[np.minimum(after, len(events) - 1)] - times
    return np.where(after > 0, back, 1 << 62), np.where(after < len(events), on, 1 << 62)


def bursts(edges: Ints) -> Ints:
    """How many edges come between the long pauses. One or two pauses may be far longer than those between frames."""
    pauses = np.diff(edges)
    if not len(pauses):
        return pauses
    ends = np.flatnonzero(pauses > max(thresholds.BURST_PAUSE * np.median(pauses), np.sort(pauses)[-3:][0] / 4))
    return np.diff(ends, prepend=-1, append=len(pauses))


def whole_loads(counts: Ints, depths: Sequence[int]) -> Floats:
    """1 for each count that fills whole chips, 0.5 for one that nearly does, otherwise 0."""
    fits = np.zeros(len(counts))
    for depth in depths:
        over = counts % depth
        nearly = (counts > depth // 2) & (np.minimum(over, depth - over) <= depth // 12)
        fits = np.maximum(fits, np.where((counts >= depth) & (over <= (depth > 8)), 1, 0.5 * nearly))
    return fits


def _uncut(counts: Ints, depths: Sequence[int]) -> Ints:
    """Less the ends, where the file may have cut them, and less the lone clocks that load status."""
    is_end = np.isin(np.arange(len(counts)), (0, len(counts) - 1)) & (len(counts) > 1)
    return counts[(counts > 1) & ~(is_end & (whole_loads(counts, depths) < 1))]


def shift_clock_fit(clock: Probe, depths: Sequence[int], runs_on: bool) -> float:
    """Even pulses, in bursts that fill whole chips. A clock that `runs_on` has no bursts."""
    if runs_on:
        return float(clock.regular)
    counts = _uncut(clock.bursts, depths)
    whole = max(share(whole_loads(counts, depths)), share(counts >= min(depths) // 2) / 2)
    return fmean([clock.regular, clock.regular, whole])


def data_fit(clock: Probe | None, data: Probe, latch: Probe | None, depth: int, runs_on: bool) -> float:
    """Data moves only while its clock runs, at one point of the period, and not at every clock."""
    times = data.changes[:MOST_EVENTS]
    # Even a picture of one lit LED moves the data twice in each frame.
    lively = min(1, len(data.changes) / max(len(latch.rises), 1)) if latch else float(len(times) > thresholds.HABIT)
    if not clock:
        pauses = np.diff(times)
        in_bursts = len(pauses) > 2 and pauses.max() > thresholds.BURST_PAUSE * np.median(pauses)
        return fmean([not data.regular, in_bursts, lively]) * (not data.spiky)
    if not 0 < len(data.changes) < thresholds.MOSTLY * len(clock.changes):
        return 0
    back, on = distances(times, clock.changes)
    # A row's line or a mode pin may change just beside each burst, but never inside one.
    is_inside = share(np.maximum(back, on) <= 2 * clock.period_ps) > 1 - thresholds.MOSTLY
    near = share(np.minimum(back, on) <= 2 * clock.period_ps) * (1 if is_inside else 1 / 3)
    low, places = share(clock.pin.at(times) == 0), clock.rises.searchsorted(times)
    if runs_on:
        served = share(distances(times, latch.rises)[1] < latch.period_ps / 3) if latch and latch.period_ps else 1
    else:
        served = np.minimum(np.diff(places, prepend=0), 2 * depth).sum() / max(places[-1], 1)
    return near * fmean([1, low, abs(2 * low - 1), served, lively])


def latch_fit(clock: Probe | None, latch: Probe, depths: Sequence[int], runs_on: bool) -> float:
    """A latch is a short pulse after each whole load, with no clock under it."""
    starts, ends = latch.spans(1)
    brief = float(latch.high < 1 / 3)
    if not len(latch.rises):
        return 0
    if not clock:
        return fmean([brief, latch.regular, share(ends - starts <= thresholds.PORT_WRITE_PS)])
    short = share(ends - starts <= max(thresholds.BURST_PAUSE * clock.period_ps, thresholds.PORT_WRITE_PS))
    if 4 * len(latch.rises) > len(clock.rises):
        return 0
    counts, inside = _uncut(clock.clocks_before(latch), depths), clock.clocks(starts, ends)
    whole = share(counts >= min(depths)) if runs_on else share(whole_loads(counts, depths))
    # Any slow signal has whole bursts between some of its pulses, but then not the same number each time.
    alike = share(np.abs(counts - np.median(counts)) <= thresholds.MOST_PADDING) if len(counts) else 0
    after_each = min(1, len(latch.rises) / max(len(clock.bursts) - 1, 1))
    follows = share(clock.clocks_before(latch) > 1)
    return fmean([whole, max(whole, alike), share(inside <= runs_on * 8), brief, short, after_each, (1 + follows) / 2])


def cycles(clock: Probe, blank: Probe) -> Ints:
    """The clocks of each time that BLANK was low, where there were any."""
    counts = clock.clocks(*blank.spans(0))
    return counts[counts > 0]


def grayscale_clock_fit(clock: Probe, steps: int) -> float:
    """Even pulses, and enough of them for a cycle."""
    return fmean([clock.regular, clock.regular and len(clock.rises) >= min(steps // 4, 4 * thresholds.FEW_CLOCKS)])


def blank_fit(clock: Probe | None, blank: Probe, latch: Probe | None, steps: int) -> float:
    """BLANK pulses once in a steady number of grayscale clocks, and at least as often as the latch."""
    keeps_up = min(1, (len(blank.changes) + 2) / 2 / max(len(latch.rises), 1)) if latch else 1
    if not clock:
        lit = float(blank.high < 0.5 or (len(blank.rises) > 1 and not blank.rests_high))
        if not latch:
            return fmean([lit, blank.regular])
        with_latch = share(np.minimum(*distances(blank.changes[:MOST_EVENTS], latch.rises)) <= _reach_ps(latch))
        with_latch = max(with_latch, nested(latch, blank))
        in_step = 1 if len(blank.changes) == 1 else min(keeps_up, 4 * len(latch.rises) / len(blank.changes))
        return fmean([lit, with_latch * in_step, with_latch * in_step])
    if len(clock.rises) < 16 * max(len(blank.rises), 2):
        return 0
    counts = cycles(clock, blank)
    usual = np.median(counts) if len(counts) else 0
    steady = share(np.abs(counts - usual) <= 2 + usual / 100) if len(counts) > 1 else 0.5
    full = share((np.abs(counts - 2 ** np.rint(np.log2(counts))) <= thresholds.MOST_PADDING) & (counts < 2 * steps))
    lit = share(blank.pin.at(clock.rises[:: len(clock.rises) // MOST_EVENTS + 1]) == 0)
    return fmean([steady, full, lit > thresholds.MOSTLY, keeps_up, usual > thresholds.FEW_CLOCKS])


def _reach_ps(latch: Probe) -> float:
    starts, ends = latch.spans(1)
    return max(latch.period_ps / 4, thresholds.BURST_PAUSE * float(np.median(ends - starts)) if len(starts) else 0)


def nested(latch: Probe, blank: Probe) -> float:
    """The share of the latch's edges that lie inside BLANK."""
    starts, ends = latch.spans(1)
    return (share(blank.pin.at(starts) == 1) + share(blank.pin.just_before(ends) == 1)) / 2


def is_output(clock: Probe, data: Probe, output: Probe, depth: int) -> bool:
    """A chip's output moves just after the clock's rise, or repeats the data some chips later."""
    times = output.changes[:MOST_EVENTS]
    back, _ = distances(times, clock.rises)
    if output.spiky or share(back <= clock.period_ps + clock.sample_ps) < 0.5:
        return False
    prompt = (back < clock.period_ps / 2) & (clock.pin.at(times) == 1)
    if (
        len(times) > thresholds.HABIT
        and len(output.changes) < len(clock.changes)
        and share(prompt) >= thresholds.MOSTLY
    ):
        return True
    sent, shown = (probe.pin.just_before(clock.rises[: 4 * MOST_EVENTS]) for probe in (data, output))
    delays = range(depth, min(len(sent) // 2, thresholds.ENDLESS_LOAD * depth), depth)
    return any(np.ptp(shown[delay:]) and (sent[:-delay] == shown[delay:]).all() for delay in delays)


def selects_register(clock: Probe, latch: Probe, mode: Probe, depths: tuple[int, int]) -> bool:
    """A mode pin is high for the loads of the shorter register, and low for pictures. `depths` is by level."""
    counts = clock.clocks_before(latch)
    pictures = counts[(counts > 1) & (mode.pin.at(latch.rises[:MOST_EVENTS]) == 0)]
    if not 0 < len(mode.changes) <= 2 * len(counts) + 2 or not len(pictures):
        return False
    length = depths[1] * max(np.rint(np.quantile(pictures[-3:], 0.5, method="higher") / depths[0]), 1)
    starts, ends = mode.spans(1)
    if mode.wave.values[0] == 1:
        starts, ends = np.append(0, starts), np.append(mode.changes[0], ends)
    first_latches = np.append(latch.rises, 1 << 62)[latch.rises.searchsorted(starts)]
    inside = clock.clocks(starts, np.minimum(ends, first_latches))
    # Sent twice, dot correction is as long as a frame, and only its rarity tells the pin from a row's.
    rare = len(mode.changes) <= 2 <= len(pictures) and mode.pin.after == 0
    once, twice = (share(np.isin(inside - n * length, range(-1, thresholds.MOST_PADDING + 1))) for n in (1, 2))
    latched = counts[mode.pin.at(latch.rises[:MOST_EVENTS]) == 1]
    is_short = (np.abs(latched - length) <= thresholds.MOST_PADDING).any()
    return bool(once >= 0.5 and is_short) or (rare and twice > 0.5)
