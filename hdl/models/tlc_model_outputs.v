// The constant-current outputs: their switches, which act one group after another, and their currents.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc_model_outputs #(
    parameter CHANNELS     = 1,
    parameter GROUPS       = 2,  // output n is in group n % GROUPS
    parameter SPREAD_NS    = 0,  // from the first group to the last
    parameter CURRENT_BITS = 1
) (
    output wire [CHANNELS-1:0]              switched,  // on, whatever the current
    output wire [CHANNELS*CURRENT_BITS-1:0] currents,
    output wire [CHANNELS-1:0]              led_on
);
  /* verilator no_inline_module */

  wire [CHANNELS-1:0] first_group;

  tlc_model_delay #(
      .WIDTH  (CHANNELS),
      .INITIAL({CHANNELS{1'b0}})
  ) switches (
      .out(first_group)
  );
  tlc_model_delay #(.WIDTH(CHANNELS * CURRENT_BITS)) sources (.out(currents));

  // `at` is when the first group follows.
  task turn(input [CHANNELS-1:0] on, input [63:0] at);
    switches.drive(on, at);
  endtask

  task set_currents(input [CHANNELS*CURRENT_BITS-1:0] values, input [63:0] at);
    sources.drive(values, at);
  endtask

  genvar n;
  generate
    for (n = 0; n < CHANNELS; n = n + 1) begin : each
      localparam [63:0] LATE_PS = 1000 * (n % GROUPS * SPREAD_NS / (GROUPS - 1));
      tlc_model_slew #(.RISE_PS(LATE_PS), .FALL_PS(LATE_PS)) stagger (.in(first_group[n]), .out(switched[n]));
      assign led_on[n] = switched[n] & (|currents[n*CURRENT_BITS+:CURRENT_BITS]);
    end
  endgenerate

endmodule

// verilator lint_restore
`resetall
