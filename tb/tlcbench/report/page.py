"""A report as one HTML page that needs no other file."""

from __future__ import annotations

import json
from base64 import b64encode
from collections.abc import Iterable
from html import escape
from itertools import islice
from pathlib import Path

import numpy as np

from tlcmodels import Finding
from tlcmodels.units import format_time

from ..diagnosis import Diagnosis, Verdict
from ..files import output_file
from .analysis import Report
from .brightness import brightness_chart, perceived
from .comparison import comparison_lines
from .drawing import draw
from .latched import chip_rows, latch_title
from .page_assets import SCRIPT, STYLE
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
    undecided_limits,
    verdict,
)

_TONES = {Verdict.PASS: "met", Verdict.FAIL: "error", Verdict.INCONCLUSIVE: "undecided"}
_SEEN_FROM_AFAR = (
    *("stuck-pin", "inverted-pin", "stalled-clock", "short-cycle", "shared-bus", "dc-never-written", "goes-dark"),
    *("dropout", "low-refresh", "missed-latch", "never-lit", "wrong-register", "unexplained"),
)
_MOST_CHIPS = 16
_ROOMY_COLUMNS = 16


def write_html(path: Path, report: Report, inputs: Iterable[Path] = ()) -> None:
    title = _text(report.source or report.model.name.upper())
    diagnosis = report.diagnosis
    limits = undecided_limits(report, diagnosis)
    others = other_findings(diagnosis)
    findings = "\n".join(_finding(report, finding) for finding in others if finding not in limits)
    if fine := [finding for finding in others if finding in limits]:
        names = ", ".join(dict.fromkeys(finding.name for finding in fine))
        findings += _folded(f"Too fine for this sample rate: {names}", (_finding(report, f) for f in fine))
    page = f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title} · tlcbench</title>
<style>{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
{_cause(report, diagnosis)}
{_terms(entry for entry in summary(report) if entry[0] != "brightness")}
{_brightness(report, [finding for finding in diagnosis.findings if finding not in limits])}
<h2>LEDs</h2>
{_panel(report)}{_leds(report)}
{_values(report)}
<h2>{"Other findings" if diagnosis.cause else "Findings"}</h2>
{findings or "<p>None.</p>"}
<h2>Margins</h2>
{_margins(report)}
</body>
</html>
"""
    with output_file(path, inputs) as scratch:
        scratch.write_text(page, encoding="utf-8")


def _text(text: str) -> str:
    return escape(printable(text))


def _folded(title: str, parts: Iterable[str]) -> str:
    return f"<details><summary>{_text(title)}</summary>{''.join(parts)}</details>"


def _terms(entries: Iterable[tuple[str, str]]) -> str:
    return f"<dl>{''.join(f'<dt>{_text(label)}</dt><dd>{_text(text)}</dd>' for label, text in entries if text)}</dl>"


def _cause(report: Report, diagnosis: Diagnosis) -> str:
    cause = diagnosis.cause
    tone = "warning" if cause and report.passed else _TONES[diagnosis.verdict]
    parts = [f'<p class="verdict">{_text(headline(diagnosis))}</p>']
    if cause:
        parts.append(_terms(cause_terms(cause)))
        parts += [_pictures(report, cause.finding)] if cause.finding else []
        if cause.consequences:
            names = ", ".join(dict.fromkeys(finding.name for finding in cause.consequences))
            parts.append(_folded(f"It explains {names}", (_finding(report, f, cure=False) for f in cause.consequences)))
    return f'<section id="cause" class="{tone}">{"".join(parts)}<p class="hint">{_text(verdict(report))}</p></section>'


def _anchor(finding: Finding) -> str:
    return escape(f"{finding.severity.value}-{finding.name}")


def _brightness(report: Report, findings: list[Finding]) -> str:
    if (seen := perceived(report)) is None:
        return ""
    cause = report.cause
    marks = {finding: "cause" if cause and finding == cause.finding else _anchor(finding) for finding in findings}
    hints = ["100 % is every LED fully on." if report.model.rows == 1 else "100 % is every row fully on in its turn."]
    if marks:
        hints.append("A finding is marked where it first occurs.")
    if np.isnan(seen.levels).any():
        hints.append("In the grey spans the light is unknown.")
    chart = brightness_chart(seen, report.model.now_ps, marks)
    return f'<h2>Brightness</h2>\n{chart}\n<p class="hint">{" ".join(hints)}</p>'


def _pictures(report: Report, finding: Finding) -> str:
    if lines := comparison_lines([finding]):
        return f'<pre class="wide">{escape(chr(10).join(lines))}</pre>'
    pictures = [draw(excerpt, finding, report.model) for excerpt in report.excerpts_of(finding)]
    if finding.name in _SEEN_FROM_AFAR:
        return "".join(pictures[-1:])
    return "".join([*pictures[:1], *(_folded("Wider view", [picture]) for picture in pictures[1:])])


def _finding(report: Report, finding: Finding, *, cure: bool = True) -> str:
    rule, severity = finding.rule, finding.severity.value
    return f"""<section id="{_anchor(finding)}" class="{severity}">
<h3><span>{severity}</span> {_text(rule.name)}
<small>{counted(finding.count, "time")}, first at {format_time(finding.first_ps)}</small></h3>
<p>{_text(finding.message)} ({_text(rule.source)}).</p>
{_terms([("symptom", rule.symptom), ("cure", rule.cure)]) if cure else ""}
{_pictures(report, finding)}
</section>"""


def _values(report: Report) -> str:
    if not report.first_latches:
        return ""
    names = report.model.output_names()
    rows = [f"<tr><th><th>OUT{''.join('<th>' + name.removeprefix('OUT') for name in names)}"]
    for latch in report.first_latches:
        for chip, values in islice(chip_rows(report, latch), _MOST_CHIPS):
            cells = "".join(f"<td>{value}" for value in values)
            rows.append(f"<tr><th>{'' if chip else latch_title(report, latch)}<th>chip {chip}{cells}")
    more = f"<p>The nearest {_MOST_CHIPS} chips are here.</p>" if report.model.chain > _MOST_CHIPS else ""
    style = "values many" if len(names) > _ROOMY_COLUMNS else "values"
    return f'<h2>First values</h2><div class="wide"><table class="{style}">{"".join(rows)}</table></div>{more}'


def _margins(report: Report) -> str:
    rows = [f"<tr>{''.join(f'<th>{name}</th>' for name in MARGIN_COLUMNS)}<th></th></tr>"]
    for margin in report.margins.values():
        state = margin_state(report, margin)
        cells = "".join(f"<td>{_text(cell)}</td>" for cell in (*margin_cells(margin), state))
        rows.append(f'<tr class="{state}">{cells}</tr>')
    unexercised = f"<p>Never exercised: {_text(', '.join(report.unexercised))}.</p>" if report.unexercised else ""
    return f'<div class="wide"><table class="margins">{"".join(rows)}</table></div>{unexercised}'


def _panel(report: Report) -> str:
    if not report.panel_png:
        return ""
    return f"""<img id="panel" alt="The display" src="data:image/png;base64,{b64encode(report.panel_png).decode()}">
<p class="hint">The display, drawn from the model's light. Below is the same light by channel.</p>
"""


def _leds(report: Report) -> str:
    gallery = report.gallery
    if report.examination.data_is_blurred:
        return "<p>The capture is too slow to tell what they showed.</p>"
    if not gallery.frames:
        return "<p>No light was seen.</p>"
    frames = [
        {
            "at": format_time(frame.start_ps),
            "refreshes": frame.refreshes,
            "complete": frame.complete,
            "light": np.nan_to_num(np.ceil(frame.light * 10_000), nan=-1).astype(int).ravel().tolist(),
            "steps": frame.steps.ravel().tolist(),
        }
        for frame in gallery.frames
    ]
    rows, channels = gallery.frames[0].light.shape
    outputs, chain = report.model.output_names(), report.model.chain
    data = {"rows": rows, "channels": channels, "outputs": outputs, "chain": chain, "frames": frames}
    kept = ""
    if len(frames) < gallery.frame_count:
        kept = f" The first {len(frames)} of {gallery.frame_count} frames are here."
    return f"""<div class="controls"><button id="back" aria-label="Previous frame">&lt;</button>
<button id="play">Play</button><button id="next" aria-label="Next frame">&gt;</button>
<input id="frame" type="range" min="0" max="{len(frames) - 1}" aria-label="Frame"></div>
<p id="caption"></p>
<canvas id="leds">The LEDs need JavaScript.</canvas>
<p class="hint"><span id="dot">Point at an LED for its value.</span> A number is the steps for which the output was on,
and ? is unknown.{kept}</p>
<script id="data" type="application/json">{json.dumps(data, separators=(",", ":"))}</script>
<script>{SCRIPT}</script>"""
