"""The benchmarks' verdicts, and that they time real work. No test here depends on how long something takes."""

import json
import shutil

import pytest

from ci.bench import __main__ as bench
from ci.bench import capture
from ci.bench.figures import Figure, Options, Skipped
from ci.bench.workload import Workload, prepare
from tlcbench.process import ToolError


@pytest.mark.parametrize(
    ("outcome", "status", "says"),
    [
        (Figure("x", 60, "%", at_least=60), 0, "1 met"),
        (Figure("x", 59.9, "%", at_least=60), 1, "MISSED"),
        (Figure("x", 1.31, "times", at_most=1.3), 1, "MISSED"),
        (Skipped("no tool"), 2, "skipped: no tool"),
        (ToolError("it broke"), 2, "FAILED: it broke"),
    ],
)
def test_only_a_target_that_is_met_passes(tmp_path, monkeypatch, capsys, outcome, status, says):
    def benchmark(_):
        if isinstance(outcome, Exception):
            raise outcome
        return [outcome]

    monkeypatch.setitem(bench.BENCHMARKS, "check", benchmark)
    assert bench.main(["check", "--json", str(tmp_path / "out.json")]) == status
    assert says in capsys.readouterr().out
    saved = json.loads((tmp_path / "out.json").read_text())["benchmarks"]
    assert [figure["met"] for figure in saved.get("check", [])] == [[True], [False], []][status]


def test_the_three_benches_simulate_the_same_frames(tmp_path):
    workloads = [Workload("tlc5940", {"PWM_BITS": 8}, 2, name) for name in ("checked", "unobserved", "usual")]
    checked, *others = (prepare(workload, Options(tmp_path))() for workload in workloads)
    assert [(run.frames, run.simulated_ps) for run in others] == [(2, checked.simulated_ps)] * 2
    assert checked.pin_edges > 2 * 2 * (256 + 192)
    # A frame takes two of these short cycles to shift.
    assert checked.refresh_hz == pytest.approx(2 * 2e12 / checked.simulated_ps)


@pytest.mark.parametrize("run", [capture.run_check, capture.run_sigrok])
def test_a_tool_is_timed_only_if_it_reads_the_whole_file(tmp_path, run):
    if run is capture.run_sigrok and not shutil.which("sigrok-cli"):
        pytest.skip("sigrok-cli is missing")
    sent = capture.write_vcd(path := tmp_path / "pins.vcd", 0.3)
    assert run(path, sent).cpu_s > 0
    with pytest.raises(ToolError, match="did not"):
        run(path, sent * 2)
