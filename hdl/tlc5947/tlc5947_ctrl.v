// Controller for chains of TLC5947 (TI data sheet SBVS114B). See docs/chips/tlc5947.md and
// docs/host-port.md.
//
// The chip repeats its PWM period by itself, so the pins move only for a new frame. XLAT alone would
// darken the rest of the period, up to 1.7 ms. So it rises inside a short pulse of BLANK, which
// starts a new period at once.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5947_ctrl #(
    parameter CLK_HZ       = 60000000,
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter MARGIN_NS    = 0,
    parameter GAMMA_X100   = 0,
    parameter SCLK_MAX_HZ  = 30000000,
    parameter FRAME_MAX_HZ = 585,
    parameter HARD_RESET   = 0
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
    output wire [23:0] status_open,
    output wire [23:0] status_tested,
    output wire        status_hot,
    output wire        status_broken,
    output wire        fault_open,
    output wire        fault_hot,
    output wire        fault_chain,

    output wire             sclk,
    output wire [LANES-1:0] sin,
    output wire             xlat,
    output wire             blank
);

  tlc_check_params #(
      .CLK_HZ       (CLK_HZ),
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .MARGIN_NS    (MARGIN_NS),
      .GAMMA_X100   (GAMMA_X100),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(24),
      .LONG_CHAINS  (1)
  ) check_params ();

  generate
    if (ROWS != 1) begin : g_rows
      ROWS_must_be_1_as_rows_cannot_be_kept_in_step_with_the_oscillator_in_the_chip stop ();
    end
    if (SCLK_MAX_HZ < 100000 || SCLK_MAX_HZ > 30000000) begin : g_sclk_max_hz
      SCLK_MAX_HZ_must_be_100_kHz_to_30_MHz stop ();
    end
    // A period starts on the fifth clock of the oscillator and lasts 4096, at 2.4 MHz or more.
    if (FRAME_MAX_HZ < 1 || FRAME_MAX_HZ > 585) begin : g_frame_max_hz
      FRAME_MAX_HZ_must_be_1_to_585 stop ();
    end
  endgenerate

  function integer max(input integer a, input integer b);
    max = a > b ? a : b;
  endfunction

  // Clocks in one period of `hz`, or longer.
  function integer period(input integer hz);
    period = (CLK_HZ + hz - 1) / max(hz, 1);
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

  // In a chain fSCLK is halved, and the low half must cover td0 and the next chip's tsu0.
  localparam integer SHORTEST_PERIOD = max(period(SCLK_MAX_HZ), CHIPS > 1 ? period(15000000) : 0);
  localparam integer SCLK_LOW = max(cycles(CHIPS > 1 ? 25 + 5 : 10), (SHORTEST_PERIOD + 1) / 2);  // twl0, tsu0
  localparam integer SCLK_HIGH = max(cycles(12), SHORTEST_PERIOD - SCLK_LOW);  // twh0, th0, th1

  localparam integer BLANK_LEAD = cycles(1);
  localparam integer LATCH_HIGH = cycles(30);  // twh1, tsu2
  localparam integer RECOVERY = cycles(100);  // tsu1

  // An orderly reset may leave a whole frame to be shifted and latched, in the dark.
  localparam integer WIND_DOWN = 288 * CHIPS * (SCLK_LOW + SCLK_HIGH) + BLANK_LEAD + LATCH_HIGH + RECOVERY + 8;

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

  localparam CHANNEL_BITS = $clog2(24 * max(CHIPS, 2));

  wire clearing, pending, copy, copied, dc_changed, bc_changed;
  wire offered, takes, shifting;
  wire [CHANNEL_BITS-1:0] channel;
  wire [LANES*12-1:0] levels;
  wire [LANES-1:0] no_dc, no_bc;

  tlc_frame_store #(
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .GS_BITS      (12),
      .GAMMA_X100   (GAMMA_X100),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(24)
  ) store (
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
      .copied    (copied),
      .dc_changed(dc_changed),
      .dc_taken  (1'b0),
      .bc_changed(bc_changed),
      .bc_taken  (1'b0),
      .gs_row    (1'b0),
      .gs_channel(channel),
      .gs_data   (levels),
      .dc_channel(channel),
      .dc_data   (no_dc),
      .bc_chip   ({$clog2(max(CHIPS, 2)) {1'b0}}),
      .bc_data   (no_bc)
  );

  tlc5947_sequencer #(
      .CHANNELS    (24 * CHIPS),
      .CHANNEL_BITS(CHANNEL_BITS),
      .BLANK_LEAD  (BLANK_LEAD),
      .LATCH_HIGH  (LATCH_HIGH),
      .RECOVERY    (RECOVERY),
      .SHOW        (period(FRAME_MAX_HZ)),
      .HARD_RESET  (HARD_RESET)
  ) sequencer (
      .clk     (clk),
      .rst     (rst),
      .hard_rst(hard_rst),
      .copy    (copy),
      .copied  (copied),
      .shown   (shown),
      .channel (channel),
      .offered (offered),
      .takes   (takes),
      .shifting(shifting),
      .xlat    (xlat),
      .blank   (blank)
  );

  tlc_serializer #(
      .LANES     (LANES),
      .BITS      (12),
      .LOW       (SCLK_LOW),
      .HIGH      (SCLK_HIGH),
      .HARD_RESET(HARD_RESET)
  ) serializer (
      .clk     (clk),
      .hard_rst(hard_rst),
      .offered (offered),
      .words   (levels),
      .last_bit(4'd11),
      .takes   (takes),
      .busy    (shifting),
      .sclk    (sclk),
      .sdata   (sin)
  );

  // The chip reports nothing, so every command is over after one clock.
  reg commanded;

  initial if (HARD_RESET == 0) commanded = 1'b0;
  always @(posedge clk) commanded <= cmd_valid && cmd_ready;

  assign cmd_ready = !commanded && !rst;
  assign {status_open, status_tested, status_hot, status_broken} = 0;
  assign {fault_open, fault_hot, fault_chain} = 0;

  wire unused = &{cmd, status_chip, clearing, pending, dc_changed, bc_changed, no_dc, no_bc};

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
