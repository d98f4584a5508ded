// One bit of one committed value is at its place in the frame that the chips latch, and so in the light.
//
// It follows the bit of a clock that the solver picks. If `place` more clocks come and then the latch, that bit is what
// the chips hold there. So it needs no shift register, and surplus leading clocks do no harm.
`default_nettype none
`include "tlc_rules.vh"

module tlc_data_rules (
    input wire        clk,
    input wire        rst,
    input wire        accepted,  // since the last reset: a commit, or the defaults if they are sent before one
    input wire        wanted,    // the bit, by tlc_written
    input wire [15:0] place,     // the clocks that follow its own in a frame

    // The pins.
    input wire shift,
    input wire pin,
    input wire latch,
    input wire lights,  // its LED's row is lit
    input wire shows,   // `shown`, if its row is a frame's first

    // What the controller believes. The invariants check these, and the rules do not use them.
    input wire        under_way,  // from a frame's first `shift` to its `latch`
    input wire [15:0] left,       // clocks until then, with this one's
    input wire        mine,       // this frame is for the bit's row
    input wire        current,    // no commit has changed the value since the last latch
    output reg        known = 1'b0,     // the chips hold the bit that was followed
    output reg        held_mine = 1'b0  // `mine`, at the last latch
);

  reg following = 1'b0, seen = 1'b0, held = 1'b0, right = 1'b0;
  reg [15:0] after = 0;

  // Any clock may be picked. The random search is helped towards the one that matters.
  wire [9:0] dice;
  wire picked = &dice || dice[0] && left == place + 1'b1;

  always @(posedge clk) begin
    if (shift && following) begin
      following <= after != place;
      after     <= after + 1'b1;
    end else if (shift && accepted && picked) begin
      following <= 1'b1;
      after     <= 0;
      seen      <= pin;
    end

    if (latch) begin
      following <= 1'b0;
      known     <= following && after == place;
      held      <= seen;
      right     <= seen == wanted;
      held_mine <= mine;
    end

    if (rst) begin
      following <= 1'b0;
      known     <= 1'b0;
    end
  end

  // What is lit was the newest accepted value when it was latched, and a frame that is announced has its own values.
  `TLC_RULE(lit, known && lights, right)
  `TLC_RULE(shown, known && shows, held == wanted)

  `TLC_INVARIANT(since_reset, accepted || !following && !known)
  `TLC_INVARIANT(in_frame, !following || under_way && after <= place)
  `TLC_INVARIANT(followed, !(following && mine && 17'd0 + after + left == place) || seen == wanted)
  `TLC_INVARIANT(latched, !(known && held_mine) || right && (!current || held == wanted))

endmodule

`default_nettype wire
