// The commands of tlc5911_ctrl, and the test of XDOWN2. The states are drawn in docs/chips/tlc5911.md.
//
// A scan begins with that test, since a dead XDOWN2 would pass every LED.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_commands #(
    parameter integer ROWS         = 1,
    parameter integer SETTLE       = 182,  // clocks for XDOWN1 or XDOWN2 to answer, pull-up included
    parameter integer TEST_ANY_ROW = 0,
    parameter integer HARD_RESET   = 0,

    // Derived: do not set.
    parameter integer ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1
) (
    input wire clk,
    input wire rst,

    input  wire       cmd_valid,
    input  wire [2:0] cmd,
    input  wire [9:0] cmd_row,
    output wire       cmd_ready,
    output reg        fault_open,
    output wire       fault_chain,

    output wire                scan_wanted,
    input  wire                scanning,
    output wire                one_row,      // the scan that is running is for `row` alone
    output reg  [ROW_BITS-1:0] row,
    input  wire                any_open,
    input  wire                mismatch,

    input  wire line_low,     // XDOWN2
    output reg  line_broken,
    output reg  tsena,
    output reg  xdwn2tst
);

  localparam [2:0] READ_STATUS = 1, RECOVER = 3, SELF_TEST = 4, READ_ROW_STATUS = 5;

  localparam [2:0] READY = 0;
  localparam [2:0] PULSE = 1;  // TSENA or XDWN2TST is low, if the command asks for it
  localparam [2:0] RELEASE = 2;  // the open-collector lines rise again
  localparam [2:0] ASK = 3;  // wait for the picture to make way
  localparam [2:0] SCAN = 4;
  localparam [2:0] STORE = 5;  // the last chip's result reaches the status outputs

  (* fsm_encoding = "none" *) reg [2:0] state;
  reg scan_follows, for_row, line_tested, line_fell;
  reg chain_broken;
  wire settled;

  wire asks_row = TEST_ANY_ROW != 0 && cmd == READ_ROW_STATUS && cmd_row < ROWS[9:0];
  wire asks_scan = cmd == READ_STATUS || asks_row;
  wire asks_test = cmd == SELF_TEST || asks_scan;

  assign cmd_ready = state == READY && !rst;
  assign scan_wanted = state == ASK;
  assign one_row = scanning && for_row;
  assign fault_chain = chain_broken || line_broken;

  tlc_timer #(
      .LONGEST   (SETTLE),
      .FIRST     (SETTLE),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (rst),
      .start (state == READY || settled),
      .clocks(SETTLE),
      .done  (settled)
  );

  always @(posedge clk) begin
    if (state == READY) begin
      scan_follows <= asks_scan;
      line_tested  <= asks_test;
      for_row      <= asks_row;
      row          <= cmd_row[ROW_BITS-1:0];
    end
    if (state == PULSE) line_fell <= line_low;
  end

  initial
    if (HARD_RESET == 0) begin
      state        = READY;
      tsena        = 1'b1;
      xdwn2tst     = 1'b1;
      fault_open   = 1'b0;
      chain_broken = 1'b0;
      line_broken  = 1'b0;
    end

  always @(posedge clk)
    if (rst) begin
      state        <= READY;
      tsena        <= 1'b1;
      xdwn2tst     <= 1'b1;
      fault_open   <= 1'b0;
      chain_broken <= 1'b0;
      line_broken  <= 1'b0;
    end else
      case (state)
        READY:
        if (cmd_valid) begin
          state    <= PULSE;
          tsena    <= cmd != RECOVER;
          xdwn2tst <= !asks_test;
        end
        PULSE:
        if (settled) begin
          state    <= RELEASE;
          tsena    <= 1'b1;
          xdwn2tst <= 1'b1;
        end
        RELEASE:
        if (settled) begin
          state <= scan_follows ? ASK : READY;
          if (line_tested) line_broken <= !line_fell || line_low;
        end
        ASK: if (scanning) state <= SCAN;
        SCAN: if (!scanning) state <= STORE;
        STORE: begin
          state        <= READY;
          fault_open   <= any_open;
          chain_broken <= mismatch;
        end
        default: state <= READY;
      endcase

`ifdef TLC_FORMAL
  `TLC_INVARIANT(row, state == READY || !for_row || row < ROWS)
  `TLC_INVARIANT(scan, !scanning || state == ASK || state == SCAN)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
