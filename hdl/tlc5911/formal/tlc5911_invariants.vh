// What ties the monitors of tlc5911_formal.sv to the controller's state. Facts about one module are at its end.

wire [3:0] state = dut.sequencer.state;
wire words = dut.sequencer.f_words, sending = dut.sequencer.f_sending, latching = dut.sequencer.f_latching;
wire copying = state == dut.sequencer.COPY, selecting = state == dut.sequencer.SELECT;
wire currents = dut.sequencer.currents, fresh = dut.sequencer.fresh, showing = dut.sequencer.showing;

// The store copies only while the sequencer waits for it.
wire walking = dut.store.primed && (dut.store.fetching || dut.store.finishing);
`TLC_INVARIANT(copies, !(walking || dut.copied) || copying && !fresh)
`TLC_INVARIANT(asked, !(dut.pending || dut.copied || dut.live) || committed && dut.store.primed)
`TLC_INVARIANT(copy_or_scan, !(copying && dut.scanning))
`TLC_INVARIANT(scan_was_asked, !dut.sequencer.scan_next || dut.scan_wanted && !dut.scanning)
`TLC_INVARIANT(probe_is_no_picture, state != dut.sequencer.PROBE || !showing)

// Frames. Each vector has a bit for {dot correction, brightness, grayscale}.
wire [2:0] carried = {currents, currents, 1'b1};
wire [2:0] selected = {rsel == (PORT_B ? GS : DC), rsel == BC, rsel == GS};
wire [2:0] passed = {!PORT_B && rsel < DC, rsel < BC, 1'b0};
wire [2:0] filling = carried & selected & {3{words}};
wire [2:0] just_latched = selected & {3{state != dut.sequencer.DARK && !xlatch_rises}};
wire [2:0] full = carried & (sending ? passed | selected & ~filling : latching ? ~passed & ~just_latched : 3'b000);
wire [2:0] coming = copying && fresh || selecting || sending ? carried : full;

wire [9:0] last = rsel == BC ? CHIPS - 1 : 16 * CHIPS - 1;
wire [9:0] loaded_words = last - (rsel == BC ? dut.sequencer.chip : dut.channel);
wire [9:0] clocked = state == dut.sequencer.DATA ? loaded_words : dut.sequencer.last_word ? last : loaded_words - 1'b1;

`TLC_INVARIANT(last_word, state != dut.sequencer.CLOCK || dut.sequencer.last_word == (loaded_words == 0))
`TLC_INVARIANT(port_b_latch, xdclat_rises == (xlatch_rises && dut.sequencer.with_port_b))
`TLC_INVARIANT(port_b_clock, dcclk_rises == (data_clock_rises && dut.sequencer.with_port_b))
`TLC_INVARIANT(gs_count, frame.gs_words + gs_shift == (filling[0] ? clocked : full[0] ? 16 * CHIPS : 0))
`TLC_INVARIANT(bc_count, frame.bc_words + bc_shift == (filling[1] ? clocked : full[1] ? CHIPS : 0))
`TLC_INVARIANT(dc_count, frame.dc_words + dc_shift == (filling[2] ? clocked : full[2] ? 16 * CHIPS : 0))

// Dark until loaded.
wire [2:0] loaded = {dc_loaded, bc_loaded, gs_loaded};
wire [2:0] shifted = {dc.shifted, bc.shifted, gs.shifted};
wire [2:0] stale = {dc.stale, bc.stale, gs.stale};

`TLC_INVARIANT(begun, ((shifted | stale) & ~filling & ~full) == 0)
`TLC_INVARIANT(comes, !dut.live || stale == 0 && &(loaded | coming))
`TLC_INVARIANT(first_frame, !dut.store.primed || dut.live || dut.dc_changed)
`TLC_INVARIANT(repeats, !showing || &loaded)
`TLC_INVARIANT(winds_down, !dark.struck || blank || dut.pwm.counted)
`TLC_INVARIANT(latches_in_the_dark, !xlatch || blank)

// A timer that is done shows 0 or 1.
`define FITS(monitor, timer) (monitor.left_now <= 1 || monitor.left_now <= timer.left)

`TLC_INVARIANT(tail, !blank || `FITS(rules.timing.strict.latch_after_tail, dut.pwm.timer))

if (ROWS > 1) begin : row_facts
  wire on = dut.rows.g_scanned.on;
  `TLC_INVARIANT(lit, blank || on)
  `TLC_INVARIANT(exists, on == (rows_on != 0) && (!ROW_BINARY || row % (1 << ROW_BITS) < ROWS))
  `TLC_INVARIANT(tail, !blank || `FITS(rows.switches.tail, dut.rows.g_scanned.timer))
  `TLC_INVARIANT(dead_time, on ? rows.switches.dead_time.left_now == 0 : `FITS(rows.switches.dead_time, dut.rows.g_scanned.timer))
end

if (MAG == 0) begin : cycle_facts
  wire counting = !blank && !cycle.divided.struck;
  wire step = gray_clock_rises && cycle.phase == cycle.divider;
  wire [12:0] left = dut.pwm.counted ? 0 : dut.pwm.steps;
  wire [3:0] front = dut.divider_front;
  wire word_is_out = state == dut.sequencer.CLOCK || data_clock;

  `TLC_INVARIANT(phase, !counting || dut.pwm.periods == (step ? 4'd0 : cycle.phase + gray_clock_rises))
  `TLC_INVARIANT(counted, !counting || cycle.divided.count + step + left == (1 << PWM_BITS) + 1)
  `TLC_INVARIANT(on_din, !(rsel == BC && word_is_out) || din[8:5] == front)
  `TLC_INVARIANT(sent, !full[1] || bc_shift || cycle.sent == front)
  `TLC_INVARIANT(latched, !dut.live || coming[1] || cycle.latched == front && (xlatch || dut.divider_latched == front))
  `TLC_INVARIANT(in_use, !(counting || dut.sequencer.repeats) || cycle.latched == dut.divider_latched)
end
