// Times one interval after another. `start` ends a state and begins one that lasts `clocks`:
// `done` is high on its last clock, and stays high until the next `start`. 0 counts as 1.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_timer #(
    parameter LONGEST    = 2,  // the most that `clocks` and FIRST can be
    parameter FIRST      = 1,  // the interval that power-up or `rst` begins
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input  wire        start,
    input  wire [31:0] clocks,
    output reg         done
);

  localparam BITS = LONGEST > 3 ? $clog2(LONGEST + 1) : 2;

  reg [BITS-1:0] left;  // with this clock

  wire unused = &clocks[31:BITS];

  initial
    if (HARD_RESET == 0) begin
      left = FIRST[BITS-1:0];
      done = FIRST <= 1;
    end

  always @(posedge clk)
    if (rst) begin
      left <= FIRST[BITS-1:0];
      done <= FIRST <= 1;
    end else if (start) begin
      left <= clocks[BITS-1:0];
      done <= clocks[BITS-1:1] == 0;
    end else if (!done) begin
      left <= left - 1'b1;
      done <= left >> 2 == 0 && left[1:0] != 3;  // at 2, and below it so that an upset cannot wrap round
    end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(counts, done == (left <= 1) && left <= (LONGEST > 1 ? LONGEST : 1))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
