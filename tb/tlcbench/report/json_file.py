"""A report as one JSON object."""

from __future__ import annotations

import json
from typing import TextIO

from tlcmodels import NS

from ..diagnosis import Cause
from .analysis import Report
from .wording import margin_state

FORMAT = 1


def write_json(stream: TextIO, report: Report) -> None:
    model, gallery = report.model, report.gallery
    head = {
        "format": FORMAT,
        "chip": model.name.lower(),
        "chain": model.chain,
        "lanes": model.lanes,
        "passed": report.passed,
        "verdict": report.verdict.value,
        "cause": _cause(report.cause),
        "length_ns": model.now_ps / NS,
        "frames": gallery.frame_count,
        "refreshes": gallery.refreshes,
        "refresh_hz": report.refresh_hz,
        "refresh_range_hz": gallery.refresh_range_hz if report.refresh_hz else None,
        **report.details,
        "not_checked": report.not_checked,
        "findings": [
            {
                "rule": finding.name,
                "severity": finding.severity.value,
                "count": finding.count,
                "first_ns": finding.first_ps / NS,
                "message": finding.message,
                "source": finding.rule.source,
                "symptom": finding.rule.symptom,
                "cure": finding.rule.cure,
            }
            for finding in report.findings
        ],
        "margins": [
            {
                "rule": name,
                "needs_ns": margin.limit.min_ps / NS,
                "worst_ns": margin.measured_ps / NS,
                "margin_ns": margin.slack_ps / NS,
                "time_ns": margin.time_ps / NS,
                "state": margin_state(report, margin),
            }
            for name, margin in report.margins.items()
        ],
    }
    # Latches can run to millions, so they are written one at a time.
    stream.write("{" + "".join(f'"{key}": {json.dumps(value)},\n ' for key, value in head.items()) + '"latches": [')
    for index, latch in enumerate(report.latches):
        values = [None if value < 0 else value for value in latch.values.tolist()]
        entry = {"time_ns": latch.time_ps / NS, "lane": latch.lane, "register": latch.register, "values": values}
        stream.write(f"{',' if index else ''}\n  {json.dumps(entry)}")
    stream.write("]}\n")


def _cause(cause: Cause | None) -> dict[str, object] | None:
    if cause is None:
        return None
    return {
        "rule": cause.name,
        "kind": cause.kind,
        "summary": cause.summary,
        "evidence": cause.evidence,
        "cure": cause.cure,
        "consequences": [finding.name for finding in cause.consequences],
    }
