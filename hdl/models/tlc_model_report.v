// Prints and counts a model's violations.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc_model_report #(
    parameter STOP_ON_ERROR = 0
) (
    output reg [31:0] errors = 0
);

  localparam PRINTED = 10;  // of each rule
  localparam MOST_RULES = 64;
  localparam LEVELS = 3;  // of hierarchy, from the model down to here

  reg [8*256-1:0] chip;
  reg [8*96-1:0] refusal;
  reg refused = 0;
  integer dots = 0;

  initial begin
    $sformat(chip, "%m");
    while (dots < LEVELS && chip != 0) begin
      if (chip[7:0] == ".") dots = dots + 1;
      chip = chip >> 8;
    end
    wait (refused);
    $display("refused in %0s: %0s", chip, refusal);
    fail;
  end

  // For what the model cannot simulate. It always ends the run.
  task refuse(input [8*96-1:0] message);
    {refusal, refused} = {message, 1'b1};
  endtask

  // Verilog-2005 has no way to end with a failure, but nearly every simulator takes $fatal in it.
  task fail;
`ifdef TLC_MODEL_NO_FATAL
    $stop;
`else
    $fatal(1, "stopped by %0s", chip);
`endif
  endtask

  // A step's errors wait here, and are printed from one place. Verilator copies a task into each
  // of its callers, and would take minutes to compile the printing.

  reg [63:0] times[0:127];
  reg [8*24-1:0] rules[0:127];
  reg [8*96-1:0] messages[0:127];
  reg [6:0] posted = 0, taken = 0;

  task post(input [63:0] at, input [8*24-1:0] rule, input [8*96-1:0] message);
    begin
      times[posted]    = at;
      rules[posted]    = rule;
      messages[posted] = message;
      posted           = posted + 7'd1;
    end
  endtask

  reg [8*24-1:0] broken_rules[0:MOST_RULES-1];
  integer counts[0:MOST_RULES-1];
  integer broken = 0;

  // Takes the oldest that is waiting.
  task take(input [8*80-1:0] source);
    integer n;
    begin
      n = 0;
      while (n < broken && broken_rules[n] != rules[taken]) n = n + 1;
      if (n == broken) begin
        broken_rules[n] = rules[taken];
        counts[n] = 0;
        broken = broken + 1;
      end
      counts[n] = counts[n] + 1;
      errors = errors + 1;
      if (counts[n] <= PRINTED)
        $display("error %0s at %0.3f ns in %0s: %0s (%0s)", rules[taken], times[taken] / 1000.0, chip,
                 messages[taken], source);
      if (counts[n] == PRINTED) $display("%0s: more errors of %0s are counted, but not printed", chip, rules[taken]);
      taken = taken + 7'd1;
      if (STOP_ON_ERROR != 0) fail;
    end
  endtask

  task summary;
    integer n;
    begin
      $display("%0s: %0d error(s)", chip, errors);
      for (n = 0; n < broken; n = n + 1) $display("%0s: %0d of %0s", chip, counts[n], broken_rules[n]);
    end
  endtask

endmodule

// verilator lint_restore
`resetall
