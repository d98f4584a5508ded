"""Line coverage fails on every kind of hole, and merges runs as it says."""

import pytest

from ci.signoff.code_coverage import merge
from ci.signoff.stage import Stage
from ci.signoff.verilator import add_coverage
from tlcbench.process import ToolError

SOURCE = """\
function integer twice(input integer n);
  twice = 2 * n;
endfunction
always @(posedge clk)
  if (go) q <= d;
"""


def record(page, line, what, count, column=1, span=""):
    fields = {"f": "3-toy.v", "l": line, "n": column, "page": f"{page}/toy", "o": what, "S": span}
    return "C '" + "".join(f"\x01{key}\x02{value}" for key, value in fields.items()) + f"' {count}\n"


def run(taken=1, not_taken=1, rises=1, falls=1):
    return (
        record("v_line", 1, "block", 0, span="1-2")
        + record("v_line", 4, "block", 9)
        + record("v_branch", 5, "if", taken)
        + record("v_branch", 5, "else", not_taken, column=2)
        + record("v_toggle", 1, "q:0->1", rises)
        + record("v_toggle", 1, "q:1->0", falls)
    )


@pytest.fixture
def judge(tmp_path):
    def judge(*runs, source=SOURCE):
        (tmp_path / "toy.v").write_text(source)
        for index, text in enumerate(runs):
            (tmp_path / f"{index}.dat").write_text(text)
        stage = Stage("verilator", "")
        judge.lcov = add_coverage(stage, [tmp_path], merge(tmp_path / f"{index}.dat" for index in range(len(runs))))
        return stage

    return judge


def test_runs_add_up(judge):
    stage = judge(run(taken=0), run(not_taken=0))
    assert stage.passed
    assert stage.checks[0].measured == "2 of 2 lines, 2 waived; 1 of 1 bits toggled (100.0%)"


def test_a_branch_that_is_never_left_out_is_a_hole(judge):
    stage = judge(run(not_taken=0))
    assert not stage.passed
    assert "Not reached: toy.v:5 (else): if (go) q <= d;" in stage.notes


def test_lcov_has_the_same_lines_and_holes(judge):
    stage = judge(run(not_taken=0))
    record = judge.lcov.splitlines()
    assert record[0].startswith("SF:") and record[0].endswith("/toy.v") and record[-1] == "end_of_record"
    assert stage.checks[0].measured.startswith("1 of 2 lines") and {"LF:2", "LH:1", "DA:5,0"} <= set(record)
    assert sorted(line.rpartition(",")[2] != "0" for line in record if line.startswith("BRDA:5,")) == [False, True]


def test_code_that_no_run_elaborated_is_a_hole(judge):
    stage = judge(run(), source=SOURCE + "always @(posedge clk) r <= d;\n")
    assert not stage.passed
    assert "toy.v:6 (never elaborated)" in stage.notes[0]


def test_a_toggle_needs_both_edges_in_one_run(judge):
    assert "0 of 1 bits" in judge(run(rises=0), run(falls=0)).checks[0].measured


def test_no_coverage_is_no_pass(judge):
    assert not judge(source="assign q = d;\n").passed
    with pytest.raises(ToolError, match="no coverage"):
        judge("# SystemC::Coverage-3\n")


def test_a_line_marked_unreachable_is_waived_only_while_it_is(judge):
    marked = SOURCE.replace("q <= d;", "q <= d;  // Unreachable: go is tied high.")
    stage = judge(run(not_taken=0), source=marked)
    assert stage.passed
    assert "go is tied high" in stage.notes[0]
    assert not judge(run(), source=marked).passed


def test_a_function_that_runs_must_run_whole(judge):
    assert not judge(run() + record("v_branch", 2, "if", 1) + record("v_branch", 2, "else", 0, column=2)).passed


def test_an_invariant_is_no_hole(judge):
    assert judge(run(), source=SOURCE + "`ifdef TLC_FORMAL\nalways @* assert (q);\n`endif\n").passed
