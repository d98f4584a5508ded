// Counts events since `clear` or a hard reset. It stops at MOST, so that a surplus cannot wrap round.
`default_nettype none

module tlc_count #(
    parameter MOST = 1
) (
    input  wire                      clk,
    input  wire                      clear,
    input  wire                      step,
    output reg  [$clog2(MOST+1)-1:0] count = 0
);

  always @(posedge clk)
    if (clear || proof.cutting) count <= 0;
    else if (step && count != MOST) count <= count + 1'b1;

endmodule

`default_nettype wire
