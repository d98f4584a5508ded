// GSCLK as the reference of the TLC5911's PLL. A reset starts the 30 ms wait for lock again. Only with
// HARD_RESET does it stop the reference: the pulses need no reset, as they follow from `phase` alone.
//
// The datasheet can be read as multiplying GSCLK's period, or its time at GSPOL's level. GSCLK
// leaves that level only for its shortest legal pulse, so that the two readings agree.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_reference #(
    parameter CLK_HZ = 60000000,
    parameter GSPOL  = 1,

    // In clocks.
    parameter PERIOD = 4168,
    parameter SETUP  = 1,
    parameter WIDTH  = 3,

    parameter HARD_RESET = 0
) (
    input  wire clk,
    input  wire rst,
    output reg  gsclk,
    output reg  quiet,  // from SETUP before the pulse until SETUP after it
    output reg  locked
);

  localparam PHASE_BITS = $clog2(PERIOD);
  localparam integer PULSE_BEGINS = SETUP;
  localparam integer PULSE_ENDS = PULSE_BEGINS + WIDTH;
  localparam integer QUIET_ENDS = PULSE_ENDS + SETUP;
  localparam integer LAST_PHASE = PERIOD - 1;

  // 30 ms in whole periods, after one in which the chips first measure the reference.
  localparam integer LOCK_PERIODS = (CLK_HZ / 100 + 1) * 3 / PERIOD + 2;
  localparam LOCK_BITS = $clog2(LOCK_PERIODS + 1);

  reg [PHASE_BITS-1:0] phase;
  reg [ LOCK_BITS-1:0] periods;  // begun since the reset; it no longer matters once `locked`

  wire near_pulse = phase < QUIET_ENDS[PHASE_BITS-1:0];
  wire pulse_over = phase >= PULSE_ENDS[PHASE_BITS-1:0];

  initial
    if (HARD_RESET == 0) begin
      phase   = 0;
      gsclk   = GSPOL == 0;
      quiet   = 1'b0;
      periods = 0;
      locked  = 1'b0;
    end

  always @(posedge clk) begin
    phase <= phase < LAST_PHASE[PHASE_BITS-1:0] ? phase + 1'b1 : 0;
    quiet <= near_pulse;
    if (near_pulse && phase >= PULSE_BEGINS[PHASE_BITS-1:0]) gsclk <= pulse_over == (GSPOL != 0);

    if (phase == QUIET_ENDS[PHASE_BITS-1:0]) begin
      periods <= periods + 1'b1;
      if (periods == LOCK_PERIODS[LOCK_BITS-1:0]) locked <= 1'b1;
    end

    if (rst) begin
      periods <= 0;
      locked  <= 1'b0;
    end
    if (HARD_RESET != 0 && rst) begin
      phase <= QUIET_ENDS[PHASE_BITS-1:0] + 1'b1;  // so that the next edge is a period away
      gsclk <= GSPOL == 0;
      quiet <= 1'b0;
    end
  end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(phase, phase < PERIOD)
  `TLC_INVARIANT(quiet, quiet == (phase > 0 && phase <= QUIET_ENDS))
  `TLC_INVARIANT(pulse, phase <= PULSE_BEGINS || phase > QUIET_ENDS || (gsclk == GSPOL) == (phase > PULSE_ENDS))
  `TLC_INVARIANT(periods, locked || periods <= LOCK_PERIODS)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
