// tlc5942_ctrl at its pins, against TI's TLC5942 data sheet (Recommended Operating Conditions,
// Switching Characteristics). Times are in picoseconds.
`default_nettype none
`include "tlc_rules.vh"

module tlc5942_formal #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter LANES          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter PWM_BITS       = 12,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0
) (
    input wire clk
);

  `include "tlc_any_host.vh"
  wire [LANES-1:0] gssout, dcsout;
  wire gssclk, xgslat, blank, dcsclk, xdclat;
  wire [LANES-1:0] gssin, dcsin;
  wire [ROWS-1:0] row;

  tlc5942_ctrl #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .ROWS(ROWS), .ROW_DEAD_NS(ROW_DEAD_NS),
      .ROW_ACTIVE_LOW(ROW_ACTIVE_LOW), .MARGIN_NS(MARGIN_NS), .PWM_BITS(PWM_BITS), .HARD_RESET(HARD_RESET),
      .ROW_BINARY(ROW_BINARY), .TEST_ANY_ROW(1)
  ) dut (.*);

  `TLC_WATCH(gssclk, 0)
  `TLC_WATCH(xgslat, 0)
  `TLC_WATCH(blank, 1)
  `TLC_WATCH(dcsclk, 0)
  `TLC_WATCH(xdclat, 0)

  tlc5942_rules #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .MARGIN_NS(MARGIN_NS), .STRICT(1)
  ) rules (.cut(proof.cutting), .gs_shifted(), .dc_shifted(), .*);

  // GSSCLK also counts, so the frame is the last 192 bits a chip, and surplus clocks are normal.
  localparam GS_BITS = 192 * CHIPS, DC_BITS = 112 * CHIPS;

  if (1) begin : frame
    wire [$clog2(GS_BITS+1)-1:0] gs_bits;
    wire [$clog2(DC_BITS+2)-1:0] dc_bits;
    tlc_count #(GS_BITS) gs_counter (clk, xgslat_rises, gssclk_rises, gs_bits);
    tlc_count #(DC_BITS + 1) dc_counter (clk, xdclat_rises, dcsclk_rises, dc_bits);
    `TLC_RULE(gs, xgslat_rises, gs_bits == GS_BITS)
    `TLC_RULE(dc, xdclat_rises, dc_bits == DC_BITS)
  end

  tlc_cycle_rules #(1 << PWM_BITS) cycle (clk, rst, blank, gssclk_rises);

  wire [$clog2(GS_BITS+1)-1:0] committed_bits;
  reg gs_loaded = 1'b0;
  wire dc_loaded;
  tlc_count #(GS_BITS) since_commit (clk, !committed, gssclk_rises, committed_bits);
  always @(posedge clk) gs_loaded <= !rst && (gs_loaded || xgslat_rises && committed && committed_bits == GS_BITS);
  tlc_loaded dc (clk, rst, 1'b1, dcsclk_rises, xdclat_rises, dc_loaded);
  tlc_dark_rules #(CLK_HZ) dark (clk, rst, gs_loaded && dc_loaded, blank);

  localparam ADDRESS_BITS = ROWS > 1 ? $clog2(ROWS) : 1;
  wire [ROWS-1:0] active = ROW_ACTIVE_LOW ? ~row : row;
  wire [ADDRESS_BITS-1:0] address = row[ADDRESS_BITS-1:0];
  wire enable = active[$clog2(ROWS)];
  wire [ROWS-1:0] on = ROW_BINARY ? enable << address : active;

  if (ROWS > 1) begin : rows
    localparam TAIL = 140_000;  // td5: the slowest output
    tlc_row_rules #(CLK_HZ, MARGIN_NS, ROWS, TAIL, 1000 * ROW_DEAD_NS) switches (clk, blank, on);
    if (ROW_BINARY) begin : decoder
      `TLC_WATCH(address, 0)
      `TLC_WATCH(enable, 0)
      `TLC_RULE(still, address_moves, !enable && !enable_was)
      `TLC_APART(setup, address_moves, enable_rises, 50_000)
    end
  end

  if (1) begin : unused_codes
    `TLC_UNUSED(sequencer, dut.sequencer.state, dut.sequencer.state > 4, dut.sequencer.IDLE)
  end

  if (1) begin : reset
    `TLC_SAFE(rests, blank && !gssclk && !gssin && !xgslat && !dcsclk && !dcsin && !xdclat && (ROWS == 1 || !on))
  end

  `TLC_FRAME_SEEN(gs_seen, rules.frame.gs, frame.gs_bits)
  `TLC_FRAME_SEEN(dc_seen, rules.frame.dc, frame.dc_bits)
  `include "tlc5942_invariants.vh"

`ifdef TLC_DATA
  if (1) begin : data
    `include "tlc5942_data.vh"
  end
`endif

endmodule

`default_nettype wire
