// PWM cycles of the TLC5911: BLANK, GSCLK and WDTRG. A cycle starts when `start` finds the outputs
// dark, and follows the chips' divider. A reset ends it after the present GSCLK period.
`default_nettype none

module tlc5911_pwm #(
    parameter CLK_HZ        = 60000000,
    parameter PWM_BITS      = 10,
    parameter GSPOL         = 1,
    parameter MAG           = 0,
    parameter GSCLK_MAX_HZ  = 8000000,
    parameter PLLCLK_MAX_HZ = 16000000,

    // In clocks.
    parameter SETUP = 1,   // tsu BLANK-GSCLK and XLATCH-GSCLK
    parameter WIDTH = 3,   // tw GSCLK
    parameter TAIL  = 45,  // from BLANK's rise until the slowest output is off
    parameter PROBE = 137  // how long an LED is lit to be tested
) (
    input wire clk,
    input wire rst,

    input  wire       start,
    input  wire       probe,     // the cycle that starts is a short one, for the open-LED scan
    input  wire [3:0] divider,   // the code that the chips hold
    output wire       locked,    // the chips have a steady clock to count
    output wire       quiet,     // a GSCLK edge is near: BLANK and XLATCH must not move
    output wire       dark,
    output wire       starting,  // BLANK falls at the end of this clock
    output wire       ending,    // BLANK rises at the end of this clock

    output wire gsclk,
    output reg  blank = 1'b1,
    output reg  wdtrg = 1'b0
);

  localparam PLL = MAG != 0;
  localparam MAX_HZ = PLL ? PLLCLK_MAX_HZ : GSCLK_MAX_HZ;
  localparam FASTEST = (CLK_HZ + MAX_HZ - 1) / MAX_HZ;
  localparam PERIOD = PLL || FASTEST > 2 * WIDTH ? FASTEST : 2 * WIDTH;
  localparam ACTIVE = PLL ? 0 : PERIOD / 2;

  // The outputs start up to one and a half divided periods after BLANK. The PLL's ratios leave
  // 1/64 more than that for its jitter (1042 for 1024, Table 6), and so does a cycle here.
  localparam LEVELS = 1 << PWM_BITS;
  localparam CYCLE_STEPS = PLL ? LEVELS + LEVELS / 64 + 2 : LEVELS + 1;
  localparam PROBE_STEPS = (PROBE + PERIOD - 1) / PERIOD + 2;

  // Both counters run down to -1, so that their top bits say when they have run out.
  localparam STEP_BITS = PWM_BITS + 2;
  localparam TIMER_BITS = $clog2(TAIL > PERIOD ? TAIL : PERIOD) + 1;
  localparam integer CYCLE_LOAD = CYCLE_STEPS - 1;
  localparam integer PROBE_LOAD = PROBE_STEPS - 1;
  localparam integer ACTIVE_LOAD = ACTIVE - 2;
  localparam integer IDLE_LOAD = PERIOD - ACTIVE - 2;
  localparam integer TAIL_LOAD = TAIL - 2;

  reg [TIMER_BITS-1:0] timer = 0;
  reg [STEP_BITS-1:0] steps = 0;
  reg [3:0] prescale = 0;
  reg counted_clock = GSPOL == 0;

  wire due = timer[TIMER_BITS-1];
  wire last = steps[STEP_BITS-1];
  wire active = !PLL && counted_clock == (GSPOL != 0);

  assign dark = blank && due;
  assign starting = dark && start && !quiet;
  assign ending = !blank && due && last && !active && !quiet;

  always @(posedge clk) begin
    if (!due) timer <= timer - 1'b1;
    else if (blank) begin
      steps <= probe ? PROBE_LOAD[STEP_BITS-1:0] : CYCLE_LOAD[STEP_BITS-1:0];
      prescale <= 0;
      // Only a cycle feeds the watchdog, so it trips whenever the display stops.
      if (starting) {blank, wdtrg, timer} <= {1'b0, !wdtrg, IDLE_LOAD[TIMER_BITS-1:0]};
    end else if (active) {counted_clock, timer} <= {GSPOL == 0, IDLE_LOAD[TIMER_BITS-1:0]};
    else if (!last) begin
      counted_clock <= GSPOL != 0;
      timer <= PLL ? IDLE_LOAD[TIMER_BITS-1:0] : ACTIVE_LOAD[TIMER_BITS-1:0];
      if (prescale == divider) {prescale, steps} <= {4'd0, steps - 1'b1};
      else prescale <= prescale + 1'b1;
    end else if (ending) {blank, timer} <= {1'b1, TAIL_LOAD[TIMER_BITS-1:0]};

    if (rst) steps[STEP_BITS-1] <= 1'b1;
  end

  generate
    if (PLL) begin : g_pll
      tlc5911_reference #(
          .CLK_HZ(CLK_HZ),
          .GSPOL (GSPOL),
          .PERIOD(PERIOD * ((128 << MAG) + (2 << MAG) + 2)),  // Table 6
          .SETUP (SETUP),
          .WIDTH (WIDTH)
      ) reference (
          .clk   (clk),
          .rst   (rst),
          .gsclk (gsclk),
          .quiet (quiet),
          .locked(locked)
      );
    end else begin : g_direct
      // GSCLK rests while BLANK is high, and nothing is latched while it is low.
      assign {gsclk, quiet, locked} = {counted_clock, 2'b01};
    end
  endgenerate

endmodule

`default_nettype wire
