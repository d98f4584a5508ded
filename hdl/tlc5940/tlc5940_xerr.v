// Tells XERR's two causes apart (TI SLVS515, 8.3.2): BLANK masks an open LED, but not heat.
// While XERR is low for a reason not yet known, `undecided` asks for BLANK to stay high.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5940_xerr #(
    parameter RELEASE    = 91,  // clocks from BLANK's rise until an open LED has let XERR rise
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input  wire xerr,
    input  wire blank,
    input  wire lit,
    input  wire scan_starts,
    output reg  undecided,
    output reg  fault_open,
    output reg  fault_hot
);

  localparam integer HEAT = RELEASE + 1;  // the count as that level comes out of the synchroniser
  localparam BITS = $clog2(HEAT + 1);

  wire high;

  tlc_sync #(
      .INIT      (1'b1),
      .HARD_RESET(HARD_RESET)
  ) sync (
      .clk(clk),
      .rst(rst),
      .d  (xerr),
      .q  (high)
  );

  reg [BITS-1:0] low_in_dark;  // clocks
  reg seen;  // XERR has been low in this scan, and not for heat

  wire low = !high && !rst;
  wire forget = rst || !lit;

  initial
    if (HARD_RESET == 0) begin
      undecided   = 1'b0;
      fault_open  = 1'b0;
      fault_hot   = 1'b0;
      low_in_dark = 0;
      seen        = 1'b0;
    end

  always @(posedge clk) begin
    if (scan_starts) begin
      // Heat hides the LEDs, so the last answer stands.
      if (!fault_hot) fault_open <= seen;
      seen <= 1'b0;
    end

    if (low) begin
      undecided   <= !fault_hot;
      seen        <= !fault_hot;
      low_in_dark <= blank ? low_in_dark + 1'b1 : 0;
      if (low_in_dark == HEAT[BITS-1:0]) fault_hot <= 1'b1;
    end else begin
      undecided   <= 1'b0;
      low_in_dark <= 0;
      fault_hot   <= 1'b0;
    end

    if (forget) begin
      fault_open <= 1'b0;
      seen       <= 1'b0;
    end
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
