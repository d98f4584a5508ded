// What ties the monitors of tlc5942_formal to the design, for the induction. Each is proved, and none is assumed.

wire [2:0] state = dut.sequencer.state;
wire under_way = !dut.pass_ended;
wire [15:0] slots_left = dut.sender.f_slots_left;
wire [15:0] slot = dut.PASS - slots_left;

// The long intervals: what a monitor still waits for fits into what the design still waits for.
if (1) begin : waits
  wire [7:0] in_state = dut.sequencer.timed ? 1 : dut.sequencer.timer.left;
  wire [7:0] until_run = state == dut.sequencer.LATCH ? in_state + dut.LATCH_LOW
      : state == dut.sequencer.RECOVER || state == dut.sequencer.IDLE ? in_state : 0;

  `TLC_INVARIANT(tail, state != dut.sequencer.TAIL || rules.timing.strict.latch_after_tail.left <= in_state)
  `TLC_INVARIANT(recovery, rules.timing.tsu2.left <= until_run + 1)
  `TLC_INVARIANT(dc_recovery, rules.dc_timing.tsu2.left <= (under_way ? 0 : until_run) + 1)

  if (ROWS > 1) begin : switches
    wire [31:0] in_step = dut.rows.g_scanned.timed ? 1 : dut.rows.g_scanned.timer.left;
    `TLC_INVARIANT(tail, rows.switches.tail.left <= in_step)
    `TLC_INVARIANT(dead, rows.switches.dead_time.left <= (on ? 0 : in_step))
    `TLC_INVARIANT(chosen, dut.rows.g_scanned.on == (on != 0) && (blank || on))
    `TLC_INVARIANT(exists, !ROW_BINARY || address < ROWS)
  end
end

// Where the pass is, by the clocks that the pins have given.
if (1) begin : pass
  wire [15:0] in_cycle = slot % (1 << PWM_BITS);
  wire [15:0] rises = slot + gssclk;
  wire [15:0] frame_rises = rises < GS_BITS ? rises : GS_BITS;
  wire unlatched = !under_way && state == dut.sequencer.TAIL || xgslat_rises;

  `TLC_INVARIANT(whole_cycles, !under_way || (dut.running ? dut.sequencer.pwm_clock == in_cycle + 1 : in_cycle == 0))
  `TLC_INVARIANT(cycle, blank || cycle.count + gssclk_rises + 0 == in_cycle + gssclk)
  `TLC_INVARIANT(whole, blank || dut.sequencer.lit || cycle.struck)
  `TLC_INVARIANT(in_range, frame.gs_bits <= GS_BITS)
  `TLC_INVARIANT(clocked, !under_way || frame.gs_bits + gssclk_rises >= frame_rises)
  `TLC_INVARIANT(full, !unlatched || frame.gs_bits == GS_BITS)
end

// The copy and then the dot correction's shift race the pass, and never lose.
if (1) begin : race
  localparam CHANNELS = 16 * CHIPS * LANES, WORDS = ROWS * CHANNELS;
  wire in_dc_row = dut.frames.store.walk.in_extra;
  wire [15:0] word = dut.frames.store.word;
  wire [15:0] words_left = in_dc_row ? CHANNELS - word : WORDS + dut.DC_AS_ROW * CHANNELS - word;
  wire walking = dut.frames.store.fetching || dut.frames.store.finishing;

  wire idle = dut.dc_port.state == dut.dc_port.IDLE;
  wire shifting = dut.dc_port.state == dut.dc_port.SHIFT;
  wire unlatched = dut.sequencer.dc_shifted || xdclat_rises;

  // In clocks.
  wire [15:0] pass_left = under_way ? (slots_left - 1'b1) * 16'(dut.GS_PERIOD) + 16'(dut.gs_clock.f_left) : 0;
  wire [15:0] shift = DC_BITS * dut.DC_PERIOD;
  wire [15:0] shift_left = (dut.dc_port.f_bits_left - 1'b1) * 16'(dut.DC_PERIOD) + 16'(dut.dc_port.clock.f_left);
  wire [15:0] copy_left = !dut.copying ? 0 : dut.copied ? 1 : dut.frames.store.finishing ? 2 : words_left + !walking + 2;

  `TLC_INVARIANT(may_copy, dut.clearing || !walking || dut.copying)
  `TLC_INVARIANT(copy_fits, !dut.sequencer.dc_due || copy_left + 3 + shift <= pass_left)
  `TLC_INVARIANT(shift_fits, idle || (shifting ? shift_left : shift + (dut.dc_port.SHIFT - dut.dc_port.state)) <= pass_left)
  `TLC_INVARIANT(in_turn, idle || dut.sequencer.dc_shifted)
  `TLC_INVARIANT(rests, shifting || frame.dc_bits == (idle && unlatched ? DC_BITS : 0))
  `TLC_INVARIANT(clocked, !shifting || frame.dc_bits + dcsclk_rises + dut.dc_port.f_bits_left == DC_BITS + dcsclk)
end

// Nothing is lit before both registers have been loaded.
if (1) begin : loading
  wire fresh = dut.sequencer.fresh;
  wire dc_sound = dc_loaded || race.unlatched && !dc.stale;

  `TLC_INVARIANT(in_range, committed_bits <= GS_BITS)
  `TLC_INVARIANT(asked, committed || !dut.pending && !dut.copied)
  `TLC_INVARIANT(clocked, !(fresh && under_way) || committed_bits + gssclk_rises >= pass.frame_rises)
  `TLC_INVARIANT(full, !fresh || under_way || (pass.unlatched ? committed_bits == GS_BITS : gs_loaded))
  `TLC_INVARIANT(frame_wanted, !fresh || committed && (dut.sequencer.dc_due || dc_sound))
  `TLC_INVARIANT(dc_comes, dut.clearing || dut.dc_changed || dc_sound)
  `TLC_INVARIANT(begun, !dc.shifted && !dc.stale || race.unlatched)
  `TLC_INVARIANT(light, !dut.sequencer.lit || gs_loaded && dc_loaded)
  `TLC_INVARIANT(winds_down, !dark.struck || blank || !dut.sequencer.lit)
end
