// Programs the TLC5940's EEPROM from its dot-correction register (TI SLVS515, 8.4.2).
//
// The EEPROM stands few writes, and 22 V is on its way to a logic pin, so no one flip-flop is trusted.
// This module hears command 2 for itself, whatever the sequencer says, and keeps it in two bits. The
// enable is the AND of two more. If the registers ever disagree with the state, the sequence is given up.
//
// To give up is to go to the last step, which keeps DCPRG low until the outside switch is surely off.
// A hard reset does that too, and an orderly one unless the write has begun: a pulse cut short could
// leave the cells half written.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5940_eeprom #(
    parameter       CLK_HZ     = 60000000,
    parameter [0:0] DCPRG_IDLE = 1'b1,
    parameter       HARD_RESET = 0
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,

    input wire       cmd_valid,
    input wire [2:0] cmd,
    input wire       cmd_ready,

    input  wire start,
    output wire busy,
    output wire done,   // the last clock of `busy`

    output wire vprg_hv,
    output reg  dcprg
);

  localparam integer PAUSE = (CLK_HZ / 10000 + 1) * 11;  // 1.1 ms: tsu6 or th5, and 100 us for the outside switch
  localparam integer PULSE = 19 * PAUSE;  // tprog

  localparam [2:0] PROGRAM_EEPROM = 2;
  localparam [1:0] NOT_ASKED = 2'b01, ASKED = 2'b10;
  // RAISE and HOLD differ in two bits, since the other registers cannot tell them apart.
  localparam [2:0] IDLE = 0, PREPARE = 1, RAISE = 2, WRITE = 3, HOLD = 4, LOWER = 5;

  // The attributes keep synthesis from taking the redundancy out.
  (* keep, fsm_encoding = "none" *) reg [2:0] state;
  (* keep, fsm_encoding = "none" *) reg [1:0] request;
  (* keep *) reg permitted, raised;
  wire timed;

  assign busy = state != IDLE;
  assign done = state == LOWER && timed;
  assign vprg_hv = permitted && raised;  // the two never move in opposite directions, so it has no glitch

  wire at_22_volts = state == RAISE || state == WRITE || state == HOLD;
  wire upset = state > LOWER || permitted != (state == PREPARE || at_22_volts) || raised != at_22_volts ||
               dcprg != (busy ? state == WRITE : DCPRG_IDLE);
  wire begins = !busy && start && !rst;
  wire before_write = state == PREPARE || state == RAISE;
  wire gives_up = hard_rst || upset || rst && before_write || begins && request != ASKED;
  wire steps = begins || busy && timed;

  tlc_timer #(
      .LONGEST   (PULSE),
      .FIRST     (PAUSE),
      .HARD_RESET(HARD_RESET)
  ) timer (
      .clk   (clk),
      .rst   (gives_up),
      .start (steps),
      .clocks(state == RAISE ? PULSE : PAUSE),
      .done  (timed)
  );

  initial
    if (HARD_RESET == 0) begin
      state     = IDLE;
      request   = NOT_ASKED;
      permitted = 1'b0;
      raised    = 1'b0;
      dcprg     = DCPRG_IDLE;
    end

  always @(posedge clk)
    if (rst || begins) request <= NOT_ASKED;
    else if (cmd_ready) request <= cmd_valid && cmd == PROGRAM_EEPROM ? ASKED : NOT_ASKED;

  always @(posedge clk)
    if (gives_up) begin
      state     <= LOWER;
      permitted <= 1'b0;
      raised    <= 1'b0;
      dcprg     <= 1'b0;
    end else if (steps)
      case (state)
        IDLE: begin
          state     <= PREPARE;
          permitted <= 1'b1;
          dcprg     <= 1'b0;
        end
        PREPARE: begin
          state  <= RAISE;
          raised <= 1'b1;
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
          state     <= LOWER;
          permitted <= 1'b0;
          raised    <= 1'b0;
        end
        default: begin  // LOWER
          state <= IDLE;
          dcprg <= DCPRG_IDLE;
        end
      endcase

`ifdef TLC_FORMAL
  `TLC_INVARIANT(agrees, !upset && (request == ASKED || request == NOT_ASKED))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
