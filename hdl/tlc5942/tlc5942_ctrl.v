// Controller for chains of TLC5942 (TI data sheet "16-Channel, 12-Bit PWM LED Driver with 7-Bit
// Dot Correction", revision B). See docs/chips/tlc5942.md and docs/host-port.md.
//
// GSSCLK both counts and shifts, so the work is done in passes of CYCLES whole PWM cycles. A pass
// takes a waiting commit, shifts a frame so that it lands on the last clock, and latches it in the
// dark. CYCLES is fixed at elaboration, so nothing ever waits and every cycle is the same length.
//
// A reset raises BLANK at the next fall of GSSCLK. The pass then runs out in the dark, so that no
// pulse is cut and no frame is left half shifted; that part of the state relies on initial values.
`default_nettype none

module tlc5942_ctrl #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter LANES          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter GAMMA_X100     = 0,
    parameter PWM_BITS       = 12,
    parameter GSSCLK_MAX_HZ  = 30000000,
    parameter DCSCLK_MAX_HZ  = 30000000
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

    output wire             gssclk,
    output wire [LANES-1:0] gssin,
    output reg              xgslat = 1'b0,
    output reg              blank = 1'b1,
    output wire             dcsclk,
    output wire [LANES-1:0] dcsin,
    output reg              xdclat = 1'b0,
    output wire [ ROWS-1:0] row,
    input  wire [LANES-1:0] gssout,
    input  wire [LANES-1:0] dcsout
);

  tlc_check_params #(
      .CLK_HZ        (CLK_HZ),
      .CHIPS         (CHIPS),
      .LANES         (LANES),
      .ROWS          (ROWS),
      .ROW_DEAD_NS   (ROW_DEAD_NS),
      .ROW_ACTIVE_LOW(ROW_ACTIVE_LOW),
      .MARGIN_NS     (MARGIN_NS),
      .GAMMA_X100    (GAMMA_X100)
  ) check_params ();

  generate
    if (PWM_BITS < 8 || PWM_BITS > 12) begin : g_pwm_bits
      PWM_BITS_must_be_8_to_12 stop ();
    end
    // Any slower, and the LEDs would not be dark within 2 us of a reset.
    if (GSSCLK_MAX_HZ < 1000000 || GSSCLK_MAX_HZ > 30000000) begin : g_gssclk_max_hz
      GSSCLK_MAX_HZ_must_be_1_to_30_MHz stop ();
    end
    if (DCSCLK_MAX_HZ < 100000 || DCSCLK_MAX_HZ > 30000000) begin : g_dcsclk_max_hz
      DCSCLK_MAX_HZ_must_be_100_kHz_to_30_MHz stop ();
    end
  endgenerate

  function integer max(input integer a, input integer b);
    max = a > b ? a : b;
  endfunction

  function integer divide_up(input integer a, input integer b);
    divide_up = (a + b - 1) / max(b, 1);
  endfunction

  function integer cycles(input integer ns);
    reg [63:0] clocks;
    begin
      clocks = (64'd1 * ns * CLK_HZ + 64'd999999999) / 64'd1000000000;
      cycles = |clocks[63:32] ? 0 : clocks[31:0];
    end
  endfunction

  // Either half of a shift clock covers twh0, twl0, tsu0, th0 and tsu1. A whole period covers td0
  // plus tsu0, from one chip to the next and from the last chip to us.
  localparam SHORTEST_PERIOD = max(2 * cycles(10 + MARGIN_NS), cycles(25 + 3 + MARGIN_NS));
  localparam GS_PERIOD = max(SHORTEST_PERIOD, divide_up(CLK_HZ, GSSCLK_MAX_HZ));
  localparam DC_PERIOD = max(SHORTEST_PERIOD, divide_up(CLK_HZ, DCSCLK_MAX_HZ));

  localparam OUTPUTS_OFF = cycles(140 + MARGIN_NS);  // td5, which covers th1 and BLANK's twh1
  localparam LATCH_HIGH = cycles(30 + MARGIN_NS);  // twh1
  // tsu2 and tsu3. At least one more clock passes before either shift clock rises.
  localparam LATCH_LOW = max(1, max(cycles(100 + MARGIN_NS) - LATCH_HIGH, cycles(15 + MARGIN_NS)) - 1);

  // A pass has room for the copy to the front buffer, then for the longer of the two frames.
  localparam COPY = 16 * CHIPS * LANES * ROWS + 8;
  localparam GS_CLOCKS = divide_up(COPY, GS_PERIOD) + 4 + 192 * CHIPS;
  localparam DC_CLOCKS = divide_up(COPY + 112 * CHIPS * DC_PERIOD, GS_PERIOD);
  localparam CYCLES = divide_up(max(GS_CLOCKS, DC_CLOCKS), 1 << PWM_BITS);

  localparam ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1;
  localparam CHANNEL_BITS = (CHIPS > 1 ? $clog2(CHIPS) : 1) + 4;
  localparam integer LAST_ROW = ROWS - 1;

  // The timer counts down to -1, so that its top bit says when it has run out.
  localparam TIMER_TOP = $clog2(OUTPUTS_OFF);
  localparam integer TAIL_LOAD = OUTPUTS_OFF - 2;
  localparam integer LATCH_LOAD = LATCH_HIGH - 2;
  localparam integer RECOVER_LOAD = LATCH_LOW - 2;

  localparam [2:0] IDLE = 3'd0;  // dark and quiet, until a commit or a command
  localparam [2:0] TAIL = 3'd1;  // BLANK is high, the slowest outputs may still be on
  localparam [2:0] LATCH = 3'd2;  // XGSLAT and XDCLAT, if the pass has ended
  localparam [2:0] RECOVER = 3'd3;  // until the clocks may run again and the row is on
  localparam [2:0] RUN = 3'd4;  // one PWM cycle. The only state with bit 2 set

  (* fsm_encoding = "none" *) reg [2:0] state = IDLE;
  reg [TIMER_TOP:0] timer = {TIMER_TOP + 1{1'b1}};
  reg [PWM_BITS:0] pwm_clock = 1;
  reg [ROW_BITS-1:0] sent_row = 0, lit_row = 0;
  reg pass_ended = 1'b1;
  reg alive = 1'b0;  // no reset since this pass began
  reg lit = 1'b0;  // a committed frame has been latched
  reg fresh = 1'b0;  // this pass carries a new frame
  reg copying = 1'b0, dc_due = 1'b0, dc_shifted = 1'b0, dc_unchecked = 1'b0, dc_repeated = 1'b0;

  wire clearing, pending, copied, dc_changed, row_settled;
  wire waiting, checking, reading, holding;
  wire fall, last, lent, back_valid, back_is_status, back_level_ready, back_chip_ends;
  wire [CHANNEL_BITS-1:0] gs_channel, dc_channel, back_channel;
  wire [ROW_BITS-1:0] back_row;
  wire [LANES*PWM_BITS-1:0] gs_data;
  wire [LANES*7-1:0] dc_data;
  wire [LANES-1:0] back_bit, gs_intact, dc_echoed, unused_bc_data;
  wire unused_bc_changed;

  wire running = state[2];
  wire timed_out = timer[TIMER_TOP];
  wire cycle_ends = last || CYCLES > 1 && pwm_clock[PWM_BITS];
  wire first_row = sent_row == 0;
  wire take_commit = pending && first_row && !holding;

  // Dot correction is sent when it has changed, and once more to push that out through DCSOUT.
  wire dc_turn = dc_due && !copying;
  wire dc_start = dc_turn && (dc_changed || dc_unchecked || checking);

  wire latching = xgslat && timed_out && alive;  // the clock that ends XGSLAT

  always @(posedge clk) begin
    if (running) begin
      if (fall) begin
        if (CYCLES > 1) pwm_clock <= cycle_ends ? 1 : pwm_clock + 1'b1;
        if (cycle_ends || !lit) blank <= 1'b1;
        if (cycle_ends) {state, timer, pass_ended} <= {TAIL, TAIL_LOAD[TIMER_TOP:0], last};
      end
    end else if (!timed_out) timer <= timer - 1'b1;
    else
      case (state[1:0])
        IDLE[1:0]: if (!clearing && (pending || waiting)) {state, alive} <= {RECOVER, 1'b1};
        TAIL[1:0]: begin
          {state, timer} <= {LATCH, LATCH_LOAD[TIMER_TOP:0]};
          if (pass_ended) {xgslat, xdclat, dc_shifted} <= {alive, dc_shifted, 1'b0};
        end
        LATCH[1:0]: begin
          {state, timer} <= {RECOVER, RECOVER_LOAD[TIMER_TOP:0]};
          {xgslat, xdclat} <= 2'b00;
          if (latching && fresh) lit <= 1'b1;
          if (latching && ROWS > 1) begin
            lit_row  <= sent_row;
            sent_row <= sent_row == LAST_ROW[ROW_BITS-1:0] ? {ROW_BITS{1'b0}} : sent_row + 1'b1;
          end
        end
        RECOVER[1:0]:
        if (pass_ended && !alive) state <= IDLE;
        else if (row_settled || !lit) begin
          {state, blank} <= {RUN, !lit || rst};  // no frame is lit without `shown`
          if (pass_ended) {shown, fresh, copying, dc_due} <= {fresh, take_commit, take_commit, 1'b1};
        end
      endcase

    if (shown) shown <= 1'b0;
    if (copied) copying <= 1'b0;
    if (dc_turn) begin
      {dc_due, dc_shifted} <= {1'b0, dc_start};
      {dc_unchecked, dc_repeated} <= {dc_changed, !dc_changed};
    end

    if (rst) {alive, lit, fresh, shown, copying, dc_due, sent_row} <= 0;
  end

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .ROWS      (ROWS),
      .GS_BITS   (PWM_BITS),
      .DC_BITS   (7),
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
      .copy      (copying),
      .copied    (copied),
      .dc_changed(dc_changed),
      .dc_taken  (dc_turn),
      .bc_changed(unused_bc_changed),
      .bc_taken  (1'b0),
      .gs_row    (lent ? back_row : sent_row),
      .gs_channel(gs_channel),
      .gs_data   (gs_data),
      .dc_channel(reading ? back_channel : dc_channel),
      .dc_data   (dc_data),
      .bc_chip   ({CHANNEL_BITS - 4{1'b0}}),
      .bc_data   (unused_bc_data)
  );

  tlc5942_gs_port #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .BITS        (PWM_BITS),
      .CLOCKS      (CYCLES << PWM_BITS),
      .PERIOD      (GS_PERIOD),
      .CHANNEL_BITS(CHANNEL_BITS)
  ) gs_port (
      .clk             (clk),
      .run             (running),
      .fall            (fall),
      .last            (last),
      .gssclk          (gssclk),
      .gssin           (gssin),
      .gssout          (gssout),
      .lent            (lent),
      .gs_channel      (gs_channel),
      .gs_data         (gs_data),
      .back_channel    (back_channel),
      .back_valid      (back_valid),
      .back_bit        (back_bit),
      .back_is_status  (back_is_status),
      .back_level_ready(back_level_ready),
      .back_chip_ends  (back_chip_ends),
      .back_intact     (gs_intact)
  );

  tlc5942_dc_port #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .PERIOD      (DC_PERIOD),
      .CHANNEL_BITS(CHANNEL_BITS)
  ) dc_port (
      .clk       (clk),
      .start     (dc_start),
      .dcsclk    (dcsclk),
      .dcsin     (dcsin),
      .dcsout    (dcsout),
      .dc_channel(dc_channel),
      .dc_data   (dc_data),
      .echoed    (dc_echoed)
  );

  tlc5942_status #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .ROWS        (ROWS),
      .BITS        (PWM_BITS),
      .ROW_BITS    (ROW_BITS),
      .CHANNEL_BITS(CHANNEL_BITS)
  ) status (
      .clk             (clk),
      .rst             (rst),
      .cmd_valid       (cmd_valid),
      .cmd             (cmd),
      .cmd_ready       (cmd_ready),
      .status_chip     (status_chip),
      .status_open     (status_open),
      .status_tested   (status_tested),
      .status_hot      (status_hot),
      .status_broken   (status_broken),
      .fault_open      (fault_open),
      .fault_hot       (fault_hot),
      .fault_chain     (fault_chain),
      .alive           (alive),
      .latching        (latching),
      .first_row       (first_row),
      .waiting         (waiting),
      .checking        (checking),
      .reading         (reading),
      .holding         (holding),
      .fall            (fall),
      .back_chip       (back_channel[CHANNEL_BITS-1:4]),
      .back_valid      (back_valid),
      .back_bit        (back_bit),
      .back_is_status  (back_is_status),
      .back_level_ready(back_level_ready),
      .back_chip_ends  (back_chip_ends),
      .gs_intact       (gs_intact),
      .dc_intact       (dc_repeated ? dc_echoed : {LANES{1'b1}}),
      .row             (back_row),
      .gs_data         (gs_data),
      .dc_data         (dc_data)
  );

  tlc_row_scan #(
      .ROWS      (ROWS),
      .ACTIVE_LOW(ROW_ACTIVE_LOW),
      .TAIL      (OUTPUTS_OFF),
      .DEAD      (cycles(ROW_DEAD_NS))
  ) rows (
      .clk    (clk),
      .blank  (blank),
      .enable (lit && state == RECOVER),
      .index  (lit_row),
      .settled(row_settled),
      .row    (row)
  );

endmodule

`default_nettype wire
