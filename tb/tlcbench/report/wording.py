"""The sentences that the terminal and the page share."""

from __future__ import annotations

from collections import Counter

from tlcmodels import Finding, Margin, Severity
from tlcmodels.units import format_span, format_time

from ..diagnosis import Cause, Diagnosis, Verdict, rules
from .analysis import Report
from .brightness import brightness_line

MARGIN_COLUMNS = ("limit", "needs", "worst", "margin", "at", "between")
_SETTINGS = {"dc": "dot correction", "bc": "brightness setting"}
_LOOK_AT = {
    "wiring": "the wiring, not the program",
    "firmware": "the program or logic that drives the pins",
    "either": "the program first, and if that is sound, the wiring",
    "capture": "how the file was recorded and read",
}


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def register_name(report: Report, register: str) -> str:
    return "picture" if register == next(iter(report.model.registers)) else _SETTINGS.get(register, register)


def printable(text: str) -> str:
    """Names from a file must not steer a terminal."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def headline(diagnosis: Diagnosis) -> str:
    """The verdict and its cause, in a sentence."""
    word = diagnosis.verdict.name
    if not diagnosis.cause:
        return f"{word}: no fault shows at these pins"
    return f"{word}{', but' if diagnosis.verdict is Verdict.PASS else ':'} {diagnosis.cause.summary}"


def verdict(report: Report) -> str:
    """The verdict and a count of the findings."""
    allowed = [finding for finding in report.findings if report.gate.allows(finding)]
    counts = Counter(finding.severity for finding in report.findings if finding not in allowed)
    unchecked = report.not_checked
    parts = [
        counted(counts[severity], severity.value, severity.value if severity is Severity.UNDECIDED else "")
        for severity in Severity
        if counts[severity]
    ]
    parts += [f"{len(allowed)} allowed"] if allowed else []
    if report.verdict is Verdict.FAIL:
        return f"FAIL: {', '.join(parts)}"
    parts += [f"{len(unchecked)} not checked"] * bool(unchecked)
    if report.verdict is Verdict.INCONCLUSIVE:
        return f"INCONCLUSIVE: {', '.join(['this file cannot tell', *parts])}"
    partly = unchecked or counts[Severity.UNDECIDED]
    none = "no other error" if any(finding.severity is Severity.ERROR for finding in allowed) else "no error"
    return f"PASS: {', '.join([f'{none} in what could be checked' if partly else none, *parts])}"


def told(finding: Finding) -> str:
    """A finding on the whole recording cites no datasheet, and has its count in its own words."""
    if finding.rule.source != rules.SOURCE:
        return str(finding)
    when = f" at {format_time(finding.first_ps)}" if finding.first_ps else ""
    return f"{finding.severity.value} {finding.name}{when}: {finding.message}"


def cause_terms(cause: Cause) -> list[tuple[str, str]]:
    """(label, text) lines."""
    found = cause.finding
    terms = [
        ("evidence", told(found) if found else cause.evidence),
        ("symptom", found.rule.symptom if found and cause.kind != "capture" else ""),
        ("cure", cause.cure),
        ("look at", _LOOK_AT[cause.kind]),
    ]
    return [(label, text) for label, text in terms if text]


def other_findings(diagnosis: Diagnosis) -> list[Finding]:
    """Those that the cause does not account for."""
    told = (diagnosis.cause.finding, *diagnosis.cause.consequences) if diagnosis.cause else ()
    return [finding for finding in diagnosis.findings if finding not in told]


def undecided_limits(report: Report, diagnosis: Diagnosis) -> list[Finding]:
    """The limits that are finer than the capture's samples."""
    limits = {limit.rule.name for limit in report.model.limits}
    unsure = report.model.findings.of(Severity.UNDECIDED)
    return [finding for finding in diagnosis.findings if finding.name in limits and finding in unsure]


def summary(report: Report) -> list[tuple[str, str]]:
    """(label, text) lines."""
    model, blurred = report.model, report.examination.data_is_blurred
    layout = f"{model.chain} × {model.name.upper()}"
    if model.lanes > 1:
        layout = f"{model.lanes} lanes of {layout}"
    if chain := next((text for label, text in report.facts if label == "chain"), ""):
        layout = f"{model.name.upper()}, in a number that cannot be counted" if blurred else f"{layout}, {chain}"
    latches = ", ".join(
        counted(count, register_name(report, register)) for register, count in report.latch_counts.items()
    )
    return [
        ("chips", layout),
        *((label, text) for label, text in report.facts if label != "chain"),
        ("latches", f"{latches or 'none'} in {format_time(model.now_ps)}"),
        ("light", _light(report)),
        ("brightness", brightness_line(report)),
        *(("not checked", text) for text in report.not_checked),
    ]


def _light(report: Report) -> str:
    gallery = report.gallery
    if not gallery.refreshes:
        return "none seen"
    if report.examination.cycles_are_blurred:
        return "unknown, as pulses of BLANK were missed"
    text = counted(gallery.refreshes, "refresh", "refreshes")
    if not report.examination.data_is_blurred:
        text = f"{counted(gallery.frame_count, 'frame')} in {text}"
    if gallery.refresh_hz and gallery.refresh_range_hz:
        slowest, fastest = gallery.refresh_range_hz
        text += f" at {gallery.refresh_hz:.1f} Hz"
        if any(finding.name in (rules.GOES_DARK.name, rules.DROPOUT.name) for finding in report.findings):
            text += ", while it runs"
        elif fastest > 1.01 * slowest:
            text += f", from {slowest:.1f} to {fastest:.1f} Hz"
        elif gallery.refreshes > 3:
            text += ", steady within 1 %"
    return text


def margin_cells(margin: Margin) -> tuple[str, ...]:
    limit = margin.limit
    second = "and again" if limit.first == limit.second else limit.second.text
    return (
        limit.rule.name,
        format_span(limit.min_ps),
        format_span(margin.measured_ps),
        ("+" if margin.slack_ps >= 0 else "") + format_span(margin.slack_ps),
        format_time(margin.time_ps),
        f"{limit.first.text}, {second}",
    )


def margin_state(report: Report, margin: Margin) -> str:
    """One of met, undecided and broken, as the rule stands in the list of findings."""
    severities = {finding.severity for finding in report.findings if finding.name == margin.limit.rule.name}
    return "broken" if Severity.ERROR in severities else "undecided" if Severity.UNDECIDED in severities else "met"
