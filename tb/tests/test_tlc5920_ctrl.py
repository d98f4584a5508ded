"""What the TLC5920's closed-loop suite cannot afford: impossible parameters, every brightness, and long windows."""

import pytest

from tb.tests.bare_board import EDGES, MHZ, differences_without_a_reset, moves
from tlcbench.controllers.tlc5920.rates import Rates
from tlcbench.suites.tlc5920.target import Tlc5920Target

EVERY_BRIGHTNESS = """
module board;
  parameter WINDOW = 1;
  localparam WIDTH = $clog2(WINDOW + 1);
  reg clk = 0, start = 0;
  reg [8:0] level;
  wire [WIDTH-1:0] scaled;
  tlc5920_dimmer #(WIDTH) dimmer (clk, start, level[7:0], WINDOW[WIDTH-1:0], scaled);
  initial for (level = 0; level < 256; level = level + 1) begin
    start = 1;
    repeat (40) begin #1 clk = 1; #1 {clk, start} = 0; end
    $display("%0d", scaled);
  end
endmodule
"""

# One chip, as a bare shift register. It prints the bits ahead of each latch during command 1, and then the verdict.
MARKERS = """
module board;
  parameter FLIP = -1;  // SOUT is wrong after so many clocks
  integer clocks = 0;
  reg [15:0] chip = 0;
  reg clk = 0, rst = 1, cmd_valid = 0;
  wire cmd_ready, sclk, sin, latch, fault_chain;
  tlc5920_ctrl #(.CLK_HZ(10000000), .ROWS(1), .SCAN_HZ(10000)) dut (
      .clk(clk), .rst(rst), .wr_en(1'b0), .commit(1'b0), .cmd_valid(cmd_valid), .cmd(3'd1), .cmd_ready(cmd_ready),
      .sclk(sclk), .sin(sin), .latch(latch), .sout(chip[15] ^ clocks == FLIP), .fault_chain(fault_chain));
  always @(posedge sclk) chip <= {chip, sin};
  always @(posedge sclk) clocks <= clocks + 1;
  always #1 clk = !clk;
  always @(posedge sclk) $write("%b", sin);
  always @(posedge latch) $display;
  initial begin
    #4 rst = 0;
    #4 cmd_valid = 1;
    #2 cmd_valid = 0;
    wait (cmd_ready) #1 $display("fault_chain=%b", fault_chain);
    $finish;
  end
  initial #20000 $finish;
endmodule
"""


def step_of(icarus, parameters):
    settings = ", ".join(f".{name}({value})" for name, value in parameters.items())
    board = f'module board; tlc5920_ctrl #({settings}) c (); initial $write("%0d", c.STEP); endmodule'
    return icarus.printed("tlc5920_ctrl", board)


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("ROWS", {"ROWS": 0}),
        ("ROWS", {"ROWS": 9}),
        ("ROWS", {"ROWS": 15}),
        ("CHIPS", {"ROWS": 16, "CHIPS": 3}),
        ("CHIPS", {"CHIPS": 41}),
        ("BITS", {"BITS": 0}),
        ("BITS", {"BITS": 9}),
        ("SCAN_HZ", {"SCAN_HZ": 0}),
        ("SCAN_HZ", {"SCAN_HZ": 19}),
        ("SCAN_HZ", {"CLK_HZ": 12_000_000, "CHIPS": 40, "BITS": 8}),
        ("SCLK_MAX_HZ", {"SCLK_MAX_HZ": 0}),
        ("SCLK_MAX_HZ", {"SCLK_MAX_HZ": 99_999}),
    ],
)
def test_an_impossible_parameter_stops_elaboration_with_its_name(icarus, name, parameters):
    assert f"{name}_must_be" in icarus.complaint("tlc5920_ctrl", parameters)


@pytest.mark.parametrize(
    "parameters",
    [
        {"CLK_HZ": 200_000_000, "ROWS": 1, "SCAN_HZ": 20},
        {"CLK_HZ": 200_000_000, "ROWS": 16, "CHIPS": 40, "LANES": 6, "BITS": 8, "SCAN_HZ": 20, "MARGIN_NS": 250},
        {"CLK_HZ": 33_333_334, "ROWS": 7, "BITS": 5, "SCLK_MAX_HZ": 25_000_000},
        {"CHIPS": 40, "BITS": 8},
    ],
)
def test_rates_knows_the_step_and_the_highest_scan_rate(icarus, parameters):
    rates = Rates(parameters)
    assert step_of(icarus, parameters) == str(rates.step)
    highest = rates.scan_hz_for(1)
    assert step_of(icarus, {**parameters, "SCAN_HZ": highest}).isdigit()
    assert "SCAN_HZ_must_be_lower" in icarus.complaint("tlc5920_ctrl", {**parameters, "SCAN_HZ": highest + 1})


def test_the_bench_lowers_the_scan_rate_only_if_none_is_named_and_the_default_is_out_of_reach():
    slow = {"CLK_HZ": 12_000_000, "CHIPS": 40, "BITS": 8}
    assert Tlc5920Target("tlc5920", slow).overrides["SCAN_HZ"] == 100
    assert Tlc5920Target("tlc5920", {**slow, "SCAN_HZ": 200}).overrides["SCAN_HZ"] == 200
    assert "SCAN_HZ" not in Tlc5920Target("tlc5920", {**slow, "CHIPS": 4}).overrides


@pytest.mark.parametrize("window", [1, 255, 37_493, 8_388_609, (1 << 24) - 1])
def test_the_dimmer_is_exact_at_every_brightness(icarus, window):
    printed = icarus.printed("tlc5920_ctrl", EVERY_BRIGHTNESS, WINDOW=window)
    assert printed.split() == [str(window * level // 255) for level in range(256)]


def test_the_chain_check_sends_the_marker_and_then_its_inverse(icarus):
    planes = icarus.printed("tlc5920_ctrl", MARKERS).split()
    assert [bits[:8] for bits in planes if len(bits) == 24] == ["10110001", "01001110"]


@pytest.mark.parametrize("clocks", range(15, 49))
def test_every_bit_of_both_markers_is_checked_and_no_other(icarus, clocks):
    assert f"fault_chain={clocks % 24 >= 16:d}" in icarus.printed("tlc5920_ctrl", MARKERS, FLIP=clocks)


@pytest.mark.parametrize(
    "parameters",
    [
        *EDGES,
        *({"CLK_HZ": 200 * MHZ, "MARGIN_NS": margin} for margin in (10, 11)),
        *({"CLK_HZ": 200 * MHZ, "SOUT_DELAY_NS": delay} for delay in (59, 60, 250)),
        {"CLK_HZ": 200 * MHZ, "SOUT_DELAY_NS": 60, "MARGIN_NS": 5},
        {"CLK_HZ": 50 * MHZ, "SCLK_MAX_HZ": 3 * MHZ},
        {"CLK_HZ": 50 * MHZ, "SCLK_MAX_HZ": 25 * MHZ},
    ],
    ids=str,
)
def test_every_interval_is_the_documented_time_rounded_up(icarus, parameters):
    # Plane 0 is as long as a shift, and plane 1 as long as its light.
    parameters = {"ROWS": 1, "BITS": 2, **parameters}
    parameters["SCAN_HZ"] = Rates(parameters).scan_hz_for(Rates(parameters).shift * 3 // 4)
    rates, margin = Rates(parameters), parameters.get("MARGIN_NS", 0)
    counts = {"sclk": 32, "latch": 5, "blank": 5}
    sclk, latch, blank = map(moves(icarus, "tlc5920_ctrl", parameters, counts).get, counts)
    assert (sclk[1] - sclk[0], sclk[2] - sclk[0]) == (rates.sclk_period // 2, rates.sclk_period)
    assert sclk[30] - sclk[0] == 7 * rates.sclk_period + 8 * rates.return_period
    assert latch[0] - sclk[-1] == rates.clocks(120 + margin) + 1
    assert latch[1] - latch[0] == rates.clocks(40 + margin)
    assert blank[0] - latch[1] == rates.clocks(120 + margin) + 1
    assert [blank[1] - blank[0], blank[3] - blank[2]] == [rates.blank_low(plane, 255) for plane in (0, 1)]
    assert latch[4] - blank[3] == rates.clocks(120 + margin) + 1 + rates.afterglow
    assert blank[2] - blank[0] <= rates.slots(rates.step)[0]


def test_the_slowest_sclk_has_its_period(icarus):
    parameters = {"CLK_HZ": 200 * MHZ, "ROWS": 1, "SCLK_MAX_HZ": 100_000}
    sclk = moves(icarus, "tlc5920_ctrl", parameters, {"sclk": 3})["sclk"]
    assert [clock - sclk[0] for clock in sclk] == [0, 1000, 2000]


def test_the_initial_values_are_those_of_a_reset(icarus):
    pins = ["sclk", "sin", "latch", "blank", "csel", "dsel_n"]
    parameters = {"CLK_HZ": 10 * MHZ, "ROWS": 2, "SCAN_HZ": 20_000}
    assert not differences_without_a_reset(icarus, "tlc5920_ctrl", parameters, pins, ["sout"], 4000)
