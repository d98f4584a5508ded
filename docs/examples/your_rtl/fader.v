// A small driver for two TLC5940s, with one planted bug. Channel n gets `base` + 8 * n, in cycles of 256 clocks.
// It takes four clocks for each SCLK or GSCLK period, and suits a clock of up to 50 MHz.
`timescale 1ns / 1ps
`default_nettype none
module fader (
    input  wire        clk,
    input  wire [11:0] base,
    output reg         led_sclk = 1'b0,
    output reg         led_sin = 1'b0,
    output reg         led_xlat = 1'b0,
    output reg         led_blank = 1'b1,
    output reg         led_gsclk = 1'b0
);
    localparam CHANNELS = 32;
    localparam SHIFT = 0, LATCH = 1, SHOW = 2;

    reg  [1:0] state = SHIFT;
    reg  [1:0] phase = 0;
    reg  [3:0] channel = CHANNELS - 1;
    reg  [3:0] place = 11;
    reg  [7:0] count = 0;
    wire [11:0] level = base + 8 * channel;

    always @(posedge clk) begin
        phase <= phase + 1;
        case (state)
            SHIFT: begin
                if (phase == 0) led_sin <= level[place];
                led_sclk <= phase == 1 || phase == 2;
                if (phase == 3) begin
                    place <= place == 0 ? 11 : place - 1;
                    if (place == 0) channel <= channel - 1;
                    if (place == 0 && channel == 0) state <= LATCH;
                end
            end
            LATCH: begin
                led_xlat <= phase < 2;
                if (phase == 3) {state, led_blank} <= {SHOW[1:0], 1'b0};
            end
            default: begin
                led_gsclk <= phase < 2;
                if (phase == 3) count <= count + 1;
                if (phase == 3 && count == 255) {state, led_blank} <= {SHIFT[1:0], 1'b1};
            end
        endcase
    end
endmodule
`default_nettype wire
