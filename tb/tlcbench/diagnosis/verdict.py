"""The three verdicts, and the doubts that decide between them."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import Literal

from tlcmodels import Finding, Severity

Kind = Literal["wiring", "firmware", "either", "capture"]
"""Where to look: at the board, at what drives the pins, at both, or at how the file was recorded and read."""


class Verdict(str, Enum):
    PASS = "pass"
    """A picture was shown, and no error was found."""
    FAIL = "fail"
    """There is an error, on every reading that the file allows."""
    INCONCLUSIVE = "inconclusive"
    """The file cannot tell."""

    @property
    def exit_status(self) -> int:
        """2 is left for a check that could not run."""
        return {Verdict.PASS: 0, Verdict.FAIL: 1, Verdict.INCONCLUSIVE: 3}[self]


@dataclass(frozen=True)
class Doubt:
    """A guess that may be wrong, or something that the file cannot show."""

    name: str
    """Such as time-base or chain. It is the cause's name when this doubt decides."""
    why: str
    remedy: str
    """The option or the capture that would tell."""
    blocks_pass: bool = True
    """An error may hide behind it."""
    excuses: Collection[str] | Literal["all"] = ()
    """The rules whose errors and warnings may be nothing but its work."""
    evidence: str = ""
    finding: Finding | None = None
    """One that tells of this doubt in the list of findings."""

    def covers(self, finding: Finding) -> bool:
        grave = finding.severity in (Severity.ERROR, Severity.WARNING)
        return grave and (self.excuses == "all" or finding.name in self.excuses)


@dataclass(frozen=True)
class Cause:
    """The one thing to mend first."""

    name: str
    """The rule or the doubt that it rests on."""
    kind: Kind
    summary: str
    evidence: str
    cure: str
    finding: Finding | None = None
    consequences: tuple[Finding, ...] = ()
    """Findings that should go when it is mended."""


def decide(findings: Iterable[Finding], doubts: Collection[Doubt]) -> Verdict:
    errors = [finding for finding in findings if finding.severity is Severity.ERROR]
    if not all(any(doubt.covers(error) for doubt in doubts) for error in errors):
        return Verdict.FAIL
    return Verdict.INCONCLUSIVE if errors or any(doubt.blocks_pass for doubt in doubts) else Verdict.PASS
