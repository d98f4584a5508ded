// Sends one bit plane of one row down the TLC5920 chains (TI SLAS264A), last channel first.
//
// Eight marker periods lead the data. SCLK runs in them only when `marked`, so a check of the chain takes no
// extra time: the marker passes through every chip and leaves SOUT during the last eight clocks.
// There is no reset, because a frame that has begun must be finished. From any state it runs into idle.
`default_nettype none

module tlc5920_shifter #(
    parameter CHIPS = 1,
    parameter LANES = 1,
    parameter CHANNEL_BITS = 5,
    parameter SCLK_HIGH = 3,  // clocks
    parameter SCLK_LOW = 3
) (
    input wire clk,
    input wire start,
    output reg busy = 1'b0,

    output wire [CHANNEL_BITS-1:0] channel,
    input wire [LANES-1:0] data,  // of `channel`, one clock later

    input wire marked,
    input wire marker_inverted,
    output wire marker_due,  // in a marked frame, SOUT should now be `marker_sent`
    output reg marker_sent = 1'b0,

    output reg sclk = 1'b0,
    output reg [LANES-1:0] sin = {LANES{1'b0}}
);
  localparam [7:0] MARKER = 8'b1011_0001;
  localparam integer FIRST = 16 * CHIPS + 7;
  localparam INDEX_BITS = $clog2(FIRST + 1);
  localparam integer HIGH_WAIT = SCLK_HIGH - 1;
  localparam integer LOW_WAIT = SCLK_LOW - 1;
  localparam WAIT_BITS = $clog2(SCLK_HIGH + SCLK_LOW);

  reg [INDEX_BITS:0] index = FIRST[INDEX_BITS:0];  // of the next bit; negative after the last
  reg [WAIT_BITS-1:0] wait_left = {WAIT_BITS{1'b0}};
  reg second_half = 1'b1;
  reg leading = 1'b1;  // the next bit is the marker's
  reg clocked = 1'b0;  // SCLK rises in this period
  reg returning = 1'b0;  // one of the last eight periods

  wire due = busy && wait_left == 0;
  wire marker_bit = MARKER[index[2:0]] ^ marker_inverted;

  assign channel = index[CHANNEL_BITS-1:0];
  assign marker_due = due && !second_half && returning;

  always @(posedge clk) begin
    if (!busy) begin
      if (start) busy <= 1'b1;
    end else if (!due) begin
      wait_left <= wait_left - 1'b1;
    end else if (!second_half) begin
      sclk <= clocked;
      second_half <= 1'b1;
      wait_left <= HIGH_WAIT[WAIT_BITS-1:0];
    end else if (index[INDEX_BITS]) begin
      sclk <= 1'b0;
      busy <= 1'b0;
      index <= FIRST[INDEX_BITS:0];
      leading <= 1'b1;
    end else begin
      sclk <= 1'b0;
      sin <= leading ? {LANES{marked && marker_bit}} : data;
      clocked <= marked || !leading;
      marker_sent <= marker_bit;
      returning <= index[INDEX_BITS-1:3] == 0;
      if (index[2:0] == 0) leading <= 1'b0;
      index <= index - 1'b1;
      second_half <= 1'b0;
      wait_left <= LOW_WAIT[WAIT_BITS-1:0];
    end
  end
endmodule

`default_nettype wire
