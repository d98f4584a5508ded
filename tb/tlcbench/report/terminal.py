"""A report as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from tlcmodels import Finding, Severity

from ..diagnosis import Verdict
from .analysis import Report
from .comparison import comparison_lines
from .latched import value_lines
from .wording import (
    MARGIN_COLUMNS,
    cause_terms,
    counted,
    headline,
    margin_cells,
    margin_state,
    other_findings,
    printable,
    summary,
    told,
    undecided_limits,
    verdict,
)

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33", Severity.UNDECIDED: "36", Severity.NOTE: "0"}
_VERDICT_COLOURS = {Verdict.PASS: "1;32", Verdict.FAIL: "1;31", Verdict.INCONCLUSIVE: "1;36"}
_VALUE_LINES = 4
_MAY_SHOW = ("surplus-bits", "first-bit-at-risk", "odd-values", "low-refresh", "stuck-pin")
"""Notes that are harmless on most boards and the very fault on some, so they are given in full."""


class _Lines:
    def __init__(self, colour: bool, width: int | None) -> None:
        self.lines: list[str] = []
        self._colour, self._width = colour, width

    def add(self, text: str = "", *, lead: str = "", code: str = "") -> None:
        text, indent = printable(text), " " * (len(lead) or 2)
        parts = [lead + text]
        if self._width and len(parts[0]) > self._width:
            parts = textwrap.wrap(
                text,
                self._width,
                initial_indent=lead,
                subsequent_indent=indent,
                break_long_words=False,
                break_on_hyphens=False,
            )
        self.lines += [f"\x1b[{code}m{part}\x1b[0m" if code and self._colour else part for part in parts]

    def add_labelled(self, entries: Iterable[tuple[str, str]], width: int) -> None:
        previous = ""
        for label, text in entries:
            if text:
                self.add(text, lead=f"  {label if label != previous else '':<{width}} ")
                previous = label


def format_report(report: Report, *, colour: bool = False, verbose: bool = True, width: int | None = None) -> str:
    """It opens with the verdict and its cause, and ends with the verdict and a count of the findings.

    Without `verbose`, the margins and a healthy board's notes are left out. Lines wrap at `width`.
    """
    out, diagnosis = _Lines(colour, width), report.diagnosis
    code = _VERDICT_COLOURS[diagnosis.verdict]
    out.add(headline(diagnosis), code=_COLOURS[Severity.WARNING] if report.passed and diagnosis.cause else code)
    if cause := diagnosis.cause:
        entries = [(f"{label}:", text) for label, text in cause_terms(cause)]
        brief = [] if verbose else undecided_limits(report, diagnosis)
        entries += [("explains:", told(found)) for found in cause.consequences if found not in brief]
        out.add_labelled(entries, 9)
    if comparison := comparison_lines(diagnosis.findings):
        out.lines += ["", *(f"  {line}" for line in comparison)]
    _findings(out, report, other_findings(diagnosis), verbose)
    out.add()
    if report.source:
        out.add(report.source)
    facts = summary(report)
    if not verbose and (limits := undecided_limits(report, diagnosis)):
        count = counted(len({limit.name for limit in limits}), "timing limit")
        facts.append(("undecided", f"{count} of a few nanoseconds, as is usual at this sample rate (--verbose)"))
    out.add_labelled(sorted(facts, key=lambda fact: fact[0] == "not checked"), 12)
    out.lines += [f"  {label:<12} {text}" for label, text in value_lines(report, None if verbose else _VALUE_LINES)]
    if verbose:
        out.lines += ["", *_margins(report)] if report.margins else []
        if report.unexercised:
            out.add(", ".join(report.unexercised), lead="  never exercised: ")
    out.add_labelled([("try next", text) for text in report.to_try if report.passed], 12)
    out.add()
    out.add(verdict(report), code=code)
    return "\n".join(out.lines)


def _findings(out: _Lines, report: Report, findings: list[Finding], verbose: bool) -> None:
    limits = undecided_limits(report, report.diagnosis)
    in_full = [
        f for f in findings if verbose or f.severity in (Severity.ERROR, Severity.WARNING) or f.name in _MAY_SHOW
    ]
    for finding in in_full:
        out.add()
        out.add(told(finding), code=_COLOURS[finding.severity])
        if finding in limits:
            out.add("capture at a higher sample rate", lead="  to decide: ")
        elif finding.severity is Severity.NOTE and not verbose:
            out.add_labelled([("symptom:", finding.rule.symptom)], 8)
        else:
            out.add_labelled([("symptom:", finding.rule.symptom), ("cure:", finding.rule.cure)], 8)
    # Working drivers earn notes, which would only worry the owner of a healthy board.
    shown = [finding for finding in findings if finding.severity is not Severity.NOTE or report.diagnosis.faults]
    if brief := [finding for finding in shown if finding not in in_full and finding not in limits]:
        out.add()
        for finding in brief:
            out.add(told(finding), code=_COLOURS[finding.severity])


def _margins(report: Report) -> list[str]:
    rows: list[tuple[str, ...]] = [(*MARGIN_COLUMNS, "")]
    for margin in report.margins.values():
        state = margin_state(report, margin)
        rows.append((*margin_cells(margin), "" if state == "met" else state))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "".join(f"  {cell:{align}{width}}" for cell, align, width in zip(row, "<>>>><<", widths, strict=True)).rstrip()
        for row in rows
    ]
