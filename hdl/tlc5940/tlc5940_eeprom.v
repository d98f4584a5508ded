// Programs the TLC5940's EEPROM from its dot-correction register (TI SLVS515, 8.4.2).
// There is no reset: a pulse cut short could leave the cells half written.
`default_nettype none

module tlc5940_eeprom #(
    parameter CLK_HZ     = 60000000,
    parameter DCPRG_IDLE = 1'b1
) (
    input wire clk,

    input  wire start,
    output reg  busy = 1'b0,
    output wire done,  // the last clock of `busy`

    output reg vprg_hv = 1'b0,
    output reg dcprg = DCPRG_IDLE
);

  // A tick is 1.1 ms: tsu6 and th5, and 100 us for the outside switch. Nineteen ticks are tprog.
  localparam integer TICK_LOAD = (CLK_HZ / 10000 + 1) * 11 - 2;
  localparam TIMER_BITS = $clog2(TICK_LOAD + 1) + 1;
  localparam [4:0] RAISE = 0, BURN = 1, BURNT = 20, LOWER = 21, FINISH = 22;

  reg [TIMER_BITS-1:0] timer;
  reg [4:0] ticks;

  wire tick = busy && timer[TIMER_BITS-1];
  assign done = tick && ticks == FINISH;

  always @(posedge clk)
    if (!busy) begin
      if (start) {busy, dcprg, timer, ticks} <= {2'b10, TICK_LOAD[TIMER_BITS-1:0], RAISE};
    end else if (!tick) timer <= timer - 1'b1;
    else begin
      {timer, ticks} <= {TICK_LOAD[TIMER_BITS-1:0], ticks + 5'd1};
      if (ticks == RAISE) vprg_hv <= 1'b1;
      if (ticks == BURN) dcprg <= 1'b1;
      if (ticks == BURNT) dcprg <= 1'b0;
      if (ticks == LOWER) vprg_hv <= 1'b0;
      if (done) {busy, dcprg} <= {1'b0, DCPRG_IDLE};
    end

endmodule

`default_nettype wire
