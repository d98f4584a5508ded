// Tells XERR's two causes apart (TI SLVS515, 8.3.2): BLANK masks an open LED, but not heat.
// While XERR is low for a reason not yet known, `undecided` asks for BLANK to stay high.
`default_nettype none

module tlc5940_xerr #(
    parameter RELEASE = 91  // clocks from BLANK's rise until an open LED has let go of XERR
) (
    input wire clk,
    input wire rst,

    input  wire xerr,
    input  wire blank,
    input  wire lit,
    input  wire scan_starts,
    output reg  undecided = 1'b0,
    output reg  fault_open = 1'b0,
    output wire fault_hot
);

  localparam BITS = $clog2(RELEASE);

  wire xerr_q;
  reg [BITS:0] low_in_dark = 0;
  reg seen = 1'b0;

  tlc_sync #(
      .INIT(1'b1)
  ) sync (
      .clk(clk),
      .rst(rst),
      .d  (xerr),
      .q  (xerr_q)
  );

  assign fault_hot = low_in_dark[BITS];

  wire forget = rst || !lit;
  wire low = !xerr_q && !rst;
  wire active = scan_starts || low || undecided || fault_hot || forget;

  always @(posedge clk)
    if (active) begin
      if (scan_starts) begin
        // Heat hides the LEDs, so the last answer stands.
        if (!fault_hot) fault_open <= seen;
        seen <= 1'b0;
      end
      // In this order, an unconnected XERR counts as high in simulation.
      if (low) begin
        {undecided, seen} <= {2{!fault_hot}};
        if (!fault_hot) low_in_dark <= blank ? low_in_dark + 1'b1 : {(BITS + 1) {1'b0}};
      end else {undecided, low_in_dark} <= 0;
      if (forget) {fault_open, seen} <= 2'b00;
    end

endmodule

`default_nettype wire
