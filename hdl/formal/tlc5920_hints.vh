// Helper invariants: the only part of the harness that looks inside the controller. A wrong one fails its
// proof, and cannot make a false rule pass (docs/verification/formal.md).
(* anyseq *) wire leaping;

localparam STORE = "dut.frames", WORDS = 16 * CHIPS * LANES * ROWS;
`include "tlc_store_hints.vh"

localparam LOAD = 1, SHIFT = 2, DARKEN = 3, LATCH = 4, SETTLE = 5;

if (1) begin : hint_shift
  localparam PERIODS = 16 * CHIPS + 8;
  (* probe = "dut.state" *) wire [2:0] state;
  (* probe = "dut.shifter.index" *) wire signed [10:0] index;
  (* probe = "dut.shifter.busy" *) wire busy;
  (* probe = "dut.shifter.leading" *) wire leading;
  (* probe = "dut.shifter.clocked" *) wire clocked;
  (* probe = "dut.shifter.second_half" *) wire second_half;
  (* probe = "dut.marked" *) wire marked;
  (* probe = "dut.checking" *) wire checking;
  (* leaps = "dut.shifter.index dut.shifter.leading frame.bits" *) wire leap = leaping && busy;

  wire unlatched = state == SHIFT || state == DARKEN || latch_rises;
  wire [10:0] begun = PERIODS - 1 - index;
  wire [10:0] periods = busy ? begun : unlatched ? PERIODS : 0;
  wire [10:0] data_clocks = periods > 8 ? periods - 4'd8 : 11'd0;
  wire [10:0] clocks = frame.bits + sclk_rises + (clocked && !second_half);

  `TLC_RULE(states, 1'b1, state <= SETTLE && latch == (state == LATCH) && (!busy || state == SHIFT))
  `TLC_RULE(position, 1'b1, begun <= PERIODS && leading == (begun < 8) && (busy || begun == 0))
  `TLC_RULE(rests, begun == 0, second_half && !sclk)
  `TLC_RULE(clock, sclk, second_half)
  `TLC_RULE(running, begun > 8, clocked)
  `TLC_RULE(asked, marked || checking, status_asked)
  `TLC_RULE(counted, 1'b1, clocks >= data_clocks && clocks <= (status_asked ? periods : data_clocks))
end

// A plane's light is over before its window is, because the dimmer never gives more than the window.
if (1) begin : hint_light
  (* probe = "dut.timer" *) wire signed [24:0] timer;
  (* probe = "dut.window" *) wire [23:0] window;
  (* probe = "dut.light_time" *) wire [23:0] scaled;
  (* probe = "dut.light_left" *) wire [23:0] light_left;
  (* probe = "dut.dimmer.steps" *) wire [5:0] steps;
  (* probe = "dut.lit" *) wire lit;
  (* probe = "dut.live" *) wire live;
  (* probe = "segments.shifted" *) wire shifted;
  (* probe = "segments.stale" *) wire stale;

  wire [2:0] state = hint_shift.state;
  (* leaps = "dut.light_time dut.dimmer.steps" *) wire leap_dimmer = hint_shift.leap;
  (* leaps = "dut.timer dut.light_left" *) wire leap = leaping && state == SHIFT;

  // The dimmer starts from all ones, and each step halves what it has too much.
  wire [23:0] excess = 24'hffffff >> steps;
  wire [11:0] shift_clocks = {hint_shift.periods, 1'b0} - !hint_shift.second_half;  // at least
  `TLC_RULE(in_time, state >= SHIFT, steps == 32 || steps < 32 && hint_shift.busy && steps >= shift_clocks)
  `TLC_RULE(dimmed, state >= SHIFT, scaled <= window + excess + 25'd0)
  `TLC_RULE(in_window, lit, $signed({1'b0, light_left}) <= timer)
  `TLC_RULE(lights, lit || !blank, live && loaded && (state == LOAD || state == SHIFT) && timer >= 0)
  `TLC_RULE(comes, live, committed && !stale && (loaded || state == LOAD || hint_shift.unlatched))
  `TLC_RULE(begun, shifted || stale, hint_shift.unlatched)
end
