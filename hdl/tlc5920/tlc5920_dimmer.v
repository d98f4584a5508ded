// Computes floor(window * brightness / 255) with one adder, a bit at each `step`.
//
// In binary, brightness / 255 is the brightness byte repeated for ever, so any number of whole bytes from three
// up gives the result. Starting from all ones stands in for the endless tail, and makes 255 give `window` exactly.
// Rounding down keeps a bit plane at least as long as all the planes below it together.
`default_nettype none

module tlc5920_dimmer #(
    parameter WIDTH = 16  // up to 24
) (
    input wire clk,
    input wire start,
    input wire step,  // at most every other clock
    input wire brightness_bit,  // least significant first; valid from the clock before its `step`
    input wire [WIDTH-1:0] window,
    output reg [WIDTH-1:0] scaled
);
  reg add;

  // The sum's lowest bit is what rounding down discards.
  /* verilator lint_off UNUSEDSIGNAL */
  wire [WIDTH:0] sum = {1'b0, scaled} + {1'b0, add ? window : {WIDTH{1'b0}}};
  /* verilator lint_on UNUSEDSIGNAL */

  always @(posedge clk) begin
    add <= brightness_bit;
    if (start) scaled <= {WIDTH{1'b1}};
    else if (step) scaled <= sum[WIDTH:1];
  end
endmodule

`default_nettype wire
