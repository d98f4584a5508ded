// One TLC5940 on an iCEBreaker. It plays the TPM2 frames that come over the board's USB serial port, and until the
// first one a comet that circles the LEDs. docs/fpga.md has the wiring.
// It has been simulated against the chip's model and built, but not run on a board.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module icebreaker_comet #(
    parameter CLK_HZ   = 12000000,
    parameter FRAME_HZ = 200,       // a lap takes 256 frames
    parameter BAUD     = 115200,
    parameter VALUES   = 16         // bytes in a TPM2 frame; 18 for a program that sends only RGB pixels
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
    input  wire xerr,

    input wire uart_rx
);

  localparam integer FRAME_CLOCKS = CLK_HZ / FRAME_HZ;

  // Reset lasts 256 clocks beyond configuration and beyond the button.
  reg  [8:0] awake;
  wire       rst = !awake[8];
  wire       released;

  tlc_sync button (.clk(clk), .rst(1'b0), .d(button_n), .q(released));

  initial awake = 0;

  always @(posedge clk)
    if (!released) awake <= 0;
    else if (rst) awake <= awake + 1'b1;

  // Each frame is 16 writes, with `commit` on the last. A write is held until `ready`.
  reg [7:0] head;  // in sixteenths of the way from one LED to the next
  reg [3:0] channel;
  reg       writing;
  reg       running;
  wire frame_due, ready, shown, fault_open, fault_hot;
  wire last = &channel;

  tlc_timer #(
      .LONGEST(FRAME_CLOCKS), .HARD_RESET(1)
  ) frames (
      .clk(clk), .rst(rst), .start(frame_due), .clocks(FRAME_CLOCKS), .done(frame_due)
  );

  always @(posedge clk) begin
    if (frame_due) writing <= 1'b1;
    if (writing && ready) begin
      channel <= channel + 1'b1;
      if (last) begin
        writing <= 1'b0;
        head    <= head + 1'b1;
      end
    end
    if (shown) running <= 1'b1;
    if (rst) begin
      head    <= 0;
      channel <= 0;
      writing <= 1'b0;
      running <= 1'b0;
    end
  end

  // An LED brightens for 16 frames as the head arrives, and fades for 128.
  wire [7:0] age = head - {channel, 4'd0};
  wire [7:0] fading = age - 8'd16;
  wire [7:0] level = age < 16 ? {2{age[3:0]}} : fading[7] ? 8'd0 : ~{fading[6:0], 1'b0};

  // The first good frame takes the host port from the comet, and overwrites whatever the comet had begun.
  wire uart_writes, uart_commits;
  wire [15:0] uart_addr;
  wire [11:0] uart_data;
  reg taken;
  wire playing = taken || uart_writes;

  always @(posedge clk) taken <= playing && !rst;

  // verilator lint_off PINCONNECTEMPTY
  tlc_tpm2 #(
      .CLK_HZ(CLK_HZ), .BAUD(BAUD), .WORDS(VALUES), .BITS(8)
  ) uart (
      .clk(clk), .rst(rst), .uart_rx(uart_rx),
      .ready(ready), .wr_en(uart_writes), .wr_addr(uart_addr), .wr_data(uart_data), .commit(uart_commits),
      .dropped_frames(), .bad_frames()
  );

  tlc5940_ctrl #(
      .CLK_HZ(CLK_HZ), .CHIPS(1), .GAMMA_X100(220)
  ) leds (
      .clk(clk), .rst(rst),
      .ready(ready), .wr_sel(2'd0), .shown(shown),
      .wr_en  (playing ? uart_writes : writing),
      .wr_addr(playing ? uart_addr : {12'd0, channel}),
      .wr_data(playing ? uart_data : {4'd0, level}),
      .commit (playing ? uart_commits : writing && last),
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

// verilator lint_on TIMESCALEMOD
`default_nettype wire
