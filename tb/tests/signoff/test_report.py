import json
import sys
from types import SimpleNamespace

import pytest

from ci.signoff import __main__ as signoff
from ci.signoff.simulation import all_passed
from ci.signoff.stage import Check, Stage
from tlcbench.process import ToolError
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Outcome, Verdict

MET = Check("lines", True, "100 %", "100 %")


def broken_tool(_):
    raise ToolError("yosys ended with status 1")


@pytest.mark.parametrize(
    ("last", "status"),
    [
        (lambda _: Stage("last", "", [MET]), 0),
        (lambda _: Stage("last", "", [MET, Check("<b>score</b>", False, "94 %", "95 %")]), 1),
        (lambda _: Stage("last", ""), 1),
        (broken_tool, 1),
    ],
)
def test_the_sign_off_passes_only_if_every_stage_checked_something_and_met_it(tmp_path, monkeypatch, last, status):
    runs = {"first": lambda _: Stage("first", "", [MET]), "last": last}
    monkeypatch.setattr(signoff, "STAGES", tuple(runs))
    monkeypatch.setattr(signoff, "import_module", lambda name: SimpleNamespace(run=runs[name.rpartition(".")[2]]))
    monkeypatch.setattr(sys, "argv", ["signoff", "--folder", str(tmp_path)])
    assert signoff.main() == status
    assert json.loads((tmp_path / "report.json").read_text())["passed"] == (status == 0)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert ('class="failed"' in page) == bool(status)
    assert "<b>" not in page


def test_a_chip_passes_only_if_it_had_runs_and_none_failed_or_crashed():
    verdicts = [("a", Verdict.PASSED), ("b", Verdict.PASSED), ("b", Verdict.CRASHED), ("c", Verdict.FAILED)]
    results = [(Job(chip, "smoke"), Outcome(verdict)) for chip, verdict in verdicts]
    assert [check.passed for check in all_passed(results, "abcd")] == [True, False, False, False]
