// tlc5947_ctrl at its pins, against TI SBVS114B. Times are in picoseconds.
`default_nettype none
`include "tlc_rules.vh"

module tlc5947_formal #(
    parameter CLK_HZ     = 60000000,
    parameter CHIPS      = 1,
    parameter LANES      = 1,
    parameter MARGIN_NS  = 0,
    parameter HARD_RESET = 0,
    parameter PERIODS    = 1   // 0 leaves out the rules that a trace of a whole PWM period is needed to try
) (
    input wire clk
);

  `define TLC_CHIP_CHANNELS 24
  `include "tlc_any_host.vh"
  wire sclk, xlat, blank;
  wire [LANES-1:0] sin;

  tlc5947_ctrl #(.CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .MARGIN_NS(MARGIN_NS), .HARD_RESET(HARD_RESET)) dut (.*);

  `TLC_WATCH(sclk, 0)
  `TLC_WATCH(xlat, 0)
  `TLC_WATCH(blank, 1)

  tlc5947_rules #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .MARGIN_NS(MARGIN_NS), .STRICT(1)
  ) rules (.cut(proof.cutting), .shifted(), .*);

  localparam FRAME_BITS = 288 * CHIPS;

  if (1) begin : frame
    wire [$clog2(FRAME_BITS+2)-1:0] bits;
    tlc_count #(FRAME_BITS + 1) counter (clk, xlat_rises, sclk_rises, bits);
    `TLC_RULE(gs, xlat_rises, bits == FRAME_BITS)
  end

  wire loaded;
  tlc_loaded gs (clk, rst, committed, sclk_rises, xlat_rises, loaded);
  tlc_dark_rules #(.CLK_HZ(CLK_HZ), .WITHIN_PS(0)) dark (clk, rst, loaded, blank);

  // No flicker: but for a reset, a frame gets a whole period of the slowest oscillator, and BLANK's pulse is brief.
  if (PERIODS) begin : steady
    localparam PERIOD = (64'd4101 * CLK_HZ + 2_399_999) / 2_400_000;
    localparam BRIEF = (64'd31 + 2 * MARGIN_NS) * CLK_HZ / 1_000_000_000 + 2;

    reg showing = 1'b0;  // BLANK has fallen since the last reset
    wire [$clog2(PERIOD+1)-1:0] lit;
    wire [$clog2(BRIEF+1)-1:0] unlit;
    always @(posedge clk) showing <= !rst && (showing || blank_falls);
    tlc_count #(PERIOD) lit_counter (clk, blank, 1'b1, lit);
    tlc_count #(BRIEF) unlit_counter (clk, !blank, 1'b1, unlit);

    `TLC_RULE(whole_period, showing && blank_rises, lit == PERIOD)
    `TLC_RULE(brief_gap, showing && blank, unlit < BRIEF)
  end

  if (1) begin : unused_codes
    `TLC_UNUSED(sequencer, dut.sequencer.state, dut.sequencer.state > 4, dut.sequencer.IDLE)
  end

  if (1) begin : reset
    `TLC_SAFE(rests, blank && !sclk && !sin && !xlat)
  end

  `include "tlc5947_invariants.vh"

`ifdef TLC_DATA
  if (1) begin : data
    `include "tlc5947_data.vh"
  end
`endif

endmodule

`default_nettype wire
