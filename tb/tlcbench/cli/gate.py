"""The side of `check` that serves CI: what fails the check, and what is let through."""

from __future__ import annotations

import argparse
from difflib import get_close_matches
from pathlib import Path

from ..diagnosis import rules
from ..diagnosis.expectation import WRONG_PICTURE
from ..errors import InputError
from ..report import Report
from ..report.gate import Gate


def add_gate_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for CI").add_argument
    add(
        "--fail-on",
        choices=("error", "warning"),
        default="error",
        help="the mildest finding that fails (default: error)",
    )
    add(
        "--allow",
        action="append",
        default=[],
        metavar="RULE",
        help="list this rule's findings, but do not fail on them",
    )
    add("--junit", type=Path, metavar="OUT", help="write the verdict and the findings as JUnit XML")


def apply_gate(args: argparse.Namespace, report: Report) -> None:
    allowed = {name.strip().lower() for names in args.allow for name in names.split(",")}
    if allowed and (unknown := allowed - (known := _rule_names(report))):
        nearest = get_close_matches(min(unknown), sorted(known), 1)
        hint = f"did you mean {nearest[0]}?" if nearest else "give a name as a finding prints it"
        raise InputError(f"--allow: the {report.model.name.upper()} has no rule {min(unknown)!r}; {hint}")
    report.gate = Gate(args.fail_on == "warning", frozenset(allowed), report.gate.failing)
    if let_through := [finding.name for finding in report.findings if report.gate.allows(finding)]:
        report.facts.append(("allowed", ", ".join(dict.fromkeys(let_through))))
    if report.gate.fail_on_warning:
        report.facts.append(("fails on", "warnings as well as errors (--fail-on warning)"))
    report.details.update(fail_on=args.fail_on, allowed=sorted(allowed))


def _rule_names(report: Report) -> set[str]:
    """Also those that only a longer chain or a matrix has, so that one list can serve all of a project's boards."""
    larger = type(report.model)(chain=2, rows=2)
    found = (finding.rule for finding in report.findings)
    every = (*report.model.rules, *larger.rules, *rules.RULES, WRONG_PICTURE, *found)
    return {rule.name for rule in every} | rules.READ_BACK | {"flag-raised"}
