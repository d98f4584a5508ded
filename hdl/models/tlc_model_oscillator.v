// A chip's own oscillator, with its first rise at START_PS. Its edges are worked out and not
// simulated, so a model need only wake when an output changes.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc_model_oscillator #(
    parameter        HZ       = 1,
    parameter [63:0] START_PS = 0
) ();

  localparam [63:0] RATE = 64'd1 * (HZ > 0 ? HZ : 1);
  localparam [63:0] PERIOD_PS = (64'd1_000_000_000_000 + RATE / 2) / RATE;

  // When the rise, or the fall, of this number comes. The first is number 1.
  function [63:0] time_of(input [63:0] number, input falling);
    time_of = START_PS + (number - 1) * PERIOD_PS + (falling ? PERIOD_PS / 2 : 64'd0);
  endfunction

  // The rises, or the falls, up to and at a time.
  function [63:0] edges_by(input [63:0] at, input falling);
    edges_by = at < time_of(1, falling) ? 64'd0 : (at - time_of(1, falling)) / PERIOD_PS + 1;
  endfunction

endmodule

// verilator lint_restore
`resetall
