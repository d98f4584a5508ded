// Any number below COUNT, the same on every clock. What is proved for it is proved for each.
`default_nettype none

module tlc_any_index #(
    parameter COUNT = 1
) (
    input  wire        clk,
    output wire [15:0] index
);

  localparam BITS = $clog2(COUNT + 1);

  wire [BITS-1:0] any;  // undriven
  reg [BITS-1:0] kept = 0;
  reg chosen = 1'b0;
  wire [BITS-1:0] choice = chosen ? kept : any;

  always @(posedge clk) begin
    chosen <= 1'b1;
    kept   <= choice;
  end

  assign index = choice < COUNT ? choice : 0;

endmodule

`default_nettype wire
