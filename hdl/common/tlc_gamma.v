// Gamma table in a ROM: one clock after `read`, level = round(full scale * (value / 255) ^ gamma).
`default_nettype none

module tlc_gamma #(
    parameter BITS       = 12,
    parameter GAMMA_X100 = 220
) (
    input  wire            clk,
    input  wire            read,
    input  wire [     7:0] value,
    output reg  [BITS-1:0] level
);

  localparam FULL_SCALE = (1 << BITS) - 1;

  reg [BITS-1:0] levels[0:255];

  genvar v;
  generate
    for (v = 0; v < 256; v = v + 1) begin : g_level
      localparam integer LEVEL = $rtoi(FULL_SCALE * $pow(v / 255.0, GAMMA_X100 / 100.0) + 0.5);
      initial levels[v] = LEVEL[BITS-1:0];
    end
  endgenerate

  always @(posedge clk) if (read) level <= levels[value];

endmodule

`default_nettype wire
