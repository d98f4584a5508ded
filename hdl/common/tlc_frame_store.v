// The write side of docs/host-port.md: range checks, gamma, back buffers, commit, and the copy to
// the front buffers that a sequencer reads.
//
// After a reset `clearing` is high for 2 * WORDS clocks or so, while back and front buffers are
// given their defaults. After a commit `pending` is high until the sequencer has allowed the copy
// and it is done, WORDS + 2 clocks later. The front buffers change at no other time.
`default_nettype none

module tlc_frame_store #(
    parameter CHIPS      = 1,
    parameter LANES      = 1,
    parameter ROWS       = 1,
    parameter GS_BITS    = 12,  // wr_sel 0, per row and channel
    parameter DC_BITS    = 0,   // wr_sel 1, per channel; 0 leaves it out
    parameter BC_BITS    = 0,   // wr_sel 2, per chip; 0 leaves it out
    parameter GAMMA_X100 = 0,

    // Derived: do not set.
    parameter ROW_BITS     = ROWS > 1 ? $clog2(ROWS) : 1,
    parameter CHIP_BITS    = CHIPS > 1 ? $clog2(CHIPS) : 1,
    parameter CHANNEL_BITS = CHIP_BITS + 4,
    parameter DC_WIDTH     = DC_BITS > 0 ? DC_BITS : 1,
    parameter BC_WIDTH     = BC_BITS > 0 ? BC_BITS : 1
) (
    input wire clk,
    input wire rst,

    output wire        ready,
    input  wire        wr_en,
    input  wire [ 1:0] wr_sel,
    input  wire [15:0] wr_addr,
    input  wire [11:0] wr_data,
    input  wire        commit,

    output wire clearing,
    output wire pending,  // a commit waits, or is being copied
    input  wire copy,     // start the copy if one waits: a pulse, or held until `copied`
    output wire copied,   // one clock, as `pending` falls. Never for a copy cut by a reset

    // High from the end of clearing, or of a copy that brought a write to the plane, until taken.
    output wire dc_changed,
    input  wire dc_taken,
    output wire bc_changed,
    input  wire bc_taken,

    // Data follows its address by one clock, lane 0 lowest. A channel is {chip, output} in a lane.
    input  wire [      ROW_BITS-1:0] gs_row,
    input  wire [  CHANNEL_BITS-1:0] gs_channel,
    output wire [ LANES*GS_BITS-1:0] gs_data,
    input  wire [  CHANNEL_BITS-1:0] dc_channel,
    output wire [LANES*DC_WIDTH-1:0] dc_data,
    input  wire [     CHIP_BITS-1:0] bc_chip,
    output wire [LANES*BC_WIDTH-1:0] bc_data
);

  localparam ALL_CHIPS = LANES * CHIPS;
  localparam CHANNELS = 16 * ALL_CHIPS;
  localparam WORDS = ROWS * CHANNELS;
  localparam WORD_BITS = $clog2(WORDS);
  localparam integer LAST_WORD_BUT_ONE = WORDS - 2;
  localparam integer LAST_CHANNEL_BUT_ONE = 16 * CHIPS - 2;
  localparam [LANES-1:0] FIRST_LANE = 1;

  // addr < limit, bit by bit: synthesis tools spend a carry chain on `<`, even with a constant.
  function below(input [15:0] addr, input integer limit);
    integer i;
    begin
      below = 1'b0;
      for (i = 0; i < 16; i = i + 1) below = limit[i] ? below || !addr[i] : below && !addr[i];
      below = below || limit[16];
    end
  endfunction

  // A walk visits every word. The first after a reset fills the back buffers; all others copy.
  reg filled = 1'b0, resting = 1'b0, last_word = 1'b0, last_channel = 1'b0;
  reg [WORD_BITS-1:0] word = 0;
  reg [CHANNEL_BITS-1:0] channel = 0;
  reg [LANES-1:0] lane = FIRST_LANE;
  reg [ROW_BITS-1:0] row = 0;

  // The same position a clock later, when the word fetched is stored.
  wire [LANES-1:0] store_lane;
  reg [ROW_BITS-1:0] store_row;
  reg [CHANNEL_BITS-1:0] store_channel;

  // A write, a clock after the host or the fill made it. Bit n of the flags is for wr_sel n.
  wire [2:0] write;
  wire [2:1] dirty, changed;
  reg [WORD_BITS-1:0] write_addr;
  reg [GS_BITS-1:0] linear_value;
  reg [DC_WIDTH-1:0] dc_value;
  reg [BC_WIDTH-1:0] bc_value;
  wire [GS_BITS-1:0] gs_value;

  wire primed, finishing;
  wire fetch = filled && !resting;
  wire capture = wr_en || !filled;
  wire committing = commit && ready;
  wire copy_starts = copy && pending && !finishing;
  wire [2:0] addressed = {
    wr_sel == 2'd2 && below(wr_addr, ALL_CHIPS),
    wr_sel == 2'd1 && below(wr_addr, CHANNELS),
    wr_sel == 2'd0 && below(wr_addr, WORDS)
  };

  // The flags are one register, and the rest is behind one test, so idle clocks simulate quickly.
  reg [LANES+11:0] flags = 0;
  assign {store_lane, write, dirty, changed, finishing, copied, primed, ready, pending} = flags;
  wire [LANES+11:0] flags_d = {
    fetch ? lane : {LANES{1'b0}},
    wr_en && ready ? addressed : {3{!filled}},
    finishing ? 2'b00 : dirty | write[2:1],
    rst ? 2'b00 : (changed & ~{bc_taken, dc_taken}) | (finishing ? dirty : 2'b00),
    rst ? 2'b00 : {last_word && filled, finishing && primed},
    rst ? 3'b000 : finishing ? 3'b110 : committing ? 3'b101 : {primed, ready, pending}
  };
  wire active = capture || !resting || copy_starts || last_word || rst;

  assign clearing = !primed;
  assign {bc_changed, dc_changed} = changed;

  always @(posedge clk) begin
    flags <= flags_d;
    if (active) begin
      if (capture) begin
        write_addr <= filled ? wr_addr[WORD_BITS-1:0] : word;
        linear_value <= filled ? wr_data[GS_BITS-1:0] : {GS_BITS{1'b0}};
        dc_value <= filled ? wr_data[DC_WIDTH-1:0] : {DC_WIDTH{1'b1}};
        bc_value <= filled ? wr_data[BC_WIDTH-1:0] : {BC_WIDTH{1'b1}};
      end

      if (!resting) begin
        word <= word + 1'b1;
        channel <= channel + 1'b1;
        last_word <= word == LAST_WORD_BUT_ONE[WORD_BITS-1:0];
        last_channel <= channel == LAST_CHANNEL_BUT_ONE[CHANNEL_BITS-1:0];
        if (last_channel) begin
          channel <= 0;
          lane <= lane << 1 | lane >> (LANES - 1);
          if (ROWS > 1 && lane[LANES-1]) row <= row + 1'b1;
        end
        if (last_word) {filled, resting} <= {1'b1, filled};
        {store_row, store_channel} <= {row, channel};
      end else if (copy_starts) resting <= 1'b0;

      if (rst || last_word) {word, row} <= 0;
      if (rst) begin
        {filled, resting, last_word, last_channel, channel} <= 0;
        lane <= FIRST_LANE;
      end
    end
  end

  generate
    if (GAMMA_X100 != 0) begin : g_gamma
      tlc_gamma #(
          .BITS      (GS_BITS),
          .GAMMA_X100(GAMMA_X100)
      ) gamma (
          .clk  (clk),
          .read (capture),
          .value(filled ? wr_data[7:0] : 8'd0),
          .level(gs_value)
      );
    end else begin : g_linear
      assign gs_value = linear_value;
    end
  endgenerate

  localparam GS_FRONT_BITS = $clog2(ROWS) + CHANNEL_BITS;
  wire [ROW_BITS+CHANNEL_BITS-1:0] gs_store_addr = {store_row, store_channel};
  wire [ROW_BITS+CHANNEL_BITS-1:0] gs_read_addr = {gs_row, gs_channel};

  tlc_frame_plane #(
      .BITS      (GS_BITS),
      .LANES     (LANES),
      .BACK_BITS (WORD_BITS),
      .FRONT_BITS(GS_FRONT_BITS),
      .BACK_WORDS(WORDS)
  ) gs (
      .clk       (clk),
      .write     (write[0]),
      .write_addr(write_addr),
      .write_data(gs_value),
      .fetch     (fetch),
      .fetch_addr(word),
      .store     (store_lane),
      .store_addr(gs_store_addr[GS_FRONT_BITS-1:0]),
      .read_addr (gs_read_addr[GS_FRONT_BITS-1:0]),
      .read_data (gs_data)
  );

  // The planes without rows are copied along with row 0.
  wire [LANES-1:0] store_once = ROWS == 1 || store_row == 0 ? store_lane : {LANES{1'b0}};

  generate
    if (DC_BITS > 0) begin : g_dc
      localparam BACK_BITS = $clog2(CHANNELS);

      tlc_frame_plane #(
          .BITS      (DC_BITS),
          .LANES     (LANES),
          .BACK_BITS (BACK_BITS),
          .FRONT_BITS(CHANNEL_BITS),
          .BACK_WORDS(CHANNELS)
      ) dc (
          .clk       (clk),
          .write     (write[1]),
          .write_addr(write_addr[BACK_BITS-1:0]),
          .write_data(dc_value),
          .fetch     (fetch),
          .fetch_addr(word[BACK_BITS-1:0]),
          .store     (store_once),
          .store_addr(store_channel),
          .read_addr (dc_channel),
          .read_data (dc_data)
      );
    end else begin : g_no_dc
      assign dc_data = 0;
    end

    if (BC_BITS > 0) begin : g_bc
      localparam BACK_BITS = ALL_CHIPS > 1 ? $clog2(ALL_CHIPS) : 1;
      wire [WORD_BITS-1:0] chip = word >> 4;
      wire unused = &chip;

      tlc_frame_plane #(
          .BITS      (BC_BITS),
          .LANES     (LANES),
          .BACK_BITS (BACK_BITS),
          .FRONT_BITS(CHIP_BITS),
          .BACK_WORDS(1 << BACK_BITS)
      ) bc (
          .clk       (clk),
          .write     (write[2]),
          .write_addr(write_addr[BACK_BITS-1:0]),
          .write_data(bc_value),
          .fetch     (fetch),
          .fetch_addr(chip[BACK_BITS-1:0]),
          .store     (store_once),
          .store_addr(store_channel[CHANNEL_BITS-1:4]),
          .read_addr (bc_chip),
          .read_data (bc_data)
      );
    end else begin : g_no_bc
      assign bc_data = 0;
    end
  endgenerate

  // Which of these bits are needed depends on the parameters.
  wire unused = &{wr_data, gs_store_addr, gs_read_addr, store_once, dc_channel, bc_chip};
  wire unused_values = &{linear_value, dc_value, bc_value};

endmodule

`default_nettype wire
