"""What a project has chosen to fail on, and what to let through."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace

from tlcmodels import ChipModel, Finding, Severity
from tlcmodels.findings import Findings

from ..diagnosis import Cause, Diagnosis, Doubt, Verdict, diagnose
from ..diagnosis.rules import Suspect


@dataclass(frozen=True)
class Gate:
    fail_on_warning: bool = False
    allowed: frozenset[str] = frozenset()
    """Names of rules. Their findings are listed, and have no say in the verdict."""
    failing: frozenset[str] = frozenset()
    """Names of rules whose warnings fail even without `fail_on_warning`."""

    def allows(self, finding: Finding) -> bool:
        return finding.name in self.allowed and finding.severity in (Severity.ERROR, Severity.WARNING)

    def stops(self, finding: Finding) -> bool:
        is_strict = self.fail_on_warning or finding.name in self.failing
        grave = finding.severity is Severity.ERROR or (is_strict and finding.severity is Severity.WARNING)
        return grave and not self.allows(finding)

    def diagnose(self, model: ChipModel, suspects: Sequence[Suspect], doubts: Sequence[Doubt]) -> Diagnosis:
        result = whole = diagnose(model, suspects, doubts)
        if self.allowed:
            rest = [suspect for suspect in suspects if not self.allows(suspect.finding)]
            result = diagnose(self._without_allowed(model), rest, doubts)
            # What is allowed still explains a pass that has nothing else to say.
            result = replace(result, findings=whole.findings, cause=result.cause or _unless_capture(whole))
        if result.verdict is Verdict.PASS and any(map(self.stops, result.findings)):
            return replace(result, verdict=Verdict.FAIL)
        return result

    def _without_allowed(self, model: ChipModel) -> ChipModel:
        spared = copy(model)
        spared.findings = Findings()
        for finding in model.findings:
            if not self.allows(finding):
                spared.findings.add(finding.rule, finding.first_ps, finding.message, finding.count)
        return spared


def _unless_capture(diagnosis: Diagnosis) -> Cause | None:
    """The cause of an inconclusive verdict is a doubt, and no finding that was allowed."""
    return None if diagnosis.verdict is Verdict.INCONCLUSIVE else diagnosis.cause
