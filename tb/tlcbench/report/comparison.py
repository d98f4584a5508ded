"""An expected picture beside the one that was seen."""

from __future__ import annotations

from collections.abc import Iterable

from tlcmodels import Finding
from tlcmodels.display import Difference

from ..diagnosis.expectation import WrongPicture


def difference_in(findings: Iterable[Finding]) -> Difference | None:
    return next((finding.difference for finding in findings if isinstance(finding, WrongPicture)), None)


def comparison_lines(findings: Iterable[Finding]) -> list[str]:
    difference = difference_in(findings)
    return difference.table() if difference else []
