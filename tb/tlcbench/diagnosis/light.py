"""Accounts for the light: it must be regular from the first exposure to the end of the file."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Severity
from tlcmodels.trace import Bools
from tlcmodels.units import SECOND

from . import rules, thresholds
from .evidence import Evidence
from .rules import Suspect
from .verdict import Kind
from .wording import about, format_hz

_USE_A_TIMER = "make the cycles with a hardware timer, so that no interrupt, scheduler or other code can hold them up"


class Rhythm:
    """What the driver usually does, and the exposures that depart from it."""

    def __init__(self, seen: Evidence) -> None:
        self._seen, self._table = seen, (table := seen.light.exposures)
        self._whole = seen.complete.copy()
        # A driver's timers begin their first cycle anywhere.
        self._whole[:1] &= not seen.model.from_power_up or self._whole.sum() == 1
        # With no BLANK, the first latch ends an exposure, as nothing yet shows that rows are scanned.
        self._whole[1:2] &= table["gap"][1:2] != 0
        self._gapped = (table["gap"] >= 0) & (table["unrowed"] == 0)
        self.length_ps = table.median("length", self._whole)
        self.gap_ps = int(table["gap"][self._gapped].min()) if self._gapped.any() else 0
        self.slack_ps = self._slack_ps(thresholds.UNEVEN_TIME)
        self._fits = int(SECOND / thresholds.STEADY_HZ / max(self.length_ps + self.gap_ps, 1))
        loads, sent = seen.loads, seen.loads["clocks"] > 1
        self._load_ps = 0 if seen.clock_runs_on else loads.median("busy", sent) * (1 + thresholds.UNEVEN_TIME)
        self._dark_load_ps = self._load_ps if loads.median("dark", sent) else 0
        if seen.clock_runs_on and loads.median("dark", sent):
            self._dark_load_ps = seen.length * seen.pins[seen.link.clock].period_ps * (1 + thresholds.UNEVEN_TIME)
        self._usual_gaps = table.usual("gap", self._gapped, thresholds.UNEVEN_TIME, self._fits, self.gap_ps)
        self.is_scanned = bool((table["row"] != table["row"][:1]).any())
        self.is_timed_by_pins = not seen.model.oscillator and (bool(seen.clock) or self.is_scanned)
        """Otherwise the outputs stay on by themselves, and an exposure may last any time."""

    def _slack_ps(self, share: float) -> float:
        # A chip that times its own periods is dark until the next one after a latch.
        share = 2 if self._seen.model.oscillator else share
        length_ps = int(self._table["length"].max(initial=0)) if self._seen.model.oscillator else self.length_ps
        return max(min(share * (length_ps + self.gap_ps), thresholds.VISIBLE_DARK_PS), thresholds.LEAST_JITTER_PS)

    def long_gaps(self) -> Bools:
        """A driver may shift in the dark, and only when it has a new picture. It may set up other registers."""
        table = self._table
        busy_ps = np.minimum(table["latches"] * self._dark_load_ps, thresholds.VISIBLE_DARK_PS)
        is_long = table["gap"] > self._usual_gaps + busy_ps + self.slack_ps
        long: Bools = is_long & self._gapped & (table["wanted"] == 1) & (table["settings"] == 0)
        return long

    def uneven_clocks(self) -> Bools:
        """Clocks beyond the end of the count add no light, and the model judges them."""
        clocks = np.minimum(self._table["clocks"], self._seen.top + 1)
        usual = min(self._table.median("clocks", self._whole), self._seen.top + 1)
        uneven: Bools = self._whole & (np.abs(clocks - usual) > 2 + thresholds.UNEVEN_CLOCKS * usual)
        return uneven

    def uneven_lengths(self) -> Bools:
        """A cycle may also wait for a load. Brightness in binary steps is a pattern of lengths."""
        usual = self._table.usual("length", self._whole, thresholds.UNEVEN_TIME, self._fits)
        slack_ps = np.maximum(thresholds.UNEVEN_TIME * usual, thresholds.LEAST_JITTER_PS)
        waiting_ps = min(self._load_ps - self._dark_load_ps, thresholds.VISIBLE_DARK_PS)
        uneven: Bools = self._whole & (np.abs(self._table["length"] - usual) > slack_ps + max(waiting_ps, 0))
        return uneven

    def stalls(self) -> Bools:
        """A pause that every cycle has is steady, and does not flicker."""
        table, least_ps = self._table, self._slack_ps(thresholds.STALL)
        judged = self._seen.complete & (table["clocks"] > thresholds.FEW_CLOCKS // 2)
        extra_ps = table["paused"] - table["paused"][judged].min(initial=SECOND)
        stalled: Bools = judged & (np.minimum(table["stall"], extra_ps) >= least_ps)
        return stalled

    def is_overdue(self, dark_ps: int) -> bool:
        """Whether an exposure should have begun within so long a time at an end of the file."""
        table = self._table
        skipping = table["gap"][table["unrowed"] > 0]
        longest_ps = max(int(self._usual_gaps.max()), int(skipping.max(initial=0)))
        overdue_ps = longest_ps + self._dark_load_ps + self._slack_ps(1)
        return dark_ps > max(overdue_ps, 0 if self._seen.from_board else thresholds.RUNNING_PS)

    def is_too_long(self, length_ps: int) -> bool:
        longest_ps = int(self._table["length"][self._seen.complete].max())
        return length_ps > longest_ps + self._load_ps + 2 * self.slack_ps + (not self._seen.from_board) * longest_ps


def find_unsteady_light(seen: Evidence) -> Iterator[Suspect]:
    """A testbench that gives a few token cycles is no display, and nobody sees its light."""
    if not seen.complete.any() or not (seen.from_board or seen.is_running):
        return
    rhythm = Rhythm(seen)
    yield from _stalls(seen, rhythm)
    yield from _end(seen, rhythm)
    yield from _dark_gaps(seen, rhythm)
    if rhythm.is_timed_by_pins:
        yield from _uneven_cycles(seen, rhythm)
    yield from _refresh(seen, rhythm)


def _stalls(seen: Evidence, rhythm: Rhythm) -> Iterator[Suspect]:
    table = seen.light.exposures
    if not seen.clock or table.count(seen.complete) < thresholds.HABIT or not (odd := rhythm.stalls()).any():
        return
    name, count = seen.clock.upper(), table.count(odd)
    longest, cycles = about(int(table["stall"][odd].max())), table.count(seen.complete)
    message = f"{name} stops for up to {longest} with outputs on, in {count} of {cycles} cycles"
    found = rules.finding(rules.STALLED_CLOCK, table.first(odd), message, _USE_A_TIMER, count=count)
    summary = f"the LEDs flash, because {name} stalls in some cycles, which are then brighter than the rest"
    yield Suspect(found, "firmware", summary, rules.UNSTEADY | {"no-grayscale-clock"}, seen.clock)


def _why_dark(seen: Evidence, unclocked: int, unrowed: int) -> tuple[str, str]:
    """The pin to blame, and what it does."""
    if unclocked and seen.clock:
        return seen.clock, f"{seen.clock.upper()} stops"
    if unrowed or not seen.blank or not seen.pins[seen.blank].changes:
        return "", "no row is switched on" if seen.model.rows > 1 else "the outputs are switched off"
    return seen.blank, f"{seen.blank.upper()} stays high"


def _end(seen: Evidence, rhythm: Rhythm) -> Iterator[Suspect]:
    light, last = seen.light, seen.light.last
    if not last or not light.is_wanted or seen.model.why_dark():
        return
    if last.complete and rhythm.is_overdue(light.end_ps - last.end_ps):
        since_ps, (pin, why) = last.end_ps, _why_dark(seen, light.unclocked, light.unrowed)
    elif not last.complete and rhythm.is_timed_by_pins and rhythm.is_too_long(last.end_ps - last.start_ps):
        since_ps, pin = last.start_ps + rhythm.length_ps, seen.blank or "" if seen.clock else ""
        why = f"{pin.upper()} stays low, so that no cycle starts" if seen.clock else "the scan stops on one row"
    else:
        return
    goes_on = [x.name for name, x in seen.pins.items() if name != pin and x.last_ps > since_ps + rhythm.length_ps]
    message = f"{why} for the last {about(light.end_ps - since_ps)}, with a picture latched that should show"
    cure = "find where the program hangs or resets, and whether the supply sags as the LEDs come on"
    kind: Kind = "firmware"
    if goes_on and pin:
        kind, message = "either", f"{message}; {goes_on[0]} still moves"
        cure = f"see what else in the program uses {pin.upper()} or its timer, and whether its wire is loose"
    found = rules.finding(rules.GOES_DARK, since_ps, message, cure)
    summary = f"the LEDs go dark at {about(since_ps)} and stay dark, because {why}"
    yield Suspect(found, kind, summary, rules.COUNTING | {"latch-while-lit", "row-overload"}, pin)


def _dark_gaps(seen: Evidence, rhythm: Rhythm) -> Iterator[Suspect]:
    table, odd = seen.light.exposures, rhythm.long_gaps()
    gaps = table["gap"].copy()
    # At power-up the first light may come at any time. A driver that is sending pictures is past that.
    is_sending = not seen.model.from_power_up and table["latches"][0] >= 2 and not table["settings"][0]
    if is_sending and table["wanted"][0] and rhythm.is_overdue(lead_ps := int(table["time"][0]) - (seen.start_ps or 0)):
        odd[0], gaps[0] = True, lead_ps
    if not odd.any():
        return
    pin, why = _why_dark(seen, table.first(odd, "unclocked") - table.median("unclocked", ~odd) > 0, 0)
    count, longest = table.count(odd), about(int(gaps[odd].max()))
    message = f"{why} for up to {longest}, {_times(count)}, where a cycle takes {about(rhythm.length_ps)}"
    found = rules.finding(rules.DROPOUT, table.first(odd), message, _USE_A_TIMER, count=count)
    summary = f"the LEDs blink: they go out for up to {longest}, because {why}"
    yield Suspect(found, "either", summary, rules.COUNTING, pin)


def _uneven_cycles(seen: Evidence, rhythm: Rhythm) -> Iterator[Suspect]:
    table = seen.light.exposures
    if seen.clock and (odd := rhythm.uneven_clocks()).any():
        usual = table.median("clocks", seen.complete)
        what = f"has {table.first(odd, 'clocks')} {seen.clock.upper()} clocks, where the usual is {usual}"
    elif (odd := rhythm.uneven_lengths()).any():
        what = f"lasts {about(table.first(odd, 'length'))}, where the usual is {about(rhythm.length_ps)}"
    else:
        return
    count, unit = table.count(odd), "cycle" if seen.clock else "row"
    message = f"a {unit} {what}; {count} of {table.count(seen.complete)} are uneven"
    found = rules.finding(rules.DROPOUT, table.first(odd), message, _USE_A_TIMER, count=count)
    summary = f"the brightness jumps while the values do not, because the {unit}s are uneven"
    yield Suspect(found, "either", summary, rules.COUNTING | {"latch-while-lit"})


def _refresh(seen: Evidence, rhythm: Rhythm) -> Iterator[Suspect]:
    hz, table = seen.light.refresh_hz, seen.light.exposures
    is_pulsed = rhythm.is_timed_by_pins or rhythm.is_scanned or rhythm.gap_ps > thresholds.VISIBLE_DARK_PS
    if not hz or hz > thresholds.STEADY_HZ or not is_pulsed:
        return
    severity = None if hz < thresholds.FLICKER_HZ else Severity.NOTE
    why = "the rows are scanned too slowly" if rhythm.is_scanned else "the cycles come too rarely"
    cure = f"refresh at {thresholds.STEADY_HZ} Hz or more"
    if seen.clock and seen.pins[seen.clock].period_ps:
        clock_hz = format_hz(SECOND / seen.pins[seen.clock].period_ps)
        cure += f": run {seen.clock.upper()} faster than its {clock_hz}, or use smaller values and shorter cycles"
    message = f"the light repeats only {hz:.1f} times a second"
    if rhythm.gap_ps > rhythm.length_ps:
        why = f"{_why_dark(seen, 0, 0)[1]} for {about(rhythm.gap_ps)} after each cycle of {about(rhythm.length_ps)}"
        message, cure = f"{message}, and {why}", "start the next cycle as soon as one has ended"
    found = rules.finding(rules.LOW_REFRESH, table.first(seen.complete), message, cure, severity=severity)
    yield Suspect(found, "firmware", f"the LEDs flicker at {hz:.1f} Hz, because {why}")


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count} times"
