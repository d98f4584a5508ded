"""A report as lines of text."""

from __future__ import annotations

from tlcmodels import Severity

from .analysis import Report
from .wording import MARGIN_COLUMNS, margin_cells, margin_state, printable, summary, verdict

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33", Severity.UNDECIDED: "36", Severity.NOTE: "0"}
_GREEN = "1;32"


def format_report(report: Report, *, colour: bool = False, verbose: bool = True) -> str:
    """The verdict comes last, where it stays on the screen."""

    def paint(text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if colour else text

    lines = [printable(report.source)] if report.source else []
    previous = ""
    for label, text in summary(report):
        lines.append(f"  {label if label != previous else '':<12} {printable(text)}")
        previous = label
    if report.margins and verbose:
        lines += ["", *_margins(report)]
    if report.unexercised and verbose:
        lines.append(f"  never exercised: {', '.join(report.unexercised)}")
    for finding in report.findings:
        lines += ["", paint(printable(str(finding)), _COLOURS[finding.severity])]
        if finding.severity is Severity.UNDECIDED:
            lines.append("  to decide: capture at a higher sample rate")
        else:
            lines += [f"  symptom: {finding.rule.symptom}", f"  cure:    {finding.rule.cure}"]
    lines += ["", paint(verdict(report), _GREEN if report.passed else _COLOURS[Severity.ERROR])]
    return "\n".join(lines)


def _margins(report: Report) -> list[str]:
    rows: list[tuple[str, ...]] = [(*MARGIN_COLUMNS, "")]
    for margin in report.margins.values():
        state = margin_state(margin, report.model.resolution_ps)
        rows.append((*margin_cells(margin), "" if state == "met" else state))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "".join(f"  {cell:{align}{width}}" for cell, align, width in zip(row, "<>>>><<", widths, strict=True)).rstrip()
        for row in rows
    ]
