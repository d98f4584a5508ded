// A PWM cycle has exactly CLOCKS grayscale clocks, unless a reset cuts it short.
`default_nettype none
`include "tlc_rules.vh"

module tlc_cycle_rules #(
    parameter CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire blank,
    input wire counted
);

  `TLC_WATCH(blank, 1'b1)

  reg struck = 1'b0;
  wire [$clog2(CLOCKS+2)-1:0] count;

  always @(posedge clk) struck <= rst || struck && !blank;
  tlc_count #(CLOCKS + 1) clocks (clk, blank, counted, count);

  `TLC_RULE(length, blank_rises && !struck, count == CLOCKS)

endmodule

`default_nettype wire
