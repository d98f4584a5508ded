"""Why values were not shown, as far as the model can tell. Each function gives a sentence, or "" if it has none."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tlcmodels import ChipModel, Cycle
from tlcmodels.display import Difference, Geometry, Picture, difference
from tlcmodels.trace import Ints, unknowns

from .monitor import Monitor


def why_unlit(model: ChipModel) -> str:
    """For when no whole cycle has come."""
    register = next(iter(model.registers))
    if register not in model.latched:
        return f"no {register} data was ever latched"
    if setting := model.why_dark():
        return setting
    if model.blank_pin and model.level(model.blank_pin) == 1:
        return f"{model.blank_pin.upper()} is high"
    if model.blank_pin and not model.oscillator:
        return f"{model.blank_pin.upper()} has not risen, which would end the cycle"
    return ""


def why_short(model: ChipModel, wanted: Ints, cycle: Cycle) -> str:
    """`wanted` are the values of the cycle's row."""
    needed = wanted if cycle.dividers is None else wanted * cycle.dividers
    if model.grayscale_clock and cycle.clocks < needed.max():
        clocks = f"{cycle.clocks} {model.grayscale_clock.upper()} clocks"
        return f"the last cycle had only {clocks}, and channel {needed.argmax()} needs {needed.max()}"
    return ""


def explain(monitor: Monitor, wanted: Ints, picture: Picture, found: Difference) -> tuple[Difference, str]:
    """A cycle that ends early caps the values and hides what is wrong with them, so the latched ones are also tried."""
    model, latched = monitor.model, monitor.latched_in(picture)
    if not np.array_equal(latched, picture.values):
        in_the_latch = difference(wanted, latched, picture.geometry)
        if in_the_latch and in_the_latch.kind != "dots":
            return in_the_latch, "those are the latched values; the cycles were too short to show them"
    short = (why_short(model, wanted[cycle.row], cycle) for cycle in picture.cycles if cycle.row >= 0)
    return found, next(filter(None, short), "") or (picture.is_dark and model.why_dark()) or ""


def why_no_picture(monitor: Monitor, wanted: Ints, last: Picture | None) -> str:
    warnings = other_warnings(monitor.model)
    if last is None:
        return _lines("no scan was completed", why_unlit(monitor.model), *warnings)
    if not (found := difference(wanted, last.values, last.geometry)):
        return _lines("its outputs have no current", monitor.model.why_dark() or "", *warnings)
    found, why = explain(monitor, wanted, last, found)
    return _lines(str(found), why, *warnings)


def why_no_frame(model: ChipModel, wanted: Ints, last: Cycle | None) -> str:
    """`wanted` are the values of one row."""
    held = model.latched.get(next(iter(model.registers)), unknowns(model.channels))
    for channel in np.flatnonzero(held != wanted)[:1]:
        holds = "an unknown value" if held[channel] < 0 else held[channel]
        found = difference(wanted, held, replace(Geometry.of(model), rows=1))
        named = [str(found)] if found and found.kind != "dots" else found.table() if found else []
        first = f"channel {channel} holds {holds}, not {wanted[channel]}"
        return _lines(first, *([why_unlit(model)] if not model.latched else named), *other_warnings(model))
    if last is None:
        why = ", as ".join(filter(None, ("they are latched, but no cycle ended", why_unlit(model))))
    else:
        why = why_short(model, wanted, last) or "they are latched, but were not for all of any cycle"
    return _lines(why, *other_warnings(model))


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))


def other_warnings(model: ChipModel) -> list[str]:
    """Findings that did not fail the test, and may be the cause all the same."""
    return [f"the model also reports: {finding}" for finding in (*model.findings.errors, *model.findings.warnings)]
