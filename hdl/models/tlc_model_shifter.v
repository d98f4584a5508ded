// A shift register of DEPTH words, and what is needed to judge the frame in it.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc_model_shifter #(
    parameter WIDTH = 1,
    parameter DEPTH = 1
) ();

  reg [WIDTH*DEPTH-1:0] stages;
  reg [WIDTH-1:0] dropped;
  integer clocks = 0;  // since the last latch
  integer floated = 0;  // the stage, from 1, of the last word for which the pin was X or Z; 0 if none

  // Takes the data pin from just before and after the edge. A bit that moves with its clock is unknown.
  task shift(input [WIDTH-1:0] was, input [WIDTH-1:0] is);
    begin
      {dropped, stages} = {stages, is ^ ((was ^ is) & {WIDTH{1'bx}})};
      clocks = clocks + 1;
      if (^is === 1'bx) floated = 1;
      else if (floated != 0) floated = floated < DEPTH ? floated + 1 : 0;
    end
  endtask

  task forget;
    stages = {WIDTH * DEPTH{1'bx}};
  endtask

  task next_frame;
    begin
      clocks  = 0;
      floated = 0;
    end
  endtask

endmodule

// verilator lint_restore
`resetall
