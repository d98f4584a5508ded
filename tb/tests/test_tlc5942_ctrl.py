"""What the TLC5942's closed-loop suite cannot set up: impossible parameters, and a board unlike the parameters."""

import pytest

from tlcbench.controllers.tlc5942.rates import Rates

# Each chain is a bare shift register, and the frame is black.
BOARD = """
module board;
  parameter FITTED = 2;
  reg clk = 0, rst = 1, commit = 1;
  reg [192*FITTED-1:0] gs = 0;
  reg [112*2-1:0] dc = 0;
  wire ready, gssclk, gssin, dcsclk, dcsin, fault_chain;
  tlc5942_ctrl #(.CHIPS(2), .PWM_BITS(10)) dut (
      .clk(clk), .rst(rst), .ready(ready), .wr_en(1'b0), .commit(commit), .cmd_valid(1'b0),
      .gssclk(gssclk), .gssin(gssin), .gssout(gs[192*FITTED-1]),
      .dcsclk(dcsclk), .dcsin(dcsin), .dcsout(dc[223]), .fault_chain(fault_chain));
  always #1 clk = !clk;
  always @(posedge clk) {rst, commit} <= {1'b0, commit && !ready};
  always @(posedge gssclk) gs <= {gs, gssin};
  always @(posedge dcsclk) dc <= {dc, dcsin};
  initial #10000 begin $display("fault_chain=%b", fault_chain); $finish; end
endmodule
"""

# It prints the pins at the start and after each change. The host does nothing for 2000 clocks, and then commits.
AT_REST = """
module board;
  reg clk = 0, rst = 1, commit = 0;
  wire blank, gssclk, xgslat, dcsclk, xdclat;
  tlc5942_ctrl #(.PWM_BITS(8)) dut (
      .clk(clk), .rst(rst), .wr_en(1'b0), .commit(commit), .cmd_valid(1'b0),
      .blank(blank), .gssclk(gssclk), .xgslat(xgslat), .dcsclk(dcsclk), .xdclat(xdclat));
  always #1 clk = !clk;
  initial $monitor("%b:%b%b%b%b%b", commit, blank, gssclk, xgslat, dcsclk, xdclat);
  initial begin
    #2 rst = 0;
    #4000 commit = 1;
    #400 $finish;
  end
endmodule
"""


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PWM_BITS", 7),
        ("PWM_BITS", 13),
        ("GSSCLK_MAX_HZ", 0),
        ("GSSCLK_MAX_HZ", 999_999),
        ("GSSCLK_MAX_HZ", 30_000_001),
        ("DCSCLK_MAX_HZ", 99_999),
        ("DCSCLK_MAX_HZ", 30_000_001),
        ("CHIPS", 41),
    ],
)
def test_an_impossible_parameter_stops_elaboration_with_its_name(icarus, name, value):
    assert f"{name}_must_be" in icarus.complaint("tlc5942_ctrl", {name: value})


@pytest.mark.parametrize(("fitted", "fault"), [(1, 1), (2, 0), (3, 1)])
def test_a_grayscale_chain_of_the_wrong_length_is_a_fault(icarus, fitted, fault):
    assert f"fault_chain={fault}" in icarus.printed("tlc5942_ctrl", BOARD, FITTED=fitted)


def test_a_pass_is_one_cycle_up_to_20_chips_and_two_up_to_40():
    assert [Rates({"CHIPS": chips}).cycles_in_pass for chips in range(1, 41)] == [1] * 20 + [2] * 20


def test_the_pins_rest_with_blank_high_until_the_first_commit(icarus):
    printed = icarus.printed("tlc5942_ctrl", AT_REST).split()
    assert printed[:2] == ["0:10000", "1:10000"]
    assert "1:11000" in printed
