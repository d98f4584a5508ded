"""A report as one HTML page that needs no other file."""

from __future__ import annotations

import json
from base64 import b64encode
from collections.abc import Iterable
from html import escape
from pathlib import Path

import numpy as np

from tlcmodels import Finding
from tlcmodels.units import format_time

from ..files import output_file
from .analysis import Report
from .drawing import draw
from .page_assets import SCRIPT, STYLE
from .wording import MARGIN_COLUMNS, counted, margin_cells, margin_state, printable, summary, verdict


def write_html(path: Path, report: Report, inputs: Iterable[Path] = ()) -> None:
    title = _text(report.source or report.model.name.upper())
    facts = "".join(f"<dt>{_text(label)}</dt><dd>{_text(text)}</dd>" for label, text in summary(report))
    findings = "\n".join(_finding(report, finding) for finding in report.findings)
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
<p class="verdict {"met" if report.passed else "error"}">{_text(verdict(report))}</p>
<dl>{facts}</dl>
<h2>LEDs</h2>
{_panel(report)}{_leds(report)}
<h2>Findings</h2>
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


def _finding(report: Report, finding: Finding) -> str:
    rule, severity = finding.rule, finding.severity.value
    pictures = [draw(excerpt, finding, report.model) for excerpt in report.excerpts.get(finding, [])]
    wider = "".join(f"<details><summary>Wider view</summary>{picture}</details>" for picture in pictures[1:])
    return f"""<section class="{severity}">
<h3><span>{severity}</span> {_text(rule.name)}
<small>{counted(finding.count, "time")}, first at {format_time(finding.first_ps)}</small></h3>
<p>{_text(finding.message)} ({_text(rule.source)}).</p>
<dl><dt>symptom</dt><dd>{_text(rule.symptom)}</dd><dt>cure</dt><dd>{_text(rule.cure)}</dd></dl>
{"".join(pictures[:1])}{wider}
</section>"""


def _margins(report: Report) -> str:
    rows = [f"<tr>{''.join(f'<th>{name}</th>' for name in MARGIN_COLUMNS)}<th></th></tr>"]
    for margin in report.margins.values():
        state = margin_state(margin, report.model.resolution_ps)
        cells = "".join(f"<td>{_text(cell)}</td>" for cell in (*margin_cells(margin), state))
        rows.append(f'<tr class="{state}">{cells}</tr>')
    unexercised = f"<p>Never exercised: {_text(', '.join(report.unexercised))}.</p>" if report.unexercised else ""
    return f'<div class="wide"><table>{"".join(rows)}</table></div>{unexercised}'


def _panel(report: Report) -> str:
    if not report.panel_png:
        return ""
    return f"""<img id="panel" alt="The display" src="data:image/png;base64,{b64encode(report.panel_png).decode()}">
<p class="hint">The display, drawn from the model's light. Below is the same light by channel.</p>
"""


def _leds(report: Report) -> str:
    gallery = report.gallery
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
    data = {"rows": rows, "channels": channels, "chain": report.model.chain, "frames": frames}
    kept = f" The first {len(frames)} of {gallery.frame_count} frames are here." * (len(frames) < gallery.frame_count)
    return f"""<div class="controls"><button id="back" aria-label="Previous frame">&lt;</button>
<button id="play">Play</button><button id="next" aria-label="Next frame">&gt;</button>
<input id="frame" type="range" min="0" max="{len(frames) - 1}" aria-label="Frame"></div>
<p id="caption"></p>
<canvas id="leds">The LEDs need JavaScript.</canvas>
<p class="hint"><span id="dot">Point at an LED for its value.</span> A number is the steps for which the output was on,
and ? is unknown.{kept}</p>
<script id="data" type="application/json">{json.dumps(data, separators=(",", ":"))}</script>
<script>{SCRIPT}</script>"""
