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

  localparam [127:0] HALF_SECOND = 128'd500_000_000_000;
  localparam [127:0] RATE = 128'd1 * (HZ > 0 ? HZ : 1);

  // The rises, or the falls, up to and at a time.
  function [63:0] edges_by(input [63:0] at, input falling);
    reg [127:0] halves;
    begin
      halves   = (({64'd0, at - START_PS} + 1) * RATE - 1) / HALF_SECOND;
      edges_by = at < START_PS ? 64'd0 : falling ? (halves[63:0] + 1) / 2 : halves[63:0] / 2 + 1;
    end
  endfunction

  // When `edges_by` reaches a number.
  function [63:0] time_of(input [63:0] number, input falling);
    reg [127:0] at;
    begin
      at      = ({63'd0, number, falling} - 2) * HALF_SECOND / RATE;
      time_of = START_PS + at[63:0];
    end
  endfunction

endmodule

// verilator lint_restore
`resetall
