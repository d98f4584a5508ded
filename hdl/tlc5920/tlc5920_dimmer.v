// Computes floor(window * brightness / 255) with one adder, in the 32 clocks after `start`.
//
// In binary, brightness / 255 is the brightness byte repeated for ever. Four bytes of it are multiplied in, and
// starting from all ones stands in for the rest, which makes the result exact for a window of up to 24 bits.
// Rounding down keeps a bit plane at least as long as all the planes below it together.
`default_nettype none

module tlc5920_dimmer #(
    parameter WIDTH = 16
) (
    input  wire             clk,
    input  wire             start,
    input  wire [      7:0] brightness,  // both steady from `start` on
    input  wire [WIDTH-1:0] window,
    output reg  [WIDTH-1:0] scaled
);

  reg [5:0] steps = 6'd32;
  reg add;

  wire [7:0] following_bit = {brightness[0], brightness[7:1]};
  wire [WIDTH:0] sum = {1'b0, scaled} + {1'b0, add ? window : {WIDTH{1'b0}}};
  wire unused = sum[0];

  always @(posedge clk)
    if (start) {steps, add, scaled} <= {6'd0, brightness[0], {WIDTH{1'b1}}};
    else if (!steps[5]) {steps, add, scaled} <= {steps + 1'b1, following_bit[steps[2:0]], sum[WIDTH:1]};

endmodule

`default_nettype wire
