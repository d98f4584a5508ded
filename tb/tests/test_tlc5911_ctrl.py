"""What the TLC5911's closed-loop suite cannot set up, or only slowly: bad parameters, bad boards, every PLL ratio."""

import pytest

from tlcbench.controllers.tlc5911.rates import Rates

# The chain is a bare shift register. Command 1 is run once for each fault on the way back.
CHAIN = """
module board;
  parameter CHIPS = 1, FITTED = 1, FAULTS = 1;
  reg clk = 0, rst = 1, cmd_valid = 0;
  reg [160*FITTED-1:0] chain = 0;
  reg [9:0] dout;
  wire [9:0] din;
  wire [9:0] last = chain[160*FITTED-1-:10];
  wire dclk, cmd_ready, xdwn2tst, fault_chain, status_broken;
  integer fault;
  tlc5911_ctrl #(.CLK_HZ(10000000), .CHIPS(CHIPS)) dut (
      .clk(clk), .rst(rst), .wr_en(1'b0), .commit(1'b0), .cmd_valid(cmd_valid), .cmd(3'd1), .cmd_ready(cmd_ready),
      .din(din), .dclk(dclk), .dout(dout), .xdown1(1'b1), .xdown2(xdwn2tst), .xdwn2tst(xdwn2tst),
      .fault_chain(fault_chain), .status_chip(10'd0), .status_broken(status_broken));
  always #1 clk = !clk;
  always @(posedge dclk) chain <= {chain, din};
  always @* begin
    dout = last;
    if (fault >= 31) dout[fault-31+:2] = {2{&last[fault-31+:2]}};
    else if (fault >= 21) dout[fault-21] = 1'bz;
    else if (fault >= 1) dout[(fault-1)/2] = fault[0];
  end
  initial begin
    #4 rst = 0;
    for (fault = 0; fault < FAULTS; fault = fault + 1) begin
      #4 cmd_valid = 1;
      #2 cmd_valid = 0;
      wait (cmd_ready) #1 $display("%b", fault_chain);
      if (status_broken !== fault_chain) $display("the status is not valid as cmd_ready rises");
    end
    $finish;
  end
  initial #1000000 $finish;
endmodule
"""

# XDOWN2 is stuck high, which command 4 finds.
STUCK_LINE = """
module board;
  reg clk = 0, rst = 1, cmd_valid = 0;
  wire cmd_ready, fault_chain;
  tlc5911_ctrl #(.CLK_HZ(10000000)) dut (
      .clk(clk), .rst(rst), .wr_en(1'b0), .commit(1'b0), .cmd_valid(cmd_valid), .cmd(3'd4), .cmd_ready(cmd_ready),
      .xdown1(1'b1), .xdown2(1'b1), .fault_chain(fault_chain));
  always #1 clk = !clk;
  initial begin
    #2 {rst, cmd_valid} = 2'b01;
    #2 cmd_valid = 0;
    wait (cmd_ready) #1 $display("%b", fault_chain);
    rst = 1;
    #2 $display("%b", fault_chain);
    $finish;
  end
  initial #100000 $finish;
endmodule
"""

# It prints port A's state at each clock and latch of a first frame.
PORT_A = """
module board;
  parameter PORT_B = 0;
  reg clk = 0, rst = 1, commit = 1;
  wire ready, dclk, xenable, xlatch;
  wire [1:0] rsel;
  wire [9:0] din;
  tlc5911_ctrl #(.CLK_HZ(10000000), .PORT_B(PORT_B)) dut (
      .clk(clk), .rst(rst), .ready(ready), .wr_en(1'b0), .commit(commit), .cmd_valid(1'b0), .xdown1(1'b1),
      .xdown2(1'b1), .din(din), .dclk(dclk), .xenable(xenable), .xlatch(xlatch), .rsel(rsel));
  always #1 clk = !clk;
  always @(posedge clk) {rst, commit} <= {1'b0, commit && !ready};
  always @(posedge dclk) $display("clock rsel=%b xenable=%b", rsel, xenable);
  always @(posedge dclk) if (rsel == 2) $display("dot correction %b", din);
  always @(posedge xlatch) $display("latch xenable=%b", xenable);
  initial #2000 $finish;
endmodule
"""

# A time unit is half a clock. One reset falls between two edges of the reference.
REFERENCE = """
module board;
  parameter MAG = 1;
  reg clk = 0, rst = 1;
  wire gsclk;
  wire [2:0] mag;
  tlc5911_ctrl #(.CLK_HZ(30000000), .MAG(MAG)) dut (
      .clk(clk), .rst(rst), .wr_en(1'b0), .commit(1'b0), .cmd_valid(1'b0), .gsclk(gsclk), .mag(mag));
  always #1 clk = !clk;
  initial begin
    #2 rst = 0;
    @(posedge gsclk) $display("%0d %0d", mag, $time / 2);
    #101 rst = 1;
    #2 rst = 0;
    @(posedge gsclk) $display("%0d", $time / 2);
    $finish;
  end
endmodule
"""

# It prints how many periods of the reference begin before `locked`: from power-up, and from a reset between two pulses.
RELOCK = """
module board;
  parameter CLK_HZ = 0, PERIOD = 0;
  reg clk = 0, rst = 0;
  wire gsclk, locked;
  integer edges = 0;
  tlc5911_reference #(.CLK_HZ(CLK_HZ), .PERIOD(PERIOD)) dut (.clk(clk), .rst(rst), .gsclk(gsclk), .locked(locked));
  always #1 clk = !clk;
  always @(posedge gsclk) edges = edges + 1;
  initial begin
    repeat (2) begin
      wait (locked) $display("%0d", edges);
      #7 rst = 1;
      #2 {rst, edges} = 0;
    end
    $finish;
  end
  initial #(CLK_HZ / 4) $finish;
endmodule
"""


@pytest.fixture
def printed(icarus):
    """The numbers that a board prints."""
    return lambda board, **parameters: list(map(int, icarus.printed("tlc5911_ctrl", board, **parameters).split()))


IMPOSSIBLE = {
    "PWM_BITS": (5, 11),
    "PORT_B": (2,),
    "DPOL": (2,),
    "GSPOL": (2,),
    "MAG": (-1, 8),
    "DCLK_MAX_HZ": (0, 99_999, 15_000_001),
    "GSCLK_MAX_HZ": (0, 999_999, 8_000_001),
    "PLLCLK_MAX_HZ": (0, 2_999_999, 16_000_001),
    "PANEL_DIMMING": (-1, 2),
    "CHIPS": (0, 41),
    "CLK_HZ": (1_000_000,),
}


@pytest.mark.parametrize(("name", "value"), [(name, value) for name in IMPOSSIBLE for value in IMPOSSIBLE[name]])
def test_an_impossible_parameter_stops_elaboration_with_its_name(icarus, name, value):
    assert f" {name}_must_" in icarus.complaint("tlc5911_ctrl", {name: value})


def test_the_chain_check_finds_each_stuck_floating_or_bridged_line(printed):
    assert printed(CHAIN, FAULTS=40) == [0] + [1] * 39


@pytest.mark.parametrize(("chips", "fitted"), [(1, 2), (2, 1), (2, 2), (2, 4), (4, 2), (5, 4), (5, 5)])
def test_a_chain_of_the_wrong_length_is_a_fault(printed, chips, fitted):
    assert printed(CHAIN, CHIPS=chips, FITTED=fitted) == [chips != fitted]


@pytest.mark.parametrize(("mag", "ratio"), list(enumerate((262, 522, 1042, 2082, 4162, 8322, 16642), 1)))
def test_the_reference_keeps_the_period_of_table_6_through_a_reset(printed, mag, ratio):
    on_pins, first, second = printed(REFERENCE, MAG=mag)
    assert on_pins == mag
    assert second - first == 2 * ratio == Rates({"CLK_HZ": 30_000_000, "MAG": mag}).gsclk


@pytest.mark.parametrize(("hz", "period"), [(99_999, 100), (100_000, 100), (100_000, 91), (99_999, 19), (99_999, 50)])
def test_the_pll_has_a_period_to_measure_and_then_more_than_30_ms_to_lock_also_after_a_reset(printed, hz, period):
    # 10 ms are rounded up to the next whole clock.
    periods = 1 + 3 * (hz // 100 + 1) // period + 1
    assert printed(RELOCK, CLK_HZ=hz, PERIOD=period) == [periods + 1] * 2


@pytest.mark.parametrize("port_b", [0, 1])
def test_port_a_is_enabled_only_to_shift_and_its_spare_lines_are_low(icarus, port_b):
    events = set(icarus.printed("tlc5911_ctrl", PORT_A, PORT_B=port_b).splitlines())
    shifted = {"clock rsel=00 xenable=0", "clock rsel=01 xenable=0", "latch xenable=1"}
    assert events == shifted | (set() if port_b else {"clock rsel=10 xenable=0", "dot correction 0001111111"})


def test_a_reset_forgets_a_stuck_xdown2(printed):
    assert printed(STUCK_LINE) == [1, 0]
