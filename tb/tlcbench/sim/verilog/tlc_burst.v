// Plays a burst of writes on a host port, so that Python need not wake on each clock, and logs the writes that are taken.
// Python fills burst.txt, sets `count` and toggles `play`, at a falling clock edge. `done` toggles at the last fall.
// The log is kept apart from the playing, and goes only by the port. A write that comes with a commit is left to Python.
`timescale 1ps / 1ps
`default_nettype none
module tlc_burst #(
    parameter DEPTH = 4096
) (
    input wire        clk,
    input wire        rst,
    input wire        ready,
    input wire        wr_en,
    input wire [ 1:0] wr_sel,
    input wire [15:0] wr_addr,
    input wire [15:0] wr_data,
    input wire        commit,

    output reg        playing,
    output reg [35:0] step      // {wr_en, commit, wr_sel, wr_addr, wr_data}
);
    reg [35:0] steps[0:DEPTH-1];
    reg play = 1'b0;
    reg done = 1'b0;
    integer count = 0;
    integer next, log;

    initial begin
        playing = 1'b0;
        forever begin
            wait (play != done);
            $readmemh("burst.txt", steps, 0, count - 1);
            for (next = 0; next < count; next = next + 1) begin
                step = steps[next];
                playing = 1'b1;
                while (step[35:34] != 0 && ready !== 1'b1) begin
                    @(ready);
                    @(negedge clk);
                end
                @(negedge clk);
            end
            playing = 1'b0;
            done = play;
        end
    end

    initial begin
        log = $fopen("writes.txt", "w");
        forever begin
            wait (wr_en === 1'b1 && ready === 1'b1);
            @(posedge clk);
            if (wr_en === 1'b1 && ready === 1'b1 && rst === 1'b0 && commit === 1'b0) begin
                $fwrite(log, "%h %h %h\n", wr_sel, wr_addr, wr_data);
                $fflush(log);
            end
        end
    end
endmodule
`default_nettype wire
