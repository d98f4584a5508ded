// Fails once every cover has been reached. ABC knows only assertions, and finds the long traces that
// covers need here far faster than an SMT solver. The sign-off stage adds this to a harness.
`default_nettype none

module tlc_all_covers #(
    parameter COVERS = 1
) (
    input wire              clk,
    input wire [COVERS-1:0] A,   // the ports of the $cover cells
    input wire [COVERS-1:0] EN
);

  reg [COVERS-1:0] reached = 0;
  always @(posedge clk) reached <= reached | A & EN;
  always @* some_left : assert (!(&reached));

endmodule

`default_nettype wire
