// Takes a committed frame, has it shifted while the one before it shows, and latches it inside a
// pulse of BLANK (SBVS114B, Figure 3).
//
// A reset raises BLANK at once. A shift that has begun is finished and latched in the dark, so that
// every latch follows exactly one frame of clocks.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5947_sequencer #(
    parameter CHANNELS     = 24,  // of one lane
    parameter CHANNEL_BITS = 6,
    parameter BLANK_LEAD   = 1,   // from BLANK's rise to XLAT's
    parameter LATCH_HIGH   = 1,
    parameter RECOVERY     = 1,   // after XLAT; the longest of these three
    parameter SHOW         = 1,   // the least that BLANK stays low
    parameter HARD_RESET   = 0
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,

    output wire copy,
    input  wire copied,
    output reg  shown,

    // The front buffer's word at `channel` is offered to the serializer.
    output reg  [CHANNEL_BITS-1:0] channel,
    output wire                    offered,
    input  wire                    takes,
    input  wire                    shifting,

    output reg xlat,
    output reg blank
);

  localparam [2:0] IDLE = 0, SHIFT = 1, WAIT = 2, DARKEN = 3, LATCH = 4;
  localparam integer LAST_CHANNEL = CHANNELS - 1;

  (* fsm_encoding = "none" *) reg [2:0] state;
  reg wanted;  // no reset has come since this frame was copied
  wire timed, show_timed;

  wire has_shown = show_timed || blank;  // the dark need not last
  wire darkens = state == WAIT && !shifting && has_shown;
  wire latches = state == DARKEN && timed;
  wire ends = state == LATCH && timed;
  wire lights = ends && wanted;

  assign copy    = state == IDLE && timed;
  assign offered = state == SHIFT;

  tlc_timer #(
      .LONGEST   (RECOVERY),
      .FIRST     (RECOVERY),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (darkens || latches || ends),
      .clocks(darkens ? BLANK_LEAD : latches ? LATCH_HIGH : RECOVERY),
      .done  (timed)
  );

  tlc_timer #(
      .LONGEST   (SHOW),
      .FIRST     (SHOW),
      .HARD_RESET(HARD_RESET)
  ) show_timer (
      .clk   (clk),
      .rst   (rst),
      .start (lights),
      .clocks(SHOW),
      .done  (show_timed)
  );

  initial
    if (HARD_RESET == 0) begin
      state  = IDLE;
      wanted = 1'b0;
      shown  = 1'b0;
      xlat   = 1'b0;
      blank  = 1'b1;
    end

  always @(posedge clk) begin
    case (state)
      IDLE:    if (copied && !rst) state <= SHIFT;
      SHIFT:   if (takes && channel == 0) state <= WAIT;
      WAIT:    if (darkens) state <= DARKEN;
      DARKEN:  if (latches) state <= LATCH;
      LATCH:   if (ends) state <= IDLE;
      default: state <= IDLE;
    endcase

    // The far chip's OUT23 goes first.
    if (state != SHIFT) channel <= LAST_CHANNEL[CHANNEL_BITS-1:0];
    else if (takes) channel <= channel - 1'b1;

    if (copied) wanted <= 1'b1;
    if (darkens) blank <= 1'b1;
    if (lights) blank <= 1'b0;
    xlat  <= latches || state == LATCH && !timed;
    shown <= lights;

    if (rst) begin
      wanted <= 1'b0;
      shown  <= 1'b0;
      blank  <= 1'b1;
    end
    if (hard_rst) begin
      state <= IDLE;
      xlat  <= 1'b0;
    end
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
