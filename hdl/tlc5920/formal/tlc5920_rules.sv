// What a TLC5920 asks of its serial pins, as assertions (TI SLAS264A: recommended operating conditions, switching
// characteristics). Times are in picoseconds. CSEL and /DSEL have no limits. See docs/verilog-rules.md.
`default_nettype none
`include "tlc_rules.vh"

module tlc5920_rules #(
    parameter CLK_HZ    = 0,  // must be given
    parameter CHIPS     = 0,  // in one chain; must be given
    parameter LANES     = 1,
    parameter MARGIN_NS = 0,
    parameter STRICT    = 0
) (
    input wire             clk,
    input wire             cut,
    input wire             sclk,
    input wire [LANES-1:0] sin,
    input wire             latch,
    input wire             blank,

    // The clocks of the frame so far, for an invariant that ties them to the driver's counter.
    output wire [15:0] shifted
);

  `TLC_RULES_BEGIN(cut)
  `TLC_WATCH(sclk, 0)
  `TLC_WATCH(sin, 0)
  `TLC_WATCH(latch, 0)

  if (1) begin : timing
    `TLC_CLOCK(fsclk, sclk, 10_000_000, 40_000)
    `TLC_APART(tsu_sin_sclk, sin_moves, sclk_rises, 10_000)
    `TLC_APART(tsu_sclk_latch, sclk_rises, latch_moves, 10_000)
    `TLC_APART(th_sin_sclk, sclk_rises, sin_moves, 10_000)
    `TLC_APART(th_latch_sclk, latch_falls, sclk_rises, 10_000)
    if (CHIPS > 1 || STRICT) begin : chain
      `TLC_PERIOD(cascade, sclk_rises, 40_000 + 10_000)  // td SCLK-SOUT, then SIN's setup
    end
    if (STRICT) begin : strict
      `TLC_APART(tw_latch, latch_rises, latch_falls, 40_000)  // inferred: the table has none, so SCLK's
      `TLC_RULE(still_in_latch, latch, !sclk)
    end
  end

  localparam [31:0] BITS = 16 * CHIPS;
  wire latched;
  tlc_frame_rules #(BITS) frame (clk, excused, BITS, sclk_rises, 1'b0, latch, shifted, latched);

  tlc_light light (clk, latched, !blank);

endmodule

`default_nettype wire
