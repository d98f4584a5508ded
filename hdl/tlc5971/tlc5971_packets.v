// The words of a frame, for the serializer: a packet of 224 bits for each chip, the far one's first
// (SBVS146D, Figure 32). A packet is 16 fields: the write command with the function bits, the
// brightness of blue, green and red, and the grayscale of OUTB3 down to OUTR0.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5971_packets #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter CHANNEL_BITS = 5,
    parameter GROUP_BITS   = 2
) (
    input wire clk,

    input  wire rewinds,      // to the frame's first word
    input  wire dark,         // send the BLANK bit, and zeros for all values
    output wire packet_ends,  // its last word is taken
    output wire frame_ends,

    // The front buffers.
    output reg  [CHANNEL_BITS-1:0] channel,
    input  wire [    LANES*16-1:0] levels,
    output reg  [  GROUP_BITS-1:0] group,
    input  wire [     LANES*7-1:0] brightness,

    output wire [LANES*16-1:0] words,
    output wire [         3:0] last_bit,
    input  wire                takes
);

  localparam [5:0] WRITE = 6'h25;
  // Outputs switch on the rising edge of the chip's own oscillator. The period repeats, and a latch does not restart it.
  localparam [0:0] OUTTMG = 1, EXTGCK = 0, TMGRST = 0, DSPRPT = 1;
  localparam integer LAST_CHANNEL = 12 * CHIPS - 1, LAST_GROUP = 3 * CHIPS - 1;

  reg [3:0] field;

  wire at_command = field == 0;
  wire at_level = field[3:2] != 0;
  wire [15:0] command = {WRITE, OUTTMG, EXTGCK, TMGRST, DSPRPT, dark, 5'd0};

  assign last_bit    = at_command ? 4'd10 : at_level ? 4'd15 : 4'd6;
  assign packet_ends = takes && field == 15;
  assign frame_ends  = packet_ends && channel == 0;

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [15:0] value = at_level ? levels[lane*16+:16] : {brightness[lane*7+:7], 9'd0};
      assign words[lane*16+:16] = at_command ? command : dark ? 16'd0 : value;
    end
  endgenerate

  always @(posedge clk)
    if (rewinds) begin
      field   <= 0;
      channel <= LAST_CHANNEL[CHANNEL_BITS-1:0];
      group   <= LAST_GROUP[GROUP_BITS-1:0];
    end else if (takes) begin
      field <= field + 1'b1;
      if (at_level) channel <= channel - 1'b1;
      else if (!at_command) group <= group - 1'b1;
    end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
