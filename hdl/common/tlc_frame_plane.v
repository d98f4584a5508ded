// One kind of value in tlc_frame_store: a back buffer in the host's order, and a front buffer
// whose words hold that value for every lane.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_frame_plane #(
    parameter BITS       = 12,
    parameter LANES      = 1,
    parameter BACK_BITS  = 4,   // address widths
    parameter FRONT_BITS = 4,
    parameter BACK_WORDS = 16
) (
    input wire clk,

    input wire                 write,
    input wire [BACK_BITS-1:0] write_addr,
    input wire [     BITS-1:0] write_data,

    // A copy fetches a word on one clock and stores it, in the lane named, on the next.
    input wire                  fetch,
    input wire [ BACK_BITS-1:0] fetch_addr,
    input wire [     LANES-1:0] store,
    input wire [FRONT_BITS-1:0] store_addr,

    input  wire [FRONT_BITS-1:0] read_addr,
    output reg  [LANES*BITS-1:0] read_data
);

  // Nobody uses a word that is read while it is written, so no bypass logic is wanted.
  (* no_rw_check *) reg [BITS-1:0] back[0:BACK_WORDS-1];
  (* no_rw_check *) reg [LANES*BITS-1:0] front[0:(1<<FRONT_BITS)-1];

  reg [BITS-1:0] word;
  integer lane;

  always @(posedge clk) begin
    if (write) back[write_addr] <= write_data;
    if (fetch) word <= back[fetch_addr];
    if (store != 0)
      for (lane = 0; lane < LANES; lane = lane + 1)
        if (store[lane]) front[store_addr][lane*BITS+:BITS] <= word;
    read_data <= front[read_addr];
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
