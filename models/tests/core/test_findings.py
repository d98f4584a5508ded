from dataclasses import replace

from tlcmodels import Findings, Rule, Severity

RULE = Rule("tsu", Severity.ERROR, "§1", "symptom", "cure")


def test_repeats_are_counted_and_the_earliest_is_described_whenever_it_was_added():
    findings = Findings()
    findings.add(RULE, 9_000, "later", 2)
    findings.add(RULE, 1_000, "first")
    assert [str(finding) for finding in findings] == ["error tsu at 0.001 µs: first (§1), 3 times"]


def test_an_earlier_note_never_hides_an_error_of_the_same_rule():
    findings = Findings()
    findings.add(replace(RULE, severity=Severity.NOTE), 1, "harmless")
    findings.add(replace(RULE, name="dim", severity=Severity.WARNING), 2, "shows")
    findings.add(RULE, 3, "harmful")
    assert [finding.message for finding in findings] == ["harmful", "shows", "harmless"]
    assert (len(findings.errors), len(findings.warnings), findings.names(Severity.NOTE)) == (1, 1, {"tsu"})
