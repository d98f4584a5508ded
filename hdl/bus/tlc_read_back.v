// A copy of the controller's back buffers, which the host port cannot read. See docs/buses.md.
//
// `value` follows `addr` by one clock, and is of the plane that `sel` names on that later clock.
// After a reset `clearing` is high for WORDS clocks, while the copy is given the controller's own
// defaults. It takes no write then, but reads are right at once.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_read_back #(
    parameter WORDS        = 16,  // of grayscale, which is the largest plane
    parameter DC_WORDS     = 16,
    parameter BC_WORDS     = 1,
    parameter GS_BITS      = 12,  // as written
    parameter DC_BITS      = 0,   // 0 leaves a plane out
    parameter BC_BITS      = 0,
    parameter DIVIDER_BITS = 0,
    parameter HARD_RESET   = 0,
    parameter DATA_BITS    = 12
) (
    input wire clk,
    input wire rst,

    output reg                  clearing,
    input  wire                 write,  // the controller takes this write
    input  wire [          1:0] wr_sel,
    input  wire [         15:0] wr_addr,
    input  wire [DATA_BITS-1:0] wr_data,

    input  wire [          1:0] sel,
    input  wire [         15:0] addr,
    output wire [DATA_BITS-1:0] value
);

  localparam INDEX_BITS = $clog2(WORDS);
  localparam integer LAST = WORDS - 1;

  reg [INDEX_BITS-1:0] to_clear;

  initial
    if (HARD_RESET == 0) begin
      clearing = 1'b1;
      to_clear = 0;
    end

  always @(posedge clk)
    if (rst) begin
      clearing <= 1'b1;
      to_clear <= 0;
    end else if (clearing) begin
      clearing <= to_clear != LAST[INDEX_BITS-1:0];
      to_clear <= to_clear + 1'b1;
    end

  wire [INDEX_BITS-1:0] index = clearing ? to_clear : wr_addr[INDEX_BITS-1:0];
  wire [DATA_BITS-1:0] values[0:3];

  genvar plane;
  generate
    for (plane = 0; plane < 4; plane = plane + 1) begin : g_plane
      localparam BITS = plane == 0 ? GS_BITS : plane == 1 ? DC_BITS : plane == 2 ? BC_BITS : DIVIDER_BITS;
      localparam SIZE = plane == 0 ? WORDS : plane == 1 ? DC_WORDS : plane == 2 ? BC_WORDS : 1;
      localparam FULL_AFTER_RESET = plane == 1 || plane == 2;

      if (BITS != 0) begin : g_kept
        localparam ADDR_BITS = SIZE > 1 ? $clog2(SIZE) : 1;
        localparam [BITS-1:0] DEFAULT = {BITS{FULL_AFTER_RESET}};

        reg [BITS-1:0] words[0:SIZE-1];
        reg [BITS-1:0] word;

        always @(posedge clk) begin
          if (clearing || write && wr_sel == plane) words[index[ADDR_BITS-1:0]] <= clearing ? DEFAULT : wr_data[BITS-1:0];
          word <= clearing ? DEFAULT : words[addr[ADDR_BITS-1:0]];
        end

        assign values[plane] = {{DATA_BITS - BITS{1'b0}}, word};
      end else begin : g_absent
        assign values[plane] = 0;
      end
    end
  endgenerate

  assign value = values[sel];

  // How many of these bits are needed depends on the parameters.
  wire unused = &{wr_addr, wr_data, addr};

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
