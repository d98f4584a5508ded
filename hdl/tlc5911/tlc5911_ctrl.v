// Controller for a chain of TI TLC5911 (SLLS402). Host side: docs/host-port.md.
//
// The next cycle's data is shifted while this one is lit, and latched once the slowest output is
// off. A reset only takes away the right to light: a transfer that has begun is finished and
// latched in the dark, so the chips never see a runt pulse or a partial frame. The sequencer and
// the pins therefore start from initial values.
`default_nettype none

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
    parameter PLLCLK_MAX_HZ  = 16000000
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

    output reg  [     9:0] din = 0,
    output reg             dclk = DPOL == 0,
    output reg             xenable = 1'b1,
    output reg             xlatch = 1'b0,
    output reg  [     1:0] rsel = 0,
    output wire            xoe,
    output wire            dpol,
    output reg  [     6:0] dcdin = 0,
    output reg             dcclk = 1'b0,
    output reg             xdclat = 1'b0,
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
      .GAMMA_X100    (GAMMA_X100)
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
      .PLLCLK_MAX_HZ(PLLCLK_MAX_HZ)
  ) own_params ();

  function integer cycles(input integer ns);
    reg [63:0] count;
    begin
      count  = (64'd1 * ns * CLK_HZ + 64'd999999999) / 64'd1000000000;
      cycles = count[31:0] | {32{|count[63:32]}};
    end
  endfunction

  // Data pins move on ticks, half a DCLK period apart. No setup, hold or width of either port is
  // over 30 ns, and two ticks cover DOUT's 45 ns delay and DIN's 5 ns setup.
  localparam TICK_FOR_LIMITS = cycles(30 + MARGIN_NS);
  localparam TICK_FOR_RATE = (CLK_HZ + 2 * DCLK_MAX_HZ - 1) / (2 * DCLK_MAX_HZ);
  localparam TICK = TICK_FOR_LIMITS > TICK_FOR_RATE ? TICK_FOR_LIMITS : TICK_FOR_RATE;
  localparam TICK_BITS = $clog2(TICK) + 1;
  localparam integer TICK_LOAD = TICK - 2;
  localparam TAIL_NS = 70 + 15 * 45;  // td BLANK-OUT0, and td OUTn-OUTn+1 up to OUT15

  localparam ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1;
  localparam CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1;
  localparam integer LAST_ROW = ROWS - 1;
  localparam integer LAST_CHIP = CHIPS - 1;
  localparam [1:0] RSEL_GS = 2'b00, RSEL_BC = 2'b01, RSEL_DC = 2'b10;  // Table 1

  localparam [3:0] IDLE = 4'd0;  // choose what the next cycle shows
  localparam [3:0] COPY = 4'd1;  // the store copies a committed frame
  localparam [3:0] SELECT = 4'd2;  // RSEL names the first register
  localparam [3:0] DESELECT = 4'd3;  // on to the next register, or to the latches
  localparam [3:0] DATA = 4'd4;  // DCLK idle, a word on DIN
  localparam [3:0] CLOCK = 4'd5;  // DCLK's valid edge
  localparam [3:0] FINISH = 4'd6;  // DCLK idle after the last word
  localparam [3:0] DARK = 4'd8;  // wait for the dark, then open the latch
  localparam [3:0] LATCH = 4'd9;  // close it
  localparam [3:0] NEXT = 4'd10;  // on to the next register, or to the light
  localparam [3:0] START = 4'd12;  // wait for the row, then BLANK falls
  localparam [3:0] PROBE = 4'd13;  // a step of the scan is lit

  reg [3:0] state = IDLE;
  wire may_repeat = !state[3];

  reg live = 1'b0;  // a frame has been committed since the reset
  reg fresh = 1'b0;  // the front buffer has not been shown yet
  reg showing = 1'b0;  // the chips' latches hold the picture
  reg currents = 1'b0;  // this transfer also brings brightness and dot correction
  reg scan_next = 1'b0, last_word = 1'b0;
  reg [TICK_BITS-1:0] tick_timer = 0;
  reg [ROW_BITS-1:0] next_row = 0;
  reg [CHIP_BITS-1:0] chip = LAST_CHIP[CHIP_BITS-1:0];
  reg [3:0] out = 4'd15;
  // The divider's code: as written, as committed, and as latched in the chips.
  reg [3:0] divider_back = 0, divider_front = 0, divider = 0;

  wire pending, copied, dc_changed, bc_changed, unused_clearing;
  wire locked, quiet, dark, starting, ending, row_settled, scan_wanted, scanning, probing;
  wire [PWM_BITS-1:0] gs_data;
  wire [6:0] dc_data;
  wire [5:0] bc_data;
  wire [9:0] scan_word;

  wire tick = tick_timer[TICK_BITS-1] && !quiet;
  wire first_row = ROWS == 1 || next_row == 0;
  wire chip_done = out == 0 || rsel == RSEL_BC;
  wire may_light = live && (probing || !scanning);
  wire dc_on_port_b = PORT_B != 0 && currents && rsel == RSEL_GS;
  wire write_divider = wr_en && ready && wr_sel == 2'd3 && wr_addr == 0;
  wire [1:0] first_register = !currents ? RSEL_GS : PORT_B != 0 ? RSEL_BC : RSEL_DC;
  wire [1:0] next_register = rsel >> 1;

  // DIN9 is the current code's least significant bit (Figure 4).
  wire [9:0] word = rsel[0] ? {bc_data[0], divider_front, bc_data[5:1]}
      : PORT_B == 0 && rsel[1] ? {3'b000, dc_data}
      : scanning ? scan_word : {{10 - PWM_BITS{1'b0}}, gs_data};

  always @(posedge clk) begin
    tick_timer <= tick_timer[TICK_BITS-1] ? TICK_LOAD[TICK_BITS-1:0] : tick_timer - 1'b1;

    if (tick)
      case (state)
        IDLE: begin
          // What was committed before the command goes first, and a picture parts any two scans.
          currents <= 1'b0;
          if (scanning) state <= first_row ? SELECT : START;
          else if (!first_row) state <= SELECT;
          else if (scan_next) {scan_next, showing} <= 2'b00;
          else if (locked) begin
            scan_next <= scan_wanted;
            currents  <= !showing;
            if (pending) state <= COPY;
            else if (live && (ROWS > 1 || !showing)) state <= SELECT;
          end
        end
        COPY:
        if (fresh) state <= SELECT;
        else if (!pending && !copied) state <= IDLE;  // a reset took the frame away
        SELECT: {state, rsel} <= {DATA, first_register};
        DATA: begin
          {state, dclk, dcclk, xenable, din} <= {CLOCK, DPOL == 0, 2'b00, word};
          if (dc_on_port_b) dcdin <= dc_data;
          if (rsel != RSEL_BC) out <= out - 1'b1;
          if (chip_done) chip <= chip == 0 ? LAST_CHIP[CHIP_BITS-1:0] : chip - 1'b1;
          last_word <= chip_done && chip == 0;
        end
        CLOCK: {state, dclk, dcclk} <= {last_word ? FINISH : DATA, DPOL != 0, dc_on_port_b};
        FINISH: {state, dclk, dcclk} <= {DESELECT, DPOL == 0, 1'b0};
        DESELECT: begin
          xenable <= 1'b1;
          {state, rsel} <= rsel == RSEL_GS ? {DARK, first_register} : {DATA, next_register};
        end
        DARK: if (dark) {state, xlatch, xdclat} <= {LATCH, 1'b1, dc_on_port_b};
        LATCH: {state, xlatch, xdclat, divider} <= {NEXT, 2'b00, divider_front};
        NEXT: {state, rsel} <= {rsel == RSEL_GS ? START : DARK, next_register};
        START: if (!may_light) state <= scanning ? PROBE : IDLE;
        default: if (blank) state <= IDLE;  // PROBE
      endcase

    shown <= 1'b0;
    if (starting && !may_repeat) begin
      state <= scanning ? PROBE : IDLE;
      {shown, fresh, showing} <= {fresh, 1'b0, !scanning};
      next_row <= next_row == LAST_ROW[ROW_BITS-1:0] ? {ROW_BITS{1'b0}} : next_row + 1'b1;
    end

    if (write_divider) divider_back <= wr_data[3:0];
    if (copied) begin
      {live, fresh, divider_front} <= {2'b11, divider_back};
      if (dc_changed || bc_changed || divider_back != divider_front) currents <= 1'b1;
    end

    if (rst) {shown, live, fresh, showing, scan_next, next_row, divider_back} <= 0;
  end

  assign {xoe, bcena, dcena} = 3'b011;
  assign {dpol, gspol, mag} = {DPOL != 0, GSPOL != 0, MAG[2:0]};

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .ROWS      (ROWS),
      .GS_BITS   (PWM_BITS),
      .DC_BITS   (7),
      .BC_BITS   (6),
      .GAMMA_X100(GAMMA_X100)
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
      .copy      (state == COPY && !fresh),
      .copied    (copied),
      .dc_changed(dc_changed),
      .dc_taken  (copied),
      .bc_changed(bc_changed),
      .bc_taken  (copied),
      .gs_row    (next_row),
      .gs_channel({chip, out}),
      .gs_data   (gs_data),
      .dc_channel({chip, out}),
      .dc_data   (dc_data),
      .bc_chip   (chip),
      .bc_data   (bc_data)
  );

  // A single row repeats while a long chain is shifted. A matrix waits in the dark instead, so
  // that every row gets the same light.
  tlc5911_pwm #(
      .CLK_HZ       (CLK_HZ),
      .PWM_BITS     (PWM_BITS),
      .GSPOL        (GSPOL),
      .MAG          (MAG),
      .GSCLK_MAX_HZ (GSCLK_MAX_HZ),
      .PLLCLK_MAX_HZ(PLLCLK_MAX_HZ),
      .SETUP        (cycles(10 + MARGIN_NS)),
      .WIDTH        (cycles(40 + MARGIN_NS)),
      .TAIL         (cycles(TAIL_NS + MARGIN_NS)),
      // The last output turns on, XDOWN2 follows within 1000 ns, and 500 ns are for slow edges.
      .PROBE        (cycles(TAIL_NS + 1000 + 500 + MARGIN_NS) + 2)
  ) pwm (
      .clk     (clk),
      .rst     (rst),
      .start   (may_repeat ? ROWS == 1 && showing : state == START && may_light && row_settled),
      .probe   (scanning),
      .divider (divider),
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
      .TAIL      (cycles(TAIL_NS + MARGIN_NS)),
      .DEAD      (cycles(ROW_DEAD_NS))
  ) rows (
      .clk    (clk),
      .blank  (blank),
      .enable (state == START && may_light),
      .index  (next_row),
      .settled(row_settled),
      .row    (row)
  );

  tlc5911_commands #(
      .CHIPS (CHIPS),
      .SETTLE(cycles(2000))
  ) commands (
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
      .scan_wanted  (scan_wanted),
      .scan_begins  (tick && state == IDLE && first_row && scan_next),
      .scanning     (scanning),
      .probing      (probing),
      .live         (live),
      .channel      ({chip, out}),
      .dc           (dc_data),
      .word         (scan_word),
      .shifting     (tick && state == CLOCK),
      .ending       (ending),
      .step_done    (tick && state == PROBE && blank && first_row),
      .din          (din),
      .dout         (dout),
      .xdown1       (xdown1),
      .xdown2       (xdown2),
      .tsena        (tsena),
      .ledchk       (ledchk),
      .xdwn2tst     (xdwn2tst)
  );

endmodule

`default_nettype wire
