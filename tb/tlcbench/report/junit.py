"""A report as JUnit XML: a test for the verdict, for each finding, and for each timing limit that was met."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from tlcmodels import Finding, Severity

from ..diagnosis import Verdict
from ..files import output_file
from .analysis import Report
from .comparison import comparison_lines
from .terminal import format_report
from .wording import headline, printable, told

_OUTCOMES = {Verdict.FAIL: "failure", Verdict.INCONCLUSIVE: "error"}


def write_junit(path: Path, report: Report, inputs: Iterable[Path] = ()) -> None:
    name, diagnosis = printable(report.source or report.model.name), report.diagnosis
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name=f"tlcbench check {name}")

    def add_case(title: str, outcome: str = "", message: str = "", text: str = "") -> None:
        case = SubElement(suite, "testcase", classname=name, name=title)
        if outcome:
            SubElement(case, outcome, message=printable(message)).text = text
        elif text:
            SubElement(case, "system-out").text = text

    add_case("verdict", _OUTCOMES.get(diagnosis.verdict, ""), headline(diagnosis), format_report(report, verbose=False))
    # A rule keeps one test from run to run, whatever its findings are.
    by_rule: dict[str, list[Finding]] = {}
    for finding in diagnosis.findings:
        by_rule.setdefault(finding.name, []).append(finding)
    for rule, findings in by_rule.items():
        outcome, message = _outcome(report, findings[0])
        add_case(rule, outcome, message, "\n".join(printable(line) for each in findings for line in _details(each)))
    for rule in report.margins:
        if rule not in by_rule:
            add_case(rule)
    suite.set("tests", str(len(suite)))
    for key, outcome in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(key, str(len(suite.findall(f"testcase/{outcome}"))))
    indent(root)
    with output_file(path, inputs) as scratch:
        ElementTree(root).write(scratch, encoding="utf-8", xml_declaration=True)


def _outcome(report: Report, finding: Finding) -> tuple[str, str]:
    if report.gate.stops(finding):
        return "failure", told(finding)
    if report.gate.allows(finding):
        return "skipped", f"allowed: {told(finding)}"
    return "skipped" if finding.severity is Severity.UNDECIDED else "", told(finding)


def _details(finding: Finding) -> list[str]:
    rule = finding.rule
    return [told(finding), *comparison_lines([finding]), f"symptom: {rule.symptom}", f"cure: {rule.cure}"]
