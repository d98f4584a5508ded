// Whether a register of the chips has been loaded since the last reset: latched after a shift that
// lay wholly after the reset, and wholly within `valid`. The `frame` rules show that no bit is missing.
`default_nettype none

module tlc_loaded (
    input  wire clk,
    input  wire rst,
    input  wire valid,
    input  wire shift,
    input  wire latch,
    output reg  loaded = 1'b0
);

  reg shifted = 1'b0, stale = 1'b0;

  always @(posedge clk) begin
    if (shift) shifted <= 1'b1;
    if (shift && !valid || rst && (shift || shifted)) stale <= 1'b1;
    if (latch && !stale) loaded <= 1'b1;
    if (latch || proof.cutting) begin
      shifted <= 1'b0;
      stale   <= 1'b0;
    end
    if (rst) loaded <= 1'b0;
  end

endmodule

`default_nettype wire
