// What a TLC5911 asks of its pins, as assertions (TI SLLS402: recommended operating conditions, switching
// characteristics). Times are in picoseconds. The PLL's range and lock time, the watchdog's time-out and XOE are
// left out. See docs/verilog-rules.md.
`default_nettype none
`include "tlc_rules.vh"

module tlc5911_rules #(
    parameter CLK_HZ    = 0,  // must be given
    parameter CHIPS     = 0,  // in one chain; must be given
    parameter PORT_B    = 1,  // 0: DCCLK and XDCLAT must stay low
    parameter MARGIN_NS = 0,
    parameter STRICT    = 0
) (
    input wire       clk,
    input wire       cut,
    input wire       dclk,
    input wire       dpol,
    input wire [9:0] din,
    input wire       xenable,
    input wire       xlatch,
    input wire [1:0] rsel,
    input wire       dcclk,
    input wire [6:0] dcdin,
    input wire       xdclat,
    input wire       gsclk,
    input wire       gspol,
    input wire       blank,
    input wire       wdtrg,

    // The clocks of the frame so far, for an invariant that ties them to the driver's counter.
    output wire [15:0] gs_shifted,
    output wire [15:0] bc_shifted,
    output wire [15:0] dc_shifted
);

  localparam [1:0] GS = 2'b00, BC = 2'b01, DC = 2'b10, INHIBITED = 2'b11;  // RSEL, Table 1
  localparam TAIL = 70_000 + 15 * 45_000;  // td BLANK-OUT0, and td OUTn-OUTn+1 up to OUT15
  localparam SHIFT_HZ = CHIPS > 1 || STRICT ? 15_000_000 : 20_000_000;

  // As the chip sees them: a rise is the valid edge.
  wire data_clock = dclk == dpol;
  wire gray_clock = gsclk == gspol;

  `TLC_RULES_BEGIN(cut)
  `TLC_WATCH(data_clock, 0)
  `TLC_WATCH(gray_clock, 0)
  `TLC_WATCH(din, 0)
  `TLC_WATCH(xenable, 1)
  `TLC_WATCH(xlatch, 0)
  `TLC_WATCH(rsel, 0)
  `TLC_WATCH(blank, 1)
  `TLC_WATCH(wdtrg, 0)
  `TLC_WATCH(dcclk, 0)
  `TLC_WATCH(dcdin, 0)
  `TLC_WATCH(xdclat, 0)

  wire shift = data_clock_rises && !xenable;
  wire counted = gray_clock_rises && !blank;

  reg counting = 1'b0;  // taken to last until BLANK rises, although the counter stops when it is full
  always @(posedge clk) counting <= !blank && !excused && (counting || counted);

  // The table does not say which edge of a latch pulse a setup or hold is for, nor whether it holds for a clock
  // that does nothing. The likelier reading is inferred; STRICT applies each to both edges, and to every clock.
  wire data_edge = STRICT ? data_clock_rises : shift;
  wire gray_edge = STRICT ? gray_clock_rises : counted;
  wire xlatch_opens = STRICT ? xlatch_moves : xlatch_rises, xlatch_closes = STRICT ? xlatch_moves : xlatch_falls;
  wire xdclat_opens = STRICT ? xdclat_moves : xdclat_rises, xdclat_closes = STRICT ? xdclat_moves : xdclat_falls;

  if (1) begin : timing
    `TLC_CLOCK(fdclk, data_clock, SHIFT_HZ, 20_000)
    `TLC_CLOCK(fgsclk, gray_clock, 8_000_000, 40_000)
    `TLC_CLOCK(fwdt, wdtrg, 8_000_000, 40_000)
    `TLC_APART(tw_xlatch, xlatch_rises, xlatch_falls, 30_000)
    `TLC_APART(tsu_din_dclk, din_moves, data_edge, 5_000)
    `TLC_APART(tsu_blank_gsclk, STRICT ? blank_moves : blank_falls, gray_clock_rises, 10_000)
    `TLC_APART(tsu_xenable_dclk, xenable_moves, data_clock_rises, 15_000)
    `TLC_APART(tsu_xlatch_dclk, xlatch_closes, data_edge, 10_000)
    `TLC_APART(tsu_xlatch_gsclk, xlatch_moves, gray_edge, 10_000)
    `TLC_APART(tsu_rsel_dclk, rsel_moves, data_edge, 10_000)
    `TLC_APART(tsu_rsel_xlatch, rsel_moves, xlatch_opens, 30_000)
    `TLC_APART(th_din_dclk, data_edge, din_moves, 15_000)
    `TLC_APART(th_xenable_dclk, data_clock_rises, xenable_moves, 20_000)
    `TLC_APART(th_xlatch_dclk, data_edge, xlatch_opens, 30_000)
    `TLC_APART(th_rsel_dclk, data_edge, rsel_moves, 20_000)
    `TLC_APART(th_rsel_xlatch, xlatch_closes, rsel_moves, 20_000)
    `TLC_RULE(rsel_during_latch, xlatch || xdclat, !rsel_moves)
    `TLC_RULE(rsel_during_clock, rsel_moves, !(data_clock && data_clock_was && !xenable && !xenable_was))
    `TLC_RULE(rsel_inhibited, shift || dcclk_rises || xlatch || xdclat, rsel != INHIBITED)
    `TLC_RULE(clock_during_latch, counting && !blank, !(xlatch && shift) && !(xdclat && dcclk_rises))

    // From one chip to the next: td DCLK-DOUT or td RSEL-DOUT, then DIN's setup.
    if (CHIPS > 1 || STRICT) begin : chain
      `TLC_PERIOD(cascade, data_edge, 45_000 + 5_000)
      `TLC_APART(cascade_rsel, rsel_moves, data_edge, 40_000 + 5_000)
    end

    if (STRICT) begin : strict
      `TLC_RULE(still_in_latch, xlatch || xdclat, blank && !(xlatch && data_clock) && !(xdclat && dcclk))
      `TLC_APART(latch_after_tail, blank_rises, xlatch_rises, TAIL)
    end

    if (PORT_B) begin : port_b
      `TLC_CLOCK(fdcclk, dcclk, SHIFT_HZ, 20_000)
      `TLC_APART(tw_xdclat, xdclat_rises, xdclat_falls, 30_000)
      `TLC_APART(tsu_dcdin_dcclk, dcdin_moves, dcclk_rises, 5_000)
      `TLC_APART(tsu_xdclat_dcclk, xdclat_closes, dcclk_rises, 10_000)
      `TLC_APART(tsu_rsel_dcclk, rsel_moves, dcclk_rises, 15_000)
      `TLC_APART(tsu_rsel_xdclat, rsel_moves, xdclat_opens, 15_000)
      `TLC_APART(th_dcdin_dcclk, dcclk_rises, dcdin_moves, 15_000)
      `TLC_APART(th_xdclat_dcclk, dcclk_rises, xdclat_opens, 20_000)
      `TLC_APART(th_rsel_dcclk, dcclk_rises, rsel_moves, 20_000)
      `TLC_APART(th_rsel_xdclat, xdclat_closes, rsel_moves, 10_000)
    end else begin : no_port_b
      `TLC_RULE(still, 1'b1, !dcclk && !xdclat)
    end
  end

  if (1) begin : frame
    localparam [31:0] WORDS = 16 * CHIPS, BC_WORDS = CHIPS;
    wire dc_shift = rsel == DC ? shift : dcclk_rises;
    wire dc_open = rsel == DC ? xlatch : xdclat;
    wire latched;
    tlc_frame_rules #(WORDS) gs (clk, excused, WORDS, shift && rsel == GS, 1'b0, xlatch && rsel == GS, gs_shifted, latched);
    tlc_frame_rules #(BC_WORDS) bc (clk, excused, BC_WORDS, shift && rsel == BC, 1'b0, xlatch && rsel == BC, bc_shifted, );
    tlc_frame_rules #(WORDS) dc (clk, excused, WORDS, dc_shift, 1'b0, dc_open, dc_shifted, );
  end

  tlc_light light (clk, frame.latched, counted);

endmodule

`default_nettype wire
