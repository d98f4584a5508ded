// What docs/host-port.md says that one address holds. It sees only the host port.
`default_nettype none
`include "tlc_rules.vh"

module tlc_written #(
    parameter        SELECT  = 0,
    parameter        BITS    = 1,
    parameter [15:0] DEFAULT = 0
) (
    input wire        clk,
    input wire        rst,
    input wire        ready,
    input wire        wr_en,
    input wire [ 1:0] wr_sel,
    input wire [15:0] wr_addr,
    input wire [15:0] data,
    input wire        commit,
    input wire [15:0] address,

    output reg  [BITS-1:0] newest = DEFAULT,
    output reg  [BITS-1:0] offered = DEFAULT,  // by the last commit
    output wire [BITS-1:0] value               // of the last commit that has been accepted: `ready` is back
);

  reg [BITS-1:0] value_was = DEFAULT;
  wire [BITS-1:0] after_write = ready && wr_en && wr_sel == SELECT && wr_addr == address ? data : newest;

  assign value = ready ? offered : value_was;

  always @(posedge clk) begin
    newest    <= after_write;
    value_was <= value;
    if (ready && commit) offered <= after_write;
    if (rst) begin
      newest    <= DEFAULT;
      offered   <= DEFAULT;
      value_was <= DEFAULT;
    end
  end

endmodule

`default_nettype wire
