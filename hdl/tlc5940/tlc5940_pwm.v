// BLANK, GSCLK and XLAT of the TLC5940 (TI SLVS515, 8.4.5).
//
// Every dark gap has a slot for XLAT, used or not, so the cycle's length does not depend on the
// host. For the LED test the same slot is opened in mid-cycle, with GSCLK paused.
// There is no reset, which could cut a pulse: when `run` falls, the cycle is ended in order.
`default_nettype none

module tlc5940_pwm #(
    parameter PWM_BITS = 12,
    parameter TEST_BIT = 6,  // the LED test comes after 2 ** TEST_BIT grayscale clocks
    parameter HIGH     = 1,  // clocks of GSCLK high
    parameter LOW      = 1,  // and low
    parameter STEP     = 2   // clocks between one edge of BLANK or XLAT and the next
) (
    input wire clk,

    input  wire run,             // low ends the cycle after the present GSCLK pulse
    input  wire may_start,
    output wire starting,        // the last clock with BLANK high
    output wire started,         // the first with BLANK low

    input  wire latch_dark,      // hold either of these until `latched`
    input  wire latch_lit,
    output wire latched,         // SCLK may rise at the end of this clock, and still precede GSCLK

    output wire blank,
    output reg  gsclk = 1'b0,
    output reg  xlat = 1'b0
);

  // States of the gap, and of the two halves of a GSCLK period.
  localparam [2:0] DARK = 0, LATCH = 1, HOLD = 2, SETTLE = 3, START = 4, CLOCK_HIGH = 5, CLOCK_LOW = 6;

  // The timer counts down to -1, so that its top bit says when a state has lasted long enough.
  localparam TIMER_BITS = $clog2(LOW > STEP ? LOW : STEP) + 1;
  localparam integer HIGH_LOAD = HIGH - 2, LOW_LOAD = LOW - 2;
  localparam integer STEP_LOAD = STEP - 2, SETTLE_LOAD = STEP - 1;

  reg [2:0] state = DARK;
  reg [TIMER_BITS-1:0] timer = 0;
  reg [PWM_BITS:0] count = 0;
  reg blank_q = 1'b1, slot_used = 1'b0, test_due = 1'b0;

  wire expired = timer[TIMER_BITS-1];
  wire cycle_ends = count[PWM_BITS] || !run;
  wire test_begins = test_due && count[TEST_BIT];

  reg [1:0] pulses = 0;
  wire [1:0] pulses_d = {starting, state == HOLD && expired && slot_used};

  assign {started, latched} = pulses;
  assign blank = blank_q;
  assign starting = state == SETTLE && expired && blank_q && run && may_start;

  always @(posedge clk) begin
    pulses <= pulses_d;
    if (!expired) timer <= timer - 1'b1;
    else
      case (state)
        CLOCK_HIGH: begin
          {state, gsclk, timer} <= {CLOCK_LOW, 1'b0, LOW_LOAD[TIMER_BITS-1:0]};
          count <= count + 1'b1;
        end
        CLOCK_LOW:
        if (cycle_ends) {state, blank_q, timer} <= {DARK, 1'b1, STEP_LOAD[TIMER_BITS-1:0]};
        else if (test_begins)
          {state, xlat, test_due, timer} <= {LATCH, 2'b10, STEP_LOAD[TIMER_BITS-1:0]};
        else {state, gsclk, timer} <= {CLOCK_HIGH, 1'b1, HIGH_LOAD[TIMER_BITS-1:0]};
        DARK: begin
          {state, xlat, timer} <= {LATCH, latch_dark, STEP_LOAD[TIMER_BITS-1:0]};
          count <= 0;
        end
        LATCH: {state, xlat, slot_used, timer} <= {HOLD, 1'b0, xlat, STEP_LOAD[TIMER_BITS-1:0]};
        HOLD: {state, timer} <= {SETTLE, SETTLE_LOAD[TIMER_BITS-1:0]};
        SETTLE:
        if (!blank_q) {state, timer} <= {CLOCK_LOW, {TIMER_BITS{1'b1}}};
        else if (starting) begin
          {state, blank_q, timer} <= {START, 1'b0, STEP_LOAD[TIMER_BITS-1:0]};
          test_due <= latch_lit;
        end else {state, timer} <= {DARK, STEP_LOAD[TIMER_BITS-1:0]};
        // START: even a cycle that is ended at once has a clock.
        default: {state, gsclk, timer} <= {CLOCK_HIGH, 1'b1, HIGH_LOAD[TIMER_BITS-1:0]};
      endcase
  end

endmodule

`default_nettype wire
