"""Accounts for the rows of a matrix: each comes round in its turn, and with its own data."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Finding, Severity
from tlcmodels.display.table import pattern
from tlcmodels.protocol import ROW_BEFORE_LATCH
from tlcmodels.trace import UNKNOWN, Bools

from . import rules, thresholds
from .evidence import Evidence
from .rules import Suspect
from .wording import about

_FOLLOW_THE_WIRES = "follow each row's select line from the controller to its switch"


def find_row_faults(seen: Evidence) -> Iterator[Suspect]:
    if seen.model.rows > 1 and (seen.from_board or seen.is_running):
        yield from _stuck_line(seen)
        yield from _out_of_turn(seen)
    if seen.model.rows > 1 and not seen.found(*rules.ROWS, severity=Severity.WARNING):
        yield from _changes_while_lit(seen)
        yield from _switched_in_mid_cycle(seen)


def unseen_rows(seen: Evidence) -> Iterator[str]:
    """What suggests that the display has more rows than were probed."""
    table = seen.light.exposures
    if skipped := int(table["unrowed"] @ table["count"]):
        yield f"{skipped} cycles in which no probed row is on; if every row was probed, one is dead"
    elif (turns := _pictures_in_turn(seen)) > 1:
        yield f"rows that were not probed, or whose line is stuck: {turns} pictures take turns on the same LEDs"


def _pictures_in_turn(seen: Evidence) -> int:
    table = seen.light.exposures
    judged = seen.complete & (table["known"] > 0)
    return len(pattern(table["look"][judged], 0)) // max(len(pattern(table["row"][judged], 0)), 1)


def _stuck_line(seen: Evidence) -> Iterator[Suspect]:
    """A chip with commons of its own may have fewer rows wired, and then leaves the top bits of its address low."""
    table = seen.light.exposures
    for name in filter(seen.pins.__contains__, rules.ROW_SELECTS):
        pin, described = seen.pins[name], seen.model.pins[name]
        if name in seen.model.tied or pin.level == UNKNOWN or seen.windows + seen.light.unrowed < 2:
            continue
        stuck = ~pin.moved_bits & (1 << described.width) - 1
        if described.default is not None:
            stuck &= (1 << (pin.moved_bits | pin.level * (_pictures_in_turn(seen) > 1)).bit_length()) - 1
        scans = (table.count() + seen.light.unrowed + int(table["unrowed"].sum())) / seen.model.rows
        if not stuck or not (scans > 2 or (pin.moved_bits and (table["period"] > 0).any())):
            continue
        bit = (stuck & -stuck).bit_length() - 1
        level = "high" if pin.level >> bit & 1 else "low"
        message = f"bit {bit} of {pin.name} stays {level} from start to end, while the rows' pictures are latched"
        found = rules.finding(rules.STUCK_PIN, 0, message, _FOLLOW_THE_WIRES)
        summary = f"some rows stay dark or show another row's picture, because bit {bit} of {pin.name} is stuck {level}"
        yield Suspect(found, "wiring", summary, rules.ROWS | rules.UNSTEADY | {rules.UNEXPLAINED.name}, name)


def _odd_turns(seen: Evidence) -> Bools:
    """The exposures whose row does not usually follow the one before, unless the whole order is a pattern."""
    table = seen.light.exposures
    row, previous = table["row"], table["previous"]
    judged = (previous != UNKNOWN) & (table["settings"] == 0) & (table["wanted"] == 1)
    turn = row + seen.model.rows * table["unrowed"]
    if len(pattern(turn[judged], 0)):
        habits = pattern(previous[judged] << 32 | turn[judged], 0)
        return judged & ~np.isin(previous << 32 | turn, habits) if len(habits) else np.zeros(len(row), bool)
    # A row may be shown for several cycles, but then all of them are.
    repeats = turn == previous
    odd: Bools = judged & repeats & (2 * seen.model.rows * repeats.sum() < (seen.model.rows - 1) * len(row))
    for before in np.unique(previous[judged]).tolist():
        own = judged & ~repeats & (previous == before)
        if own.any():
            odd |= own & (turn != np.bincount(turn[own].astype(np.intp)).argmax())
    return odd


def _out_of_turn(seen: Evidence) -> Iterator[Suspect]:
    table = seen.light.exposures
    if not (table["row"] != table["row"][:1]).any() or not (odd := _odd_turns(seen)).any():
        return
    row, previous, count = table.first(odd, "row"), table.first(odd, "previous"), table.count(odd)
    what = f"row {row} follows row {previous}"
    if table.first(odd, "unrowed"):
        what = f"no row is on for {about(table.first(odd, 'gap'))} after row {previous}"
    message = f"{what}, which is not the scan's usual order; {count} of {table.count()} turns are out of order"
    found = rules.finding(rules.UNEXPLAINED, table.first(odd), message, _FOLLOW_THE_WIRES, count=count)
    summary = "rows flash or show the wrong picture, because they are not switched on in their turn"
    yield Suspect(found, "either", summary, rules.UNSTEADY)


def _changes_while_lit(seen: Evidence) -> Iterator[Suspect]:
    """The row and its data change at different times, so that each picture is split between two rows."""
    table = seen.light.exposures
    moved = (table["previous"] != UNKNOWN) & (table["row"] != table["previous"])
    alone = moved & (table["latches"] == 0) & (table["gap"] == 0) & (table["known"] == 2)
    stays = (table["row"] == table["previous"]) & (table["latches"] > 0) & (table["look"] != np.roll(table["look"], 1))
    # A driver with no BLANK may leave out the latch for a row that is like the last.
    has_blank = seen.blank and seen.pins[seen.blank].changes > thresholds.HABIT
    alone &= np.minimum(table["length"], np.roll(table["length"], 1)) > thresholds.STALL * table["length"].max(
        initial=0
    )
    if not alone.any() or not (has_blank or table.count(stays) >= thresholds.HABIT):
        return
    message = "the row changes while the outputs are on, and no latch brings its data with it"
    found = Finding(ROW_BEFORE_LATCH, table.first(alone), message, table.count(alone))
    summary = "each row shows part of its neighbour's picture, because the row and its data do not change together"
    yield Suspect(found, "firmware", summary, rules.ROWS | rules.UNSTEADY)


def _switched_in_mid_cycle(seen: Evidence) -> Iterator[Suspect]:
    """The model judges stray light of known values. It says nothing of light that is lost, or whose values are not."""
    table, pin = seen.light.exposures, next((seen.pins[x] for x in ("row", "row_latch") if x in seen.pins), None)
    if not pin or not seen.blank or not seen.pins[seen.blank].changes or not seen.from_board:
        return
    times, margin = pin.opening.times, (thresholds.STALL * table["length"]).astype(np.int64) + seen.sample_ps
    starts, ends = table["time"] + margin, table["time"] + table["length"] - margin
    odd = seen.complete & (times.searchsorted(ends) > times.searchsorted(starts))
    # A driver may switch every row off early, and the model has then seen that no other lights.
    is_habit = (odd & (table["known"] > 0)).sum() >= (seen.complete & (table["time"] < times.max(initial=0))).sum() / 3
    if odd.any() and not is_habit:
        message = f"{pin.name} changes while the outputs are on, in {table.count(odd)} of {table.count()} cycles"
        found = Finding(ROW_BEFORE_LATCH, table.first(odd), message, table.count(odd))
        summary = "rows flicker or show part of a neighbour's picture, because they are switched in mid-cycle"
        yield Suspect(found, "either", summary, rules.ROWS | rules.UNSTEADY)
