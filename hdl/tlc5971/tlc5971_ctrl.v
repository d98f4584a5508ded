// Controller for chains of TLC5971 (TI data sheet SBVS146D) and, with SCKI_MAX_HZ at 10 MHz or
// less, of TLC59711. See docs/chips/tlc5971.md and docs/host-port.md.
//
// The chips run on their own oscillators and repeat their PWM period, so the pins move only for a
// new frame. A pause of SCKI latches it. The period is not restarted, so the light has no gap.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5971_ctrl #(
    parameter CLK_HZ       = 60000000,
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter MARGIN_NS    = 0,
    parameter GAMMA_X100   = 0,
    parameter SCKI_MAX_HZ  = 20000000,
    parameter FRAME_MAX_HZ = 11700,
    parameter HARD_RESET   = 0
) (
    input wire clk,
    input wire rst,

    output wire        ready,
    input  wire        wr_en,
    input  wire [ 1:0] wr_sel,
    input  wire [15:0] wr_addr,
    input  wire [15:0] wr_data,
    input  wire        commit,
    output wire        shown,

    input  wire        cmd_valid,
    input  wire [ 2:0] cmd,
    output wire        cmd_ready,
    input  wire [ 9:0] status_chip,
    output wire [11:0] status_open,
    output wire [11:0] status_tested,
    output wire        status_hot,
    output wire        status_broken,
    output wire        fault_open,
    output wire        fault_hot,
    output wire        fault_chain,

    output wire             scki,
    output wire [LANES-1:0] sdti
);

  tlc_check_params #(
      .CLK_HZ       (CLK_HZ),
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .MARGIN_NS    (MARGIN_NS),
      .GAMMA_X100   (GAMMA_X100),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(12),
      .LONG_CHAINS  (1)
  ) check_params ();

  generate
    if (ROWS != 1) begin : g_rows
      ROWS_must_be_1_as_rows_cannot_be_kept_in_step_with_the_oscillator_in_the_chip stop ();
    end
    if (SCKI_MAX_HZ < 100000 || SCKI_MAX_HZ > 20000000) begin : g_scki_max_hz
      SCKI_MAX_HZ_must_be_100_kHz_to_20_MHz stop ();
    end
    // One of the period's 128 segments lasts 512 clocks of the oscillator, at 6 MHz or more.
    if (FRAME_MAX_HZ < 1 || FRAME_MAX_HZ > 11700) begin : g_frame_max_hz
      FRAME_MAX_HZ_must_be_1_to_11700 stop ();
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

  localparam integer SCKI_LOW = max(cycles(10), (period(SCKI_MAX_HZ) + 1) / 2);  // twl, tsu
  localparam integer SCKI_HIGH = max(cycles(10), period(SCKI_MAX_HZ) - SCKI_LOW);  // twh, th
  localparam integer SCKI_PERIOD = SCKI_LOW + SCKI_HIGH;

  // Section 8.5.5. The chip latches after 8 periods of SCKI, which it measures with its oscillator, so
  // it may be 8 of the slowest oscillator's clocks late. The next frame must wait for 8 more.
  localparam integer PAUSE = 8 * SCKI_PERIOD + cycles(2 * 1340);

  // An orderly reset may find a pause or a packet to finish. A dark frame and its pause follow.
  localparam integer WIND_DOWN = 224 * (CHIPS + 1) * SCKI_PERIOD + 2 * PAUSE + 8;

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

  localparam CHANNEL_BITS = $clog2(12 * max(CHIPS, 2));
  localparam GROUP_BITS = $clog2(3 * CHIPS);

  wire clearing, pending, copy, copied, dc_changed, bc_changed;
  wire offered, takes, shifting, rewinds, dark, packet_ends, frame_ends;
  wire [3:0] last_bit;
  wire [CHANNEL_BITS-1:0] channel;
  wire [GROUP_BITS-1:0] group;
  wire [LANES*16-1:0] levels, words;
  wire [LANES*7-1:0] brightness;
  wire [LANES-1:0] no_dc;

  tlc_frame_store #(
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .GS_BITS      (16),
      .BC_BITS      (7),
      .GAMMA_X100   (GAMMA_X100),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(12),
      .DATA_BITS    (16),
      .BC_GROUPS    (3)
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
      .bc_chip   (group),
      .bc_data   (brightness)
  );

  tlc5971_sequencer #(
      .PAUSE     (PAUSE),
      .SHOW      (period(FRAME_MAX_HZ)),
      .HARD_RESET(HARD_RESET)
  ) sequencer (
      .clk        (clk),
      .rst        (rst),
      .hard_rst   (hard_rst),
      .pending    (pending),
      .copy       (copy),
      .copied     (copied),
      .shown      (shown),
      .rewinds    (rewinds),
      .dark       (dark),
      .packet_ends(packet_ends),
      .frame_ends (frame_ends),
      .offered    (offered),
      .shifting   (shifting)
  );

  tlc5971_packets #(
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .CHANNEL_BITS(CHANNEL_BITS),
      .GROUP_BITS  (GROUP_BITS)
  ) packets (
      .clk        (clk),
      .rewinds    (rewinds),
      .dark       (dark),
      .packet_ends(packet_ends),
      .frame_ends (frame_ends),
      .channel    (channel),
      .levels     (levels),
      .group      (group),
      .brightness (brightness),
      .words      (words),
      .last_bit   (last_bit),
      .takes      (takes)
  );

  tlc_serializer #(
      .LANES     (LANES),
      .BITS      (16),
      .LOW       (SCKI_LOW),
      .HIGH      (SCKI_HIGH),
      .HARD_RESET(HARD_RESET)
  ) serializer (
      .clk     (clk),
      .hard_rst(hard_rst),
      .offered (offered),
      .words   (words),
      .last_bit(last_bit),
      .takes   (takes),
      .busy    (shifting),
      .sclk    (scki),
      .sdata   (sdti)
  );

  // The chip reports nothing, so every command is over after one clock.
  reg commanded;

  initial if (HARD_RESET == 0) commanded = 1'b0;
  always @(posedge clk) commanded <= cmd_valid && cmd_ready;

  assign cmd_ready = !commanded && !rst;
  assign {status_open, status_tested, status_hot, status_broken} = 0;
  assign {fault_open, fault_hot, fault_chain} = 0;

  wire unused = &{cmd, status_chip, clearing, dc_changed, bc_changed, no_dc};

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
