// The reset of a proof. Every harness has one of these, called `proof`, and the monitors find it by that name.
`default_nettype none

module tlc_proof #(
    parameter HARD_RESET = 0,
    parameter DICE       = 12,  // the random search for covers and bugs resets once in 2^DICE clocks
    parameter CAN_FORCE  = 0,   // 1: a reset that is held becomes a hard one, and the last two ports are connected
    parameter ANY_START  = 0    // 1: with CAN_FORCE, the design's initial values are not loaded
) (
    input  wire clk,
    output wire rst,
    input  wire forced,      // this clock of the reset is a hard one
    input  wire held_enough  // it has lasted as long as the manual asks
);

  // Undriven, so a reset can strike on any clock.
  wire [DICE-1:0] dice;

  // Low while the design may be in any state: until one clock of a hard reset, or until a reset has been held.
  reg known = !HARD_RESET && !ANY_START;
  // A hard reset is about to move the pins, and has just moved them. It may cut any pulse, hold time or frame short.
  wire cutting = HARD_RESET ? rst : CAN_FORCE && forced || !known;
  reg cut = HARD_RESET || ANY_START;

  // Only so that the random search holds a reset for long enough. The solver may also never do so.
  reg was_holding = 1'b0;
  wire holding = ANY_START && (was_holding || (known ? dice == 0 : dice[1:0] == 0));

  assign rst = &dice || (HARD_RESET ? !known : holding);

  always @(posedge clk) begin
    if (HARD_RESET || ANY_START && held_enough) known <= 1'b1;
    was_holding <= holding && !held_enough;
    cut         <= cutting;
  end

endmodule

`default_nettype wire
