// Controller for chains of TLC5942 (TI data sheet "16-Channel, 12-Bit PWM LED Driver with 7-Bit
// Dot Correction", revision B). See docs/chips/tlc5942.md and docs/host-port.md.
//
// GSSCLK both counts and shifts, so the work is done in passes of CYCLES whole PWM cycles. A pass
// takes a waiting commit, shifts a frame so that it lands on the last clock, and latches it in the
// dark. CYCLES is fixed at elaboration, so nothing ever waits and every cycle is the same length.
`default_nettype none
// verilator lint_off TIMESCALEMOD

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
    parameter DCSCLK_MAX_HZ  = 30000000,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0,
    parameter SOUT_DELAY_NS  = 0,
    parameter TEST_ANY_ROW   = 0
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

    output wire             gssclk,
    output wire [LANES-1:0] gssin,
    output wire             xgslat,
    output wire             blank,
    output wire             dcsclk,
    output wire [LANES-1:0] dcsin,
    output wire             xdclat,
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

  // Clocks that last `ns` and MARGIN_NS, or longer. Made by `make generate` from ci/cycles.py. Do not edit.
  function integer cycles(input integer ns);
    reg [63:0] count;
    begin
      count  = {32'd0, ns + MARGIN_NS};
      count  = (count * CLK_HZ + 64'd999999999) / 64'd1000000000;
      cycles = count[63:32] == 0 ? count[31:0] : 0;
    end
  endfunction

  // Either half of a shift clock covers twh0, twl0, tsu0, th0 and tsu1. A whole period covers td0
  // and then tsu0 of the next chip, or the way back to us with a nanosecond to spare.
  localparam BIT_TRAVEL_NS = 25 + max(3, SOUT_DELAY_NS + 1);
  localparam SHORTEST_PERIOD = max(2 * cycles(10), cycles(BIT_TRAVEL_NS));
  localparam GS_PERIOD = max(SHORTEST_PERIOD, divide_up(CLK_HZ, GSSCLK_MAX_HZ));
  localparam DC_PERIOD = max(SHORTEST_PERIOD, divide_up(CLK_HZ, DCSCLK_MAX_HZ));

  localparam OUTPUTS_OFF = cycles(140);  // td5, which covers th1 and BLANK's twh1
  localparam LATCH_HIGH = cycles(30);  // twh1
  // tsu2 and tsu3. At least one more clock passes before either shift clock rises.
  localparam LATCH_LOW = max(cycles(100) - LATCH_HIGH, cycles(15)) - 1;

  // A pass has room for the copy to the front buffer, then for the longer of the two frames.
  localparam COPY = 16 * CHIPS * LANES * ROWS + 8;
  localparam GS_WORK = COPY + (192 * CHIPS + 4) * GS_PERIOD;
  localparam DC_WORK = COPY + 112 * CHIPS * DC_PERIOD;
  localparam CYCLES = divide_up(max(GS_WORK, DC_WORK), GS_PERIOD << PWM_BITS);
  localparam PASS = CYCLES << PWM_BITS;  // periods of GSSCLK

  // Dot correction shares the grayscale's memories, unless the longer copy would lengthen the pass.
  localparam DC_AS_ROW = DC_WORK + 16 * CHIPS * LANES <= PASS * GS_PERIOD ? 1 : 0;

  localparam ROW_BITS = max($clog2(ROWS), 1);
  localparam CHANNEL_BITS = max($clog2(CHIPS), 1) + 4;

  // An orderly reset may leave a whole pass to run out, with the gaps around its cycles.
  localparam integer WIND_DOWN = PASS * GS_PERIOD + (CYCLES + 2) * (OUTPUTS_OFF + LATCH_HIGH + LATCH_LOW + 2);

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

  wire clearing, pending, copying, copied, dc_changed, dc_turn;
  wire status_waiting, status_checking, status_holding, alive, latching;
  wire running, rise, fall, last, pass_ended, dc_start, dc_repeated;
  wire row_wanted, row_settled;
  wire signature_bit, in_chain, take_status, take_channel, take_chip;
  wire gs_fetched, dc_fetched, status_level_fetched, status_dc_fetched;
  wire [3:2] turn;
  wire [ROW_BITS-1:0] sent_row, lit_row, status_row;
  wire [CHANNEL_BITS-1:0] gs_channel, dc_channel, status_channel;
  wire [LANES*PWM_BITS-1:0] levels, corrections;
  wire [LANES-1:0] returned, gs_wrong, dc_differs;

  tlc5942_sequencer #(
      .ROWS       (ROWS),
      .ROW_BITS   (ROW_BITS),
      .PWM_BITS   (PWM_BITS),
      .CYCLES     (CYCLES),
      .OUTPUTS_OFF(OUTPUTS_OFF),
      .LATCH_HIGH (LATCH_HIGH),
      .LATCH_LOW  (LATCH_LOW),
      .HARD_RESET (HARD_RESET)
  ) sequencer (
      .clk            (clk),
      .rst            (rst),
      .hard_rst       (hard_rst),
      .clearing       (clearing),
      .pending        (pending),
      .copying        (copying),
      .copied         (copied),
      .dc_changed     (dc_changed),
      .dc_turn        (dc_turn),
      .shown          (shown),
      .status_waiting (status_waiting),
      .status_checking(status_checking),
      .status_holding (status_holding),
      .alive          (alive),
      .latching       (latching),
      .running        (running),
      .fall           (fall),
      .last           (last),
      .pass_ended     (pass_ended),
      .dc_start       (dc_start),
      .dc_repeated    (dc_repeated),
      .sent_row       (sent_row),
      .lit_row        (lit_row),
      .row_wanted     (row_wanted),
      .row_settled    (row_settled),
      .blank          (blank),
      .xgslat         (xgslat),
      .xdclat         (xdclat)
  );

  tlc5942_frames #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .ROWS        (ROWS),
      .BITS        (PWM_BITS),
      .GAMMA_X100  (GAMMA_X100),
      .DC_AS_ROW   (DC_AS_ROW),
      .ROW_BITS    (ROW_BITS),
      .CHANNEL_BITS(CHANNEL_BITS),
      .HARD_RESET  (HARD_RESET)
  ) frames (
      .clk                 (clk),
      .rst                 (rst),
      .ready               (ready),
      .wr_en               (wr_en),
      .wr_sel              (wr_sel),
      .wr_addr             (wr_addr),
      .wr_data             (wr_data),
      .commit              (commit),
      .clearing            (clearing),
      .pending             (pending),
      .copy                (copying),
      .copied              (copied),
      .dc_changed          (dc_changed),
      .dc_taken            (dc_turn),
      .rise                (rise),
      .bit_index           (turn),
      .gs_row              (sent_row),
      .gs_channel          (gs_channel),
      .dc_channel          (dc_channel),
      .status_row          (status_row),
      .status_channel      (status_channel),
      .gs_fetched          (gs_fetched),
      .dc_fetched          (dc_fetched),
      .status_level_fetched(status_level_fetched),
      .status_dc_fetched   (status_dc_fetched),
      .levels              (levels),
      .corrections         (corrections)
  );

  tlc5942_clock #(
      .PERIOD    (GS_PERIOD),
      .HARD_RESET(HARD_RESET)
  ) gs_clock (
      .clk     (clk),
      .hard_rst(hard_rst),
      .run     (running),
      .pin     (gssclk),
      .rise    (rise),
      .fall    (fall)
  );

  tlc5942_gs_sender #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .BITS        (PWM_BITS),
      .CLOCKS      (PASS),
      .CHANNEL_BITS(CHANNEL_BITS),
      .HARD_RESET  (HARD_RESET)
  ) sender (
      .clk          (clk),
      .hard_rst     (hard_rst),
      .rewind       (pass_ended),
      .rise         (rise),
      .fall         (fall),
      .signature_bit(signature_bit),
      .last         (last),
      .turn         (turn),
      .next_channel (gs_channel),
      .fetched      (gs_fetched),
      .levels       (levels),
      .gssin        (gssin)
  );

  tlc5942_gs_receiver #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .CHANNEL_BITS(CHANNEL_BITS)
  ) receiver (
      .clk          (clk),
      .rewind       (pass_ended),
      .rise         (rise),
      .fall         (fall),
      .gssout       (gssout),
      .signature_bit(signature_bit),
      .wrong        (gs_wrong),
      .channel      (status_channel),
      .bits         (returned),
      .in_chain     (in_chain),
      .take_status  (take_status),
      .take_channel (take_channel),
      .take_chip    (take_chip)
  );

  tlc5942_dc_port #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .STRIDE      (PWM_BITS),
      .PERIOD      (DC_PERIOD),
      .CHANNEL_BITS(CHANNEL_BITS),
      .HARD_RESET  (HARD_RESET)
  ) dc_port (
      .clk         (clk),
      .hard_rst    (hard_rst),
      .start       (dc_start),
      .differs     (dc_differs),
      .next_channel(dc_channel),
      .fetched     (dc_fetched),
      .values      (corrections),
      .dcsclk      (dcsclk),
      .dcsin       (dcsin),
      .dcsout      (dcsout)
  );

  tlc5942_status #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .ROWS        (ROWS),
      .BITS        (PWM_BITS),
      .ROW_BITS    (ROW_BITS),
      .CHANNEL_BITS(CHANNEL_BITS),
      .TEST_ANY_ROW(TEST_ANY_ROW),
      .HARD_RESET  (HARD_RESET)
  ) status (
      .clk          (clk),
      .rst          (rst),
      .cmd_valid    (cmd_valid),
      .cmd          (cmd),
      .cmd_ready    (cmd_ready),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken),
      .fault_open   (fault_open),
      .fault_hot    (fault_hot),
      .fault_chain  (fault_chain),
      .alive        (alive),
      .latching     (latching),
      .first_row    (sent_row == 0),
      .waiting      (status_waiting),
      .checking     (status_checking),
      .holding      (status_holding),
      .wrong        (gs_wrong | (dc_repeated ? dc_differs : {LANES{1'b0}})),
      .channel      (status_channel),
      .bits         (returned),
      .in_chain     (in_chain),
      .take_status  (take_status),
      .take_channel (take_channel),
      .take_chip    (take_chip),
      .row          (status_row),
      .level_fetched(status_level_fetched),
      .levels       (levels),
      .dc_fetched   (status_dc_fetched),
      .corrections  (corrections)
  );

  tlc_row_scan #(
      .ROWS      (ROWS),
      .ACTIVE_LOW(ROW_ACTIVE_LOW),
      .TAIL      (OUTPUTS_OFF),
      .DEAD      (cycles(ROW_DEAD_NS)),
      .BINARY    (ROW_BINARY),
      .SETUP     (cycles(50)),
      .HARD_RESET(HARD_RESET)
  ) rows (
      .clk    (clk),
      .rst    (hard_rst),
      .blank  (blank),
      .enable (row_wanted),
      .index  (lit_row),
      .settled(row_settled),
      .row    (row)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
