// tlc5911_reference alone, against TI SLLS402: the PLL's reference is steady, and has been for 30 ms at `locked`.
`default_nettype none
`include "tlc_rules.vh"

module tlc5911_reference_formal #(
    parameter HARD_RESET = 0
) (
    input wire clk
);

  localparam CLK_HZ = 10_000_000, MARGIN_NS = 0, PERIOD = 262;

  wire rst, gsclk, quiet, locked;
  tlc_proof #(.HARD_RESET(HARD_RESET), .DICE(20)) proof (clk, rst);
  tlc5911_reference #(.CLK_HZ(CLK_HZ), .PERIOD(PERIOD), .SETUP(1), .WIDTH(2), .HARD_RESET(HARD_RESET)) dut (.*);

  `TLC_WATCH(gsclk, 0)
  `TLC_WATCH(locked, 0)

  if (1) begin : pulse
    `TLC_APART(width, gsclk_falls, gsclk_rises, 200_000)
    `TLC_RULE(announced, gsclk_moves, quiet)
  end

  if (1) begin : lock
    reg power_up = 1'b1;
    always @(posedge clk) power_up <= 1'b0;
    `TLC_APART(wait_30ms, rst || power_up, locked_rises && !rst, 64'd30_000_000_000)

    // What the monitor still waits for fits into what the design still waits for.
    wire [31:0] to_next = dut.phase <= dut.QUIET_ENDS ? dut.QUIET_ENDS - dut.phase : PERIOD + dut.QUIET_ENDS - dut.phase;
    wire [31:0] to_lock = locked ? 0 : (dut.LOCK_PERIODS - dut.periods) * PERIOD + to_next;
    `TLC_INVARIANT(at_first, !power_up || !locked && dut.periods == 0)
    `TLC_INVARIANT(in_time, wait_30ms.left <= to_lock)
  end

  if (HARD_RESET) begin : reset
    `TLC_SAFE(rests, !gsclk && !locked)
  end

endmodule

`default_nettype wire
