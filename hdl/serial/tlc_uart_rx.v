// A UART's receiver: 8 data bits, no parity, one stop bit or more. Each bit is sampled in its middle.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_uart_rx #(
    parameter CLK_HZ     = 60000000,
    parameter BAUD       = 115200,
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,
    input wire rx,

    output wire       busy,
    output reg        arrives,  // one clock, with `data`
    output reg  [7:0] data,
    output reg        broken    // one clock, in place of `arrives`: the stop bit was low
);

  generate
    if (BAUD < 1 || BAUD > CLK_HZ / 8) begin : g_baud
      BAUD_must_be_1_to_an_eighth_of_CLK_HZ stop ();
    end
  endgenerate

  // `phase` overflows once a bit, to within 0.05 %, so a bit need not be a whole number of clocks.
  localparam PHASE_BITS = $clog2(CLK_HZ / BAUD + 1) + 10;
  localparam [63:0] HZ = 64'd1 * CLK_HZ;
  localparam [63:0] STEP = ((64'd1 << PHASE_BITS) * BAUD + HZ / 2) / HZ;
  // Half a bit, and the clock that seeing the start bit and seeing the overflow lose between them.
  localparam [63:0] START = (64'd1 << (PHASE_BITS - 1)) + STEP;

  wire line;

  // It starts as low, so that only a real falling edge begins a byte.
  tlc_sync #(
      .HARD_RESET(HARD_RESET)
  ) pin (
      .clk(clk),
      .rst(rst),
      .d  (rx),
      .q  (line)
  );

  reg line_was;
  reg [3:0] left;  // bits, with the start and stop bits
  reg [PHASE_BITS-1:0] phase;

  wire [PHASE_BITS:0] next_phase = {1'b0, phase} + STEP[PHASE_BITS:0];
  wire samples = busy && next_phase[PHASE_BITS];

  assign busy = left != 0;

  initial
    if (HARD_RESET == 0) begin
      line_was = 1'b0;
      left     = 0;
      arrives  = 1'b0;
      broken   = 1'b0;
    end

  always @(posedge clk) begin
    line_was <= line;
    phase    <= busy ? next_phase[PHASE_BITS-1:0] : START[PHASE_BITS-1:0];
    arrives  <= samples && left == 1 && line;
    broken   <= samples && left == 1 && !line;

    if (samples) begin
      left <= left == 10 && line ? 4'd0 : left - 1'b1;  // a start bit that is over so soon was a spike
      if (left != 1) data <= {line, data[7:1]};
    end else if (!busy && line_was && !line) left <= 10;

    if (rst) begin
      line_was <= 1'b0;
      left     <= 0;
      arrives  <= 1'b0;
      broken   <= 1'b0;
    end
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
