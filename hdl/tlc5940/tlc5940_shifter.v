// SCLK and SIN of the TLC5940 (TI SLVS515, 8.3.1): sends the front buffer down every lane, far chip
// and top bit first. SIN changes as SCLK falls.
//
// The position counts in sextets: a dot-correction value is one, a grayscale value two.
// There is no reset: bits left in the chain would spoil the next frame, so a shift always ends.
`default_nettype none

module tlc5940_shifter #(
    parameter       CHIPS     = 1,
    parameter       LANES     = 1,
    parameter       PWM_BITS  = 12,
    parameter       HIGH      = 1,  // clocks of SCLK high
    parameter       LOW       = 2,  // and low
    parameter [5:0] MARKER    = 0,
    parameter       CHIP_BITS = 1
) (
    input wire clk,

    input  wire dc_mode,      // steady from the clock of `start` on
    input  wire marked,       // send MARKER ahead of the frame
    input  wire start,
    input  wire one_clock,    // a single SCLK pulse, which rises at the end of this clock
    output reg  busy = 1'b0,  // until a whole period after the last rise

    output wire [     CHIP_BITS+3:0] gs_channel,
    input  wire [LANES*PWM_BITS-1:0] gs_data,
    output wire [     CHIP_BITS+3:0] dc_channel,
    input  wire [       LANES*6-1:0] dc_data,

    // For tlc5940_status. On `falling`, SIN takes the bit at this position.
    output wire             falling,
    output wire             rising,
    output wire             in_frame,
    output wire             near_chip,
    output reg  [      4:0] sextet = 0,  // 31 down to 0 in each chip
    output reg  [      5:0] place = 0,   // one-hot
    output reg  [LANES-1:0] dc_bit = 0,  // beside SIN: the dot correction that SOUT should return

    output reg             sclk = 1'b0,
    output reg [LANES-1:0] sin = 0
);

  // The timer counts down to -1, so that its top bit says when a half period is over.
  localparam TIMER_BITS = $clog2(LOW + 1) + 1;
  localparam integer HIGH_LOAD = HIGH - 2, LOW_LOAD = LOW - 2;
  localparam integer FAR_CHIP = CHIPS - 1;

  reg [TIMER_BITS-1:0] timer = 0;
  reg [CHIP_BITS-1:0] chip = 0;
  reg high = 1'b0, low = 1'b0, leading = 1'b0, sent = 1'b0, ending = 1'b0;

  wire begins = start || one_clock;
  wire expired = timer[TIMER_BITS-1];
  wire chip_ends = sextet[3:0] == 0 && (dc_mode || !sextet[4]);

  assign falling = expired && high;
  assign rising = expired && low;
  assign in_frame = !leading && !sent;
  assign near_chip = chip == 0;
  assign gs_channel = {chip, sextet[4:1]};
  // In a status packet the dot correction starts four sextets late.
  assign dc_channel = {chip, sextet[3:2] + {1'b0, !dc_mode}, sextet[1:0]};

  // Which bit SIN takes next. Registered beside the RAM's data, to keep the path after it short.
  wire [18:0] pick_d = !in_frame ? {leading && |(MARKER & place), 18'd0} :
      dc_mode ? {1'b0, place, 12'd0} : sextet[0] ? {7'd0, place, 6'd0} : {13'd0, place};
  reg [18:0] pick = 0;
  wire pick_marker;
  wire [5:0] pick_dc;
  wire [11:0] pick_gs;
  assign {pick_marker, pick_dc, pick_gs} = pick;
  wire unused = &pick_gs;

  wire [LANES-1:0] sin_d, dc_bit_d;
  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [5:0] dc = dc_data[6*lane+:6];
      wire [PWM_BITS-1:0] gs = gs_data[PWM_BITS*lane+:PWM_BITS];
      assign dc_bit_d[lane] = |(dc & place);
      assign sin_d[lane] = pick_marker || |(dc & pick_dc) || |(gs & pick_gs[PWM_BITS-1:0]);
    end
  endgenerate

  always @(posedge clk)
    if (!busy) begin
      if (begins) begin
        {chip, sextet, place} <= {FAR_CHIP[CHIP_BITS-1:0], 5'd31, 6'b100000};
        {busy, high, sclk, sent, leading} <= {2'b11, one_clock, one_clock, marked && !one_clock};
        timer <= HIGH_LOAD[TIMER_BITS-1:0] + 1'b1;  // a clock more, to fetch the first bit
      end
    end else if (!falling) begin
      pick <= pick_d;
      if (!expired) timer <= timer - 1'b1;
      else begin
        {busy, sclk, high, low} <= {{3{!ending}}, 1'b0};
        timer <= HIGH_LOAD[TIMER_BITS-1:0];
      end
    end else begin
      {sclk, high, low, ending} <= {3'b001, sent};
      timer <= LOW_LOAD[TIMER_BITS-1:0];
      sin <= sin_d;
      dc_bit <= dc_bit_d;
      place <= {place[0], place[5:1]};
      if (place[0]) begin
        leading <= 1'b0;
        if (!leading) begin
          sextet <= sextet - 1'b1;
          if (chip_ends && near_chip) sent <= 1'b1;
          else if (chip_ends) chip <= chip - 1'b1;
        end
      end
    end

endmodule

`default_nettype wire
