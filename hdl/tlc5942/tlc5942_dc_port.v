// The TLC5942's dot-correction port. `start` shifts 112 * CHIPS bits into every lane.
// There is no reset: the chain would be left with a part of a frame, which nothing could latch.
`default_nettype none

module tlc5942_dc_port #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter PERIOD       = 2,
    parameter CHANNEL_BITS = 5
) (
    input wire clk,
    input wire start,

    output wire             dcsclk,
    output reg  [LANES-1:0] dcsin = 0,
    input  wire [LANES-1:0] dcsout,

    output wire [CHANNEL_BITS-1:0] dc_channel,
    input  wire [     LANES*7-1:0] dc_data,

    output wire [LANES-1:0] echoed  // low for a clock: the bit pushed out is not the bit going in
);

  localparam integer LAST_CHANNEL = 16 * CHIPS - 1;

  reg [CHANNEL_BITS:0] channel = LAST_CHANNEL[CHANNEL_BITS:0];  // counts down to -1
  reg [2:0] bit_index = 3'd6;
  reg [LANES-1:0] back_bit;
  reg starting = 1'b0, running = 1'b0;

  wire rise, fall;
  wire [LANES-1:0] next_bit;
  wire done = channel[CHANNEL_BITS];

  tlc5942_clock #(
      .PERIOD(PERIOD)
  ) clock (
      .clk (clk),
      .run (running),
      .pin (dcsclk),
      .rise(rise),
      .fall(fall)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [6:0] word = dc_data[7*lane+:7];
      assign next_bit[lane] = word[bit_index];
    end
  endgenerate

  assign dc_channel = channel[CHANNEL_BITS-1:0];
  assign echoed = fall ? back_bit ~^ dcsin : {LANES{1'b1}};

  always @(posedge clk)
    if (rise) back_bit <= dcsout;
    else if (fall && done) begin
      {running, bit_index} <= {1'b0, 3'd6};
      channel <= LAST_CHANNEL[CHANNEL_BITS:0];
    end else if (fall || starting) begin
      {starting, running} <= 2'b01;
      dcsin <= next_bit;
      bit_index <= bit_index == 0 ? 3'd6 : bit_index - 1'b1;
      if (bit_index == 0) channel <= channel - 1'b1;
    end else if (start) starting <= 1'b1;

endmodule

`default_nettype wire
