// Helper invariants: the only part of the harness that looks inside the controller. A wrong one fails its
// proof, and cannot make a false rule pass (docs/verification/formal.md).
(* anyseq *) wire leaping;

localparam STORE = "dut.frames", WORDS = 16 * CHIPS * LANES * ROWS;
`include "tlc_store_hints.vh"

if (1) begin : hint_control
  localparam PICK = 2, START = 3, SHIFT = 4, LATCH = 5, FINISH = 6;
  localparam GAP = 0, SLOT = 1, HOLD = 2, SETTLE = 3, CLOCK_HIGH = 5;
  (* probe = "dut.state" *) wire [2:0] state;
  (* probe = "dut.pwm.state" *) wire [2:0] pwm;
  (* probe = "dut.pwm.timer" *) wire signed [7:0] timer;
  (* probe = "dut.pwm.slot_used" *) wire slot_used;
  (* probe = "dut.pwm.test_due" *) wire test_due;
  (* probe = "dut.latched" *) wire latched;
  (* probe = "dut.shifter.busy" *) wire busy;
  (* probe = "dut.shifter.sent" *) wire sent;
  (* probe = "dut.shifter.high" *) wire high;
  (* probe = "dut.shifter.ending" *) wire ending;

  wire sending = busy && !sent;
  wire served = xlat || pwm == HOLD && slot_used || latched;
  wire taken = served && !xlat_rises;
  wire unlatched = state == START || state == SHIFT || state == LATCH && !taken;

  `TLC_RULE(pins, 1'b1, pwm < 7 && gsclk == (pwm == CLOCK_HIGH) && (pwm > SETTLE ? !blank : pwm != GAP || blank))
  `TLC_RULE(slot, served, state == LATCH && (xlat ? pwm == SLOT && !latched : !latched || pwm == SETTLE && timer >= 0))
  `TLC_RULE(test, test_due && !blank, state == LATCH && !served && pwm > SETTLE)
  `TLC_RULE(shifts, busy, state == SHIFT || state == FINISH && sent && (high || ending))
  `TLC_RULE(clock, sclk, busy && high)
  `TLC_RULE(owed, 1'b1, status_clock_owed == (taken && !vprg || state == FINISH && sclk_rises))
  `TLC_RULE(mode, vprg_moves, state != SHIFT && state != LATCH && state != FINISH)
end

if (1) begin : hint_frame
  (* probe = "dut.shifter.chip" *) wire [5:0] chip;
  (* probe = "dut.shifter.sextet" *) wire [4:0] sextet;
  (* probe = "dut.shifter.place" *) wire [5:0] place;
  (* probe = "dut.shifter.leading" *) wire leading;
  (* probe = "dut.probing" *) wire probing;
  (* probe = "dut.need_test" *) wire need_test;
  (* probe = "dut.want_status" *) wire want_status;

  wire sending = hint_control.sending;
  wire begun = hint_control.unlatched && hint_control.state != 3;
  (* leaps = "dut.shifter.chip dut.shifter.sextet dut.shifter.place frame.bits" *) wire leap = leaping && sending;

  reg marked = 1'b0;
  always @(posedge clk) marked <= !xlat_rises && (marked || sending && leading);

  wire [5:0] chips_done = CHIPS - 1 - chip;
  wire [10:0] sextets_done = vprg ? {chips_done, ~sextet[3:0]} : {chips_done, ~sextet};
  wire [2:0] bits_done = place[5] ? 0 : place[4] ? 1 : place[3] ? 2 : place[2] ? 3 : place[1] ? 4 : 5;
  wire [10:0] sextets = sextets_done + (marked && !leading);
  wire [13:0] on_sin = sextets * 3'd6 + bits_done;
  wire clock_due = hint_control.busy && !hint_control.high && !hint_control.ending;
  wire [13:0] clocks = frame.bits + shift + clock_due;

  `TLC_RULE(position, sending, chip < CHIPS && place == 6'b100000 >> bits_done && !(leading && sextets_done != 0))
  `TLC_RULE(not_ending, sending, hint_control.high || !hint_control.ending)
  `TLC_RULE(asked, want_status || need_test || probing, status_asked && !(probing && vprg))
  `TLC_RULE(marker, marked || sending && leading, begun && status_asked && !vprg)
  `TLC_RULE(counted, 1'b1, clocks == (sending ? on_sin : !begun ? 0 : vprg ? 96 * CHIPS : 192 * CHIPS + (marked ? 6 : 0)))
end

if (1) begin : hint_cycle
  (* probe = "dut.pwm.count" *) wire [12:0] pulses_ended;
  (* probe = "dut.lit" *) wire lit;
  (* probe = "cycle.count" *) wire [12:0] count;
  (* probe = "cycle.struck" *) wire struck;
  (* leaps = "dut.pwm.count cycle.count" *) wire leap = leaping && !blank && gsclk;

  wire [13:0] pulses = pulses_ended + gsclk;
  `TLC_RULE(counted, !blank, count + gsclk_rises == pulses && pulses <= 1 << PWM_BITS && (lit || struck))
  `TLC_RULE(cleared, blank && hint_control.pwm != 0 || hint_control.pwm == 4, pulses == 0)
end

if (1) begin : hint_dark
  (* probe = "dut.lit" *) wire lit;
  (* probe = "dut.framing" *) wire framing;
  (* probe = "dut.need_frame" *) wire need_frame;
  (* probe = "dut.dc_changed" *) wire dc_changed;
  (* probe = "gs.shifted" *) wire gs_shifted;
  (* probe = "gs.stale" *) wire gs_stale;
  (* probe = "dc.shifted" *) wire dc_shifted;
  (* probe = "dc.stale" *) wire dc_stale;
  (* probe = "dark.struck" *) wire struck;

  wire unlatched = hint_control.unlatched;
  `TLC_RULE(light, lit, gs_loaded && dc_loaded)
  `TLC_RULE(frame_wanted, lit || need_frame || framing, committed && hint_store.primed)
  `TLC_RULE(gs_comes, framing, !vprg && dc_loaded && (unlatched ? !gs_stale : gs_loaded))
  `TLC_RULE(dc_comes, hint_store.primed, dc_changed || dc_loaded || vprg && unlatched && !dc_stale)
  `TLC_RULE(gs_begun, gs_shifted || gs_stale, hint_frame.begun && !vprg)
  `TLC_RULE(dc_begun, dc_shifted || dc_stale, hint_frame.begun && vprg)
  `TLC_RULE(only_tests, !blank && (hint_control.test_due || hint_control.served), !framing)
  `TLC_RULE(winds_down, struck && !blank, !lit)
end
