"""What a verdict does not cover, so that a pass is not taken for more than it is."""

from __future__ import annotations

from ..report import Report
from .wires import some
from .wiring import Wiring


def unrecorded(wiring: Wiring, report: Report) -> list[str]:
    lines = []
    for name in wiring.unseen:
        limits = dict.fromkeys(x.rule.name for x in report.model.limits if name in (x.first.pin, x.second.pin))
        lines.append(
            f"all that needs {name.upper()}, which was not recorded" + f" ({', '.join(limits)})" * bool(limits)
        )
    selects = [pin for pin in wiring.assumed if any(pin in link.when for link in report.model.links)]
    if selects and "short-frame" in report.model.findings.names():
        lines.append(f"whether a short frame was meant for another register, as {selects[0].upper()} was not recorded")
    if wiring.ignored:
        lines.append(f"what {some(wiring.ignored)} did; if a pin under 'assumed' is among them, name it with --pin")
    return lines


def never_seen(report: Report) -> list[str]:
    """A driver that shows nothing breaks few rules."""
    model, lines = report.model, []
    picture = next(iter(model.registers))
    if report.latch_counts and not report.latch_counts[picture]:
        lines.append(f"the picture, as {', '.join(report.latch_counts)} data was latched but no {picture} data")
    if not report.gallery.refreshes and "blank" not in model.unseen:
        lines.append("the light, as the file holds no whole cycle of it")
    return lines


def too_fast(report: Report) -> list[str]:
    """Where one pulse lasted a single sample, another may have fallen between two."""
    pins = dict.fromkeys(
        margin.limit.first.pin.upper()
        for margin in report.margins.values()
        if margin.limit.first.pin == margin.limit.second.pin and 0 < margin.measured_ps <= report.model.resolution_ps
    )
    if not pins:
        return []
    return [f"pulses between samples: some on {', '.join(pins)} last one sample, so counts and values may be wrong"]
