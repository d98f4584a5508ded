// The TLC5942's dot-correction port. `start` shifts 112 * CHIPS bits into every lane.
// An orderly reset lets the shift finish, since nothing could latch a part of a frame.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5942_dc_port #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter STRIDE       = 7,  // bits from one lane to the next in `values`
    parameter PERIOD       = 2,
    parameter CHANNEL_BITS = 5,
    parameter HARD_RESET   = 0
) (
    input wire clk,
    input wire hard_rst,

    input  wire             start,
    output wire [LANES-1:0] differs,  // for a clock: the bit pushed out is not the bit going in

    output wire [CHANNEL_BITS-1:0] next_channel,
    input  wire                    fetched,       // at least every other clock: `values` are its
    input  wire [LANES*STRIDE-1:0] values,

    output wire             dcsclk,
    output wire [LANES-1:0] dcsin,
    input  wire [LANES-1:0] dcsout
);

  localparam [1:0] IDLE = 2'd0;
  localparam [1:0] FETCH = 2'd1;  // the first word may only just have been copied
  localparam [1:0] LOAD = 2'd2;
  localparam [1:0] SHIFT = 2'd3;

  localparam integer LAST_CHANNEL = 16 * CHIPS - 1;

  reg [1:0] state;
  reg [CHANNEL_BITS:0] next_word;  // -1 during channel 0
  reg [2:0] bit_index;  // of the bit on DCSIN
  reg [LANES*STRIDE-1:0] next_values;
  reg [LANES*7-1:0] words;
  reg [LANES-1:0] pushed_out;

  wire rise, fall;
  wire [LANES*7-1:0] next_words;
  wire unused = &next_values;
  wire word_ends = fall && bit_index == 0;
  wire frame_ends = word_ends && next_word[CHANNEL_BITS];

  tlc5942_clock #(
      .PERIOD    (PERIOD),
      .HARD_RESET(HARD_RESET)
  ) clock (
      .clk     (clk),
      .hard_rst(hard_rst),
      .run     (state == SHIFT),
      .pin     (dcsclk),
      .rise    (rise),
      .fall    (fall)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      assign next_words[7*lane+:7] = next_values[STRIDE*lane+:7];
      assign dcsin[lane] = words[7*lane+6];
    end
  endgenerate

  assign next_channel = next_word[CHANNEL_BITS-1:0];
  assign differs = fall ? pushed_out ^ dcsin : 0;

  initial
    if (HARD_RESET == 0) begin
      state = IDLE;
      words = 0;
    end

  always @(posedge clk) begin
    case (state)
      IDLE: if (start) state <= FETCH;
      FETCH: state <= LOAD;
      LOAD: state <= SHIFT;
      SHIFT: if (frame_ends) state <= IDLE;
    endcase

    if (fetched) next_values <= values;
    if (rise) pushed_out <= dcsout;

    if (state == IDLE) next_word <= LAST_CHANNEL[CHANNEL_BITS:0];
    else if (state == LOAD || word_ends && !frame_ends) begin
      words     <= next_words;
      bit_index <= 3'd6;
      next_word <= next_word - 1'b1;
    end else if (fall && !word_ends) begin
      words     <= words << 1;  // what one lane spills into the next never reaches its pin
      bit_index <= bit_index - 1'b1;
    end

    if (hard_rst) begin
      state <= IDLE;
      words <= 0;
    end
  end

`ifdef TLC_FORMAL
  wire [CHANNEL_BITS:0] f_words_left = next_word + 1'b1;
  wire [CHANNEL_BITS+3:0] f_bits_left = f_words_left * 3'd7 + bit_index + 1'b1;  // with this one

  `TLC_INVARIANT(begins, state == IDLE || state == SHIFT || next_word == LAST_CHANNEL)
  `TLC_INVARIANT(position, state != SHIFT || bit_index < 7 && f_bits_left <= 112 * CHIPS)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
