// Two flip-flops between an asynchronous pin and the logic. `q` follows `d` two clocks later.
`default_nettype none

module tlc_sync #(
    parameter             WIDTH = 1,
    parameter [WIDTH-1:0] INIT  = 0
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);

  (* async_reg = "true" *) reg [2*WIDTH-1:0] stages = {2{INIT}};

  wire [2*WIDTH-1:0] stages_d = {stages[WIDTH-1:0], d};

  always @(posedge clk) stages <= stages_d;

  assign q = stages[2*WIDTH-1:WIDTH];

endmodule

`default_nettype wire
