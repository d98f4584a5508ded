"""A netlist in plain gates starts unknown exactly where the RTL does, and a wrong verdict fails the stage."""

import subprocess

import pytest

from ci.signoff import gates
from ci.signoff.yosys import Top, pinned, run_yosys
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Outcome, Verdict

TOY = """
module toy_ctrl (input clk, input [7:0] a, output reg [2:0] q, output reg held = 0, output reg [7:0] word);
  initial q[1:0] = 2'b01;
  reg [7:0] words[0:255];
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
  toy_ctrl dut (.clk(clk), .a(8'h80));
  initial begin #1 clk = 1; #1 $display("%b %b %b", dut.q, dut.held, dut.word); end
endmodule
"""


@pytest.mark.skipif(not pinned("yosys"), reason="`make synth` installs Yosys")
@pytest.mark.parametrize(("flow", "q"), [("gates", "x01"), ("gates without initial values", "xxx")])
def test_what_has_no_initial_value_is_x_and_an_unknown_enable_spreads(tmp_path, flow, q):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "toy_ctrl.v").write_text(TOY)
    folder = tmp_path / "a b"
    run_yosys(Top("toy_ctrl"), [gates.FLOWS[flow], "write_verilog netlist.v"], folder, tmp_path)
    (folder / "bench.v").write_text(BENCH)
    subprocess.run(["iverilog", "bench.v", "netlist.v"], cwd=folder, check=True)
    assert subprocess.check_output(["vvp", "a.out"], cwd=folder, text=True).split() == [q, "x", "xxxxxxxx"]


@pytest.mark.parametrize("wanted", [Verdict.PASSED, Verdict.FAILED])
@pytest.mark.parametrize("verdict", Verdict)
def test_only_the_wanted_verdict_passes_and_never_a_crash(tmp_path, monkeypatch, verdict, wanted):
    monkeypatch.setattr(gates, "simulate", lambda *_: Outcome(verdict))
    assert gates.check(Job("tlc5940", "smoke"), "gates", wanted, tmp_path).passed == (verdict is wanted)
