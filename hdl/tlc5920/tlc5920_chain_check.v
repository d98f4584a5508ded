// The command and status ports of tlc5920_ctrl. Command 1 sends a marker ahead of the first row of two scans,
// inverted the second time, so that no still picture can imitate it at the end of a chain of the wrong length.
// All that leaves SOUT has passed through every chip, so a fault is known per lane, not per chip.
// docs/chips/tlc5920.md draws the states.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5920_chain_check #(
    parameter CHIPS      = 1,
    parameter LANES      = 1,
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input  wire       cmd_valid,
    input  wire [2:0] cmd,
    output wire       cmd_ready,
    input  wire [9:0] status_chip,
    output reg        status_broken,
    output reg        fault_chain,

    output wire checking,
    input  wire scan_starts,      // the shifter starts on a scan's first plane
    input  wire latching,         // three clocks or more after the last `marker_due`
    output wire marked,
    output reg  marker_inverted,
    input  wire marker_due,
    input  wire marker_sent,

    input wire [LANES-1:0] sout
);

  localparam [1:0] IDLE = 2'd0;
  localparam [1:0] WAITING = 2'd1;  // for a scan to start
  localparam [1:0] MARKED = 2'd2;  // its first plane is shifted
  localparam [1:0] FINISH = 2'd3;

  localparam [2:0] READ_STATUS = 3'd1;

  reg [1:0] state;
  reg [LANES-1:0] broken;

  assign cmd_ready = state == IDLE && !rst;
  assign marked = state == MARKED;
  assign checking = state == WAITING || marked;

  // What is expected goes through the synchroniser too, and so stays in step with SOUT.
  wire due, sent;
  wire [LANES-1:0] returned;

  tlc_sync #(
      .WIDTH     (LANES + 2),
      .HARD_RESET(HARD_RESET)
  ) sync (
      .clk(clk),
      .rst(rst),
      .d  ({marker_due, marker_sent, sout}),
      .q  ({due, sent, returned})
  );

  wire [LANES:0] before_lane;  // bit n: `status_chip` is in a lane below n
  wire [LANES-1:0] in_lane = before_lane[LANES:1] & ~before_lane[LANES-1:0];

  assign before_lane[0] = 1'b0;

  genvar n;
  generate
    for (n = 1; n <= LANES; n = n + 1) begin : g_lane
      localparam integer FIRST_CHIP = n * CHIPS;
      assign before_lane[n] = status_chip < FIRST_CHIP[9:0];
    end
  endgenerate

  initial
    if (HARD_RESET == 0) begin
      state         = IDLE;
      broken        = 0;
      status_broken = 1'b0;
      fault_chain   = 1'b0;
    end

  always @(posedge clk) begin
    status_broken <= |(broken & in_lane);

    case (state)
      IDLE:
      if (cmd_valid && cmd == READ_STATUS) begin
        state           <= WAITING;
        marker_inverted <= 1'b0;
        broken          <= 0;
      end else if (cmd_valid) state <= FINISH;
      WAITING: if (scan_starts) state <= MARKED;
      MARKED:
      if (latching) begin
        state           <= marker_inverted ? FINISH : WAITING;
        marker_inverted <= 1'b1;
      end else if (due) broken <= broken | returned ^ {LANES{sent}};
      FINISH: begin
        state       <= IDLE;
        fault_chain <= |broken;
      end
    endcase

    if (rst) begin
      state         <= IDLE;
      broken        <= 0;
      status_broken <= 1'b0;
      fault_chain   <= 1'b0;
    end
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
