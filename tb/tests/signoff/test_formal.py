"""The formal stage must fail when it should. A toy stands in for the controllers, which take minutes."""

import shutil
from dataclasses import replace

import pytest

from ci.signoff.formal import check_files, sby_files
from ci.signoff.formal.checks import Bug, bugs, catch, run_task
from ci.signoff.formal.sby import missing_tools
from tlcbench.sources import HDL

needs_tools = pytest.mark.skipif(bool(missing_tools()), reason="a formal tool is missing: `make formal` installs them")

TOY = """
module toy #(parameter MOST = 5) (input wire clk, output reg pin);
  reg [2:0] count;
  initial begin count = 0; pin = 0; end
  always @(posedge clk) begin
    count <= count == 5 ? 0 : count + 3'd1;
    pin   <= count < 3'd2;
  end
  `TLC_INVARIANT(count, count <= MOST)
endmodule
"""
HARNESS = """
module toy_formal #(parameter PS = 20000, parameter MOST = 5, parameter TRIED = 1) (input wire clk);
  localparam CLK_HZ = 100000000, MARGIN_NS = 0;
  wire pin, rst;
  tlc_proof proof (clk, rst);
  toy #(MOST) dut (.*);
  `TLC_WATCH(pin, 0)
  if (1) begin : timing
    `TLC_APART(width, pin_rises, pin_falls, PS)
    `TLC_RULE(maybe, pin && TRIED, pin)
  end
endmodule
"""
SBY = """\
[tasks]
induction prove
pdr prove
covers
[options]
prove: mode prove
prove: depth 8
covers: mode bmc
covers: depth 40
covers: expect fail
covers: aigsmt none
[engines]
induction: smtbmc yices
pdr: abc pdr
covers: abc sim3 -W 1 -R 1
[script]
read_slang -f formal/slang.f toy_formal.sv {parameters}
{edit}
script formal/prepare.ys
covers: script formal/covers.ys
[files]
../../formal
../toy.v
toy_formal.sv
"""
BUG = Bug("timing.width", "covers", "toy/toy.v", "3'd2", "3'd1")


@pytest.fixture
def toy(tmp_path):
    hdl = tmp_path / "my hdl"
    shutil.copytree(HDL / "formal", hdl / "formal")
    (hdl / "toy/formal").mkdir(parents=True)
    (hdl / "toy/toy.v").write_text(TOY)
    (hdl / "toy/formal/toy_formal.sv").write_text(HARNESS)

    def write(edit="", **parameters):
        path = hdl / "toy/formal/toy.sby"
        path.write_text(SBY.format(edit=edit, parameters=" ".join(f"-G {k}={v}" for k, v in parameters.items())))
        return path

    return write


def complaint(outcome):
    assert not outcome.check.passed
    return outcome.check.measured


@needs_tools
def test_a_pulse_exactly_at_its_limit_passes_and_a_family_without_a_bug_does_not(toy, tmp_path):
    path = toy()
    assert sby_files(path.parents[2]) == [path]
    stage = check_files([path], path.parents[2], tmp_path / "my build")
    assert [check.passed for check in stage.checks] == [True, True, True, False], stage
    assert stage.checks[-1].measured == "no bug for timing"


@needs_tools
@pytest.mark.parametrize("task", ["induction", "pdr"])
def test_a_pulse_one_picosecond_short_fails_with_a_trace(toy, tmp_path, task):
    assert "timing.width.rule fails" in complaint(run_task(toy(PS=20001), task, tmp_path / "run"))
    assert (tmp_path / "run/engine_0/trace.vcd").stat().st_size


@needs_tools
def test_a_rule_that_is_never_tried_is_named(toy, tmp_path):
    assert complaint(run_task(toy(TRIED=0), "covers", tmp_path / "run")) == "not reached: timing.maybe.tried"


@needs_tools
def test_a_false_invariant_is_not_believed(toy, tmp_path):
    assert "dut.invariant_count fails" in complaint(run_task(toy(MOST=4), "induction", tmp_path / "run"))


@needs_tools
def test_a_proof_of_nothing_fails(toy, tmp_path):
    assert "nothing to prove" in complaint(run_task(toy("chformal -assert -remove"), "induction", tmp_path / "run"))


@needs_tools
def test_only_a_counterexample_catches_a_bug(toy, tmp_path):
    def planted(**changes):
        return catch(toy(), replace(BUG, **changes), tmp_path / "my hdl", tmp_path / "run")

    assert planted().check.passed
    assert complaint(planted(new="3'd3")) == "not noticed"
    assert "cannot be planted" in complaint(planted(old="absent"))
    assert "ERROR: expected expression" in complaint(planted(new="("))


@pytest.mark.parametrize("path", sby_files(HDL), ids=lambda path: path.stem)
def test_the_planted_bugs_still_fit_the_verilog(path):
    assert [bug.old for bug in bugs(path) if (HDL / bug.file).read_text().count(bug.old) != 1] == []
