// The per-chip status of docs/host-port.md. The outputs follow `status_chip` by two clocks. They
// are zero for a chip that does not exist, and from a reset until the next write, so a status
// command must write every chip. An LED that was not tested never reads as open.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_status_store #(
    parameter CHIPS         = 1,  // in all lanes together
    parameter HARD_RESET    = 0,
    parameter CHIP_CHANNELS = 16,

    // Derived: do not set.
    parameter CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1
) (
    input wire clk,
    input wire rst,

    input wire                     wr_en,
    input wire [    CHIP_BITS-1:0] wr_chip,
    input wire [CHIP_CHANNELS-1:0] wr_open,
    input wire [CHIP_CHANNELS-1:0] wr_tested,
    input wire                     wr_hot,
    input wire                     wr_broken,

    input  wire [              9:0] status_chip,
    output reg  [CHIP_CHANNELS-1:0] status_open,
    output reg  [CHIP_CHANNELS-1:0] status_tested,
    output reg                      status_hot,
    output reg                      status_broken
);

  // A memory for each field, so that the tool can choose block RAM for some and not for others.
  (* no_rw_check *) reg [CHIP_CHANNELS-1:0] opens[0:CHIPS-1];
  (* no_rw_check *) reg [CHIP_CHANNELS-1:0] testeds[0:CHIPS-1];
  (* no_rw_check *) reg hots[0:CHIPS-1];
  (* no_rw_check *) reg brokens[0:CHIPS-1];

  reg [CHIP_CHANNELS-1:0] open, tested;
  reg hot, broken;
  reg written;  // since the last reset
  reg valid;  // what was just read

  wire [CHIP_BITS-1:0] chip = status_chip[CHIP_BITS-1:0];
  wire answers = valid && !rst;
  wire exists = status_chip < CHIPS[9:0];

  initial
    if (HARD_RESET == 0) begin
      written       = 1'b0;
      valid         = 1'b0;
      status_open   = 0;
      status_tested = 0;
      status_hot    = 1'b0;
      status_broken = 1'b0;
    end

  always @(posedge clk) begin
    if (wr_en) begin
      opens[wr_chip]   <= wr_open & wr_tested;
      testeds[wr_chip] <= wr_tested;
      hots[wr_chip]    <= wr_hot;
      brokens[wr_chip] <= wr_broken;
      written          <= 1'b1;
    end

    if (written) begin
      open   <= opens[chip];
      tested <= testeds[chip];
      hot    <= hots[chip];
      broken <= brokens[chip];
      valid  <= exists;
    end

    if (answers) begin
      status_open   <= open;
      status_tested <= tested;
      status_hot    <= hot;
      status_broken <= broken;
    end else begin
      status_open   <= 0;
      status_tested <= 0;
      status_hot    <= 1'b0;
      status_broken <= 1'b0;
    end

    if (rst) begin
      written <= 1'b0;
      valid   <= 1'b0;
    end
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
