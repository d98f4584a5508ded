// Logs every change of `pins` to a file, and wakes Python 1 ps after a change of `urgent` or `request`.
// A record is the time (64 bits) and the pins in VPI's four-state words. The file is reused after each wake.
`timescale 1ps / 1ps
`default_nettype none
module tlc_probe #(
    parameter WIDTH = 32,
    parameter URGENT_WIDTH = 1
) (
    input wire [WIDTH-1:0] pins,
    input wire [URGENT_WIDTH-1:0] urgent
);
    reg request = 1'b0;
    reg wake = 1'b0;
    integer length = 0;
    integer log, status;
    reg [63:0] now;

    initial begin
        log = $fopen("probe.bin", "wb");
        forever begin
            now = $time;  // Icarus 11 cannot write $time itself as binary
            $fwrite(log, "%u%z", now, pins);
            @(pins);
        end
    end

    initial
        forever begin
            #1;
            length = $ftell(log);
            $fflush(log);
            status = $rewind(log);
            wake = ~wake;
            @(urgent or request);
        end
endmodule
`default_nettype wire
