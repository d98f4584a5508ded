// Gamma table: one clock after `read`, level = round(full scale * (value / 255) ^ gamma).
//
// The table is worked out at elaboration, from full scale down, in fixed point. That is exact enough
// to round rightly for every gamma and depth that the controllers allow.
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

  localparam POINT = BITS > 12 ? 52 - BITS : 40;  // bits of fraction: the products need 12 of the 64
  localparam [63:0] ONE = 64'd1 << POINT;
  localparam [63:0] GAMMA = 64'd1 * GAMMA_X100;

  // From the exact level of `v` to that of v - 1: times (1 - 1 / v) ^ gamma, by the binomial series.
  // Each term is the one before, times (k - gamma) / ((k + 1) v). Tools disagree on signed constants.
  function [63:0] step_down(input [63:0] exact, input [63:0] v);
    reg [63:0] term, k;
    reg negative;
    begin
      step_down = 0;
      term      = exact;
      negative  = 1'b0;
      for (k = 0; term != 0; k = k + 1) begin
        step_down = negative ? step_down - term : step_down + term;
        if (100 * k >= GAMMA) term = term * (100 * k - GAMMA);
        else begin
          term     = term * (GAMMA - 100 * k);
          negative = !negative;
        end
        term = term / (100 * (k + 1) * v);
      end
    end
  endfunction

  function [256*BITS-1:0] levels(input [63:0] full_scale);
    reg [63:0] exact, v;
    begin
      levels = 0;
      exact  = full_scale;
      for (v = 255; v != 0; v = v - 1) begin
        levels[BITS*v[7:0]+:BITS] = exact[POINT-1] ? exact[POINT+:BITS] + 1'b1 : exact[POINT+:BITS];
        if (v > 1) exact = step_down(exact, v);
      end
    end
  endfunction

  localparam [256*BITS-1:0] LEVELS = levels((ONE << BITS) - ONE);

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
