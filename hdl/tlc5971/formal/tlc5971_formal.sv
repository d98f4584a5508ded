// tlc5971_ctrl at its pins, against TI SBVS146D.
`default_nettype none
`include "tlc_rules.vh"

module tlc5971_formal #(
    parameter CLK_HZ      = 60000000,
    parameter CHIPS       = 1,
    parameter LANES       = 1,
    parameter MARGIN_NS   = 0,
    parameter SCKI_MAX_HZ = 20000000,
    parameter HARD_RESET  = 0
) (
    input wire clk
);

  `define TLC_CHIP_CHANNELS 12
  `define TLC_DATA_BITS 16
  `include "tlc_any_host.vh"
  wire scki;
  wire [LANES-1:0] sdti;

  tlc5971_ctrl #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .MARGIN_NS(MARGIN_NS), .SCKI_MAX_HZ(SCKI_MAX_HZ),
      .HARD_RESET(HARD_RESET)
  ) dut (.*);

  `TLC_WATCH(scki, 0)

  tlc5971_rules #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .MARGIN_NS(MARGIN_NS), .SCKI_MAX_HZ(SCKI_MAX_HZ), .STRICT(1)
  ) rules (.cut(proof.cutting), .shifted(), .*);

  // Figure 32: 25h, OUTTMG, EXTGCK, TMGRST and DSPRPT, and then BLANK.
  localparam [9:0] HEADER = {6'h25, 4'b1001};
  localparam BLANK_BIT = 10;
  reg [7:0] sent = 0;  // bits of this packet

  always @(posedge clk)
    if (proof.cutting) sent <= 0;
    else if (scki_rises) sent <= sent == 223 ? 0 : sent + 1'b1;

  if (1) begin : packets
    `TLC_RULE(header, scki_rises && sent < BLANK_BIT, sdti == {LANES{HEADER[9-sent]}})
    `TLC_RULE(whole, rules.latches, sent == 0)
  end

  // Only a frame that has been announced lights any chip. So what a reset finds on its way is never latched.
  if (1) begin : dark
    wire blank_bit = scki_rises && sent == BLANK_BIT;
    wire [$clog2(CHIPS+1)-1:0] blanked;  // packets in a row
    tlc_count #(CHIPS) counter (clk, blank_bit && !(&sdti), blank_bit, blanked);

    reg announced = 1'b0, owed = 1'b1;  // a dark frame is
    always @(posedge clk) begin
      announced <= !proof.cutting && (shown || announced && !rules.latches);
      owed      <= rst && (announced || shown || blanked != CHIPS) || proof.cutting || owed && !(rules.latches && blanked == CHIPS);
    end

    `TLC_RULE(never_torn, rules.latches && !announced, blanked == CHIPS)
    `TLC_RULE(after_reset, shown, !owed)
  end

  if (1) begin : reset
    `TLC_SAFE(rests, !scki && !sdti)
  end

  `include "tlc5971_invariants.vh"

`ifdef TLC_DATA
  if (1) begin : data
    `include "tlc5971_data.vh"
  end
`endif

endmodule

`default_nettype wire
