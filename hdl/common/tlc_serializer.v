// Sends words on a clock and a data pin for each lane, highest bit first. Data moves as the clock
// falls, and both rest low. Words that are offered in time follow each other without a gap.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_serializer #(
    parameter LANES      = 1,
    parameter BITS       = 12,  // of the longest word, up to 16
    parameter LOW        = 1,   // clocks in each half of `sclk`
    parameter HIGH       = 1,
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire hard_rst,

    input  wire                  offered,
    input  wire [LANES*BITS-1:0] words,     // lane 0 lowest. A short word stands at the top, above zeros
    input  wire [           3:0] last_bit,  // the word's length - 1
    output wire                  takes,
    output reg                   busy,      // falls with the last clock

    output reg              sclk,
    output wire [LANES-1:0] sdata
);

  reg [LANES*BITS-1:0] bits;
  reg [3:0] bits_left;  // after the one on the pins
  wire [LANES*BITS-1:0] shifted;
  wire timed;

  wire rises = busy && !sclk && timed;
  wire falls = sclk && timed;
  wire word_ends = falls && bits_left == 0;

  assign takes = offered && (!busy || word_ends);

  tlc_timer #(
      .LONGEST   (LOW > HIGH ? LOW : HIGH),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (rises || falls || takes),
      .clocks(rises ? HIGH : LOW),
      .done  (timed)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      assign {sdata[lane], shifted[lane*BITS+:BITS]} = {bits[lane*BITS+:BITS], 1'b0};
    end
  endgenerate

  initial
    if (HARD_RESET == 0) begin
      busy = 1'b0;
      sclk = 1'b0;
      bits = 0;
    end

  always @(posedge clk) begin
    if (rises) sclk <= 1'b1;
    if (falls) begin
      sclk      <= 1'b0;
      bits      <= shifted;
      bits_left <= bits_left - 1'b1;
    end
    if (word_ends) busy <= 1'b0;
    if (takes) begin
      busy      <= 1'b1;
      bits      <= words;
      bits_left <= last_bit;
    end

    if (hard_rst) begin
      busy <= 1'b0;
      sclk <= 1'b0;
      bits <= 0;
    end
  end

`ifdef TLC_FORMAL
  wire [4:0] f_rises_left = busy ? bits_left + !sclk : 0;  // of this word
  `TLC_INVARIANT(rests_low, busy ? bits_left < BITS : !sclk)
  `TLC_INVARIANT(half, timer.left <= (sclk ? HIGH : LOW))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
