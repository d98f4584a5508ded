// What a TLC5971 or TLC59711 asks of its pins, as assertions (TI SBVS146D §6.3, §8.5.5). Times are in picoseconds.
//
// Every pause of SCKI is taken for a latch, whatever the data. So the write command and the function bits are not
// checked, and `light` shows only that a whole frame can be sent. Nor is SCKI's least frequency. See docs/verilog-rules.md.
`default_nettype none
`include "tlc_rules.vh"

module tlc5971_rules #(
    parameter CLK_HZ      = 0,          // must be given
    parameter CHIPS       = 0,          // in one chain; must be given
    parameter LANES       = 1,
    parameter MARGIN_NS   = 0,
    parameter STRICT      = 0,
    parameter SCKI_MAX_HZ = 20_000_000  // 10 MHz for the TLC59711
) (
    input wire             clk,
    input wire             cut,
    input wire             scki,
    input wire [LANES-1:0] sdti,

    // The clocks of the frame so far, for an invariant that ties them to the driver's counter.
    output wire [15:0] shifted
);

  `TLC_RULES_BEGIN(cut)
  `TLC_WATCH(scki, 0)
  `TLC_WATCH(sdti, 0)

  function [31:0] clocks(input [63:0] ps);
    clocks = (ps * CLK_HZ + 64'd999_999_999_999) / 64'd1_000_000_000_000;
  endfunction

  // A chip latches after 8 of SCKI's last periods, but after no fewer than 8 and no more than 16384 clocks of its
  // oscillator, which runs at 6 to 12 MHz.
  localparam [31:0] SOONEST = clocks(666_666), SLOWEST_SOONEST = clocks(1_333_334 + 1_340_000 + 1000 * MARGIN_NS);
  localparam [31:0] LONGEST_PERIOD = clocks(1_365_333_333 / 8), RECOVERY = clocks(1_340_000 + 1000 * MARGIN_NS);
  localparam [31:0] LONG_AGO = 8 * LONGEST_PERIOD + SLOWEST_SOONEST;
  localparam BITS = $clog2(LONG_AGO + 1);

  reg [BITS-1:0] since = LONG_AGO;  // the last rise
  reg [BITS-4:0] period = 0;
  reg running = 1'b0, resting = 1'b0;  // since the last rise, the pause has not come and has come
  wire [BITS:0] pause = {period, 3'd0};
  wire latches = running && since >= pause && since >= SOONEST;

  always @(posedge clk) begin
    if (since != LONG_AGO) since <= since + 1'b1;
    if (latches) {running, resting} <= 2'b01;
    if (scki_rises) begin
      since              <= 1;
      period             <= since < LONGEST_PERIOD ? since : LONGEST_PERIOD;
      {running, resting} <= 2'b10;
    end
    if (excused) begin
      since              <= LONG_AGO;
      {running, resting} <= 2'b00;
    end
  end

  if (1) begin : timing
    `TLC_CLOCK(fclk, scki, SCKI_MAX_HZ, 10_000)
    `TLC_APART(tsu, sdti_moves, scki_rises, 5_000)
    `TLC_APART(th, scki_rises, sdti_moves, 3_000)
    `TLC_RULE(td6, scki_rises && (latches || resting), since >= pause + RECOVERY && since >= SLOWEST_SOONEST)
  end

  localparam [31:0] FRAME_BITS = 224 * CHIPS;
  wire latched;
  tlc_frame_rules #(FRAME_BITS) frame (clk, excused, FRAME_BITS, scki_rises, 1'b0, latches, shifted, latched);

  tlc_light light (clk, latched, 1'b1);

endmodule

`default_nettype wire
