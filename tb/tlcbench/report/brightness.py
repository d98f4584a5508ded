"""The display's brightness over time: a line of bars for the terminal, and a chart for the page."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from html import escape
from itertools import groupby
from math import floor, log10

import numpy as np

from tlcmodels import Finding
from tlcmodels.display.recording import Brightness
from tlcmodels.trace import Floats
from tlcmodels.units import MS, NS, SECOND, US, format_time

from .analysis import Report

BARS = "·▁▂▃▄▅▆▇█"
"""The first is dark."""
_BARS_IN_LINE = 48
_EYE_PS = 10 * MS
"""The eye blends the rows of a scan that is no longer than this."""
_DARK = 1e-9
"""Below this share of the peak there is only the rounding of sums."""
_LEFT, _WIDTH, _HEIGHT, _LABEL_PITCH, _LETTER = 64, 830, 130, 14, 6.7


def perceived(report: Report) -> Brightness | None:
    """With the rows of a scan blended. None where the file shows no light that can be trusted."""
    if report.examination.data_is_blurred or report.examination.cycles_are_blurred or not report.model.now_ps:
        return None
    step_ps, levels = report.timeline.brightness()
    last, refresh_hz = report.timeline.last, report.refresh_hz
    if last and not last.complete and refresh_hz and step_ps < last.end_ps - last.start_ps < SECOND / refresh_hz:
        # A PWM cycle gives its light first, so one that the file's end cuts would look like a flash.
        levels[last.start_ps // step_ps :] = np.nan
    if np.isnan(levels).all():
        return None
    if report.model.rows > 1 and refresh_hz:
        levels = _moving_mean(levels, min(SECOND / refresh_hz, _EYE_PS) / step_ps)
    return Brightness(step_ps, np.where(levels <= _DARK * np.nanmax(levels), 0, levels))


def _moving_mean(levels: Floats, steps: float) -> Floats:
    """Over a number of steps that need not be whole. Near the ends the span is moved inwards."""
    steps = min(max(steps, 1), len(levels))
    starts = (np.arange(len(levels)) + (1 - steps) / 2).clip(0, len(levels) - steps)
    return np.where(np.isnan(levels), np.nan, _means(levels, starts, starts + steps))


def _means(levels: Floats, starts: Floats, ends: Floats) -> Floats:
    """Of the known levels in each span of steps. NaN where there is none."""
    places = np.arange(len(levels) + 1)
    sums, counts = (
        np.interp(ends, places, so_far) - np.interp(starts, places, so_far)
        for so_far in (np.append(0, np.cumsum(each)) for each in (np.nan_to_num(levels), ~np.isnan(levels)))
    )
    means: Floats = sums / np.where(counts > 0, counts, np.nan)
    return means


def _percent(share: float) -> str:
    return f"{np.format_float_positional(100 * share, 3, fractional=False, trim='-')} %"


def brightness_line(report: Report) -> str:
    """Empty where there is nothing to show."""
    if (seen := perceived(report)) is None or not np.nanmax(seen.levels):
        return ""
    edges = np.linspace(0, report.model.now_ps / seen.step_ps, _BARS_IN_LINE + 1)
    means = _means(seen.levels, edges[:-1], edges[1:])
    peak = np.nanmax(means)
    heights = np.where(means > _DARK * peak, np.maximum(np.rint(means / peak * (len(BARS) - 1)), 1), 0)
    bars = "".join("?" if np.isnan(mean) else BARS[int(height)] for mean, height in zip(means, heights, strict=True))
    return f"{bars} up to {_percent(peak)} of all LEDs fully on"


def brightness_chart(seen: Brightness, end_ps: int, marks: Mapping[Finding, str]) -> str:
    """SVG. `marks` are the findings to mark, each with the id of its place on the page."""
    scale, peak = _WIDTH / end_ps, float(np.nanmax(seen.levels)) or 1.0
    labels = list(_place_labels(marks, scale))
    top = 10 + _LABEL_PITCH * (1 + max((line for *_, line in labels), default=-1))
    base, full = top + _HEIGHT, _tick_step(peak, 4)
    ticks = int(np.ceil(peak / full - _DARK))
    parts = []
    for tick in range(ticks + 1):
        y = base - _HEIGHT * tick / ticks
        parts.append(f'<path class="grid" d="M{_LEFT} {y:.1f}h{_WIDTH}"/>')
        parts.append(f'<text x="{_LEFT - 6}" y="{y + 4:.1f}" text-anchor="end">{_percent(tick * full)}</text>')
    parts += _time_axis(end_ps, scale, base)
    parts += _area(seen, end_ps, scale, base, _HEIGHT / (ticks * full))
    for finding, x, left, line in labels:
        y = _LABEL_PITCH * (line + 1) - 2
        title = escape(f"{finding.severity.value} {finding.name}, first at {format_time(finding.first_ps)}")
        parts.append(
            f'<a href="#{marks[finding]}" class="{finding.severity.value}"><title>{title}</title>'
            f'<path class="mark" d="M{x:.1f} {y - 9}V{base}"/>'
            f'<text x="{left:.1f}" y="{y}" class="at">{escape(finding.name)}</text></a>'
        )
    box = f"0 0 {_LEFT + _WIDTH + 30} {base + 22}"
    return f'<svg id="brightness" viewBox="{box}" aria-label="Brightness over time">{"".join(parts)}</svg>'


def _tick_step(span: float, most: int) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(span / most))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor * most >= span)


def _time_axis(end_ps: int, scale: float, base: int) -> Iterator[str]:
    step_ps = max(round(_tick_step(end_ps, 10)), 1)
    unit_ps, unit = next(
        ((ps, name) for ps, name in ((SECOND, "s"), (MS, "ms"), (US, "µs")) if end_ps >= ps), (NS, "ns")
    )
    for time_ps in range(0, end_ps + 1, step_ps):
        x = _LEFT + time_ps * scale
        yield f'<path class="grid" d="M{x:.1f} {base}v5"/>'
        yield f'<text x="{x:.1f}" y="{base + 17}" text-anchor="middle">{time_ps / unit_ps:g} {unit}</text>'


def _area(seen: Brightness, end_ps: int, scale: float, base: int, height_per_level: float) -> Iterator[str]:
    outline, steps = f"M{_LEFT} {base}", 0
    heights = np.nan_to_num(np.round(seen.levels * height_per_level, 1), nan=-1).tolist()
    for height, run in groupby(heights):
        left = _LEFT + steps * seen.step_ps * scale
        steps += len(list(run))
        right = _LEFT + min(steps * seen.step_ps, end_ps) * scale
        outline += f"V{base - max(height, 0):.1f}H{right:.1f}"
        if height < 0:
            yield f'<path class="unseen" d="M{left:.1f} {base}v-{_HEIGHT}H{right:.1f}V{base}Z"/>'
    yield f'<path class="light" d="{outline}V{base}Z"/>'


def _place_labels(marks: Mapping[Finding, str], scale: float) -> Iterator[tuple[Finding, float, float, int]]:
    """Each finding with its x, its label's left edge, and the first line of labels that has room for it."""
    line_ends: list[float] = []
    for finding in sorted(marks, key=lambda each: each.first_ps):
        x, width = _LEFT + min(finding.first_ps * scale, _WIDTH), _LETTER * len(finding.name)
        left = x + 4 if x + width < _LEFT + _WIDTH else x - 4 - width
        line = next((at for at, end in enumerate(line_ends) if end + 8 < left), len(line_ends))
        line_ends[line : line + 1] = [max(x, left + width)]
        yield finding, x, left, line
