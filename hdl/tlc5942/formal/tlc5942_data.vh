// The data of tlc5942_ctrl: the last channel and the top bit go first, 12 bits of grayscale or 7 of dot correction.

`define TLC_STORE dut.frames.store
// These hide the harness's GS_BITS and DC_BITS, which are of a whole frame.
localparam GS_BITS = PWM_BITS, DC_BITS = 7, BC_BITS = 0, DC_AS_ROW = 1, CHIP_CHANNELS = 16, BC_GROUPS = 1;
`include "tlc_any_dot.vh"

wire [15:0] gs_bit, dc_bit;
tlc_any_index #(12) any_gs_bit (clk, gs_bit);
tlc_any_index #(7) any_dc_bit (clk, dc_bit);
wire [11:0] grayscale = gs_word.value;
wire [15:0] gs_place = dot_channel * 16'd12 + gs_bit;

// For the invariants.
wire mine = dut.sent_row == dot_row;
wire gs_unlatched = under_way || pass.unlatched;
wire dc_current = !dut.dc_changed && !race.unlatched;
wire gs_known, held_mine;

tlc_data_rules grayscale_bit (
    .wanted(grayscale[gs_bit]), .place(gs_place), .shift(gssclk_rises), .pin(gssin[dot_lane]), .latch(xgslat_rises),
    .lights(!blank && on[dot_row]), .shows(shown && dot_row == 0),
    .under_way(gs_unlatched), .left(under_way ? slots_left - gssclk + gssclk_rises : 16'd0),
    .current(!gs_unlatched || shown), .known(gs_known), .*);

// A command has the defaults sent before any commit. A shift that outlived a reset is followed by another.
tlc_data_rules correction_bit (
    .accepted(cleared), .wanted(dc_word.value[dc_bit]), .place(dot_channel * 16'd7 + dc_bit), .shift(dcsclk_rises), .pin(dcsin[dot_lane]),
    .latch(xdclat_rises), .lights(!blank), .shows(shown),
    .under_way(race.unlatched), .left(16'(112 * CHIPS - frame.dc_bits)), .mine(!dut.dc_changed),
    .current(dc_current), .known(), .held_mine(), .*);

if (1) begin : facts
  wire fresh = dut.sequencer.fresh;
  wire row_moved = !gs_unlatched && !xgslat;  // `sent_row` has gone on to the next
  wire [15:0] latched_row = xgslat && !xgslat_rises ? dut.sent_row : dut.lit_row;

  `TLC_INVARIANT(accepted, accepted == (dut.sequencer.lit || fresh && (!dut.copying || dut.copied)))
  `TLC_INVARIANT(copy_first, !dut.copying || race.copy_left + (192 * CHIPS + 4) * dut.GS_PERIOD <= race.pass_left)
  `TLC_INVARIANT(copy_is_fresh, !dut.copying || fresh)
  `TLC_INVARIANT(first_row, !fresh || (row_moved ? dut.sequencer.lit && dut.lit_row == 0 : dut.sent_row == 0))
  `TLC_INVARIANT(dc_taken, !(accepted && dut.dc_changed) || dut.sequencer.dc_due)
  `TLC_INVARIANT(dc_mine, !correction_bit.known || correction_bit.held_mine || !dc_current && !dut.sequencer.lit)
  `TLC_INVARIANT(latched_row, !gs_known || held_mine == (latched_row == dot_row))
  if (ROWS > 1) begin : scanned
    `TLC_INVARIANT(lit_row, !(dut.sequencer.lit && (dut.row_settled || !blank)) || on == 1 << dut.lit_row)
  end
end

// A word waits in each port for as long as its bits take, and a bit waits on GSSIN through a gap between cycles.
if (1) begin : pipeline
  wire sent = under_way && accepted && mine;
  wire [15:0] gs_channel = dut.sender.f_words_left - 16'd1;
  wire [15:0] dc_channel = dut.dc_port.f_words_left;
  wire [2:0] dc_index = dut.dc_port.bit_index;
  wire dc_waits = race.shifting && cleared && !dut.dc_changed && dc_channel == dot_channel && dc_index >= dc_bit;

  `TLC_INVARIANT(sending, !under_way || dut.sender.sending == (gs_channel < 16 * CHIPS))
  `TLC_INVARIANT(gs_word, !(sent && gs_channel == dot_channel) || dut.sender.word_ends && gssclk
      || dut.sender.words[dot_lane*PWM_BITS+:PWM_BITS] == gs_word.value)
  `TLC_INVARIANT(on_gssin, !(sent && slots_left == gs_place + 1) || gssin[dot_lane] == grayscale[gs_bit])
  `TLC_INVARIANT(dc_word, !dc_waits || dut.dc_port.words[dot_lane*7+6-dc_index+dc_bit] == dc_word.value[dc_bit])
end
