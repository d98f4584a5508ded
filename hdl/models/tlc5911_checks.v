// Made by `make generate` from the tables of the Python model. Do not edit.
// The pins of tlc5911_model, as levels and edges of the current step, and the checks on them.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN
// verilator lint_off WIDTH

module tlc5911_checks #(
    parameter [8*16-1:0] VARIANT = "tlc5911",
    parameter CHAIN = 1,
    parameter STOP_ON_ERROR = 0,
    parameter FAULTS = 1
) (
    input wire [9:0] din,
    input wire dclk,
    input wire xenable,
    input wire xlatch,
    input wire [1:0] rsel,
    input wire xoe,
    input wire dpol,
    input wire [6:0] dcdin,
    input wire dcclk,
    input wire xdclat,
    input wire gsclk,
    input wire gspol,
    input wire [2:0] mag,
    input wire blank,
    input wire bcena,
    input wire dcena,
    input wire tsena,
    input wire wdtrg,
    input wire ledchk,
    input wire xdwn2tst,
    input wire [FAULTS-1:0] faults,
    output wire step,
    output wire [31:0] errors
);

  localparam IS_TLC5911 = VARIANT == "tlc5911";
  initial if (!(IS_TLC5911)) refuse("VARIANT must be one of tlc5911");
  initial if (CHAIN < 1) refuse("CHAIN must be 1 or more");

  localparam PINS = 38;
  wire [FAULTS+PINS-1:0] levels, was, is;
  wire [63:0] now;
  wire [FAULTS-1:0] faults_is = is[PINS+:FAULTS];
  wire faults_moved = was[PINS+:FAULTS] !== faults_is;
  assign levels[PINS+:FAULTS] = faults;

  localparam [PINS-1:0] DIN = 38'h3ff;
  assign levels[0+:10] = din;
  wire [9:0] din_was = was[0+:10], din_is = is[0+:10];
  wire din_moved = din_was !== din_is;
  wire din_known = ^din_is !== 1'bx;
  wire din_changed = din_moved && ^din_was !== 1'bx || (|(din_was ^ din_is)) === 1'b1;

  localparam [PINS-1:0] DCLK = 38'h400;
  assign levels[10+:1] = dclk;
  wire dclk_was = was[10+:1], dclk_is = is[10+:1];
  wire dclk_moved = dclk_was !== dclk_is;
  wire dclk_known = ^dclk_is !== 1'bx;
  wire dclk_changed = dclk_moved && ^dclk_was !== 1'bx;
  wire dclk_rose = {dclk_was, dclk_is} === 2'b01, dclk_fell = {dclk_was, dclk_is} === 2'b10;

  localparam [PINS-1:0] XENABLE = 38'h800;
  assign levels[11+:1] = xenable;
  wire xenable_was = was[11+:1], xenable_is = is[11+:1];
  wire xenable_moved = xenable_was !== xenable_is;
  wire xenable_known = ^xenable_is !== 1'bx;
  wire xenable_changed = xenable_moved && ^xenable_was !== 1'bx;
  wire xenable_rose = {xenable_was, xenable_is} === 2'b01, xenable_fell = {xenable_was, xenable_is} === 2'b10;

  localparam [PINS-1:0] XLATCH = 38'h1000;
  assign levels[12+:1] = xlatch;
  wire xlatch_was = was[12+:1], xlatch_is = is[12+:1];
  wire xlatch_moved = xlatch_was !== xlatch_is;
  wire xlatch_known = ^xlatch_is !== 1'bx;
  wire xlatch_changed = xlatch_moved && ^xlatch_was !== 1'bx;
  wire xlatch_rose = {xlatch_was, xlatch_is} === 2'b01, xlatch_fell = {xlatch_was, xlatch_is} === 2'b10;

  localparam [PINS-1:0] RSEL = 38'h6000;
  assign levels[13+:2] = rsel;
  wire [1:0] rsel_was = was[13+:2], rsel_is = is[13+:2];
  wire rsel_moved = rsel_was !== rsel_is;
  wire rsel_known = ^rsel_is !== 1'bx;
  wire rsel_changed = rsel_moved && ^rsel_was !== 1'bx || (|(rsel_was ^ rsel_is)) === 1'b1;

  localparam [PINS-1:0] XOE = 38'h8000;
  assign levels[15+:1] = xoe;
  wire xoe_was = was[15+:1], xoe_is = is[15+:1];
  wire xoe_moved = xoe_was !== xoe_is;
  wire xoe_known = ^xoe_is !== 1'bx;
  wire xoe_changed = xoe_moved && ^xoe_was !== 1'bx;
  wire xoe_rose = {xoe_was, xoe_is} === 2'b01, xoe_fell = {xoe_was, xoe_is} === 2'b10;

  localparam [PINS-1:0] DPOL = 38'h10000;
  assign levels[16+:1] = dpol;
  wire dpol_was = was[16+:1], dpol_is = is[16+:1];
  wire dpol_moved = dpol_was !== dpol_is;
  wire dpol_known = ^dpol_is !== 1'bx;
  wire dpol_changed = dpol_moved && ^dpol_was !== 1'bx;
  wire dpol_rose = {dpol_was, dpol_is} === 2'b01, dpol_fell = {dpol_was, dpol_is} === 2'b10;

  localparam [PINS-1:0] DCDIN = 38'hfe0000;
  assign levels[17+:7] = dcdin;
  wire [6:0] dcdin_was = was[17+:7], dcdin_is = is[17+:7];
  wire dcdin_moved = dcdin_was !== dcdin_is;
  wire dcdin_known = ^dcdin_is !== 1'bx;
  wire dcdin_changed = dcdin_moved && ^dcdin_was !== 1'bx || (|(dcdin_was ^ dcdin_is)) === 1'b1;

  localparam [PINS-1:0] DCCLK = 38'h1000000;
  assign levels[24+:1] = dcclk;
  wire dcclk_was = was[24+:1], dcclk_is = is[24+:1];
  wire dcclk_moved = dcclk_was !== dcclk_is;
  wire dcclk_known = ^dcclk_is !== 1'bx;
  wire dcclk_changed = dcclk_moved && ^dcclk_was !== 1'bx;
  wire dcclk_rose = {dcclk_was, dcclk_is} === 2'b01, dcclk_fell = {dcclk_was, dcclk_is} === 2'b10;

  localparam [PINS-1:0] XDCLAT = 38'h2000000;
  assign levels[25+:1] = xdclat;
  wire xdclat_was = was[25+:1], xdclat_is = is[25+:1];
  wire xdclat_moved = xdclat_was !== xdclat_is;
  wire xdclat_known = ^xdclat_is !== 1'bx;
  wire xdclat_changed = xdclat_moved && ^xdclat_was !== 1'bx;
  wire xdclat_rose = {xdclat_was, xdclat_is} === 2'b01, xdclat_fell = {xdclat_was, xdclat_is} === 2'b10;

  localparam [PINS-1:0] GSCLK = 38'h4000000;
  assign levels[26+:1] = gsclk;
  wire gsclk_was = was[26+:1], gsclk_is = is[26+:1];
  wire gsclk_moved = gsclk_was !== gsclk_is;
  wire gsclk_known = ^gsclk_is !== 1'bx;
  wire gsclk_changed = gsclk_moved && ^gsclk_was !== 1'bx;
  wire gsclk_rose = {gsclk_was, gsclk_is} === 2'b01, gsclk_fell = {gsclk_was, gsclk_is} === 2'b10;

  localparam [PINS-1:0] GSPOL = 38'h8000000;
  assign levels[27+:1] = gspol;
  wire gspol_was = was[27+:1], gspol_is = is[27+:1];
  wire gspol_moved = gspol_was !== gspol_is;
  wire gspol_known = ^gspol_is !== 1'bx;
  wire gspol_changed = gspol_moved && ^gspol_was !== 1'bx;
  wire gspol_rose = {gspol_was, gspol_is} === 2'b01, gspol_fell = {gspol_was, gspol_is} === 2'b10;

  localparam [PINS-1:0] MAG = 38'h70000000;
  assign levels[28+:3] = mag;
  wire [2:0] mag_was = was[28+:3], mag_is = is[28+:3];
  wire mag_moved = mag_was !== mag_is;
  wire mag_known = ^mag_is !== 1'bx;
  wire mag_changed = mag_moved && ^mag_was !== 1'bx || (|(mag_was ^ mag_is)) === 1'b1;

  localparam [PINS-1:0] BLANK = 38'h80000000;
  assign levels[31+:1] = blank;
  wire blank_was = was[31+:1], blank_is = is[31+:1];
  wire blank_moved = blank_was !== blank_is;
  wire blank_known = ^blank_is !== 1'bx;
  wire blank_changed = blank_moved && ^blank_was !== 1'bx;
  wire blank_rose = {blank_was, blank_is} === 2'b01, blank_fell = {blank_was, blank_is} === 2'b10;

  localparam [PINS-1:0] BCENA = 38'h100000000;
  assign levels[32+:1] = bcena;
  wire bcena_was = was[32+:1], bcena_is = is[32+:1];
  wire bcena_moved = bcena_was !== bcena_is;
  wire bcena_known = ^bcena_is !== 1'bx;
  wire bcena_changed = bcena_moved && ^bcena_was !== 1'bx;
  wire bcena_rose = {bcena_was, bcena_is} === 2'b01, bcena_fell = {bcena_was, bcena_is} === 2'b10;

  localparam [PINS-1:0] DCENA = 38'h200000000;
  assign levels[33+:1] = dcena;
  wire dcena_was = was[33+:1], dcena_is = is[33+:1];
  wire dcena_moved = dcena_was !== dcena_is;
  wire dcena_known = ^dcena_is !== 1'bx;
  wire dcena_changed = dcena_moved && ^dcena_was !== 1'bx;
  wire dcena_rose = {dcena_was, dcena_is} === 2'b01, dcena_fell = {dcena_was, dcena_is} === 2'b10;

  localparam [PINS-1:0] TSENA = 38'h400000000;
  assign levels[34+:1] = tsena;
  wire tsena_was = was[34+:1], tsena_is = is[34+:1];
  wire tsena_moved = tsena_was !== tsena_is;
  wire tsena_known = ^tsena_is !== 1'bx;
  wire tsena_changed = tsena_moved && ^tsena_was !== 1'bx;
  wire tsena_rose = {tsena_was, tsena_is} === 2'b01, tsena_fell = {tsena_was, tsena_is} === 2'b10;

  localparam [PINS-1:0] WDTRG = 38'h800000000;
  assign levels[35+:1] = wdtrg;
  wire wdtrg_was = was[35+:1], wdtrg_is = is[35+:1];
  wire wdtrg_moved = wdtrg_was !== wdtrg_is;
  wire wdtrg_known = ^wdtrg_is !== 1'bx;
  wire wdtrg_changed = wdtrg_moved && ^wdtrg_was !== 1'bx;
  wire wdtrg_rose = {wdtrg_was, wdtrg_is} === 2'b01, wdtrg_fell = {wdtrg_was, wdtrg_is} === 2'b10;

  localparam [PINS-1:0] LEDCHK = 38'h1000000000;
  assign levels[36+:1] = ledchk;
  wire ledchk_was = was[36+:1], ledchk_is = is[36+:1];
  wire ledchk_moved = ledchk_was !== ledchk_is;
  wire ledchk_known = ^ledchk_is !== 1'bx;
  wire ledchk_changed = ledchk_moved && ^ledchk_was !== 1'bx;
  wire ledchk_rose = {ledchk_was, ledchk_is} === 2'b01, ledchk_fell = {ledchk_was, ledchk_is} === 2'b10;

  localparam [PINS-1:0] XDWN2TST = 38'h2000000000;
  assign levels[37+:1] = xdwn2tst;
  wire xdwn2tst_was = was[37+:1], xdwn2tst_is = is[37+:1];
  wire xdwn2tst_moved = xdwn2tst_was !== xdwn2tst_is;
  wire xdwn2tst_known = ^xdwn2tst_is !== 1'bx;
  wire xdwn2tst_changed = xdwn2tst_moved && ^xdwn2tst_was !== 1'bx;
  wire xdwn2tst_rose = {xdwn2tst_was, xdwn2tst_is} === 2'b01, xdwn2tst_fell = {xdwn2tst_was, xdwn2tst_is} === 2'b10;

  localparam [PINS-1:0] DATA = DIN | DCDIN;

  function [8*12-1:0] padded(input [8*12-1:0] name);
    padded = name;
  endfunction

  tlc_model_inputs #(
      .PINS(PINS),
      .FAULTS(FAULTS),
      .NAMES({
        padded("XDWN2TST"), padded("LEDCHK"), padded("WDTRG"), padded("TSENA"), padded("DCENA"),
        padded("BCENA"), padded("BLANK"), padded("MAG"), padded("MAG"), padded("MAG"),
        padded("GSPOL"), padded("GSCLK"), padded("XDCLAT"), padded("DCCLK"), padded("DCDIN"),
        padded("DCDIN"), padded("DCDIN"), padded("DCDIN"), padded("DCDIN"), padded("DCDIN"),
        padded("DCDIN"), padded("DPOL"), padded("XOE"), padded("RSEL"), padded("RSEL"),
        padded("XLATCH"), padded("XENABLE"), padded("DCLK"), padded("DIN"), padded("DIN"),
        padded("DIN"), padded("DIN"), padded("DIN"), padded("DIN"), padded("DIN"),
        padded("DIN"), padded("DIN"), padded("DIN")
      }),
      .DATA(DATA),
      .HIGH_PULSES(DCLK | XLATCH | DCCLK | XDCLAT | GSCLK | BLANK | WDTRG),
      .LOW_PULSES(DCLK | DCCLK | GSCLK | WDTRG),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) inputs (.levels(levels), .was(was), .is(is), .now(now), .step(step), .errors(errors));

  // Where each rule is written.
  function [8*80-1:0] source(input [8*24-1:0] rule);
    case (rule)
      "floating-pin", "undriven-pin": source = "CMOS input";
      "short-frame": source = "TLC5911, write data to shift register latch";
      "clock-during-latch": source = "TLC5911, constant output current operation";
      "rewrite-while-lit": source = "TLC5911, shift register latches";
      "rsel-inhibited": source = "TLC5911 Table 1";
      "rsel-during-clock": source = "TLC5911, input/output port and shift register selection";
      "shift-without-dout": source = "TLC5911, terminal functions";
      "pll-not-locked": source = "TLC5911, gray scale clock generation";
      "glitch": source = "pulse duration";
      default: source = "TLC5911 AC characteristics";
    endcase
  endfunction

  // The least time of each limit in picoseconds, less what a frequency is allowed; 0 where it does not apply.
  localparam LIMITS = 41;
  localparam [63:0] LEAST_0 = (CHAIN > 1 ? 64'd66661 : 64'd49995);  // fdclk: dclk_valid to dclk_valid
  localparam [63:0] LEAST_1 = 64'd20000;  // twh-dclk: dclk_rose to dclk_fell
  localparam [63:0] LEAST_2 = 64'd20000;  // twl-dclk: dclk_fell to dclk_rose
  localparam [63:0] LEAST_3 = (CHAIN > 1 ? 64'd66661 : 64'd49995);  // fdcclk: dcclk_rose to dcclk_rose
  localparam [63:0] LEAST_4 = 64'd20000;  // twh-dcclk: dcclk_rose to dcclk_fell
  localparam [63:0] LEAST_5 = 64'd20000;  // twl-dcclk: dcclk_fell to dcclk_rose
  localparam [63:0] LEAST_6 = 64'd124988;  // fgsclk: gsclk_valid to gsclk_valid
  localparam [63:0] LEAST_7 = 64'd40000;  // twh-gsclk: gsclk_rose to gsclk_fell
  localparam [63:0] LEAST_8 = 64'd40000;  // twl-gsclk: gsclk_fell to gsclk_rose
  localparam [63:0] LEAST_9 = 64'd124988;  // fwdt: wdtrg_rose to wdtrg_rose
  localparam [63:0] LEAST_10 = 64'd40000;  // twh-wdtrg: wdtrg_rose to wdtrg_fell
  localparam [63:0] LEAST_11 = 64'd40000;  // twl-wdtrg: wdtrg_fell to wdtrg_rose
  localparam [63:0] LEAST_12 = 64'd30000;  // twh-xlatch: xlatch_rose to xlatch_fell
  localparam [63:0] LEAST_13 = 64'd30000;  // twh-xdclat: xdclat_rose to xdclat_fell
  localparam [63:0] LEAST_14 = 64'd16373363;  // fpllclk: pll_1 to pll_1
  localparam [63:0] LEAST_15 = 64'd32621738;  // fpllclk: pll_2 to pll_2
  localparam [63:0] LEAST_16 = 64'd65118488;  // fpllclk: pll_3 to pll_3
  localparam [63:0] LEAST_17 = 64'd130111988;  // fpllclk: pll_4 to pll_4
  localparam [63:0] LEAST_18 = 64'd260098988;  // fpllclk: pll_5 to pll_5
  localparam [63:0] LEAST_19 = 64'd520072988;  // fpllclk: pll_6 to pll_6
  localparam [63:0] LEAST_20 = 64'd1040020988;  // fpllclk: pll_7 to pll_7
  localparam [63:0] LEAST_21 = 64'd5000;  // tsu-din-dclk: din_changed to dclk_shift
  localparam [63:0] LEAST_22 = 64'd15000;  // th-din-dclk: dclk_shift to din_changed
  localparam [63:0] LEAST_23 = 64'd5000;  // tsu-dcdin-dcclk: dcdin_changed to dcclk_rose
  localparam [63:0] LEAST_24 = 64'd15000;  // th-dcdin-dcclk: dcclk_rose to dcdin_changed
  localparam [63:0] LEAST_25 = 64'd15000;  // tsu-xenable-dclk: xenable_changed to dclk_valid
  localparam [63:0] LEAST_26 = 64'd20000;  // th-xenable-dclk: dclk_valid to xenable_changed
  localparam [63:0] LEAST_27 = 64'd10000;  // tsu-rsel-dclk: rsel_changed to dclk_shift
  localparam [63:0] LEAST_28 = 64'd20000;  // th-rsel-dclk: dclk_shift to rsel_changed
  localparam [63:0] LEAST_29 = 64'd15000;  // tsu-rsel-dcclk: rsel_changed to dcclk_rose
  localparam [63:0] LEAST_30 = 64'd20000;  // th-rsel-dcclk: dcclk_rose to rsel_changed
  localparam [63:0] LEAST_31 = 64'd10000;  // tsu-blank-gsclk: blank_fell to gsclk_valid
  localparam [63:0] LEAST_32 = 64'd10000;  // tsu-xlatch-gsclk: xlatch_changed to gsclk_unblanked
  localparam [63:0] LEAST_33 = 64'd10000;  // tsu-xlatch-dclk: xlatch_fell to dclk_shift
  localparam [63:0] LEAST_34 = 64'd30000;  // th-xlatch-dclk: dclk_shift to xlatch_rose
  localparam [63:0] LEAST_35 = 64'd10000;  // tsu-xdclat-dcclk: xdclat_fell to dcclk_rose
  localparam [63:0] LEAST_36 = 64'd20000;  // th-xdclat-dcclk: dcclk_rose to xdclat_rose
  localparam [63:0] LEAST_37 = 64'd30000;  // tsu-rsel-xlatch: rsel_changed to xlatch_rose
  localparam [63:0] LEAST_38 = 64'd20000;  // th-rsel-xlatch: xlatch_fell to rsel_changed
  localparam [63:0] LEAST_39 = 64'd15000;  // tsu-rsel-xdclat: rsel_changed to xdclat_rose
  localparam [63:0] LEAST_40 = 64'd10000;  // th-rsel-xdclat: xdclat_fell to rsel_changed

  task describe(input integer limit, output [8*24-1:0] rule, output [8*40-1:0] first,
                output [8*40-1:0] second, output [63:0] least);
    case (limit)
      0: begin
        rule = "fdclk";
        first = "DCLK clocked";
        second = "it did again";
        least = (CHAIN > 1 ? 64'd66667 : 64'd50000);
      end
      1: begin
        rule = "twh-dclk";
        first = "DCLK rose";
        second = "DCLK fell";
        least = 64'd20000;
      end
      2: begin
        rule = "twl-dclk";
        first = "DCLK fell";
        second = "DCLK rose";
        least = 64'd20000;
      end
      3: begin
        rule = "fdcclk";
        first = "DCCLK rose";
        second = "it did again";
        least = (CHAIN > 1 ? 64'd66667 : 64'd50000);
      end
      4: begin
        rule = "twh-dcclk";
        first = "DCCLK rose";
        second = "DCCLK fell";
        least = 64'd20000;
      end
      5: begin
        rule = "twl-dcclk";
        first = "DCCLK fell";
        second = "DCCLK rose";
        least = 64'd20000;
      end
      6: begin
        rule = "fgsclk";
        first = "GSCLK clocked";
        second = "it did again";
        least = 64'd125000;
      end
      7: begin
        rule = "twh-gsclk";
        first = "GSCLK rose";
        second = "GSCLK fell";
        least = 64'd40000;
      end
      8: begin
        rule = "twl-gsclk";
        first = "GSCLK fell";
        second = "GSCLK rose";
        least = 64'd40000;
      end
      9: begin
        rule = "fwdt";
        first = "WDTRG rose";
        second = "it did again";
        least = 64'd125000;
      end
      10: begin
        rule = "twh-wdtrg";
        first = "WDTRG rose";
        second = "WDTRG fell";
        least = 64'd40000;
      end
      11: begin
        rule = "twl-wdtrg";
        first = "WDTRG fell";
        second = "WDTRG rose";
        least = 64'd40000;
      end
      12: begin
        rule = "twh-xlatch";
        first = "XLATCH rose";
        second = "XLATCH fell";
        least = 64'd30000;
      end
      13: begin
        rule = "twh-xdclat";
        first = "XDCLAT rose";
        second = "XDCLAT fell";
        least = 64'd30000;
      end
      14: begin
        rule = "fpllclk";
        first = "GSCLK (x262) clocked";
        second = "it did again";
        least = 64'd16375000;
      end
      15: begin
        rule = "fpllclk";
        first = "GSCLK (x522) clocked";
        second = "it did again";
        least = 64'd32625000;
      end
      16: begin
        rule = "fpllclk";
        first = "GSCLK (x1042) clocked";
        second = "it did again";
        least = 64'd65125000;
      end
      17: begin
        rule = "fpllclk";
        first = "GSCLK (x2082) clocked";
        second = "it did again";
        least = 64'd130125000;
      end
      18: begin
        rule = "fpllclk";
        first = "GSCLK (x4162) clocked";
        second = "it did again";
        least = 64'd260125000;
      end
      19: begin
        rule = "fpllclk";
        first = "GSCLK (x8322) clocked";
        second = "it did again";
        least = 64'd520125000;
      end
      20: begin
        rule = "fpllclk";
        first = "GSCLK (x16642) clocked";
        second = "it did again";
        least = 64'd1040125000;
      end
      21: begin
        rule = "tsu-din-dclk";
        first = "DIN changed";
        second = "DCLK shifted";
        least = 64'd5000;
      end
      22: begin
        rule = "th-din-dclk";
        first = "DCLK shifted";
        second = "DIN changed";
        least = 64'd15000;
      end
      23: begin
        rule = "tsu-dcdin-dcclk";
        first = "DCDIN changed";
        second = "DCCLK rose";
        least = 64'd5000;
      end
      24: begin
        rule = "th-dcdin-dcclk";
        first = "DCCLK rose";
        second = "DCDIN changed";
        least = 64'd15000;
      end
      25: begin
        rule = "tsu-xenable-dclk";
        first = "XENABLE changed";
        second = "DCLK clocked";
        least = 64'd15000;
      end
      26: begin
        rule = "th-xenable-dclk";
        first = "DCLK clocked";
        second = "XENABLE changed";
        least = 64'd20000;
      end
      27: begin
        rule = "tsu-rsel-dclk";
        first = "RSEL changed";
        second = "DCLK shifted";
        least = 64'd10000;
      end
      28: begin
        rule = "th-rsel-dclk";
        first = "DCLK shifted";
        second = "RSEL changed";
        least = 64'd20000;
      end
      29: begin
        rule = "tsu-rsel-dcclk";
        first = "RSEL changed";
        second = "DCCLK rose";
        least = 64'd15000;
      end
      30: begin
        rule = "th-rsel-dcclk";
        first = "DCCLK rose";
        second = "RSEL changed";
        least = 64'd20000;
      end
      31: begin
        rule = "tsu-blank-gsclk";
        first = "BLANK fell";
        second = "GSCLK clocked";
        least = 64'd10000;
      end
      32: begin
        rule = "tsu-xlatch-gsclk";
        first = "XLATCH changed";
        second = "GSCLK clocked";
        least = 64'd10000;
      end
      33: begin
        rule = "tsu-xlatch-dclk";
        first = "XLATCH fell";
        second = "DCLK shifted";
        least = 64'd10000;
      end
      34: begin
        rule = "th-xlatch-dclk";
        first = "DCLK shifted";
        second = "XLATCH rose";
        least = 64'd30000;
      end
      35: begin
        rule = "tsu-xdclat-dcclk";
        first = "XDCLAT fell";
        second = "DCCLK rose";
        least = 64'd10000;
      end
      36: begin
        rule = "th-xdclat-dcclk";
        first = "DCCLK rose";
        second = "XDCLAT rose";
        least = 64'd20000;
      end
      37: begin
        rule = "tsu-rsel-xlatch";
        first = "RSEL changed";
        second = "XLATCH rose";
        least = 64'd30000;
      end
      38: begin
        rule = "th-rsel-xlatch";
        first = "XLATCH fell";
        second = "RSEL changed";
        least = 64'd20000;
      end
      39: begin
        rule = "tsu-rsel-xdclat";
        first = "RSEL changed";
        second = "XDCLAT rose";
        least = 64'd15000;
      end
      40: begin
        rule = "th-rsel-xdclat";
        first = "XDCLAT fell";
        second = "RSEL changed";
        least = 64'd10000;
      end
      default: {rule, first, second, least} = 0;
    endcase
  endtask

  // Events that depend on the chip's state. The model sets them, and `check` clears them.
  reg dclk_valid = 0;
  reg gsclk_valid = 0;
  reg pll_1 = 0;
  reg pll_2 = 0;
  reg pll_3 = 0;
  reg pll_4 = 0;
  reg pll_5 = 0;
  reg pll_6 = 0;
  reg pll_7 = 0;
  reg dclk_shift = 0;
  reg gsclk_unblanked = 0;

  // When each event last began an interval, and last ended one. 0 is never.
  reg [63:0] dclk_rose_began = 0;
  reg [63:0] dclk_fell_began = 0;
  reg [63:0] dcclk_rose_began = 0;
  reg [63:0] dcclk_fell_began = 0;
  reg [63:0] gsclk_rose_began = 0;
  reg [63:0] gsclk_fell_began = 0;
  reg [63:0] wdtrg_rose_began = 0;
  reg [63:0] wdtrg_fell_began = 0;
  reg [63:0] xlatch_rose_began = 0;
  reg [63:0] xdclat_rose_began = 0;
  reg [63:0] din_changed_began = 0;
  reg [63:0] dclk_shift_began = 0;
  reg [63:0] dcdin_changed_began = 0;
  reg [63:0] xenable_changed_began = 0;
  reg [63:0] dclk_valid_began = 0;
  reg [63:0] rsel_changed_began = 0;
  reg [63:0] blank_fell_began = 0;
  reg [63:0] xlatch_changed_began = 0;
  reg [63:0] xlatch_fell_began = 0;
  reg [63:0] xdclat_fell_began = 0;
  reg [63:0] dclk_valid_ended = 0;
  reg [63:0] dclk_fell_ended = 0;
  reg [63:0] dclk_rose_ended = 0;
  reg [63:0] dcclk_rose_ended = 0;
  reg [63:0] dcclk_fell_ended = 0;
  reg [63:0] gsclk_valid_ended = 0;
  reg [63:0] gsclk_fell_ended = 0;
  reg [63:0] gsclk_rose_ended = 0;
  reg [63:0] wdtrg_rose_ended = 0;
  reg [63:0] wdtrg_fell_ended = 0;
  reg [63:0] xlatch_fell_ended = 0;
  reg [63:0] xdclat_fell_ended = 0;
  reg [63:0] pll_1_ended = 0;
  reg [63:0] pll_2_ended = 0;
  reg [63:0] pll_3_ended = 0;
  reg [63:0] pll_4_ended = 0;
  reg [63:0] pll_5_ended = 0;
  reg [63:0] pll_6_ended = 0;
  reg [63:0] pll_7_ended = 0;
  reg [63:0] dclk_shift_ended = 0;
  reg [63:0] din_changed_ended = 0;
  reg [63:0] dcdin_changed_ended = 0;
  reg [63:0] xenable_changed_ended = 0;
  reg [63:0] rsel_changed_ended = 0;
  reg [63:0] gsclk_unblanked_ended = 0;
  reg [63:0] xlatch_rose_ended = 0;
  reg [63:0] xdclat_rose_ended = 0;
  reg [LIMITS-1:0] missed = 0;
  reg [63:0] missed_since[0:LIMITS-1];

  // The model calls it at the end of each step. An interval has neither of its events within it.
  task check;
    begin
      inputs.check;
      if (inputs.arrived != 0) begin
        if ((inputs.arrived & DCLK) != 0 && dclk_is === 1'b1) dclk_rose_began = now;
        if ((inputs.arrived & DCCLK) != 0 && dcclk_is === 1'b1) dcclk_rose_began = now;
        if ((inputs.arrived & GSCLK) != 0 && gsclk_is === 1'b1) gsclk_rose_began = now;
        if ((inputs.arrived & WDTRG) != 0 && wdtrg_is === 1'b1) wdtrg_rose_began = now;
        if ((inputs.arrived & XLATCH) != 0 && xlatch_is === 1'b1) xlatch_rose_began = now;
        if ((inputs.arrived & XDCLAT) != 0 && xdclat_is === 1'b1) xdclat_rose_began = now;
        if ((inputs.arrived & DIN) != 0) din_changed_began = now;
        if ((inputs.arrived & DCDIN) != 0) dcdin_changed_began = now;
        if ((inputs.arrived & XENABLE) != 0) xenable_changed_began = now;
        if ((inputs.arrived & RSEL) != 0) rsel_changed_began = now;
        if ((inputs.arrived & BLANK) != 0 && blank_is === 1'b0) blank_fell_began = now;
        if ((inputs.arrived & XLATCH) != 0) xlatch_changed_began = now;
      end
      if (dclk_rose) dclk_rose_began = now;
      if (dclk_fell) dclk_fell_began = now;
      if (dcclk_rose) dcclk_rose_began = now;
      if (dcclk_fell) dcclk_fell_began = now;
      if (gsclk_rose) gsclk_rose_began = now;
      if (gsclk_fell) gsclk_fell_began = now;
      if (wdtrg_rose) wdtrg_rose_began = now;
      if (wdtrg_fell) wdtrg_fell_began = now;
      if (xlatch_rose) xlatch_rose_began = now;
      if (xdclat_rose) xdclat_rose_began = now;
      if (din_changed) din_changed_began = now;
      if (dclk_shift) dclk_shift_began = now;
      if (dcdin_changed) dcdin_changed_began = now;
      if (xenable_changed) xenable_changed_began = now;
      if (dclk_valid) dclk_valid_began = now;
      if (rsel_changed) rsel_changed_began = now;
      if (blank_fell) blank_fell_began = now;
      if (xlatch_changed) xlatch_changed_began = now;
      if (xlatch_fell) xlatch_fell_began = now;
      if (xdclat_fell) xdclat_fell_began = now;
      if (dclk_valid) begin
        if (now < dclk_valid_ended + LEAST_0) if (dclk_valid_ended > 0) miss(0, dclk_valid_ended);
        if (now < xenable_changed_began + LEAST_25) if (xenable_changed_began > dclk_valid_ended) miss(25, xenable_changed_began);
        dclk_valid_ended = now;
      end
      if (dclk_fell) begin
        if (now < dclk_rose_began + LEAST_1) if (dclk_rose_began > dclk_fell_ended) miss(1, dclk_rose_began);
        dclk_fell_ended = now;
      end
      if (dclk_rose) begin
        if (now < dclk_fell_began + LEAST_2) if (dclk_fell_began > dclk_rose_ended) miss(2, dclk_fell_began);
        dclk_rose_ended = now;
      end
      if (dcclk_rose) begin
        if (now < dcclk_rose_ended + LEAST_3) if (dcclk_rose_ended > 0) miss(3, dcclk_rose_ended);
        if (now < dcclk_fell_began + LEAST_5) if (dcclk_fell_began > dcclk_rose_ended) miss(5, dcclk_fell_began);
        if (now < dcdin_changed_began + LEAST_23) if (dcdin_changed_began > dcclk_rose_ended) miss(23, dcdin_changed_began);
        if (now < rsel_changed_began + LEAST_29) if (rsel_changed_began > dcclk_rose_ended) miss(29, rsel_changed_began);
        if (now < xdclat_fell_began + LEAST_35) if (xdclat_fell_began > dcclk_rose_ended) miss(35, xdclat_fell_began);
        dcclk_rose_ended = now;
      end
      if (dcclk_fell) begin
        if (now < dcclk_rose_began + LEAST_4) if (dcclk_rose_began > dcclk_fell_ended) miss(4, dcclk_rose_began);
        dcclk_fell_ended = now;
      end
      if (gsclk_valid) begin
        if (now < gsclk_valid_ended + LEAST_6) if (gsclk_valid_ended > 0) miss(6, gsclk_valid_ended);
        if (now < blank_fell_began + LEAST_31) if (blank_fell_began > gsclk_valid_ended) miss(31, blank_fell_began);
        gsclk_valid_ended = now;
      end
      if (gsclk_fell) begin
        if (now < gsclk_rose_began + LEAST_7) if (gsclk_rose_began > gsclk_fell_ended) miss(7, gsclk_rose_began);
        gsclk_fell_ended = now;
      end
      if (gsclk_rose) begin
        if (now < gsclk_fell_began + LEAST_8) if (gsclk_fell_began > gsclk_rose_ended) miss(8, gsclk_fell_began);
        gsclk_rose_ended = now;
      end
      if (wdtrg_rose) begin
        if (now < wdtrg_rose_ended + LEAST_9) if (wdtrg_rose_ended > 0) miss(9, wdtrg_rose_ended);
        if (now < wdtrg_fell_began + LEAST_11) if (wdtrg_fell_began > wdtrg_rose_ended) miss(11, wdtrg_fell_began);
        wdtrg_rose_ended = now;
      end
      if (wdtrg_fell) begin
        if (now < wdtrg_rose_began + LEAST_10) if (wdtrg_rose_began > wdtrg_fell_ended) miss(10, wdtrg_rose_began);
        wdtrg_fell_ended = now;
      end
      if (xlatch_fell) begin
        if (now < xlatch_rose_began + LEAST_12) if (xlatch_rose_began > xlatch_fell_ended) miss(12, xlatch_rose_began);
        xlatch_fell_ended = now;
      end
      if (xdclat_fell) begin
        if (now < xdclat_rose_began + LEAST_13) if (xdclat_rose_began > xdclat_fell_ended) miss(13, xdclat_rose_began);
        xdclat_fell_ended = now;
      end
      if (pll_1) begin
        if (now < pll_1_ended + LEAST_14) if (pll_1_ended > 0) miss(14, pll_1_ended);
        pll_1_ended = now;
      end
      if (pll_2) begin
        if (now < pll_2_ended + LEAST_15) if (pll_2_ended > 0) miss(15, pll_2_ended);
        pll_2_ended = now;
      end
      if (pll_3) begin
        if (now < pll_3_ended + LEAST_16) if (pll_3_ended > 0) miss(16, pll_3_ended);
        pll_3_ended = now;
      end
      if (pll_4) begin
        if (now < pll_4_ended + LEAST_17) if (pll_4_ended > 0) miss(17, pll_4_ended);
        pll_4_ended = now;
      end
      if (pll_5) begin
        if (now < pll_5_ended + LEAST_18) if (pll_5_ended > 0) miss(18, pll_5_ended);
        pll_5_ended = now;
      end
      if (pll_6) begin
        if (now < pll_6_ended + LEAST_19) if (pll_6_ended > 0) miss(19, pll_6_ended);
        pll_6_ended = now;
      end
      if (pll_7) begin
        if (now < pll_7_ended + LEAST_20) if (pll_7_ended > 0) miss(20, pll_7_ended);
        pll_7_ended = now;
      end
      if (dclk_shift) begin
        if (now < din_changed_began + LEAST_21) if (din_changed_began > dclk_shift_ended) miss(21, din_changed_began);
        if (now < rsel_changed_began + LEAST_27) if (rsel_changed_began > dclk_shift_ended) miss(27, rsel_changed_began);
        if (now < xlatch_fell_began + LEAST_33) if (xlatch_fell_began > dclk_shift_ended) miss(33, xlatch_fell_began);
        dclk_shift_ended = now;
      end
      if (din_changed) begin
        if (now < dclk_shift_began + LEAST_22) if (dclk_shift_began > din_changed_ended) miss(22, dclk_shift_began);
        din_changed_ended = now;
      end
      if (dcdin_changed) begin
        if (now < dcclk_rose_began + LEAST_24) if (dcclk_rose_began > dcdin_changed_ended) miss(24, dcclk_rose_began);
        dcdin_changed_ended = now;
      end
      if (xenable_changed) begin
        if (now < dclk_valid_began + LEAST_26) if (dclk_valid_began > xenable_changed_ended) miss(26, dclk_valid_began);
        xenable_changed_ended = now;
      end
      if (rsel_changed) begin
        if (now < dclk_shift_began + LEAST_28) if (dclk_shift_began > rsel_changed_ended) miss(28, dclk_shift_began);
        if (now < dcclk_rose_began + LEAST_30) if (dcclk_rose_began > rsel_changed_ended) miss(30, dcclk_rose_began);
        if (now < xlatch_fell_began + LEAST_38) if (xlatch_fell_began > rsel_changed_ended) miss(38, xlatch_fell_began);
        if (now < xdclat_fell_began + LEAST_40) if (xdclat_fell_began > rsel_changed_ended) miss(40, xdclat_fell_began);
        rsel_changed_ended = now;
      end
      if (gsclk_unblanked) begin
        if (now < xlatch_changed_began + LEAST_32) if (xlatch_changed_began > gsclk_unblanked_ended) miss(32, xlatch_changed_began);
        gsclk_unblanked_ended = now;
      end
      if (xlatch_rose) begin
        if (now < dclk_shift_began + LEAST_34) if (dclk_shift_began > xlatch_rose_ended) miss(34, dclk_shift_began);
        if (now < rsel_changed_began + LEAST_37) if (rsel_changed_began > xlatch_rose_ended) miss(37, rsel_changed_began);
        xlatch_rose_ended = now;
      end
      if (xdclat_rose) begin
        if (now < dcclk_rose_began + LEAST_36) if (dcclk_rose_began > xdclat_rose_ended) miss(36, dcclk_rose_began);
        if (now < rsel_changed_began + LEAST_39) if (rsel_changed_began > xdclat_rose_ended) miss(39, rsel_changed_began);
        xdclat_rose_ended = now;
      end
      {dclk_valid, gsclk_valid, pll_1, pll_2, pll_3, pll_4, pll_5, pll_6, pll_7, dclk_shift, gsclk_unblanked} = 0;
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
