"""From an open file to a report: the model judges each reading that fits, and the verdict is what they agree on."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from ..diagnosis import Verdict, thresholds
from ..errors import InputError
from ..report import Recording, Report
from .agreement import as_rival, reconcile
from .junk import without_junk
from .other_chip import suggest_chip
from .preparation import Settings, readings_of, sockets_of
from .readers.source import Source
from .reading import follow
from .window import window
from .wiring import Sockets, Wiring, find_wirings

__all__ = ["Settings", "check"]


def check(
    source: Source, settings: Settings, progress: Callable[[float], None] = lambda _: None
) -> tuple[Report, Recording | None]:
    source = window(without_junk(source), settings.from_ps, settings.to_ps)
    sockets = sockets_of(settings)
    (cost, wiring), *others = _ranked_wirings(source, sockets, settings)
    reading, *rivals = readings_of(source, sockets, wiring, settings)
    report, recording = follow(source, reading, settings, progress)
    close = [other for other_cost, other in others if other_cost <= cost + thresholds.CLOSE]
    for other in close[: thresholds.MOST_RIVALS]:
        with suppress(InputError):
            rivals.append(as_rival(readings_of(source, sockets, other, settings)[0], wiring))
    quietly = replace(settings, record=False, keep_latches=False)
    reconcile(report, reading, [(rival, follow(source, rival, quietly)[0].diagnosis) for rival in rivals])
    if wiring.ignored or wiring.bystanders or wiring.claims:
        suggest_chip(source, settings, report, wiring)
    return report, recording


def _ranked_wirings(source: Source, sockets: Sockets, settings: Settings) -> list[tuple[float, Wiring]]:
    """The signs rank them. The faults that the model then finds on a stretch of the file count against each."""
    wirings, stretch = find_wirings(source, sockets, settings.pins)
    is_alone = len(wirings) == 1 or wirings[1].cost > wirings[0].cost + thresholds.CLOSE + 2 * thresholds.FAULT
    if is_alone or not stretch:
        return [(wirings[0].cost, wirings[0])]
    quietly = replace(settings, record=False, keep_latches=False, witnesses=(), from_ps=None, to_ps=None)
    if settings.from_ps or not getattr(stretch, "is_start", True):
        quietly = replace(quietly, from_power_up=False)
    ranked: list[tuple[float, Wiring]] = []
    for wiring in wirings[: thresholds.MOST_JUDGED]:
        if ranked and wiring.cost > min(cost for cost, _ in ranked) + thresholds.CLOSE:
            break
        with suppress(InputError):
            diagnosis = follow(stretch, readings_of(stretch, sockets, wiring, quietly)[0], quietly)[0].diagnosis
            # A reading on which the model can tell nothing must not win by that.
            faults = len(diagnosis.faults) or (diagnosis.verdict is Verdict.INCONCLUSIVE and not wiring.unseen)
            ranked.append((wiring.cost + _cost_of(faults), wiring))
    return sorted(ranked, key=lambda pair: pair[0]) or [(wirings[0].cost, wirings[0])]


def _cost_of(faults: int) -> float:
    """Each further fault may well follow from the others, and counts half as much as the one before."""
    return 2 * thresholds.FAULT * (1 - 0.5**faults)
