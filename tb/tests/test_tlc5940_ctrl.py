"""What the TLC5940's closed-loop suite cannot set up or afford: exact intervals, large values, wrong parameters."""

from itertools import pairwise

import pytest

from tlcbench.controllers import controller_class
from tlcbench.controllers.parameters import MHZ
from tlcbench.controllers.tlc5940.rates import Rates
from tlcbench.errors import InputError

# A time unit is half a clock. Command 2 is always given. A reset strikes after STRIKE clocks.
BURN = """
module board;
  parameter CLK_HZ = 999999, HARD_RESET = 0, STRIKE = 0;
  reg clk = 0, start = 1, rst = HARD_RESET;
  wire busy, vprg_hv, dcprg;
  tlc5940_eeprom #(.CLK_HZ(CLK_HZ), .HARD_RESET(HARD_RESET)) dut (
      .clk(clk), .rst(rst), .hard_rst(rst && HARD_RESET), .cmd_valid(1'b1), .cmd(3'd2), .cmd_ready(1'b1),
      .start(start), .busy(busy), .vprg_hv(vprg_hv), .dcprg(dcprg));
  initial #0 if (!HARD_RESET) dut.request = dut.ASKED;
  always #1 clk = !clk;
  initial #2 {start, rst} = {HARD_RESET == 1, 1'b0};
  initial #(2 * STRIKE + 2) {start, rst} = 2'b01;
  initial #(2 * STRIKE + 4) rst = 0;
  always @(busy, vprg_hv, dcprg) if ($time) #1 $display("%0d:%b%b%b", $time / 2 - 1, busy, vprg_hv, dcprg);
  initial #(CLK_HZ / 19) $finish;
endmodule
"""

# One frame in two rows, then a status command. It prints each change of a pin, with the clock that made it.
PINS = """
module board;
  parameter CLK_HZ = 0, MARGIN_NS = 0, SOUT_DELAY_NS = 0, SCLK_MAX_HZ = 30000000, GSCLK_MAX_HZ = 30000000;
  parameter ROW_BINARY = 0, CLOCKS = 1000000;
  reg clk = 0, commit = 1, cmd_valid = 0;
  wire ready, shown, cmd_ready, sclk, xlat, blank, gsclk;
  wire [1:0] row;
  tlc5940_ctrl #(
      .CLK_HZ(CLK_HZ), .MARGIN_NS(MARGIN_NS), .SOUT_DELAY_NS(SOUT_DELAY_NS), .SCLK_MAX_HZ(SCLK_MAX_HZ),
      .GSCLK_MAX_HZ(GSCLK_MAX_HZ), .PWM_BITS(8), .ROWS(2), .ROW_DEAD_NS(3000), .ROW_BINARY(ROW_BINARY)
  ) dut (
      .clk(clk), .rst(1'b0), .ready(ready), .wr_en(1'b0), .commit(commit), .shown(shown), .cmd_valid(cmd_valid),
      .cmd(3'd1), .cmd_ready(cmd_ready), .sclk(sclk), .xlat(xlat), .blank(blank), .gsclk(gsclk), .row(row),
      .sout(1'b0), .xerr(1'b1));
  always #1 clk = !clk;
  initial begin
    @(posedge ready) @(negedge clk) cmd_valid = 1;
    #2 {commit, cmd_valid} = 0;
    @(posedge cmd_ready) @(negedge blank) #4 $finish;
  end
  initial #(2 * CLOCKS) $finish;
  always @(sclk) $display("sclk %0d", $time);
  always @(gsclk) $display("gsclk %0d", $time);
  always @(xlat) $display("xlat %0d", $time);
  always @(blank) $display("blank %0d", $time);
  always @(row) $display("row %0d", $time);
endmodule
"""

# Before the first frame XERR is low for LOW clocks. It prints for how many `fault_hot` is high.
HEAT = """
module board;
  parameter CLK_HZ = 0, MARGIN_NS = 0, XERR_RISE_NS = 0, LOW = 0;
  reg clk = 0, xerr = 0;
  integer hot = 0;
  wire fault_hot;
  tlc5940_ctrl #(.CLK_HZ(CLK_HZ), .MARGIN_NS(MARGIN_NS), .XERR_RISE_NS(XERR_RISE_NS)) dut (
      .clk(clk), .rst(1'b0), .wr_en(1'b0), .commit(1'b0), .cmd_valid(1'b0), .xerr(xerr), .fault_hot(fault_hot));
  always #1 clk = !clk;
  always @(negedge clk) hot = hot + fault_hot;
  initial begin
    #(2 * LOW) xerr = 1;
    #20 $display("%0d", hot);
    $finish;
  end
endmodule
"""

# Thirteen lanes of five chips, each a plain shift register, with the wire after lane CUT stuck low.
FAR_STATUS = """
module board;
  localparam LANES = 13, CHIPS = 5, CUT = 12;
  reg clk = 0, cmd_valid = 1;
  reg [9:0] chip = 0;
  reg [192*CHIPS-1:0] chain = 0;
  wire cmd_ready, sclk, broken;
  wire [LANES-1:0] sin;
  tlc5940_ctrl #(.CLK_HZ(10000000), .PWM_BITS(8), .LANES(LANES), .CHIPS(CHIPS), .DC_FROM_EEPROM(1)) dut (
      .clk(clk), .rst(1'b0), .wr_en(1'b0), .commit(1'b0), .cmd_valid(cmd_valid), .cmd(3'd1), .cmd_ready(cmd_ready),
      .status_chip(chip), .status_broken(broken), .sclk(sclk), .sin(sin), .xerr(1'b1),
      .sout({LANES{chain[192*CHIPS-1]}} & ~(13'd1 << CUT)));
  always #1 clk = !clk;
  always @(posedge sclk) chain <= {chain, sin[0]};
  initial begin
    #4 cmd_valid = 0;
    @(posedge cmd_ready) for (chip = 0; chip < 70; chip = chip + 1) #8 $write("%b", broken);
    $display;
    $finish;
  end
  initial #200000 $finish;
endmodule
"""

# One controller starts from its initial values, the other from X and a hard reset. It prints where they differ.
TWINS = """
module board;
  parameter ROWS = 1, ROW_BINARY = 0, COMMIT = 0, XERR = 0;
  reg clk = 0, rst = 1;
  integer clocks = 0;
  wire [47+ROWS:0] seen[0:1];
  genvar hard;
  for (hard = 0; hard < 2; hard = hard + 1) begin : twin
    wire [47+ROWS:0] o;
    assign seen[hard] = o;
    tlc5940_ctrl #(
        .CLK_HZ(60000000), .PWM_BITS(8), .ROWS(ROWS), .ROW_BINARY(ROW_BINARY), .XERR_RISE_NS(0), .HARD_RESET(hard)
    ) dut (
        .clk(clk && (hard || !rst)), .rst(rst && hard), .wr_en(1'b1), .wr_sel(2'd0), .wr_addr(16'd15),
        .wr_data(12'd200), .commit(clocks > COMMIT), .cmd_valid(clocks == 200), .cmd(3'd1), .status_chip(10'd0),
        .sout(1'b1), .xerr(clocks >= XERR), .ready(o[0]), .shown(o[1]), .cmd_ready(o[2]), .status_hot(o[3]),
        .status_broken(o[4]), .fault_open(o[5]), .fault_hot(o[6]), .fault_chain(o[7]), .sclk(o[8]), .sin(o[9]),
        .xlat(o[10]), .blank(o[11]), .gsclk(o[12]), .vprg(o[13]), .vprg_hv(o[14]), .dcprg(o[15]),
        .status_open(o[31:16]), .status_tested(o[47:32]), .row(o[48+:ROWS]));
  end
  always #1 clk = !clk;
  integer frames = 0;
  initial begin
    #2 @(negedge clk) rst = 0;
    #0 repeat (4000) begin
      if (seen[0] !== seen[1] || ^seen[0] === 1'bx) $display("%0d %b %b", clocks, seen[0], seen[1]);
      frames = frames + seen[0][1];
      @(negedge clk) clocks = clocks + 1;
    end
    $display("%0s", frames ? "shown" : "dark");
    $finish;
  end
endmodule
"""

# An open LED pulls XERR low while the outputs are lit.
OPEN_LED = """
module board;
  reg clk = 0, rst = 1, commit = 1;
  wire ready, blank, fault_open;
  tlc5940_ctrl #(.CLK_HZ(10000000), .PWM_BITS(8)) dut (
      .clk(clk), .rst(rst), .ready(ready), .wr_en(1'b0), .commit(commit), .cmd_valid(1'b0), .sout(1'b0),
      .xerr(blank), .blank(blank), .fault_open(fault_open));
  always #1 clk = !clk;
  always @(posedge clk) {rst, commit} <= {1'b0, commit && !ready};
  initial begin
    #10000 $display("%b", fault_open);
    rst = 1;
    #2 $display("%b", fault_open);
    #10000 $display("%b", fault_open);
    $finish;
  end
endmodule
"""

IMPOSSIBLE = {
    "GAMMA_X100": (2,),
    "PWM_BITS": (7, 13),
    "SCLK_MAX_HZ": (0, 9_999, 30_000_001),
    "GSCLK_MAX_HZ": (999_999, 30_000_001),
    "EEPROM": (-1, 2),
    "DC_FROM_EEPROM": (-1, 2),
    "XERR_RISE_NS": (-1, 1_000_001),
}

# At 200 MHz these margins put every interval on the edge of a clock once. Then come rates on the edge of each cap.
EDGES = [{"CLK_HZ": 200 * MHZ, "MARGIN_NS": margin, "SOUT_DELAY_NS": 20} for margin in (0, 1, 4, 5)]
EDGES += [{"CLK_HZ": 200 * MHZ, "MARGIN_NS": margin, "ROW_BINARY": 1} for margin in (0, 1)]
EDGES += [{"CLK_HZ": 60 * MHZ + more} for more in (0, 1)]
EDGES += [{"CLK_HZ": 10 * MHZ + more, "SCLK_MAX_HZ": 2 * MHZ, "GSCLK_MAX_HZ": 2 * MHZ} for more in (0, 1)]


def clocks(parameters, ns):
    return -(-(ns + parameters.get("MARGIN_NS", 0)) * parameters["CLK_HZ"] // 10**9)


def changes(icarus, **parameters):
    """For each pin, the clocks on which it changed."""
    found = {pin: [] for pin in ("sclk", "gsclk", "xlat", "blank", "row")}
    for pin, time, *_ in map(str.split, icarus.printed("tlc5940_ctrl", PINS, **parameters).splitlines()):
        if pin in found and int(time):
            found[pin].append(int(time) // 2)
    return found


def spans(starts, ends):
    return [end - start for start, end in zip(starts, ends, strict=False)]


@pytest.mark.parametrize("parameters", EDGES, ids=str)
def test_every_interval_is_the_documented_time_rounded_up(icarus, parameters):
    rates, pins = Rates(parameters), changes(icarus, **parameters)
    sclk, gsclk, xlat, blank, row = pins.values()
    step = clocks(parameters, 20)

    # Grayscale for a TLC5941's sake, dot correction, row 0, its probe, its status.
    shifts = [[rise for rise in sclk[::2] if start < rise < end] for start, end in pairwise([0, *xlat[::2]])]
    assert [len(rises) for rises in shifts[:5]] == [192, 1 + 6 + 96, 192, 1 + 6 + 192, 1 + 192]
    periods = [set(spans(rises[1:], rises[2:])) for rises in shifts[:5]]
    assert periods == [{rates.sclk_period}] * 3 + [{rates.read_period}] * 2
    assert min(spans(sclk[::2], sclk[1::2])) == rates.sclk_period // 2
    assert set(spans(xlat[::2], xlat[1::2])) == {step}

    # The first cycle pauses once, for the LED test.
    periods = spans(gsclk[:512:2], gsclk[2:512:2])
    assert periods.pop(rates.tested_level - 1) == rates.gsclk_period + rates.test_pause
    assert set(periods) == {rates.gsclk_period}
    assert set(spans(gsclk[::2], gsclk[1::2])) == {rates.gsclk_period // 2}
    assert gsclk[0] - blank[0] == step

    off, *_, on = (time for time in row if blank[1] < time < blank[2])
    assert off - blank[1] == clocks(parameters, 540)
    assert on - off >= clocks(parameters, 3000)
    if "ROW_BINARY" in parameters:
        assert row[-1] - row[-2] == clocks(parameters, 50)


def test_sclk_can_be_as_slow_as_10_khz_from_the_fastest_clock(icarus):
    sclk = changes(icarus, CLK_HZ=200 * MHZ, SCLK_MAX_HZ=10_000, CLOCKS=45_000)["sclk"]
    assert spans(sclk, sclk[1:]) == [10_000, 10_000]


@pytest.mark.parametrize(
    "parameters",
    [{"CLK_HZ": 200 * MHZ, "MARGIN_NS": margin} for margin in (0, 1)]
    + [{"CLK_HZ": 200 * MHZ, "XERR_RISE_NS": 1040}, {"CLK_HZ": 10 * MHZ, "XERR_RISE_NS": 1_000_000}],
    ids=str,
)
def test_heat_is_xerr_low_in_the_dark_for_longer_than_an_open_led_can_hold_it(icarus, parameters):
    # It is seen through two flip-flops, so that after a cycle the first two samples are from the light.
    allowed = clocks(parameters, 1510 + parameters.get("XERR_RISE_NS", 0)) + 1
    hot = [int(icarus.printed("tlc5940_ctrl", HEAT, LOW=allowed + more, **parameters).split()[0]) for more in (0, 1, 9)]
    assert hot == [0, 1, 9]


def test_status_reaches_beyond_64_chips(icarus):
    assert icarus.printed("tlc5940_ctrl", FAR_STATUS).split()[0] == "0" * 60 + "1" * 5 + "0" * 5


@pytest.mark.parametrize(
    "parameters", [{"XERR": 150, "COMMIT": 1800}, {"ROWS": 3}, {"ROWS": 3, "ROW_BINARY": 1}], ids=str
)
def test_a_hard_reset_and_power_up_without_any_reset_start_alike(icarus, parameters):
    assert icarus.printed("tlc5940_ctrl", TWINS, **parameters).splitlines()[:1] == ["shown"]


@pytest.mark.parametrize(
    "parameters",
    [{name: value} for name, values in IMPOSSIBLE.items() for value in values]
    + [{"ROWS": 16, "LANES": 16, "CHIPS": 17}],
    ids=str,
)
def test_an_impossible_parameter_stops_elaboration_with_its_name(icarus, parameters):
    assert "_times_".join(parameters) + "_must_be" in icarus.complaint("tlc5940_ctrl", parameters)


@pytest.mark.parametrize("name", ["EEPROM", "DC_FROM_EEPROM"])
def test_a_chip_without_an_eeprom_is_refused_one(name):
    with pytest.raises(InputError, match=f"{name} must be 0: the TLC5941 has no EEPROM"):
        controller_class("tlc5941")("tlc5941", {name: 1})


# 100 µs is rounded up to the next whole clock.
@pytest.mark.parametrize(("clk_hz", "tick"), [(999_999, 11 * 100), (48 * MHZ, 11 * 4801)])
def test_programming_takes_23_times_1_1_ms_and_an_orderly_reset_does_not_cut_the_write(icarus, clk_hz, tick):
    printed = icarus.printed("tlc5940_ctrl", BURN, CLK_HZ=clk_hz, STRIKE=2 * tick).split()
    steps = {0: "100", 1: "110", 2: "111", 21: "110", 22: "100", 23: "001"}
    assert printed == [f"{ticks * tick}:{levels}" for ticks, levels in steps.items()]
    # A held reset waits for all that follows the start of the write.
    assert 21 * tick < Rates({"CLK_HZ": clk_hz, "EEPROM": 1}).wind_down


@pytest.mark.parametrize(("strike", "before"), [(500, ["0:100"]), (2199, ["0:100", "1100:110", "2200:100"])])
def test_an_orderly_reset_before_the_write_gives_it_up(icarus, strike, before):
    assert icarus.printed("tlc5940_ctrl", BURN, STRIKE=strike).split() == [*before, f"{strike + 1101}:001"]


def test_a_hard_reset_ends_programming_at_once_and_holds_dcprg_low_for_1_1_ms(icarus):
    printed = icarus.printed("tlc5940_ctrl", BURN, HARD_RESET=1, STRIKE=4999).split()
    assert printed == ["0:100", "1100:001", "1101:100", "2201:110", "3301:111", "5000:100", "6100:001"]


def test_from_60_mhz_a_frame_takes_one_cycle_up_to_13_chips_and_three_at_40():
    cycles = [Rates({"CHIPS": chips}).cycles_per_frame for chips in (1, 13, 14, 40)]
    assert cycles == [1, 1, 2, 3]


def test_a_reset_forgets_an_open_led(icarus):
    assert icarus.printed("tlc5940_ctrl", OPEN_LED).split() == ["1", "0", "0"]
