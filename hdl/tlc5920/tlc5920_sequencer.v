// Steps through the rows, and each row's bit planes from the least significant up. While one plane is lit, the
// next is shifted. LATCH, CSEL and /DSEL move only while every row is off. docs/chips/tlc5920.md draws the states.
//
// An orderly reset leaves the states to run on: the bits under way are latched in the dark, and IDLE follows.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5920_sequencer #(
    parameter integer ROWS       = 8,
    parameter integer BITS       = 1,
    parameter integer PLANE_BITS = 1,
    parameter integer STEP       = 100,  // clocks of light in plane 0
    parameter integer ROW_OFF    = 8,    // clocks in DARKEN
    parameter integer LATCH_HIGH = 3,    // in LATCH; no more than ROW_OFF
    parameter integer ROW_SELECT = 8,    // in SETTLE; no more than ROW_OFF
    parameter integer HARD_RESET = 0
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,

    // The frame store.
    input  wire clearing,
    input  wire pending,
    output wire copying,
    input  wire copied,
    output reg  shown,

    // The plane that is being shifted, one ahead of the light.
    output reg  [           3:0] row,
    output reg  [PLANE_BITS-1:0] plane,
    output wire                  loading,
    output wire                  shift_starts,
    input  wire                  shifting,
    output wire                  light_starts,

    input  wire checking,
    output wire scan_starts,

    output reg       latch,
    output reg [2:0] csel,
    output reg       dsel_n
);

  localparam [2:0] IDLE = 3'd0;  // nothing to show
  localparam [2:0] LOAD = 3'd1;  // a plane is lit; before a new scan, a committed frame is copied
  localparam [2:0] SHIFT = 3'd2;  // it stays lit for its time, and the next plane is shifted
  localparam [2:0] DARKEN = 3'd3;  // its row turns off
  localparam [2:0] LATCH = 3'd4;  // the next plane is latched and its row selected
  localparam [2:0] SETTLE = 3'd5;

  localparam integer LAST_ROW = ROWS - 1;
  localparam integer LAST_PLANE = BITS - 1;

  // LOAD and SHIFT together last for a plane's light, and the two clocks by which BLANK lags.
  localparam LONGEST_SLOT = (STEP << LAST_PLANE) + 2;
  wire [31:0] slots[0:BITS-1];

  genvar p;
  generate
    for (p = 0; p < BITS; p = p + 1) begin : g_plane
      assign slots[p] = (STEP << p) + 2;
    end
  endgenerate

  (* fsm_encoding = "none" *) reg [2:0] state;
  reg first_plane;  // of a scan
  reg live;  // a frame has been committed since the reset
  reg fresh;  // and `shown` is still owed for it

  wire timed, slot_over;
  wire between_scans = loading && first_plane;
  wire wakes = state == IDLE && !clearing && (pending || checking);
  wire shift_ends = state == SHIFT && !shifting && (slot_over || !live);
  wire darkened = state == DARKEN && timed;
  wire latch_ends = state == LATCH && timed;
  wire settled = state == SETTLE && timed;
  wire last_plane = BITS == 1 || plane == LAST_PLANE[PLANE_BITS-1:0];
  wire last_row = ROWS == 1 || row == LAST_ROW[3:0];

  assign loading = state == LOAD;
  assign copying = between_scans && pending;
  assign scan_starts = between_scans && !pending;
  assign shift_starts = loading && !copying;
  assign light_starts = settled && live;

  tlc_timer #(
      .LONGEST   (ROW_OFF),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (state == SHIFT || darkened || latch_ends),
      .clocks(state == SHIFT ? ROW_OFF : state == DARKEN ? LATCH_HIGH : ROW_SELECT),
      .done  (timed)
  );

  tlc_timer #(
      .LONGEST   (LONGEST_SLOT),
      .HARD_RESET(HARD_RESET)
  ) slot_timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (settled),
      .clocks(live ? slots[plane] : 0),
      .done  (slot_over)
  );

  initial
    if (HARD_RESET == 0) begin
      state  = IDLE;
      latch  = 1'b0;
      csel   = 0;
      dsel_n = 1'b0;
      live   = 1'b0;
      shown  = 1'b0;
    end

  always @(posedge clk) begin
    if (wakes || light_starts) state <= LOAD;
    if (shift_starts) state <= SHIFT;
    if (shift_ends) state <= DARKEN;
    if (darkened) state <= LATCH;
    if (latch_ends) state <= SETTLE;
    if (settled && !live) state <= IDLE;

    if (darkened) begin
      latch  <= 1'b1;
      csel   <= row[2:0];
      dsel_n <= row[3];
    end
    if (latch_ends) latch <= 1'b0;

    if (hard_rst || state > SETTLE) begin
      state  <= IDLE;
      latch  <= 1'b0;
      csel   <= 0;
      dsel_n <= 1'b0;
    end
  end

  always @(posedge clk)
    if (state == IDLE) begin
      row         <= 0;
      plane       <= 0;
      first_plane <= 1'b1;
    end else if (light_starts) begin
      plane <= last_plane ? 0 : plane + 1'b1;
      if (last_plane) row <= last_row ? 0 : row + 1'b1;
      first_plane <= last_plane && last_row;
    end

  always @(posedge clk) begin
    shown <= light_starts && fresh;
    if (light_starts) fresh <= 1'b0;
    if (copied) begin
      live  <= 1'b1;
      fresh <= 1'b1;
    end

    if (rst) begin
      live  <= 1'b0;
      shown <= 1'b0;
    end
  end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(states, state <= SETTLE && latch == (state == LATCH) && (!shifting || state == SHIFT))
  `TLC_INVARIANT(position, state == IDLE || row < ROWS && plane < BITS)
  `TLC_INVARIANT(selected, {dsel_n, csel} < ROWS)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
