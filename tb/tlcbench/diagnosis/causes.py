"""From many findings and doubts to one verdict and one cause."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from tlcmodels import ChipModel, Finding, Severity

from . import rules
from .rules import Suspect
from .verdict import Cause, Doubt, Kind, Verdict, decide

_GRAVITY = list(Severity)
_TELLING_NOTES = ("probe-mid-chain", "odd-values")
_ON_THE_BOARD = rules.READ_BACK | {"floating-pin", "undriven-pin", "flag-raised"}
# Of the models' findings, an earlier one here is the likelier cause, and brings about those beside it.
_LEADS_TO: dict[str, frozenset[str]] = {
    "undriven-pin": rules.FRAMING | rules.WRONG_DATA | rules.COUNTING | {"floating-pin"},
    "floating-pin": rules.FRAMING | rules.WRONG_DATA,
    "glitch": rules.FRAMING | rules.WRONG_DATA,
    "clock-during-latch": rules.FRAMING | rules.READ_BACK | {"odd-values"},
    "short-frame": rules.READ_BACK | {"long-frame", "nothing-latched", "lit-before-data", "short-cycle", "odd-values"},
    "nothing-latched": frozenset({"lit-before-data"}),
    "long-frame": rules.READ_BACK | {"odd-values"},
    "probe-mid-chain": rules.READ_BACK,
    "row-before-latch": rules.ROWS,
    "long-cycle": frozenset(),
}

_SUMMARIES = {
    "clock-during-latch": "the latch is open while bits are still being shifted",
    "short-frame": "fewer bits are sent than the chain holds",
    "long-frame": "more bits are sent than the chain holds",
    "nothing-latched": "no data reaches the outputs",
    "lit-before-data": "the outputs run before their registers are written",
    "latch-while-lit": "new data is latched in the middle of a cycle",
    "long-cycle": "BLANK comes late, so the LEDs are dark for part of each cycle",
    "row-before-latch": "a row comes on before its data is latched",
    "row-bleed": "a row is still on when the next row's data lights",
}


@dataclass(frozen=True)
class Diagnosis:
    verdict: Verdict
    cause: Cause | None
    findings: list[Finding]
    """The gravest first. What a doubt may have made is undecided."""
    open_doubts: list[Doubt]
    """Those that are neither the cause nor told by a finding."""


def diagnose(model: ChipModel, suspects: Sequence[Suspect], doubts: Sequence[Doubt]) -> Diagnosis:
    """`suspects` come likeliest first, and ahead of the model's findings."""
    every = [*suspects, *_as_suspects(model)]
    verdict = decide((suspect.finding for suspect in every), doubts)
    sure = [suspect for suspect in every if not any(doubt.covers(suspect.finding) for doubt in doubts)]
    findings = {
        suspect.finding: suspect.finding if suspect in sure else _undecided(suspect.finding) for suspect in every
    }
    cause, deciding = _first_cause(sure, verdict), None
    if verdict is Verdict.INCONCLUSIVE:
        deciding = _deciding_doubt(doubts, findings)
        if not cause or cause.name != deciding.name:
            own = next((found for found in findings.values() if _tells(found, deciding)), None)
            excused = _gravest_first(new for old, new in findings.items() if deciding.covers(old) and new != own)
            cause = Cause(deciding.name, "capture", deciding.why, deciding.evidence, deciding.remedy, own, excused)
    untold = [doubt for doubt in doubts if doubt is not deciding and not any(_tells(f, doubt) for f in findings)]
    return Diagnosis(verdict, cause, list(_gravest_first(findings.values())), untold)


def _tells(finding: Finding, doubt: Doubt) -> bool:
    return finding.rule.cure == doubt.remedy and doubt.evidence in finding.message


def _gravest_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda f: (_GRAVITY.index(f.severity), f.first_ps, f.name)))


def _undecided(finding: Finding) -> Finding:
    return replace(finding, rule=replace(finding.rule, severity=Severity.UNDECIDED))


def _deciding_doubt(doubts: Sequence[Doubt], findings: Collection[Finding]) -> Doubt:
    errors = [finding for finding in findings if finding.severity is Severity.ERROR]

    def weight(doubt: Doubt) -> tuple[int, ...]:
        # An analyser that is too slow also brings about the doubts on the chain and the start.
        is_slow = doubt.name == rules.UNDER_SAMPLED.name
        return doubt.excuses == "all", sum(map(doubt.covers, errors)), doubt.blocks_pass, is_slow

    return max(doubts, key=weight)


def _as_suspects(model: ChipModel) -> list[Suspect]:
    order = list(_LEADS_TO)
    suspects = []
    for finding in sorted(model.findings, key=lambda f: order.index(f.name) if f.name in order else len(order)):
        kind: Kind = "wiring" if finding.name in _ON_THE_BOARD else "firmware"
        explains = _LEADS_TO.get(finding.name, frozenset()) | _on_the_same_pins(model, finding.name)
        suspects.append(Suspect(finding, kind, _summary(model, finding), explains))
    return suspects


def _summary(model: ChipModel, finding: Finding) -> str:
    limits = [limit for limit in model.limits if limit.rule.name == finding.name]
    if not limits:
        return _SUMMARIES.get(finding.name, finding.message)
    limit = next((x for x in limits if x.first.text in finding.message and x.second.text in finding.message), limits[0])
    first, second = limit.first.pin.upper(), limit.second.pin.upper()
    if first != second:
        return f"an edge of {second} comes too soon after one of {first}"
    return f"{first} is too fast" if limit.first == limit.second else f"a pulse on {first} is too short"


def _on_the_same_pins(model: ChipModel, name: str) -> set[str]:
    """A clock that is too fast also has pulses that are too short, and one race breaks both setup and hold."""
    pins = [(limit.rule.name, {limit.first.pin, limit.second.pin}) for limit in model.limits]
    own = [between for rule, between in pins if rule == name]
    if name == "clock-during-latch":
        own = [{link.clock, link.latch} for link in model.links]
    return {rule for rule, between in pins if between in own}


def _first_cause(suspects: Sequence[Suspect], verdict: Verdict) -> Cause | None:
    def follow(suspect: Suspect) -> tuple[Finding, ...]:
        others = (other.finding for other in suspects if other is not suspect)
        return _gravest_first(finding for finding in others if finding.name in suspect.explains)

    def is_only_a_note(suspect: Suspect) -> bool:
        return all(finding.severity is Severity.NOTE for finding in (suspect.finding, *follow(suspect)))

    for suspect in sorted(suspects, key=is_only_a_note):
        found = suspect.finding
        grave = found.severity in (Severity.ERROR, Severity.WARNING) or found.name in _TELLING_NOTES
        has_error = any(finding.severity is Severity.ERROR for finding in (found, *follow(suspect)))
        if grave and (has_error or verdict is not Verdict.FAIL):
            return Cause(
                found.name, suspect.kind, suspect.summary, found.message, found.rule.cure, found, follow(suspect)
            )
    return None
