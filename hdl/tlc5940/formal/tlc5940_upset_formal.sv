// No single flipped bit programs the EEPROM. The whole controller starts with no initial value and no reset.
//
// Every register outside tlc5940_eeprom, and its timer, may hold anything. Its own eight bits start at most one bit
// from a sound state, and `stays_sound` shows that a controller with no upset is never in another.
`default_nettype none
`include "tlc_rules.vh"

module tlc5940_upset_formal #(
    parameter DC_FROM_EEPROM = 0
) (
    input wire clk
);

  // The inputs are undriven, so the solver drives them at will. The search resets on one clock in 16.
  wire [3:0] dice;
  wire rst = &dice;
  wire wr_en, commit, cmd_valid, sout, xerr;
  wire [1:0] wr_sel;
  wire [15:0] wr_addr;
  wire [11:0] wr_data;
  wire [2:0] cmd;
  wire [9:0] status_chip;

  wire ready, shown, cmd_ready, status_hot, status_broken, fault_open, fault_hot, fault_chain;
  wire [15:0] status_open, status_tested;
  wire sclk, sin, xlat, blank, gsclk, vprg, vprg_hv, dcprg, row;

  tlc5940_ctrl #(.EEPROM(1), .DC_FROM_EEPROM(DC_FROM_EEPROM)) dut (.*);

  // Nothing is ever known here, which sets the controller's own invariants aside.
  if (1) begin : proof
    wire known = 1'b0, cut = 1'b0;
  end

  typedef struct packed {
    logic [2:0] state;
    logic [1:0] request;
    logic permitted, raised, dcprg;
  } guard_t;

  localparam [2:0] IDLE = 0, PREPARE = 1, RAISE = 2, WRITE = 3, HOLD = 4, LOWER = 5;
  localparam [1:0] NOT_ASKED = 2'b01, ASKED = 2'b10;

  function automatic sound(input guard_t g);
    sound = (g.request == ASKED || g.request == NOT_ASKED) && g.state <= LOWER
        && g.permitted == (g.state >= PREPARE && g.state <= HOLD) && g.raised == (g.state >= RAISE && g.state <= HOLD)
        && g.dcprg == (g.state == IDLE ? !DC_FROM_EEPROM : g.state == WRITE);
  endfunction

  // The commands that have been taken and have not yet had their pulse.
  function automatic [1:0] owed(input guard_t g);
    owed = 2'd0 + (g.request == ASKED) + (g.state == PREPARE && g.permitted && !g.raised);
  endfunction

  guard_t now, unflipped;
  wire [3:0] flipped;  // 8 and above: none
  assign now = {
    dut.g_eeprom.eeprom.state, dut.g_eeprom.eeprom.request, dut.g_eeprom.eeprom.permitted, dut.g_eeprom.eeprom.raised, dcprg
  };
  assign unflipped = now ^ 8'd1 << flipped;

  // What was so before the flip stands in for the past on the first clock.
  reg begun = 1'b0, near_sound_was = 1'b0, high_was = 1'b0, writing_was = 1'b0, sound_was = 1'b0, rst_was = 1'b0;
  reg [1:0] commands_left = 0;
  wire near_sound = begun ? near_sound_was : sound(unflipped);
  wire [1:0] commands = begun ? commands_left : owed(unflipped);
  wire rises = vprg_hv && !(begun ? high_was : unflipped.raised);
  wire writing = vprg_hv && dcprg;
  wire asking = cmd_valid && cmd_ready && cmd == 3'd2;

  always @(posedge clk) begin
    begun          <= 1'b1;
    near_sound_was <= near_sound;
    commands_left  <= commands - rises + (asking && commands - rises != 3);
    high_was       <= vprg_hv;
    writing_was    <= writing;
    sound_was      <= sound(now);
    rst_was        <= rst;
  end

  if (1) begin : one_flip
    `TLC_RULE(commanded, near_sound && rises, commands != 0)
    `TLC_RULE(stays_sound, sound_was, sound(now))
    always @* invariant_paid_for : assert (!near_sound || commands >= 3'd0 + rises + owed(now));
  end

  // These hold however many bits are wrong.
  if (1) begin : in_reset
    `TLC_RULE(no_voltage, rst_was && !high_was, !vprg_hv)
    `TLC_RULE(no_write, rst_was && !writing_was, !writing)
  end

  // LOWER waits for the outside switch, and then leads to IDLE.
  if (1) begin : unused_codes
    `TLC_UNUSED(eeprom, now.state, now.state > LOWER, LOWER)
  end

endmodule

`default_nettype wire
