// SCLK and SIN of the TLC5940 (TI SLVS515, 8.3.1): sends the front buffer down every lane, far chip
// and top bit first. SIN changes as SCLK falls. docs/chips/tlc5940.md draws the states.
//
// The position counts in sextets: a dot-correction value is one, a grayscale value two.
// An orderly reset leaves this alone, so that no stray bits stay in the chain.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5940_shifter #(
    parameter       CHIPS      = 1,
    parameter       LANES      = 1,
    parameter       PWM_BITS   = 12,
    parameter       HIGH       = 1,   // clocks of SCLK high
    parameter       LOW        = 2,   // and low; no fewer
    parameter       READ_LOW   = 2,   // and low while SOUT is read; no fewer again
    parameter [5:0] MARKER     = 0,
    parameter       HARD_RESET = 0,

    // Derived: do not set.
    parameter CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1
) (
    input wire clk,
    input wire hard_rst,

    input  wire dc_mode,    // steady from the clock of `start` on
    input  wire marked,     // send MARKER ahead of the frame
    input  wire read_back,  // SOUT is read during this shift
    input  wire start,      // like `one_clock`, never while `busy`
    input  wire one_clock,  // a single SCLK pulse, which rises at the end of this clock
    output wire busy,       // until a whole period after the last rise

    // The front buffer. Data follows its address by one clock.
    output wire                      read_dc,
    output wire [     CHIP_BITS+3:0] channel,
    input  wire [LANES*PWM_BITS-1:0] data,

    // For tlc5940_status. On `falling`, SIN takes the bit at this position.
    output wire             falling,
    output wire             rising,
    output reg              sent,       // the last bit has been put on SIN
    output wire             near_chip,
    output reg  [      4:0] sextet,     // 31 down to 0 in each chip
    output reg  [      5:0] place,      // one-hot, from the top bit down
    output reg  [LANES-1:0] dc_bit,     // by the next `falling`: that bit of the dot correction in a status packet

    output reg             sclk,
    output reg [LANES-1:0] sin
);

  localparam [1:0] IDLE = 0, CLOCK_HIGH = 1, CLOCK_LOW = 2, REST = 3;
  localparam integer FAR_CHIP = CHIPS - 1;

  // The clock.

  reg  [1:0] state;
  wire       timed;

  wire begins = start || one_clock;

  assign busy    = state != IDLE;
  assign falling = state == CLOCK_HIGH && timed;
  assign rising  = state == CLOCK_LOW && timed;

  // A frame begins with a CLOCK_HIGH in which SCLK stays low. It has a clock more, to fetch the first bit.
  wire [31:0] clocks = !busy ? HIGH + 1 : state != CLOCK_HIGH ? HIGH : read_back ? READ_LOW : LOW;

  tlc_timer #(
      .LONGEST   (READ_LOW + 1),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (hard_rst),
      .start (begins || falling || rising),
      .clocks(clocks),
      .done  (timed)
  );

  // The position.

  reg [CHIP_BITS-1:0] chip;
  reg leading;  // in the marker

  wire chip_ends = sextet[3:0] == 0 && (dc_mode || !sextet[4]);

  assign near_chip = chip == 0;

  // The data. SIN needs the buffer only on `falling`, so the clock after that one reads the dot
  // correction that a status packet holds at the same position, where it starts four sextets late.

  wire [3:0] gs_output = sextet[4:1];
  wire [3:0] dc_output = {sextet[3:2] + {1'b0, !dc_mode}, sextet[1:0]};

  assign read_dc = dc_mode || falling;
  assign channel = {chip, read_dc ? dc_output : gs_output};

  // One-hot: the bit that is wanted of each lane's word, as it is addressed and as it is in `data`.
  wire [11:0] wanted = leading || sent ? 0 : sextet[0] && !read_dc ? {place, 6'd0} : {6'd0, place};
  reg [11:0] pick;
  reg fell;

  // A block RAM's output can take most of a fast clock. SCLK then has a clock to spare, which goes to a register.
  wire [LANES*PWM_BITS-1:0] word;
  wire [11:0] word_pick;
  wire word_is_dc;

  generate
    if (HIGH > 1) begin : g_registered
      reg [LANES*PWM_BITS+12:0] held;
      always @(posedge clk) held <= {data, pick, fell};
      assign {word, word_pick, word_is_dc} = held;
    end else begin : g_direct
      assign {word, word_pick, word_is_dc} = {data, pick, fell};
    end
  endgenerate

  wire unused = &word_pick;  // with fewer than 12 bits, the top ones are sent as 0

  wire marker_bit = leading && |(MARKER & place);
  wire [LANES-1:0] picked;

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      assign picked[lane] = |(word[PWM_BITS*lane+:PWM_BITS] & word_pick[PWM_BITS-1:0]);
    end
  endgenerate

  initial
    if (HARD_RESET == 0) begin
      state = IDLE;
      sclk  = 1'b0;
      sin   = 0;
    end

  always @(posedge clk) begin
    if (busy) begin
      pick <= wanted;
      fell <= falling;
      if (word_is_dc) dc_bit <= picked;

      if (falling) begin
        state <= sent ? REST : CLOCK_LOW;
        sclk  <= 1'b0;
        sin   <= picked | {LANES{marker_bit}};
        place <= {place[0], place[5:1]};
        if (place[0]) begin
          if (leading) leading <= 1'b0;
          else begin
            sextet <= sextet - 1'b1;
            sent   <= chip_ends && near_chip;
            if (chip_ends) chip <= chip - 1'b1;
          end
        end
      end else if (rising) begin
        state <= CLOCK_HIGH;
        sclk  <= 1'b1;
      end else if (timed) state <= IDLE;
    end else if (begins) begin
      state   <= CLOCK_HIGH;
      sclk    <= one_clock;
      sent    <= one_clock;
      leading <= marked && !one_clock;
      chip    <= FAR_CHIP[CHIP_BITS-1:0];
      sextet  <= 31;
      place   <= 6'b100000;
    end

    if (hard_rst) begin
      state <= IDLE;
      sclk  <= 1'b0;
      sin   <= 0;
    end
  end

`ifdef TLC_FORMAL
  `TLC_INVARIANT(clock, !sclk || state == CLOCK_HIGH)
  `TLC_INVARIANT(one_place, !busy || $onehot(place))
  `TLC_INVARIANT(ends_once, state == REST ? sent : !(busy && sent) || place[5] && !leading)
  `TLC_INVARIANT(in_chain, !busy || sent || chip < CHIPS)
  `TLC_INVARIANT(marker_first, !(busy && leading) || chip == FAR_CHIP && sextet == 31)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
