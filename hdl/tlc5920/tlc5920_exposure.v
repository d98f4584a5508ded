// BLANK for one plane: low from the second clock after `start`, for `light_time` less AFTERGLOW clocks.
// Any reset raises it at once.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5920_exposure #(
    parameter WIDTH      = 16,
    parameter AFTERGLOW  = 5,
    parameter HARD_RESET = 0
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             start,
    input  wire [WIDTH-1:0] light_time,
    output reg              blank
);

  localparam integer SHORTEST = AFTERGLOW + 1;

  reg [WIDTH-1:0] light_left;
  reg lit;

  initial
    if (HARD_RESET == 0) begin
      lit   = 1'b0;
      blank = 1'b1;
    end

  always @(posedge clk) begin
    blank <= !lit;
    if (start) begin
      light_left <= light_time;
      lit        <= light_time >= SHORTEST[WIDTH-1:0];
    end else if (lit) begin
      light_left <= light_left - 1'b1;
      lit        <= light_left != SHORTEST[WIDTH-1:0];
    end

    if (rst) begin
      lit   <= 1'b0;
      blank <= 1'b1;
    end
  end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(ends, !lit || light_left >= SHORTEST)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
