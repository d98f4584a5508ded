// `second` comes at least PS picoseconds after the last `first`. Events of one clock are 0 ps apart.
`default_nettype none

module tlc_spacing #(
    parameter        CLK_HZ = 1,
    parameter [63:0] PS     = 1,
    parameter        PERIOD = 0,  // 1: both are the same event, measured from its last time

    // The most whole clocks that are still too short.
    parameter [63:0] TOO_FEW = (PS * CLK_HZ - 1) / 64'd1_000_000_000_000
) (
    input wire clk,
    input wire excused,
    input wire first,
    input wire second
);

  reg [$clog2(TOO_FEW+1):0] left = 0;  // clocks until `second` may come
  reg begun = 1'b0;
  wire [$clog2(TOO_FEW+1)+1:0] left_now = first ? TOO_FEW + 1 : left;  // for invariants

  always @(posedge clk)
    if (first) begin
      begun <= 1'b1;
      left  <= TOO_FEW;
    end else if (left != 0) left <= left - 1'b1;

  always @* begin
    if (second && !excused) rule : assert (left == 0 && (PERIOD || !first));
    tried : cover (second && begun && !excused);
  end

  always @* invariant_in_range : assert (left <= TOO_FEW);

endmodule

`default_nettype wire
