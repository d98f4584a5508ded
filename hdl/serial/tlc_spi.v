// An SPI slave that takes one frame for each chip select, most significant bit first. See docs/serial.md.
// The pins are sampled with `clk`, which must be at least four times as fast as `spi_sck`.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_spi #(
    parameter WORDS      = 16,  // values in a frame
    parameter BYTES      = 1,   // to a value
    parameter BITS       = 12,  // of a value, as the controller takes it
    parameter DATA_BITS  = 12,  // of the controller's wr_data
    parameter MODE       = 0,   // 2 * CPOL + CPHA
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input wire spi_cs_n,
    input wire spi_sck,
    input wire spi_mosi,

    // To the controller, whose wr_sel is 0.
    input  wire                 ready,
    output wire                 wr_en,
    output wire [         15:0] wr_addr,
    output wire [DATA_BITS-1:0] wr_data,
    output wire                 commit,

    output wire [15:0] dropped_frames,  // good, but the next came before the display could take them
    output wire [15:0] bad_frames       // short, long or garbled
);

  generate
    if (MODE < 0 || MODE > 3) begin : g_mode
      MODE_must_be_0_to_3 stop ();
    end
  endgenerate

  wire cs_n, sck, mosi;

  // Chip select starts as low, so that only a real high level sets `listening`.
  tlc_sync #(
      .WIDTH     (3),
      .HARD_RESET(HARD_RESET)
  ) pins (
      .clk(clk),
      .rst(rst),
      .d  ({spi_cs_n, spi_sck, spi_mosi}),
      .q  ({cs_n, sck, mosi})
  );

  reg listening;  // not to the rest of a frame that a reset cut
  reg sck_was;
  reg [2:0] bits;  // of this byte
  reg [7:0] data;
  reg arrives;
  reg clocked;  // a chip select without clocks is no frame

  wire sampling_level = MODE == 0 || MODE == 3;
  wire samples = listening && !cs_n && sck != sck_was && sck == sampling_level;

  // The last byte may arrive on the clock on which chip select is seen high.
  wire ends = cs_n && clocked && !arrives;

  initial
    if (HARD_RESET == 0) begin
      listening = 1'b0;
      bits      = 0;
      arrives   = 1'b0;
      clocked   = 1'b0;
    end

  always @(posedge clk) begin
    sck_was <= sck;
    arrives <= samples && bits == 7;
    if (cs_n) listening <= 1'b1;

    if (samples) begin
      data    <= {data[6:0], mosi};
      bits    <= bits + 1'b1;
      clocked <= 1'b1;
    end

    if (ends || rst) begin
      bits    <= 0;
      clocked <= 1'b0;
    end
    if (rst) begin
      listening <= 1'b0;
      arrives   <= 1'b0;
    end
  end

  tlc_byte_frames #(
      .WORDS     (WORDS),
      .BYTES     (BYTES),
      .BITS      (BITS),
      .DATA_BITS (DATA_BITS),
      .HARD_RESET(HARD_RESET)
  ) frames (
      .clk           (clk),
      .rst           (rst),
      .arrives       (arrives),
      .data          (data),
      .ends          (ends),
      .garbled       (bits != 0),
      .ready         (ready),
      .wr_en         (wr_en),
      .wr_addr       (wr_addr),
      .wr_data       (wr_data),
      .commit        (commit),
      .dropped_frames(dropped_frames),
      .bad_frames    (bad_frames)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
