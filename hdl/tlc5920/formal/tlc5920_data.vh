// The data of tlc5920_ctrl: a frame is one bit of each channel, the last channel first. A row's planes follow one
// another from the least significant up.

`define TLC_STORE dut.frames
localparam GS_BITS = BITS, DC_BITS = 0, BC_BITS = 0, DC_AS_ROW = 0, CHIP_CHANNELS = 16, BC_GROUPS = 1;
`include "tlc_any_dot.vh"

wire [15:0] dot_plane;
tlc_any_index #(BITS) any_plane (clk, dot_plane);

// No pin names the plane, so the latches are counted.
reg [3:0] plane = BITS - 1;
wire [3:0] next_plane = plane == BITS - 1 ? 0 : plane + 1;
always @(posedge clk)
  if (!accepted) plane <= BITS - 1;
  else if (latch_rises) plane <= next_plane;

wire selected = row == dot_row && plane == dot_plane;

// For the invariants.
wire in_data = shift.periods > 8;
wire [15:0] left = 16 * CHIPS - shift.data_clocks + (in_data && (shift.low || sclk_rises));
wire latched = state >= dut.sequencer.LATCH && !latch_rises;
wire known, held_mine;

tlc_data_rules segment (
    .wanted(gs_word.value[dot_plane]), .place(dot_channel), .shift(sclk_rises), .pin(sin[dot_lane]), .latch(latch_rises),
    .lights(!blank && selected), .shows(shown && dot_row == 0 && dot_plane == 0),
    .under_way(unlatched), .mine(dut.row == dot_row && dut.plane == dot_plane), .current(latched || shown), .*);

if (1) begin : facts
  wire first_plane = dut.row == 0 && dut.plane == 0;

  `TLC_INVARIANT(accepted, accepted == (dut.sequencer.live || dut.copied))
  `TLC_INVARIANT(first, state == dut.sequencer.IDLE || dut.sequencer.first_plane == first_plane)
  `TLC_INVARIANT(fresh, !(dut.sequencer.live && dut.sequencer.fresh) || first_plane)
  `TLC_INVARIANT(plane, plane < BITS && (!accepted || dut.plane == (latched ? plane : next_plane)))
  `TLC_INVARIANT(row, state < dut.sequencer.LATCH || row == dut.row)
  `TLC_INVARIANT(selected, !known || latch_rises || held_mine == selected)
end
