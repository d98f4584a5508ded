// Reads the TLC5940's status packets (TI SLVS515, 8.4.4), one lane at a time, far chip first.
//
// A lane takes two shifts of the frame that is showing. While `probing`, a marker sent ahead of
// the frame must come out of the chain on time: dot correction of all ones cannot tell a sound
// chain from a SOUT that is stuck high. The LED test follows, and `reading` collects its result.
`default_nettype none

module tlc5940_status #(
    parameter       CHIPS      = 1,
    parameter       LANES      = 1,
    parameter       TEST_BIT   = 6,  // an LED is tested if its grayscale is 2 ** TEST_BIT or more
    parameter       COMPARE_DC = 1,
    parameter [5:0] MARKER     = 0
) (
    input wire clk,
    input wire rst,

    input  wire restart,      // a command is taken
    input  wire wanted,       // a status command is running
    input  wire probing,
    input  wire reading,
    output reg  done = 1'b0,  // every lane has been read

    input wire             falling,
    input wire             rising,
    input wire             in_frame,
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
    output reg         fault_chain = 1'b0
);

  localparam ALL_CHIPS = LANES * CHIPS;
  localparam CHIP_BITS = ALL_CHIPS > 1 ? $clog2(ALL_CHIPS) : 1;
  localparam integer LAST_CHIP = ALL_CHIPS - 1;
  localparam [LANES-1:0] LAST_LANE = 1 << (LANES - 1);
  localparam [11:0] LONG_ENOUGH = 12'hfff << TEST_BIT;

  reg [LANES-1:0] lane;  // one-hot
  reg [CHIP_BITS-1:0] chip;

  // SOUT is timed by our own SCLK, whose period allows for tpd0: it is steady at the next rise.
  reg [LANES-1:0] sout_q;

  // What the bit on SIN and in `sout_q` is. Set by one fall of SCLK, used by the next.
  reg is_marker = 1'b0, is_flag = 1'b0, is_dc = 1'b0, is_last = 1'b0;
  reg marker_bit, starts_sextet, starts_word, is_bright;

  reg [17:0] flags;  // LOD15..0, TEF, and a reserved bit
  reg [15:0] bright, driven;
  reg marker_lost, dc_differs, any_broken, write = 1'b0;

  wire returned = |(sout_q & lane);
  wire bright_bit = is_bright && |(sin & lane);
  wire broken = marker_lost || dc_differs;

  always @(posedge clk) begin
    if (wanted) begin
      if (rising) sout_q <= sout;

      if (falling) begin
        is_marker <= probing && in_frame && near_chip && sextet == 0;
        is_flag <= reading && in_frame && sextet[4:2] == 3'b111 && sextet[1:0] != 0;
        is_dc <= reading && (sextet[4] ? sextet[3:2] != 2'b11 : sextet[3:2] == 2'b11);
        is_last <= reading && sextet == 0 && place[0];
        is_bright <= |(place & (sextet[0] ? LONG_ENOUGH[11:6] : LONG_ENOUGH[5:0]));
        marker_bit <= |(place & MARKER);
        {starts_sextet, starts_word} <= {place[5], place[5] && sextet[0]};

        if (is_flag) flags <= {flags[16:0], returned};
        if (starts_word) bright <= {bright[14:0], bright_bit};
        else bright[0] <= bright[0] || bright_bit;
        // With a dot correction of 0 no current flows, so nothing is tested.
        if (is_dc && starts_sextet) driven <= {driven[14:0], returned};
        else if (is_dc) driven[0] <= driven[0] || returned;

        if (is_marker) marker_lost <= marker_lost || returned != marker_bit;
        if (is_dc && COMPARE_DC != 0) dc_differs <= dc_differs || returned != |(dc_bit & lane);
      end

      write <= falling && is_last && !rst;
      if (write) begin
        chip <= chip - 1'b1;
        {any_broken, dc_differs} <= {any_broken || broken, 1'b0};
        if (!in_frame) {lane, done, marker_lost} <= {lane >> 1, lane[0], 1'b0};
      end
      if (done) fault_chain <= any_broken;
    end else if (restart) begin
      {lane, chip} <= {LAST_LANE, LAST_CHIP[CHIP_BITS-1:0]};
      {is_marker, is_dc, is_last, done, marker_lost, dc_differs, any_broken} <= 0;
    end
    if (rst) fault_chain <= 1'b0;
  end

  tlc_status_store #(
      .CHIPS(ALL_CHIPS)
  ) store (
      .clk          (clk),
      .rst          (rst),
      .wr_en        (write),
      .wr_chip      (chip),
      .wr_open      (flags[17:2]),
      .wr_tested    (bright & driven),
      .wr_hot       (flags[1]),
      .wr_broken    (broken),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken)
  );

endmodule

`default_nettype wire
