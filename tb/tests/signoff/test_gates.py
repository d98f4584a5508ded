"""The gate-level netlist starts unknown exactly where the RTL does, and a failed run fails the stage."""

import shutil
import subprocess

import pytest

from ci.signoff import gates as stage
from ci.signoff.gate_netlist import synthesise_gates, write_hdl
from ci.signoff.ice40 import Top
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Outcome, Verdict

pytestmark = pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")

TOY = """
module tlc5940_ctrl (input clk, input [7:0] a, output reg [2:0] q, output reg held = 0, output reg [7:0] word);
  initial q[1:0] = 2'b01;
  (* ram_style = "block", no_rw_check *) reg [7:0] words[0:255];
  always @(posedge clk) begin
    if (a[0]) {q, words[a]} <= {a[3:1], ~a};
    if (q[2]) held <= a[7];
    word <= words[a];
  end
endmodule
"""
BENCH = """
module bench;
  reg clk = 0;
  tlc5940_ctrl dut (.clk(clk), .a(8'h80));
  initial begin #1 clk = 1; #1 $display("%b %b %b", dut.q, dut.held, dut.word); end
endmodule
"""


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    hdl = tmp_path_factory.mktemp("toy hdl")
    (hdl / "tlc5940").mkdir()
    (hdl / "tlc5940" / "tlc5940_ctrl.v").write_text(TOY)
    return synthesise_gates(Top("tlc5940_ctrl"), hdl / "yosys", hdl)


def test_initial_values_hold_the_rest_is_x_and_an_unknown_enable_spreads(toy, tmp_path):
    (write_hdl(toy, tmp_path) / "bench.v").write_text(BENCH)
    subprocess.run(["iverilog", "-sbench", *sorted(tmp_path.rglob("*.v"))], cwd=tmp_path, check=True)
    printed = subprocess.run(["vvp", "a.out"], cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["x01", "x", "xxxxxxxx"]


@pytest.mark.parametrize("verdict", Verdict)
def test_one_verdict_for_all_runs_never_passes_both_checks(toy, tmp_path, monkeypatch, verdict):
    monkeypatch.setattr(stage, "gates_of", lambda *_: toy)
    monkeypatch.setattr(stage, "simulate", lambda *_: Outcome(verdict))
    job = Job("tlc5940", "smoke")
    assert stage.check_netlist(job, tmp_path).passed == (verdict is Verdict.PASSED)
    assert not stage.check_missing_reset(job, tmp_path).passed
