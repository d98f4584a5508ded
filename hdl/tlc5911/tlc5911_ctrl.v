// Controller for a chain of TI TLC5911 (SLLS402). Host side: docs/host-port.md. Pins, timing and the
// state machines: docs/chips/tlc5911.md.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_ctrl #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter GAMMA_X100     = 0,
    parameter PWM_BITS       = 10,
    parameter PORT_B         = 1,         // 0 sends dot correction through port A
    parameter DPOL           = 1,
    parameter GSPOL          = 1,
    parameter MAG            = 0,         // 0 counts GSCLK; 1 to 7 choose the PLL's ratio
    parameter DCLK_MAX_HZ    = 15000000,  // DCCLK too
    parameter GSCLK_MAX_HZ   = 8000000,
    parameter PLLCLK_MAX_HZ  = 16000000,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0,
    parameter SOUT_DELAY_NS  = 0,         // the board's round trip, from DCLK to DOUT
    parameter TEST_ANY_ROW   = 0,
    parameter PANEL_DIMMING  = 0          // 1: the divider sets the brightness, not the cycle (Table 3)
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

    output wire [     9:0] din,
    output wire            dclk,
    output wire            xenable,
    output wire            xlatch,
    output wire [     1:0] rsel,
    output wire            xoe,
    output wire            dpol,
    output wire [     6:0] dcdin,
    output wire            dcclk,
    output wire            xdclat,
    output wire            gsclk,
    output wire            gspol,
    output wire [     2:0] mag,
    output wire            blank,
    output wire            bcena,
    output wire            dcena,
    output wire            tsena,
    output wire            wdtrg,
    output wire            ledchk,
    output wire            xdwn2tst,
    output wire [ROWS-1:0] row,
    input  wire [     9:0] dout,
    input  wire            xdown1,
    input  wire            xdown2
);

  tlc_check_params #(
      .CLK_HZ        (CLK_HZ),
      .CHIPS         (CHIPS),
      .ROWS          (ROWS),
      .ROW_DEAD_NS   (ROW_DEAD_NS),
      .ROW_ACTIVE_LOW(ROW_ACTIVE_LOW),
      .MARGIN_NS     (MARGIN_NS),
      .GAMMA_X100    (GAMMA_X100),
      .HARD_RESET    (HARD_RESET),
      .ROW_BINARY    (ROW_BINARY),
      .SOUT_DELAY_NS (SOUT_DELAY_NS),
      .TEST_ANY_ROW  (TEST_ANY_ROW)
  ) common_params ();

  tlc5911_check_params #(
      .CLK_HZ       (CLK_HZ),
      .PWM_BITS     (PWM_BITS),
      .PORT_B       (PORT_B),
      .DPOL         (DPOL),
      .GSPOL        (GSPOL),
      .MAG          (MAG),
      .DCLK_MAX_HZ  (DCLK_MAX_HZ),
      .GSCLK_MAX_HZ (GSCLK_MAX_HZ),
      .PLLCLK_MAX_HZ(PLLCLK_MAX_HZ),
      .PANEL_DIMMING(PANEL_DIMMING)
  ) own_params ();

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

  // Data pins move on ticks, half a DCLK period apart. No setup, hold or width of either port is
  // over 30 ns. Two ticks cover DOUT's 45 ns delay and a 5 ns setup, and the board too where it is read.
  localparam TICK = max(cycles(30), (CLK_HZ + 2 * DCLK_MAX_HZ - 1) / (2 * DCLK_MAX_HZ));
  localparam READ_TICK = max(TICK, (cycles(45 + 5 + SOUT_DELAY_NS) + 1) / 2);

  localparam TAIL_NS = 70 + 15 * 45;  // td BLANK-OUT0, and td OUTn-OUTn+1 up to OUT15
  localparam TAIL = cycles(TAIL_NS);
  localparam XDOWN_NS = 1000;  // td LEDCHK-XDOWN2, taken for every cause and for XDOWN1
  localparam SYNC = 2;  // clocks through tlc_sync
  // The last output turns on, XDOWN2 follows, and 500 ns are for slow edges and the board.
  localparam PROBE = cycles(TAIL_NS + XDOWN_NS + 500) + SYNC;
  localparam SETTLE = cycles(XDOWN_NS + 2000) + SYNC;  // the pull-up has 2 us

  localparam ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1;
  localparam CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1;

  // An orderly reset may leave three registers to be shifted and latched. The PLL's reference holds up some ticks.
  localparam integer WIND_DOWN = (MAG != 0 ? 2 : 1) * (66 * CHIPS + 32) * READ_TICK + cycles(4000);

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

  wire pending, copy, copied, dc_changed, bc_changed, unused_clearing;
  wire tick_due, live, loading, shifting, latching, row_wanted, row_settled;
  wire locked, quiet, dark, start, starting, ending;
  wire scan_wanted, scan_begins, scanning, checking, probing, one_row, step_done;
  wire line_low, line_broken, any_open, mismatch;
  wire [ROW_BITS-1:0] next_row, tested_row;
  wire [CHIP_BITS+3:0] channel;
  wire [PWM_BITS-1:0] gs_data;
  wire [6:0] dc_data;
  wire [5:0] bc_data;
  wire [9:0] scan_word;

  assign xoe = 1'b0;
  assign bcena = 1'b1;
  assign dcena = 1'b1;
  assign dpol = DPOL != 0;
  assign gspol = GSPOL != 0;
  assign mag = MAG[2:0];
  assign ledchk = probing;

  // The divider's code: as written, as committed, and as latched in the chips.
  localparam [1:0] DIVIDER = 3;  // wr_sel
  reg [3:0] divider_back, divider_front, divider_latched;

  initial if (HARD_RESET == 0) divider_back = 0;

  always @(posedge clk) begin
    if (rst) divider_back <= 0;
    else if (wr_en && ready && wr_sel == DIVIDER && wr_addr == 0) divider_back <= wr_data[3:0];
    if (copied) divider_front <= divider_back;
    if (latching) divider_latched <= divider_front;
  end

  // DIN9 is the current code's least significant bit (Figure 4).
  wire [9:0] bc_word = {bc_data[0], divider_front, bc_data[5:1]};
  wire [9:0] gs_word = scanning ? scan_word : {{10 - PWM_BITS{1'b0}}, gs_data};

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .ROWS      (ROWS),
      .GS_BITS   (PWM_BITS),
      .DC_BITS   (7),
      .BC_BITS   (6),
      .GAMMA_X100(GAMMA_X100),
      .HARD_RESET(HARD_RESET)
  ) store (
      .clk       (clk),
      .rst       (rst),
      .ready     (ready),
      .wr_en     (wr_en),
      .wr_sel    (wr_sel),
      .wr_addr   (wr_addr),
      .wr_data   (wr_data),
      .commit    (commit),
      .clearing  (unused_clearing),
      .pending   (pending),
      .copy      (copy),
      .copied    (copied),
      .dc_changed(dc_changed),
      .dc_taken  (copied),
      .bc_changed(bc_changed),
      .bc_taken  (copied),
      .gs_row    (next_row),
      .gs_channel(channel),
      .gs_data   (gs_data),
      .dc_channel(channel),
      .dc_data   (dc_data),
      .bc_chip   (channel[CHIP_BITS+3:4]),
      .bc_data   (bc_data)
  );

  tlc_timer #(
      .LONGEST   (READ_TICK),
      .HARD_RESET(HARD_RESET)
  ) ticks (
      .clk   (clk),
      .rst   (hard_rst),
      .start (tick_due),
      .clocks(checking ? READ_TICK : TICK),
      .done  (tick_due)
  );

  tlc5911_sequencer #(
      .CHIPS     (CHIPS),
      .ROWS      (ROWS),
      .PORT_B    (PORT_B),
      .DPOL      (DPOL),
      .HARD_RESET(HARD_RESET)
  ) sequencer (
      .clk         (clk),
      .rst         (rst),
      .hard_rst    (hard_rst),
      .tick        (tick_due && !quiet),
      .pending     (pending),
      .copy        (copy),
      .copied      (copied),
      .new_currents(dc_changed || bc_changed || divider_back != divider_front),
      .shown       (shown),
      .next_row    (next_row),
      .channel     (channel),
      .gs_word     (gs_word),
      .bc_word     (bc_word),
      .dc_word     (dc_data),
      .locked      (locked),
      .dark        (dark),
      .blank       (blank),
      .latching    (latching),
      .row_wanted  (row_wanted),
      .row_settled (row_settled),
      .start       (start),
      .starting    (starting),
      .scan_wanted (scan_wanted),
      .scan_begins (scan_begins),
      .scanning    (scanning),
      .probing     (probing),
      .one_row     (one_row),
      .live        (live),
      .loading     (loading),
      .shifting    (shifting),
      .step_done   (step_done),
      .din         (din),
      .dclk        (dclk),
      .xenable     (xenable),
      .xlatch      (xlatch),
      .rsel        (rsel),
      .dcdin       (dcdin),
      .dcclk       (dcclk),
      .xdclat      (xdclat)
  );

  // To dim the panel, every cycle has room for the largest division, and the chips use part of it.
  tlc5911_pwm #(
      .CLK_HZ       (CLK_HZ),
      .PWM_BITS     (PWM_BITS),
      .GSPOL        (GSPOL),
      .MAG          (MAG),
      .GSCLK_MAX_HZ (GSCLK_MAX_HZ),
      .PLLCLK_MAX_HZ(PLLCLK_MAX_HZ),
      .SETUP        (cycles(10)),
      .WIDTH        (cycles(40)),
      .TAIL         (TAIL),
      .PROBE        (PROBE),
      .HARD_RESET   (HARD_RESET)
  ) pwm (
      .clk     (clk),
      .rst     (rst),
      .hard_rst(hard_rst),
      .start   (start),
      .probe   (scanning),
      .divider (PANEL_DIMMING != 0 ? 4'd15 : divider_latched),
      .locked  (locked),
      .quiet   (quiet),
      .dark    (dark),
      .starting(starting),
      .ending  (ending),
      .gsclk   (gsclk),
      .blank   (blank),
      .wdtrg   (wdtrg)
  );

  tlc_row_scan #(
      .ROWS      (ROWS),
      .ACTIVE_LOW(ROW_ACTIVE_LOW),
      .TAIL      (TAIL),
      .DEAD      (cycles(ROW_DEAD_NS)),
      .BINARY    (ROW_BINARY),
      .SETUP     (cycles(50)),
      .HARD_RESET(HARD_RESET)
  ) rows (
      .clk    (clk),
      .rst    (hard_rst),
      .blank  (blank),
      .enable (row_wanted),
      .index  (one_row ? tested_row : next_row),
      .settled(row_settled),
      .row    (row)
  );

  tlc_sync #(
      .WIDTH     (2),
      .HARD_RESET(HARD_RESET)
  ) sync (
      .clk(clk),
      .rst(rst),
      .d  (~{xdown1, xdown2}),
      .q  ({fault_hot, line_low})
  );

  tlc5911_commands #(
      .ROWS        (ROWS),
      .SETTLE      (SETTLE),
      .TEST_ANY_ROW(TEST_ANY_ROW),
      .HARD_RESET  (HARD_RESET)
  ) commands (
      .clk        (clk),
      .rst        (rst),
      .cmd_valid  (cmd_valid),
      .cmd        (cmd),
      .cmd_row    (status_chip),
      .cmd_ready  (cmd_ready),
      .fault_open (fault_open),
      .fault_chain(fault_chain),
      .scan_wanted(scan_wanted),
      .scanning   (scanning),
      .one_row    (one_row),
      .row        (tested_row),
      .any_open   (any_open),
      .mismatch   (mismatch),
      .line_low   (line_low),
      .line_broken(line_broken),
      .tsena      (tsena),
      .xdwn2tst   (xdwn2tst)
  );

  tlc5911_scan #(
      .CHIPS     (CHIPS),
      .HARD_RESET(HARD_RESET)
  ) scan (
      .clk          (clk),
      .rst          (rst),
      .begins       (scan_begins),
      .scanning     (scanning),
      .checking     (checking),
      .probing      (probing),
      .any_open     (any_open),
      .mismatch     (mismatch),
      .live         (live),
      .channel      (channel),
      .dc           (dc_data),
      .word         (scan_word),
      .loading      (loading),
      .shifting     (shifting),
      .ending       (ending),
      .step_done    (step_done),
      .din          (din),
      .dout         (dout),
      .hot          (fault_hot),
      .line_low     (line_low),
      .line_broken  (line_broken),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
