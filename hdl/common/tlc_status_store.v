// The per-chip status of docs/host-port.md, in block RAM. The outputs follow `status_chip` by two
// clocks. They are zero for a chip that does not exist, and from a reset until the next write, so
// a status command must write every chip. An LED that was not tested never reads as open.
`default_nettype none

module tlc_status_store #(
    parameter CHIPS = 1,  // in all lanes together

    // Derived: do not set.
    parameter CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1
) (
    input wire clk,
    input wire rst,

    input wire                 wr_en,
    input wire [CHIP_BITS-1:0] wr_chip,
    input wire [         15:0] wr_open,
    input wire [         15:0] wr_tested,
    input wire                 wr_hot,
    input wire                 wr_broken,

    input  wire [ 9:0] status_chip,
    output wire [15:0] status_open,
    output wire [15:0] status_tested,
    output wire        status_hot,
    output wire        status_broken
);

  localparam [(1<<CHIP_BITS)-1:0] EXISTS = ~({(1 << CHIP_BITS) {1'b1}} << CHIPS);

  (* ram_style = "block", no_rw_check *) reg [33:0] words[0:(1<<CHIP_BITS)-1];
  reg [33:0] word, status = 0;
  reg written = 1'b0, valid = 1'b0;

  wire [CHIP_BITS-1:0] chip = status_chip[CHIP_BITS-1:0];
  wire valid_d = written && !rst && status_chip >> CHIP_BITS == 0 && EXISTS[chip];
  wire [33:0] status_d = valid ? word : 34'd0;

  always @(posedge clk) begin
    if (wr_en) begin
      words[wr_chip] <= {wr_broken, wr_hot, wr_tested, wr_open & wr_tested};
      written <= 1'b1;
    end
    if (rst) written <= 1'b0;
    word <= words[chip];
    {valid, status} <= {valid_d, status_d};
  end

  assign {status_broken, status_hot, status_tested, status_open} = status;

endmodule

`default_nettype wire
