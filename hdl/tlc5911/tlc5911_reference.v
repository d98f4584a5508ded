// GSCLK as the reference of the TLC5911's PLL. It never stops or changes phase, not even in a
// reset, which only starts the 30 ms wait for lock again.
//
// The datasheet can be read as multiplying GSCLK's period, or its time at GSPOL's level. GSCLK
// leaves that level only for its shortest legal pulse, so that the two readings agree.
`default_nettype none

module tlc5911_reference #(
    parameter CLK_HZ = 60000000,
    parameter GSPOL  = 1,

    // In clocks.
    parameter PERIOD = 4168,
    parameter SETUP  = 1,
    parameter WIDTH  = 3
) (
    input  wire clk,
    input  wire rst,
    output reg  gsclk = GSPOL == 0,
    output reg  quiet = 1'b0,        // from SETUP before the pulse until SETUP after it
    output wire locked
);

  localparam PHASE_BITS = $clog2(PERIOD);
  localparam integer PULSE_BEGINS = SETUP;
  localparam integer PULSE_ENDS = PULSE_BEGINS + WIDTH;
  localparam integer QUIET_ENDS = PULSE_ENDS + SETUP;
  localparam integer LAST_PHASE = PERIOD - 1;

  // 30 ms in whole periods, after one in which the chips first measure the reference.
  localparam integer LOCK_LOAD = (CLK_HZ / 100 + 1) * 3 / PERIOD + 2;
  localparam LOCK_BITS = $clog2(LOCK_LOAD + 1) + 1;

  reg [PHASE_BITS-1:0] phase = 0;
  reg [LOCK_BITS-1:0] lock = LOCK_LOAD[LOCK_BITS-1:0];

  assign locked = lock[LOCK_BITS-1];

  always @(posedge clk) begin
    phase <= phase + 1'b1;
    case (phase)
      0: quiet <= 1'b1;
      PULSE_BEGINS[PHASE_BITS-1:0]: gsclk <= GSPOL == 0;
      PULSE_ENDS[PHASE_BITS-1:0]: gsclk <= GSPOL != 0;
      QUIET_ENDS[PHASE_BITS-1:0]: begin
        quiet <= 1'b0;
        if (!locked) lock <= lock - 1'b1;
      end
      LAST_PHASE[PHASE_BITS-1:0]: phase <= 0;
      default: ;
    endcase
    if (rst) lock <= LOCK_LOAD[LOCK_BITS-1:0];
  end

endmodule

`default_nettype wire
