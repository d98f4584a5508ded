from dataclasses import replace

from tlcmodels import Findings, Rule, Severity

RULE = Rule("tsu", Severity.ERROR, "§1", "symptom", "cure")


def test_repeats_are_counted_and_the_earliest_is_described_whenever_it_was_added():
    findings = Findings()
    findings.add(RULE, 9_000, "later", 2)
    findings.add(RULE, 1_000, "first")
    assert [str(finding) for finding in findings] == ["error tsu at 0.001 µs: first (§1), 3 times"]


def test_findings_come_gravest_then_earliest_then_by_name_and_a_single_one_is_not_counted():
    findings = Findings()
    for name, severity, time in (
        ("a", "note", 0),
        ("b", "undecided", 1),
        ("c", "error", 3),
        ("e", "error", 2),
        ("d", "error", 2),
    ):
        findings.add(replace(RULE, name=name, severity=Severity(severity)), time, "what")
    assert [finding.name for finding in findings] == ["d", "e", "c", "b", "a"]
    assert str(findings.errors[0]).endswith("(§1)")
    assert repr(findings).count("what") == len(findings) == 5


def test_of_two_at_one_time_the_same_is_described_in_either_order():
    for messages in ("ab", "ba"):
        findings = Findings()
        for message in messages:
            findings.add(RULE, 1, message)
        assert [str(finding).split(": ")[1] for finding in findings] == ["a (§1), 2 times"]


def test_an_earlier_note_never_hides_an_error_of_the_same_rule():
    findings = Findings()
    findings.add(replace(RULE, severity=Severity.NOTE), 1, "harmless")
    findings.add(replace(RULE, name="dim", severity=Severity.WARNING), 2, "shows")
    findings.add(RULE, 3, "harmful")
    assert [finding.message for finding in findings] == ["harmful", "shows", "harmless"]
    assert (len(findings.errors), len(findings.warnings), findings.names(Severity.NOTE)) == (1, 1, {"tsu"})
