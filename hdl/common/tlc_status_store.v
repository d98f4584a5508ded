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
  reg [33:0] word;

  // One register, so that a simulator has one assignment to make.
  reg [35:0] state = 0;
  wire written, valid;
  assign {written, valid, status_broken, status_hot, status_tested, status_open} = state;

  wire [CHIP_BITS-1:0] chip = status_chip[CHIP_BITS-1:0];
  wire exists = status_chip >> CHIP_BITS == 0 && EXISTS[chip];
  wire [35:0] state_d = {rst ? 2'b00 : {written || wr_en, written && exists}, valid ? word : 34'd0};

  always @(posedge clk) begin
    if (wr_en) words[wr_chip] <= {wr_broken, wr_hot, wr_tested, wr_open & wr_tested};
    word  <= words[chip];
    state <= state_d;
  end

endmodule

`default_nettype wire
