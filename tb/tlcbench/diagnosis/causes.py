"""From many findings and doubts to one verdict and one cause."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from tlcmodels import ChipModel, Finding, Severity

from . import rules
from .rules import Suspect
from .verdict import Cause, Doubt, Kind, Verdict, decide

_GRAVITY = list(Severity)
_TELLING_NOTES = ("probe-mid-chain", "odd-values", "stuck-pin")
_ON_THE_BOARD = rules.READ_BACK | {"floating-pin", "undriven-pin", "flag-raised"}
_TOO_LITTLE = ("static-picture", "no-frame", "no-light")
_SYMPTOMS = frozenset({rules.UNEXPLAINED.name, rules.LOW_REFRESH.name, "wrong-picture"})
"""These say that something is wrong and hardly why, so any other finding makes a better cause."""
# Of the models' findings, an earlier one here is the likelier cause, and brings about those beside it.
_LEADS_TO: dict[str, frozenset[str]] = {
    "undriven-pin": rules.FRAMING | rules.WRONG_DATA | rules.COUNTING | {"floating-pin"},
    "floating-pin": rules.FRAMING | rules.WRONG_DATA,
    "glitch": rules.FRAMING | rules.WRONG_DATA,
    "clock-during-latch": rules.FRAMING | rules.READ_BACK | {"odd-values"},
    "short-frame": rules.READ_BACK | {"long-frame", "nothing-latched", "lit-before-data", "short-cycle", "odd-values"},
    "wrong-command": rules.FRAMING | rules.WRONG_DATA,
    "pause-in-frame": rules.FRAMING | rules.WRONG_DATA,
    "missing-pause": rules.FRAMING | rules.WRONG_DATA,
    "nothing-latched": frozenset({"lit-before-data"}),
    "long-frame": rules.READ_BACK | {"odd-values"},
    "probe-mid-chain": rules.READ_BACK,
    "row-before-latch": rules.ROWS,
    "row-bleed": frozenset({"wrong-picture"}),
    "ghost-light": frozenset({"wrong-picture"}),
    "long-cycle": frozenset(),
}

_SUMMARIES = {
    "clock-during-latch": "the picture is shifted or garbled, because the latch is open while bits are being shifted",
    "short-frame": "the far end of the chain shows wrong data, because fewer bits are sent than the chain holds",
    "long-frame": "the first values never show, because more bits are sent than the chain holds",
    "nothing-latched": "the LEDs never show the picture, because no data reaches the outputs",
    "lit-before-data": "the LEDs flash at power-up, because the outputs run before their registers are written",
    "latch-while-lit": "the LEDs flicker as the picture changes, because it is latched in the middle of a cycle",
    "long-cycle": "the LEDs are dim, because BLANK comes late and they are dark for part of each cycle",
    "row-before-latch": "each row shows part of its neighbour's picture, because it comes on before its own data",
    "row-bleed": "each row glows with its neighbour's picture, because it is still on when the next row's data lights",
    "ghost-light": "dark dots glow, because the row and its data do not change together in the dark",
}


@dataclass(frozen=True)
class Diagnosis:
    verdict: Verdict
    cause: Cause | None
    findings: list[Finding]
    """The gravest first. What a doubt may have made is undecided."""
    open_doubts: list[Doubt]
    """Those that are neither the cause nor told by a finding."""
    faults: tuple[Suspect, ...] = ()
    """The errors and warnings that no other explains, whatever the doubts."""


def diagnose(model: ChipModel, suspects: Sequence[Suspect], doubts: Sequence[Doubt]) -> Diagnosis:
    """`suspects` come likeliest first, and ahead of the model's findings."""
    every = [*suspects, *_as_suspects(model)]
    every.sort(key=lambda suspect: suspect.finding.name in _SYMPTOMS)
    verdict = decide((suspect.finding for suspect in every), doubts)
    sure = [suspect for suspect in every if not any(doubt.covers(suspect.finding) for doubt in doubts)]
    findings = {
        suspect.finding: suspect.finding if suspect in sure else _undecided(suspect.finding) for suspect in every
    }
    cause, deciding, faults = _first_cause(sure, verdict), None, _faults(every)
    if verdict is Verdict.INCONCLUSIVE:
        deciding = _deciding_doubt(doubts, findings)
        is_minor = deciding.name in _TOO_LITTLE or (cause and cause.kind == "wiring" and not deciding.blocks_pass)
        if cause and cause.kind != "capture" and faults and is_minor:
            deciding = None  # What the file does show says more than what it lacks.
        elif not cause or cause.name != deciding.name:
            own = findings.get(deciding.finding) if deciding.finding else None
            excused = _gravest_first(new for old, new in findings.items() if deciding.covers(old) and new != own)
            cause = Cause(deciding.name, "capture", deciding.why, deciding.evidence, deciding.remedy, own, excused)
    untold = [doubt for doubt in doubts if doubt is not deciding and doubt.finding not in findings]
    return Diagnosis(verdict, cause, list(_gravest_first(findings.values())), untold, faults)


def _faults(suspects: Sequence[Suspect]) -> tuple[Suspect, ...]:
    faults: list[Suspect] = []
    for suspect in suspects:
        is_grave = suspect.finding.severity in (Severity.ERROR, Severity.WARNING)
        if is_grave and not any(suspect.finding.name in fault.explains for fault in faults):
            faults.append(suspect)
    return tuple(faults)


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
    if not (margin := model.margins.get(finding.name)):
        if finding.severity is Severity.NOTE or finding.name in _ON_THE_BOARD:
            return finding.message
        return _SUMMARIES.get(finding.name, f"{finding.rule.symptom}, because {finding.message}")
    limit = margin.limit
    first, second = limit.first.pin.upper(), limit.second.pin.upper()
    why = f"an edge of {second} comes too soon after one of {first}"
    if first == second:
        why = f"{first} is too fast" if limit.first == limit.second else f"a pulse on {first} is too short"
    return f"{finding.rule.symptom}, because {why}"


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
