"""`check` as a gate for CI: --fail-on, --allow and --junit."""

from xml.etree import ElementTree

import pytest

from tlcmodels import NS

VALUES = list(range(1, 17))


@pytest.fixture
def waves(files, driver):
    def write(*faults):
        bench = driver()
        if "lit-before-data" in faults:
            bench.light()
        bench.send(VALUES).wait(100 * NS).set(xlat=1).wait((15 if "twh2" in faults else 100) * NS).set(xlat=0)
        return files.vcd(bench.wait(200 * NS).light().light().take())

    return write


@pytest.mark.parametrize(
    ("faults", "flags", "status"),
    [
        ([], "--fail-on warning", 0),
        (["lit-before-data"], "", 0),
        (["lit-before-data"], "--fail-on warning", 1),
        (["lit-before-data"], "--fail-on warning --allow lit-before-data", 0),
        (["twh2"], "--allow tsu5", 1),
        (["twh2"], "--allow TWH2", 0),
        (["twh2", "lit-before-data"], "--allow twh2 --fail-on warning", 1),
        (["twh2", "lit-before-data"], "--allow twh2,lit-before-data --fail-on warning", 0),
    ],
)
def test_the_gate_decides_the_verdict_and_every_finding_is_still_listed(check, waves, tmp_path, faults, flags, status):
    result = check(waves(*faults), *flags.split(), "--junit", junit := tmp_path / "check.xml")
    assert (result.status, result["passed"], result.rules()) == (status, not status, set(faults))
    suite = ElementTree.parse(junit).find("testsuite")
    assert bool(int(suite.get("failures"))) == bool(status)
    assert int(suite.get("tests")) == len(suite) == len({case.get("name") for case in suite})


def test_the_cause_of_a_failure_is_not_what_was_allowed(check, waves):
    result = check(waves("twh2", "lit-before-data"), "--allow=twh2", "--fail-on=warning", text=True)
    assert result.out.startswith("FAIL") and "XLAT" not in result.out.splitlines()[0]
    assert "error twh2" in result.out and result.out.endswith("1 allowed\n")


def test_allowing_an_error_does_not_settle_a_doubt(check, waves):
    assert check(waves("twh2"), "--allow=twh2", "--pin=SIN=none").status == 3


def test_a_mistyped_rule_is_refused(check, waves):
    assert "did you mean lit-before-data?" in check(waves(), "--allow", "lit-before-date").refusal


def test_junit_has_a_test_for_the_verdict_and_for_each_rule(check, waves, tmp_path):
    def outcomes(*flags):
        check(wave, *flags, "--junit", junit := tmp_path / "check.xml")
        return {case.get("name"): [each.tag for each in case] for case in ElementTree.parse(junit).iter("testcase")}

    wave = waves("twh2", "lit-before-data")
    wave = wave.rename(wave.with_name("a & b's.vcd"))
    found = outcomes()
    assert [found[name] for name in ("verdict", "twh2", "tsu0")] == [["failure"], ["failure"], []]
    assert found["lit-before-data"] == ["system-out"]
    found = outcomes("--allow=twh2", "--pin=SIN=none")
    assert (found["verdict"], found["twh2"]) == (["error"], ["skipped"])
