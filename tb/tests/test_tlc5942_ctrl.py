"""What the TLC5942's closed-loop suite cannot set up: impossible parameters, and a board unlike the parameters."""

import pytest

from tb.tests.bare_board import EDGES, MHZ, differences_without_a_reset, moves
from tlcbench.controllers.tlc5942.rates import Rates

# Each chain is a bare shift register, and the frame is black.
BOARD = """
module board;
  parameter FITTED = 2;
  parameter GS_FLIP = -1, DC_FLIP = -1;  // the output is wrong after so many clocks
  integer gs_clocks = 0, dc_clocks = 0;
  reg clk = 0, rst = 1, commit = 1;
  reg [192*FITTED-1:0] gs = 0;
  reg [112*2-1:0] dc = 0;
  wire ready, gssclk, gssin, dcsclk, dcsin, fault_chain;
  tlc5942_ctrl #(.CHIPS(2), .PWM_BITS(10)) dut (
      .clk(clk), .rst(rst), .ready(ready), .wr_en(1'b0), .commit(commit), .cmd_valid(1'b0),
      .gssclk(gssclk), .gssin(gssin), .gssout(gs[192*FITTED-1] ^ gs_clocks == GS_FLIP),
      .dcsclk(dcsclk), .dcsin(dcsin), .dcsout(dc[223] ^ dc_clocks == DC_FLIP), .fault_chain(fault_chain));
  always #1 clk = !clk;
  always @(posedge clk) {rst, commit} <= {1'b0, commit && !ready};
  always @(posedge gssclk) gs <= {gs, gssin};
  always @(posedge dcsclk) dc <= {dc, dcsin};
  always @(posedge gssclk) gs_clocks <= gs_clocks + 1;
  always @(posedge dcsclk) dc_clocks <= dc_clocks + 1;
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


@pytest.mark.parametrize("bit", range(-1, 13))
def test_each_of_the_signatures_12_bits_is_checked_and_no_other(icarus, bit):
    assert f"fault_chain={0 <= bit < 12:d}" in icarus.printed("tlc5942_ctrl", BOARD, GS_FLIP=2 * 192 + 1 + bit)


@pytest.mark.parametrize(("bit", "fault"), [(-1, 0), (0, 1), (223, 1)])
def test_the_repeat_of_dot_correction_is_checked_from_its_first_bit_to_its_last(icarus, bit, fault):
    assert f"fault_chain={fault}" in icarus.printed("tlc5942_ctrl", BOARD, DC_FLIP=2 * 112 + bit)


@pytest.mark.parametrize(
    "parameters",
    [
        *EDGES,
        *({"CLK_HZ": 200 * MHZ, "SOUT_DELAY_NS": delay} for delay in (9, 10, 250)),
        {"CLK_HZ": 200 * MHZ, "SOUT_DELAY_NS": 10, "MARGIN_NS": 5},
        {"CLK_HZ": 50 * MHZ, "GSSCLK_MAX_HZ": 7 * MHZ, "DCSCLK_MAX_HZ": 3 * MHZ},
        *({"CLK_HZ": 200 * MHZ, "ROWS": 2, "ROW_DEAD_NS": dead} for dead in (0, 200, 201)),
        *({"CLK_HZ": 200 * MHZ, "ROWS": 2, "ROW_BINARY": 1, "MARGIN_NS": margin} for margin in (0, 1)),
        # Either shift with the copy only just fits into one cycle, and then just does not.
        *({"LANES": lanes} for lanes in (7, 8)),
        *({"LANES": lanes, "DCSCLK_MAX_HZ": 15 * MHZ} for lanes in (3, 4)),
    ],
    ids=str,
)
def test_every_interval_is_the_documented_time_rounded_up(icarus, parameters):
    parameters = {"PWM_BITS": 8, **parameters}
    rates = Rates(parameters)
    counts = {"gssclk": 3, "dcsclk": 3, "xgslat": 5, "xdclat": 2, "blank": 2 * rates.cycles_in_pass + 1}
    gssclk, dcsclk, xgslat, xdclat, blank = map(moves(icarus, "tlc5942_ctrl", parameters, counts).get, counts)
    assert (gssclk[1] - gssclk[0], gssclk[2] - gssclk[0]) == (rates.gssclk_period // 2, rates.gssclk_period)
    assert (dcsclk[1] - dcsclk[0], dcsclk[2] - dcsclk[0]) == (rates.dcsclk_period // 2, rates.dcsclk_period)
    assert (blank[1] - blank[0], blank[2] - blank[0]) == (rates.blank_low, rates.cycle)
    assert (xgslat[2] - blank[-2], xgslat[3] - xgslat[2]) == (rates.tail, rates.latch_high)
    assert xgslat[4] - xgslat[2] == rates.cycles_in_pass * rates.cycle
    assert xdclat == xgslat[:2]


def test_the_slowest_clocks_have_their_periods(icarus):
    parameters = {"CLK_HZ": 200 * MHZ, "GSSCLK_MAX_HZ": MHZ, "DCSCLK_MAX_HZ": 100_000}
    seen = moves(icarus, "tlc5942_ctrl", parameters, {"gssclk": 3, "dcsclk": 3})
    assert [clock - seen["gssclk"][0] for clock in seen["gssclk"]] == [0, 100, 200]
    assert [clock - seen["dcsclk"][0] for clock in seen["dcsclk"]] == [0, 1000, 2000]


def test_a_round_trip_of_12_ns_costs_no_refresh_at_100_mhz():
    assert Rates({"CLK_HZ": 100 * MHZ, "SOUT_DELAY_NS": 12}).refresh_hz == Rates({"CLK_HZ": 100 * MHZ}).refresh_hz


def test_the_initial_values_are_those_of_a_reset(icarus):
    pins = ["gssclk", "gssin", "xgslat", "blank", "dcsclk", "dcsin", "xdclat", "row"]
    parameters = {"PWM_BITS": 8, "ROWS": 2, "ROW_DEAD_NS": 0}
    assert not differences_without_a_reset(icarus, "tlc5942_ctrl", parameters, pins, ["gssout", "dcsout"], 8000)
