// tlc5911_ctrl at its pins, against TI SLLS402 (recommended operating conditions, switching
// characteristics). Times are in picoseconds.
`default_nettype none
`include "tlc_rules.vh"

module tlc5911_formal #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter PWM_BITS       = 10,
    parameter PORT_B         = 1,
    parameter DPOL           = 1,
    parameter GSPOL          = 1,
    parameter MAG            = 0,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0,
    parameter SOUT_DELAY_NS  = 0,
    parameter TEST_ANY_ROW   = 0,
    parameter PANEL_DIMMING  = 0
) (
    input wire clk
);

  `include "tlc_any_host.vh"
  wire [9:0] dout;
  wire xdown1, xdown2;
  wire dclk, xenable, xlatch, xoe, dpol, dcclk, xdclat, gsclk, gspol, blank;
  wire bcena, dcena, tsena, wdtrg, ledchk, xdwn2tst;
  wire [9:0] din;
  wire [6:0] dcdin;
  wire [2:0] mag;
  wire [1:0] rsel;
  wire [ROWS-1:0] row;

  tlc5911_ctrl #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .ROWS(ROWS), .ROW_DEAD_NS(ROW_DEAD_NS), .ROW_ACTIVE_LOW(ROW_ACTIVE_LOW),
      .MARGIN_NS(MARGIN_NS), .PWM_BITS(PWM_BITS), .PORT_B(PORT_B), .DPOL(DPOL), .GSPOL(GSPOL), .MAG(MAG),
      .HARD_RESET(HARD_RESET), .ROW_BINARY(ROW_BINARY), .SOUT_DELAY_NS(SOUT_DELAY_NS), .TEST_ANY_ROW(TEST_ANY_ROW),
      .PANEL_DIMMING(PANEL_DIMMING)
  ) dut (.*);

  // As the chip sees them: a rise is the valid edge.
  wire data_clock = dclk == dpol;
  wire gray_clock = gsclk == gspol;

  `TLC_WATCH(data_clock, 0)
  `TLC_WATCH(gray_clock, 0)
  `TLC_WATCH(xlatch, 0)
  `TLC_WATCH(blank, 1)
  `TLC_WATCH(dcclk, 0)
  `TLC_WATCH(xdclat, 0)

  localparam TAIL = 70_000 + 15 * 45_000;  // td BLANK-OUT0, and td OUTn-OUTn+1 up to OUT15
  localparam [1:0] GS = 2'b00, BC = 2'b01, DC = 2'b10;  // RSEL, Table 1

  tlc5911_rules #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .PORT_B(PORT_B), .MARGIN_NS(MARGIN_NS), .STRICT(1)
  ) rules (.cut(proof.cutting), .gs_shifted(), .bc_shifted(), .dc_shifted(), .*);

  wire shift = data_clock_rises && !xenable;
  wire gs_shift = shift && rsel == GS, gs_latch = xlatch_rises && rsel == GS;
  wire bc_shift = shift && rsel == BC, bc_latch = xlatch_rises && rsel == BC;
  wire dc_shift = rsel == DC ? shift : dcclk_rises, dc_latch = rsel == DC ? xlatch_rises : xdclat_rises;

  if (1) begin : frame
    wire [$clog2(16*CHIPS+2)-1:0] gs_words, dc_words;
    wire [$clog2(CHIPS+2)-1:0] bc_words;
    tlc_count #(16 * CHIPS + 1) gs_counter (clk, gs_latch, gs_shift, gs_words);
    tlc_count #(16 * CHIPS + 1) dc_counter (clk, dc_latch, dc_shift, dc_words);
    tlc_count #(CHIPS + 1) bc_counter (clk, bc_latch, bc_shift, bc_words);
    `TLC_RULE(gs, gs_latch, gs_words == 16 * CHIPS)
    `TLC_RULE(dc, dc_latch, dc_words == 16 * CHIPS)
    `TLC_RULE(bc, bc_latch, bc_words == CHIPS)
  end

  // The chips divide GSCLK by what the brightness word has on DIN8 to DIN5 (inferred). To dim the panel, a
  // cycle is as long as for the largest division. The short cycles of the LED test are excused as a reset is.
  // With the PLL, the clock that counts is not on a pin.
  if (MAG == 0) begin : cycle
    reg [3:0] sent = 0, latched = 0, phase = 0;
    wire [3:0] divider = PANEL_DIMMING ? 15 : latched;
    always @(posedge clk) begin
      if (bc_shift) sent <= din[8:5];
      if (bc_latch) latched <= sent;
      if (blank) phase <= 0;
      else if (gray_clock_rises) phase <= phase == divider ? 4'd0 : phase + 1'b1;
    end
    tlc_cycle_rules #((1 << PWM_BITS) + 1) divided (clk, rst || ledchk, blank, gray_clock_rises && phase == divider);
  end

  wire gs_loaded, bc_loaded, dc_loaded;
  tlc_loaded gs (clk, rst, committed, gs_shift, gs_latch, gs_loaded);
  tlc_loaded bc (clk, rst, committed, bc_shift, bc_latch, bc_loaded);
  tlc_loaded dc (clk, rst, committed, dc_shift, dc_latch, dc_loaded);
  tlc_dark_rules #(CLK_HZ) dark (clk, rst, gs_loaded && bc_loaded && dc_loaded, blank);

  localparam ROW_BITS = $clog2(ROWS);
  wire [ROWS-1:0] rows_on = !ROW_BINARY ? row ^ {ROWS{ROW_ACTIVE_LOW != 0}}
      : row[ROW_BITS] == ROW_ACTIVE_LOW ? 0 : 1 << row % (1 << ROW_BITS);

  if (ROWS > 1) begin : rows
    tlc_row_rules #(CLK_HZ, MARGIN_NS, ROWS, TAIL, 1000 * ROW_DEAD_NS) switches (clk, blank, rows_on);

    if (ROW_BINARY) begin : decoder
      wire [ROW_BITS-1:0] address = row[ROW_BITS-1:0];
      wire enable = row[ROW_BITS] != ROW_ACTIVE_LOW;
      `TLC_WATCH(address, 0)
      `TLC_WATCH(enable, 0)
      `TLC_RULE(still, address_moves, !enable && !enable_was)
      `TLC_APART(setup, address_moves, enable_rises, 50_000)
    end
  end

  if (1) begin : unused_codes
    `TLC_UNUSED(sequencer, dut.sequencer.state, dut.sequencer.state > 11, dut.sequencer.IDLE)
    `TLC_UNUSED(commands, dut.commands.state, dut.commands.state > 5, dut.commands.READY)
  end

  if (1) begin : reset
    `TLC_SAFE(dark, blank && (!gray_clock || MAG != 0 && !HARD_RESET) && (ROWS == 1 || rows_on == 0))
    `TLC_SAFE(ports, !data_clock && xenable && !xlatch && rsel == GS && !dcclk && !xdclat)
    `TLC_SAFE(protection, tsena && xdwn2tst && !ledchk)
    `TLC_SAFE(host, !ready && !shown && cmd_ready == !rst && !fault_open && !fault_hot && !fault_chain)
  end

  `TLC_FRAME_SEEN(gs_seen, rules.frame.gs, frame.gs_words)
  `TLC_FRAME_SEEN(bc_seen, rules.frame.bc, frame.bc_words)
  `TLC_FRAME_SEEN(dc_seen, rules.frame.dc, frame.dc_words)
  `include "tlc5911_invariants.vh"

`ifdef TLC_DATA
  if (1) begin : data
    `include "tlc5911_data.vh"
  end
`endif


endmodule

`default_nettype wire
