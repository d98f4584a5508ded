// Programs the TLC5940's EEPROM from its dot-correction register (TI SLVS515, 8.4.2).
//
// An orderly reset leaves this alone: a pulse cut short could leave the cells half written. A hard
// reset goes to the last step, which keeps DCPRG low until the outside switch is surely off.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5940_eeprom #(
    parameter CLK_HZ     = 60000000,
    parameter DCPRG_IDLE = 1'b1,
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,  // ignored without HARD_RESET

    input  wire start,
    output wire busy,
    output wire done,   // the last clock of `busy`

    output reg vprg_hv,
    output reg dcprg
);

  localparam PAUSE = (CLK_HZ / 10000 + 1) * 11;  // 1.1 ms: tsu6 or th5, and 100 us for the outside switch
  localparam PULSE = 19 * PAUSE;  // tprog

  localparam [2:0] IDLE = 0, PREPARE = 1, RAISE = 2, WRITE = 3, HOLD = 4, LOWER = 5;

  reg  [2:0] state;
  wire       timed;

  assign busy = state != IDLE;
  assign done = state == LOWER && timed;

  wire steps = busy ? timed : start;

  tlc_timer #(
      .LONGEST   (PULSE),
      .FIRST     (PAUSE),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (rst),
      .start (steps),
      .clocks(state == RAISE ? PULSE : PAUSE),
      .done  (timed)
  );

  initial
    if (HARD_RESET == 0) begin
      state   = IDLE;
      vprg_hv = 1'b0;
      dcprg   = DCPRG_IDLE;
    end

  always @(posedge clk)
    if (HARD_RESET != 0 && rst) begin
      state   <= LOWER;
      vprg_hv <= 1'b0;
      dcprg   <= 1'b0;
    end else if (steps)
      case (state)
        IDLE: begin
          state <= PREPARE;
          dcprg <= 1'b0;
        end
        PREPARE: begin
          state   <= RAISE;
          vprg_hv <= 1'b1;
        end
        RAISE: begin
          state <= WRITE;
          dcprg <= 1'b1;
        end
        WRITE: begin
          state <= HOLD;
          dcprg <= 1'b0;
        end
        HOLD: begin
          state   <= LOWER;
          vprg_hv <= 1'b0;
        end
        default: begin  // LOWER
          state <= IDLE;
          dcprg <= DCPRG_IDLE;
        end
      endcase

`ifdef TLC_FORMAL
  `TLC_INVARIANT(known_state, state <= LOWER)
  `TLC_INVARIANT(voltage, vprg_hv == (state == RAISE || state == WRITE || state == HOLD))
  `TLC_INVARIANT(writes, dcprg == (busy ? state == WRITE : DCPRG_IDLE))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
