// Controller for chains of TLC5940 or TLC5940-EP (TI SLVS515). See docs/chips/tlc5940.md, and
// docs/host-port.md for the host side.
//
// tlc5940_pwm refreshes the display by itself. This module works in rounds beside it: copy a
// committed frame, send dot correction if it changed, program the EEPROM, send the frame or the
// next row, test one lane. Each shift ends with its latch.
//
// `rst` withdraws the reasons for work and for light, but never touches a pin: what has begun is
// finished in the dark. The registers that time the pins rely on their initial values instead.
`default_nettype none

module tlc5940_ctrl #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter LANES          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter GAMMA_X100     = 0,
    parameter PWM_BITS       = 12,
    parameter SCLK_MAX_HZ    = 30000000,
    parameter GSCLK_MAX_HZ   = 30000000,
    parameter EEPROM         = 0,
    parameter DC_FROM_EEPROM = 0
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
    output reg         cmd_ready = 1'b0,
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
    output wire             xlat,
    output wire             blank,
    output wire             gsclk,
    output reg              vprg = 1'b0,
    output wire             vprg_hv,
    output wire             dcprg,
    output wire [ ROWS-1:0] row,
    input  wire [LANES-1:0] sout,
    input  wire             xerr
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
    if (SCLK_MAX_HZ < 10000 || SCLK_MAX_HZ > 30000000) begin : g_sclk_max_hz
      SCLK_MAX_HZ_must_be_10_kHz_to_30_MHz stop ();
    end
    // A reset waits for the end of a GSCLK period, and must bring darkness within 2 us.
    if (GSCLK_MAX_HZ < 1000000 || GSCLK_MAX_HZ > 30000000) begin : g_gsclk_max_hz
      GSCLK_MAX_HZ_must_be_1_to_30_MHz stop ();
    end
    if (EEPROM != 0 && EEPROM != 1) begin : g_eeprom_flag
      EEPROM_must_be_0_or_1 stop ();
    end
    if (DC_FROM_EEPROM != 0 && DC_FROM_EEPROM != 1) begin : g_dc_from_eeprom
      DC_FROM_EEPROM_must_be_0_or_1 stop ();
    end
  endgenerate

  // Clocks that last `ns` and the margin, or longer.
  function integer cycles(input integer ns);
    reg [63:0] count;
    begin
      count  = {32'd0, ns + MARGIN_NS};
      count  = (count * CLK_HZ + 64'd999999999) / 64'd1000000000;
      cycles = count[63:32] == 0 ? count[31:0] : 0;
    end
  endfunction

  function integer max(input integer a, input integer b);
    max = a > b ? a : b;
  endfunction

  // Clocks in a period of `hz`, or of something slower.
  function integer period(input integer hz);
    period = (CLK_HZ - 1) / max(hz, 1) + 1;
  endfunction

  // A pulse of 16 ns also covers tsu0 to tsu2, th0, th2 and th4.
  localparam PULSE = cycles(16);  // twh0, twl0, twh1, twl1
  localparam STEP = cycles(20);  // twh2, twh3; covers tsu4, th1 and th3, and twice over tsu5
  localparam HOP = cycles(30 + 5);  // tpd0 + tsu0: from one chip to the next, or back to us
  localparam OUTPUTS_OFF = cycles(60 + 15 * 30 + 30);  // tpd1 + 15 td + tf1
  localparam LOD_VALID = cycles(60 + 15 * 30 + 1000);  // tpd3 + 15 td + tpd2

  localparam SCLK_PERIOD = max(max(2 * PULSE, HOP), period(SCLK_MAX_HZ));
  localparam GSCLK_PERIOD = max(2 * PULSE, period(GSCLK_MAX_HZ));
  localparam TEST_BIT = $clog2((LOD_VALID - 1) / GSCLK_PERIOD + 1);

  localparam [5:0] MARKER = 6'b101100;
  localparam [2:0] READ_STATUS = 1, PROGRAM_EEPROM = 2;
  localparam CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1;
  localparam ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1;
  localparam integer LAST_ROW = ROWS - 1;
  localparam SCANNED = ROWS > 1;

  localparam [2:0] IDLE = 0, COPY = 1, PICK = 2, START = 3, SHIFT = 4, LATCH = 5, FINISH = 6, BURN = 7;
  reg [2:0] state = IDLE;

  reg want_status = 1'b0, want_burn = 1'b0;  // the command that is running
  reg need_frame = 1'b0, need_test = 1'b0, need_burn = 1'b0;  // still to do in this round
  reg framing = 1'b0, probing = 1'b0, reading = 1'b0;  // what this grayscale shift is for
  reg lit = 1'b0;  // the chips hold a committed frame
  reg fresh = 1'b0;  // `shown` is owed
  reg cycle_due = 1'b0;  // what was latched waits for its cycle
  reg [ROW_BITS-1:0] row_index = 0;

  wire clearing, pending, dc_changed;
  wire shifting, starting, started, latched, row_settled, undecided, status_done, burning, burnt;

  wire first_row = !SCANNED || row_index == 0;
  wire scanning = SCANNED && lit;
  wire shifted = state == SHIFT && !shifting;
  wire work_waits = !clearing && (pending || want_status || want_burn || scanning);
  wire shown_d = starting && cycle_due && fresh;
  wire eventful = latched || shifted || started || !cmd_ready || cmd_valid || rst;

  always @(posedge clk) begin
    case (state)
      // Commits and commands are sampled together, so a command sees every commit before it.
      IDLE:
      if (work_waits) begin
        state <= pending && first_row ? COPY : PICK;
        fresh <= pending && first_row;
        need_frame <= pending || scanning;
        {need_test, need_burn} <= {want_status && first_row, want_burn && first_row};
      end
      COPY: if (!pending) state <= PICK;
      PICK: begin
        {vprg, framing, probing, reading} <= 0;
        state <= START;
        if (dc_changed) vprg <= 1'b1;
        else if (EEPROM != 0 && need_burn) {state, vprg} <= {BURN, 1'b1};
        else if (need_frame) {need_frame, framing} <= 2'b01;
        else if (need_test) {need_test, probing} <= 2'b01;
        else if (probing) reading <= 1'b1;
        else begin
          state <= IDLE;
          if (scanning) row_index <= row_index == LAST_ROW[ROW_BITS-1:0] ? 0 : row_index + 1'b1;
        end
      end
      START: state <= SHIFT;
      SHIFT: if (shifted) state <= LATCH;
      LATCH: if (latched) state <= FINISH;
      FINISH: if (!shifting && !cycle_due) state <= PICK;
      BURN: if (EEPROM == 0 || !need_burn && !burning) state <= PICK;
    endcase

    shown <= shown_d;

    // Flags named `eventful` or `active` only repeat the tests inside, which a simulator then skips.
    if (eventful) begin
      // A row has one cycle in each scan, so the row under test waits in the dark for its probe.
      if (latched && framing) {lit, cycle_due} <= {1'b1, !(SCANNED && need_test)};
      else if (shifted && probing && scanning) cycle_due <= 1'b1;
      else if (started) cycle_due <= 1'b0;

      if (!cmd_ready) begin
        cmd_ready <= !want_status && !want_burn;
        if (status_done) want_status <= 1'b0;
        if (burnt && need_burn) {want_burn, need_burn} <= 2'b00;
      end else if (cmd_valid) begin
        cmd_ready <= 1'b0;
        {want_status, want_burn} <= {cmd == READ_STATUS, cmd == PROGRAM_EEPROM && EEPROM != 0};
      end

      if (rst) begin
        {want_status, want_burn, need_frame, need_test, need_burn} <= 0;
        {framing, probing, reading, lit, cycle_due, row_index, cmd_ready} <= 0;
      end
    end
  end

  wire [CHIP_BITS+3:0] gs_channel, dc_channel;
  wire [LANES*PWM_BITS-1:0] gs_data;
  wire [LANES*6-1:0] dc_data;
  wire [LANES-1:0] unused_bc_data;
  wire unused_bc_changed, unused_copied;

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .ROWS      (ROWS),
      .GS_BITS   (PWM_BITS),
      .DC_BITS   (6),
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
      .copy      (state == COPY),
      .copied    (unused_copied),
      .dc_changed(dc_changed),
      .dc_taken  (state == PICK),
      .bc_changed(unused_bc_changed),
      .bc_taken  (1'b0),
      .gs_row    (row_index),
      .gs_channel(gs_channel),
      .gs_data   (gs_data),
      .dc_channel(dc_channel),
      .dc_data   (dc_data),
      .bc_chip   ({CHIP_BITS{1'b0}}),
      .bc_data   (unused_bc_data)
  );

  wire falling, rising, in_frame, near_chip;
  wire [4:0] sextet;
  wire [5:0] place;
  wire [LANES-1:0] dc_bit;

  tlc5940_shifter #(
      .CHIPS    (CHIPS),
      .LANES    (LANES),
      .PWM_BITS (PWM_BITS),
      .HIGH     (SCLK_PERIOD / 2),
      .LOW      (SCLK_PERIOD - SCLK_PERIOD / 2),
      .MARKER   (MARKER),
      .CHIP_BITS(CHIP_BITS)
  ) shifter (
      .clk       (clk),
      .dc_mode   (vprg),
      .marked    (probing),
      .start     (state == START),
      .one_clock (latched && !vprg),  // the 193rd clock
      .busy      (shifting),
      .gs_channel(gs_channel),
      .gs_data   (gs_data),
      .dc_channel(dc_channel),
      .dc_data   (dc_data),
      .falling   (falling),
      .rising    (rising),
      .in_frame  (in_frame),
      .near_chip (near_chip),
      .sextet    (sextet),
      .place     (place),
      .dc_bit    (dc_bit),
      .sclk      (sclk),
      .sin       (sin)
  );

  wire test_in_light = probing && lit;
  wire parked = EEPROM != 0 && state == BURN;
  // No cycle starts on the clock of a reset: it would show a frame without `shown`.
  wire may_start = !undecided && !rst && !parked && (!SCANNED || cycle_due && row_settled);

  tlc5940_pwm #(
      .PWM_BITS(PWM_BITS),
      .TEST_BIT(TEST_BIT),
      .HIGH    (GSCLK_PERIOD / 2),
      .LOW     (GSCLK_PERIOD - GSCLK_PERIOD / 2),
      .STEP    (STEP)
  ) pwm (
      .clk       (clk),
      .run       (lit),
      .may_start (may_start),
      .starting  (starting),
      .started   (started),
      .latch_dark(state == LATCH && !test_in_light),
      .latch_lit (state == LATCH && test_in_light),
      .latched   (latched),
      .blank     (blank),
      .gsclk     (gsclk),
      .xlat      (xlat)
  );

  tlc_row_scan #(
      .ROWS      (ROWS),
      .ACTIVE_LOW(ROW_ACTIVE_LOW),
      .TAIL      (OUTPUTS_OFF),
      .DEAD      (cycles(ROW_DEAD_NS))
  ) row_scan (
      .clk    (clk),
      .rst    (rst),
      .blank  (blank),
      .enable (cycle_due),
      .index  (row_index),
      .settled(row_settled),
      .row    (row)
  );

  tlc5940_status #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .TEST_BIT  (TEST_BIT),
      .COMPARE_DC(DC_FROM_EEPROM == 0),
      .MARKER    (MARKER)
  ) status (
      .clk          (clk),
      .rst          (rst),
      .restart      (cmd_valid && cmd_ready),
      .wanted       (want_status),
      .probing      (probing),
      .reading      (reading),
      .done         (status_done),
      .falling      (falling),
      .rising       (rising),
      .in_frame     (in_frame),
      .near_chip    (near_chip),
      .sextet       (sextet),
      .place        (place),
      .dc_bit       (dc_bit),
      .sin          (sin),
      .sout         (sout),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken),
      .fault_chain  (fault_chain)
  );

  tlc5940_xerr #(
      .RELEASE(LOD_VALID)
  ) errors (
      .clk        (clk),
      .rst        (rst),
      .xerr       (xerr),
      .blank      (blank),
      .lit        (lit),
      .scan_starts(started && first_row),
      .undecided  (undecided),
      .fault_open (fault_open),
      .fault_hot  (fault_hot)
  );

  generate
    if (EEPROM != 0) begin : g_eeprom
      tlc5940_eeprom #(
          .CLK_HZ    (CLK_HZ),
          .DCPRG_IDLE(DC_FROM_EEPROM == 0)
      ) eeprom (
          .clk    (clk),
          .start  (parked && need_burn && blank),
          .busy   (burning),
          .done   (burnt),
          .vprg_hv(vprg_hv),
          .dcprg  (dcprg)
      );
    end else begin : g_no_eeprom
      assign {burning, burnt, vprg_hv, dcprg} = {3'b000, DC_FROM_EEPROM == 0};
    end
  endgenerate

endmodule

`default_nettype wire
