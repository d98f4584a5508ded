"""Coverage as one HTML page that needs no other file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path

from ..files import output_file
from ..report.page_assets import STYLE
from .results import LIMIT_COLUMNS, Coverage
from .stored import PathLike

_OWN_STYLE = """
.bins td { vertical-align: top; }
.bins td:last-child { white-space: normal; width: 100%; }
.bins span { display: inline-block; margin: .1em .15em; padding: 0 .45em; border: 1px solid var(--line);
  border-radius: 4px; }
.bins .missed { border-color: var(--red); color: var(--red); font-weight: 600; }
.limits tr > :nth-child(n+2):nth-child(-n+4) { text-align: right; }
.limits td:nth-child(3), .limits td:nth-child(4) { color: var(--tone); }
.limits td:last-child { white-space: normal; }
"""
_NEAR = 0.1
"""An interval within this share of its limit has tried it."""


def write_html(path: PathLike, coverages: Iterable[Coverage], inputs: Iterable[Path] = ()) -> None:
    page = f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Datasheet coverage · tlcbench</title>
<style>{STYLE}{_OWN_STYLE}</style>
</head>
<body>
<h1>Datasheet coverage</h1>
<p class="hint">A bin shows how often it was reached, or is red if it never was. A limit is red if it was broken,
and amber if a test came within {100 * _NEAR:g} % of it.</p>
{"".join(map(_chip, coverages))}
</body>
</html>
"""
    with output_file(Path(path), inputs) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")


def _chip(coverage: Coverage) -> str:
    groups = "\n".join(_group(group, bins) for group, bins in coverage.hits.items())
    limits = []
    for (approach, _), cells in zip(coverage.closest.values(), coverage.limit_rows(), strict=True):
        slack, near = approach.slack_ps, _NEAR * approach.needs_ps
        tone = "note" if slack is None else "broken" if slack < 0 else "warning" if slack <= near else "met"
        limits.append(f'<tr class="{tone}">{"".join(f"<td>{escape(cell)}</td>" for cell in cells)}</tr>\n')
    return f"""<h2>{escape(coverage.headline)}</h2>
<table class="bins">{groups}</table>
<p></p>
<div class="wide"><table class="limits">
<tr>{"".join(f"<th>{title}</th>" for title in LIMIT_COLUMNS)}</tr>
{"".join(limits)}</table></div>
"""


def _group(group: str, bins: Mapping[str, int]) -> str:
    reached = sum(count > 0 for count in bins.values())
    cells = (
        f"<span>{escape(name)} <small>×{count}</small></span>"
        if count
        else f'<span class="missed">{escape(name)} <small>never</small></span>'
        for name, count in bins.items()
    )
    return f"""<tr><td><b>{escape(group)}</b></td>
<td><progress value="{reached}" max="{len(bins)}"></progress></td><td>{reached} of {len(bins)}</td>
<td>{" ".join(cells)}</td></tr>"""
