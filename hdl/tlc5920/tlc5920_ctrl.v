// Controller for TLC5920 LED matrix drivers (TI SLAS264A): see docs/chips/tlc5920.md.
//
// The chip has no PWM. A scan shows each row's bit planes in turn, each for its binary-weighted time.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5920_ctrl #(
    parameter CLK_HZ        = 60000000,
    parameter CHIPS         = 1,
    parameter LANES         = 1,
    parameter ROWS          = 8,         // 1 to 8, or 16 with pairs of chips
    parameter BITS          = 1,         // of grayscale, 1 to 8
    parameter SCAN_HZ       = 200,       // at least this many scans a second
    parameter SCLK_MAX_HZ   = 10000000,
    parameter MARGIN_NS     = 0,
    parameter GAMMA_X100    = 0,
    parameter HARD_RESET    = 0,
    parameter SOUT_DELAY_NS = 0
) (
    input wire clk,
    input wire rst,

    output wire        ready,
    input  wire        wr_en,
    input  wire [ 1:0] wr_sel,
    input  wire [15:0] wr_addr,
    input  wire [11:0] wr_data,
    input  wire        commit,
    output wire        shown,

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
    output wire             latch,
    output wire             blank,
    output wire [      2:0] csel,
    output wire             dsel_n,
    input  wire [LANES-1:0] sout
);

  function integer max(input integer a, input integer b);
    max = a > b ? a : b;
  endfunction

  // Clocks that last `ns` and MARGIN_NS, or longer. Made by `make generate` from ci/cycles.py. Do not edit.
  function integer cycles(input integer ns);
    reg [63:0] count;
    begin
      count  = {32'd0, ns + MARGIN_NS};
      count  = (count * CLK_HZ + 64'd999999999) / 64'd1000000000;
      cycles = count[63:32] == 0 ? count[31:0] : 0;
    end
  endfunction

  // SIN changes as SCLK falls, so these two also cover its setup and hold (10 ns), and SOUT's delay (40 ns).
  localparam SCLK_HZ = SCLK_MAX_HZ < 10000000 ? max(SCLK_MAX_HZ, 1) : 10000000;  // f(SCLK)
  localparam SCLK_PERIOD = max((CLK_HZ + SCLK_HZ - 1) / SCLK_HZ, 2 * cycles(40));  // tw(H), tw(L)
  localparam SCLK_HIGH = SCLK_PERIOD / 2;
  // SOUT is read a period after the rise that moved it: td and the way back, with a nanosecond to spare.
  localparam RETURN_PERIOD = max(SCLK_PERIOD, cycles(40 + SOUT_DELAY_NS + 1));

  localparam ROW_OFF = cycles(120);  // t(DLH), BLANK to COMn
  localparam LATCH_HIGH = cycles(40);  // td, LATCH to Sn and /DSEL to DSEL
  localparam ROW_SELECT = cycles(120);  // t(DLH), CSELn and /DSEL to COMn
  // t(DLH) - t(DHL): a row is lit this much longer than BLANK is low. It is no limit, so it has no margin.
  localparam AFTERGLOW = cycles(120 - 40 - MARGIN_NS);

  localparam SHIFT_CLOCKS = 16 * CHIPS * SCLK_PERIOD + 8 * RETURN_PERIOD + 3;
  localparam COPY_CLOCKS = ROWS * LANES * CHIPS * 16 + 4;
  localparam SCAN_BUDGET = CLK_HZ / max(SCAN_HZ, 1);

  // The longest scan, one that takes a new frame, when a grayscale step is `step` clocks.
  function integer scan_clocks(input integer step);
    integer p, slot;
    begin
      scan_clocks = 0;
      slot = 0;
      for (p = 0; p < BITS; p = p + 1) begin
        slot = max((step << p) + 2, SHIFT_CLOCKS);
        scan_clocks = scan_clocks + ROWS * (slot + ROW_OFF + LATCH_HIGH + ROW_SELECT);
      end
      scan_clocks = scan_clocks + max(COPY_CLOCKS + SHIFT_CLOCKS - slot, 0);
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
  localparam SHORTEST_STEP = max(AFTERGLOW + 1, BITS);

  tlc_check_params #(
      .CLK_HZ       (CLK_HZ),
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .ROWS         (ROWS),
      .MARGIN_NS    (MARGIN_NS),
      .GAMMA_X100   (GAMMA_X100),
      .HARD_RESET   (HARD_RESET),
      .SOUT_DELAY_NS(SOUT_DELAY_NS)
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

  localparam ROW_BITS = max($clog2(ROWS), 1);
  localparam PLANE_BITS = max($clog2(BITS), 1);
  localparam CHANNEL_BITS = max($clog2(CHIPS), 1) + 4;
  localparam TIME_BITS = max($clog2((STEP << max(BITS - 1, 0)) + 1), 1);

  // An orderly reset may leave a plane to be shifted and latched.
  localparam integer WIND_DOWN = SHIFT_CLOCKS + 2 * (ROW_OFF + LATCH_HIGH + ROW_SELECT);

  // A reset that outlasts the wind-down forces the rest, and so leads back from any state.
  wire wound_down;
  wire hard_rst = rst && (HARD_RESET != 0 || wound_down);

  tlc_timer #(
      .LONGEST   (WIND_DOWN),
      .FIRST     (WIND_DOWN),
      .HARD_RESET(HARD_RESET)
  ) reset_timer (
      .clk   (clk),
      .rst   (1'b0),
      .start (!rst),
      .clocks(WIND_DOWN),
      .done  (wound_down)
  );

  wire clearing, pending, copying, copied;
  wire loading, shift_starts, shifting, light_starts;
  wire checking, scan_starts, marked, marker_inverted, marker_due, marker_sent;
  wire [3:0] row;
  wire [PLANE_BITS-1:0] plane;
  wire [CHANNEL_BITS-1:0] channel;
  wire [LANES*BITS-1:0] values;
  wire [LANES-1:0] plane_bits;
  wire [TIME_BITS-1:0] light_time;
  wire [LANES-1:0] unused_dc, unused_bc;
  wire unused_dc_changed, unused_bc_changed;
  wire unused_row = &row;

  // The brightness is one value, so its back and front buffers are registers.
  localparam [1:0] BRIGHTNESS = 2'd2;  // wr_sel
  reg [7:0] brightness_back, brightness;

  initial if (HARD_RESET == 0) brightness_back = 8'hff;

  always @(posedge clk) begin
    if (rst) brightness_back <= 8'hff;
    else if (wr_en && ready && wr_sel == BRIGHTNESS && wr_addr == 0) brightness_back <= wr_data[7:0];
    if (copying) brightness <= brightness_back;
  end

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [BITS-1:0] value = values[lane*BITS+:BITS];
      assign plane_bits[lane] = value[plane];
    end
  endgenerate

  // The chip reports neither open LEDs nor heat.
  assign status_open = 0;
  assign status_tested = 0;
  assign status_hot = 1'b0;
  assign fault_open = 1'b0;
  assign fault_hot = 1'b0;

  tlc5920_sequencer #(
      .ROWS      (ROWS),
      .BITS      (BITS),
      .PLANE_BITS(PLANE_BITS),
      .STEP      (STEP),
      .ROW_OFF   (ROW_OFF),
      .LATCH_HIGH(LATCH_HIGH),
      .ROW_SELECT(ROW_SELECT),
      .HARD_RESET(HARD_RESET)
  ) sequencer (
      .clk         (clk),
      .rst         (rst),
      .hard_rst    (hard_rst),
      .clearing    (clearing),
      .pending     (pending),
      .copying     (copying),
      .copied      (copied),
      .shown       (shown),
      .row         (row),
      .plane       (plane),
      .loading     (loading),
      .shift_starts(shift_starts),
      .shifting    (shifting),
      .light_starts(light_starts),
      .checking    (checking),
      .scan_starts (scan_starts),
      .latch       (latch),
      .csel        (csel),
      .dsel_n      (dsel_n)
  );

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .ROWS      (ROWS),
      .GS_BITS   (BITS),
      .GAMMA_X100(GAMMA_X100),
      .HARD_RESET(HARD_RESET)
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
      .copy      (copying),
      .copied    (copied),
      .dc_changed(unused_dc_changed),
      .dc_taken  (1'b0),
      .bc_changed(unused_bc_changed),
      .bc_taken  (1'b0),
      .gs_row    (row[ROW_BITS-1:0]),
      .gs_channel(channel),
      .gs_data   (values),
      .dc_channel({CHANNEL_BITS{1'b0}}),
      .dc_data   (unused_dc),
      .bc_chip   ({CHANNEL_BITS - 4{1'b0}}),
      .bc_data   (unused_bc)
  );

  tlc5920_shifter #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .CHANNEL_BITS(CHANNEL_BITS),
      .SCLK_HIGH   (SCLK_HIGH),
      .SCLK_LOW    (SCLK_PERIOD - SCLK_HIGH),
      .RETURN_LOW  (RETURN_PERIOD - SCLK_HIGH),
      .HARD_RESET  (HARD_RESET)
  ) shifter (
      .clk            (clk),
      .hard_rst       (hard_rst),
      .start          (shift_starts),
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
      .start     (loading),
      .brightness(brightness),
      .window    (STEP[TIME_BITS-1:0] << plane),
      .scaled    (light_time)
  );

  tlc5920_exposure #(
      .WIDTH     (TIME_BITS),
      .AFTERGLOW (AFTERGLOW),
      .HARD_RESET(HARD_RESET)
  ) exposure (
      .clk       (clk),
      .rst       (rst),
      .start     (light_starts),
      .light_time(light_time),
      .blank     (blank)
  );

  tlc5920_chain_check #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .HARD_RESET(HARD_RESET)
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
      .scan_starts    (scan_starts),
      .latching       (latch),
      .marked         (marked),
      .marker_inverted(marker_inverted),
      .marker_due     (marker_due),
      .marker_sent    (marker_sent),
      .sout           (sout)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
