// AXI4-Stream frame input: one grayscale value a beat, TLAST on the last. See docs/buses.md.
//
// A frame is gathered in a memory of its own and goes to the host port only once its length has
// proved right. Written straight through, a dropped frame would stay in the back buffer, and the
// next commit would show it.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_stream #(
    parameter WORDS      = 16,
    parameter BITS       = 12,
    parameter HARD_RESET = 0,
    parameter DATA_BITS  = 12
) (
    input wire clk,
    input wire rst,

    input  wire [15:0] s_axis_tdata,
    input  wire        s_axis_tlast,
    input  wire        s_axis_tvalid,
    output wire        s_axis_tready,

    input  wire hold,       // keep a whole frame waiting; one that has begun to leave goes on
    output reg  too_short,  // one clock for each dropped frame
    output reg  too_long,

    // `wr_en` stays high from a frame's first word to its commit.
    input  wire                 ready,
    output reg                  wr_en,
    output wire [         15:0] wr_addr,
    output wire [DATA_BITS-1:0] wr_data,
    output wire                 commit
);

  localparam INDEX_BITS = $clog2(WORDS);
  localparam integer LAST = WORDS - 1;

  // Filling and emptying take turns, so they share `index`.
  (* no_rw_check *) reg [BITS-1:0] words[0:WORDS-1];
  reg [INDEX_BITS-1:0] index;
  reg full;     // a whole frame is in, and its last word has not been fetched
  reg overrun;  // the frame that arrives has too many words

  // The word that is offered to the host port.
  reg [BITS-1:0] word;
  reg [INDEX_BITS-1:0] word_index;
  reg last_word;

  wire at_end = index == LAST[INDEX_BITS-1:0];
  wire beat = s_axis_tvalid && !full;
  wire counted = beat && !overrun;
  wire fetch = full && (wr_en ? ready && !last_word : !hold);

  initial
    if (HARD_RESET == 0) begin
      index     = 0;
      full      = 1'b0;
      overrun   = 1'b0;
      wr_en     = 1'b0;
      too_short = 1'b0;
      too_long  = 1'b0;
    end

  always @(posedge clk) begin
    if (counted) begin
      words[index] <= s_axis_tdata[BITS-1:0];
      index        <= at_end || s_axis_tlast ? 0 : index + 1'b1;
      full         <= at_end && s_axis_tlast;
    end
    if (beat) overrun <= (overrun || at_end) && !s_axis_tlast;
    too_short <= counted && s_axis_tlast && !at_end;
    too_long  <= counted && !s_axis_tlast && at_end;

    if (fetch) begin
      word       <= words[index];
      word_index <= index;
      last_word  <= at_end;
      index      <= at_end ? 0 : index + 1'b1;
      full       <= !at_end;
      wr_en      <= 1'b1;
    end else if (ready) wr_en <= 1'b0;

    if (rst) begin
      index     <= 0;
      full      <= 1'b0;
      overrun   <= 1'b0;
      wr_en     <= 1'b0;
      too_short <= 1'b0;
      too_long  <= 1'b0;
    end
  end

  assign s_axis_tready = !full;
  assign wr_addr       = {{16 - INDEX_BITS{1'b0}}, word_index};
  assign wr_data       = {{DATA_BITS - BITS{1'b0}}, word};
  assign commit        = wr_en && last_word;

  wire unused = &s_axis_tdata;

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
