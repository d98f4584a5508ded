// Plays a list of values on `out`, one for each active edge of `clock`, and toggles `starved` at an edge past its end.
// Python fills FILE, sets the registers and toggles `load`. It may also write `out` itself.
`timescale 1ps / 1ps
`default_nettype none
module tlc_player #(
    parameter WIDTH = 1,
    parameter DEPTH = 8192,
    parameter FILE = "player.txt"
) (
    input wire clock,
    output reg [WIDTH-1:0] out,
    output reg starved
);
    reg [WIDTH-1:0] values[0:DEPTH-1];
    reg load = 1'b0;
    reg on_rise = 1'b0;
    reg on_fall = 1'b0;
    integer count = 0;
    integer delay = 0;
    integer next = 0;

    initial starved = 1'b0;

    always @(posedge load or negedge load) begin
        if (count != 0) $readmemb(FILE, values, 0, count - 1);
        next = 0;
    end

`ifdef VERILATOR
    // This simulator keeps one value for a delayed assignment, so a delay beyond the clock's period needs a queue.
    reg [WIDTH-1:0] waiting[0:255];
    reg [63:0] due[0:255];
    reg [7:0] head = 0, tail = 0;

    always begin
        wait (head != tail);
        if (due[head] > $time) #(due[head] - $time);
        out <= waiting[head];
        head = head + 1'b1;
    end
`endif

    always @(clock)
        if (clock ? on_rise : on_fall) begin
            if (next < count) begin
`ifdef VERILATOR
                waiting[tail] = values[next];
                due[tail] = $time + delay;
                tail = tail + 1'b1;
`else
                out <= #(delay) values[next];
`endif
                next = next + 1;
            end else starved = ~starved;
        end
endmodule
`default_nettype wire
