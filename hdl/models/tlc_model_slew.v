// `out` rises RISE_PS after `in` and falls FALL_PS after it, like `assign #(RISE_PS, FALL_PS)`.
// That would swallow every short pulse, and Verilator lacks it.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc_model_slew #(
    parameter [63:0] RISE_PS = 0,
    parameter [63:0] FALL_PS = 0
) (
    input  wire in,
    output wire out
);
  /* verilator no_inline_module */

  localparam [63:0] SOONER_PS = RISE_PS < FALL_PS ? RISE_PS : FALL_PS;

  tlc_model_delay #(.INITIAL(1'b0)) delay (.out(out));

  always @(in) delay.drive(in, $time + (in === 1'b1 ? RISE_PS : in === 1'b0 ? FALL_PS : SOONER_PS));

endmodule

// verilator lint_restore
`resetall
