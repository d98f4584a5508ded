// Logs every change of `pins` to a file, and wakes Python 1 ps after a change of `urgent` or `request`.
// A record is the time (16 hex digits) and the pins in VPI's four-state words. The file is reused after each wake.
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

`ifdef VERILATOR
    initial begin
        log = $fopen("probe.bin", "wb");
        $c("log_pins(", log, ", ", WIDTH, ", ", pins, ");");
    end

    always @(pins) $c("log_pins(", log, ", ", WIDTH, ", ", pins, ");");
`else
    initial begin
        log = $fopen("probe.bin", "wb");
        forever begin
            $fwrite(log, "%16h%z", $time, pins);  // Icarus takes twice as long to write the time as binary
            @(pins);
        end
    end
`endif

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
