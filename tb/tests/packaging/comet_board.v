// The board around the example: its oscillator, and a faster animation.
`timescale 1ps / 1ps
module comet_board;
  reg clk = 1'b0, button_n = 1'b1, uart_rx = 1'b1, xerr;
  wire green_n, red_n, sclk, sin, xlat, blank, gsclk, vprg, dcprg;

  always #41668 clk = !clk;

  icebreaker_comet #(.FRAME_HZ(1000)) fpga (
      .clk(clk), .button_n(button_n), .green_n(green_n), .red_n(red_n), .xerr(xerr), .uart_rx(uart_rx),
      .sclk(sclk), .sin(sin), .xlat(xlat), .blank(blank), .gsclk(gsclk), .vprg(vprg), .dcprg(dcprg)
  );
endmodule
