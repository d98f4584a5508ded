// The command and status ports of tlc5920_ctrl. Command 1 sends a marker ahead of the first row of two scans,
// inverted the second time, so that no still picture can imitate it at the end of a chain of the wrong length.
// All that leaves SOUT has passed through every chip, so a fault is known per lane, not per chip.
`default_nettype none

module tlc5920_chain_check #(
    parameter CHIPS = 1,
    parameter LANES = 1
) (
    input wire clk,
    input wire rst,

    input  wire       cmd_valid,
    input  wire [2:0] cmd,
    output reg        cmd_ready = 1'b1,
    input  wire [9:0] status_chip,
    output reg        status_broken = 1'b0,
    output reg        fault_chain = 1'b0,

    output reg  checking = 1'b0,
    input  wire scan_starts,  // the shifter starts on a scan's first plane
    input  wire latching,     // three clocks or more after the last `marker_due`
    output reg  marked = 1'b0,
    output reg  marker_inverted = 1'b0,
    input  wire marker_due,
    input  wire marker_sent,

    input wire [LANES-1:0] sout
);

  localparam [2:0] READ_STATUS = 3'd1;

  // What is expected goes through the synchroniser too, and so stays in step with SOUT.
  wire due, sent;
  wire [LANES-1:0] returned;
  tlc_sync #(
      .WIDTH(LANES + 2)
  ) sync (
      .clk(clk),
      .d  ({marker_due, marker_sent, sout}),
      .q  ({due, sent, returned})
  );

  reg [LANES-1:0] broken = 0;

  wire [LANES:0] from_lane;  // bit n: `status_chip` is in lane n or beyond
  assign from_lane[0] = 1'b1;
  genvar n;
  generate
    for (n = 1; n <= LANES; n = n + 1) begin : g_lane
      localparam integer FIRST_CHIP = n * CHIPS;
      assign from_lane[n] = status_chip >= FIRST_CHIP[9:0];
    end
  endgenerate
  wire selected_broken = |(broken & from_lane[LANES-1:0] & ~from_lane[LANES:1]);

  integer lane;
  always @(posedge clk) begin
    status_broken <= selected_broken;

    if (rst) begin
      {checking, marked, marker_inverted, fault_chain, broken} <= 0;
      cmd_ready <= 1'b1;
    end else if (cmd_ready) begin
      if (cmd_valid) begin
        cmd_ready <= 1'b0;
        checking  <= cmd == READ_STATUS;
        if (cmd == READ_STATUS) broken <= 0;
      end
    end else if (!checking) begin
      cmd_ready   <= 1'b1;
      fault_chain <= |broken;
    end else if (!marked) begin
      marked <= scan_starts;
    end else if (latching) begin
      marked <= 1'b0;
      marker_inverted <= !marker_inverted;
      checking <= !marker_inverted;
    end else if (due) begin
      // The `else` makes an unknown SOUT a fault in simulation.
      for (lane = 0; lane < LANES; lane = lane + 1)
        if (returned[lane] == sent) broken[lane] <= broken[lane];
        else broken[lane] <= 1'b1;
    end
  end

endmodule

`default_nettype wire
