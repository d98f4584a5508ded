// Runs the passes: BLANK, both latches, the choice of a row, and when a frame or dot correction is
// taken. docs/chips/tlc5942.md draws the states.
//
// An orderly reset raises BLANK at the next fall of GSSCLK. The pass then runs out in the dark, so
// that no pulse is cut and no frame is left half shifted.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5942_sequencer #(
    parameter integer ROWS        = 1,
    parameter integer ROW_BITS    = 1,
    parameter integer PWM_BITS    = 12,
    parameter integer CYCLES      = 1,   // in a pass
    parameter integer OUTPUTS_OFF = 9,   // clocks in TAIL, the longest state
    parameter integer LATCH_HIGH  = 2,   // in LATCH
    parameter integer LATCH_LOW   = 3,   // in RECOVER, at least
    parameter integer HARD_RESET  = 0
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,

    // The frame store.
    input  wire clearing,
    input  wire pending,
    output reg  copying,
    input  wire copied,
    input  wire dc_changed,
    output wire dc_turn,
    output reg  shown,

    // The status command.
    input  wire status_waiting,
    input  wire status_checking,
    input  wire status_holding,
    output reg  alive,            // no reset since this pass began
    output wire latching,         // the last clock of XGSLAT

    // The ports.
    output wire running,
    input  wire fall,
    input  wire last,
    output reg  pass_ended,
    output wire dc_start,
    output reg  dc_repeated,  // the chain already holds what is being sent

    // The rows.
    output reg  [ROW_BITS-1:0] sent_row,
    output reg  [ROW_BITS-1:0] lit_row,
    output wire                row_wanted,
    input  wire                row_settled,

    output reg blank,
    output reg xgslat,
    output reg xdclat
);

  localparam [2:0] IDLE = 3'd0;  // dark and quiet, until a commit or a command
  localparam [2:0] TAIL = 3'd1;  // BLANK is high, but the slowest outputs may still be on
  localparam [2:0] LATCH = 3'd2;  // XGSLAT and XDCLAT, if the pass has ended
  localparam [2:0] RECOVER = 3'd3;  // until the clocks may run again and the row is on
  localparam [2:0] RUN = 3'd4;  // one PWM cycle

  localparam integer LAST_ROW = ROWS - 1;

  (* fsm_encoding = "none" *) reg [2:0] state;
  reg [PWM_BITS:0] pwm_clock;  // the number of this slot in its cycle, from 1
  reg lit;  // a committed frame has been latched
  reg fresh;  // this pass carries a new frame
  reg dc_due;  // this pass has yet to decide on dot correction
  reg dc_shifted;  // and has sent it
  reg dc_unchecked;  // it has been sent once since it changed

  wire timed;
  wire cycle_ends = fall && (CYCLES > 1 ? pwm_clock[PWM_BITS] : last);
  wire wakes = state == IDLE && timed && !clearing && (pending || status_waiting);
  wire tail_ends = state == TAIL && timed;
  wire latch_ends = state == LATCH && timed;
  wire recovered = state == RECOVER && timed;
  wire stops = pass_ended && !alive;
  wire cycle_starts = recovered && !stops && (row_settled || !lit);
  wire pass_starts = cycle_starts && pass_ended;
  wire takes_commit = pending && sent_row == 0 && !status_holding;

  assign running = state == RUN;
  assign latching = xgslat && timed && alive;
  assign row_wanted = lit && state == RECOVER;

  // Dot correction is sent when it has changed, and once more to push that out through DCSOUT.
  assign dc_turn = dc_due && !copying;
  assign dc_start = dc_turn && (dc_changed || dc_unchecked || status_checking);

  // A hard reset may have cut a latch pulse, so IDLE begins with the longest wait.
  tlc_timer #(
      .LONGEST   (OUTPUTS_OFF),
      .FIRST     (OUTPUTS_OFF),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (running || tail_ends || latch_ends),
      .clocks(running ? OUTPUTS_OFF : state == TAIL ? LATCH_HIGH : LATCH_LOW),
      .done  (timed)
  );

  initial
    if (HARD_RESET == 0) begin
      state      = IDLE;
      pass_ended = 1'b1;
      blank      = 1'b1;
      xgslat     = 1'b0;
      xdclat     = 1'b0;
      dc_shifted = 1'b0;
      alive      = 1'b0;
      lit        = 1'b0;
      fresh      = 1'b0;
      shown      = 1'b0;
      copying    = 1'b0;
      dc_due     = 1'b0;
      sent_row   = 0;
    end

  // The pins, which an orderly reset leaves to run on.
  always @(posedge clk) begin
    if (wakes || latch_ends) state <= RECOVER;
    if (recovered && stops) state <= IDLE;
    if (cycle_starts) state <= RUN;
    if (cycle_ends) state <= TAIL;
    if (tail_ends) state <= LATCH;

    if (!running) pwm_clock <= 1;
    else if (fall) pwm_clock <= pwm_clock + 1'b1;

    if (cycle_starts) pass_ended <= 1'b0;
    if (fall && last) pass_ended <= 1'b1;

    if (cycle_starts) blank <= !lit || rst;  // no frame is lit without `shown`
    if (cycle_ends || fall && !lit) blank <= 1'b1;

    if (tail_ends && pass_ended) begin
      xgslat     <= alive;
      xdclat     <= dc_shifted;
      dc_shifted <= 1'b0;
    end
    if (latch_ends) begin
      xgslat <= 1'b0;
      xdclat <= 1'b0;
    end

    if (dc_turn) begin
      dc_shifted   <= dc_start;
      dc_unchecked <= dc_changed;
      dc_repeated  <= !dc_changed;
    end

    if (hard_rst || state > RUN) begin
      state      <= IDLE;
      pass_ended <= 1'b1;
      blank      <= 1'b1;
      xgslat     <= 1'b0;
      xdclat     <= 1'b0;
      dc_shifted <= 1'b0;
    end
  end

  // The frames, which any reset forgets.
  always @(posedge clk) begin
    if (wakes) alive <= 1'b1;

    shown <= pass_starts && fresh;
    if (copied) copying <= 1'b0;
    if (dc_turn) dc_due <= 1'b0;
    if (pass_starts) begin
      fresh   <= takes_commit;
      copying <= takes_commit;
      dc_due  <= 1'b1;
    end

    if (latching) begin
      if (fresh) lit <= 1'b1;
      lit_row  <= sent_row;
      sent_row <= ROWS == 1 || sent_row == LAST_ROW[ROW_BITS-1:0] ? 0 : sent_row + 1'b1;
    end

    if (rst) begin
      alive    <= 1'b0;
      lit      <= 1'b0;
      fresh    <= 1'b0;
      shown    <= 1'b0;
      copying  <= 1'b0;
      dc_due   <= 1'b0;
      sent_row <= 0;
    end
  end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(states, state <= RUN && (blank || running))
  `TLC_INVARIANT(passes, running ? !pass_ended : pass_ended || CYCLES > 1 && state != IDLE)
  `TLC_INVARIANT(latches, !xgslat && !xdclat || state == LATCH && pass_ended)
  `TLC_INVARIANT(lives, alive ? state != IDLE && !clearing : !lit && !fresh)
  `TLC_INVARIANT(rows, sent_row < ROWS && (!lit || lit_row < ROWS))
  `TLC_INVARIANT(copies, !copying || dc_due && (pending || copied))
  `TLC_INVARIANT(sends_once, !dc_shifted || !dc_due && (!pass_ended || state == TAIL))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
