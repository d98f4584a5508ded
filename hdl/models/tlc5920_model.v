// One TLC5920, for simulation. Written from TI's SLAS264A. Delays are its longest.
// The dot between Sn and COMm is lit while segment_on[n] and common_on[m] are both high.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc5920_model #(
    parameter CHAIN = 1,  // chips in this one's chain
    parameter STOP_ON_ERROR = 0,
    parameter SOUT_DELAY_PS = 40_000,
    parameter real SEGMENT_MA = 30.0  // what R(IREF) sets
) (
    input wire       sclk,
    input wire       sin,
    input wire       latch,
    input wire       blank,
    input wire [2:0] csel,
    input wire       dsel_n,

    output wire sout,
    output wire dsel,

    output wire [15:0] segment_on,
    output wire [ 7:0] common_on,
    output wire [15:0] led_on,  // the segments that feed one of this chip's own commons
    output wire [31:0] errors
);
  /* verilator no_inline_module */

  localparam [63:0] TD = 40_000;  // to Sn and DSEL
  localparam [63:0] TDHL = 40_000;  // a common sinks current, so this turns it on
  localparam [63:0] TDLH = 120_000;
  localparam real COMMON_MA = 640.0;

  // For the bench: registers to read, and tasks to call.

  reg [15:0] segments;
  reg [31:0] shared_segments = 0;

  // Where up to two other chips' segments feed this chip's commons too: call it as their segment_on changes.
  task set_shared_segments(input [31:0] on);
    shared_segments = on;
  endtask

  task summary;
    pins.summary;
  endtask

  initial if (SOUT_DELAY_PS < 1) pins.refuse("SOUT_DELAY_PS must be 1 or more");

  // Pins and outputs.

  wire step;
  wire overloaded;

  tlc5920_checks #(
      .CHAIN(CHAIN),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) pins (
      .sclk(sclk), .sin(sin), .latch(latch), .blank(blank), .csel(csel), .dsel_n(dsel_n),
      .faults(overloaded), .step(step), .errors(errors)
  );

  tlc_model_delay serial_out (.out(sout));
  tlc_model_delay dsel_out (.out(dsel));
  tlc_model_delay #(.WIDTH(16)) segment_out (.out(segment_on));

  // The commons. CSEL, BLANK and /DSEL each turn one on after tDHL and off after tDLH, whatever the others do.

  reg [9:0] selects = 0;
  wire [7:0] selected;
  wire unblanked, displayed;

  // A step comes 1 ps after its pins.
  tlc_model_slew #(
      .RISE_PS(TDHL - 1),
      .FALL_PS(TDLH - 1)
  ) drivers[9:0] (
      .in (selects),
      .out({displayed, unblanked, selected})
  );

  function [7:0] decode(input [2:0] row);
    integer n;
    begin
      decode = 0;
      for (n = 0; n < 8; n = n + 1) decode[n] = row == n[2:0];
    end
  endfunction

  assign common_on = selected & {8{unblanked && displayed}};
  assign led_on = segment_on & {16{|common_on}};

  function integer ones(input [47:0] bits);
    integer b;
    begin
      ones = 0;
      for (b = 0; b < 48; b = b + 1) if (bits[b] === 1'b1) ones = ones + 1;
    end
  endfunction

  wire [31:0] feeding = ones({shared_segments, segment_on});
  assign overloaded = (|common_on) === 1'b1 && feeding * SEGMENT_MA > COMMON_MA;

  // The serial port. Inferred: the first bit lands on S15.

  tlc_model_shifter #(.DEPTH(16)) port ();

  reg has_latched = 0;

  task serial;
    begin
      if (pins.latch_fell) begin
        pins.require(pins.SCLK);
        pins.check_frame(port.clocks, 16, port.floated != 0, pins.SIN);
        port.next_frame;
        has_latched = 1;
      end
      if (pins.sclk_rose) port.shift(pins.sin_was, pins.sin_is);
      if (port.clocks == 16) pins.require(pins.LATCH);
      if (!pins.sclk_known) port.forget;
      segments = pins.latch_is ? port.stages : segments;
      segment_out.drive(segments, pins.now + TD);
      serial_out.drive(port.stages[15], pins.now + 64'd1 * SOUT_DELAY_PS);
    end
  endtask

  // One step: all that the pins did at one time.

  reg [8*96-1:0] message;

  always @(step)
    if ($time != 0) begin
      if (pins.sclk_moved || pins.latch_moved) serial;
      selects = {!pins.dsel_n_is, !pins.blank_is, decode(pins.csel_is)};
      if (pins.dsel_n_moved || pins.now == 0) dsel_out.drive(!pins.dsel_n_is, pins.now + TD);
      if (has_latched && pins.blank_is !== 1'b1) pins.require(~pins.DATA);
      if (pins.faults_moved && pins.faults_is === 1'b1) begin
        $sformat(message, "a common carried %0.0f mA, and may carry %0.0f mA", feeding * SEGMENT_MA, COMMON_MA);
        pins.error("common-current", message);
      end
      pins.check;
    end

endmodule

// verilator lint_restore
`resetall
