// A shift clock. While `run` is high the pin is low for one half of PERIOD, then high for the other.
// `rise` and `fall` are high on the clock that moves the pin. Lower `run` only with `fall`.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5942_clock #(
    parameter integer PERIOD     = 2,  // clocks, at least 2
    parameter integer HARD_RESET = 0
) (
    input  wire clk,
    input  wire hard_rst,
    input  wire run,
    output reg  pin,
    output wire rise,
    output wire fall
);

  localparam integer HIGH = PERIOD / 2;
  localparam integer LOW = PERIOD - HIGH;

  wire timed;
  wire half_ends = PERIOD == 2 || timed;

  assign rise = half_ends && !pin && run;
  assign fall = half_ends && pin;

  tlc_timer #(
      .LONGEST   (LOW),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (half_ends || !run),
      .clocks(rise ? HIGH : LOW),
      .done  (timed)
  );

  initial if (HARD_RESET == 0) pin = 1'b0;

  always @(posedge clk)
    if (hard_rst) pin <= 1'b0;
    else if (half_ends) pin <= rise;

`ifdef TLC_FORMAL
  wire [31:0] f_half_left = half_ends ? 1 : timer.left;
  wire [31:0] f_left = !run ? PERIOD : pin ? f_half_left : f_half_left + HIGH;  // of this period

  `TLC_INVARIANT(rests_low, run || !pin)
  `TLC_INVARIANT(in_period, f_half_left <= (pin ? HIGH : LOW))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
