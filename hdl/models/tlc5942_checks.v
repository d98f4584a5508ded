// Made by `make generate` from the tables of the Python model. Do not edit.
// The pins of tlc5942_model, as levels and edges of the current step, and the checks on them.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN
// verilator lint_off WIDTH

module tlc5942_checks #(
    parameter [8*16-1:0] VARIANT = "tlc5942",
    parameter CHAIN = 1,
    parameter STOP_ON_ERROR = 0,
    parameter FAULTS = 1
) (
    input wire gssclk,
    input wire gssin,
    input wire xgslat,
    input wire blank,
    input wire dcsclk,
    input wire dcsin,
    input wire xdclat,
    input wire [FAULTS-1:0] faults,
    output wire step,
    output wire [31:0] errors
);

  localparam IS_TLC5942 = VARIANT == "tlc5942";
  initial if (!(IS_TLC5942)) refuse("VARIANT must be one of tlc5942");
  initial if (CHAIN < 1) refuse("CHAIN must be 1 or more");

  localparam PINS = 7;
  wire [FAULTS+PINS-1:0] levels, was, is;
  wire [63:0] now;
  wire [FAULTS-1:0] faults_is = is[PINS+:FAULTS];
  wire faults_moved = was[PINS+:FAULTS] !== faults_is;
  assign levels[PINS+:FAULTS] = faults;

  localparam [PINS-1:0] GSSCLK = 7'h1;
  assign levels[0+:1] = gssclk;
  wire gssclk_was = was[0+:1], gssclk_is = is[0+:1];
  wire gssclk_moved = gssclk_was !== gssclk_is;
  wire gssclk_known = ^gssclk_is !== 1'bx;
  wire gssclk_changed = gssclk_moved && ^gssclk_was !== 1'bx;
  wire gssclk_rose = {gssclk_was, gssclk_is} === 2'b01, gssclk_fell = {gssclk_was, gssclk_is} === 2'b10;

  localparam [PINS-1:0] GSSIN = 7'h2;
  assign levels[1+:1] = gssin;
  wire gssin_was = was[1+:1], gssin_is = is[1+:1];
  wire gssin_moved = gssin_was !== gssin_is;
  wire gssin_known = ^gssin_is !== 1'bx;
  wire gssin_changed = gssin_moved && ^gssin_was !== 1'bx;
  wire gssin_rose = {gssin_was, gssin_is} === 2'b01, gssin_fell = {gssin_was, gssin_is} === 2'b10;

  localparam [PINS-1:0] XGSLAT = 7'h4;
  assign levels[2+:1] = xgslat;
  wire xgslat_was = was[2+:1], xgslat_is = is[2+:1];
  wire xgslat_moved = xgslat_was !== xgslat_is;
  wire xgslat_known = ^xgslat_is !== 1'bx;
  wire xgslat_changed = xgslat_moved && ^xgslat_was !== 1'bx;
  wire xgslat_rose = {xgslat_was, xgslat_is} === 2'b01, xgslat_fell = {xgslat_was, xgslat_is} === 2'b10;

  localparam [PINS-1:0] BLANK = 7'h8;
  assign levels[3+:1] = blank;
  wire blank_was = was[3+:1], blank_is = is[3+:1];
  wire blank_moved = blank_was !== blank_is;
  wire blank_known = ^blank_is !== 1'bx;
  wire blank_changed = blank_moved && ^blank_was !== 1'bx;
  wire blank_rose = {blank_was, blank_is} === 2'b01, blank_fell = {blank_was, blank_is} === 2'b10;

  localparam [PINS-1:0] DCSCLK = 7'h10;
  assign levels[4+:1] = dcsclk;
  wire dcsclk_was = was[4+:1], dcsclk_is = is[4+:1];
  wire dcsclk_moved = dcsclk_was !== dcsclk_is;
  wire dcsclk_known = ^dcsclk_is !== 1'bx;
  wire dcsclk_changed = dcsclk_moved && ^dcsclk_was !== 1'bx;
  wire dcsclk_rose = {dcsclk_was, dcsclk_is} === 2'b01, dcsclk_fell = {dcsclk_was, dcsclk_is} === 2'b10;

  localparam [PINS-1:0] DCSIN = 7'h20;
  assign levels[5+:1] = dcsin;
  wire dcsin_was = was[5+:1], dcsin_is = is[5+:1];
  wire dcsin_moved = dcsin_was !== dcsin_is;
  wire dcsin_known = ^dcsin_is !== 1'bx;
  wire dcsin_changed = dcsin_moved && ^dcsin_was !== 1'bx;
  wire dcsin_rose = {dcsin_was, dcsin_is} === 2'b01, dcsin_fell = {dcsin_was, dcsin_is} === 2'b10;

  localparam [PINS-1:0] XDCLAT = 7'h40;
  assign levels[6+:1] = xdclat;
  wire xdclat_was = was[6+:1], xdclat_is = is[6+:1];
  wire xdclat_moved = xdclat_was !== xdclat_is;
  wire xdclat_known = ^xdclat_is !== 1'bx;
  wire xdclat_changed = xdclat_moved && ^xdclat_was !== 1'bx;
  wire xdclat_rose = {xdclat_was, xdclat_is} === 2'b01, xdclat_fell = {xdclat_was, xdclat_is} === 2'b10;

  localparam [PINS-1:0] DATA = GSSIN | DCSIN;

  function [8*12-1:0] padded(input [8*12-1:0] name);
    padded = name;
  endfunction

  tlc_model_inputs #(
      .PINS(PINS),
      .FAULTS(FAULTS),
      .NAMES({
        padded("XDCLAT"), padded("DCSIN"), padded("DCSCLK"), padded("BLANK"), padded("XGSLAT"),
        padded("GSSIN"), padded("GSSCLK")
      }),
      .DATA(DATA),
      .HIGH_PULSES(GSSCLK | XGSLAT | BLANK | DCSCLK | XDCLAT),
      .LOW_PULSES(GSSCLK | DCSCLK),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) inputs (.levels(levels), .was(was), .is(is), .now(now), .step(step), .errors(errors));

  // Where each rule is written.
  function [8*80-1:0] source(input [8*24-1:0] rule);
    case (rule)
      "floating-pin", "undriven-pin": source = "CMOS input";
      "short-frame": source = "TLC5942 Shift Register and Data Latch";
      "glitch": source = "pulse duration";
      default: source = "TLC5942 Recommended Operating Conditions";
    endcase
  endfunction

  // The least time of each limit in picoseconds, less what a frequency is allowed; 0 where it does not apply.
  localparam LIMITS = 19;
  localparam [63:0] LEAST_0 = 64'd33331;  // fclk-gssclk: gssclk_rose to gssclk_rose
  localparam [63:0] LEAST_1 = 64'd10000;  // twh0: gssclk_rose to gssclk_fell
  localparam [63:0] LEAST_2 = 64'd10000;  // twl0: gssclk_fell to gssclk_rose
  localparam [63:0] LEAST_3 = 64'd30000;  // twh1: xgslat_rose to xgslat_fell
  localparam [63:0] LEAST_4 = 64'd3000;  // tsu0: gssin_changed to gssclk_rose
  localparam [63:0] LEAST_5 = 64'd100000;  // tsu2: xgslat_rose to gssclk_rose
  localparam [63:0] LEAST_6 = 64'd3000;  // th0: gssclk_rose to gssin_changed
  localparam [63:0] LEAST_7 = 64'd30000;  // th1: gssclk_rose to xgslat_rose
  localparam [63:0] LEAST_8 = 64'd33331;  // fclk-dcsclk: dcsclk_rose to dcsclk_rose
  localparam [63:0] LEAST_9 = 64'd10000;  // twh0: dcsclk_rose to dcsclk_fell
  localparam [63:0] LEAST_10 = 64'd10000;  // twl0: dcsclk_fell to dcsclk_rose
  localparam [63:0] LEAST_11 = 64'd30000;  // twh1: xdclat_rose to xdclat_fell
  localparam [63:0] LEAST_12 = 64'd3000;  // tsu0: dcsin_changed to dcsclk_rose
  localparam [63:0] LEAST_13 = 64'd100000;  // tsu2: xdclat_rose to dcsclk_rose
  localparam [63:0] LEAST_14 = 64'd3000;  // th0: dcsclk_rose to dcsin_changed
  localparam [63:0] LEAST_15 = 64'd30000;  // th1: dcsclk_rose to xdclat_rose
  localparam [63:0] LEAST_16 = 64'd30000;  // twh1: blank_rose to blank_fell
  localparam [63:0] LEAST_17 = 64'd10000;  // tsu1: blank_fell to gssclk_rose
  localparam [63:0] LEAST_18 = 64'd15000;  // tsu3: xgslat_fell to gssclk_rose

  task describe(input integer limit, output [8*24-1:0] rule, output [8*40-1:0] first,
                output [8*40-1:0] second, output [63:0] least);
    case (limit)
      0: begin
        rule = "fclk-gssclk";
        first = "GSSCLK rose";
        second = "it did again";
        least = 64'd33334;
      end
      1: begin
        rule = "twh0";
        first = "GSSCLK rose";
        second = "GSSCLK fell";
        least = 64'd10000;
      end
      2: begin
        rule = "twl0";
        first = "GSSCLK fell";
        second = "GSSCLK rose";
        least = 64'd10000;
      end
      3: begin
        rule = "twh1";
        first = "XGSLAT rose";
        second = "XGSLAT fell";
        least = 64'd30000;
      end
      4: begin
        rule = "tsu0";
        first = "GSSIN changed";
        second = "GSSCLK rose";
        least = 64'd3000;
      end
      5: begin
        rule = "tsu2";
        first = "XGSLAT rose";
        second = "GSSCLK rose";
        least = 64'd100000;
      end
      6: begin
        rule = "th0";
        first = "GSSCLK rose";
        second = "GSSIN changed";
        least = 64'd3000;
      end
      7: begin
        rule = "th1";
        first = "GSSCLK rose";
        second = "XGSLAT rose";
        least = 64'd30000;
      end
      8: begin
        rule = "fclk-dcsclk";
        first = "DCSCLK rose";
        second = "it did again";
        least = 64'd33334;
      end
      9: begin
        rule = "twh0";
        first = "DCSCLK rose";
        second = "DCSCLK fell";
        least = 64'd10000;
      end
      10: begin
        rule = "twl0";
        first = "DCSCLK fell";
        second = "DCSCLK rose";
        least = 64'd10000;
      end
      11: begin
        rule = "twh1";
        first = "XDCLAT rose";
        second = "XDCLAT fell";
        least = 64'd30000;
      end
      12: begin
        rule = "tsu0";
        first = "DCSIN changed";
        second = "DCSCLK rose";
        least = 64'd3000;
      end
      13: begin
        rule = "tsu2";
        first = "XDCLAT rose";
        second = "DCSCLK rose";
        least = 64'd100000;
      end
      14: begin
        rule = "th0";
        first = "DCSCLK rose";
        second = "DCSIN changed";
        least = 64'd3000;
      end
      15: begin
        rule = "th1";
        first = "DCSCLK rose";
        second = "XDCLAT rose";
        least = 64'd30000;
      end
      16: begin
        rule = "twh1";
        first = "BLANK rose";
        second = "BLANK fell";
        least = 64'd30000;
      end
      17: begin
        rule = "tsu1";
        first = "BLANK fell";
        second = "GSSCLK rose";
        least = 64'd10000;
      end
      18: begin
        rule = "tsu3";
        first = "XGSLAT fell";
        second = "GSSCLK rose";
        least = 64'd15000;
      end
      default: {rule, first, second, least} = 0;
    endcase
  endtask

  // When each event last began an interval, and last ended one. 0 is never.
  reg [63:0] gssclk_rose_began = 0;
  reg [63:0] gssclk_fell_began = 0;
  reg [63:0] xgslat_rose_began = 0;
  reg [63:0] gssin_changed_began = 0;
  reg [63:0] dcsclk_rose_began = 0;
  reg [63:0] dcsclk_fell_began = 0;
  reg [63:0] xdclat_rose_began = 0;
  reg [63:0] dcsin_changed_began = 0;
  reg [63:0] blank_rose_began = 0;
  reg [63:0] blank_fell_began = 0;
  reg [63:0] xgslat_fell_began = 0;
  reg [63:0] gssclk_rose_ended = 0;
  reg [63:0] gssclk_fell_ended = 0;
  reg [63:0] xgslat_fell_ended = 0;
  reg [63:0] gssin_changed_ended = 0;
  reg [63:0] xgslat_rose_ended = 0;
  reg [63:0] dcsclk_rose_ended = 0;
  reg [63:0] dcsclk_fell_ended = 0;
  reg [63:0] xdclat_fell_ended = 0;
  reg [63:0] dcsin_changed_ended = 0;
  reg [63:0] xdclat_rose_ended = 0;
  reg [63:0] blank_fell_ended = 0;
  reg [LIMITS-1:0] missed = 0;
  reg [63:0] missed_since[0:LIMITS-1];

  // The model calls it at the end of each step. An interval has neither of its events within it.
  task check;
    begin
      inputs.check;
      if (inputs.arrived != 0) begin
        if ((inputs.arrived & GSSCLK) != 0 && gssclk_is === 1'b1) gssclk_rose_began = now;
        if ((inputs.arrived & XGSLAT) != 0 && xgslat_is === 1'b1) xgslat_rose_began = now;
        if ((inputs.arrived & GSSIN) != 0) gssin_changed_began = now;
        if ((inputs.arrived & DCSCLK) != 0 && dcsclk_is === 1'b1) dcsclk_rose_began = now;
        if ((inputs.arrived & XDCLAT) != 0 && xdclat_is === 1'b1) xdclat_rose_began = now;
        if ((inputs.arrived & DCSIN) != 0) dcsin_changed_began = now;
        if ((inputs.arrived & BLANK) != 0 && blank_is === 1'b1) blank_rose_began = now;
        if ((inputs.arrived & BLANK) != 0 && blank_is === 1'b0) blank_fell_began = now;
      end
      if (gssclk_rose) gssclk_rose_began = now;
      if (gssclk_fell) gssclk_fell_began = now;
      if (xgslat_rose) xgslat_rose_began = now;
      if (gssin_changed) gssin_changed_began = now;
      if (dcsclk_rose) dcsclk_rose_began = now;
      if (dcsclk_fell) dcsclk_fell_began = now;
      if (xdclat_rose) xdclat_rose_began = now;
      if (dcsin_changed) dcsin_changed_began = now;
      if (blank_rose) blank_rose_began = now;
      if (blank_fell) blank_fell_began = now;
      if (xgslat_fell) xgslat_fell_began = now;
      if (gssclk_rose) begin
        if (now < gssclk_rose_ended + LEAST_0) if (gssclk_rose_ended > 0) miss(0, gssclk_rose_ended);
        if (now < gssclk_fell_began + LEAST_2) if (gssclk_fell_began > gssclk_rose_ended) miss(2, gssclk_fell_began);
        if (now < gssin_changed_began + LEAST_4) if (gssin_changed_began > gssclk_rose_ended) miss(4, gssin_changed_began);
        if (now < xgslat_rose_began + LEAST_5) if (xgslat_rose_began > gssclk_rose_ended) miss(5, xgslat_rose_began);
        if (now < blank_fell_began + LEAST_17) if (blank_fell_began > gssclk_rose_ended) miss(17, blank_fell_began);
        if (now < xgslat_fell_began + LEAST_18) if (xgslat_fell_began > gssclk_rose_ended) miss(18, xgslat_fell_began);
        gssclk_rose_ended = now;
      end
      if (gssclk_fell) begin
        if (now < gssclk_rose_began + LEAST_1) if (gssclk_rose_began > gssclk_fell_ended) miss(1, gssclk_rose_began);
        gssclk_fell_ended = now;
      end
      if (xgslat_fell) begin
        if (now < xgslat_rose_began + LEAST_3) if (xgslat_rose_began > xgslat_fell_ended) miss(3, xgslat_rose_began);
        xgslat_fell_ended = now;
      end
      if (gssin_changed) begin
        if (now < gssclk_rose_began + LEAST_6) if (gssclk_rose_began > gssin_changed_ended) miss(6, gssclk_rose_began);
        gssin_changed_ended = now;
      end
      if (xgslat_rose) begin
        if (now < gssclk_rose_began + LEAST_7) if (gssclk_rose_began > xgslat_rose_ended) miss(7, gssclk_rose_began);
        xgslat_rose_ended = now;
      end
      if (dcsclk_rose) begin
        if (now < dcsclk_rose_ended + LEAST_8) if (dcsclk_rose_ended > 0) miss(8, dcsclk_rose_ended);
        if (now < dcsclk_fell_began + LEAST_10) if (dcsclk_fell_began > dcsclk_rose_ended) miss(10, dcsclk_fell_began);
        if (now < dcsin_changed_began + LEAST_12) if (dcsin_changed_began > dcsclk_rose_ended) miss(12, dcsin_changed_began);
        if (now < xdclat_rose_began + LEAST_13) if (xdclat_rose_began > dcsclk_rose_ended) miss(13, xdclat_rose_began);
        dcsclk_rose_ended = now;
      end
      if (dcsclk_fell) begin
        if (now < dcsclk_rose_began + LEAST_9) if (dcsclk_rose_began > dcsclk_fell_ended) miss(9, dcsclk_rose_began);
        dcsclk_fell_ended = now;
      end
      if (xdclat_fell) begin
        if (now < xdclat_rose_began + LEAST_11) if (xdclat_rose_began > xdclat_fell_ended) miss(11, xdclat_rose_began);
        xdclat_fell_ended = now;
      end
      if (dcsin_changed) begin
        if (now < dcsclk_rose_began + LEAST_14) if (dcsclk_rose_began > dcsin_changed_ended) miss(14, dcsclk_rose_began);
        dcsin_changed_ended = now;
      end
      if (xdclat_rose) begin
        if (now < dcsclk_rose_began + LEAST_15) if (dcsclk_rose_began > xdclat_rose_ended) miss(15, dcsclk_rose_began);
        xdclat_rose_ended = now;
      end
      if (blank_fell) begin
        if (now < blank_rose_began + LEAST_16) if (blank_rose_began > blank_fell_ended) miss(16, blank_rose_began);
        blank_fell_ended = now;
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
