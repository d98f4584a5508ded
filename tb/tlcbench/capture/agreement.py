"""The verdict is what the readings of a file agree on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tlcmodels import Severity

from ..diagnosis import Diagnosis, Doubt, Verdict, rules, thresholds
from ..pin_spec import NOT_CONNECTED
from ..report import Report
from .preparation import Reading
from .wires import pin_option
from .wiring import Wiring


def reconcile(report: Report, own: Reading, outcomes: Sequence[tuple[Reading, Diagnosis]]) -> None:
    """Adds to the report of the likeliest reading what its rivals came to."""
    report.doubts += _disagreements(report.diagnosis, outcomes)
    _tell_of_other_dead_pin(report, own, outcomes)
    is_coarse = 2 * report.model.resolution_ps > thresholds.QUICKEST_PULSE_PS
    fits_badly = own.wiring.cost >= thresholds.MISFIT and own.wiring.ignored
    if is_coarse and fits_badly and report.verdict is Verdict.FAIL and report.cause:
        why = f"probably {report.cause.summary}; but the signals fit the pins badly, as under a slow analyser"
        report.doubts.append(Doubt("pins", why, "name them with --pin, or capture faster", excuses="all"))
    if report.passed and not report.diagnosis.faults:
        report.examination.suspects += list(_warnings_of(outcomes))[:1]


def as_rival(rival: Reading, wiring: Wiring) -> Reading:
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


def _tell_of_other_dead_pin(report: Report, own: Reading, outcomes: Sequence[tuple[Reading, Diagnosis]]) -> None:
    """One signal may do for the latch or for BLANK, and the board fails whichever of them is dead."""
    others = [theirs.cause for rival, theirs in outcomes if rival.wiring.claims and theirs.verdict is Verdict.FAIL]
    suspects, cause = report.examination.suspects, report.cause
    if own.wiring.claims and cause and others and others[0] and others[0].summary != cause.summary:
        summary = f"{cause.summary}; or else {others[0].summary}"
        suspects[:] = [replace(x, summary=summary) if x.finding is cause.finding else x for x in suspects]


def _warnings_of(outcomes: Sequence[tuple[Reading, Diagnosis]]) -> Iterator[rules.Suspect]:
    """A plain pass must hold whichever signals are the pins."""
    for rival, theirs in outcomes:
        if rival.topic == "pins" and theirs.verdict is Verdict.PASS and theirs.faults and not rival.wiring.claims:
            fault = theirs.faults[0]
            message = f"if {rival.supposing}, {fault.finding.message}"
            found = rules.finding(rules.UNEXPLAINED, fault.finding.first_ps, message, rival.remedy)
            yield rules.Suspect(found, "capture", f"if {rival.supposing}, {fault.summary}")
