// The TLC5942's grayscale port. A pass is CLOCKS clocks of GSSCLK, and carries
//
//   GSSIN    signature, zeros ........................ frame (its last bit on the last clock)
//   GSSOUT   192 bits for each chip, status first ..... signature
//
// The signature returns on time only through an unbroken chain of the right length, whatever the
// frame holds. A slot runs from one fall of GSSCLK to the next, and all state moves at its end.
// There is no reset: a pass always runs to its end, where everything starts afresh.
`default_nettype none

module tlc5942_gs_port #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter BITS         = 12,
    parameter CLOCKS       = 4096,  // a multiple of 64, above 192 * CHIPS
    parameter PERIOD       = 2,
    parameter CHANNEL_BITS = 5
) (
    input  wire clk,
    input  wire run,
    output wire fall,
    output reg  last = 1'b0, // the last slot of the pass

    output wire             gssclk,
    output reg  [LANES-1:0] gssin = 0,
    input  wire [LANES-1:0] gssout,

    // The frame memory is lent, for a part of every word, to the channel that is coming back.
    output wire                    lent,
    output wire [CHANNEL_BITS-1:0] gs_channel,
    input  wire [  LANES*BITS-1:0] gs_data,

    // What comes back. The flags last a slot or more, and count on `fall`.
    output reg  [CHANNEL_BITS-1:0] back_channel = 0,
    output reg                     back_valid = 1'b0,
    output reg  [       LANES-1:0] back_bit,
    output reg                     back_is_status = 1'b0,
    output wire                    back_level_ready,       // gs_data is back_channel's
    output wire                    back_chip_ends,
    output wire [       LANES-1:0] back_intact             // low: the signature is wrong
);

  localparam integer LAST_CHANNEL = 16 * CHIPS - 1;

  // A bit is chosen one slot before the chip takes it, so slot 0 has CLOCKS - 2 bits to go.
  localparam integer FIRST_BIT = (CLOCKS - 2) % 12;  // 2, 6 or 10
  localparam integer FIRST_WORD = (CLOCKS - 2) / 12 - 1;
  localparam WORD_TOP = $clog2(FIRST_WORD + 1) > CHANNEL_BITS ? $clog2(FIRST_WORD + 1) : CHANNEL_BITS;

  // The first status bit is sampled in slot 1, so returning words end on FIRST_BIT. TEF is the 17th.
  localparam integer TEF_BIT = (FIRST_BIT + 24 - 17) % 12;

  // By bit_index. It returns a slot late; the bit which that pushes out of the word is 0.
  localparam [11:0] SIGNATURE = 12'b1011_0001_1001;
  localparam [11:0] ECHO = {SIGNATURE[0], SIGNATURE[11:1]};

  reg [3:0] bit_index = FIRST_BIT[3:0];
  reg [WORD_TOP:0] next_word = FIRST_WORD[WORD_TOP:0];  // counts down through the channels to -1
  reg [12*LANES-1:0] words;
  reg starting = 1'b1, signing = 1'b0, sending = 1'b0, checking = 1'b0;
  reg word_ends = 1'b0, back_word_ends = 1'b1, on_output_0 = 1'b0;

  wire rise;
  wire [12*LANES-1:0] fetched;
  wire [LANES-1:0] frame_bit;
  wire chain_ends = back_valid && on_output_0 && back_channel[CHANNEL_BITS-1:4] == 0;

  tlc5942_clock #(
      .PERIOD(PERIOD)
  ) clock (
      .clk (clk),
      .run (run),
      .pin (gssclk),
      .rise(rise),
      .fall(fall)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [11:0] word = words[12*lane+:12];
      assign frame_bit[lane] = word[bit_index];
      assign fetched[12*lane+:BITS] = gs_data[BITS*lane+:BITS];
      if (BITS < 12) begin : g_padded
        assign fetched[12*lane+BITS+:12-BITS] = 0;
      end
    end
  endgenerate

  assign lent = bit_index[2];
  assign gs_channel = lent ? back_channel : next_word[CHANNEL_BITS-1:0];
  assign back_level_ready = back_valid && bit_index == 4'd4;
  assign back_chip_ends = back_valid && back_word_ends && on_output_0;
  assign back_intact = checking ? back_bit ~^ {LANES{ECHO[bit_index]}} : {LANES{1'b1}};

  always @(posedge clk)
    // GSSOUT is taken as the next rise is launched: a whole period after the rise that moved it.
    if (rise) back_bit <= gssout;
    else if (fall) begin
      gssin <= sending ? frame_bit : {LANES{signing && SIGNATURE[bit_index]}};
      bit_index <= word_ends ? 4'd11 : bit_index - 1'b1;
      word_ends <= bit_index == 4'd1;
      back_word_ends <= bit_index == FIRST_BIT[3:0] + 4'd1;

      if (word_ends) begin
        words <= fetched;
        next_word <= next_word - 1'b1;
        last <= next_word[WORD_TOP];
        sending <= !next_word[WORD_TOP] && (sending || next_word == LAST_CHANNEL[WORD_TOP:0]);
      end

      if (back_word_ends) begin
        {starting, signing, checking} <= {1'b0, starting, chain_ends};
        back_valid <= starting || back_valid && !chain_ends;
        back_channel <= starting ? LAST_CHANNEL[CHANNEL_BITS-1:0] : back_channel - 1'b1;
        on_output_0 <= back_channel[3:0] == 4'd1 && !starting;
        if (starting || on_output_0) back_is_status <= 1'b1;
      end else if (bit_index == TEF_BIT[3:0] && !back_channel[0]) back_is_status <= 1'b0;

      if (last) begin
        {last, starting, back_word_ends} <= 3'b011;
        bit_index <= FIRST_BIT[3:0];
        next_word <= FIRST_WORD[WORD_TOP:0];
      end
    end

endmodule

`default_nettype wire
