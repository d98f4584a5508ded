// What goes into GSSIN. A pass is CLOCKS clocks of GSSCLK, and carries
//
//   signature, zeros ........................ frame, with its last bit on the last clock
//
// A slot runs from one fall of GSSCLK to the next. Its bit is chosen at the rise and put on the pin
// at the fall, so the chips take it in the following slot.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5942_gs_sender #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter BITS         = 12,
    parameter CLOCKS       = 4096,  // above 192 * CHIPS
    parameter CHANNEL_BITS = 5,
    parameter HARD_RESET   = 0
) (
    input wire clk,
    input wire hard_rst,

    input  wire rewind,         // between passes
    input  wire rise,
    input  wire fall,
    input  wire signature_bit,
    output reg  last,           // the last slot of the pass

    output wire [             3:2] turn,          // for tlc5942_frames
    output wire [CHANNEL_BITS-1:0] next_channel,
    input  wire                    fetched,       // `levels` are next_channel's: in time for bit 0
    input  wire [  LANES*BITS-1:0] levels,

    output reg [LANES-1:0] gssin
);

  // The pass is counted backwards in words of 12 bits, so that a word's number is its channel.
  localparam integer FIRST_BIT = (CLOCKS - 2) % 12;
  localparam integer SECOND_WORD = (CLOCKS - 2) / 12 - 1;
  localparam integer LAST_CHANNEL = 16 * CHIPS - 1;
  localparam SIGN = $clog2(SECOND_WORD + 1) > CHANNEL_BITS ? $clog2(SECOND_WORD + 1) : CHANNEL_BITS;

  reg [3:0] bit_index;  // of the bit that this slot chooses
  reg [SIGN:0] next_word;  // -1 during channel 0
  reg sending;  // the frame has begun
  reg [LANES*BITS-1:0] words;
  reg [LANES-1:0] chosen;

  wire word_ends = bit_index == 0;
  wire [LANES-1:0] frame_bits;

  assign turn = bit_index[3:2];
  assign next_channel = next_word[CHANNEL_BITS-1:0];

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [11:0] word = {{12 - BITS{1'b0}}, words[BITS*lane+:BITS]};
      assign frame_bits[lane] = word[bit_index];
    end
  endgenerate

  always @(posedge clk)
    if (rewind) begin
      bit_index <= FIRST_BIT[3:0];
      next_word <= SECOND_WORD[SIGN:0];
      sending   <= 1'b0;
      last      <= 1'b0;
    end else if (fall && word_ends) begin
      bit_index <= 4'd11;
      next_word <= next_word - 1'b1;
      if (next_word == LAST_CHANNEL[SIGN:0]) sending <= 1'b1;
      if (next_word[SIGN]) begin
        sending <= 1'b0;
        last    <= 1'b1;
      end
    end else if (fall) bit_index <= bit_index - 1'b1;

  initial if (HARD_RESET == 0) gssin = 0;

  always @(posedge clk) begin
    if (fetched && word_ends) words <= levels;
    if (rise) chosen <= frame_bits;
    if (fall) gssin <= sending ? chosen : {LANES{signature_bit}};
    if (hard_rst) gssin <= 0;
  end

`ifdef TLC_FORMAL
  wire [SIGN:0] f_words_left = next_word + 2'd2;
  wire [SIGN+4:0] f_slots_left = f_words_left * 4'd12 + bit_index - 4'd10;  // with this one

  `TLC_INVARIANT(position, rewind || bit_index < 12 && f_slots_left >= 1 && f_slots_left <= CLOCKS)
  `TLC_INVARIANT(ends, rewind || last == (f_slots_left == 1))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
