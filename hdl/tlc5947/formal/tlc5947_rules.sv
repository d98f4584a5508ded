// What a TLC5947 asks of its pins, as assertions (TI SBVS114B §6.3, §6.7, Figure 3). Times are in picoseconds.
// Tie `blank` low if the board does. See docs/verilog-rules.md.
`default_nettype none
`include "tlc_rules.vh"

module tlc5947_rules #(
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
    input wire             xlat,
    input wire             blank,

    // The clocks of the frame so far, for an invariant that ties them to the driver's counter.
    output wire [15:0] shifted
);

  `TLC_RULES_BEGIN(cut)
  `TLC_WATCH(sclk, 0)
  `TLC_WATCH(sin, 0)
  `TLC_WATCH(xlat, 0)
  `TLC_WATCH(blank, 1)

  if (1) begin : timing
    localparam MAX_HZ = CHIPS > 1 ? 15_000_000 : 30_000_000;
    `TLC_CLOCK(fsclk, sclk, MAX_HZ, 10_000)
    `TLC_APART(twh0, sclk_rises, sclk_falls, 12_000)
    `TLC_APART(twh1_xlat, xlat_rises, xlat_falls, 30_000)
    `TLC_APART(twh1_blank, blank_rises, blank_falls, 30_000)
    `TLC_APART(tsu0, sin_moves, sclk_rises, 5_000)
    `TLC_APART(tsu1, xlat_rises, sclk_rises, 100_000)
    `TLC_APART(tsu2, xlat_rises, blank_falls, 30_000)
    `TLC_APART(th0, sclk_rises, sin_moves, 3_000)
    `TLC_APART(th1, sclk_rises, xlat_rises, 10_000)
    if (CHIPS > 1) begin : chain
      `TLC_APART(cascade, sclk_falls, sclk_rises, 25_000 + 5_000)  // td0 + tsu0, from one chip to the next
    end
    if (STRICT) begin : strict
      `TLC_RULE(latch_in_blank, xlat, blank && blank_was)  // or the rest of the period is dark
    end
  end

  localparam [31:0] BITS = 288 * CHIPS;
  wire latched;
  tlc_frame_rules #(BITS) frame (clk, excused, BITS, sclk_rises, 1'b0, xlat_rises, shifted, latched);

  tlc_light light (clk, latched, !blank);

endmodule

`default_nettype wire
