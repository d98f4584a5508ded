// The data of tlc5947_ctrl: 12 bits a channel, the last channel and the highest bit first.

`define TLC_STORE dut.store
localparam ROWS = 1, GS_BITS = 12, DC_BITS = 0, BC_BITS = 0, DC_AS_ROW = 0, CHIP_CHANNELS = 24, BC_GROUPS = 1;
`include "tlc_any_dot.vh"

wire [15:0] dot_bit;
tlc_any_index #(12) any_bit (clk, dot_bit);

wire [15:0] place = 12 * dot_channel + dot_bit;
wire wanted = gs_word.value[dot_bit];
wire known, held_mine;

tlc_data_rules level (
    .shift(sclk_rises), .pin(sin[dot_lane]), .latch(xlat_rises), .lights(!blank), .shows(shown),
    .mine(1'b1), .current(latching && !xlat_rises || shown), .*);

if (1) begin : facts
  // How many bits stand before the one that is followed, in the word on the pins.
  wire [15:0] ahead = untaken + dut.serializer.bits_left - place;
  wire [11:0] in_lane = dut.serializer.bits[12*dot_lane+:12];

  `TLC_INVARIANT(accepted, accepted == (dut.sequencer.wanted || dut.copied))
  `TLC_INVARIANT(mine, !known || held_mine)
  `TLC_INVARIANT(in_word, !(accepted && dut.shifting && ahead <= dut.serializer.bits_left) || in_lane[11-ahead] == wanted)
end
