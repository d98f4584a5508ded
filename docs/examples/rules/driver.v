// A small driver for one TLC5940, with VPRG tied low. While one picture shows, it shifts the next: `level` on every
// channel. Then it raises BLANK, latches, and starts again. It has nothing in common with tlcbench's controllers.
module driver (
    input  wire        clk,  // 50 MHz
    input  wire        enable,
    input  wire [11:0] level,
    output reg         sclk = 0,
    output reg         sin = 0,
    output reg         xlat = 0,
    output reg         blank = 1,
    output reg         gsclk = 0
);

  localparam SHIFT = 0, DARKEN = 1, LATCH = 2, LIGHT = 3;

  reg [1:0] state = SHIFT;
  reg [7:0] sent = 0;
  reg [3:0] place = 11;
  reg       rest = 0;  // every other clock, so that SCLK and GSCLK run at 25 MHz

  always @(posedge clk) begin
    rest  <= !rest;
    sclk  <= state == SHIFT && rest;
    gsclk <= state == SHIFT && rest && !blank;
    xlat  <= state == LATCH && !rest;
    if (!rest) sin <= level[place];
    else
      case (state)
        SHIFT: begin
          sent  <= sent + 1;
          place <= place == 0 ? 11 : place - 1;
          if (sent == 191) state <= DARKEN;
        end
        DARKEN: begin
          blank <= 1;
          state <= LATCH;
        end
        LATCH: begin
          sent  <= 0;
          state <= LIGHT;
        end
        LIGHT: begin
          blank <= !enable;
          state <= SHIFT;
        end
      endcase
  end

`ifdef FORMAL
  wire [15:0] shifted;

  tlc5940_rules #(.CLK_HZ(50_000_000), .CHIPS(1)) rules (
      .clk(clk), .cut(1'b0), .sclk(sclk), .sin(sin), .xlat(xlat), .blank(blank), .gsclk(gsclk), .vprg(1'b0),
      .shifted(shifted)
  );

  // The chip has had the bits that we have counted. This is proved too, and spares the solver from finding it out.
  always @* counted : assert (shifted == sent);
`endif

endmodule
