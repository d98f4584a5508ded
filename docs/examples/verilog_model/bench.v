// Two TLC5940 models in a chain, with no Python. It writes dot correction and grayscale, measures
// the light, opens an LED, and finds it through XERR and SOUT.
// With -DPLANT_BUG, SIN changes 2 ns before SCLK rises, and the run fails.
`timescale 1ns / 1ps

module bench;

  localparam CHIPS = 2;
`ifdef PLANT_BUG
  localparam SETUP = 2;
`else
  localparam SETUP = 25;
`endif

  reg sclk = 0, sin = 0, xlat = 0, blank = 1, gsclk = 0, vprg = 0;
  wire between, sout;
  wire [31:0] led_on;
  wire [31:0] near_errors, far_errors;
  wire xerr;
  pullup (xerr);

  tlc5940_model #(.CHAIN(CHIPS), .STOP_ON_ERROR(1)) near_chip (
      .sclk(sclk), .sin(sin), .xlat(xlat), .blank(blank), .gsclk(gsclk),
      .vprg(vprg), .vprg_hv(1'b0), .dcprg(1'b1), .mode(1'b0),
      .sout(between), .xerr(xerr), .led_on(led_on[15:0]), .errors(near_errors)
  );
  tlc5940_model #(.CHAIN(CHIPS), .STOP_ON_ERROR(1)) far_chip (
      .sclk(sclk), .sin(between), .xlat(xlat), .blank(blank), .gsclk(gsclk),
      .vprg(vprg), .vprg_hv(1'b0), .dcprg(1'b1), .mode(1'b0),
      .sout(sout), .xerr(xerr), .led_on(led_on[31:16]), .errors(far_errors)
  );

  // The driver. Put your own design here.

  reg [192*CHIPS-1:0] read_back;  // SOUT just before each clock

  task send_bit(input value);
    begin
      #(50 - SETUP) sin = value;
      #(SETUP) read_back = {read_back[192*CHIPS-2:0], sout};
      sclk = 1;
      #50 sclk = 0;
    end
  endtask

  // Channel n gets first + n. The last channel goes first, from its top bit.
  task send_frame(input integer bits, input integer first);
    integer n, value;
    for (n = 16 * CHIPS * bits - 1; n >= 0; n = n - 1) begin
      value = first + n / bits;
      send_bit(value[n%bits]);
    end
  endtask

  task latch;
    begin
      #50 xlat = 1;
      #50 xlat = 0;
      #50;
    end
  endtask

  task count(input integer clocks);
    repeat (clocks) begin
      #50 gsclk = 1;
      #50 gsclk = 0;
    end
  endtask

  // The test.

  task check(input ok, input [8*48-1:0] what);
    if (ok === 1'b1) $display("ok: %0s", what);
    else $fatal(1, "wrong: %0s", what);
  endtask

  time on_at = 0, lit_for = 0;
  always @(posedge led_on[21]) on_at <= $time;
  always @(negedge led_on[21]) lit_for <= $time - on_at;

  initial begin
    #100 vprg = 1;
    send_frame(6, 20);
    latch;
    vprg = 0;
    send_frame(12, 100);
    latch;
    check(far_chip.gs[5] == 121 && far_chip.dc[5] == 41, "channel 21 has its values");

    blank = 0;
    count(4096);
    blank = 1;
    check(lit_for == 121 * 100, "it is lit for 121 clocks");

    far_chip.set_open(5, 1);
    send_frame(12, 100);
    latch;
    blank = 0;
    count(20);
    check(xerr == 0, "its open LED pulls XERR low");

    // The first clock after a latch loads status. The far chip's comes out first: LOD15 to LOD0, then TEF.
    send_bit(0);
    send_frame(12, 100);
    $display("LOD: far chip %b, near chip %b", read_back[383-:16], read_back[191-:16]);
    check(read_back[383-:17] == {16'h0020, 1'b0} && read_back[191-:17] == 0, "status names that LED alone");

    near_chip.summary;
    far_chip.summary;
    check(near_errors == 0 && far_errors == 0, "no rule was broken");
    $display("PASS");
    $finish;
  end

endmodule
