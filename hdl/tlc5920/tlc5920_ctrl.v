// Controller for TLC5920 LED matrix drivers (TI SLAS264A): see docs/chips/tlc5920.md.
//
// A scan shows the rows in order, and each row's bit planes from the least significant up. While one plane is lit
// for its binary-weighted time, the next is shifted. LATCH, CSEL and /DSEL move only while every row is off.
//
// `rst` raises BLANK at once but does not clear the sequencer: the bits under way are completed and latched in the
// dark, as the chip has no other way to forget them. From any state the sequencer then runs into IDLE.
`default_nettype none

module tlc5920_ctrl #(
    parameter CLK_HZ      = 60000000,
    parameter CHIPS       = 1,
    parameter LANES       = 1,
    parameter ROWS        = 8,         // 1 to 8, or 16 with pairs of chips
    parameter BITS        = 1,         // of grayscale, 1 to 8
    parameter SCAN_HZ     = 200,       // at least this many scans a second
    parameter SCLK_MAX_HZ = 10000000,
    parameter MARGIN_NS   = 0,
    parameter GAMMA_X100  = 0
) (
    input wire clk,
    input wire rst,

    output wire        ready,
    input  wire        wr_en,
    input  wire [ 1:0] wr_sel,
    input  wire [15:0] wr_addr,
    input  wire [11:0] wr_data,
    input  wire        commit,
    output reg         shown = 1'b0,

    input  wire        cmd_valid,
    input  wire [ 2:0] cmd,
    output wire        cmd_ready,
    input  wire [ 9:0] status_chip,
    output wire [15:0] status_open,
    output wire [15:0] status_tested,
    output wire        status_hot,
    output wire        status_broken,
    output wire        fault_open,
    output wire        fault_hot,
    output wire        fault_chain,

    output wire             sclk,
    output wire [LANES-1:0] sin,
    output reg              latch = 1'b0,
    output reg              blank = 1'b1,
    output reg  [      2:0] csel = 3'd0,
    output reg              dsel_n = 1'b0,
    input  wire [LANES-1:0] sout
);

  function integer larger(input integer a, input integer b);
    larger = a > b ? a : b;
  endfunction

  // Clocks in `ns`, rounded up. Whole kilohertz keep the product within 32 bits.
  function integer cycles(input integer ns);
    cycles = ((CLK_HZ + 999) / 1000 * ns + 999999) / 1000000;
  endfunction

  // SIN changes as SCLK falls, so these two also cover its setup and hold (10 ns), and SOUT's delay (40 ns).
  localparam SCLK_HZ = SCLK_MAX_HZ < 10000000 ? larger(SCLK_MAX_HZ, 1) : 10000000;  // f(SCLK)
  localparam SCLK_PERIOD = larger((CLK_HZ + SCLK_HZ - 1) / SCLK_HZ, 2 * cycles(40 + MARGIN_NS));  // tw(H), tw(L)
  localparam SCLK_HIGH = SCLK_PERIOD / 2;

  localparam ROW_OFF = cycles(120 + MARGIN_NS);  // t(DLH), BLANK to COMn
  localparam LATCH_HIGH = cycles(40 + MARGIN_NS);  // td, LATCH to Sn and /DSEL to DSEL
  localparam ROW_SELECT = cycles(120 + MARGIN_NS);  // t(DLH), CSELn and /DSEL to COMn
  localparam AFTERGLOW = cycles(120 - 40);  // t(DLH) - t(DHL): a row is lit this much longer than BLANK is low

  localparam SHIFT_CLOCKS = (16 * CHIPS + 8) * SCLK_PERIOD + 3;
  localparam COPY_CLOCKS = ROWS * LANES * CHIPS * 16 + 4;
  localparam SCAN_BUDGET = CLK_HZ / larger(SCAN_HZ, 1);

  // The longest scan, one that takes a new frame, when a grayscale step is `step` clocks.
  function integer scan_clocks(input integer step);
    integer p, slot;
    begin
      scan_clocks = 0;
      slot = 0;
      for (p = 0; p < BITS; p = p + 1) begin
        slot = larger((step << p) + 2, SHIFT_CLOCKS);
        scan_clocks = scan_clocks + ROWS * (slot + ROW_OFF + LATCH_HIGH + ROW_SELECT);
      end
      scan_clocks = scan_clocks + larger(COPY_CLOCKS + SHIFT_CLOCKS - slot, 0);
    end
  endfunction

  function integer longest_step(input integer budget);
    integer b, trial;
    begin
      longest_step = 0;
      for (b = 24 - BITS; b >= 0; b = b - 1) begin
        trial = longest_step + (1 << b);
        if (scan_clocks(trial) <= budget) longest_step = trial;
      end
    end
  endfunction

  localparam STEP = longest_step(SCAN_BUDGET);
  // Each plane loses under a clock to rounding AFTERGLOW up. With BITS clocks a step, that bends the scale by under
  // half a step.
  localparam SHORTEST_STEP = larger(AFTERGLOW + 1, BITS);

  tlc_check_params #(
      .CLK_HZ    (CLK_HZ),
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .ROWS      (ROWS),
      .MARGIN_NS (MARGIN_NS),
      .GAMMA_X100(GAMMA_X100)
  ) check_params ();

  generate
    if (ROWS > 8 && ROWS != 16) begin : g_rows
      ROWS_must_be_1_to_8_or_16 stop ();
    end
    if (ROWS == 16 && CHIPS % 2 != 0) begin : g_pairs
      CHIPS_must_be_even_with_16_ROWS stop ();
    end
    if (BITS < 1 || BITS > 8) begin : g_bits
      BITS_must_be_1_to_8 stop ();
    end else if (SCLK_MAX_HZ < 100000) begin : g_sclk_max_hz
      SCLK_MAX_HZ_must_be_at_least_100000 stop ();
    end else if (SCAN_HZ < 20) begin : g_scan_hz
      SCAN_HZ_must_be_at_least_20 stop ();
    end else if (STEP < SHORTEST_STEP) begin : g_step
      SCAN_HZ_must_be_lower_for_these_BITS_ROWS_CHIPS_and_clocks stop ();
    end
  endgenerate

  localparam ROW_BITS = larger($clog2(ROWS), 1);
  localparam PLANE_BITS = larger($clog2(BITS), 1);
  localparam CHANNEL_BITS = larger($clog2(CHIPS), 1) + 4;
  localparam TIME_BITS = larger($clog2((STEP << larger(BITS - 1, 0)) + 1), 7);  // 7 hold the longest ROW_OFF
  localparam integer LAST_ROW = ROWS - 1;
  localparam integer LAST_PLANE = BITS - 1;

  // The timer counts down to -1, so that its top bit says when it has run out.
  localparam integer ROW_OFF_LOAD = ROW_OFF - 2;
  localparam integer LATCH_HIGH_LOAD = LATCH_HIGH - 2;
  localparam integer ROW_SELECT_LOAD = ROW_SELECT - 2;

  localparam [2:0] IDLE = 3'd0;  // nothing to show
  localparam [2:0] LOAD = 3'd1;  // a plane is lit; before a new scan, a committed frame is copied
  localparam [2:0] SHIFT = 3'd2;  // it stays lit for its time, and the next plane is shifted
  localparam [2:0] DARKEN = 3'd3;  // its row turns off
  localparam [2:0] LATCH = 3'd4;  // the next plane is latched and its row selected
  localparam [2:0] SETTLE = 3'd5;

  reg [2:0] state = IDLE;
  reg [TIME_BITS:0] timer = {TIME_BITS + 1{1'b1}};
  reg [TIME_BITS-1:0] light_left = 0;
  reg [3:0] row = 0;  // row and plane are those being shifted, one ahead of the light
  reg [PLANE_BITS-1:0] plane = 0;
  reg live = 1'b0;  // a frame has been committed since the reset
  reg fresh = 1'b0;  // and `shown` is still owed for it
  reg [7:0] brightness_back = 8'hff, brightness = 8'hff;

  wire clearing, pending, copied, checking, shifting;
  wire marked, marker_inverted, marker_due, marker_sent;
  wire [CHANNEL_BITS-1:0] channel;
  wire [LANES*BITS-1:0] values;
  wire [LANES-1:0] plane_bits;
  wire [TIME_BITS-1:0] light_time;

  wire [TIME_BITS-1:0] window = STEP[TIME_BITS-1:0] << plane;
  wire expired = timer[TIME_BITS];
  wire lit = light_left[TIME_BITS-1:5] != 0 || light_left[4:0] > AFTERGLOW[4:0];
  wire between_scans = state == LOAD && row == 0 && plane == 0;
  wire copying = between_scans && pending;
  wire start = state == LOAD && !copying;
  wire set_brightness = wr_en && ready && wr_sel == 2'd2 && wr_addr == 0;

  always @(posedge clk) begin
    blank <= !lit;
    if (lit) light_left <= light_left - 1'b1;
    if (!expired) timer <= timer - 1'b1;
    if (set_brightness) brightness_back <= wr_data[7:0];

    case (state)
      SHIFT:
      if (!shifting && (expired || !live)) begin
        state <= DARKEN;
        timer <= ROW_OFF_LOAD[TIME_BITS:0];
      end
      LOAD: begin
        shown <= 1'b0;
        if (copying) brightness <= brightness_back;
        else state <= SHIFT;
        if (copied) {live, fresh} <= 2'b11;
      end
      DARKEN:
      if (expired) begin
        state <= LATCH;
        timer <= LATCH_HIGH_LOAD[TIME_BITS:0];
        latch <= 1'b1;
        {dsel_n, csel} <= row;
      end
      LATCH:
      if (expired) begin
        state <= SETTLE;
        timer <= ROW_SELECT_LOAD[TIME_BITS:0];
        latch <= 1'b0;
      end
      SETTLE:
      if (expired && live) begin
        state <= LOAD;
        timer <= {1'b0, window};
        light_left <= light_time;
        {shown, fresh} <= {fresh, 1'b0};
        if (plane != LAST_PLANE[PLANE_BITS-1:0]) plane <= plane + 1'b1;
        else begin
          plane <= 0;
          row   <= ROWS == 1 || row == LAST_ROW[3:0] ? 4'd0 : row + 1'b1;
        end
      end else if (expired) state <= IDLE;
      default: begin
        {row, plane, latch} <= 0;
        if ((pending || checking) && !clearing) state <= LOAD;
      end
    endcase

    if (rst) begin
      {live, fresh, shown, light_left} <= 0;
      blank <= 1'b1;
      brightness_back <= 8'hff;
    end
  end

  wire [LANES-1:0] no_dc, no_bc;
  wire no_dc_changed, no_bc_changed;
  wire unused = &{no_dc, no_bc, no_dc_changed, no_bc_changed};

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .ROWS      (ROWS),
      .GS_BITS   (BITS),
      .GAMMA_X100(GAMMA_X100)
  ) frames (
      .clk       (clk),
      .rst       (rst),
      .ready     (ready),
      .wr_en     (wr_en),
      .wr_sel    (wr_sel),
      .wr_addr   (wr_addr),
      .wr_data   (wr_data),
      .commit    (commit),
      .clearing  (clearing),
      .pending   (pending),
      .copy      (between_scans),
      .copied    (copied),
      .dc_changed(no_dc_changed),
      .dc_taken  (1'b0),
      .bc_changed(no_bc_changed),
      .bc_taken  (1'b0),
      .gs_row    (row[ROW_BITS-1:0]),
      .gs_channel(channel),
      .gs_data   (values),
      .dc_channel({CHANNEL_BITS{1'b0}}),
      .dc_data   (no_dc),
      .bc_chip   ({CHANNEL_BITS - 4{1'b0}}),
      .bc_data   (no_bc)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [BITS-1:0] value = values[lane*BITS+:BITS];
      assign plane_bits[lane] = value[plane];
    end
  endgenerate

  tlc5920_shifter #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .CHANNEL_BITS(CHANNEL_BITS),
      .SCLK_HIGH   (SCLK_HIGH),
      .SCLK_LOW    (SCLK_PERIOD - SCLK_HIGH)
  ) shifter (
      .clk            (clk),
      .start          (start),
      .busy           (shifting),
      .channel        (channel),
      .data           (plane_bits),
      .marked         (marked),
      .marker_inverted(marker_inverted),
      .marker_due     (marker_due),
      .marker_sent    (marker_sent),
      .sclk           (sclk),
      .sin            (sin)
  );

  // Even the shortest shift outlasts it.
  tlc5920_dimmer #(
      .WIDTH(TIME_BITS)
  ) dimmer (
      .clk       (clk),
      .start     (start),
      .brightness(brightness),
      .window    (window),
      .scaled    (light_time)
  );

  tlc5920_chain_check #(
      .CHIPS(CHIPS),
      .LANES(LANES)
  ) chain_check (
      .clk            (clk),
      .rst            (rst),
      .cmd_valid      (cmd_valid),
      .cmd            (cmd),
      .cmd_ready      (cmd_ready),
      .status_chip    (status_chip),
      .status_broken  (status_broken),
      .fault_chain    (fault_chain),
      .checking       (checking),
      .scan_starts    (between_scans && !pending),
      .latching       (latch),
      .marked         (marked),
      .marker_inverted(marker_inverted),
      .marker_due     (marker_due),
      .marker_sent    (marker_sent),
      .sout           (sout)
  );

  // The chip reports neither open LEDs nor heat.
  assign {status_open, status_tested, status_hot, fault_open, fault_hot} = 0;

endmodule

`default_nettype wire
