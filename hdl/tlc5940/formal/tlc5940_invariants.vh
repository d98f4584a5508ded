// What ties the monitors of tlc5940_formal to the controller, for the induction. Each is proved, and none assumed.

wire taken = dut.pwm.serving && !xlat_rises;  // the monitors have seen this latch
wire begun = dut.sequencer.state == dut.sequencer.SHIFT || dut.latching && !taken;
wire unlatched = dut.start_shift || begun;

if (1) begin : frame_facts
  wire sending = dut.shifting && !dut.sent;

  reg marked = 1'b0;  // a marker has led this shift
  always @(posedge clk) marked <= !proof.cutting && !xlat_rises && (dut.start_shift ? dut.marked : marked);

  wire [5:0] chips_done = CHIPS - 1 - dut.shifter.chip;
  wire [10:0] sextets_done = vprg ? {1'b0, chips_done, ~dut.sextet[3:0]} : {chips_done, ~dut.sextet};
  wire [10:0] sextets = sextets_done + (marked && !dut.shifter.leading);
  wire [2:0] bits_done = dut.place[5] ? 0 : dut.place[4] ? 1 : dut.place[3] ? 2 : dut.place[2] ? 3 : dut.place[1] ? 4 : 5;
  wire [13:0] on_sin = sextets * 3'd6 + bits_done;
  wire [13:0] whole = (vprg ? 96 : 192) * CHIPS + (marked ? 6 : 0);
  wire [13:0] clocks = frame.bits + shift + (dut.shifter.state == dut.shifter.CLOCK_LOW);

  `TLC_INVARIANT(counted, clocks == (sending ? on_sin : begun ? whole : 0))
  `TLC_INVARIANT(marker, begun ? (vprg ? marked : !marked || test_asked) && (marked || !(sending && dut.shifter.leading)) : !marked)
  `TLC_INVARIANT(asked, test_asked || !(dut.want_status || dut.sequencer.need_test || dut.probing))
  `TLC_INVARIANT(owed, status_clock_owed == (taken && !vprg || dut.finishing && sclk_rises))
end

if (1) begin : cycle_facts
  `TLC_INVARIANT(counted, blank || cycle.count + gsclk_rises == dut.pwm.pulses && (dut.lit || cycle.struck))
end

if (1) begin : dark_facts
  wire framing = dut.sequencer.framing;
  wire frame_wanted = dut.sequencer.need_frame && dut.sequencer.state != dut.sequencer.IDLE;

  `TLC_INVARIANT(light, !dut.lit || gs_loaded && dc_loaded)
  `TLC_INVARIANT(committed, committed || !(dut.pending || dut.lit || frame_wanted || framing))
  `TLC_INVARIANT(gs_comes, !framing || dc_loaded && (unlatched ? !gs.stale : gs_loaded))
  `TLC_INVARIANT(dc_comes, dut.clearing || dut.dc_changed || dc_loaded || vprg && unlatched && !dc.stale)
  `TLC_INVARIANT(gs_begun, !(gs.shifted || gs.stale) || begun && !vprg || xlat_rises && !vprg)
  `TLC_INVARIANT(dc_begun, !(dc.shifted || dc.stale) || begun && vprg || xlat_rises && vprg)

  // The clocks that the states after this one can last before BLANK rises.
  wire [2:0] pwm = dut.pwm.state;
  wire [15:0] after = pwm == dut.pwm.START ? dut.GSCLK_PERIOD : pwm == dut.pwm.CLOCK_HIGH ? dut.pwm.LOW :
                      pwm == dut.pwm.LATCH ? 2 * dut.STEP + 2 : pwm == dut.pwm.HOLD ? dut.STEP + 2 : pwm == dut.pwm.SETTLE;

  `TLC_INVARIANT(on_time, dark.struck || dark.late == 0)
  `TLC_INVARIANT(winds_down, !dark.struck || blank || !dut.lit && dark.late + dut.pwm.timer.left + after < dark.ALLOWED)
end

if (ROWS > 1) begin : row_facts
  wire on = dut.row_scan.g_scanned.on;
  wire [31:0] left = dut.row_scan.g_scanned.timer.left;

  `TLC_INVARIANT(lit, blank || on)
  `TLC_INVARIANT(exists, on == (rows_on != 0) && (!ROW_BINARY || address < ROWS))
  `TLC_INVARIANT(tail, rows.switches.tail.left <= left)
  `TLC_INVARIANT(dead_time, rows.switches.dead_time.left <= (on ? 0 : left))
  if (ROW_BINARY) begin : binary
    `TLC_INVARIANT(setup, rows.decoder.setup.left <= (on ? 0 : left))
  end
end

if (EEPROM) begin : eeprom_facts
  // One command for a pulse that is about to come, and one for a sequence that has yet to begin.
  wire rising = dut.g_eeprom.eeprom.state == dut.g_eeprom.eeprom.PREPARE || vprg_hv_rises;
  wire waiting = dut.sequencer.want_burn && !(dut.need_burn && dut.burning);

  `TLC_INVARIANT(paid_for, eeprom.asked >= 2'd0 + rising + waiting)
  `TLC_INVARIANT(only_ending, dut.parked || !dut.burning || dut.g_eeprom.eeprom.state == dut.g_eeprom.eeprom.LOWER)
end
