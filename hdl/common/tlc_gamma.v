// Gamma table: one clock after `read`, level = round(full scale * (value / 255) ^ gamma).
//
// The table is worked out at elaboration, as exp(-gamma * ln(255 / value)) in fixed point. That is
// exact enough to round rightly for every gamma and depth that the controllers allow.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_gamma #(
    parameter BITS       = 12,
    parameter GAMMA_X100 = 0
) (
    input  wire            clk,
    input  wire            read,
    input  wire [     7:0] value,
    output reg  [BITS-1:0] level
);

  localparam POINT = 56;  // bits of fraction
  localparam [127:0] ONE = 128'd1 << POINT;
  localparam [127:0] FULL_SCALE = (128'd1 << BITS) - 1;

  // ln((n + 1) / n) = 2 (z + z^3 / 3 + z^5 / 5 + ...), with z = 1 / (2 n + 1).
  function [127:0] log_step(input [127:0] n);
    reg [127:0] power, k;
    begin
      log_step = 0;
      power = ONE / (2 * n + 1);
      for (k = 1; power != 0; k = k + 2) begin
        log_step = log_step + 2 * power / k;
        power = power / ((2 * n + 1) * (2 * n + 1));
      end
    end
  endfunction

  // exp(-x) = 1 / (1 + x + x^2 / 2! + ...). From x = 10 on, that is less than half a level.
  function [127:0] decay(input [127:0] x);
    reg [127:0] sum, term, k;
    begin
      sum  = 0;
      term = ONE;
      for (k = 1; term != 0 && x < 10 * ONE; k = k + 1) begin
        sum  = sum + term;
        term = (term * x >> POINT) / k;
      end
      decay = sum == 0 ? 0 : ONE * ONE / sum;
    end
  endfunction

  function [BITS-1:0] nearest(input [127:0] x);
    nearest = x[POINT+:BITS] + {{BITS - 1{1'b0}}, x % ONE >= ONE / 2};
  endfunction

  // From the top down, so that each logarithm is a step from the one before. Level 0 is black.
  function [256*BITS-1:0] levels(input [31:0] gamma_x100);
    reg [127:0] v, log;
    begin
      levels = 0;
      log = 0;
      for (v = 255; v != 0; v = v - 1) begin
        levels[BITS*v[7:0]+:BITS] = nearest(FULL_SCALE * decay(log * gamma_x100 / 100));
        if (v != 1) log = log + log_step(v - 1);
      end
    end
  endfunction

  localparam [256*BITS-1:0] LEVELS = levels(GAMMA_X100);

  // Synthesis tools take a `case` for a ROM, and can then put it in block RAM. These write its 256 items.
  `define TLC_1(v) v: level <= LEVELS[BITS*(v)+:BITS];
  `define TLC_4(v) `TLC_1(v) `TLC_1(v + 1) `TLC_1(v + 2) `TLC_1(v + 3)
  `define TLC_16(v) `TLC_4(v) `TLC_4(v + 4) `TLC_4(v + 8) `TLC_4(v + 12)
  `define TLC_64(v) `TLC_16(v) `TLC_16(v + 16) `TLC_16(v + 32) `TLC_16(v + 48)

  always @(posedge clk)
    if (read)
      case (value)
        `TLC_64(0)
        `TLC_64(64)
        `TLC_64(128)
        `TLC_64(192)
      endcase

  `undef TLC_1
  `undef TLC_4
  `undef TLC_16
  `undef TLC_64

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
