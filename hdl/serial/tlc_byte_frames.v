// Gathers bytes into frames, and gives each whole frame to a controller's host port. See docs/serial.md.
//
// The sender cannot wait, so there are two buffers. One fills while the other holds the newest whole frame, and they
// swap when a frame has proved good. A frame that is still waiting then is dropped: the display ends on the last one.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_byte_frames #(
    parameter WORDS      = 16,
    parameter BYTES      = 1,
    parameter BITS       = 12,
    parameter DATA_BITS  = 12,
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input wire       arrives,
    input wire [7:0] data,
    input wire       ends,     // never with `arrives`
    input wire       garbled,  // with `ends`: the frame is bad whatever its length

    input  wire                 ready,
    output reg                  wr_en,
    output wire [         15:0] wr_addr,
    output wire [DATA_BITS-1:0] wr_data,
    output wire                 commit,

    output reg [15:0] dropped_frames,
    output reg [15:0] bad_frames
);

  generate
    if (WORDS < 1 || WORDS > 65536) begin : g_words
      WORDS_must_be_1_to_65536 stop ();
    end
    if (BYTES != 1 && BYTES != 2) begin : g_bytes
      BYTES_must_be_1_or_2 stop ();
    end
    if (BITS < 1 || BITS > DATA_BITS) begin : g_bits
      BITS_must_be_1_to_DATA_BITS stop ();
    end
    if (DATA_BITS < 1 || DATA_BITS > 16) begin : g_data_bits
      DATA_BITS_must_be_1_to_16 stop ();
    end
    if (HARD_RESET != 0 && HARD_RESET != 1) begin : g_hard_reset
      HARD_RESET_must_be_0_or_1 stop ();
    end
  endgenerate

  localparam INDEX_BITS = WORDS > 1 ? $clog2(WORDS) : 1;
  localparam STORED_BITS = BYTES == 1 && BITS > 8 ? 8 : BITS;
  localparam integer LAST = WORDS - 1;

  // Filling.

  reg bank;  // the buffer that fills
  reg [INDEX_BITS-1:0] fill_index;
  reg [7:0] high_byte;
  reg halfway;  // a value's low byte is due
  reg full;
  reg too_long;

  wire stores = arrives && !full && (BYTES == 1 || halfway);
  wire accepted = ends && full && !too_long && !garbled;
  wire [15:0] received = BYTES == 2 ? {high_byte, data} : {8'd0, data} >> (8 - STORED_BITS);

  initial
    if (HARD_RESET == 0) begin
      bank       = 1'b0;
      fill_index = 0;
      halfway    = 1'b0;
      full       = 1'b0;
      too_long   = 1'b0;
      bad_frames = 0;
    end

  always @(posedge clk) begin
    if (arrives) begin
      high_byte <= data;
      halfway   <= !halfway;
      if (full) too_long <= 1'b1;
    end
    if (stores) begin
      fill_index <= fill_index + 1'b1;
      full       <= fill_index == LAST[INDEX_BITS-1:0];
    end

    if (accepted) bank <= !bank;
    else if (ends) bad_frames <= bad_frames + 1'b1;

    if (ends || rst) begin
      fill_index <= 0;
      halfway    <= 1'b0;
      full       <= 1'b0;
      too_long   <= 1'b0;
    end
    if (rst) begin
      bank       <= 1'b0;
      bad_frames <= 0;
    end
  end

  // Sending. A frame is written on consecutive clocks, or begun again: `ready` falls in the middle only if the
  // controller is reset, which clears what it had been given.

  reg waiting;  // the other buffer holds a frame that has not been committed
  reg [INDEX_BITS-1:0] read_index, word_index;
  reg last_word;
  wire [STORED_BITS-1:0] word;

  wire committed = commit && ready;
  wire fetches = waiting && ready && !commit && !accepted;

  initial
    if (HARD_RESET == 0) begin
      waiting        = 1'b0;
      wr_en          = 1'b0;
      read_index     = 0;
      dropped_frames = 0;
    end

  always @(posedge clk) begin
    wr_en      <= fetches;
    read_index <= fetches ? read_index + 1'b1 : 0;
    word_index <= read_index;
    last_word  <= read_index == LAST[INDEX_BITS-1:0];

    if (committed) waiting <= 1'b0;
    if (accepted) waiting <= 1'b1;
    if (accepted && waiting && !committed) dropped_frames <= dropped_frames + 1'b1;

    if (rst) begin
      waiting        <= 1'b0;
      wr_en          <= 1'b0;
      read_index     <= 0;
      dropped_frames <= 0;
    end
  end

  tlc_ram #(
      .BITS (STORED_BITS),
      .WORDS(2 * (WORDS > 1 ? WORDS : 2))
  ) buffers (
      .clk       (clk),
      .write     (stores),
      .write_addr({fill_index, bank}),
      .write_data(received[STORED_BITS-1:0]),
      .read      (fetches),
      .read_addr ({read_index, !bank}),
      .read_data (word)
  );

  // A byte is repeated to fill a wider value, so that FFh is full scale.
  wire [2*STORED_BITS-1:0] repeated = {word, word};

  assign wr_addr = {{16 - INDEX_BITS{1'b0}}, word_index};
  assign wr_data = {{DATA_BITS - BITS{1'b0}}, repeated[2*STORED_BITS-1-:BITS]};
  assign commit  = wr_en && last_word;

  wire unused = &{received, repeated};

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
