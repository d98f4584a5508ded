// An output that changes some time after its cause. Pulses shorter than the delay get through,
// and a change cancels those that were due after it, so causes may have different delays.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN
// verilator lint_off ZERODLY

module tlc_model_delay #(
    parameter             WIDTH   = 1,
    parameter [WIDTH-1:0] INITIAL = {WIDTH{1'bx}}
) (
    output reg [WIDTH-1:0] out = INITIAL
);
  // Inlined, a module takes its parent's time unit in some versions of Verilator.
  /* verilator no_inline_module */

  // The changes on their way are in a ring, as simulators differ on the order of two delayed
  // assignments that fall due together.
  reg [WIDTH-1:0] values[0:255];
  reg [63:0] times[0:255];
  reg [7:0] oldest = 0, newest = 255;
  reg [8:0] waiting = 0;
  reg [31:0] asked = 0, woken = 0;

  task drive(input [WIDTH-1:0] value, input [63:0] at);
    begin
      while (waiting != 0 && times[newest] >= at) begin
        newest  = newest - 8'd1;
        waiting = waiting - 9'd1;
      end
      if (at <= $time) begin
        oldest  = newest + 8'd1;
        waiting = 0;
        out     = value;
      end else if (value !== (waiting != 0 ? values[newest] : out)) begin
        // Only pins far beyond their frequency limits fill the ring.
        if (waiting == 256) deliver;
        newest         = newest + 8'd1;
        waiting        = waiting + 9'd1;
        values[newest] = value;
        times[newest]  = at;
        if (waiting == 1) asked = asked + 1;
      end
    end
  endtask

  task deliver;
    begin
      out     = values[oldest];
      oldest  = oldest + 8'd1;
      waiting = waiting - 9'd1;
    end
  endtask

  // Every wake asks anew, because Verilator 5.052 gives all pending assignments the latest value.
  always @(asked) if (waiting != 0) woken <= #(times[oldest] - $time) asked;

  always @(woken) begin
    while (waiting != 0 && times[oldest] <= $time) deliver;
    if (waiting != 0) asked = asked + 1;
  end

endmodule

// verilator lint_restore
`resetall
