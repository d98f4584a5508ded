// A design as people write them: pins on vectors and in a submodule, an output called sout, a pulled-up line.
// The test plays the driver through `steer`: {gsclk, blank, xlat, sin, sclk}.
`timescale 1ns / 1ps
module pads (input wire d, output wire lat);
    assign lat = d;
endmodule

module board (
    input  wire [4:0] steer,
    output wire [7:4] gpio,
    output wire [0:1] pair,
    output wire       sout,
    input  wire [3:0] back,
    input  wire       bare,
    output wire       alarm_seen
);
    wire lat_out;
    pads u_pads (.d(steer[2]), .lat(lat_out));
    assign gpio = {steer[4], ~steer[3], 1'b0, steer[0]};
    assign pair = {steer[1], lat_out};
    assign sout = steer[1];

    wire alarm;
    pullup (alarm);
    assign alarm_seen = alarm & bare & |back;
endmodule
