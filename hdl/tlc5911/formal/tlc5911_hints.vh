// Helper invariants: the only part of the harness that looks inside the controller. A wrong one fails its
// proof, and cannot make a false rule pass (docs/verification/formal.md).
(* anyseq *) wire leaping;

localparam STORE = "dut.store", WORDS = 16 * CHIPS * ROWS;
`include "tlc_store_hints.vh"

localparam COPY = 1, SELECT = 2, DESELECT = 3, DATA = 4, CLOCK = 5, FINISH = 6, DARK = 8, LATCH = 9, NEXT = 10;

// The registers are shifted, and then latched, in falling order of their RSEL.
if (1) begin : hint_frame
  (* probe = "dut.state" *) wire [3:0] state;
  (* probe = "dut.chip" *) wire [5:0] chip;
  (* probe = "dut.out" *) wire [3:0] out;
  (* probe = "dut.last_word" *) wire last_word;
  (* probe = "dut.currents" *) wire currents;
  (* probe = "dut.fresh" *) wire fresh;

  wire words = state == DATA || state == CLOCK;
  wire shifting = words || state == FINISH || state == DESELECT;
  wire latching = state == DARK || state == LATCH || state == NEXT;
  wire preparing = state == COPY && fresh || state == SELECT;
  wire on_port_b = PORT_B && currents && rsel == GS;

  // By RSEL, with dot correction in bit 2 on either port.
  wire [2:0] carried = {currents, currents, 1'b1};
  wire [2:0] selected = {rsel == (PORT_B ? GS : DC), rsel == BC, rsel == GS};
  wire [2:0] passed = {!PORT_B && rsel < DC, rsel < BC, 1'b0};
  wire [2:0] filling = carried & selected & {3{words}};
  wire [2:0] full = carried & (shifting ? passed | selected & ~filling
      : latching ? ~passed & ~(selected & {3{state != DARK && !xlatch_rises}}) : 3'b000);
  wire [2:0] coming = preparing || shifting ? carried : full;

  (* leaps = "dut.chip dut.out" *) wire leap = leaping && words;
  (* leaps = "frame.gs_words" *) wire leap_gs = leap && filling[0];
  (* leaps = "frame.bc_words" *) wire leap_bc = leap && filling[1];
  (* leaps = "frame.dc_words" *) wire leap_dc = leap && filling[2];

  wire [9:0] last = rsel == BC ? CHIPS - 1 : 16 * CHIPS - 1;
  wire [9:0] on_din = last - (rsel == BC ? chip : {chip, out});
  wire [9:0] clocked = state == DATA ? on_din : last_word ? last : on_din - 1'b1;

  `TLC_RULE(states, 1'b1, state != 7 && state != 11 && state < 14)
  `TLC_RULE(copies, hint_store.copying || hint_store.copied, state == COPY && !fresh)
  `TLC_RULE(register, shifting || latching, rsel <= (!currents ? GS : PORT_B ? BC : DC))
  `TLC_RULE(position, words, chip < CHIPS && (rsel != BC || out == 15) && (state == DATA || last_word == (on_din == 0)))
  `TLC_RULE(rests, !words, chip == CHIPS - 1 && out == 15)
  `TLC_RULE(enabled, state == CLOCK || data_clock, !xenable && data_clock == (state == DATA || state == FINISH))
  `TLC_RULE(pins, 1'b1, xlatch == (state == LATCH) && xdclat == (xlatch && on_port_b) && dcclk == (data_clock && on_port_b))
  `TLC_RULE(edges, 1'b1, xdclat_rises == (xlatch_rises && on_port_b) && dcclk_rises == (data_clock_rises && on_port_b))
  `TLC_RULE(gs_count, 1'b1, frame.gs_words + gs_shift == (filling[0] ? clocked : full[0] ? 16 * CHIPS : 0))
  `TLC_RULE(bc_count, 1'b1, frame.bc_words + bc_shift == (filling[1] ? clocked : full[1] ? CHIPS : 0))
  `TLC_RULE(dc_count, 1'b1, frame.dc_words + dc_shift == (filling[2] ? clocked : full[2] ? 16 * CHIPS : 0))
end

if (1) begin : hint_dark
  (* probe = "dut.live" *) wire live;
  (* probe = "dut.showing" *) wire showing;
  (* probe = "dut.dc_changed" *) wire dc_changed;
  (* probe = "dut.pwm.last" *) wire last_step;
  (* probe = "dark.struck" *) wire struck;
  (* probe = "gs.shifted bc.shifted dc.shifted" *) wire [2:0] shifted;
  (* probe = "gs.stale bc.stale dc.stale" *) wire [2:0] stale;

  wire [2:0] loaded = {dc_loaded, bc_loaded, gs_loaded};
  `TLC_RULE(begun, 1'b1, ((shifted | stale) & ~hint_frame.filling & ~hint_frame.full) == 0)
  `TLC_RULE(comes, live, committed && stale == 0 && &(loaded | hint_frame.coming))
  `TLC_RULE(first_frame, hint_store.primed && !live, dc_changed)
  `TLC_RULE(repeats, showing, live && &loaded)
  `TLC_RULE(winds_down, struck && !blank, last_step)
end

if (MAG == 0) begin : hint_cycle
  (* probe = "dut.pwm.steps" *) wire signed [12:0] steps;
  (* probe = "dut.pwm.prescale" *) wire [3:0] prescale;
  (* probe = "dut.divider" *) wire [3:0] divider;
  (* probe = "dut.divider_front" *) wire [3:0] front;
  (* probe = "dut.scanning" *) wire scanning;
  (* probe = "cycle.divided.count" *) wire [12:0] count;
  (* probe = "cycle.divided.struck" *) wire excused;

  wire counting = !blank && !excused;
  (* leaps = "dut.pwm.steps cycle.divided.count" *) wire leap = leaping && counting;

  wire [3:0] state = hint_frame.state;
  wire step = gray_clock_rises && cycle.phase == cycle.divider;
  wire [12:0] left = steps + 2'sd1;

  `TLC_RULE(rests, gray_clock || state == LATCH, blank == (state == LATCH) && gray_clock != blank)
  `TLC_RULE(phase, counting, prescale == (step ? 4'd0 : cycle.phase + gray_clock_rises))
  `TLC_RULE(counted, counting, count + step + left == (1 << PWM_BITS) + 1)
  `TLC_RULE(not_both, scanning, !hint_dark.showing)
  `TLC_RULE(on_din, rsel == BC && (state == CLOCK || state == FINISH || data_clock), din[8:5] == front && (state == CLOCK || data_clock))
  `TLC_RULE(sent, hint_frame.full[1] && !bc_shift, cycle.sent == front)
  `TLC_RULE(latched, hint_dark.live && !hint_frame.coming[1], cycle.divider == front && (xlatch || divider == front))
  `TLC_RULE(in_use, counting || hint_dark.showing && state < DARK, cycle.divider == divider)
end
