// Computes floor(window * brightness / 255) with one adder, in the 32 clocks after `start` falls.
//
// In binary, brightness / 255 is the brightness byte repeated for ever. Four bytes of it are multiplied in, and
// starting from all ones stands in for the rest, which makes the result exact for a window of up to 24 bits.
// Rounding down keeps a bit plane at least as long as all the planes below it together.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5920_dimmer #(
    parameter WIDTH = 16
) (
    input  wire             clk,
    input  wire             start,
    input  wire [      7:0] brightness,  // both steady from the last clock of `start` on
    input  wire [WIDTH-1:0] window,
    output reg  [WIDTH-1:0] scaled
);

  reg [5:0] steps;  // up to 32
  reg add;  // this step's bit of the brightness

  wire done = steps[5];
  wire [7:0] following_bit = {brightness[0], brightness[7:1]};
  wire [WIDTH:0] sum = {1'b0, scaled} + {1'b0, add ? window : {WIDTH{1'b0}}};
  wire unused = sum[0];

  always @(posedge clk)
    if (start) begin
      steps  <= 0;
      add    <= brightness[0];
      scaled <= {WIDTH{1'b1}};
    end else if (!done) begin
      steps  <= steps + 1'b1;
      add    <= following_bit[steps[2:0]];
      scaled <= sum[WIDTH:1];
    end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
