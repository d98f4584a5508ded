// The chain check and the open-LED scan of tlc5911_ctrl. The steps are drawn in docs/chips/tlc5911.md.
//
// Each step is a grayscale transfer that the sequencer takes from `word`. The first two send the
// same pattern in the dark, and the second must push the first out of DOUT. Each further step
// lights one output, far end first, and reads XDOWN2.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_scan #(
    parameter CHIPS      = 1,
    parameter HARD_RESET = 0,

    // Derived: do not set.
    parameter CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1
) (
    input wire clk,
    input wire rst,

    input  wire begins,
    output reg  scanning,
    output reg  checking,  // the second step
    output reg  probing,   // the steps after it
    output reg  any_open,
    output reg  mismatch,

    input  wire                 live,       // the sequencer will light the probes
    input  wire [CHIP_BITS+3:0] channel,
    input  wire [          6:0] dc,         // of `channel`, a clock later
    output wire [          9:0] word,       // for `channel`, a clock later
    input  wire                 loading,    // `word` goes onto DIN at the end of this clock
    input  wire                 shifting,   // DCLK's valid edge ends this clock
    input  wire                 ending,     // BLANK's rise ends this clock
    input  wire                 step_done,

    input wire [9:0] din,
    input wire [9:0] dout,
    input wire       hot,         // XDOWN1 is low
    input wire       line_low,    // XDOWN2 is low
    input wire       line_broken,

    input  wire [ 9:0] status_chip,
    output wire [15:0] status_open,
    output wire [15:0] status_tested,
    output wire        status_hot,
    output wire        status_broken
);

  localparam integer LAST_CHANNEL = 16 * CHIPS - 1;

  reg [CHIP_BITS+3:0] target;  // the output that is lit
  reg is_target;  // `channel`, a clock later
  wire probed = step_done && probing;

  initial
    if (HARD_RESET == 0) begin
      scanning = 1'b0;
      checking = 1'b0;
      probing  = 1'b0;
    end

  always @(posedge clk)
    if (rst || probed && target == 0) begin
      scanning <= 1'b0;
      checking <= 1'b0;
      probing  <= 1'b0;
    end else if (begins) scanning <= 1'b1;
    else if (step_done && scanning && !probing) begin
      checking <= !checking;
      probing  <= checking;
    end

  // No two words of a chain are alike, so a wrong length shows, and every line differs from its
  // neighbours within 16 words, so a stuck or bridged one shows with a single chip too.
  wire [9:0] position = {{6 - CHIP_BITS{1'b0}}, channel};
  wire [9:0] pattern = position ^ {channel[1:0], channel[3:0], 4'd0};

  assign word = probing ? {10{is_target}} : pattern;

  // DOUT is taken with DCLK's valid edge, a whole period after the edge that sent it.
  reg [9:0] returned;
  reg comparing, agrees;

  always @(posedge clk) begin
    returned  <= dout;
    comparing <= shifting && checking;
    if (!comparing || returned == din) agrees <= 1'b1;
    else agrees <= 1'b0;

    if (begins) mismatch <= 1'b0;
    else if (!agrees) mismatch <= 1'b1;
  end

  // The results of a chip's outputs so far. Bit 0 is the target's.
  reg [15:0] open, tested;

  always @(posedge clk) begin
    is_target <= channel == target;

    if (begins) begin
      target   <= LAST_CHANNEL[CHIP_BITS+3:0];
      any_open <= 1'b0;
    end else if (probed) begin
      target <= target - 1'b1;
      if (open[0] && tested[0]) any_open <= 1'b1;
    end

    if (step_done) begin
      open   <= open << 1;
      tested <= {tested[14:0], live && !mismatch && !line_broken};
    end else begin
      if (ending && line_low) open[0] <= 1'b1;
      // An output with no current, or one that is shut down, cannot show that its LED is open.
      if (loading && is_target && dc == 0 || ending && hot) tested[0] <= 1'b0;
    end
  end

  tlc_status_store #(
      .CHIPS     (CHIPS),
      .HARD_RESET(HARD_RESET)
  ) results (
      .clk          (clk),
      .rst          (rst),
      .wr_en        (probed && target[3:0] == 0),
      .wr_chip      (target[CHIP_BITS+3:4]),
      .wr_open      (open),
      .wr_tested    (tested),
      .wr_hot       (hot),
      .wr_broken    (mismatch),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken)
  );

`ifdef TLC_FORMAL
  `TLC_INVARIANT(steps, checking + probing + 0 <= scanning)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
