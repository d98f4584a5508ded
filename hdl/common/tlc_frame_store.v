// The write side of docs/host-port.md: range checks, gamma, back buffers, commit, and the copy to
// the front buffers that a sequencer reads.
//
// After a reset `clearing` is high while back and front buffers are given their defaults, two clocks
// for each word. After a commit `pending` is high until the sequencer has allowed the copy and it
// is done, a clock for each word and two more. The front buffers change at no other time.
//
// DC_AS_ROW saves a wide memory where grayscale and dot correction are never read on one clock. Dot
// correction is then the low bits of row number ROWS. It is copied after the rows, if it was written.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_frame_store #(
    parameter CHIPS         = 1,
    parameter LANES         = 1,
    parameter ROWS          = 1,
    parameter GS_BITS       = 12,  // wr_sel 0, per row and channel
    parameter DC_BITS       = 0,   // wr_sel 1, per channel; 0 leaves it out
    parameter BC_BITS       = 0,   // wr_sel 2, per chip and group; 0 leaves it out
    parameter GAMMA_X100    = 0,
    parameter DC_AS_ROW     = 0,   // 1 needs GS_BITS > DC_BITS
    parameter HARD_RESET    = 0,
    parameter CHIP_CHANNELS = 16,  // outputs of one chip
    parameter DATA_BITS     = 12,  // of wr_data
    parameter BC_GROUPS     = 1,   // brightness values of one chip, up to half of CHIP_CHANNELS

    // Derived: do not set.
    parameter ROW_BITS     = ROWS + DC_AS_ROW > 1 ? $clog2(ROWS + DC_AS_ROW) : 1,
    parameter CHIP_BITS    = CHIPS * BC_GROUPS > 1 ? $clog2(CHIPS * BC_GROUPS) : 1,
    parameter CHANNEL_BITS = $clog2((CHIPS > 1 ? CHIPS : 2) * CHIP_CHANNELS),
    parameter DC_WIDTH     = DC_BITS > 0 ? DC_BITS : 1,
    parameter BC_WIDTH     = BC_BITS > 0 ? BC_BITS : 1
) (
    input wire clk,
    input wire rst,

    output wire                 ready,
    input  wire                 wr_en,
    input  wire [          1:0] wr_sel,
    input  wire [         15:0] wr_addr,
    input  wire [DATA_BITS-1:0] wr_data,
    input  wire                 commit,

    output wire clearing,
    output wire pending,   // a commit waits, or is being copied
    input  wire copy,      // start the copy if one waits: a pulse, or held until `copied`
    output reg  copied,    // one clock, as `pending` falls. Never for a copy cut by a reset

    // High from the end of clearing, or of a copy that brought a write to the plane, until taken.
    output reg  dc_changed,
    input  wire dc_taken,
    output reg  bc_changed,
    input  wire bc_taken,

    // Data follows its address by one clock, lane 0 lowest. Within a lane, a channel is
    // CHIP_CHANNELS * chip + output, and `bc_chip` is BC_GROUPS * chip + group.
    input  wire [      ROW_BITS-1:0] gs_row,
    input  wire [  CHANNEL_BITS-1:0] gs_channel,
    output wire [ LANES*GS_BITS-1:0] gs_data,
    input  wire [  CHANNEL_BITS-1:0] dc_channel,
    output wire [LANES*DC_WIDTH-1:0] dc_data,
    input  wire [     CHIP_BITS-1:0] bc_chip,
    output wire [LANES*BC_WIDTH-1:0] bc_data
);

  localparam [1:0] GRAYSCALE = 0, DOT_CORRECTION = 1, BRIGHTNESS = 2;  // wr_sel
  localparam integer ALL_CHIPS = LANES * CHIPS;
  localparam integer CHANNELS = CHIP_CHANNELS * ALL_CHIPS;
  localparam integer GROUPS = BC_GROUPS * ALL_CHIPS;
  localparam integer WORDS = ROWS * CHANNELS;
  localparam WORD_BITS = $clog2(WORDS);

  // The walk, and what it has to bring.

  reg dc_written, bc_written;  // since the last copy
  wire primed, filling, fetching, finishing;
  wire [WORD_BITS-1:0] word;
  wire [ROW_BITS-1:0] row;
  wire [LANES-1:0] lane;
  wire [CHANNEL_BITS-1:0] channel;

  tlc_frame_walk #(
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .ROWS         (ROWS),
      .EXTRA_ROW    (DC_AS_ROW),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(CHIP_CHANNELS)
  ) walk (
      .clk       (clk),
      .rst       (rst),
      .commit    (commit),
      .copy      (copy),
      .with_extra(dc_written),
      .ready     (ready),
      .pending   (pending),
      .primed    (primed),
      .filling   (filling),
      .fetching  (fetching),
      .finishing (finishing),
      .word      (word),
      .row       (row),
      .lane      (lane),
      .channel   (channel)
  );

  assign clearing = !primed;

  // A write reaches its back buffer a clock after the host or the fill made it.

  wire is_word, is_channel, is_group;

  tlc_below #(.LIMIT(WORDS)) words (.value(wr_addr), .below(is_word));
  tlc_below #(.LIMIT(CHANNELS)) channels (.value(wr_addr), .below(is_channel));
  tlc_below #(.LIMIT(GROUPS)) groups (.value(wr_addr), .below(is_group));

  wire taking = wr_en && ready;

  reg write_gs, write_dc, write_bc;
  reg [WORD_BITS-1:0] write_addr;
  reg [GS_BITS-1:0] linear;
  reg [DC_WIDTH-1:0] dc_value;
  reg [BC_WIDTH-1:0] bc_value;
  wire [GS_BITS-1:0] gs_value;

  always @(posedge clk)
    if (filling) begin
      write_gs   <= 1'b1;
      write_dc   <= 1'b1;
      write_bc   <= 1'b1;
      write_addr <= word;
      linear     <= 0;
      dc_value   <= {DC_WIDTH{1'b1}};
      bc_value   <= {BC_WIDTH{1'b1}};
    end else if (taking) begin
      write_gs   <= wr_sel == GRAYSCALE && is_word;
      write_dc   <= wr_sel == DOT_CORRECTION && is_channel;
      write_bc   <= wr_sel == BRIGHTNESS && is_group;
      write_addr <= wr_addr[WORD_BITS-1:0];
      linear     <= wr_data[GS_BITS-1:0];
      dc_value   <= wr_data[DC_WIDTH-1:0];
      bc_value   <= wr_data[BC_WIDTH-1:0];
    end else begin
      write_gs <= 1'b0;
      write_dc <= 1'b0;
      write_bc <= 1'b0;
    end

  generate
    if (GAMMA_X100 != 0) begin : g_gamma
      tlc_gamma #(
          .BITS      (GS_BITS),
          .GAMMA_X100(GAMMA_X100)
      ) gamma (
          .clk  (clk),
          .read (taking || filling),
          .value(filling ? 8'd0 : wr_data[7:0]),
          .level(gs_value)
      );
    end else begin : g_linear
      assign gs_value = linear;
    end
  endgenerate

  // What the sequencer is told. The defaults count as written.

  initial
    if (HARD_RESET == 0) begin
      copied     = 1'b0;
      dc_written = 1'b1;
      dc_changed = 1'b0;
      bc_written = 1'b1;
      bc_changed = 1'b0;
    end

  always @(posedge clk) begin
    copied <= 1'b0;
    if (write_dc) dc_written <= 1'b1;
    if (write_bc) bc_written <= 1'b1;
    if (dc_taken) dc_changed <= 1'b0;
    if (bc_taken) bc_changed <= 1'b0;

    if (rst) begin
      dc_written <= 1'b1;
      dc_changed <= 1'b0;
      bc_written <= 1'b1;
      bc_changed <= 1'b0;
    end else if (finishing) begin
      copied     <= primed;
      dc_written <= 1'b0;
      bc_written <= 1'b0;
      if (dc_written) dc_changed <= 1'b1;
      if (bc_written) bc_changed <= 1'b1;
    end
  end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(silent_until_primed, primed || !copied && !dc_changed && !bc_changed && dc_written && bc_written)
  `TLC_INVARIANT(copied_ends_pending, !(copied && pending))
`endif

  // The buffers. A word is stored in the front buffer a clock after it was fetched from the back.

  reg [LANES-1:0] store_lane;
  reg [ROW_BITS-1:0] store_row;
  reg [CHANNEL_BITS-1:0] store_channel;

  always @(posedge clk)
    if (fetching) begin
      store_lane    <= lane;
      store_row     <= row;
      store_channel <= channel;
    end else store_lane <= 0;

  // With one row, the row's bit is dropped from these.
  localparam FRONT_BITS = $clog2(ROWS + DC_AS_ROW) + CHANNEL_BITS;
  wire [ROW_BITS+CHANNEL_BITS-1:0] store_addr = {store_row, store_channel};
  wire [ROW_BITS+CHANNEL_BITS-1:0] read_addr = {gs_row, gs_channel};

  // What has no rows is stored along with row 0.
  wire [LANES-1:0] store_once = store_row == 0 ? store_lane : 0;

  wire [GS_BITS-1:0] gs_fetched, gs_stored;
  wire [DC_WIDTH-1:0] dc_fetched;

  tlc_ram #(
      .BITS (GS_BITS),
      .WORDS(WORDS)
  ) gs_back (
      .clk       (clk),
      .write     (write_gs),
      .write_addr(write_addr),
      .write_data(gs_value),
      .read      (fetching),
      .read_addr (word),
      .read_data (gs_fetched)
  );

  tlc_ram #(
      .BITS (GS_BITS),
      .LANES(LANES),
      .WORDS((ROWS + DC_AS_ROW) << CHANNEL_BITS)
  ) gs_front (
      .clk       (clk),
      .write     (store_lane),
      .write_addr(store_addr[FRONT_BITS-1:0]),
      .write_data(gs_stored),
      .read      (1'b1),
      .read_addr (read_addr[FRONT_BITS-1:0]),
      .read_data (gs_data)
  );

  generate
    if (DC_BITS > 0) begin : g_dc
      localparam BACK_BITS = $clog2(CHANNELS);

      tlc_ram #(
          .BITS (DC_BITS),
          .WORDS(CHANNELS)
      ) back (
          .clk       (clk),
          .write     (write_dc),
          .write_addr(write_addr[BACK_BITS-1:0]),
          .write_data(dc_value),
          .read      (fetching),
          .read_addr (word[BACK_BITS-1:0]),
          .read_data (dc_fetched)
      );
    end else begin : g_no_dc
      assign dc_fetched = 0;
    end

    if (DC_AS_ROW != 0) begin : g_dc_row
      assign gs_stored[DC_BITS-1:0] = store_row == ROWS[ROW_BITS-1:0] ? dc_fetched : gs_fetched[DC_BITS-1:0];
      assign gs_stored[GS_BITS-1:DC_BITS] = gs_fetched[GS_BITS-1:DC_BITS];
    end else begin : g_no_dc_row
      assign gs_stored = gs_fetched;
    end

    if (DC_BITS > 0 && DC_AS_ROW == 0) begin : g_dc_front
      tlc_ram #(
          .BITS (DC_BITS),
          .LANES(LANES),
          .WORDS(1 << CHANNEL_BITS)
      ) front (
          .clk       (clk),
          .write     (store_once),
          .write_addr(store_channel),
          .write_data(dc_fetched),
          .read      (1'b1),
          .read_addr (dc_channel),
          .read_data (dc_data)
      );
    end else begin : g_no_dc_front
      assign dc_data = 0;
    end

    if (BC_BITS > 0) begin : g_bc
      // A lane's values are copied along with its first channels.
      localparam BACK_BITS = GROUPS > 1 ? $clog2(GROUPS) : 1;
      localparam integer LANE_GROUPS = BC_GROUPS * CHIPS;
      reg [BACK_BITS-1:0] group;
      reg stores;
      wire in_groups = channel < LANE_GROUPS[CHANNEL_BITS-1:0];
      wire [BC_BITS-1:0] fetched;

      always @(posedge clk) begin
        if (!fetching) group <= 0;
        else if (in_groups) group <= group + 1'b1;
        stores <= in_groups;
      end

      tlc_ram #(
          .BITS (BC_BITS),
          .WORDS(1 << BACK_BITS)
      ) back (
          .clk       (clk),
          .write     (write_bc),
          .write_addr(write_addr[BACK_BITS-1:0]),
          .write_data(bc_value),
          .read      (fetching),
          .read_addr (group),
          .read_data (fetched)
      );

      tlc_ram #(
          .BITS (BC_BITS),
          .LANES(LANES),
          .WORDS(1 << CHIP_BITS)
      ) front (
          .clk       (clk),
          .write     (store_once & {LANES{stores}}),
          .write_addr(store_channel[CHIP_BITS-1:0]),
          .write_data(fetched),
          .read      (1'b1),
          .read_addr (bc_chip),
          .read_data (bc_data)
      );
    end else begin : g_no_bc
      assign bc_data = 0;
    end
  endgenerate

  // Which of these bits are needed depends on the parameters.
  wire unused_inputs = &{wr_data, dc_channel, bc_chip, read_addr[ROW_BITS+CHANNEL_BITS-1]};
  wire unused = &{linear, dc_value, bc_value, dc_fetched, store_addr, store_once};

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
