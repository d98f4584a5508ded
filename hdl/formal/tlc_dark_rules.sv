// Dark until loaded: BLANK starts high, falls only on loaded chips, and is high again soon after a reset.
`default_nettype none
`include "tlc_rules.vh"

module tlc_dark_rules #(
    parameter        CLK_HZ    = 1,
    parameter [63:0] WITHIN_PS = 2_000_000
) (
    input wire clk,
    input wire rst,
    input wire loaded,  // low from the clock after a reset
    input wire blank
);

  `TLC_WATCH(blank, 1'b1)
  `TLC_WATCH(loaded, 1'b0)

  // BLANK may still fall on the very edge that samples the reset.
  `TLC_RULE(until_loaded, blank_falls, loaded || loaded_was)

  localparam [63:0] ALLOWED = WITHIN_PS * CLK_HZ / 64'd1_000_000_000_000;
  reg struck = 1'b0;
  wire [$clog2(ALLOWED+2)-1:0] late;

  always @(posedge clk) struck <= rst || struck && !blank;
  tlc_count #(ALLOWED + 1) lateness (clk, blank, struck, late);

  // No TLC_RULE, which would excuse the clock after a hard reset: the only one on which this applies then.
  if (1) begin : after_reset
    always @* begin
      if (struck && !blank_was) rule : assert (blank || late < ALLOWED);
      tried : cover (struck && !blank_was);
    end
  end
  `TLC_INVARIANT(on_time, struck || late == 0)

endmodule

`default_nettype wire
