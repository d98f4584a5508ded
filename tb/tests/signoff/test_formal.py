"""The formal stage must fail when it should. A toy stands in for the controllers, which take minutes."""

import shutil
from dataclasses import replace

import pytest

from ci.signoff.formal import check_plans
from ci.signoff.formal.jobs import Bench
from ci.signoff.formal.plan import Bug, Plan, Proof, Setting, load_plans
from ci.signoff.formal.tools import sby
from tlcbench.sources import HDL

needs_tools = pytest.mark.skipif(not sby(), reason="SymbiYosys or Yosys is missing: `make formal` installs them")

TOY = """
module toy (input wire clk, output reg pin = 0);
  reg [2:0] count = 0;
  always @(posedge clk) {count, pin} <= {count + 3'd1, count < 3'd2};
endmodule
"""
HARNESS = """
`include "tlc_rules.vh"
module toy_formal #(parameter PS = 20000, parameter MOST = 7, parameter TRIED = 1) (input wire clk);
  localparam CLK_HZ = 100000000, MARGIN_NS = 0;
  wire pin;
  toy dut (.*);
  `TLC_WATCH(pin, 0)
  if (1) begin : timing
    `TLC_APART(width, pin_rises, pin_falls, PS)
    `TLC_RULE(maybe, pin && TRIED, pin)
  end
  (* anyseq *) wire leaping;
  if (1) begin : hint_count
    (* probe = "dut.count" *) wire [3:0] count;
    (* leaps = "dut.count" *) wire leap = leaping && !pin;
    `TLC_RULE(in_range, 1'b1, count <= MOST && pin == (count == 1 || count == 2))
  end
endmodule
"""
BUG = Bug("timing.width", "toy", "toy/toy.v", "3'd2", "3'd1")
PLAN = Plan("toy_formal", ("toy",), (Setting("toy"),), (Proof(("timing",), ("hint_count",)),), (BUG,), depth=40)


@pytest.fixture
def hdl(tmp_path):
    root = tmp_path / "my hdl"
    shutil.copytree(HDL / "formal", root / "formal")
    for folder in ("common", "toy"):
        (root / folder).mkdir()
    (root / "toy/toy.v").write_text(TOY)
    (root / "formal/toy_formal.sv").write_text(HARNESS)
    return root


def bench(hdl, plan=PLAN, **parameters):
    return Bench(plan, Setting("toy", parameters), hdl, hdl.parent / "my build")


def failures(checks):
    return " ".join(check.measured for check in checks if not check.passed)


@needs_tools
def test_a_pulse_exactly_at_its_limit_passes(hdl):
    stage = check_plans([PLAN], hdl, hdl.parent / "my build")
    assert stage.passed and len(stage.checks) == 3, stage


@needs_tools
def test_a_pulse_one_picosecond_short_fails_with_a_trace_and_a_rule_never_tried_is_named(hdl):
    message = failures(bench(hdl, PS=20001, TRIED=0).check())
    assert "timing.width.rule fails" in message
    assert "not reached: timing.maybe.tried" in message
    assert (hdl.parent / "my build/toy/toy/timing/trace.vcd").stat().st_size


@needs_tools
def test_a_false_hint_is_not_believed(hdl):
    wrong = bench(hdl, MOST=5)
    assert "hint_count.in_range.rule fails" in failures([wrong.prove(wrong.elaborate("toy"), PLAN.proofs[0])])


@needs_tools
def test_a_bug_that_goes_unnoticed_or_cannot_be_planted_fails(hdl):
    def planted(**changes):
        bug = replace(BUG, **changes)
        return failures(bench(hdl, replace(PLAN, bugs=(bug,))).catch(bug))

    assert planted(new="3'd3") == "not noticed"
    assert "cannot be planted" in planted(old="absent")
    assert "yosys ended with status" in planted(new="(")


@needs_tools
def test_every_family_needs_a_proof(hdl):
    assert "has the families ['timing']" in failures(bench(hdl, replace(PLAN, proofs=())).check())


def test_every_family_needs_a_bug(tmp_path):
    stage = check_plans([replace(PLAN, settings=(), bugs=())], HDL, tmp_path)
    assert failures(stage.checks) == "none for timing"


@pytest.mark.parametrize("plan", load_plans(), ids=lambda plan: plan.name)
def test_the_planted_bugs_still_fit_the_verilog(plan):
    assert [bug.old for bug in plan.bugs if (HDL / bug.file).read_text().count(bug.old) != 1] == []
