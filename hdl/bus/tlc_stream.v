// AXI4-Stream frame input: one grayscale value a beat, TLAST on the last. See docs/buses.md.
//
// A frame is gathered in a block RAM of its own and goes to the host port only once its length has
// proved right. Written straight through, a dropped frame would stay in the back buffer, and the
// next commit would show it.
`default_nettype none

module tlc_stream #(
    parameter WORDS = 16,
    parameter BITS  = 12
) (
    input wire clk,
    input wire rst,

    input  wire [15:0] s_axis_tdata,
    input  wire        s_axis_tlast,
    input  wire        s_axis_tvalid,
    output wire        s_axis_tready,

    input  wire hold,              // keep a whole frame waiting; one that has begun to leave goes on
    output reg  too_short = 1'b0,  // one clock for each dropped frame
    output reg  too_long = 1'b0,

    // `wr_en` stays high from a frame's first word to its commit.
    input  wire        ready,
    output reg         wr_en = 1'b0,
    output reg  [15:0] wr_addr = 0,
    output reg  [11:0] wr_data,
    output wire        commit
);

  localparam INDEX_BITS = $clog2(WORDS);
  localparam integer LAST = WORDS - 1;

  // Filling and emptying take turns, so they share `index`.
  (* ram_style = "block", no_rw_check *) reg [BITS-1:0] words[0:WORDS-1];
  reg [BITS-1:0] word;
  reg [INDEX_BITS-1:0] index = 0;
  reg full = 1'b0, overrun = 1'b0, last_word = 1'b0;

  wire at_end = index == LAST[INDEX_BITS-1:0];
  wire beat = s_axis_tvalid && !full;
  wire counted = beat && !overrun;
  wire fetch = full && (wr_en ? ready && !last_word : !hold);

  always @(posedge clk) begin
    if (counted) begin
      words[index] <= s_axis_tdata[BITS-1:0];
      index <= at_end || s_axis_tlast ? 0 : index + 1'b1;
      full <= at_end && s_axis_tlast;
    end
    if (beat) overrun <= (overrun || at_end) && !s_axis_tlast;
    {too_short, too_long} <= counted ? {s_axis_tlast && !at_end, at_end && !s_axis_tlast} : 2'b00;

    if (fetch) begin
      word <= words[index];
      wr_addr[INDEX_BITS-1:0] <= index;
      index <= at_end ? 0 : index + 1'b1;
      {wr_en, last_word, full} <= {1'b1, at_end, !at_end};
    end else if (ready) wr_en <= 1'b0;

    if (rst) {index, full, overrun, wr_en, too_short, too_long} <= 0;
  end

  always @* begin
    wr_data = 0;
    wr_data[BITS-1:0] = word;
  end

  assign s_axis_tready = !full;
  assign commit = wr_en && last_word;

  wire unused = &s_axis_tdata;

endmodule

`default_nettype wire
