"""From an open file to a report: the model judges each reading that fits, and the verdict is what they agree on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from tlcmodels import CHIPS, Severity
from tlcmodels.registry import family_name

from ..diagnosis import Diagnosis, Doubt, Verdict, rules, thresholds
from ..errors import InputError
from ..pin_spec import NOT_CONNECTED
from ..report import Recording, Report
from .junk import without_junk
from .preparation import Reading, Settings, readings_of, sockets_of
from .probing import stretches
from .readers.source import Source, Tap
from .reading import follow
from .window import window
from .wires import pin_option
from .wiring import Sockets, Wiring, find_wirings

__all__ = ["Settings", "check"]

_FEW_SIGNALS = 16
_BUSY_CHANGES = 1000
"""A signal with more in the first stretch of a file is no bystander."""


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
            rivals.append(_as_rival(readings_of(source, sockets, other, settings)[0], wiring))
    quietly = replace(settings, record=False, keep_latches=False)
    outcomes = [(rival, follow(source, rival, quietly)[0].diagnosis) for rival in rivals]
    report.doubts += _disagreements(report.diagnosis, outcomes)
    if report.passed and not report.diagnosis.faults:
        report.examination.suspects += list(_warnings_of(outcomes))[:1]
    if wiring.ignored or wiring.bystanders or wiring.claims:
        _suggest_chip(source, settings, report, wiring)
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


def _as_rival(rival: Reading, wiring: Wiring) -> Reading:
    """Says how its pins differ from the likeliest ones, and which options choose between them."""
    other = rival.wiring
    pins = [pin for pin in {**wiring.wires, **other.wires} if wiring.wires.get(pin) != other.wires.get(pin)]

    def options(own: Wiring) -> str:
        absent = {pin: f"--pin {pin.upper()}={own.assumed.get(pin, NOT_CONNECTED)}" for pin in pins}
        return " ".join(pin_option(pin, own.wires[pin]) if pin in own.wires else absent[pin] for pin in pins)

    claims = [claim for pin, claim in other.claims.items() if claim != wiring.claims.get(pin)]
    roles = [f"{pin.upper()} is {other.wires[pin].label}" for pin in pins if pin in other.wires]
    supposing = " and ".join(claims or roles) or f"{' and '.join(pins).upper()} is no pin"
    return replace(rival, topic="pins", supposing=supposing, remedy=f"add {options(wiring)}, or {options(other)}")


def _disagreements(own: Diagnosis, outcomes: Sequence[tuple[Reading, Diagnosis]]) -> list[Doubt]:
    """Where readings differ, the report is of the likeliest and tells of the others."""

    def sight(diagnosis: Diagnosis) -> str:
        return diagnosis.cause.summary if diagnosis.cause else "no fault shows"

    def supposition(rival: Reading, theirs: Diagnosis) -> str:
        outcome = "the file cannot tell" if theirs.verdict is Verdict.INCONCLUSIVE else sight(theirs)
        return f"if {rival.supposing}, {outcome}"

    # An error counts only if every reading has one, and a pass only if none has.
    contrary = {Verdict.FAIL: (Verdict.PASS, Verdict.INCONCLUSIVE), Verdict.PASS: (Verdict.FAIL,)}.get(own.verdict, ())
    deciding = [outcome for outcome in outcomes if outcome[1].verdict in contrary]
    doubts = [
        Doubt(rival.topic, f"another reading: {supposition(rival, theirs)}", rival.remedy, blocks_pass=False)
        for rival, theirs in outcomes
        if theirs.verdict not in contrary and sight(theirs) != sight(own)
    ]
    if deciding:
        why = f"probably {sight(own)}; but {'; and '.join(supposition(*outcome) for outcome in deciding)}"
        errors = {finding.name for finding in own.findings if finding.severity is Severity.ERROR}
        evidence = next(x.cause.evidence for x in (own, deciding[0][1]) if x.cause and x.verdict is Verdict.FAIL)
        remedy = "; ".join(dict.fromkeys(rival.remedy for rival, _ in deciding))
        doubts.insert(0, Doubt(deciding[0][0].topic, why, remedy, True, errors, evidence))
    return doubts


def _warnings_of(outcomes: Sequence[tuple[Reading, Diagnosis]]) -> Iterator[rules.Suspect]:
    """A plain pass must hold whichever signals are the pins."""
    for rival, theirs in outcomes:
        if rival.topic == "pins" and theirs.verdict is Verdict.PASS and theirs.faults and not rival.wiring.claims:
            fault = theirs.faults[0]
            message = f"if {rival.supposing}, {fault.finding.message}"
            found = rules.finding(rules.UNEXPLAINED, fault.finding.first_ps, message, rival.remedy)
            yield rules.Suspect(found, "capture", f"if {rival.supposing}, {fault.summary}")


def _suggest_chip(source: Source, settings: Settings, report: Report, wiring: Wiring) -> None:
    """Names a chip whose pins the signals fit far better: with no fault, and with fewer left over or missing."""
    taps = [Tap(signal.net, 0, signal.width) for signal in source.signals if 0 < signal.width <= _FEW_SIGNALS]
    if settings.pins or len(taps) > _FEW_SIGNALS:
        return
    stretch, _ = next(stretches(source, taps))
    busy = {key for key, wave in next(stretch.read(taps)).waves.items() if len(wave) > _BUSY_CHANGES}

    def misfits(own: Wiring) -> int:
        used = {tap.key for wire in own.wires.values() for tap in wire.taps}
        return len(busy - used) + len(own.claims)

    faults = [fault for fault in report.diagnosis.faults if fault.kind != "wiring"]
    if not (busy - {tap.key for wire in wiring.wires.values() for tap in wire.taps} or (faults and wiring.claims)):
        return
    for chip in dict.fromkeys(map(family_name, CHIPS)):
        with suppress(InputError):
            others = Settings(chip=chip, keep_latches=False)
            other = find_wirings(stretch, sockets := sockets_of(others), {})[0][0]
            is_better = chip != family_name(settings.chip) and not misfits(other) and other.cost < thresholds.MISFIT
            if (
                is_better
                and not (theirs := follow(stretch, readings_of(stretch, sockets, other, others)[0], others)[0]).cause
            ):
                message = f"the signals fit {theirs.model.chain} × {chip.upper()} with no fault and none left over"
                found = rules.finding(rules.OTHER_CHIP, 0, message, f"if that is the chip, give --chip {chip}")
                summary = f"the signals fit a {chip.upper()} better than a {report.model.name.upper()}"
                explains = {finding.name for finding in report.findings}
                report.examination.suspects.insert(0, rules.Suspect(found, "capture", summary, explains))
                return
