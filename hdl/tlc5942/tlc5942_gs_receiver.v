// What comes out of GSSOUT in a pass:
//
//   192 bits for each chip, the far chip's first, each led by 17 of status ..... signature
//
// The signature goes in at the start of the pass. It returns on time only through an unbroken chain
// of the right length, whatever the frame holds. Slots are those of tlc5942_gs_sender.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5942_gs_receiver #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter CHANNEL_BITS = 5
) (
    input wire clk,

    input  wire             rewind,  // between passes
    input  wire             rise,
    input  wire             fall,
    input  wire [LANES-1:0] gssout,

    output wire             signature_bit,  // to be sent
    output wire [LANES-1:0] wrong,          // for a clock: this is not the signature

    output reg  [CHANNEL_BITS-1:0] channel,         // whose 12 bits are coming out
    output reg  [       LANES-1:0] bits,
    output wire                    in_chain,
    output reg                     take_status,     // for a clock: `bits` are LOD or TEF
    output reg                     take_channel,    // for a clock, late in each channel
    output reg                     take_chip        // for a clock, later still in OUT0
);

  localparam [1:0] LOADING = 2'd0;  // the first clock makes the chips load their status
  localparam [1:0] CHAIN = 2'd1;
  localparam [1:0] ECHO = 2'd2;  // of the signature
  localparam [1:0] DONE = 2'd3;

  localparam integer LAST_CHANNEL = 16 * CHIPS - 1;
  localparam [11:0] SIGNATURE = 12'b0101_1000_1101;
  // A bit is sent a slot before the chips take it. The first, 0, goes in LOADING.
  localparam [11:0] SENT = SIGNATURE << 1;

  reg [1:0] state;
  reg [3:0] bit_index;
  reg signing;

  wire word_ends = bit_index == 0;
  wire [3:0] chip_output = channel[3:0];
  // LOD15 to LOD0 and TEF stand in place of OUT15's word and five bits of OUT14's.
  wire is_status = chip_output == 4'd15 || chip_output == 4'd14 && bit_index >= 4'd7;

  assign signature_bit = signing && SENT[bit_index];
  assign wrong = fall && state == ECHO ? bits ^ {LANES{SIGNATURE[bit_index]}} : 0;
  assign in_chain = state == CHAIN;

  always @(posedge clk) begin
    take_status  <= fall && is_status;
    take_channel <= fall && bit_index == 4'd2;
    take_chip    <= fall && in_chain && bit_index == 4'd1 && chip_output == 0;
  end

  // GSSOUT is taken as the next rise is launched: a whole period after the rise that moved it.
  always @(posedge clk) if (rise) bits <= gssout;

  always @(posedge clk)
    if (rewind) begin
      state     <= LOADING;
      bit_index <= 0;
      channel   <= LAST_CHANNEL[CHANNEL_BITS-1:0];
      signing   <= 1'b0;
    end else if (fall && word_ends) begin
      bit_index <= 4'd11;
      signing   <= state == LOADING;
      case (state)
        LOADING: state <= CHAIN;
        CHAIN: begin
          channel <= channel - 1'b1;
          if (channel == 0) state <= ECHO;
        end
        default: state <= DONE;
      endcase
    end else if (fall) bit_index <= bit_index - 1'b1;

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
