// What a TLC5940, TLC5941 or TLC59401 asks of its pins, as assertions (TI SLVS515: 6.3, 6.6, 8.4).
// Times are in picoseconds. Programming the EEPROM is left out. See docs/verilog-rules.md.
`default_nettype none
`include "tlc_rules.vh"

module tlc5940_rules #(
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
    input wire             gsclk,
    input wire             vprg,   // or MODE

    // The clocks of the frame so far, for an invariant that ties them to the driver's counter.
    output wire [15:0] shifted
);

  `TLC_RULES_BEGIN(cut)
  `TLC_WATCH(sclk, 0)
  `TLC_WATCH(sin, 0)
  `TLC_WATCH(xlat, 0)
  `TLC_WATCH(blank, 1)
  `TLC_WATCH(gsclk, 0)
  `TLC_WATCH(vprg, 0)

  if (1) begin : timing
    `TLC_CLOCK(fsclk, sclk, 30_000_000, 16_000)
    `TLC_CLOCK(fgsclk, gsclk, 30_000_000, 16_000)
    `TLC_APART(twh2, xlat_rises, xlat_falls, 20_000)
    `TLC_APART(twh3, blank_rises, blank_falls, 20_000)
    `TLC_APART(tsu0, sin_moves, sclk_rises, 5_000)
    `TLC_APART(tsu1, sclk_falls, xlat_rises, 10_000)
    `TLC_APART(tsu2, vprg_moves, sclk_rises, 10_000)
    `TLC_APART(tsu3, vprg_moves, xlat_rises, 10_000)
    `TLC_APART(tsu4, blank_falls, gsclk_rises, 10_000)
    // A dot-correction latch, or a clock inside BLANK, does not change both the counter and its data.
    `TLC_APART(tsu5, xlat_rises && (STRICT || !vprg), gsclk_rises && (STRICT || !blank), 30_000)
    `TLC_APART(th0, sclk_rises, sin_moves, 3_000)
    `TLC_APART(th1, xlat_falls, sclk_rises, 10_000)
    `TLC_APART(th2, sclk_rises, vprg_moves, 10_000)
    `TLC_APART(th3, xlat_falls, vprg_moves, 10_000)
    `TLC_APART(th4, gsclk_rises, blank_rises, 10_000)
    `TLC_RULE(still_in_latch, xlat, !sclk && !vprg_moves && !(STRICT && sin_moves))
    if (CHIPS > 1 || STRICT) begin : chain
      `TLC_PERIOD(cascade, sclk_rises, 30_000 + 5_000)  // tpd0 + tsu0, from one chip to the next
    end
  end

  // A driver that reads no status may leave out the 193rd clock, so that clock counts as any other.
  wire [31:0] length = vprg_was ? 96 * CHIPS : 192 * CHIPS;
  wire latched;
  tlc_frame_rules #(192 * CHIPS) frame (clk, excused, length, sclk_rises, vprg_moves, xlat, shifted, latched);

  tlc_light light (clk, latched && !vprg_was, gsclk_rises && !blank);

endmodule

`default_nettype wire
