// value < LIMIT, as a few gates: synthesis tools spend a carry chain on `<`, even with a constant.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_below #(
    parameter BITS  = 16,
    parameter LIMIT = 1   // up to 2 ** BITS
) (
    input  wire [BITS-1:0] value,
    output wire            below
);

  // The highest bit in which the two differ decides.
  function less(input [BITS:0] a, input [BITS:0] b);
    integer i;
    begin
      less = 1'b0;
      for (i = 0; i <= BITS; i = i + 1) if (a[i] != b[i]) less = b[i];
    end
  endfunction

  assign below = less({1'b0, value}, LIMIT[BITS:0]);

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
