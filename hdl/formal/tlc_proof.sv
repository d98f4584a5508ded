// The reset of a proof. Every harness has one of these, called `proof`, and the monitors find it by that name.
`default_nettype none

module tlc_proof #(
    parameter HARD_RESET = 0,
    parameter DICE       = 12  // the random search for covers and bugs resets once in 2^DICE clocks
) (
    input  wire clk,
    output wire rst
);

  // Undriven, so a reset can strike on any clock.
  wire [DICE-1:0] dice;

  // Low on the first clock of a design without initial values. That clock has a reset, and nothing else is assumed.
  reg known = HARD_RESET == 0;
  // A hard reset is about to move the pins, and has just moved them. It may cut any pulse, hold time or frame short.
  wire cutting = HARD_RESET != 0 && rst;
  reg cut = HARD_RESET != 0;

  assign rst = &dice || !known;

  always @(posedge clk) begin
    known <= 1'b1;
    cut   <= cutting;
  end

endmodule

`default_nettype wire
