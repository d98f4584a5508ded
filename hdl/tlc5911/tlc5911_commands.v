// Commands, status and fault flags of tlc5911_ctrl.
//
// Command 1 begins with the self-test, since a dead XDOWN2 would pass every LED. Its scan is a
// series of steps, each a grayscale transfer that the sequencer takes from `word`. The first two
// send the same pattern in the dark, and the second must push the first out of DOUT. Each further
// step lights one output, far end first, in every row, and reads XDOWN2.
`default_nettype none

module tlc5911_commands #(
    parameter CHIPS  = 1,
    parameter SETTLE = 120,  // clocks for XDOWN1 or XDOWN2 to answer, pull-up included

    // Derived: do not set.
    parameter CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1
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
    output wire        fault_hot,
    output wire        fault_chain,

    output reg                  scan_wanted = 1'b0,
    input  wire                 scan_begins,
    output reg                  scanning = 1'b0,
    output reg                  probing = 1'b0,      // past the chain check
    input  wire                 live,                // the sequencer will light the probes
    input  wire [CHIP_BITS+3:0] channel,
    input  wire [          6:0] dc,                  // of `channel`, a clock later
    output wire [          9:0] word,                // for `channel`, a clock later
    input  wire                 shifting,            // DCLK's valid edge ends this clock
    input  wire                 ending,              // BLANK's rise ends this clock
    input  wire                 step_done,

    input  wire [9:0] din,
    input  wire [9:0] dout,
    input  wire       xdown1,
    input  wire       xdown2,
    output reg        tsena = 1'b1,
    output wire       ledchk,
    output reg        xdwn2tst = 1'b1
);

  localparam [2:0] SCAN = 3'd1, RECOVER = 3'd3, SELF_TEST = 3'd4;
  localparam integer LAST_CHANNEL = 16 * CHIPS - 1;
  localparam SETTLE_BITS = $clog2(SETTLE);

  wire line_low;  // XDOWN2
  tlc_sync #(
      .WIDTH(2)
  ) sync (
      .clk(clk),
      .d  (~{xdown1, xdown2}),
      .q  ({fault_hot, line_low})
  );

  // Every command has two waits: TSENA or XDWN2TST may be low in the first, and the open-collector
  // lines recover in the second. They are run again after a scan, while its last result is stored.
  reg [SETTLE_BITS+1:0] timer = 0;
  reg scan_follows = 1'b0, self_testing = 1'b0;
  reg line_fell = 1'b0, line_broken = 1'b0, chain_broken = 1'b0;

  reg checking = 1'b0, comparing = 1'b0, mismatch = 1'b0, any_open = 1'b0;
  reg hit = 1'b0, no_current = 1'b0;
  reg [9:0] returned = 0;
  reg [CHIP_BITS+3:0] target = 0;
  reg [15:0] open = 0, tested = 0;  // bit 0 is the target's

  // No two words of a chain are alike, so a wrong length shows, and every line differs from its
  // neighbours within 16 words, so a stuck or bridged one shows with a single chip too.
  wire [9:0] position = {{6 - CHIP_BITS{1'b0}}, channel};
  wire [9:0] pattern = position ^ {channel[1:0], channel[3:0], 4'd0};

  wire tests_line = cmd == SCAN || cmd == SELF_TEST;

  assign word = probing ? {10{hit}} : pattern;
  assign ledchk = probing;
  assign fault_chain = chain_broken || line_broken;

  always @(posedge clk) begin
    if (cmd_ready) begin
      if (cmd_valid) begin
        cmd_ready <= 1'b0;
        {scan_follows, self_testing} <= {cmd == SCAN, tests_line};
        {tsena, xdwn2tst} <= {cmd != RECOVER, !tests_line};
      end
    end else if (!scan_wanted) begin
      timer <= timer + 1'b1;
      if (!xdwn2tst) line_fell <= line_low;
      if (timer[SETTLE_BITS]) {tsena, xdwn2tst} <= 2'b11;
      if (timer[SETTLE_BITS+1]) begin
        {cmd_ready, scan_wanted} <= {!scan_follows, scan_follows};
        {timer, scan_follows, self_testing} <= 0;
        {fault_open, chain_broken} <= {any_open, mismatch};
        if (self_testing) line_broken <= !line_fell || line_low;
      end
    end

    if (scanning) begin
      hit <= channel == target;
      no_current <= hit && dc == 0;

      // DOUT has had a whole DCLK period to settle. Written so that an X counts as a mismatch.
      comparing <= shifting && checking;
      if (shifting) returned <= dout;
      if (comparing) begin
        if (returned == din) mismatch <= mismatch;
        else mismatch <= 1'b1;
      end

      // An output with no current, or one that is shut down, cannot show that its LED is open.
      if (shifting && no_current || ending && fault_hot) tested[0] <= 1'b0;
      if (ending && line_low) open[0] <= 1'b1;

      if (step_done) begin
        {checking, probing} <= {!checking && !probing, checking || probing};
        open <= {open[14:0], 1'b0};
        tested <= {tested[14:0], live && !mismatch && !line_broken};
        if (probing) begin
          target <= target - 1'b1;
          if (open[0] && tested[0]) any_open <= 1'b1;
          if (target == 0) {scan_wanted, scanning, probing} <= 0;
        end
      end
    end else if (scan_begins) begin
      {scanning, mismatch, any_open} <= 3'b100;
      target <= LAST_CHANNEL[CHIP_BITS+3:0];
    end

    if (rst) begin
      {cmd_ready, tsena, xdwn2tst} <= 3'b111;
      {timer, scan_wanted, scanning, checking, probing, comparing} <= 0;
      {mismatch, any_open, fault_open, chain_broken, line_broken} <= 0;
    end
  end

  // A chip is written after each of its outputs, and is whole after the last.
  tlc_status_store #(
      .CHIPS(CHIPS)
  ) results (
      .clk          (clk),
      .rst          (rst),
      .wr_en        (step_done && probing),
      .wr_chip      (target[CHIP_BITS+3:4]),
      .wr_open      (open),
      .wr_tested    (tested),
      .wr_hot       (fault_hot),
      .wr_broken    (mismatch),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken)
  );

endmodule

`default_nettype wire
