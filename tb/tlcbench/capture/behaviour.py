"""How well a signal's behaviour fits a part on the chip: data to a clock, a latch to bursts, BLANK to a PWM clock.

Each measure is a sum of points, one for each thing that a working driver does. No single one is needed, as the board
may be faulty and the clock too fast for the analyser. None means that the signal cannot play the part at all.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from tlcmodels import Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import Bools, Floats, Ints, X

from .wires import Wire

_MOST_EVENTS = 4000
"""Of a data or control signal. More would only cost time."""
_CLOCKS_LOST_TO_BLANK = 16


def share(flags: Bools | Floats) -> float:
    return float(flags.mean()) if len(flags) else 0.0


class Probe:
    """One signal through a stretch of the file."""

    def __init__(self, wire: Wire, wave: Wave, start_ps: int, end_ps: int) -> None:
        self.wire, self.wave = wire, wave.settled(X)
        self.pin = PinWindow(X, self.wave)
        self.rises, self.changes = self.pin.rises, self.pin.changes
        self._start_ps, self._end_ps = start_ps, end_ps

    @cached_property
    def period_ps(self) -> float:
        return float(np.median(np.diff(self.rises))) if len(self.rises) > 1 else 0.0

    @cached_property
    def busy(self) -> float:
        """The share of the time in which it runs, as a clock."""
        running_ps = np.minimum(np.diff(self.rises), 4 * self.period_ps).sum()
        return float(running_ps) / (self._end_ps - self._start_ps)

    @cached_property
    def high(self) -> float:
        """The share of the time in which it is high."""
        spans = np.diff(self.wave.times, append=self._end_ps)
        return float(spans[self.wave.values == 1].sum()) / (self._end_ps - self._start_ps)

    @cached_property
    def regular(self) -> bool:
        """Its pulses of one level or the other are all alike, to within an analyser's sample."""
        widths = (ends - starts for starts, ends in map(self.spans, (0, 1)))
        return any(len(own) and share(own <= 2.1 * np.quantile(own, 0.1)) >= 0.85 for own in widths)

    def spans(self, level: int) -> tuple[Ints, Ints]:
        """When it went to this level and when it left, wherever both were seen."""
        times, values = self.wave.times[:_MOST_EVENTS], self.wave.values[:_MOST_EVENTS]
        at = np.flatnonzero(values[1:-1] == level) + 1
        return times[at], times[at + 1]

    def clocks(self, starts: Ints, ends: Ints) -> Ints:
        """Its rises strictly inside each span."""
        counts: Ints = np.maximum(self.rises.searchsorted(ends) - self.rises.searchsorted(starts, "right"), 0)
        return counts

    def clocks_before(self, latch: Probe) -> Ints:
        """Its rises before each of the latch's, and since the one before."""
        return np.diff(self.rises.searchsorted(latch.rises[:_MOST_EVENTS], "right"), prepend=0)


def _distances(times: Ints, events: Ints) -> tuple[Ints, Ints]:
    """From each time back to the last event and on to the next. Very far where there is none."""
    padded = np.concatenate(([-(1 << 61)], events, [1 << 62]))
    after = padded.searchsorted(times, "right")
    return times - padded[after - 1], padded[after] - times


def data_fit(clock: Probe, data: Probe, depth: int) -> float | None:
    """Data moves only while its clock runs, a few clocks apart, and while the clock is low."""
    times = data.changes[:_MOST_EVENTS]
    if not 0 < len(data.changes) < 0.9 * len(clock.changes):
        return None
    back, on = _distances(times, clock.changes)
    near = share(np.minimum(back, on) <= 2 * clock.period_ps)
    if near < 0.45:
        return None
    inside = share(np.maximum(back, on) <= 4 * clock.period_ps)
    runs = np.diff(clock.rises.searchsorted(times))
    short_runs = min(1.0, 2 * share((runs > 0) & (runs < 0.9 * depth)))
    return near * (1 + inside + 1.5 * short_runs + 2 * share(clock.pin.at(times) == 0) + 3 * (1 - clock.busy))


def leads_to(data: Probe, latch: Probe) -> float:
    """The share of the data that comes shortly before a latch. For a clock that runs on between frames."""
    _, on = _distances(data.changes[:_MOST_EVENTS], latch.rises)
    return share(on < latch.period_ps / 3) if len(latch.rises) > 1 else 1.0


def is_output(clock: Probe, data: Probe, depth: int) -> bool:
    """A chip's output moves just after the clock's rise, and at no other time."""
    back, _ = _distances(data.changes[:_MOST_EVENTS], clock.rises)
    prompt = (back < clock.period_ps / 2) & (clock.pin.at(data.changes[:_MOST_EVENTS]) == 1)
    return data_fit(clock, data, depth) is not None and len(back) >= 4 and share(prompt) >= 0.9


def whole_loads(counts: Ints, depths: Sequence[int]) -> Floats:
    """1 for each count that fills whole chips, 0.5 for one that nearly does, otherwise 0."""
    fits = np.zeros(len(counts))
    for depth in depths:
        over = counts % depth
        nearly = (counts > depth // 2) & (np.minimum(over, depth - over) <= depth // 12)
        fits = np.maximum(fits, np.where((counts >= depth) & (over <= (depth > 8)), 1, 0.5 * nearly))
    return fits


def loads(clock: Probe, latch: Probe, depths: Sequence[int]) -> Ints:
    """The clocks of each load, less a first that the start of the file may have cut."""
    counts = clock.clocks_before(latch)
    if len(counts) > 1 and whole_loads(counts[:1], depths)[0] < 1:
        counts = counts[1:]
    return counts


def is_prompt(clock: Probe, latch: Probe) -> float:
    """The share of the latch's rises that closely follow a burst."""
    rises = latch.rises[:_MOST_EVENTS]
    back, _ = _distances(rises, clock.rises)
    return share((back <= 50 * clock.period_ps) & (clock.clocks_before(latch) > 4))


def latch_fit(clock: Probe, latch: Probe, depths: Sequence[int], *, runs_on: bool = False) -> float | None:
    """A latch is a short pulse after each whole load. A clock that `runs_on` gives more than the load."""
    if not 0 < 4 * len(latch.rises) <= len(clock.rises):
        return None
    counts, inside = loads(clock, latch, depths), clock.clocks(*latch.spans(1))
    if share(inside >= (np.median(counts) / 2 if runs_on else 0.75 * min(depths))) > 0.5:
        return None
    sent = counts[counts > 1]
    whole = np.maximum(whole_loads(sent, depths), 0.8 * (sent >= min(depths)) * runs_on)
    after_bursts = share(counts >= min(depths) // 4)
    return 3 * share(whole) + share(inside == 0) + after_bursts + (latch.high < 0.35) + 0.75 * is_prompt(clock, latch)


def cycles(clock: Probe, blank: Probe) -> Ints:
    """The clocks of each time that BLANK was low, where there were any."""
    counts = clock.clocks(*blank.spans(0))
    return counts[counts > 0]


def blank_fit(clock: Probe, blank: Probe, steps: int) -> float | None:
    """BLANK pulses once in every `steps` clocks or some steady number of them, and the clock may wait for it."""
    if not len(blank.changes) or len(clock.rises) < 16 * max(len(blank.rises), 2):
        return None
    counts, (starts, ends) = cycles(clock, blank), blank.spans(1)
    # Data leaves one long time low among many short ones.
    if len(counts) and share(counts >= (counts.astype(float) ** 2).sum() / counts.sum() / 4) < 0.4:
        return None
    usual = np.median(counts) if len(counts) else 0
    steady = share(np.abs(counts - usual) <= 2 + usual / 100) * (usual < 1.2 * steps) * (len(counts) > 1)
    full = share(np.abs(counts - steps) <= _CLOCKS_LOST_TO_BLANK)
    waits = share((clock.clocks(starts, ends) == 0) & (ends - starts > 1.5 * clock.period_ps))
    mostly_lit = share(blank.pin.at(clock.rises[:: len(clock.rises) // _MOST_EVENTS + 1]) == 0) > 0.75
    return float(2 * steady + 1.5 * full + 1.5 * waits + 0.75 * mostly_lit + clock.busy)


def nested(latch: Probe, blank: Probe) -> float:
    """The share of the latch's edges that lie inside BLANK."""
    starts, ends = latch.spans(1)
    return (share(blank.pin.at(starts) == 1) + share(blank.pin.just_before(ends) == 1)) / 2


def keeps_up(blank: Probe, latch: Probe, pwm_clock: Probe | None) -> bool:
    """BLANK pulses about as often as the latch or more, and is not high from one latch to the next, as a row is."""
    starts, ends = blank.spans(1)
    if len(latch.rises) < 3 or not len(starts):
        return True
    # Several registers may be loaded before the first cycle.
    lit_latches = len(np.unique(pwm_clock.rises.searchsorted(latch.rises))) if pwm_clock else 0
    runs_through = not pwm_clock or np.median(pwm_clock.clocks(starts, ends)) > 0
    lasts_frames = runs_through and np.median(ends - starts) >= 0.8 * latch.period_ps
    return not lasts_frames and 3 * len(blank.changes) > lit_latches + 2


def scan_blank_fit(latch: Probe, blank: Probe) -> float | None:
    """On a chip without PWM, BLANK pulses once for each latch, mostly around it."""
    if not 0.75 * len(latch.rises) <= len(blank.rises) <= 2 * len(latch.rises) + 1 or len(blank.rises) < 2:
        return None
    # A chip select is high too, but from the end of one burst to the start of the next.
    return 1.5 * nested(latch, blank) + 1.5 * (blank.high < 0.5) or None


def selects_register(clock: Probe, latch: Probe, mode: Probe, depths: tuple[int, int]) -> bool:
    """A mode pin is high through the loads of the shorter register, which are few or shorter. `depths` is by level."""
    counts, latches = clock.clocks_before(latch), latch.rises[:_MOST_EVENTS]
    sent = counts > 1
    if not 0 < len(mode.changes) <= 2 * sent.sum() + 2:
        return False
    firsts = clock.rises[np.minimum((np.cumsum(counts) - counts + 1)[sent], len(clock.rises) - 1)]
    counts, levels = counts[sent], mode.pin.at(latches[sent])
    high, low = counts[levels == 1], counts[levels == 0]
    if not len(high) or not len(low) or not (mode.pin.at(firsts)[levels == 1] == 1).any():
        return False
    if share(mode.pin.at(firsts) == levels) < 0.7 or share(whole_loads(high, depths[1:])) < 0.5:
        return False
    chips = np.rint(np.quantile(low[-3:], 0.5, method="higher") / depths[0])
    copies = np.rint(high / depths[1]) / max(chips, 1)
    # Sent twice, dot correction is as long as a frame, and only its rarity tells the pin from a row's.
    rare = len(mode.changes) <= 2 and len(high) <= 2 <= len(low) and mode.pin.after == 0
    return share(copies == 1) > 0.5 or (rare and share(copies == 2) > 0.5)


def levels_between(latch: Probe, probe: Probe) -> Ints | None:
    """Its level midway between each two latches. None unless it moves no more than that shows, as a row's pin does."""
    rises = latch.rises[:_MOST_EVENTS]
    middles = (rises[1:] + rises[:-1]) // 2
    if len(middles) < 2:
        return None
    levels, moves = probe.pin.at(middles), np.diff(probe.changes.searchsorted(middles[[0, -1]], "right"))[0]
    return levels if 0 < moves <= np.count_nonzero(np.diff(levels)) + 2 else None


def address_bits(latch: Probe, probes: Sequence[Probe]) -> list[Probe]:
    """The signals that count up or down from latch to latch, lowest bit first."""
    bits: list[Probe] = []
    count = np.zeros(max(min(len(latch.rises), _MOST_EVENTS) - 1, 0), np.int64)
    for probe in sorted(probes, key=lambda probe: -len(probe.changes)):
        if (levels := levels_between(latch, probe)) is None:
            continue
        moves = np.flatnonzero(np.diff(levels))
        carries = max(share(count[moves + 1] == 0), share(count[moves] == 0))
        wraps = np.count_nonzero(np.diff((count == 0).astype(int)) == 1)
        if carries >= 0.9 and len(moves) >= (0.6 * wraps if bits else 5) and len(moves):
            count = count | levels << len(bits)
            bits.append(probe)
    return bits


def row_lines(latch: Probe, probes: Sequence[Probe]) -> list[Probe]:
    """The signals that take turns from latch to latch, in the order of their first turns."""
    lines = {probe: levels for probe in probes if (levels := levels_between(latch, probe)) is not None}
    if len(lines) < 2:
        return []
    table = np.array(list(lines.values()))
    on = table == int(table.mean() <= 0.5)
    return [list(lines)[at] for at in on.argmax(axis=1).argsort()] if share(on.sum(axis=0) == 1) >= 0.9 else []
