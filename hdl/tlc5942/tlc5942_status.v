// The TLC5942's commands and status. The chips test their LEDs in every cycle, so reading status
// only listens, and the light does not change. docs/chips/tlc5942.md draws the states.
//
// The frame memory must hold still while `holding`: it says which LEDs were lit.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5942_status #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter BITS         = 12,
    parameter ROW_BITS     = 1,
    parameter CHANNEL_BITS = 5,
    parameter TEST_ANY_ROW = 0,
    parameter HARD_RESET   = 0
) (
    input wire clk,
    input wire rst,

    input  wire        cmd_valid,
    input  wire [ 2:0] cmd,
    output wire        cmd_ready,
    input  wire [ 9:0] status_chip,
    output wire [15:0] status_open,
    output wire [15:0] status_tested,
    output wire        status_hot,
    output wire        status_broken,
    output reg         fault_open,
    output reg         fault_hot,
    output reg         fault_chain,

    // The sequencer.
    input  wire alive,
    input  wire latching,   // one clock at the end of a pass
    input  wire first_row,  // with `latching`: row 0 is latched
    output wire waiting,
    output wire checking,
    output wire holding,

    // What comes back, as on tlc5942_gs_receiver.
    input wire [       LANES-1:0] wrong,
    input wire [CHANNEL_BITS-1:0] channel,
    input wire [       LANES-1:0] bits,
    input wire                    in_chain,
    input wire                    take_status,
    input wire                    take_channel,
    input wire                    take_chip,

    // That channel in the frame memory.
    output reg  [  ROW_BITS-1:0] row,
    input  wire                  level_fetched,
    input  wire [LANES*BITS-1:0] levels,
    input  wire                  dc_fetched,
    input  wire [LANES*BITS-1:0] corrections
);

  localparam [1:0] IDLE = 2'd0;
  localparam [1:0] WAITING = 2'd1;  // for row 0 to be latched, which lets a waiting commit go first
  localparam [1:0] CHECKING = 2'd2;  // one pass: both chains are checked, and the chips test row 0
  localparam [1:0] READING = 2'd3;  // a pass for each row of each lane

  localparam [2:0] READ_STATUS = 3'd1, READ_ROW_STATUS = 3'd5;
  localparam STORE_BITS = LANES * CHIPS > 1 ? $clog2(LANES * CHIPS) : 1;
  localparam integer LAST_ROW = ROWS - 1;
  localparam integer LANE_STEP = CHIPS;

  // The command.

  reg [1:0] state;
  reg [LANES-1:0] lane;  // one-hot
  reg [9:0] lane_start;  // the number of its first chip
  reg free;  // no command runs
  reg every_row;
  reg [ROW_BITS-1:0] chosen_row;
  reg [LANES-1:0] broken;
  reg found_open, found_hot;

  wire accept = cmd_valid && free;
  wire wants_status = cmd == READ_STATUS || TEST_ANY_ROW != 0 && cmd == READ_ROW_STATUS && status_chip < ROWS[9:0];
  wire begins = waiting && latching && first_row;
  wire reading = state == READING;
  wire last_row = ROWS == 1 || row == LAST_ROW[ROW_BITS-1:0];
  wire [LANES:0] next_lane = {lane, 1'b0};
  wire last_lane = LANES == 1 || next_lane[LANES];

  assign cmd_ready = free && !rst;
  assign waiting   = state == WAITING;
  assign checking  = state == CHECKING;
  assign holding   = checking || reading;

  initial
    if (HARD_RESET == 0) begin
      state       = IDLE;
      free        = 1'b1;
      fault_open  = 1'b0;
      fault_hot   = 1'b0;
      fault_chain = 1'b0;
      found_open  = 1'b0;
      found_hot   = 1'b0;
      broken      = 0;
    end

  always @(posedge clk) begin
    case (state)
      IDLE: begin
        if (accept && wants_status) state <= WAITING;
        free        <= !accept;
        every_row   <= cmd == READ_STATUS;
        chosen_row  <= status_chip[ROW_BITS-1:0];
        fault_open  <= found_open;
        fault_hot   <= found_hot;
        fault_chain <= |broken;
      end
      WAITING:  if (begins) state <= CHECKING;
      CHECKING: if (latching) state <= READING;
      READING:  if (latching && last_row && last_lane) state <= IDLE;
    endcase

    if (rst) begin
      state       <= IDLE;
      free        <= 1'b1;
      fault_open  <= 1'b0;
      fault_hot   <= 1'b0;
      fault_chain <= 1'b0;
    end
  end

  always @(posedge clk)
    if (!reading) begin
      row        <= 0;
      lane       <= 1;
      lane_start <= 0;
    end else if (latching) begin
      row <= last_row ? 0 : row + 1'b1;
      if (last_row && !last_lane) begin
        lane       <= next_lane[LANES-1:0];
        lane_start <= lane_start + LANE_STEP[9:0];
      end
    end

  // One chip's status, as it comes back.

  reg [LANES-1:0] long_enough, has_current;
  reg [15:0] open, tested;
  reg hot, lane_broken;

  // A block RAM's output can take most of a fast clock, and these are not needed until late in the channel.
  reg [LANES*BITS-1:0] held_levels, held_corrections;
  reg level_held, dc_held;

  always @(posedge clk) begin
    held_levels      <= levels;
    held_corrections <= corrections;
    level_held       <= level_fetched;
    dc_held          <= dc_fetched;
  end

  wire [LANES-1:0] level_tests, current_flows;
  wire unused = &held_corrections;

  genvar n;
  generate
    for (n = 0; n < LANES; n = n + 1) begin : g_lane
      // LOD is sampled on the 33rd clock, so it needs a grayscale above 32.
      wire [BITS-1:0] level = held_levels[BITS*n+:BITS];
      assign level_tests[n]   = |level[BITS-1:6] || level[5] && |level[4:0];
      assign current_flows[n] = |held_corrections[BITS*n+:7];
    end
  endgenerate

  wire really_hot = hot && !lane_broken;
  wire row_counts = TEST_ANY_ROW == 0 || every_row || row == chosen_row;
  wire store = reading && take_chip;
  // A hot chip has switched its outputs off. Its flag is known by the time of OUT0.
  wire tests_nothing = lane_broken || !row_counts || hot && channel[3:0] == 0;

  always @(posedge clk) begin
    lane_broken <= |(broken & lane);
    if (level_held) long_enough <= level_tests;
    if (dc_held) has_current <= current_flows;

    if (take_status) begin
      open <= {open[14:0], hot};
      hot  <= |(bits & lane);
    end
    if (take_channel) tested <= tests_nothing ? 0 : {tested[14:0], |(long_enough & has_current & lane)};

    if (rst || begins) begin
      found_open <= 1'b0;
      found_hot  <= 1'b0;
    end else if (store) begin
      if (|(open & tested)) found_open <= 1'b1;
      if (really_hot) found_hot <= 1'b1;
    end

    // The pass that a reset leaves to run out sends from a memory that is being cleared.
    if (rst || !alive || begins) broken <= 0;
    else broken <= broken | wrong;
  end

  // Rows after the first add to what the store holds, which borrows the host's read port.
  wire merging = ROWS > 1 && row != 0 && in_chain;
  wire [9:0] chip = lane_start + {{14 - CHANNEL_BITS{1'b0}}, channel[CHANNEL_BITS-1:4]};

  tlc_status_store #(
      .CHIPS     (LANES * CHIPS),
      .HARD_RESET(HARD_RESET)
  ) per_chip (
      .clk          (clk),
      .rst          (rst),
      .wr_en        (store),
      .wr_chip      (chip[STORE_BITS-1:0]),
      .wr_open      (open & tested | (merging ? status_open : 16'd0)),
      .wr_tested    (tested | (merging ? status_tested : 16'd0)),
      .wr_hot       (really_hot || merging && status_hot),
      .wr_broken    (lane_broken),
      .status_chip  (merging ? chip : status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
