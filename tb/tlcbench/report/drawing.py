"""An excerpt of a waveform as SVG."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from tlcmodels import ChipModel, Finding, Wave
from tlcmodels.units import format_span, format_time

from .excerpts import COLUMNS, Excerpt, limit_of

_LEFT, _TOP, _PITCH, _HIGH = 80, 22, 24, 15
_DENSE_PIXELS = 2.0


def draw(excerpt: Excerpt, finding: Finding, model: ChipModel) -> str:
    scale = COLUMNS / (excerpt.end_ps - excerpt.start_ps)
    bottom = _TOP + _PITCH * len(excerpt.waves)
    limit = limit_of(finding, model)
    at = _LEFT + (finding.first_ps - excerpt.start_ps) * scale
    parts = []
    label = format_time(finding.first_ps)
    if limit and limit.min_ps * scale > 8:
        width = min(limit.min_ps * scale, _LEFT + COLUMNS - at)
        parts.append(f'<rect class="needs" x="{at:.1f}" y="{_TOP - 5}" width="{width:.1f}" height="{bottom - _TOP}"/>')
        label += f", needs {format_span(limit.min_ps)}"
    parts.append(f'<path class="mark" d="M{at:.1f} {_TOP - 7}V{bottom}"/>')
    parts.append(_text(min(max(at, _LEFT + 70), _LEFT + COLUMNS - 70), 11, label, "middle", "at"))
    for index, (name, wave) in enumerate(excerpt.waves.items()):
        top = _TOP + _PITCH * index
        named = name.upper() in finding.message.replace(",", " ").split()
        parts.append(_text(_LEFT - 8, top + 12, name.upper(), "end", "named" if named else ""))
        parts += _wave(wave, model.pins[name].width, excerpt.start_ps, scale, top)
    parts.append(_text(_LEFT, bottom + 10, format_time(excerpt.start_ps), "start"))
    parts.append(_text(_LEFT + COLUMNS, bottom + 10, format_time(excerpt.end_ps), "end"))
    box = f"0 0 {_LEFT + COLUMNS + 4} {bottom + 16}"
    return f'<svg viewBox="{box}" role="img" aria-label="Waveform around {escape(finding.name)}">{"".join(parts)}</svg>'


def _text(x: float, y: int, text: str, anchor: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y}" text-anchor="{anchor}" class="{style}">{escape(text)}</text>'


def _box(style: str, left: float, right: float, top: int) -> str:
    return f'<rect class="{style}" x="{left:.1f}" y="{top}" width="{max(right - left, 1):.1f}" height="{_HIGH}"/>'


def _runs(wave: Wave, start_ps: int, scale: float) -> Iterator[tuple[float, float, int | None]]:
    """(left, right, value). Changes too close to tell apart make one run without a value."""
    edges = [*(_LEFT + (wave.times - start_ps) * scale).tolist(), _LEFT + COLUMNS]
    narrow: list[tuple[float, float, int]] = []
    for run in [*zip(edges, edges[1:], wave.values.tolist(), strict=False), None]:
        if run and run[1] - run[0] < _DENSE_PIXELS:
            narrow.append(run)
            continue
        yield from [(narrow[0][0], narrow[-1][1], None)] if len(narrow) > 2 else narrow
        narrow = []
        if run:
            yield run


def _wave(wave: Wave, width: int, start_ps: int, scale: float, top: int) -> Iterator[str]:
    line = ""
    joined = False
    for left, right, value in _runs(wave, start_ps, scale):
        if value is not None and width == 1 and not value >> 32:
            y = top if value else top + _HIGH
            line += f"V{y}H{right:.1f}" if joined else f"M{left:.1f} {y}H{right:.1f}"
            joined = True
            if value:
                yield _box("high", left, right, top)
            continue
        joined = False
        style = "dense" if value is None else "unknown" if value >> 32 else "bus"
        yield _box(style, left, right, top)
        if value is not None:
            label = ("X" if value & value >> 32 else "Z") if value >> 32 else f"0x{value:X}"
            if right - left > 8 * len(label):
                yield _text((left + right) / 2, top + 12, label, "middle")
    yield f'<path class="wave" d="{line}"/>'
