// The data of tlc5940_ctrl: the last channel and the top bit go first, 12 bits of grayscale or 6 of dot correction
// (TI SLVS515, Figures 12 and 15).

`define TLC_STORE dut.frames
localparam GS_BITS = PWM_BITS, DC_BITS = 6, BC_BITS = 0, DC_AS_ROW = 1, CHIP_CHANNELS = 16, BC_GROUPS = 1;
`include "tlc_any_dot.vh"

wire [15:0] gs_bit, dc_bit;
tlc_any_index #(12) any_gs_bit (clk, gs_bit);
tlc_any_index #(6) any_dc_bit (clk, dc_bit);
wire [11:0] grayscale = gs_word.value;

// For the invariants.
wire [15:0] left = frame_facts.whole - frame.bits;
wire mine = dut.row_index == dot_row;
wire in_round = dut.sequencer.state != dut.sequencer.IDLE && dut.sequencer.state != dut.sequencer.COPY;
wire new_frame = in_round && (dut.sequencer.fresh || ROWS > 1 && dut.lit) && !dut.sequencer.need_frame;
wire gs_current = new_frame && !(dut.sequencer.framing && unlatched);
wire dc_current = !dut.dc_changed && !(vprg && unlatched);
wire gs_known, held_mine;

tlc_data_rules grayscale_bit (
    .wanted(grayscale[gs_bit]), .place(dot_channel * 16'd12 + gs_bit),
    .shift(sclk_rises && !vprg && !status_clock_owed), .pin(sin[dot_lane]), .latch(xlat_rises && !vprg),
    .lights(!blank && rows_on[dot_row]), .shows(shown && dot_row == 0),
    .under_way(begun && !vprg), .current(gs_current), .known(gs_known), .*);

// A command has the defaults sent before any commit. A shift that outlived a reset is followed by another.
tlc_data_rules correction_bit (
    .accepted(cleared), .wanted(dc_word.value[dc_bit]), .place(dot_channel * 16'd6 + dc_bit),
    .shift(sclk_rises && vprg), .pin(sin[dot_lane]), .latch(xlat_rises && vprg), .lights(!blank), .shows(shown),
    .under_way(begun && vprg), .mine(!dut.dc_changed), .current(dc_current), .known(), .held_mine(), .*);

if (1) begin : facts
  wire [ROWS-1:0] this_row = 1 << dut.row_index;

  `TLC_INVARIANT(may_copy, !(primed && (fetching || finishing)) || dut.copy)
  `TLC_INVARIANT(accepted, accepted || !(dut.lit || dut.sequencer.framing || dut.sequencer.need_frame && in_round))
  `TLC_INVARIANT(copy_is_sent, !(dut.copy && (dut.pending || accepted)) || dut.sequencer.need_frame)
  `TLC_INVARIANT(scans, dut.lit || dut.row_index == 0)
  `TLC_INVARIANT(first_row, !(dut.sequencer.fresh && dut.sequencer.state != dut.sequencer.IDLE) || dut.row_index == 0)
  `TLC_INVARIANT(dc_first, !(accepted && new_frame || dut.sequencer.framing) || dc_current)
  `TLC_INVARIANT(frame_first, !(dut.sequencer.framing || dut.probing) || !dut.sequencer.need_frame)
  `TLC_INVARIANT(due, !dut.cycle_due || dut.lit && !dut.sequencer.need_frame && (dut.finishing || dut.latch_lit && ROWS > 1))
  `TLC_INVARIANT(dc_taken, !(dut.lit && dut.dc_changed && vprg && unlatched))
  `TLC_INVARIANT(dc_mine, !correction_bit.known || correction_bit.held_mine || !dc_current && !dut.lit)
  `TLC_INVARIANT(this_row, !(gs_known && (gs_current || ROWS == 1)) || held_mine == mine)
  if (ROWS > 1) begin : scanned
    `TLC_INVARIANT(chosen, !(accepted && (dut.row_settled || dut.testing)) || rows_on == this_row)
    `TLC_INVARIANT(lit_row, !gs_known || blank || held_mine == rows_on[dot_row])
  end
end
