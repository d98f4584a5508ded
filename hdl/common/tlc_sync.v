// Two flip-flops between an asynchronous pin and the logic. `q` follows `d` two clocks later.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_sync #(
    parameter             WIDTH      = 1,
    parameter [WIDTH-1:0] INIT       = 0,  // `q` after power-up or `rst`
    parameter             HARD_RESET = 0
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q,
    input  wire             rst
);

  (* async_reg = "true" *) reg [WIDTH-1:0] first;
  (* async_reg = "true" *) reg [WIDTH-1:0] second;

  initial
    if (HARD_RESET == 0) begin
      first  = INIT;
      second = INIT;
    end

  always @(posedge clk) begin
    first  <= d;
    second <= first;
    if (rst) begin
      first  <= INIT;
      second <= INIT;
    end
  end

  assign q = second;

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
