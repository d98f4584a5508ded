// Sends one bit plane of one row down the TLC5920 chains (TI SLAS264A), last channel first.
//
// Eight marker periods lead the data. SCLK runs in them only when `marked`, so a check of the chain takes no
// extra time: the marker passes through every chip and leaves SOUT during the last eight periods.
// An orderly reset lets the shift finish, as the chip has no other way to forget its bits.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5920_shifter #(
    parameter integer CHIPS        = 1,
    parameter integer LANES        = 1,
    parameter integer CHANNEL_BITS = 5,
    parameter integer SCLK_HIGH    = 3,  // clocks
    parameter integer SCLK_LOW     = 3,  // no fewer
    parameter integer RETURN_LOW   = 3,  // in the last eight periods; no fewer again
    parameter integer HARD_RESET   = 0
) (
    input wire clk,
    input wire hard_rst,

    input  wire start,
    output wire busy,

    output wire [CHANNEL_BITS-1:0] channel,
    input  wire [       LANES-1:0] data,     // of `channel`, one clock later

    input  wire marked,
    input  wire marker_inverted,
    output wire marker_due,       // in a marked frame, SOUT should now be `marker_sent`
    output reg  marker_sent,

    output reg             sclk,
    output reg [LANES-1:0] sin
);

  localparam [1:0] IDLE = 2'd0;
  localparam [1:0] LOW = 2'd2;  // the first half of a period, with a new bit on SIN
  localparam [1:0] HIGH = 2'd3;  // its second half; also one clock before the first period

  localparam [7:0] MARKER = 8'b1011_0001;
  localparam integer FIRST = 16 * CHIPS + 7;
  localparam SIGN = $clog2(FIRST + 1);

  (* fsm_encoding = "none" *) reg [1:0] state;
  reg [SIGN:0] index;  // of the next bit; -1 after the last
  reg leading;  // the next bit is the marker's
  reg clocked;  // SCLK rises in this period
  reg returning;  // this is one of the last eight periods

  wire timed;
  wire low_ends = state == LOW && timed;
  wire high_ends = state == HIGH && timed;
  wire period_starts = high_ends && !index[SIGN];
  wire last_eight = index[SIGN-1:3] == 0;
  wire marker_bit = MARKER[index[2:0]] ^ marker_inverted;

  assign busy = state[1];  // LOW or HIGH
  assign channel = index[CHANNEL_BITS-1:0];
  assign marker_due = low_ends && returning;

  tlc_timer #(
      .LONGEST   (RETURN_LOW),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (low_ends || period_starts),
      .clocks(state == LOW ? SCLK_HIGH : last_eight ? RETURN_LOW : SCLK_LOW),
      .done  (timed)
  );

  initial
    if (HARD_RESET == 0) begin
      state = IDLE;
      sclk  = 1'b0;
      sin   = 0;
    end

  always @(posedge clk) begin
    if (!busy) begin
      if (start) state <= HIGH;
      index   <= FIRST[SIGN:0];
      leading <= 1'b1;
    end

    if (low_ends) begin
      state <= HIGH;
      sclk  <= clocked;
    end

    if (high_ends) begin
      state <= period_starts ? LOW : IDLE;
      sclk  <= 1'b0;
    end

    if (period_starts) begin
      sin         <= leading ? {LANES{marked && marker_bit}} : data;
      clocked     <= marked || !leading;
      marker_sent <= marker_bit;
      returning   <= last_eight;
      index       <= index - 1'b1;
      if (index[2:0] == 0) leading <= 1'b0;
    end

    if (hard_rst || !busy && state != IDLE) begin
      state <= IDLE;
      sclk  <= 1'b0;
      sin   <= 0;
    end
  end

`ifdef TLC_FORMAL
  wire [SIGN:0] f_begun = FIRST - index;  // periods

  `TLC_INVARIANT(states, busy ? !sclk || state == HIGH : state == IDLE && !sclk && timed)
  `TLC_INVARIANT(position, !busy || f_begun <= FIRST + 1 && leading == (f_begun < 8))
  `TLC_INVARIANT(leads_in, !busy || f_begun > 0 || state == HIGH && !sclk)
  `TLC_INVARIANT(clocks_data, !busy || f_begun <= 8 || clocked)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
