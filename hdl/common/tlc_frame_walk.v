// The order in which tlc_frame_store visits its words, one on each clock, and the commit handshake.
//
// After a reset one walk fills the back buffers with their defaults, and a second copies them to
// the front buffers. From then on a walk is a copy that a commit asked for and `copy` allowed.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_frame_walk #(
    parameter CHIPS         = 1,
    parameter LANES         = 1,
    parameter ROWS          = 1,
    parameter EXTRA_ROW     = 0,  // 1: there is a row number ROWS, which a copy visits last if `with_extra` is high
    parameter HARD_RESET    = 0,
    parameter CHIP_CHANNELS = 16,

    // Derived: do not set.
    parameter WORD_BITS    = $clog2(ROWS * LANES * CHIPS * CHIP_CHANNELS),
    parameter ROW_BITS     = ROWS + EXTRA_ROW > 1 ? $clog2(ROWS + EXTRA_ROW) : 1,
    parameter CHANNEL_BITS = $clog2((CHIPS > 1 ? CHIPS : 2) * CHIP_CHANNELS)
) (
    input wire clk,
    input wire rst,

    input  wire commit,
    input  wire copy,
    input  wire with_extra,
    output reg  ready,
    output reg  pending,
    output reg  primed,      // the front buffers have had their defaults
    output wire filling,
    output wire fetching,
    output wire finishing,   // the last word that was fetched is stored

    // The same word, by the host's address and by its place in the display. The extra row's
    // addresses start from 0 again.
    output reg [   WORD_BITS-1:0] word,
    output reg [    ROW_BITS-1:0] row,
    output reg [       LANES-1:0] lane,    // one-hot
    output reg [CHANNEL_BITS-1:0] channel
);

  localparam [1:0] FILL = 0, COPY = 1, FINISH = 2, REST = 3;
  localparam [LANES-1:0] FIRST_LANE = 1;
  localparam integer ROW_WORDS = CHIP_CHANNELS * CHIPS * LANES;

  // The ends are seen a word early, and registered.
  localparam integer BEFORE_LAST_CHANNEL = CHIP_CHANNELS * CHIPS - 2;
  localparam integer BEFORE_LAST_WORD = ROWS * ROW_WORDS - 2;
  localparam integer BEFORE_LAST_EXTRA = ROW_WORDS - 2;

  reg [1:0] state;
  reg last_channel, last_word;

  assign filling   = state == FILL;
  assign fetching  = state == COPY;
  assign finishing = state == FINISH;

  wire [LANES:0] rotated = {lane, lane[LANES-1]};  // the next lane, under a carry into the row
  wire copy_starts = pending && copy;
  wire walking = filling || fetching;
  wire rewinds = rst || last_word;
  wire in_extra = EXTRA_ROW != 0 && row == ROWS[ROW_BITS-1:0];
  wire extra_follows = EXTRA_ROW != 0 && fetching && with_extra && !in_extra;

  initial
    if (HARD_RESET == 0) begin
      state        = FILL;
      ready        = 1'b0;
      pending      = 1'b0;
      primed       = 1'b0;
      word         = 0;
      row          = 0;
      lane         = FIRST_LANE;
      channel      = 0;
      last_channel = 1'b0;
      last_word    = 1'b0;
    end

  always @(posedge clk) begin
    case (state)
      REST:
      if (copy_starts) state <= COPY;
      else if (commit) begin
        ready   <= 1'b0;
        pending <= 1'b1;
      end
      FILL: if (last_word) state <= COPY;
      COPY: if (last_word && !extra_follows) state <= FINISH;
      FINISH: begin
        state   <= REST;
        ready   <= 1'b1;
        pending <= 1'b0;
        primed  <= 1'b1;
      end
    endcase

    if (rst) begin
      state   <= FILL;
      ready   <= 1'b0;
      pending <= 1'b0;
      primed  <= 1'b0;
    end
  end

  always @(posedge clk)
    if (rewinds) begin
      word         <= 0;
      row          <= extra_follows && !rst ? ROWS[ROW_BITS-1:0] : 0;
      lane         <= FIRST_LANE;
      channel      <= 0;
      last_channel <= 1'b0;
      last_word    <= 1'b0;
    end else if (walking) begin
      word <= word + 1'b1;
      channel <= last_channel ? 0 : channel + 1'b1;
      if (last_channel) lane <= rotated[LANES-1:0];
      if (last_channel && rotated[LANES]) row <= row + 1'b1;
      last_channel <= channel == BEFORE_LAST_CHANNEL[CHANNEL_BITS-1:0];
      last_word <= word == (in_extra ? BEFORE_LAST_EXTRA[WORD_BITS-1:0] : BEFORE_LAST_WORD[WORD_BITS-1:0]);
    end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(handshake, primed ? !filling && ready != pending : !ready && !pending && state != REST)
  `TLC_INVARIANT(walks_unready, state == REST || !ready)
  `TLC_INVARIANT(rests_at_0, walking || word == 0 && !last_word)

  wire [15:0] f_lane = $countones(LANES'(lane - 1'b1));
  wire [15:0] f_in_row = f_lane * 16'(ROW_WORDS / LANES) + channel;

  `TLC_INVARIANT(in_range, $onehot(lane) && channel < ROW_WORDS / LANES && (in_extra ? fetching : row < ROWS))
  `TLC_INVARIANT(place, word == (in_extra ? 16'd0 : row) * 16'(ROW_WORDS) + f_in_row)
  `TLC_INVARIANT(lane_ends, last_channel == (channel == BEFORE_LAST_CHANNEL + 1))
  `TLC_INVARIANT(walk_ends, last_word == (word == (in_extra ? BEFORE_LAST_EXTRA : BEFORE_LAST_WORD) + 1))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
