"""A pass needs a known picture that is lit. Where there is none, the driver is at fault or the file too short."""

from __future__ import annotations

from collections.abc import Iterator

from tlcmodels import Severity
from tlcmodels.pins import Role
from tlcmodels.units import format_time

from . import rules, thresholds
from .evidence import Evidence
from .rules import Suspect
from .stuck import stuck
from .verdict import Doubt

Result = Iterator[Suspect | Doubt]
_CAPTURE_FOR_LONGER = "capture for longer, while the LEDs should be lit"


def find_too_little(seen: Evidence) -> Result:
    is_told = not seen.from_board and (seen.model.findings.errors or seen.found("no-grayscale-clock"))
    if (seen.light.exposures["known"] == 2).any() or (is_told and not seen.is_running):
        return
    if seen.found("nothing-latched"):
        yield from _nothing_latched(seen)
    elif not seen.latches[seen.picture]:
        if seen.keeps_on or seen.from_board:
            why = f"only {' and '.join(seen.latches)} data is latched, so the picture is unknown"
            yield Doubt("no-picture", why, "capture from reset, or while the picture changes")
        else:
            yield _never_lit("no picture is ever latched", "latch a picture and show it", Severity.WARNING)
    elif seen.light.highest:
        yield from _not_shown(seen)
    elif seen.link.data not in seen.model.unseen and not seen.model.findings.errors:
        yield from _all_zeros(seen)


def _nothing_latched(seen: Evidence) -> Result:
    link = seen.link
    sender = seen.pins[link.data if seen.clock_runs_on else link.clock]
    if not seen.from_board or seen.found("wrong-command", "missing-pause", severity=Severity.ERROR):
        return
    remedy = f"capture while the picture changes, or from reset, with a trigger on {(link.latch or link.clock).upper()}"
    if sender.stuck_at is not None:
        why = "no data was sent during the capture, as with a picture that stands still"
        yield Doubt("static-picture", why, remedy, excuses={"nothing-latched"}, evidence=f"{sender.name} never moves")
    elif sender.changes:
        evidence = f"{seen.pins[link.clock].rises} clocks"
        evidence += f" and {seen.pins[link.latch].rises} pulses on {link.latch.upper()}" if link.latch else ""
        why = "the capture holds no whole frame with its latch"
        yield Doubt("no-frame", why, remedy, excuses={"nothing-latched"}, evidence=evidence)


def _all_zeros(seen: Evidence) -> Result:
    data, frames = seen.pins[seen.link.data], seen.latches[seen.picture]
    if not (seen.keeps_on or seen.from_board):
        yield _never_lit("every picture that is latched is all zeros", "send a picture", Severity.WARNING)
        return
    evidence, remedy = f"{frames} frames hold only zeros", "capture while the program lights an LED"
    why, found = "the LEDs are dark, because every picture that is sent is all zeros", None
    if data.stuck_at == 0:
        why = f"the LEDs are dark, because {data.name} never leaves low: it sends only zeros, or its wire is dead"
        evidence = f"{data.name} stays low, so {evidence}"
        found = rules.finding(rules.STUCK_PIN, 0, evidence, remedy, severity=Severity.UNDECIDED)
        yield Suspect(found, "capture", why, pin=seen.link.data)
    yield Doubt("no-data", why, remedy, evidence=evidence, finding=found)


def _not_shown(seen: Evidence) -> Result:
    """Values that should show were latched."""
    model, table = seen.model, seen.light.exposures
    if not {seen.blank, seen.clock}.isdisjoint(model.unseen):
        return
    severity = None if seen.keeps_on else Severity.WARNING
    wanted = seen.complete & (table["known"] == 1) & (table["wanted"] == 1) & (table["look"] > 0)
    if why := model.why_dark():
        yield _never_lit(why.rstrip("."), "latch other settings", severity)
    elif table.count(wanted) and seen.latches.total() > seen.latches[seen.picture] and _has_steps(seen):
        yield _never_lit("the dot correction of each lit channel is 0", "latch dot correction above 0", severity)
    elif len(table):
        # Some exposures have values that are known in part, or a count that was lost.
        if seen.from_board and not model.findings.errors and not _may_be_known(seen):
            yield _too_short(seen)
    elif seen.keeps_on and (gate := _closed_gate(seen)):
        yield stuck(seen, gate, f"{seen.latches[seen.picture]} frames are latched", "the LEDs stay dark", rules.ROWS)
    elif not seen.from_board and model.now_ps - seen.loads.first(seen.loads.of(seen.picture)) > thresholds.RUNNING_PS:
        yield _never_lit(_no_cycle(seen), "start the cycles once the first picture is latched", None)
    elif seen.from_board:
        yield Doubt("no-light", f"no LED lights during the capture: {_no_cycle(seen)}", _CAPTURE_FOR_LONGER)
    else:
        yield _never_lit(_no_cycle(seen), "simulate until a picture has been shown", Severity.WARNING)


def _has_steps(seen: Evidence) -> bool:
    return bool(seen.light.last and seen.light.last.steps.max() > 0)


def _may_be_known(seen: Evidence) -> bool:
    """A picture was held through a whole cycle, and only a setting from before the recording is unknown."""
    return bool((seen.complete & (seen.light.exposures["latches"].cumsum() > 0)).any()) and (
        seen.light.exposures["known"].max() == 0
    )


def _too_short(seen: Evidence) -> Doubt:
    evidence = ""
    if seen.blank and seen.pins[seen.blank].stuck_at == 0 and seen.clock:
        evidence = f"{seen.blank.upper()} stays low for all {format_time(seen.span_ps)}"
    why = "no cycle with a known picture starts during the capture"
    return Doubt("no-light", why, _CAPTURE_FOR_LONGER, evidence=evidence)


def _closed_gate(seen: Evidence) -> str:
    """An optional pin that stays at the level that working boards do not tie it to, where BLANK is not to blame."""
    if seen.clock and seen.pins[seen.clock].rises < thresholds.FEW_CLOCKS:
        return ""
    optional = {name: pin for name, pin in seen.model.inputs.items() if pin.default is not None and pin.width == 1}
    gates = (name for name, pin in optional.items() if pin.role is Role.CONTROL or name.startswith("row"))
    closed = (name for name in gates if seen.pins[name].stuck_at not in (None, optional[name].default))
    return next((name for name in closed if name not in rules.DC_ENABLES), "")


def _no_cycle(seen: Evidence) -> str:
    if seen.light.unrowed:
        return "no row is ever switched on"
    if seen.clock and seen.windows:
        return f"{seen.clock.upper()} never runs while BLANK is low"
    return "the outputs are never switched on"


def _never_lit(why: str, cure: str, severity: Severity | None) -> Suspect:
    found = rules.finding(rules.NEVER_LIT, 0, why, cure, severity=severity)
    return Suspect(found, "firmware", f"no LED ever lights, because {why}", rules.COUNTING)
