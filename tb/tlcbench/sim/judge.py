"""Which of a model's findings fail a user's test."""

from __future__ import annotations

import logging
from collections.abc import Collection

from tlcmodels import ChipModel, Finding, Latch, Severity

_log = logging.getLogger("cocotb.tlcbench")


class ChipError(AssertionError):
    """The design broke a rule of the chip, or did not do what was waited for."""


class Judge:
    def __init__(self, model: ChipModel, fail_on: Severity | str | None, allow: Collection[str]) -> None:
        order = list(Severity)
        self._fatal = order[: order.index(Severity(fail_on)) + 1] if fail_on else []
        self._allow = {allow} if isinstance(allow, str) else set(allow)
        if unknown := self._allow - {rule.name for rule in model.rules}:
            raise ValueError(f"allow: {model.name} has no rule {', '.join(sorted(unknown))}")
        self._logged: set[tuple[str, Severity]] = set()
        self._anything_latched = False

    def see_latch(self, latch: Latch) -> None:
        # A register can also hold a known value by default, which says nothing of the design.
        self._anything_latched = self._anything_latched or bool(latch.values.max() >= 0)

    def see_finding(self, finding: Finding) -> None:
        if finding.severity in self._fatal and finding.name not in self._allow:
            raise ChipError(f"{finding}\n  likely symptom: {finding.rule.symptom}\n  cure: {finding.rule.cure}")
        if (finding.name, finding.severity) not in self._logged:
            self._logged.add((finding.name, finding.severity))
            _log.log(logging.INFO if finding.severity is Severity.NOTE else logging.WARNING, "%s", finding)

    def conclude(self) -> None:
        if self._fatal and not self._anything_latched:
            raise ChipError("the chips never latched a known value, so nothing was verified")
