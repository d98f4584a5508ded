// The data of tlc5971_ctrl (SBVS146D, Table 5): in each chip's 224 bits, 16 for each channel from bit 0 up, and 7 for
// each colour's brightness from bit 192 up.

`define TLC_STORE dut.store
localparam ROWS = 1, GS_BITS = 16, DC_BITS = 0, BC_BITS = 7, DC_AS_ROW = 0, CHIP_CHANNELS = 12, BC_GROUPS = 3;
`include "tlc_any_dot.vh"

wire [15:0] choice;
tlc_any_index #(16 + 7) any_bit (clk, choice);

wire in_level = choice < 16;
wire [7:0] dot_chip = in_level ? 8'(dot_channel) / 8'd12 : 8'(dot_group) / 8'd3;
wire [15:0] in_packet = in_level ? 16 * (dot_channel - 12 * dot_chip) + choice : 192 + 7 * (dot_group - 3 * dot_chip) + choice - 16;
wire [15:0] place = 224 * dot_chip + in_packet;
wire wanted = in_level ? gs_word.value[choice] : bc_word.value[choice-16];
wire known, held_mine;

reg just_latched = 1'b0;
always @(posedge clk) just_latched <= rules.latches;

tlc_data_rules value (
    .shift(scki_rises), .pin(sdti[dot_lane]), .latch(rules.latches), .lights(1'b1), .shows(just_latched),
    .under_way(sending || rules.running), .mine(1'b1), .current(just_latched), .*);

if (1) begin : facts
  // How many bits stand before the one that is followed, in the word on the pins.
  wire [15:0] ahead = untaken + dut.serializer.bits_left - place;
  wire [15:0] in_lane = dut.serializer.bits[16*dot_lane+:16];

  `TLC_INVARIANT(accepted, accepted == (!is_dark && !dark_due || dut.copied))
  `TLC_INVARIANT(asked, committed || !dut.pending)
  `TLC_INVARIANT(mine, !known || held_mine)
  `TLC_INVARIANT(in_word, !(accepted && dut.shifting && ahead <= dut.serializer.bits_left) || in_lane[15-ahead] == wanted)
end
