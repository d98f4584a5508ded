// The TLC5911's PLL. Inferred: each valid GSCLK edge starts a run of pulses, spread evenly over the
// period before it, and a step of over 2 % in that period loses the lock.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc5911_pll_model #(
    parameter [63:0] LOCK_PS = 0
) ();

  reg running = 0;  // in a run of pulses
  reg clock = 0;
  reg [63:0] next_edge = 0;

  reg has_reference = 0;
  reg [63:0] reference = 0, period = 0, steady_since = 0;
  reg [63:0] edges = 0, edges_given = 0;

  // Table 6
  function [63:0] ratio(input [2:0] mag);
    ratio = (64'd128 << mag) + (64'd2 << mag) + 2;
  endfunction

  reg [63:0] overdue_at = 0;  // when the lock is lost unless GSCLK has had another edge

  function is_locked(input [63:0] now);
    is_locked = period != 0 && now >= steady_since + LOCK_PS && now < overdue_at;
  endfunction

  task unlock;
    begin
      has_reference = 0;
      {period, overdue_at} = 0;
      running = 0;
      clock = 0;
    end
  endtask

  task take_reference(input [63:0] now, input [2:0] mag);
    reg [63:0] latest;
    begin
      latest = now - reference;
      if (!has_reference) steady_since = now;
      else begin
        if (period != 0 && (50 * latest > 51 * period || 50 * latest < 49 * period)) steady_since = reference;
        period = latest;
      end
      has_reference = 1;
      reference = now;
      overdue_at = now + period + period / 50 + 1;
      edges = 2 * ratio(mag);
      edges_given = 0;
      next_edge = now;
      clock = 0;
      // A reference so fast that two edges would coincide is far beyond fpllclk.
      running = period >= 4 * edges && now + period > steady_since + LOCK_PS;
    end
  endtask

  // At `next_edge`.
  task toggle;
    begin
      clock = !clock;
      edges_given = edges_given + 1;
      next_edge = reference + edges_given * period / edges;
      running = edges_given < edges;
    end
  endtask

endmodule

// verilator lint_restore
`resetall
