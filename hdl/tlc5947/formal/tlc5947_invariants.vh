// What ties the monitors of tlc5947_formal to the design, for the induction. Each is proved, and none is assumed.

wire [2:0] state = dut.sequencer.state;
wire idle = state == dut.sequencer.IDLE, offering = state == dut.sequencer.SHIFT, latching = state == dut.sequencer.LATCH;
wire darkened = latching || state == dut.sequencer.DARKEN;
wire under_way = !idle && !latching || xlat_rises;
wire [15:0] untaken = offering ? 12 * (dut.channel + 16'd1) : 0;
wire [15:0] left = untaken + dut.serializer.f_rises_left + sclk_rises;

if (1) begin : shift
  `TLC_INVARIANT(states, state <= dut.sequencer.LATCH && xlat == latching && (!darkened || blank))
  `TLC_INVARIANT(in_turn, !dut.shifting || offering || state == dut.sequencer.WAIT)
  `TLC_INVARIANT(in_range, !offering || dut.channel < 24 * CHIPS)
  `TLC_INVARIANT(clocked, under_way ? 17'd0 + frame.bits + left == FRAME_BITS : frame.bits == 0)
  `TLC_INVARIANT(seen, rules.frame.full || rules.frame.open_was || rules.frame.clocks >= frame.bits)
  `TLC_INVARIANT(recovery, rules.timing.tsu1.left <= (latching ? dut.RECOVERY : idle ? dut.sequencer.timer.left : 0))
end

if (1) begin : loading
  wire walking = dut.store.primed && (dut.store.fetching || dut.store.finishing);
  `TLC_INVARIANT(asked, committed || !dut.pending && !dut.copied && !dut.sequencer.wanted)
  `TLC_INVARIANT(may_copy, !(walking || dut.copied) || dut.copy)
  `TLC_INVARIANT(begun, under_way || !gs.shifted && !gs.stale)
  `TLC_INVARIANT(sound, !dut.sequencer.wanted || (under_way ? !gs.stale : loaded))
  `TLC_INVARIANT(light, blank || dut.sequencer.wanted && loaded)
end

if (PERIODS) begin : pace
  `TLC_INVARIANT(in_range, steady.lit <= steady.PERIOD)
  `TLC_INVARIANT(timed, blank || steady.lit == steady.PERIOD || 32'd0 + steady.lit + dut.sequencer.show_timer.left >= steady.PERIOD)
  `TLC_INVARIANT(showing, (steady.showing || blank_falls) ? dut.sequencer.wanted && blank == darkened : blank)
end
