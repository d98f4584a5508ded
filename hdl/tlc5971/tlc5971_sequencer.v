// Decides which frame is sent, and ends each with the pause that latches it.
//
// The chip has no BLANK pin, so power-up and a reset send a dark frame. A reset in mid-frame must not
// stop the clock, as the pause would latch one chip's packet into another. The packet is finished, and
// the dark frame follows it at once and pushes the unwanted packets out of the chain.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5971_sequencer #(
    parameter PAUSE      = 1,
    parameter SHOW       = 1,  // the least from one frame to the next
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,

    input  wire pending,
    output wire copy,
    input  wire copied,
    output reg  shown,

    output wire rewinds,
    output reg  dark,         // the last frame that was begun is a dark one
    input  wire packet_ends,
    input  wire frame_ends,

    output wire offered,
    input  wire shifting
);

  localparam [1:0] IDLE = 0, COPY = 1, SEND = 2, DRAIN = 3;

  reg [1:0] state;
  reg dark_due;
  wire paused, show_timed;

  wire has_shown = show_timed || dark;  // the dark need not last
  wire at_rest = state == IDLE && paused;
  wire darkens = dark_due && (at_rest || packet_ends || state == DRAIN);
  // Once the clock stops, nothing can keep the frame from being latched.
  wire ends = state == DRAIN && !shifting && !dark_due && (dark || !rst);
  wire copies = copy && pending;

  assign copy    = at_rest && has_shown && !dark_due;
  assign offered = state == SEND;
  assign rewinds = !offered || darkens;

  // A hard reset may have stopped the clock, so it begins a pause too.
  tlc_timer #(
      .LONGEST   (PAUSE),
      .FIRST     (PAUSE),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (ends),
      .clocks(PAUSE),
      .done  (paused)
  );

  // Every frame takes equally long from its copy to its latch.
  tlc_timer #(
      .LONGEST   (SHOW),
      .FIRST     (SHOW),
      .HARD_RESET(HARD_RESET)
  ) show_timer (
      .clk   (clk),
      .rst   (rst),
      .start (copies),
      .clocks(SHOW),
      .done  (show_timed)
  );

  initial
    if (HARD_RESET == 0) begin
      state    = IDLE;
      dark     = 1'b0;
      dark_due = 1'b1;
      shown    = 1'b0;
    end

  always @(posedge clk) begin
    case (state)
      IDLE:  if (copies && !rst) state <= COPY;
      COPY:
      if (rst) state <= IDLE;
      else if (copied) begin
        state <= SEND;
        dark  <= 1'b0;
      end
      SEND:  if (frame_ends) state <= DRAIN;
      DRAIN: if (ends) state <= IDLE;
    endcase

    shown <= ends && !dark;
    if (rst && !dark) dark_due <= 1'b1;
    if (darkens) begin
      state    <= SEND;
      dark     <= 1'b1;
      dark_due <= 1'b0;
    end

    if (hard_rst) begin
      state    <= IDLE;
      dark     <= 1'b0;
      dark_due <= 1'b1;
      shown    <= 1'b0;
    end
  end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
