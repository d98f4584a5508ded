"""The sentences that the terminal and the page share."""

from __future__ import annotations

from collections import Counter

from tlcmodels import Margin, Severity
from tlcmodels.units import format_span, format_time

from ..diagnosis import Verdict
from .analysis import Report

MARGIN_COLUMNS = ("limit", "needs", "worst", "margin", "at", "between")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def printable(text: str) -> str:
    """Names from a file must not steer a terminal."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def verdict(report: Report) -> str:
    counts = Counter(finding.severity for finding in report.findings)
    parts = [
        counted(counts[severity], severity.value, severity.value if severity is Severity.UNDECIDED else "")
        for severity in Severity
        if counts[severity]
    ]
    if report.verdict is Verdict.INCONCLUSIVE and report.cause:
        return f"INCONCLUSIVE: {report.cause.summary}; {report.cause.cure}"
    if not report.passed:
        return f"FAIL: {', '.join(parts)}"
    parts += [f"{len(report.unchecked)} not checked"] * bool(report.unchecked)
    partly = report.unchecked or counts[Severity.UNDECIDED]
    return f"PASS: {', '.join(['no error in what could be checked' if partly else 'no error', *parts])}"


def summary(report: Report) -> list[tuple[str, str]]:
    """(label, text) lines."""
    model, gallery = report.model, report.gallery
    layout = f"{model.chain} × {model.name.upper()}"
    if model.lanes > 1:
        layout = f"{model.lanes} lanes of {layout}"
    latches = ", ".join(f"{count} {register}" for register, count in report.latch_counts.items())
    light = f"{counted(gallery.frame_count, 'frame')} in {counted(gallery.refreshes, 'refresh', 'refreshes')}"
    if gallery.refresh_hz:
        light += f" at {gallery.refresh_hz:.1f} Hz"
    return [
        ("chips", layout),
        *report.facts,
        ("length", format_time(model.now_ps)),
        ("latches", latches or "none"),
        ("light", light if gallery.refreshes else "none seen"),
        *(("not checked", text) for text in report.unchecked),
    ]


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


def margin_state(margin: Margin, resolution_ps: int) -> str:
    """One of met, undecided and broken."""
    if margin.slack_ps >= resolution_ps:
        return "met"
    return "broken" if margin.slack_ps <= -resolution_ps else "undecided"
