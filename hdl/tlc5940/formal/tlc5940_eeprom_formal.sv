// The milliseconds of tlc5940_eeprom at full length, whenever it is started (TI SLVS515, 6.3 and Figure 16).
// tlc5940_formal has the order of the same pins within the whole controller. Times are in picoseconds.
`default_nettype none
`include "tlc_rules.vh"

module tlc5940_eeprom_formal #(
    parameter CLK_HZ     = 10000000,
    parameter HARD_RESET = 0
) (
    input wire clk
);

  localparam MARGIN_NS = 0;

  wire rst, cmd_valid, cmd_ready, start, busy, done, vprg_hv, dcprg;
  wire [2:0] cmd;
  wire hard_rst = proof.cutting;
  tlc_proof #(.HARD_RESET(HARD_RESET), .DICE(20)) proof (clk, rst);
  tlc5940_eeprom #(.CLK_HZ(CLK_HZ), .HARD_RESET(HARD_RESET)) dut (.*);

  wire writing = vprg_hv && dcprg;
  `TLC_WATCH(vprg_hv, 0)
  `TLC_WATCH(writing, 0)
  `TLC_WATCH(dcprg, 1)

  if (1) begin : pulse
    `TLC_APART(tsu6, vprg_hv_rises, writing_rises, 64'd1_000_000_000)
    `TLC_APART(tprog, writing_rises, writing_falls, 64'd20_000_000_000)
    `TLC_APART(th5, writing_falls, vprg_hv_falls, 64'd1_000_000_000)
    // Also after a hard reset, the outside switch has its 100 us to turn off before DCPRG can start a write.
    `TLC_APART(switched_off, vprg_hv_falls, dcprg_rises, 64'd100_000_000)

    // Each monitor runs out no later than the state that it watches.
    `TLC_INVARIANT(setup, dut.state != dut.RAISE || vprg_hv_rises || tsu6.left <= dut.timer.left)
    `TLC_INVARIANT(write, dut.state != dut.WRITE || writing_rises || tprog.left <= dut.timer.left)
    `TLC_INVARIANT(hold, writing_falls || th5.left <= (dut.state >= dut.HOLD ? dut.timer.left : 0))
    `TLC_INVARIANT(off, switched_off.left <= (dut.state == dut.LOWER ? dut.timer.left : 0))
  end

  if (HARD_RESET) begin : reset
    `TLC_SAFE(no_programming, !vprg_hv && !dcprg)
  end

endmodule

`default_nettype wire
