// What ties the monitors of tlc5920_formal to the design, for the induction. Each is proved, and none is assumed.

wire [2:0] state = dut.sequencer.state;
wire unlatched = state == dut.sequencer.SHIFT || state == dut.sequencer.DARKEN || latch_rises;

// The clocks that the pins have given, by the shifter's position.
if (1) begin : shift
  wire low = dut.shifter.state == dut.shifter.LOW;
  wire [10:0] periods = dut.shifting ? dut.shifter.f_begun : unlatched ? 16 * CHIPS + 8 : 0;
  wire [10:0] data_clocks = periods > 8 ? periods - 8 : 0;
  wire [10:0] clocks = frame.bits + sclk_rises + (low && dut.shifter.clocked);

  `TLC_INVARIANT(asked, status_asked || !dut.checking)
  `TLC_INVARIANT(counted, clocks >= data_clocks && clocks <= (status_asked ? periods : data_clocks))
end

// A plane's light is over before its slot is, because the dimmer never gives more than the plane's window.
if (1) begin : light
  wire [5:0] steps = dut.dimmer.steps;
  wire dimming = state >= dut.sequencer.SHIFT;
  // The dimmer starts from all ones, and each step halves what it has too much.
  wire [23:0] excess = 24'hffffff >> steps;
  wire showing = dut.sequencer.live && loaded && (state == dut.sequencer.LOAD || state == dut.sequencer.SHIFT);

  `TLC_INVARIANT(in_time, !dimming || steps == 32 || steps < 32 && dut.shifting && steps + shift.low >= 2 * shift.periods)
  `TLC_INVARIANT(dimmed, !dimming || dut.light_time <= dut.dimmer.window + excess + 25'd0)
  `TLC_INVARIANT(in_slot, !dut.exposure.lit || dut.exposure.light_left + 25'd2 <= dut.sequencer.slot_timer.left)
  `TLC_INVARIANT(lights, blank && !dut.exposure.lit || showing)
end

// Nothing is lit before a committed plane has been latched.
if (1) begin : loading
  wire walking = !dut.clearing && (dut.frames.fetching || dut.frames.finishing);
  wire comes = loaded || state == dut.sequencer.LOAD || unlatched;

  `TLC_INVARIANT(asked, committed || !dut.pending && !dut.copied)
  `TLC_INVARIANT(may_copy, !walking || dut.copying)
  `TLC_INVARIANT(comes, !dut.sequencer.live || committed && !segments.stale && comes)
  `TLC_INVARIANT(begun, !segments.shifted && !segments.stale || unlatched)
end
