"""The sign-off's report."""

from __future__ import annotations

import json
import platform
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime, timezone
from html import escape
from pathlib import Path

from tlcbench.files import output_file

from .stage import Options, Stage, commit

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; color: #1c2128 }
table { border-collapse: collapse; width: 100%; margin: .6rem 0 }
th, td { text-align: left; vertical-align: top; padding: .25rem .7rem; border-bottom: 1px solid #d8dee4 }
td { overflow-wrap: anywhere } td:first-child { white-space: nowrap }
h2 { margin: 2rem 0 .3rem } p, li { color: #424a53; overflow-wrap: anywhere }
.passed { color: #116329; font-weight: 600 } .failed { color: #b3151c; font-weight: 700 }
"""


def write_report(stages: Sequence[Stage], options: Options) -> Path:
    passed = bool(stages) and all(stage.passed for stage in stages)
    run = {
        "commit": commit(),
        "date": datetime.now(timezone.utc).isoformat(timespec="seconds"),
        "machine": f"{platform.machine()}, {options.workers} jobs",
        "controllers": ", ".join(options.controllers),
        "seed": options.seed,
    }
    results = [{**asdict(stage), "passed": stage.passed} for stage in stages]
    with output_file(options.folder / "report.json") as scratch:
        scratch.write_text(json.dumps({"format": 1, "passed": passed, **run, "stages": results}, indent=1))
    overview = "".join(
        f'<tr><td><a href="#{escape(stage.name)}">{escape(stage.name)}</a><td>{_verdict(stage.passed)}'
        f"<td>{sum(check.passed for check in stage.checks)} of {len(stage.checks)}<td>{stage.seconds:.0f} s"
        for stage in stages
    )
    page = options.folder / "report.html"
    with output_file(page) as scratch:
        scratch.write_text(
            f'<!doctype html><html lang="en"><meta charset="utf-8">'
            f"<title>tlcbench sign-off</title><style>{STYLE}</style>"
            f"<h1>tlcbench sign-off: {_verdict(passed)}</h1>"
            f"<p>{escape(' · '.join(f'{name} {value}' for name, value in run.items()))}</p>"
            "<p>All of this is simulation and proof against the datasheets. No silicon was measured.</p>"
            f"<table><tr><th>stage<th>result<th>checks met<th>time{overview}</table>{''.join(map(_section, stages))}",
            encoding="utf-8",
        )
    return page


def _verdict(passed: bool) -> str:
    word = "passed" if passed else "failed"
    return f'<span class="{word}">{word}</span>'


def _section(stage: Stage) -> str:
    rows = "".join(
        f"<tr><td>{_verdict(check.passed)}<td>{escape(check.name)}<td>{escape(check.measured)}<td>{escape(check.wanted)}"
        for check in stage.checks
    )
    notes = "".join(f"<li>{escape(note)}" for note in stage.notes)
    return (
        f'<h2 id="{escape(stage.name)}">{escape(stage.name)}</h2><p>{escape(stage.method)}</p>'
        f"<table><tr><th><th>check<th>measured<th>wanted{rows}</table><ul>{notes}</ul>"
    )
