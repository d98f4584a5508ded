// The row switches beside a PWM chip: never two on, a dead time between them, and no change in the light.
`default_nettype none
`include "tlc_rules.vh"

module tlc_row_rules #(
    parameter CLK_HZ    = 1,
    parameter MARGIN_NS = 0,
    parameter ROWS      = 2,
    parameter TAIL_PS   = 1,  // from BLANK's rise until the slowest output is off
    parameter DEAD_PS   = 1
) (
    input wire            clk,
    input wire            blank,
    input wire [ROWS-1:0] on
);

  `TLC_WATCH(blank, 1'b1)
  `TLC_WATCH(on, 0)

  `TLC_RULE(no_overlap, on != 0, (on & (on - 1'b1)) == 0)
  `TLC_RULE(lit_row, !blank, on != 0 && !on_moves)
  `TLC_APART(tail, blank_rises, on_moves, TAIL_PS)
  tlc_spacing #(.CLK_HZ(CLK_HZ), .PS(DEAD_PS)) dead_time (clk, proof.cut, on_falls, on_rises);

  always @* last_row : cover (on[ROWS-1] && !blank && proof.known);

endmodule

`default_nettype wire
