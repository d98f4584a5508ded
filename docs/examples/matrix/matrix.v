// A stand-alone driver for 4 rows of 16 LEDs on one TLC5940, with 8 bits of grayscale, for a clock of up to 25 MHz.
// A byte written at address 16 * row + channel shows from the next scan on, if `ready` was high.
// BUG plants a mistake: 1 sends the bits in reverse, 2 latches in mid-cycle, and 3 shows each row's values one row late.
`timescale 1ns / 1ps
`default_nettype none
module matrix #(
    parameter BUG = 0
) (
    input  wire       clk,
    input  wire       write,
    input  wire [5:0] address,
    input  wire [7:0] data,
    output wire       ready,
    output reg        sclk = 1'b0,
    output reg        sin = 1'b0,
    output reg        xlat = 1'b0,
    output reg        blank = 1'b1,
    output reg        gsclk = 1'b0,
    output reg  [3:0] row = 4'b0
);
    // Each row's turn, in clocks: 384 to shift, a latch, 512 of light, and a rest in which the outputs go off.
    localparam [9:0] SHIFTED = 384, LIT = 400, DARK = 912;
    localparam [9:0] LATCH = BUG == 2 ? 600 : 390;

    reg [7:0] picture[0:63];
    reg [9:0] tick = 0;
    reg [1:0] turn = 0;
    reg [3:0] channel = 15;
    reg [3:0] place = 11;
    reg       loaded = 1'b0;

    integer dot;
    initial for (dot = 0; dot < 64; dot = dot + 1) picture[dot] = 0;

    wire [11:0] level = {4'b0, picture[{turn, channel}]};
    wire [ 3:0] sent = BUG == 1 ? 4'd11 - place : place;
    wire [ 1:0] lit_row = BUG == 3 ? turn + 2'd1 : turn;

    // The last row has been shifted, so a whole picture can be written before the first is read again.
    assign ready = turn == 3 && tick >= SHIFTED;

    always @(posedge clk) begin
        if (write && ready) picture[address] <= data;
        {turn, tick} <= {turn, tick} + 12'd1;
        if (tick < SHIFTED && !tick[0]) begin
            sin   <= level[sent];
            place <= place == 0 ? 4'd11 : place - 4'd1;
            if (place == 0) channel <= channel - 4'd1;
        end
        sclk  <= tick < SHIFTED && tick[0];
        xlat  <= tick == LATCH || tick == LATCH + 10'd1;
        blank <= !loaded || tick < LIT || tick > DARK;
        gsclk <= tick > LIT && tick < DARK && tick[0] && (tick < LATCH - 10'd2 || tick > LATCH + 10'd2);
        if (tick == 1023) loaded <= 1'b1;
        if (tick == 0) row <= 4'b1 << lit_row;
    end
endmodule
`default_nettype wire
