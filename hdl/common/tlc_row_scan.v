// Row switches of a scanned matrix. Once BLANK has been high for TAIL clocks the old row goes off.
// After DEAD clocks with no row, and when `enable` is high, row `index` goes on and `settled` rises:
// only then may BLANK fall. `index` matters only on the clock that switches the row on.
//
// There is no reset, which could cut the tail or the dead time: lowering `enable` and raising BLANK
// turns the rows off in order. With one row, that row is always on.
`default_nettype none

module tlc_row_scan #(
    parameter ROWS       = 2,
    parameter ACTIVE_LOW = 0,
    parameter TAIL       = 1,  // clocks from BLANK's rise until the slowest output is off
    parameter DEAD       = 1,  // clocks; at least one is given

    // Derived: do not set.
    parameter ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1
) (
    input  wire                clk,
    input  wire                blank,    // high while the chips' outputs are told to be off
    input  wire                enable,
    input  wire [ROW_BITS-1:0] index,
    output wire                settled,
    output wire [    ROWS-1:0] row
);

  localparam [ROWS-1:0] NONE = {ROWS{ACTIVE_LOW != 0}};
  localparam [ROWS-1:0] FIRST = 1;

  generate
    if (ROWS == 1) begin : g_static
      wire unused = &{clk, blank, enable, index};
      assign settled = 1'b1;
      assign row = ~NONE;
    end else begin : g_scanned
      // The timer counts down to -1, so that its top bit says when it has run out.
      localparam TIMER_BITS = $clog2((TAIL > DEAD ? TAIL : DEAD) + 1) + 1;
      localparam integer TAIL_LOAD = TAIL - 2;
      localparam integer DEAD_LOAD = DEAD > 0 ? DEAD - 2 : -1;

      reg [TIMER_BITS-1:0] timer = 0;
      reg [ROWS-1:0] row_q = NONE;
      reg on = 1'b0, waiting = 1'b0;

      always @(posedge clk)
        if (waiting || !blank) begin
          timer <= TAIL_LOAD[TIMER_BITS-1:0];
          if (!blank || !enable) waiting <= 1'b0;
        end else if (!timer[TIMER_BITS-1]) timer <= timer - 1'b1;
        else if (on) begin
          {on, row_q} <= {1'b0, NONE};
          timer <= DEAD_LOAD[TIMER_BITS-1:0];
        end else if (enable) {on, waiting, row_q} <= {2'b11, NONE ^ (FIRST << index)};

      assign settled = waiting;
      assign row = row_q;
    end
  endgenerate

endmodule

`default_nettype wire
