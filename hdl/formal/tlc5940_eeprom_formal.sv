// The milliseconds of tlc5940_eeprom at full length, whenever it is started (TI SLVS515, 6.3 and Figure 16).
// tlc5940_formal has the order of the same pins within the whole controller. Times are in picoseconds.
`default_nettype none
`include "tlc_rules.vh"

module tlc5940_eeprom_formal #(
    parameter CLK_HZ = 10000000
) (
    input wire clk
);

  localparam MARGIN_NS = 0;

  (* anyseq *) wire start;
  wire busy, done, vprg_hv, dcprg;

  tlc5940_eeprom #(.CLK_HZ(CLK_HZ)) dut (.*);

  wire writing = vprg_hv && dcprg;
  `TLC_WATCH(vprg_hv, 0)
  `TLC_WATCH(writing, 0)

  if (1) begin : pulse
    `TLC_APART(tsu6, vprg_hv_rises, writing_rises, 64'd1_000_000_000)
    `TLC_APART(tprog, writing_rises, writing_falls, 64'd20_000_000_000)
    `TLC_APART(th5, writing_falls, vprg_hv_falls, 64'd1_000_000_000)
  end

  (* anyseq *) wire leaping;

  // Each monitor runs out no later than the ticks that it watches.
  if (1) begin : hint_ticks
    localparam [17:0] TICK = (CLK_HZ / 10000 + 1) * 11;
    (* probe = "dut.timer" *) wire signed [18:0] timer;
    (* probe = "dut.ticks" *) wire [4:0] ticks;
    (* probe = "pulse.tsu6.left" *) wire [22:0] tsu6;
    (* probe = "pulse.tprog.left" *) wire [22:0] tprog;
    (* probe = "pulse.th5.left" *) wire [22:0] th5;

    wire edges = vprg_hv_moves || writing_moves;
    (* leaps = "dut.timer" *) wire leap = leaping && busy && !edges;
    (* leaps = "pulse.tsu6.left" *) wire before_write = leap && ticks == 1;
    (* leaps = "pulse.tprog.left" *) wire in_write = leap && writing;
    (* leaps = "pulse.th5.left" *) wire after_write = leap && ticks == 21;

    wire [18:0] tick_left = timer + 3'sd2;
    wire [4:0] more_ticks = 5'd20 - ticks;
    wire [22:0] write_left = more_ticks * TICK + tick_left;

    `TLC_RULE(pins, 1'b1, vprg_hv == (busy && ticks >= 1 && ticks <= 21) && dcprg == (!busy || ticks >= 2 && ticks <= 20))
    `TLC_RULE(in_range, busy, ticks <= 22 && tick_left >= 1 && tick_left <= TICK)
    `TLC_RULE(on_ticks, edges, busy && tick_left == TICK && (!writing || ticks == 2))
    `TLC_RULE(setup, busy && ticks == 1 && !edges, tsu6 <= tick_left)
    `TLC_RULE(write, writing && !edges, tprog <= write_left)
    `TLC_RULE(hold, busy && ticks == 21 && !edges, th5 <= tick_left)
  end

endmodule

`default_nettype wire
