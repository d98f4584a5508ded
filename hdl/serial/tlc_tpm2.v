// A UART that takes frames as TPM2 packets: C9h, DAh, the length with its high byte first, the data, 36h.
// See docs/serial.md.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_tpm2 #(
    parameter CLK_HZ     = 60000000,
    parameter BAUD       = 115200,
    parameter WORDS      = 16,        // values in a frame
    parameter BYTES      = 1,         // to a value
    parameter BITS       = 12,        // of a value, as the controller takes it
    parameter DATA_BITS  = 12,        // of the controller's wr_data
    parameter PAUSE_US   = 20000,     // a packet that stops for this long is given up
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input wire uart_rx,

    // To the controller, whose wr_sel is 0.
    input  wire                 ready,
    output wire                 wr_en,
    output wire [         15:0] wr_addr,
    output wire [DATA_BITS-1:0] wr_data,
    output wire                 commit,

    output wire [15:0] dropped_frames,  // good, but the next came before the display could take them
    output wire [15:0] bad_frames       // short, long or garbled
);

  localparam integer LENGTH = WORDS * BYTES;
  localparam [63:0] PAUSE = (64'd1 * CLK_HZ * PAUSE_US + 999999) / 1000000;

  generate
    if (LENGTH > 65535) begin : g_length
      WORDS_times_BYTES_must_be_at_most_65535 stop ();
    end
    if (PAUSE_US < 1 || PAUSE_US > 1000000) begin : g_pause_us
      PAUSE_US_must_be_1_to_1000000 stop ();
    end
  endgenerate

  localparam [7:0] START_BYTE = 8'hC9, DATA_PACKET = 8'hDA, END_BYTE = 8'h36;
  localparam [2:0] IDLE = 0, TYPE = 1, LENGTH_HIGH = 2, LENGTH_LOW = 3, DATA = 4, CLOSE = 5;
  localparam COUNT_BITS = $clog2(LENGTH + 1);

  wire receiving, arrives, broken, paused;
  wire [7:0] data;

  tlc_uart_rx #(
      .CLK_HZ    (CLK_HZ),
      .BAUD      (BAUD),
      .HARD_RESET(HARD_RESET)
  ) uart (
      .clk    (clk),
      .rst    (rst),
      .rx     (uart_rx),
      .busy   (receiving),
      .arrives(arrives),
      .data   (data),
      .broken (broken)
  );

  tlc_timer #(
      .LONGEST   (PAUSE[31:0]),
      .HARD_RESET(HARD_RESET)
  ) silence (
      .clk   (clk),
      .rst   (rst),
      .start (receiving),
      .clocks(PAUSE[31:0]),
      .done  (paused)
  );

  (* fsm_encoding = "none" *) reg [2:0] state;
  reg [COUNT_BITS-1:0] left;  // data bytes, with this one
  reg ends, garbled;

  // A wrong length is not trusted to say where its packet ends: it may be garbled, and swallow many good ones.
  reg fits;
  always @*
    case (state)
      TYPE:        fits = data == DATA_PACKET;
      LENGTH_HIGH: fits = data == LENGTH[15:8];
      LENGTH_LOW:  fits = data == LENGTH[7:0];
      DATA:        fits = 1'b1;
      CLOSE:       fits = data == END_BYTE;
      default:     fits = 1'b0;
    endcase

  wire in_frame = state >= LENGTH_HIGH && state <= CLOSE;
  wire closes = arrives && fits && state == CLOSE;
  wire fails = broken || paused || arrives && !fits;

  initial
    if (HARD_RESET == 0) begin
      state = IDLE;
      ends  = 1'b0;
    end

  always @(posedge clk) begin
    ends    <= closes || fails && in_frame;
    garbled <= fails;

    if (state != DATA) left <= LENGTH[COUNT_BITS-1:0];
    else if (arrives) left <= left - 1'b1;

    if (fails) state <= arrives && data == START_BYTE ? TYPE : IDLE;
    else if (closes || state > CLOSE) state <= IDLE;
    else if (arrives && (state != DATA || left == 1)) state <= state + 1'b1;

    if (rst) begin
      state <= IDLE;
      ends  <= 1'b0;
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
      .arrives       (arrives && state == DATA),
      .data          (data),
      .ends          (ends),
      .garbled       (garbled),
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
