// Made by `make generate` from the tables of the Python model. Do not edit.
// The pins of tlc5971_model, as levels and edges of the current step, and the checks on them.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN
// verilator lint_off WIDTH

module tlc5971_checks #(
    parameter [8*16-1:0] VARIANT = "tlc5971",
    parameter CHAIN = 1,
    parameter STOP_ON_ERROR = 0,
    parameter FAULTS = 1
) (
    input wire scki,
    input wire sdti,
    input wire [FAULTS-1:0] faults,
    output wire step,
    output wire [31:0] errors
);

  localparam IS_TLC5971 = VARIANT == "tlc5971";
  localparam IS_TLC59711 = VARIANT == "tlc59711";
  initial if (!(IS_TLC5971 || IS_TLC59711)) refuse("VARIANT must be one of tlc5971, tlc59711");
  initial if (CHAIN < 1) refuse("CHAIN must be 1 or more");

  localparam PINS = 2;
  wire [FAULTS+PINS-1:0] levels, was, is;
  wire [63:0] now;
  wire [FAULTS-1:0] faults_is = is[PINS+:FAULTS];
  wire faults_moved = was[PINS+:FAULTS] !== faults_is;
  assign levels[PINS+:FAULTS] = faults;

  localparam [PINS-1:0] SCKI = 2'h1;
  assign levels[0+:1] = scki;
  wire scki_was = was[0+:1], scki_is = is[0+:1];
  wire scki_moved = scki_was !== scki_is;
  wire scki_known = ^scki_is !== 1'bx;
  wire scki_changed = scki_moved && ^scki_was !== 1'bx;
  wire scki_rose = {scki_was, scki_is} === 2'b01, scki_fell = {scki_was, scki_is} === 2'b10;

  localparam [PINS-1:0] SDTI = 2'h2;
  assign levels[1+:1] = sdti;
  wire sdti_was = was[1+:1], sdti_is = is[1+:1];
  wire sdti_moved = sdti_was !== sdti_is;
  wire sdti_known = ^sdti_is !== 1'bx;
  wire sdti_changed = sdti_moved && ^sdti_was !== 1'bx;
  wire sdti_rose = {sdti_was, sdti_is} === 2'b01, sdti_fell = {sdti_was, sdti_is} === 2'b10;

  localparam [PINS-1:0] DATA = SDTI;

  function [8*12-1:0] padded(input [8*12-1:0] name);
    padded = name;
  endfunction

  tlc_model_inputs #(
      .PINS(PINS),
      .FAULTS(FAULTS),
      .NAMES({
        padded("SDTI"), padded("SCKI")
      }),
      .DATA(DATA),
      .HIGH_PULSES(SCKI),
      .LOW_PULSES(SCKI),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) inputs (.levels(levels), .was(was), .is(is), .now(now), .step(step), .errors(errors));

  // Where each rule is written.
  function [8*80-1:0] source(input [8*24-1:0] rule);
    case (rule)
      "td6", "pause-in-frame", "missing-pause": source = IS_TLC59711 ? "TLC59711 Internal Latch Pulse Generation Timing" : "TLC5971 section 8.5.5";
      "floating-pin", "undriven-pin": source = "CMOS input";
      "wrong-command": source = IS_TLC59711 ? "TLC59711 Register and Data Latch Configuration" : "TLC5971 section 8.5.4";
      "short-frame": source = IS_TLC59711 ? "TLC59711 How to Control the TLC59711" : "TLC5971 section 9.2.2.3";
      "glitch": source = "pulse duration";
      default: source = IS_TLC59711 ? "TLC59711 Recommended Operating Conditions" : "TLC5971 section 6.3";
    endcase
  endfunction

  // The least time of each limit in picoseconds, less what a frequency is allowed; 0 where it does not apply.
  localparam LIMITS = 6;
  localparam [63:0] LEAST_0 = IS_TLC59711 ? 64'd99990 : 64'd49995;  // fclk: scki_rose to scki_rose
  localparam [63:0] LEAST_1 = 64'd10000;  // twh: scki_rose to scki_fell
  localparam [63:0] LEAST_2 = 64'd10000;  // twl: scki_fell to scki_rose
  localparam [63:0] LEAST_3 = 64'd5000;  // tsu: sdti_changed to scki_rose
  localparam [63:0] LEAST_4 = 64'd3000;  // th: scki_rose to sdti_changed
  localparam [63:0] LEAST_5 = 64'd1340000;  // td6: latch_pulse to next_clock

  task describe(input integer limit, output [8*24-1:0] rule, output [8*40-1:0] first,
                output [8*40-1:0] second, output [63:0] least);
    case (limit)
      0: begin
        rule = "fclk";
        first = "SCKI rose";
        second = "it did again";
        least = IS_TLC59711 ? 64'd100000 : 64'd50000;
      end
      1: begin
        rule = "twh";
        first = "SCKI rose";
        second = "SCKI fell";
        least = 64'd10000;
      end
      2: begin
        rule = "twl";
        first = "SCKI fell";
        second = "SCKI rose";
        least = 64'd10000;
      end
      3: begin
        rule = "tsu";
        first = "SDTI changed";
        second = "SCKI rose";
        least = 64'd5000;
      end
      4: begin
        rule = "th";
        first = "SCKI rose";
        second = "SDTI changed";
        least = 64'd3000;
      end
      5: begin
        rule = "td6";
        first = "the latch pulse, at its latest, came";
        second = "SCKI rose";
        least = 64'd1340000;
      end
      default: {rule, first, second, least} = 0;
    endcase
  endtask

  // Events that depend on the chip's state. The model sets them, and `check` clears them.
  reg latch_pulse = 0;
  reg next_clock = 0;

  // When each event last began an interval, and last ended one. 0 is never.
  reg [63:0] scki_rose_began = 0;
  reg [63:0] scki_fell_began = 0;
  reg [63:0] sdti_changed_began = 0;
  reg [63:0] latch_pulse_began = 0;
  reg [63:0] scki_rose_ended = 0;
  reg [63:0] scki_fell_ended = 0;
  reg [63:0] sdti_changed_ended = 0;
  reg [63:0] next_clock_ended = 0;
  reg [LIMITS-1:0] missed = 0;
  reg [63:0] missed_since[0:LIMITS-1];

  // The model calls it at the end of each step. An interval has neither of its events within it.
  task check;
    begin
      inputs.check;
      if (inputs.arrived != 0) begin
        if ((inputs.arrived & SCKI) != 0 && scki_is === 1'b1) scki_rose_began = now;
        if ((inputs.arrived & SDTI) != 0) sdti_changed_began = now;
      end
      if (scki_rose) scki_rose_began = now;
      if (scki_fell) scki_fell_began = now;
      if (sdti_changed) sdti_changed_began = now;
      if (latch_pulse) latch_pulse_began = now;
      if (scki_rose) begin
        if (now < scki_rose_ended + LEAST_0) if (scki_rose_ended > 0) miss(0, scki_rose_ended);
        if (now < scki_fell_began + LEAST_2) if (scki_fell_began > scki_rose_ended) miss(2, scki_fell_began);
        if (now < sdti_changed_began + LEAST_3) if (sdti_changed_began > scki_rose_ended) miss(3, sdti_changed_began);
        scki_rose_ended = now;
      end
      if (scki_fell) begin
        if (now < scki_rose_began + LEAST_1) if (scki_rose_began > scki_fell_ended) miss(1, scki_rose_began);
        scki_fell_ended = now;
      end
      if (sdti_changed) begin
        if (now < scki_rose_began + LEAST_4) if (scki_rose_began > sdti_changed_ended) miss(4, scki_rose_began);
        sdti_changed_ended = now;
      end
      if (next_clock) begin
        if (now < latch_pulse_began + LEAST_5) if (latch_pulse_began > next_clock_ended) miss(5, latch_pulse_began);
        next_clock_ended = now;
      end
      {latch_pulse, next_clock} = 0;
      if (missed != 0) post_misses;
      report_errors;
    end
  endtask

  task error(input [8*24-1:0] rule, input [8*96-1:0] message);
    inputs.report.post(now, rule, message);
  endtask

  task refuse(input [8*96-1:0] message);
    inputs.report.refuse(message);
  endtask

  // These pins matter from now on. One that has never had a level is reported.
  task require(input [PINS-1:0] needed);
    inputs.needed = inputs.needed | needed;
  endtask

  task wake_at(input [63:0] at);
    inputs.wake_at(at);
  endtask

  task summary;
    begin
      require({PINS{1'b1}});
      inputs.check_pins;
      report_errors;
      inputs.report.summary;
    end
  endtask

  // At a latch. `depth` is the clocks for one chip, and `floated` says that `data` was X or Z for a latched bit.
  task check_frame(input integer clocks, input integer depth, input floated, input [PINS-1:0] data);
    reg [8*96-1:0] message;
    reg is_short;
    begin
      is_short = clocks != 0 && clocks < CHAIN * depth;
      if (is_short) begin
        $sformat(message, "latched after %0d clocks, needs %0d for %0d chip(s)", clocks, CHAIN * depth, CHAIN);
        error("short-frame", message);
      end
      // After a short frame, the unknown bits may be the previous chip's own.
      if (floated && !(is_short && CHAIN > 1)) inputs.latched_unknown = inputs.latched_unknown | data;
    end
  endtask

  task miss(input integer limit, input [63:0] since);
    {missed[limit], missed_since[limit]} = {1'b1, since};
  endtask

  task post_misses;
    integer limit;
    reg [8*24-1:0] rule;
    reg [8*40-1:0] first, second;
    reg [63:0] least;
    reg [8*96-1:0] message;
    for (limit = 0; (missed >> limit) != 0; limit = limit + 1)
      if (missed[limit]) begin
        missed[limit] = 1'b0;
        describe(limit, rule, first, second, least);
        $sformat(message, "%0s %0.3f ns before %0s, needs %0.3f ns", first, (now - missed_since[limit]) / 1000.0,
                 second, least / 1000.0);
        inputs.report.post(missed_since[limit], rule, message);
      end
  endtask

  task report_errors;
    while (inputs.report.taken != inputs.report.posted)
      inputs.report.take(source(inputs.report.rules[inputs.report.taken]));
  endtask

endmodule

// verilator lint_restore
`resetall
