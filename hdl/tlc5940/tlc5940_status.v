// Reads the TLC5940's status packets (TI SLVS515, 8.4.4), one lane at a time, far chip first.
//
// A lane takes two shifts of the frame that is showing. While `probing`, a marker sent ahead of
// the frame must come out of the chain on time: dot correction of all ones cannot tell a sound
// chain from a SOUT that is stuck high. The LED test follows, and `reading` collects its result.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5940_status #(
    parameter       CHIPS      = 1,
    parameter       LANES      = 1,
    parameter       TEST_BIT   = 6,  // an LED is tested if its grayscale is 2 ** TEST_BIT or more
    parameter       COMPARE_DC = 1,
    parameter [5:0] MARKER     = 0,
    parameter       HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input  wire wanted,   // a status command is running
    input  wire probing,
    input  wire reading,
    output reg  done,     // one clock: every lane has been read

    // From tlc5940_shifter.
    input wire             falling,
    input wire             rising,
    input wire             sent,
    input wire             near_chip,
    input wire [      4:0] sextet,
    input wire [      5:0] place,
    input wire [LANES-1:0] dc_bit,
    input wire [LANES-1:0] sin,

    input wire [LANES-1:0] sout,

    input  wire [ 9:0] status_chip,
    output wire [15:0] status_open,
    output wire [15:0] status_tested,
    output wire        status_hot,
    output wire        status_broken,
    output reg         fault_chain
);

  localparam ALL_CHIPS = LANES * CHIPS;
  localparam CHIP_BITS = ALL_CHIPS > 1 ? $clog2(ALL_CHIPS) : 1;
  localparam integer LAST_CHIP = ALL_CHIPS - 1;
  localparam [LANES-1:0] LAST_LANE = 1 << (LANES - 1);
  localparam [11:0] LONG_ENOUGH = 12'hfff << TEST_BIT;

  reg [LANES-1:0] lane;  // one-hot
  reg [CHIP_BITS-1:0] chip;

  wire [LANES:0] shifted = {1'b0, lane};  // the next lane, over a flag for the last

  // SOUT is timed by our own SCLK, whose period allows for its delay: it is steady at the next rise.
  reg [LANES-1:0] sampled;

  wire returned = |(sampled & lane);
  wire gs_sent = |(sin & lane);
  wire dc_sent = |(dc_bit & lane);

  // A packet has eight groups of four sextets: one of flags, four of dot correction, three reserved.
  wire [2:0] group = sextet[4:2];

  // What the bit on SIN and in `sampled` is. Set by one fall of SCLK, used by the next.
  reg is_marker, is_flag, is_dc, is_last, is_bright;
  reg marker_bit, starts_sextet, starts_word;

  // One chip's findings, OUT15 first.
  reg [23:0] flags;  // LOD15 to LOD0, TEF, and seven reserved bits
  reg [15:0] bright;  // the output is on at the time of the test
  reg [15:0] driven;  // its dot correction is not 0: without current, nothing is tested
  reg dc_differs;
  reg write;  // they are complete

  reg marker_lost;  // in this lane
  reg any_broken;

  wire bright_bit = is_bright && gs_sent;
  wire broken = marker_lost || dc_differs;

  initial
    if (HARD_RESET == 0) begin
      write       = 1'b0;
      fault_chain = 1'b0;
    end

  always @(posedge clk) begin
    write <= 1'b0;
    done  <= 1'b0;

    if (wanted) begin
      if (rising) sampled <= sout;

      if (falling) begin
        is_marker     <= probing && near_chip && sextet == 0;
        is_flag       <= group == 7;
        is_dc         <= reading && group <= 6 && group >= 3;
        is_last       <= reading && sextet == 0 && place[0];
        is_bright     <= |(place & (sextet[0] ? LONG_ENOUGH[11:6] : LONG_ENOUGH[5:0]));
        marker_bit    <= |(place & MARKER);
        starts_sextet <= place[5];
        starts_word   <= place[5] && sextet[0];

        if (is_marker && returned != marker_bit) marker_lost <= 1'b1;
        if (is_flag) flags <= {flags[22:0], returned};
        if (is_dc) begin
          if (starts_sextet) driven <= {driven[14:0], returned};
          else if (returned) driven[0] <= 1'b1;
          if (COMPARE_DC != 0 && returned != dc_sent) dc_differs <= 1'b1;
        end
        if (starts_word) bright <= {bright[14:0], bright_bit};
        else if (bright_bit) bright[0] <= 1'b1;
        write <= is_last;
      end

      if (write) begin
        chip       <= chip - 1'b1;
        dc_differs <= 1'b0;
        if (broken) any_broken <= 1'b1;
        if (sent) begin
          lane        <= shifted[LANES:1];
          marker_lost <= 1'b0;
          done        <= shifted[0];
        end
      end

      if (done) fault_chain <= any_broken;
    end else begin
      lane        <= LAST_LANE;
      chip        <= LAST_CHIP[CHIP_BITS-1:0];
      is_marker   <= 1'b0;
      is_dc       <= 1'b0;
      is_last     <= 1'b0;
      dc_differs  <= 1'b0;
      marker_lost <= 1'b0;
      any_broken  <= 1'b0;
    end

    if (rst) begin
      write       <= 1'b0;
      fault_chain <= 1'b0;
    end
  end

  tlc_status_store #(
      .CHIPS     (ALL_CHIPS),
      .HARD_RESET(HARD_RESET)
  ) store (
      .clk          (clk),
      .rst          (rst),
      .wr_en        (write),
      .wr_chip      (chip),
      .wr_open      (flags[23:8]),
      .wr_tested    (bright & driven),
      .wr_hot       (flags[7]),
      .wr_broken    (broken),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
