// Made by `make generate` from the tables of the Python model. Do not edit.
// The pins of tlc5940_model, as levels and edges of the current step, and the checks on them.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN
// verilator lint_off WIDTH

module tlc5940_checks #(
    parameter [8*16-1:0] VARIANT = "tlc5940",
    parameter CHAIN = 1,
    parameter STOP_ON_ERROR = 0,
    parameter FAULTS = 1
) (
    input wire sclk,
    input wire sin,
    input wire xlat,
    input wire blank,
    input wire gsclk,
    input wire vprg,
    input wire vprg_hv,
    input wire dcprg,
    input wire mode,
    input wire [FAULTS-1:0] faults,
    output wire step,
    output wire [31:0] errors
);

  localparam IS_TLC5940 = VARIANT == "tlc5940";
  localparam IS_TLC5940_EP = VARIANT == "tlc5940-ep";
  localparam IS_TLC5941 = VARIANT == "tlc5941";
  localparam IS_TLC59401 = VARIANT == "tlc59401";
  initial if (!(IS_TLC5940 || IS_TLC5940_EP || IS_TLC5941 || IS_TLC59401)) refuse("VARIANT must be one of tlc5940, tlc5940-ep, tlc5941, tlc59401");
  initial if (CHAIN < 1) refuse("CHAIN must be 1 or more");

  localparam PINS = 9;
  wire [FAULTS+PINS-1:0] levels, was, is;
  wire [63:0] now;
  wire [FAULTS-1:0] faults_is = is[PINS+:FAULTS];
  wire faults_moved = was[PINS+:FAULTS] !== faults_is;
  assign levels[PINS+:FAULTS] = faults;

  localparam [PINS-1:0] SCLK = 9'h1;
  assign levels[0+:1] = sclk;
  wire sclk_was = was[0+:1], sclk_is = is[0+:1];
  wire sclk_moved = sclk_was !== sclk_is;
  wire sclk_known = ^sclk_is !== 1'bx;
  wire sclk_changed = sclk_moved && ^sclk_was !== 1'bx;
  wire sclk_rose = {sclk_was, sclk_is} === 2'b01, sclk_fell = {sclk_was, sclk_is} === 2'b10;

  localparam [PINS-1:0] SIN = 9'h2;
  assign levels[1+:1] = sin;
  wire sin_was = was[1+:1], sin_is = is[1+:1];
  wire sin_moved = sin_was !== sin_is;
  wire sin_known = ^sin_is !== 1'bx;
  wire sin_changed = sin_moved && ^sin_was !== 1'bx;
  wire sin_rose = {sin_was, sin_is} === 2'b01, sin_fell = {sin_was, sin_is} === 2'b10;

  localparam [PINS-1:0] XLAT = 9'h4;
  assign levels[2+:1] = xlat;
  wire xlat_was = was[2+:1], xlat_is = is[2+:1];
  wire xlat_moved = xlat_was !== xlat_is;
  wire xlat_known = ^xlat_is !== 1'bx;
  wire xlat_changed = xlat_moved && ^xlat_was !== 1'bx;
  wire xlat_rose = {xlat_was, xlat_is} === 2'b01, xlat_fell = {xlat_was, xlat_is} === 2'b10;

  localparam [PINS-1:0] BLANK = 9'h8;
  assign levels[3+:1] = blank;
  wire blank_was = was[3+:1], blank_is = is[3+:1];
  wire blank_moved = blank_was !== blank_is;
  wire blank_known = ^blank_is !== 1'bx;
  wire blank_changed = blank_moved && ^blank_was !== 1'bx;
  wire blank_rose = {blank_was, blank_is} === 2'b01, blank_fell = {blank_was, blank_is} === 2'b10;

  localparam [PINS-1:0] GSCLK = 9'h10;
  assign levels[4+:1] = gsclk;
  wire gsclk_was = was[4+:1], gsclk_is = is[4+:1];
  wire gsclk_moved = gsclk_was !== gsclk_is;
  wire gsclk_known = ^gsclk_is !== 1'bx;
  wire gsclk_changed = gsclk_moved && ^gsclk_was !== 1'bx;
  wire gsclk_rose = {gsclk_was, gsclk_is} === 2'b01, gsclk_fell = {gsclk_was, gsclk_is} === 2'b10;

  localparam [PINS-1:0] VPRG = 9'h20;
  assign levels[5+:1] = IS_TLC5941 ? 0 : IS_TLC59401 ? 0 : vprg;
  wire vprg_was = was[5+:1], vprg_is = is[5+:1];
  wire vprg_moved = vprg_was !== vprg_is;
  wire vprg_known = ^vprg_is !== 1'bx;
  wire vprg_changed = vprg_moved && ^vprg_was !== 1'bx;
  wire vprg_rose = {vprg_was, vprg_is} === 2'b01, vprg_fell = {vprg_was, vprg_is} === 2'b10;

  localparam [PINS-1:0] VPRG_HV = 9'h40;
  assign levels[6+:1] = IS_TLC5941 ? 0 : IS_TLC59401 ? 0 : vprg_hv;
  wire vprg_hv_was = was[6+:1], vprg_hv_is = is[6+:1];
  wire vprg_hv_moved = vprg_hv_was !== vprg_hv_is;
  wire vprg_hv_known = ^vprg_hv_is !== 1'bx;
  wire vprg_hv_changed = vprg_hv_moved && ^vprg_hv_was !== 1'bx;
  wire vprg_hv_rose = {vprg_hv_was, vprg_hv_is} === 2'b01, vprg_hv_fell = {vprg_hv_was, vprg_hv_is} === 2'b10;

  localparam [PINS-1:0] DCPRG = 9'h80;
  assign levels[7+:1] = IS_TLC5941 ? 0 : IS_TLC59401 ? 0 : dcprg;
  wire dcprg_was = was[7+:1], dcprg_is = is[7+:1];
  wire dcprg_moved = dcprg_was !== dcprg_is;
  wire dcprg_known = ^dcprg_is !== 1'bx;
  wire dcprg_changed = dcprg_moved && ^dcprg_was !== 1'bx;
  wire dcprg_rose = {dcprg_was, dcprg_is} === 2'b01, dcprg_fell = {dcprg_was, dcprg_is} === 2'b10;

  localparam [PINS-1:0] MODE = 9'h100;
  assign levels[8+:1] = IS_TLC5941 ? mode : IS_TLC59401 ? mode : 0;
  wire mode_was = was[8+:1], mode_is = is[8+:1];
  wire mode_moved = mode_was !== mode_is;
  wire mode_known = ^mode_is !== 1'bx;
  wire mode_changed = mode_moved && ^mode_was !== 1'bx;
  wire mode_rose = {mode_was, mode_is} === 2'b01, mode_fell = {mode_was, mode_is} === 2'b10;

  localparam [PINS-1:0] DATA = SIN;

  function [8*12-1:0] padded(input [8*12-1:0] name);
    padded = name;
  endfunction

  tlc_model_inputs #(
      .PINS(PINS),
      .FAULTS(FAULTS),
      .NAMES({
        padded("MODE"), padded("DCPRG"), padded("VPRG_HV"), padded("VPRG"), padded("GSCLK"),
        padded("BLANK"), padded("XLAT"), padded("SIN"), padded("SCLK")
      }),
      .DATA(DATA),
      .HIGH_PULSES(SCLK | XLAT | BLANK | GSCLK),
      .LOW_PULSES(SCLK | GSCLK),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) inputs (.levels(levels), .was(was), .is(is), .now(now), .step(step), .errors(errors));

  // Where each rule is written.
  function [8*80-1:0] source(input [8*24-1:0] rule);
    case (rule)
      "tsu6", "th5", "tprog": source = "TLC5940 section 6.3";
      "floating-pin", "undriven-pin": source = "CMOS input";
      "short-frame": source = IS_TLC5941 ? "TLC5941 Serial Interface" : IS_TLC59401 ? "TLC59401, inferred from TLC5941 Serial Interface" : "TLC5940 section 8.3.1";
      "clock-during-latch": source = IS_TLC5941 ? "TLC5941 Setting Dot Correction" : IS_TLC59401 ? "TLC59401, inferred from TLC5941 Setting Dot Correction" : "TLC5940 section 8.4.2";
      "latch-while-programming": source = "TLC5940 section 8.4.1";
      "eeprom-worn": source = "Absolute Maximum Ratings";
      "glitch": source = "pulse duration";
      default: source = IS_TLC5941 ? "TLC5941 Recommended Operating Conditions" : IS_TLC59401 ? "TLC59401, inferred from TLC5941 Recommended Operating Conditions" : "TLC5940 section 6.3";
    endcase
  endfunction

  // The least time of each limit in picoseconds, less what a frequency is allowed; 0 where it does not apply.
  localparam LIMITS = 22;
  localparam [63:0] LEAST_0 = 64'd33331;  // fsclk: sclk_rose to sclk_rose
  localparam [63:0] LEAST_1 = 64'd33331;  // fgsclk: gsclk_rose to gsclk_rose
  localparam [63:0] LEAST_2 = 64'd16000;  // twh0: sclk_rose to sclk_fell
  localparam [63:0] LEAST_3 = 64'd16000;  // twl0: sclk_fell to sclk_rose
  localparam [63:0] LEAST_4 = 64'd16000;  // twh1: gsclk_rose to gsclk_fell
  localparam [63:0] LEAST_5 = 64'd16000;  // twl1: gsclk_fell to gsclk_rose
  localparam [63:0] LEAST_6 = 64'd20000;  // twh2: xlat_rose to xlat_fell
  localparam [63:0] LEAST_7 = 64'd20000;  // twh3: blank_rose to blank_fell
  localparam [63:0] LEAST_8 = 64'd5000;  // tsu0: sin_changed to sclk_rose
  localparam [63:0] LEAST_9 = 64'd10000;  // tsu1: sclk_fell to xlat_rose
  localparam [63:0] LEAST_10 = 64'd10000;  // tsu2: mode_change to sclk_rose
  localparam [63:0] LEAST_11 = 64'd10000;  // tsu3: mode_change to xlat_rose
  localparam [63:0] LEAST_12 = 64'd10000;  // tsu4: blank_fell to gsclk_rose
  localparam [63:0] LEAST_13 = 64'd30000;  // tsu5: gs_latch to counted_edge
  localparam [63:0] LEAST_14 = 64'd3000;  // th0: sclk_rose to sin_changed
  localparam [63:0] LEAST_15 = 64'd10000;  // th1: xlat_fell to sclk_rose
  localparam [63:0] LEAST_16 = 64'd10000;  // th2: sclk_rose to mode_change
  localparam [63:0] LEAST_17 = 64'd10000;  // th3: xlat_fell to mode_change
  localparam [63:0] LEAST_18 = 64'd10000;  // th4: gsclk_rose to blank_rose
  localparam [63:0] LEAST_19 = IS_TLC5941 ? 64'd0 : IS_TLC59401 ? 64'd0 : 64'd1000000000;  // tsu6: hv_on to write_start
  localparam [63:0] LEAST_20 = IS_TLC5941 ? 64'd0 : IS_TLC59401 ? 64'd0 : 64'd1000000000;  // th5: write_end to hv_off
  localparam [63:0] LEAST_21 = IS_TLC5941 ? 64'd0 : IS_TLC59401 ? 64'd0 : 64'd20000000000;  // tprog: write_start to write_end

  task describe(input integer limit, output [8*24-1:0] rule, output [8*40-1:0] first,
                output [8*40-1:0] second, output [63:0] least);
    case (limit)
      0: begin
        rule = "fsclk";
        first = "SCLK rose";
        second = "it did again";
        least = 64'd33334;
      end
      1: begin
        rule = "fgsclk";
        first = "GSCLK rose";
        second = "it did again";
        least = 64'd33334;
      end
      2: begin
        rule = "twh0";
        first = "SCLK rose";
        second = "SCLK fell";
        least = 64'd16000;
      end
      3: begin
        rule = "twl0";
        first = "SCLK fell";
        second = "SCLK rose";
        least = 64'd16000;
      end
      4: begin
        rule = "twh1";
        first = "GSCLK rose";
        second = "GSCLK fell";
        least = 64'd16000;
      end
      5: begin
        rule = "twl1";
        first = "GSCLK fell";
        second = "GSCLK rose";
        least = 64'd16000;
      end
      6: begin
        rule = "twh2";
        first = "XLAT rose";
        second = "XLAT fell";
        least = 64'd20000;
      end
      7: begin
        rule = "twh3";
        first = "BLANK rose";
        second = "BLANK fell";
        least = 64'd20000;
      end
      8: begin
        rule = "tsu0";
        first = "SIN changed";
        second = "SCLK rose";
        least = 64'd5000;
      end
      9: begin
        rule = "tsu1";
        first = "SCLK fell";
        second = "XLAT rose";
        least = 64'd10000;
      end
      10: begin
        rule = "tsu2";
        first = IS_TLC5941 ? "MODE changed" : IS_TLC59401 ? "MODE changed" : "VPRG changed";
        second = "SCLK rose";
        least = 64'd10000;
      end
      11: begin
        rule = "tsu3";
        first = IS_TLC5941 ? "MODE changed" : IS_TLC59401 ? "MODE changed" : "VPRG changed";
        second = "XLAT rose";
        least = 64'd10000;
      end
      12: begin
        rule = "tsu4";
        first = "BLANK fell";
        second = "GSCLK rose";
        least = 64'd10000;
      end
      13: begin
        rule = "tsu5";
        first = "XLAT rose";
        second = "GSCLK rose";
        least = 64'd30000;
      end
      14: begin
        rule = "th0";
        first = "SCLK rose";
        second = "SIN changed";
        least = 64'd3000;
      end
      15: begin
        rule = "th1";
        first = "XLAT fell";
        second = "SCLK rose";
        least = 64'd10000;
      end
      16: begin
        rule = "th2";
        first = "SCLK rose";
        second = IS_TLC5941 ? "MODE changed" : IS_TLC59401 ? "MODE changed" : "VPRG changed";
        least = 64'd10000;
      end
      17: begin
        rule = "th3";
        first = "XLAT fell";
        second = IS_TLC5941 ? "MODE changed" : IS_TLC59401 ? "MODE changed" : "VPRG changed";
        least = 64'd10000;
      end
      18: begin
        rule = "th4";
        first = "GSCLK rose";
        second = "BLANK rose";
        least = 64'd10000;
      end
      19: begin
        rule = "tsu6";
        first = "VPRG rose to 22 V";
        second = "DCPRG began the EEPROM write";
        least = 64'd1000000000;
      end
      20: begin
        rule = "th5";
        first = "the write ended";
        second = "VPRG left 22 V";
        least = 64'd1000000000;
      end
      21: begin
        rule = "tprog";
        first = "DCPRG began the EEPROM write";
        second = "the write ended";
        least = 64'd20000000000;
      end
      default: {rule, first, second, least} = 0;
    endcase
  endtask

  // Events that depend on the chip's state. The model sets them, and `check` clears them.
  reg mode_change = 0;
  reg gs_latch = 0;
  reg counted_edge = 0;
  reg hv_on = 0;
  reg write_start = 0;
  reg write_end = 0;
  reg hv_off = 0;

  // When each event last began an interval, and last ended one. 0 is never.
  reg [63:0] sclk_rose_began = 0;
  reg [63:0] sclk_fell_began = 0;
  reg [63:0] gsclk_rose_began = 0;
  reg [63:0] gsclk_fell_began = 0;
  reg [63:0] xlat_rose_began = 0;
  reg [63:0] blank_rose_began = 0;
  reg [63:0] sin_changed_began = 0;
  reg [63:0] mode_change_began = 0;
  reg [63:0] blank_fell_began = 0;
  reg [63:0] gs_latch_began = 0;
  reg [63:0] xlat_fell_began = 0;
  reg [63:0] hv_on_began = 0;
  reg [63:0] write_end_began = 0;
  reg [63:0] write_start_began = 0;
  reg [63:0] sclk_rose_ended = 0;
  reg [63:0] gsclk_rose_ended = 0;
  reg [63:0] sclk_fell_ended = 0;
  reg [63:0] gsclk_fell_ended = 0;
  reg [63:0] xlat_fell_ended = 0;
  reg [63:0] blank_fell_ended = 0;
  reg [63:0] xlat_rose_ended = 0;
  reg [63:0] counted_edge_ended = 0;
  reg [63:0] sin_changed_ended = 0;
  reg [63:0] mode_change_ended = 0;
  reg [63:0] blank_rose_ended = 0;
  reg [63:0] write_start_ended = 0;
  reg [63:0] hv_off_ended = 0;
  reg [63:0] write_end_ended = 0;
  reg [LIMITS-1:0] missed = 0;
  reg [63:0] missed_since[0:LIMITS-1];

  // The model calls it at the end of each step. An interval has neither of its events within it.
  task check;
    begin
      inputs.check;
      if (inputs.arrived != 0) begin
        if ((inputs.arrived & SCLK) != 0 && sclk_is === 1'b1) sclk_rose_began = now;
        if ((inputs.arrived & GSCLK) != 0 && gsclk_is === 1'b1) gsclk_rose_began = now;
        if ((inputs.arrived & XLAT) != 0 && xlat_is === 1'b1) xlat_rose_began = now;
        if ((inputs.arrived & BLANK) != 0 && blank_is === 1'b1) blank_rose_began = now;
        if ((inputs.arrived & SIN) != 0) sin_changed_began = now;
        if ((inputs.arrived & VPRG) != 0) mode_change_began = now;
        if ((inputs.arrived & MODE) != 0) mode_change_began = now;
        if ((inputs.arrived & BLANK) != 0 && blank_is === 1'b0) blank_fell_began = now;
      end
      if (sclk_rose) sclk_rose_began = now;
      if (sclk_fell) sclk_fell_began = now;
      if (gsclk_rose) gsclk_rose_began = now;
      if (gsclk_fell) gsclk_fell_began = now;
      if (xlat_rose) xlat_rose_began = now;
      if (blank_rose) blank_rose_began = now;
      if (sin_changed) sin_changed_began = now;
      if (mode_change) mode_change_began = now;
      if (blank_fell) blank_fell_began = now;
      if (gs_latch) gs_latch_began = now;
      if (xlat_fell) xlat_fell_began = now;
      if (hv_on) hv_on_began = now;
      if (write_end) write_end_began = now;
      if (write_start) write_start_began = now;
      if (sclk_rose) begin
        if (now < sclk_rose_ended + LEAST_0) if (sclk_rose_ended > 0) miss(0, sclk_rose_ended);
        if (now < sclk_fell_began + LEAST_3) if (sclk_fell_began > sclk_rose_ended) miss(3, sclk_fell_began);
        if (now < sin_changed_began + LEAST_8) if (sin_changed_began > sclk_rose_ended) miss(8, sin_changed_began);
        if (now < mode_change_began + LEAST_10) if (mode_change_began > sclk_rose_ended) miss(10, mode_change_began);
        if (now < xlat_fell_began + LEAST_15) if (xlat_fell_began > sclk_rose_ended) miss(15, xlat_fell_began);
        sclk_rose_ended = now;
      end
      if (gsclk_rose) begin
        if (now < gsclk_rose_ended + LEAST_1) if (gsclk_rose_ended > 0) miss(1, gsclk_rose_ended);
        if (now < gsclk_fell_began + LEAST_5) if (gsclk_fell_began > gsclk_rose_ended) miss(5, gsclk_fell_began);
        if (now < blank_fell_began + LEAST_12) if (blank_fell_began > gsclk_rose_ended) miss(12, blank_fell_began);
        gsclk_rose_ended = now;
      end
      if (sclk_fell) begin
        if (now < sclk_rose_began + LEAST_2) if (sclk_rose_began > sclk_fell_ended) miss(2, sclk_rose_began);
        sclk_fell_ended = now;
      end
      if (gsclk_fell) begin
        if (now < gsclk_rose_began + LEAST_4) if (gsclk_rose_began > gsclk_fell_ended) miss(4, gsclk_rose_began);
        gsclk_fell_ended = now;
      end
      if (xlat_fell) begin
        if (now < xlat_rose_began + LEAST_6) if (xlat_rose_began > xlat_fell_ended) miss(6, xlat_rose_began);
        xlat_fell_ended = now;
      end
      if (blank_fell) begin
        if (now < blank_rose_began + LEAST_7) if (blank_rose_began > blank_fell_ended) miss(7, blank_rose_began);
        blank_fell_ended = now;
      end
      if (xlat_rose) begin
        if (now < sclk_fell_began + LEAST_9) if (sclk_fell_began > xlat_rose_ended) miss(9, sclk_fell_began);
        if (now < mode_change_began + LEAST_11) if (mode_change_began > xlat_rose_ended) miss(11, mode_change_began);
        xlat_rose_ended = now;
      end
      if (counted_edge) begin
        if (now < gs_latch_began + LEAST_13) if (gs_latch_began > counted_edge_ended) miss(13, gs_latch_began);
        counted_edge_ended = now;
      end
      if (sin_changed) begin
        if (now < sclk_rose_began + LEAST_14) if (sclk_rose_began > sin_changed_ended) miss(14, sclk_rose_began);
        sin_changed_ended = now;
      end
      if (mode_change) begin
        if (now < sclk_rose_began + LEAST_16) if (sclk_rose_began > mode_change_ended) miss(16, sclk_rose_began);
        if (now < xlat_fell_began + LEAST_17) if (xlat_fell_began > mode_change_ended) miss(17, xlat_fell_began);
        mode_change_ended = now;
      end
      if (blank_rose) begin
        if (now < gsclk_rose_began + LEAST_18) if (gsclk_rose_began > blank_rose_ended) miss(18, gsclk_rose_began);
        blank_rose_ended = now;
      end
      if (write_start) begin
        if (now < hv_on_began + LEAST_19) if (hv_on_began > write_start_ended) miss(19, hv_on_began);
        write_start_ended = now;
      end
      if (hv_off) begin
        if (now < write_end_began + LEAST_20) if (write_end_began > hv_off_ended) miss(20, write_end_began);
        hv_off_ended = now;
      end
      if (write_end) begin
        if (now < write_start_began + LEAST_21) if (write_start_began > write_end_ended) miss(21, write_start_began);
        write_end_ended = now;
      end
      {mode_change, gs_latch, counted_edge, hv_on, write_start, write_end, hv_off} = 0;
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
