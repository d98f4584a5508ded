// Made by `make generate` from the tables of the Python model. Do not edit.
// The pins of tlc5947_model, as levels and edges of the current step, and the checks on them.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN
// verilator lint_off WIDTH

module tlc5947_checks #(
    parameter [8*16-1:0] VARIANT = "tlc5947",
    parameter CHAIN = 1,
    parameter STOP_ON_ERROR = 0,
    parameter FAULTS = 1
) (
    input wire sclk,
    input wire sin,
    input wire xlat,
    input wire blank,
    input wire [FAULTS-1:0] faults,
    output wire step,
    output wire [31:0] errors
);

  localparam IS_TLC5947 = VARIANT == "tlc5947";
  initial if (!(IS_TLC5947)) refuse("VARIANT must be one of tlc5947");
  initial if (CHAIN < 1) refuse("CHAIN must be 1 or more");

  localparam PINS = 4;
  wire [FAULTS+PINS-1:0] levels, was, is;
  wire [63:0] now;
  wire [FAULTS-1:0] faults_is = is[PINS+:FAULTS];
  wire faults_moved = was[PINS+:FAULTS] !== faults_is;
  assign levels[PINS+:FAULTS] = faults;

  localparam [PINS-1:0] SCLK = 4'h1;
  assign levels[0+:1] = sclk;
  wire sclk_was = was[0+:1], sclk_is = is[0+:1];
  wire sclk_moved = sclk_was !== sclk_is;
  wire sclk_known = ^sclk_is !== 1'bx;
  wire sclk_changed = sclk_moved && ^sclk_was !== 1'bx;
  wire sclk_rose = {sclk_was, sclk_is} === 2'b01, sclk_fell = {sclk_was, sclk_is} === 2'b10;

  localparam [PINS-1:0] SIN = 4'h2;
  assign levels[1+:1] = sin;
  wire sin_was = was[1+:1], sin_is = is[1+:1];
  wire sin_moved = sin_was !== sin_is;
  wire sin_known = ^sin_is !== 1'bx;
  wire sin_changed = sin_moved && ^sin_was !== 1'bx;
  wire sin_rose = {sin_was, sin_is} === 2'b01, sin_fell = {sin_was, sin_is} === 2'b10;

  localparam [PINS-1:0] XLAT = 4'h4;
  assign levels[2+:1] = xlat;
  wire xlat_was = was[2+:1], xlat_is = is[2+:1];
  wire xlat_moved = xlat_was !== xlat_is;
  wire xlat_known = ^xlat_is !== 1'bx;
  wire xlat_changed = xlat_moved && ^xlat_was !== 1'bx;
  wire xlat_rose = {xlat_was, xlat_is} === 2'b01, xlat_fell = {xlat_was, xlat_is} === 2'b10;

  localparam [PINS-1:0] BLANK = 4'h8;
  assign levels[3+:1] = blank;
  wire blank_was = was[3+:1], blank_is = is[3+:1];
  wire blank_moved = blank_was !== blank_is;
  wire blank_known = ^blank_is !== 1'bx;
  wire blank_changed = blank_moved && ^blank_was !== 1'bx;
  wire blank_rose = {blank_was, blank_is} === 2'b01, blank_fell = {blank_was, blank_is} === 2'b10;

  localparam [PINS-1:0] DATA = SIN;

  function [8*12-1:0] padded(input [8*12-1:0] name);
    padded = name;
  endfunction

  tlc_model_inputs #(
      .PINS(PINS),
      .FAULTS(FAULTS),
      .NAMES({
        padded("BLANK"), padded("XLAT"), padded("SIN"), padded("SCLK")
      }),
      .DATA(DATA),
      .HIGH_PULSES(SCLK | XLAT | BLANK),
      .LOW_PULSES(SCLK),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) inputs (.levels(levels), .was(was), .is(is), .now(now), .step(step), .errors(errors));

  // Where each rule is written.
  function [8*80-1:0] source(input [8*24-1:0] rule);
    case (rule)
      "floating-pin", "undriven-pin": source = "CMOS input";
      "short-frame": source = "TLC5947 section 8.4.1";
      "glitch": source = "pulse duration";
      default: source = "TLC5947 section 6.3";
    endcase
  endfunction

  // The least time of each limit in picoseconds, less what a frequency is allowed; 0 where it does not apply.
  localparam LIMITS = 10;
  localparam [63:0] LEAST_0 = (CHAIN > 1 ? 64'd66661 : 64'd33331);  // fsclk: sclk_rose to sclk_rose
  localparam [63:0] LEAST_1 = 64'd12000;  // twh0: sclk_rose to sclk_fell
  localparam [63:0] LEAST_2 = 64'd10000;  // twl0: sclk_fell to sclk_rose
  localparam [63:0] LEAST_3 = 64'd30000;  // twh1: xlat_rose to xlat_fell
  localparam [63:0] LEAST_4 = 64'd30000;  // twh1: blank_rose to blank_fell
  localparam [63:0] LEAST_5 = 64'd5000;  // tsu0: sin_changed to sclk_rose
  localparam [63:0] LEAST_6 = 64'd100000;  // tsu1: xlat_rose to sclk_rose
  localparam [63:0] LEAST_7 = 64'd30000;  // tsu2: xlat_rose to blank_fell
  localparam [63:0] LEAST_8 = 64'd3000;  // th0: sclk_rose to sin_changed
  localparam [63:0] LEAST_9 = 64'd10000;  // th1: sclk_rose to xlat_rose

  task describe(input integer limit, output [8*24-1:0] rule, output [8*40-1:0] first,
                output [8*40-1:0] second, output [63:0] least);
    case (limit)
      0: begin
        rule = "fsclk";
        first = "SCLK rose";
        second = "it did again";
        least = (CHAIN > 1 ? 64'd66667 : 64'd33334);
      end
      1: begin
        rule = "twh0";
        first = "SCLK rose";
        second = "SCLK fell";
        least = 64'd12000;
      end
      2: begin
        rule = "twl0";
        first = "SCLK fell";
        second = "SCLK rose";
        least = 64'd10000;
      end
      3: begin
        rule = "twh1";
        first = "XLAT rose";
        second = "XLAT fell";
        least = 64'd30000;
      end
      4: begin
        rule = "twh1";
        first = "BLANK rose";
        second = "BLANK fell";
        least = 64'd30000;
      end
      5: begin
        rule = "tsu0";
        first = "SIN changed";
        second = "SCLK rose";
        least = 64'd5000;
      end
      6: begin
        rule = "tsu1";
        first = "XLAT rose";
        second = "SCLK rose";
        least = 64'd100000;
      end
      7: begin
        rule = "tsu2";
        first = "XLAT rose";
        second = "BLANK fell";
        least = 64'd30000;
      end
      8: begin
        rule = "th0";
        first = "SCLK rose";
        second = "SIN changed";
        least = 64'd3000;
      end
      9: begin
        rule = "th1";
        first = "SCLK rose";
        second = "XLAT rose";
        least = 64'd10000;
      end
      default: {rule, first, second, least} = 0;
    endcase
  endtask

  // When each event last began an interval, and last ended one. 0 is never.
  reg [63:0] sclk_rose_began = 0;
  reg [63:0] sclk_fell_began = 0;
  reg [63:0] xlat_rose_began = 0;
  reg [63:0] blank_rose_began = 0;
  reg [63:0] sin_changed_began = 0;
  reg [63:0] sclk_rose_ended = 0;
  reg [63:0] sclk_fell_ended = 0;
  reg [63:0] xlat_fell_ended = 0;
  reg [63:0] blank_fell_ended = 0;
  reg [63:0] sin_changed_ended = 0;
  reg [63:0] xlat_rose_ended = 0;
  reg [LIMITS-1:0] missed = 0;
  reg [63:0] missed_since[0:LIMITS-1];

  // The model calls it at the end of each step. An interval has neither of its events within it.
  task check;
    begin
      inputs.check;
      if (inputs.arrived != 0) begin
        if ((inputs.arrived & SCLK) != 0 && sclk_is === 1'b1) sclk_rose_began = now;
        if ((inputs.arrived & XLAT) != 0 && xlat_is === 1'b1) xlat_rose_began = now;
        if ((inputs.arrived & BLANK) != 0 && blank_is === 1'b1) blank_rose_began = now;
        if ((inputs.arrived & SIN) != 0) sin_changed_began = now;
      end
      if (sclk_rose) sclk_rose_began = now;
      if (sclk_fell) sclk_fell_began = now;
      if (xlat_rose) xlat_rose_began = now;
      if (blank_rose) blank_rose_began = now;
      if (sin_changed) sin_changed_began = now;
      if (sclk_rose) begin
        if (now < sclk_rose_ended + LEAST_0) if (sclk_rose_ended > 0) miss(0, sclk_rose_ended);
        if (now < sclk_fell_began + LEAST_2) if (sclk_fell_began > sclk_rose_ended) miss(2, sclk_fell_began);
        if (now < sin_changed_began + LEAST_5) if (sin_changed_began > sclk_rose_ended) miss(5, sin_changed_began);
        if (now < xlat_rose_began + LEAST_6) if (xlat_rose_began > sclk_rose_ended) miss(6, xlat_rose_began);
        sclk_rose_ended = now;
      end
      if (sclk_fell) begin
        if (now < sclk_rose_began + LEAST_1) if (sclk_rose_began > sclk_fell_ended) miss(1, sclk_rose_began);
        sclk_fell_ended = now;
      end
      if (xlat_fell) begin
        if (now < xlat_rose_began + LEAST_3) if (xlat_rose_began > xlat_fell_ended) miss(3, xlat_rose_began);
        xlat_fell_ended = now;
      end
      if (blank_fell) begin
        if (now < blank_rose_began + LEAST_4) if (blank_rose_began > blank_fell_ended) miss(4, blank_rose_began);
        if (now < xlat_rose_began + LEAST_7) if (xlat_rose_began > blank_fell_ended) miss(7, xlat_rose_began);
        blank_fell_ended = now;
      end
      if (sin_changed) begin
        if (now < sclk_rose_began + LEAST_8) if (sclk_rose_began > sin_changed_ended) miss(8, sclk_rose_began);
        sin_changed_ended = now;
      end
      if (xlat_rose) begin
        if (now < sclk_rose_began + LEAST_9) if (sclk_rose_began > xlat_rose_ended) miss(9, sclk_rose_began);
        xlat_rose_ended = now;
      end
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
