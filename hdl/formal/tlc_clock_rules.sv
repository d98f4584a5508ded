// The frequency and both pulse widths of a clock pin.
`default_nettype none

module tlc_clock_rules #(
    parameter CLK_HZ   = 1,
    parameter MAX_HZ   = 1,
    parameter WIDTH_PS = 1
) (
    input wire clk,
    input wire excused,
    input wire rises,
    input wire falls
);

  tlc_spacing #(.CLK_HZ(CLK_HZ), .PS(WIDTH_PS)) high (clk, excused, rises, falls);
  tlc_spacing #(.CLK_HZ(CLK_HZ), .PS(WIDTH_PS)) low (clk, excused, falls, rises);
  // In clocks, as 30 MHz is no whole number of picoseconds.
  tlc_spacing #(.PERIOD(1), .TOO_FEW((CLK_HZ - 1) / MAX_HZ)) period (clk, excused, rises, rises);

endmodule

`default_nettype wire
