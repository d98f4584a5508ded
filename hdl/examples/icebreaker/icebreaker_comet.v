// A comet that circles the LEDs of one TLC5940, on an iCEBreaker. docs/fpga.md has the wiring.
// It has been simulated against the chip's model and built, but not run on a board.
`default_nettype none

module icebreaker_comet #(
    parameter CLK_HZ   = 12000000,
    parameter FRAME_HZ = 200        // a lap takes 256 frames
) (
    input  wire clk,
    input  wire button_n,  // starts again
    output wire green_n,   // lit once a frame has been shown
    output wire red_n,     // an open LED or a hot chip

    output wire sclk,
    output wire sin,
    output wire xlat,
    output wire blank,
    output wire gsclk,
    output wire vprg,
    output wire dcprg,
    input  wire xerr
);

  localparam integer FRAME_CLOCKS = CLK_HZ / FRAME_HZ;
  localparam TIMER_BITS = $clog2(FRAME_CLOCKS + 1);

  // Reset lasts 256 clocks beyond configuration and beyond the button.
  reg  [8:0] awake = 0;
  wire       rst = !awake[8];
  wire       released;

  tlc_sync button (.clk(clk), .d(button_n), .q(released));

  always @(posedge clk)
    if (!released) awake <= 0;
    else if (rst) awake <= awake + 1'b1;

  // Each frame is 16 writes, with `commit` on the last. A write is held until `ready`.
  reg [TIMER_BITS-1:0] timer;
  reg [           7:0] head;  // in sixteenths of the way from one LED to the next
  reg [           3:0] channel;
  reg                  writing;
  reg                  running;
  wire ready, shown, fault_open, fault_hot;
  wire last = &channel;

  always @(posedge clk) begin
    timer <= timer - 1'b1;
    if (timer == 0) begin
      timer   <= FRAME_CLOCKS[TIMER_BITS-1:0] - 1'b1;
      writing <= 1'b1;
    end
    if (writing && ready) begin
      channel <= channel + 1'b1;
      if (last) begin
        writing <= 1'b0;
        head    <= head + 1'b1;
      end
    end
    if (shown) running <= 1'b1;
    if (rst) {timer, head, channel, writing, running} <= 0;
  end

  // An LED brightens for 16 frames as the head arrives, and fades for 128.
  wire [7:0] age = head - {channel, 4'd0};
  wire [7:0] fading = age - 8'd16;
  wire [7:0] level = age < 16 ? {2{age[3:0]}} : fading[7] ? 8'd0 : ~{fading[6:0], 1'b0};

  // verilator lint_off PINCONNECTEMPTY
  tlc5940_ctrl #(
      .CLK_HZ(CLK_HZ), .CHIPS(1), .GAMMA_X100(220)
  ) leds (
      .clk(clk), .rst(rst),
      .ready(ready), .wr_en(writing), .wr_sel(2'd0), .wr_addr({12'd0, channel}), .wr_data({4'd0, level}),
      .commit(writing && last), .shown(shown),
      .cmd_valid(1'b0), .cmd(3'd0), .cmd_ready(), .status_chip(10'd0),
      .status_open(), .status_tested(), .status_hot(), .status_broken(),
      .fault_open(fault_open), .fault_hot(fault_hot), .fault_chain(),
      .sclk(sclk), .sin(sin), .xlat(xlat), .blank(blank), .gsclk(gsclk), .vprg(vprg), .vprg_hv(), .dcprg(dcprg),
      .row(), .sout(1'b0), .xerr(xerr)
  );
  // verilator lint_on PINCONNECTEMPTY

  assign green_n = !running;
  assign red_n   = !(fault_open || fault_hot);

endmodule

`default_nettype wire
