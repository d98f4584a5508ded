// A memory whose words hold a value for each lane. A write is to the lanes named, a read is of all.
// The synthesis tool chooses between block RAM and flip-flops.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_ram #(
    parameter BITS  = 12,
    parameter LANES = 1,
    parameter WORDS = 16,

    // Derived: do not set.
    parameter ADDR_BITS = WORDS > 1 ? $clog2(WORDS) : 1
) (
    input wire clk,

    input wire [    LANES-1:0] write,
    input wire [ADDR_BITS-1:0] write_addr,
    input wire [     BITS-1:0] write_data,

    input  wire                  read,
    input  wire [ ADDR_BITS-1:0] read_addr,
    output reg  [LANES*BITS-1:0] read_data   // a clock later, lane 0 lowest
);

  // Nobody uses a word that is read while it is written, so no bypass logic is wanted.
  (* no_rw_check *) reg [LANES*BITS-1:0] words[0:WORDS-1];

  integer lane;

  always @(posedge clk) begin
    if (write != 0)
      for (lane = 0; lane < LANES; lane = lane + 1)
        if (write[lane]) words[write_addr][lane*BITS+:BITS] <= write_data;
    if (read) read_data <= words[read_addr];
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
