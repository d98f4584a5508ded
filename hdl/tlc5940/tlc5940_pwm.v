// BLANK, GSCLK and XLAT of the TLC5940 (TI SLVS515, 8.4.5). docs/chips/tlc5940.md draws the states.
//
// Every dark gap has a slot for XLAT, used or not, so the cycle's length does not depend on the
// host. For the LED test the same slot is opened in mid-cycle, with GSCLK paused.
// An orderly reset comes as a fall of `run`, which ends the cycle without cutting a pulse.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5940_pwm #(
    parameter PWM_BITS   = 12,
    parameter TEST_BIT   = 6,   // the LED test comes after 2 ** TEST_BIT grayscale clocks
    parameter HIGH       = 1,   // clocks of GSCLK high
    parameter LOW        = 1,   // and low; no fewer
    parameter STEP       = 2,   // clocks between one edge of BLANK or XLAT and the next
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire hard_rst,

    input  wire run,        // low ends the cycle after the present GSCLK pulse
    input  wire may_start,
    output wire starting,   // the last clock with BLANK high
    output reg  started,    // the first with BLANK low

    input  wire latch_dark,  // hold either of these until `latched`
    input  wire latch_lit,
    output reg  latched,     // SCLK may rise at the end of this clock, and still precede GSCLK

    output reg blank,
    output reg gsclk,
    output reg xlat
);

  localparam [2:0] DARK = 0, LATCH = 1, HOLD = 2, SETTLE = 3, START = 4, CLOCK_HIGH = 5, CLOCK_LOW = 6;

  (* fsm_encoding = "none" *) reg [2:0] state;
  reg [PWM_BITS:0] count;  // GSCLK pulses that have ended in this cycle
  reg slot_used;  // XLAT was high in the last LATCH
  reg test_due;  // this cycle is to pause for the LED test
  wire state_ends;

  wire cycle_ends = count[PWM_BITS] || !run;
  wire test_begins = test_due && count[TEST_BIT];
  wire pulse_follows = state == START || state == CLOCK_LOW && !cycle_ends && !test_begins;
  wire test_ends = state == SETTLE && !blank;

  assign starting = state == SETTLE && state_ends && blank && run && may_start;

  // The next state's length. SETTLE has a clock more, in which the 193rd clock rises.
  wire [31:0] clocks = pulse_follows ? HIGH :
                       state == CLOCK_HIGH ? LOW :
                       state == HOLD ? STEP + 1 :
                       test_ends ? 1 : STEP;

  tlc_timer #(
      .LONGEST   (LOW > STEP ? LOW : STEP + 1),
      .FIRST     (STEP),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (state_ends),
      .clocks(clocks),
      .done  (state_ends)
  );

  initial
    if (HARD_RESET == 0) begin
      state   = DARK;
      started = 1'b0;
      latched = 1'b0;
      blank   = 1'b1;
      gsclk   = 1'b0;
      xlat    = 1'b0;
    end

  always @(posedge clk) begin
    started <= starting;
    latched <= 1'b0;

    if (state_ends) begin
      gsclk <= pulse_follows;
      case (state)
        DARK: begin
          state <= LATCH;
          xlat  <= latch_dark;
          count <= 0;
        end
        LATCH: begin
          state     <= HOLD;
          xlat      <= 1'b0;
          slot_used <= xlat;
        end
        HOLD: begin
          state   <= SETTLE;
          latched <= slot_used;
        end
        SETTLE:
        if (test_ends) state <= CLOCK_LOW;
        else if (starting) begin
          state    <= START;
          blank    <= 1'b0;
          test_due <= latch_lit;
        end else state <= DARK;
        // Even a cycle that is ended at once has a clock.
        START: state <= CLOCK_HIGH;
        CLOCK_HIGH: begin
          state <= CLOCK_LOW;
          count <= count + 1'b1;
        end
        CLOCK_LOW:
        if (cycle_ends) begin
          state <= DARK;
          blank <= 1'b1;
        end else if (test_begins) begin
          state    <= LATCH;
          xlat     <= 1'b1;
          test_due <= 1'b0;
        end else state <= CLOCK_HIGH;
        default: ;
      endcase
    end

    if (hard_rst || state > CLOCK_LOW) begin
      state   <= DARK;
      latched <= 1'b0;
      blank   <= 1'b1;
      gsclk   <= 1'b0;
      xlat    <= 1'b0;
    end
  end

`ifdef TLC_FORMAL
  wire in_slot = state == LATCH || state == HOLD || state == SETTLE;
  wire [31:0] longest = state == CLOCK_HIGH ? HIGH : state == CLOCK_LOW ? LOW : state == SETTLE ? STEP + 1 : STEP;
  wire [31:0] pulses = count + gsclk;
  wire serving = xlat || state == HOLD && slot_used || latched;

  `TLC_INVARIANT(known_state, state <= CLOCK_LOW && timer.left >= 1 && timer.left <= longest)
  `TLC_INVARIANT(pins, gsclk == (state == CLOCK_HIGH) && (in_slot || blank == (state == DARK)) && (!xlat || state == LATCH))
  `TLC_INVARIANT(latch_settles, !latched || state == SETTLE && timer.left == STEP + 1)
  `TLC_INVARIANT(start_follows, !started || state == START)
  `TLC_INVARIANT(counted, state == DARK || (blank || state == START ? pulses == 0 : pulses <= 1 << PWM_BITS))
  `TLC_INVARIANT(one_test, blank || !(test_due && in_slot))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
