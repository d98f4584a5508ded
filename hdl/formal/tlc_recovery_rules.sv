// A held reset becomes a hard one: from any state within twice the wind-down, and in a sound controller no sooner
// than after it. The harness's other rules then show where that leads.
`default_nettype none

module tlc_recovery_rules #(
    parameter ANY_START = 0
) (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] wind_down,
    input  wire        forced,
    output wire        held_enough,

    // The controller's reset timer, for the invariants.
    input wire [31:0] left,
    input wire        done
);

  reg [31:0] earlier = 0;  // clocks of this reset
  reg timed = !ANY_START;  // the timer saw this reset begin
  wire [31:0] clocks = earlier + 1;

  assign held_enough = rst && clocks == 2 * wind_down;

  always @(posedge clk)
    if (!rst) begin
      earlier <= 0;
      timed   <= 1'b1;
    end else if (!held_enough) earlier <= clocks;

  if (1) begin : in_time
    always @* if (held_enough) rule : assert (forced);
  end

  if (1) begin : not_early
    always @* if (forced) rule : assert (rst && (!timed || clocks >= wind_down));
  end

  // Only there does the random search hold a reset.
  if (ANY_START) begin : tried
    always @* from_any_state : cover (held_enough && !timed);
    always @* in_use : cover (held_enough && proof.known);
  end

  always @* begin
    invariant_counts : assert (earlier < 2 * wind_down);
    invariant_runs_out : assert (done || earlier + (left < 2 ? 2 : left) <= 2 * wind_down);
    invariant_in_step : assert (!timed || (done ? clocks >= wind_down : earlier + left == wind_down && left > 1));
  end

endmodule

`default_nettype wire
