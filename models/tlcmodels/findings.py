"""What a model has to say about a waveform, counted by rule so that memory stays flat."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum

from .units import format_time


class Severity(str, Enum):
    ERROR = "error"
    """The datasheet forbids it and the chip may misbehave."""
    WARNING = "warning"
    """Legal or doubtful, but it shows in the light."""
    UNDECIDED = "undecided"
    """Too close to a limit to tell at the capture's sample rate."""
    NOTE = "note"
    """Working drivers do it."""


@dataclass(frozen=True)
class Rule:
    name: str
    severity: Severity
    source: str
    """Where it is written, such as "TLC5940 §6.3"."""
    symptom: str
    """What people are likely to see."""
    cure: str


@dataclass(frozen=True)
class Finding:
    rule: Rule
    first_ps: int
    message: str
    """What happened the first time."""
    count: int = 1

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def severity(self) -> Severity:
        return self.rule.severity

    def __str__(self) -> str:
        repeats = f", {self.count} times" if self.count > 1 else ""
        where = f"{self.severity.value} {self.name} at {format_time(self.first_ps)}"
        return f"{where}: {self.message} ({self.rule.source}){repeats}"


class Findings:
    """One entry for each rule and severity, the gravest and then the earliest first."""

    def __init__(self) -> None:
        self._entries: dict[tuple[str, Severity], Finding] = {}

    def add(self, rule: Rule, time_ps: int, message: str, count: int = 1) -> None:
        found = Finding(rule, int(time_ps), message, int(count))
        key = (rule.name, rule.severity)
        if known := self._entries.get(key):
            earliest = min(known, found, key=lambda f: (f.first_ps, f.message))
            found = replace(earliest, count=known.count + found.count)
        self._entries[key] = found

    def __iter__(self) -> Iterator[Finding]:
        order = list(Severity)
        return iter(sorted(self._entries.values(), key=lambda f: (order.index(f.severity), f.first_ps, f.name)))

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"Findings({[str(finding) for finding in self]})"

    def of(self, *severities: Severity) -> list[Finding]:
        return [finding for finding in self if finding.severity in severities]

    @property
    def errors(self) -> list[Finding]:
        return self.of(Severity.ERROR)

    @property
    def warnings(self) -> list[Finding]:
        return self.of(Severity.WARNING)

    def names(self, *severities: Severity) -> set[str]:
        """The rules that fired at the given severities, or at any."""
        return {finding.name for finding in (self.of(*severities) if severities else self)}
