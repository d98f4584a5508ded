// Bare pins for a test to drive, as a user's design would.
`timescale 1ns / 1ns
module wires (
    input wire LED_SCK, led_mosi, led_lat, led_blank, led_gsclk, led_sout, led_xerr,
    input wire [1:0] wide,
    input wire a0, a1, a2
);
    wire own_sout = a0 & a0;
    wire used = &{own_sout, LED_SCK, led_mosi, led_lat, led_blank, led_gsclk, led_sout, led_xerr, wide, a0, a1, a2};
endmodule
