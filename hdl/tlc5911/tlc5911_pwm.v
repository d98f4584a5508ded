// PWM cycles of the TLC5911: BLANK, GSCLK and WDTRG. A cycle starts when `start` finds the outputs
// dark. It is a number of steps, each of `divider` + 1 periods. An orderly reset ends it after the
// present period.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_pwm #(
    parameter integer CLK_HZ        = 60000000,
    parameter integer PWM_BITS      = 10,
    parameter integer GSPOL         = 1,
    parameter integer MAG           = 0,
    parameter integer GSCLK_MAX_HZ  = 8000000,
    parameter integer PLLCLK_MAX_HZ = 16000000,

    // In clocks.
    parameter integer SETUP = 1,   // tsu BLANK-GSCLK and XLATCH-GSCLK
    parameter integer WIDTH = 3,   // tw GSCLK
    parameter integer TAIL  = 45,  // from BLANK's rise until the slowest output is off
    parameter integer PROBE = 137, // how long an LED is lit to be tested

    parameter integer HARD_RESET = 0
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,

    input  wire       start,
    input  wire       probe,     // the cycle that starts is a short one, for the open-LED scan
    input  wire [3:0] divider,
    output wire       locked,    // the chips have a steady clock to count
    output wire       quiet,     // a GSCLK edge is near: BLANK and XLATCH must not move
    output wire       dark,
    output wire       starting,  // BLANK falls at the end of this clock
    output wire       ending,    // BLANK rises at the end of this clock

    output wire gsclk,
    output reg  blank,
    output reg  wdtrg
);

  // The period of the clock that the chips count. The PLL makes its own, so it is only timed here.
  localparam PLL = MAG != 0;
  localparam MAX_HZ = PLL ? PLLCLK_MAX_HZ : GSCLK_MAX_HZ;
  localparam FASTEST = (CLK_HZ + MAX_HZ - 1) / MAX_HZ;
  localparam SLOWEST_PLL = CLK_HZ / 3000000;  // Table 7. A cap that is rounded down must not go below it.
  localparam PLL_PERIOD = FASTEST < SLOWEST_PLL ? FASTEST : SLOWEST_PLL;
  localparam DIRECT_PERIOD = FASTEST > 2 * WIDTH ? FASTEST : 2 * WIDTH;
  localparam integer PERIOD = PLL ? PLL_PERIOD : DIRECT_PERIOD;
  localparam integer ACTIVE = PLL ? PERIOD : PERIOD / 2;
  localparam integer RESTING = PLL ? PERIOD : PERIOD - ACTIVE;

  // The outputs start up to one and a half steps after BLANK. The PLL's ratios leave 1/64 more
  // than that for its jitter (1042 for 1024, Table 6), and so does a cycle here.
  localparam LEVELS = 1 << PWM_BITS;
  localparam integer CYCLE_STEPS = PLL ? LEVELS + LEVELS / 64 + 2 : LEVELS + 1;
  localparam integer PROBE_STEPS = (PROBE + PERIOD - 1) / PERIOD + 2;

  reg [PWM_BITS:0] steps;  // left, with the present one
  reg [3:0] periods;  // begun in the present step
  reg counted;  // the cycle's last period has begun
  wire active;  // GSCLK is at its valid level, for a period that is counted
  wire due;

  wire period_begins = due && !blank && !active && !counted;
  wire active_ends = due && active;

  assign dark = due && blank;
  assign starting = dark && start && !quiet;
  assign ending = due && !blank && !active && counted && !quiet;

  tlc_timer #(
      .LONGEST   (TAIL > RESTING ? TAIL : RESTING),
      .FIRST     (TAIL),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (starting || period_begins || active_ends || ending),
      .clocks(blank || active ? RESTING : counted ? TAIL : ACTIVE),
      .done  (due)
  );

  always @(posedge clk) begin
    if (blank) begin
      steps   <= probe ? PROBE_STEPS[PWM_BITS:0] : CYCLE_STEPS[PWM_BITS:0];
      periods <= 0;
      counted <= 1'b0;
    end else if (period_begins) begin
      periods <= periods + 1'b1;
      if (periods == divider) begin
        steps   <= steps - 1'b1;
        periods <= 0;
        counted <= steps == 1;
      end
    end
    if (rst) counted <= 1'b1;
  end

  initial
    if (HARD_RESET == 0) begin
      blank = 1'b1;
      wdtrg = 1'b0;
    end

  // Only a cycle feeds the watchdog, so it trips whenever the display stops.
  always @(posedge clk)
    if (hard_rst) begin
      blank <= 1'b1;
      wdtrg <= 1'b0;
    end else if (starting) begin
      blank <= 1'b0;
      wdtrg <= !wdtrg;
    end else if (ending) blank <= 1'b1;

  generate
    if (PLL) begin : g_pll
      assign active = 1'b0;

      tlc5911_reference #(
          .CLK_HZ    (CLK_HZ),
          .GSPOL     (GSPOL),
          .PERIOD    (PERIOD * ((128 << MAG) + (2 << MAG) + 2)),  // Table 6
          .SETUP     (SETUP),
          .WIDTH     (WIDTH),
          .HARD_RESET(HARD_RESET)
      ) reference (
          .clk   (clk),
          .rst   (rst),
          .gsclk (gsclk),
          .quiet (quiet),
          .locked(locked)
      );
    end else begin : g_direct
      localparam VALID = GSPOL != 0;

      reg level;

      initial if (HARD_RESET == 0) level = !VALID;

      always @(posedge clk)
        if (active_ends || hard_rst) level <= !VALID;
        else if (period_begins) level <= VALID;

      assign gsclk = level;
      assign active = level == VALID;
      // GSCLK rests while BLANK is high, and nothing is latched while it is low.
      assign quiet = 1'b0;
      assign locked = 1'b1;
    end
  endgenerate

`ifdef TLC_FORMAL
  `TLC_INVARIANT(rests, !(blank && active))
  `TLC_INVARIANT(timed, blank || timer.left <= (active ? ACTIVE : RESTING))
  `TLC_INVARIANT(counts, blank || counted || steps != 0 && steps <= CYCLE_STEPS)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
