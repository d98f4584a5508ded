// The data of tlc5911_ctrl: a word on each clock, the last channel or chip first. DIN9 is the least significant bit of
// the brightness (TI SLLS402, Figure 4). The divider beside it is in the `cycle` rule.

`define TLC_STORE dut.store
localparam LANES = 1, GS_BITS = PWM_BITS, DC_BITS = 7, BC_BITS = 6, DC_AS_ROW = 0, CHIP_CHANNELS = 16, BC_GROUPS = 1;
`include "tlc_any_dot.vh"

wire [15:0] gs_bit, dc_bit, bc_bit;
tlc_any_index #(10) any_gs_bit (clk, gs_bit);
tlc_any_index #(7) any_dc_bit (clk, dc_bit);
tlc_any_index #(6) any_bc_bit (clk, bc_bit);
wire [9:0] grayscale = gs_word.value;
wire [5:0] brightness_pins = {din[4:0], din[9]};

// For the invariants.
wire [2:0] begun = tlc5911_formal.filling | full;
wire mine = !dut.scanning && dut.next_row == dot_row;
wire gs_latched = !dut.scanning && (state == dut.sequencer.START || latching && !full[0]);
wire gs_known, held_mine;

// The LED test, with LEDCHK high, lights frames of its own.
tlc_data_rules grayscale_bit (
    .wanted(grayscale[gs_bit]), .place(dot_channel), .shift(gs_shift), .pin(din[gs_bit]), .latch(gs_latch),
    .lights(!blank && !ledchk && rows_on[dot_row]), .shows(shown && dot_row == 0),
    .under_way(begun[0]), .left(16'(16 * CHIPS - frame.gs_words)), .current(gs_latched || shown), .known(gs_known), .*);

tlc_data_rules brightness_bit (
    .wanted(bc_word.value[bc_bit]), .place(dot_group), .shift(bc_shift), .pin(brightness_pins[bc_bit]), .latch(bc_latch),
    .lights(!blank), .shows(shown),
    .under_way(begun[1]), .left(16'(CHIPS - frame.bc_words)), .mine(1'b1), .current(!dut.bc_changed && !coming[1]),
    .known(), .held_mine(), .*);

tlc_data_rules correction_bit (
    .wanted(dc_word.value[dc_bit]), .place(dot_channel), .shift(dc_shift), .pin(rsel == DC ? din[dc_bit] : dcdin[dc_bit]),
    .latch(dc_latch), .lights(!blank), .shows(shown),
    .under_way(begun[2]), .left(16'(16 * CHIPS - frame.dc_words)), .mine(1'b1), .current(!dut.dc_changed && !coming[2]),
    .known(), .held_mine(), .*);

if (1) begin : facts
  `TLC_INVARIANT(accepted, accepted == (dut.live || dut.copied))
  `TLC_INVARIANT(taken, !(dut.live && (dut.dc_changed || dut.bc_changed)) || dut.copied)
  `TLC_INVARIANT(first_row, !(copying || fresh) || dut.next_row == 0)
  `TLC_INVARIANT(settings, (!brightness_bit.known || brightness_bit.held_mine) && (!correction_bit.known || correction_bit.held_mine))
  `TLC_INVARIANT(this_row, !(gs_known && gs_latched) || held_mine == mine)
  `TLC_INVARIANT(lit_row, !gs_known || blank || ledchk || held_mine == rows_on[dot_row])
  if (ROWS == 1) begin : single
    `TLC_INVARIANT(repeats, !(gs_known && showing) || held_mine)
  end else begin : scanned
    wire chosen = accepted && state == dut.sequencer.START && dut.row_settled && !dut.scanning;
    `TLC_INVARIANT(chosen, !chosen || rows_on == 1 << dut.next_row)
  end
end
