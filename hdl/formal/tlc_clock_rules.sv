// The frequency and both pulse widths of a clock pin.
`default_nettype none
`include "tlc_rules.vh"

module tlc_clock_rules #(
    parameter CLK_HZ    = 1,
    parameter MARGIN_NS = 0,
    parameter MAX_HZ    = 1,
    parameter WIDTH_PS  = 1
) (
    input wire clk,
    input wire rises,
    input wire falls
);

  `TLC_APART(high, rises, falls, WIDTH_PS)
  `TLC_APART(low, falls, rises, WIDTH_PS)
  // In clocks, as 30 MHz is no whole number of picoseconds.
  tlc_spacing #(.PERIOD(1), .TOO_FEW((CLK_HZ - 1) / MAX_HZ)) period (clk, rises, rises);

endmodule

`default_nettype wire
