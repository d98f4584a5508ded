// What a TLC5942 asks of its pins, as assertions (TI's TLC5942 data sheet: Recommended Operating Conditions,
// Switching Characteristics). Times are in picoseconds. See docs/verilog-rules.md.
`default_nettype none
`include "tlc_rules.vh"

module tlc5942_rules #(
    parameter CLK_HZ    = 0,  // must be given
    parameter CHIPS     = 0,  // in one chain; must be given
    parameter LANES     = 1,
    parameter MARGIN_NS = 0,
    parameter STRICT    = 0
) (
    input wire             clk,
    input wire             cut,
    input wire             gssclk,
    input wire [LANES-1:0] gssin,
    input wire             xgslat,
    input wire             blank,
    input wire             dcsclk,
    input wire [LANES-1:0] dcsin,
    input wire             xdclat,

    // The clocks of the frame so far, for an invariant that ties them to the driver's counter.
    output wire [15:0] gs_shifted,
    output wire [15:0] dc_shifted
);

  `TLC_RULES_BEGIN(cut)
  `TLC_WATCH(gssclk, 0)
  `TLC_WATCH(gssin, 0)
  `TLC_WATCH(xgslat, 0)
  `TLC_WATCH(blank, 1)
  `TLC_WATCH(dcsclk, 0)
  `TLC_WATCH(dcsin, 0)
  `TLC_WATCH(xdclat, 0)

  if (1) begin : timing
    `TLC_CLOCK(fgssclk, gssclk, 30_000_000, 10_000)
    `TLC_APART(twh1_xgslat, xgslat_rises, xgslat_falls, 30_000)
    `TLC_APART(twh1_blank, blank_rises, blank_falls, 30_000)
    `TLC_APART(tsu0, gssin_moves, gssclk_rises, 3_000)
    `TLC_APART(tsu1, blank_falls, gssclk_rises, 10_000)
    `TLC_APART(tsu2, xgslat_rises, gssclk_rises, 100_000)
    `TLC_APART(tsu3, xgslat_falls, gssclk_rises, 15_000)
    `TLC_APART(th0, gssclk_rises, gssin_moves, 3_000)
    `TLC_APART(th1, gssclk_rises, xgslat_rises, 30_000)
    if (CHIPS > 1 || STRICT) begin : chain
      `TLC_PERIOD(cascade, gssclk_rises, 25_000 + 3_000)  // td0 + tsu0, from one chip to the next
    end
    if (STRICT) begin : strict
      `TLC_RULE(still_in_latch, xgslat, blank && !gssclk)
      `TLC_APART(latch_after_tail, blank_rises, xgslat_rises, 140_000)  // td5: the slowest output
    end
  end

  if (1) begin : dc_timing
    `TLC_CLOCK(fdcsclk, dcsclk, 30_000_000, 10_000)
    `TLC_APART(twh1_xdclat, xdclat_rises, xdclat_falls, 30_000)
    `TLC_APART(tsu0, dcsin_moves, dcsclk_rises, 3_000)
    `TLC_APART(tsu2, xdclat_rises, dcsclk_rises, 100_000)
    `TLC_APART(th0, dcsclk_rises, dcsin_moves, 3_000)
    `TLC_APART(th1, dcsclk_rises, xdclat_rises, 30_000)
    if (CHIPS > 1 || STRICT) begin : chain
      `TLC_PERIOD(cascade, dcsclk_rises, 25_000 + 3_000)  // td0 + tsu0, from one chip to the next
    end
    if (STRICT) begin : strict
      `TLC_RULE(still_in_latch, xdclat, !dcsclk)
    end
  end

  if (1) begin : frame
    localparam [31:0] GS_BITS = 192 * CHIPS, DC_BITS = 112 * CHIPS;
    wire latched;
    tlc_frame_rules #(GS_BITS) gs (clk, excused, GS_BITS, gssclk_rises, 1'b0, xgslat_rises, gs_shifted, latched);
    tlc_frame_rules #(DC_BITS) dc (clk, excused, DC_BITS, dcsclk_rises, 1'b0, xdclat_rises, dc_shifted, );
  end

  tlc_light light (clk, frame.latched, gssclk_rises && !blank);

endmodule

`default_nettype wire
