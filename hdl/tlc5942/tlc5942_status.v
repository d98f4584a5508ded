// The TLC5942's commands and status. The chips test their LEDs in every cycle, so reading status
// only listens, and the light does not change. Command 1 takes whole passes:
//
//   WAITING   until row 0 has been latched, which lets a waiting commit go first
//   CHECKING  one pass: both chains are checked, and the chips test row 0
//   READING   a pass for each row of each lane. The rows of a chip are ORed together
//
// The frame memory must hold still while `holding`: it says which LEDs were lit.
`default_nettype none

module tlc5942_status #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter BITS         = 12,
    parameter ROW_BITS     = 1,
    parameter CHANNEL_BITS = 5
) (
    input wire clk,
    input wire rst,

    input  wire        cmd_valid,
    input  wire [ 2:0] cmd,
    output reg         cmd_ready = 1'b1,
    input  wire [ 9:0] status_chip,
    output wire [15:0] status_open,
    output wire [15:0] status_tested,
    output wire        status_hot,
    output wire        status_broken,
    output reg         fault_open = 1'b0,
    output reg         fault_hot = 1'b0,
    output reg         fault_chain = 1'b0,

    input  wire alive,      // low from a reset until the first whole pass starts
    input  wire latching,   // one clock at the end of a pass
    input  wire first_row,  // with `latching`: row 0 is latched
    output reg  waiting = 1'b0,
    output reg  checking = 1'b0,
    output reg  reading = 1'b0,
    output wire holding,

    // From the two ports.
    input wire                    fall,
    input wire [CHANNEL_BITS-1:4] back_chip,
    input wire                    back_valid,
    input wire [       LANES-1:0] back_bit,
    input wire                    back_is_status,
    input wire                    back_level_ready,
    input wire                    back_chip_ends,
    input wire [       LANES-1:0] gs_intact,
    input wire [       LANES-1:0] dc_intact,

    output reg  [  ROW_BITS-1:0] row = 0,
    input  wire [LANES*BITS-1:0] gs_data,
    input  wire [   LANES*7-1:0] dc_data
);

  localparam [2:0] READ_STATUS = 3'd1;
  localparam STORE_BITS = LANES * CHIPS > 1 ? $clog2(LANES * CHIPS) : 1;
  localparam integer LAST_ROW = ROWS - 1;
  localparam integer LANE_STEP = CHIPS;
  localparam [LANES-1:0] FIRST_LANE = 1;

  reg [LANES-1:0] lane = FIRST_LANE, broken = 0, testable;
  reg [9:0] lane_start = 0;
  reg [15:0] open, tested;
  reg hot, level_taken = 1'b0, found_open = 1'b0, found_hot = 1'b0;

  wire [LANES-1:0] testable_d;
  wire [LANES-1:0] intact = dc_intact & (fall ? gs_intact : {LANES{1'b1}});
  wire [9:0] chip = lane_start + {{14 - CHANNEL_BITS{1'b0}}, back_chip};
  wire lane_broken = |(broken & lane);
  wire really_hot = hot && !lane_broken;
  wire store = reading && fall && back_chip_ends;
  wire last_row = ROWS == 1 || row == LAST_ROW[ROW_BITS-1:0];
  wire accept = cmd_valid && cmd_ready;
  wire idle = !waiting && !holding;

  // Rows after the first add to what the store holds, which borrows the host's read port.
  wire merging = ROWS > 1 && row != 0 && back_valid;

  assign holding = checking || reading;

  genvar g;
  generate
    for (g = 0; g < LANES; g = g + 1) begin : g_lane
      // LOD is sampled on the 33rd clock, so it needs a grayscale of 33, and some current.
      wire [BITS-1:0] level = gs_data[BITS*g+:BITS];
      assign testable_d[g] = (|level[BITS-1:6] || level[5] && |level[4:0]) && |dc_data[7*g+:7];
    end
  endgenerate

  integer i;

  always @(posedge clk) begin
    if (reading && fall) begin
      if (back_is_status) {open, hot} <= {open[14:0], hot, |(back_bit & lane)};
      {level_taken, testable} <= {back_level_ready, testable_d};
      // A hot chip has switched its outputs off, and has tested nothing.
      if (level_taken)
        tested <= lane_broken || hot && !back_is_status ? 16'd0 : {tested[14:0], |(testable & lane)};
      if (back_chip_ends) begin
        found_open <= found_open || |(open & tested);
        found_hot  <= found_hot || really_hot;
      end
    end

    // In these two tests an unknown bit takes the branch that reports it.
    if (&intact) begin
    end else
      for (i = 0; i < LANES; i = i + 1)
        if (intact[i]) begin
        end else broken[i] <= 1'b1;

    if (latching) begin
      {checking, reading} <= {waiting && first_row, checking || reading && !(last_row && lane[LANES-1])};
      if (waiting && first_row) {waiting, broken, found_open, found_hot} <= 0;
      if (reading) row <= last_row ? {ROW_BITS{1'b0}} : row + 1'b1;
      if (reading && last_row && LANES > 1) begin
        lane <= lane << 1 | lane >> (LANES - 1);
        lane_start <= lane[LANES-1] ? 10'd0 : lane_start + LANE_STEP[9:0];
      end
    end

    if (idle) begin
      {cmd_ready, waiting} <= {!accept, accept && cmd == READ_STATUS};
      {fault_open, fault_hot, fault_chain} <= {found_open, found_hot, |broken};
    end

    if (rst || !alive) {broken, level_taken} <= 0;
    if (rst) begin
      {waiting, checking, reading, row, lane_start} <= 0;
      {found_open, found_hot, fault_open, fault_hot, fault_chain} <= 0;
      {cmd_ready, lane} <= {1'b1, FIRST_LANE};
    end
  end

  tlc_status_store #(
      .CHIPS(LANES * CHIPS)
  ) per_chip (
      .clk          (clk),
      .rst          (rst),
      .wr_en        (store),
      .wr_chip      (chip[STORE_BITS-1:0]),
      .wr_open      (ROWS > 1 ? open & tested | status_open & {16{merging}} : open),
      .wr_tested    (tested | status_tested & {16{merging}}),
      .wr_hot       (really_hot || status_hot && merging),
      .wr_broken    (lane_broken),
      .status_chip  (merging ? chip : status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken)
  );

endmodule

`default_nettype wire
