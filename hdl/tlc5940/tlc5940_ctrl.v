// Controller for chains of TLC5940 (TI SLVS515), TLC5940-EP, TLC5941 or TLC59401. See
// docs/chips/tlc5940.md, and docs/host-port.md for the host side.
//
// This module turns the datasheet's times into clocks, and joins the parts: tlc5940_pwm refreshes
// the display by itself, and tlc5940_sequencer has tlc5940_shifter send whatever is to be latched.
`default_nettype none
// verilator lint_off TIMESCALEMOD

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
    parameter DC_FROM_EEPROM = 0,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0,
    parameter SOUT_DELAY_NS  = 0,
    parameter TEST_ANY_ROW   = 0,
    parameter XERR_RISE_NS   = 10000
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
    output wire             xlat,
    output wire             blank,
    output wire             gsclk,
    output wire             vprg,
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
      .GAMMA_X100    (GAMMA_X100),
      .HARD_RESET    (HARD_RESET),
      .ROW_BINARY    (ROW_BINARY),
      .SOUT_DELAY_NS (SOUT_DELAY_NS),
      .TEST_ANY_ROW  (TEST_ANY_ROW)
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
    if (XERR_RISE_NS < 0 || XERR_RISE_NS > 1000000) begin : g_xerr_rise_ns
      XERR_RISE_NS_must_be_0_to_1000000 stop ();
    end
  endgenerate

  // Clocks that last `ns` and MARGIN_NS, or longer. Made by `make generate` from ci/cycles.py. Do not edit.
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
  localparam HOP_NS = 30 + 5;  // tpd0 + tsu0: from one chip to the next, or back to us
  localparam OUTPUTS_OFF = cycles(60 + 15 * 30 + 30);  // tpd1 + 15 td + tf1
  localparam LOD_NS = 60 + 15 * 30 + 1000;  // tpd3 + 15 td + tpd2
  localparam ROW_SETUP = cycles(50);  // a decoder's address, before its enable

  localparam SCLK_PERIOD = max(max(2 * PULSE, cycles(HOP_NS)), period(SCLK_MAX_HZ));
  localparam READ_PERIOD = max(SCLK_PERIOD, cycles(HOP_NS + SOUT_DELAY_NS));
  localparam GSCLK_PERIOD = max(2 * PULSE, period(GSCLK_MAX_HZ));
  localparam TEST_BIT = $clog2((cycles(LOD_NS) - 1) / GSCLK_PERIOD + 1);

  localparam [5:0] MARKER = 6'b101100;
  localparam CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1;
  localparam ROW_BITS = $clog2(ROWS + 1);  // row number ROWS is the dot correction
  localparam SCAN_BITS = ROWS > 1 ? $clog2(ROWS) : 1;

  // An orderly reset may leave a shift to finish, then its latch, or a write to the EEPROM.
  localparam integer WIND_DOWN = (192 * CHIPS + 16) * READ_PERIOD + cycles(EEPROM != 0 ? 24000000 : 4000);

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

  wire clearing, pending, copy, dc_changed, dc_taken;
  wire start_shift, shifting;
  wire lit, cycle_due, first_row, latch_dark, latch_lit, latched, starting, started;
  wire want_status, probing, reading, status_done;
  wire parked, need_burn, burning, burnt;
  wire [ROW_BITS-1:0] row_index;

  tlc5940_sequencer #(
      .ROWS        (ROWS),
      .EEPROM      (EEPROM),
      .TEST_ANY_ROW(TEST_ANY_ROW),
      .HARD_RESET  (HARD_RESET),
      .ROW_BITS    (ROW_BITS)
  ) sequencer (
      .clk        (clk),
      .rst        (rst),
      .hard_rst   (hard_rst),
      .cmd_valid  (cmd_valid),
      .cmd        (cmd),
      .cmd_row    (status_chip),
      .cmd_ready  (cmd_ready),
      .shown      (shown),
      .clearing   (clearing),
      .pending    (pending),
      .copy       (copy),
      .dc_changed (dc_changed),
      .dc_taken   (dc_taken),
      .start_shift(start_shift),
      .shifting   (shifting),
      .lit        (lit),
      .cycle_due  (cycle_due),
      .row_index  (row_index),
      .first_row  (first_row),
      .latch_dark (latch_dark),
      .latch_lit  (latch_lit),
      .latched    (latched),
      .starting   (starting),
      .started    (started),
      .want_status(want_status),
      .probing    (probing),
      .reading    (reading),
      .status_done(status_done),
      .parked     (parked),
      .need_burn  (need_burn),
      .burning    (burning),
      .burnt      (burnt),
      .vprg       (vprg)
  );

  wire read_dc;
  wire [CHIP_BITS+3:0] channel;
  wire [LANES*PWM_BITS-1:0] data;
  wire [LANES*6-1:0] unused_dc_data;
  wire [LANES-1:0] unused_bc_data;
  wire unused_bc_changed, unused_copied;

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .ROWS      (ROWS),
      .GS_BITS   (PWM_BITS),
      .DC_BITS   (6),
      .GAMMA_X100(GAMMA_X100),
      .DC_AS_ROW (1),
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
      .copy      (copy),
      .copied    (unused_copied),
      .dc_changed(dc_changed),
      .dc_taken  (dc_taken),
      .bc_changed(unused_bc_changed),
      .bc_taken  (1'b0),
      .gs_row    (read_dc ? ROWS[ROW_BITS-1:0] : row_index),
      .gs_channel(channel),
      .gs_data   (data),
      .dc_channel(channel),
      .dc_data   (unused_dc_data),
      .bc_chip   ({CHIP_BITS{1'b0}}),
      .bc_data   (unused_bc_data)
  );

  wire falling, rising, sent, near_chip;
  wire [4:0] sextet;
  wire [5:0] place;
  wire [LANES-1:0] dc_bit;

  // Some chips lose the first bit after VPRG rises, so dot correction is led by the marker too.
  wire marked = probing || vprg;
  wire status_clock = latched && !vprg;  // the 193rd

  tlc5940_shifter #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .PWM_BITS  (PWM_BITS),
      .HIGH      (SCLK_PERIOD / 2),
      .LOW       (SCLK_PERIOD - SCLK_PERIOD / 2),
      .READ_LOW  (READ_PERIOD - SCLK_PERIOD / 2),
      .MARKER    (MARKER),
      .HARD_RESET(HARD_RESET)
  ) shifter (
      .clk      (clk),
      .hard_rst (hard_rst),
      .dc_mode  (vprg),
      .marked   (marked),
      .read_back(probing || reading),
      .start    (start_shift),
      .one_clock(status_clock),
      .busy     (shifting),
      .read_dc  (read_dc),
      .channel  (channel),
      .data     (data),
      .falling  (falling),
      .rising   (rising),
      .sent     (sent),
      .near_chip(near_chip),
      .sextet   (sextet),
      .place    (place),
      .dc_bit   (dc_bit),
      .sclk     (sclk),
      .sin      (sin)
  );

  wire undecided, row_settled;

  // No cycle starts on the clock of a reset: it would show a frame without `shown`.
  wire may_start = !undecided && !rst && !parked && (ROWS == 1 || cycle_due && row_settled);

  tlc5940_pwm #(
      .PWM_BITS  (PWM_BITS),
      .TEST_BIT  (TEST_BIT),
      .HIGH      (GSCLK_PERIOD / 2),
      .LOW       (GSCLK_PERIOD - GSCLK_PERIOD / 2),
      .STEP      (STEP),
      .HARD_RESET(HARD_RESET)
  ) pwm (
      .clk       (clk),
      .hard_rst  (hard_rst),
      .run       (lit),
      .may_start (may_start),
      .starting  (starting),
      .started   (started),
      .latch_dark(latch_dark),
      .latch_lit (latch_lit),
      .latched   (latched),
      .blank     (blank),
      .gsclk     (gsclk),
      .xlat      (xlat)
  );

  tlc_row_scan #(
      .ROWS      (ROWS),
      .ACTIVE_LOW(ROW_ACTIVE_LOW),
      .TAIL      (OUTPUTS_OFF),
      .DEAD      (cycles(ROW_DEAD_NS)),
      .BINARY    (ROW_BINARY),
      .SETUP     (ROW_SETUP),
      .HARD_RESET(HARD_RESET)
  ) row_scan (
      .clk    (clk),
      .rst    (hard_rst),
      .blank  (blank),
      .enable (cycle_due),
      .index  (row_index[SCAN_BITS-1:0]),
      .settled(row_settled),
      .row    (row)
  );

  tlc5940_status #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .TEST_BIT  (TEST_BIT),
      .COMPARE_DC(DC_FROM_EEPROM == 0),
      .MARKER    (MARKER),
      .HARD_RESET(HARD_RESET)
  ) status (
      .clk          (clk),
      .rst          (rst),
      .wanted       (want_status),
      .probing      (probing),
      .reading      (reading),
      .done         (status_done),
      .falling      (falling),
      .rising       (rising),
      .sent         (sent),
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
      .RELEASE   (cycles(LOD_NS + XERR_RISE_NS)),
      .HARD_RESET(HARD_RESET)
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
          .DCPRG_IDLE(DC_FROM_EEPROM == 0),
          .HARD_RESET(HARD_RESET)
      ) eeprom (
          .clk      (clk),
          .rst      (rst),
          .hard_rst (hard_rst),
          .cmd_valid(cmd_valid),
          .cmd      (cmd),
          .cmd_ready(cmd_ready),
          .start    (parked && need_burn && blank),
          .busy     (burning),
          .done     (burnt),
          .vprg_hv  (vprg_hv),
          .dcprg    (dcprg)
      );
    end else begin : g_no_eeprom
      wire unused = need_burn;
      assign burning = 1'b0;
      assign burnt   = 1'b0;
      assign vprg_hv = 1'b0;
      assign dcprg   = DC_FROM_EEPROM == 0;
    end
  endgenerate

`ifdef TLC_FORMAL
  // How the parts take turns.
  wire latching = latch_dark || latch_lit;
  wire finishing = sequencer.state == sequencer.FINISH;
  wire testing = !blank && (pwm.test_due || pwm.serving);

  `TLC_INVARIANT(latch_asked_for, latching || !pwm.serving && !testing)
  `TLC_INVARIANT(no_new_frame_in_light, !(testing && sequencer.framing))
  `TLC_INVARIANT(shift_asked_for,
                 !shifting || sequencer.state == sequencer.SHIFT || finishing && sent && shifter.state != shifter.CLOCK_LOW)
  `TLC_INVARIANT(burn_asked_for,
                 !burning || parked && blank || sequencer.state == sequencer.IDLE && !lit && blank && !need_burn)
  `TLC_INVARIANT(work_after_clearing, !clearing || !lit && !sequencer.framing && !(sequencer.need_frame && sequencer.state != sequencer.IDLE))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
