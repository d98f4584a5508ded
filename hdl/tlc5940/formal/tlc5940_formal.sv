// tlc5940_ctrl at its pins, against TI SLVS515 (6.3, 6.6, 8.4). Times are in picoseconds.
`default_nettype none
`include "tlc_rules.vh"

module tlc5940_formal #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter LANES          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter PWM_BITS       = 12,
    parameter EEPROM         = 0,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0,
    parameter SOUT_DELAY_NS  = 0,
    parameter TEST_ANY_ROW   = 0
) (
    input wire clk
);

  `include "tlc_any_host.vh"
  wire [LANES-1:0] sout;
  wire xerr;
  wire sclk, xlat, blank, gsclk, vprg, vprg_hv, dcprg;
  wire [LANES-1:0] sin;
  wire [ROWS-1:0] row;

  tlc5940_ctrl #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .ROWS(ROWS), .ROW_DEAD_NS(ROW_DEAD_NS),
      .ROW_ACTIVE_LOW(ROW_ACTIVE_LOW), .MARGIN_NS(MARGIN_NS), .PWM_BITS(PWM_BITS), .EEPROM(EEPROM),
      .HARD_RESET(HARD_RESET), .ROW_BINARY(ROW_BINARY), .SOUT_DELAY_NS(SOUT_DELAY_NS), .TEST_ANY_ROW(TEST_ANY_ROW)
  ) dut (.*);

  `TLC_WATCH(sclk, 0)
  `TLC_WATCH(xlat, 0)
  `TLC_WATCH(blank, 1)
  `TLC_WATCH(gsclk, 0)
  `TLC_WATCH(vprg, 0)
  `TLC_WATCH(vprg_hv, 0)
  `TLC_WATCH(dcprg, 1)

  // The clock after a grayscale latch fetches the status, and belongs to no frame (Figure 11).
  reg status_clock_owed = 1'b0;
  always @(posedge clk) status_clock_owed <= !proof.cutting && (xlat_rises ? !vprg : status_clock_owed && !sclk_rises);
  wire shift = sclk_rises && !status_clock_owed;

  tlc5940_rules #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .MARGIN_NS(MARGIN_NS), .STRICT(1)
  ) rules (.cut(proof.cutting), .shifted(), .*);

  reg test_asked = 1'b0;  // command 1 or 5 has been taken
  always @(posedge clk) if (cmd_valid && cmd_ready && (cmd == 3'd1 || TEST_ANY_ROW && cmd == 3'd5)) test_asked <= 1'b1;

  if (1) begin : frame
    localparam MARKER = 6;  // surplus leading bits: of the chain check, and for a chip that loses the first
    wire [$clog2(192*CHIPS+MARKER+2)-1:0] bits;
    tlc_count #(192 * CHIPS + MARKER + 1) counter (clk, xlat_rises, shift, bits);
    `TLC_RULE(gs, xlat_rises && !vprg, bits == 192 * CHIPS || test_asked && bits == 192 * CHIPS + MARKER)
    `TLC_RULE(dc, xlat_rises && vprg, bits == 96 * CHIPS + MARKER)
    `TLC_RULE(one_mode, vprg_moves, bits == 0 && !status_clock_owed)
  end

  tlc_cycle_rules #(1 << PWM_BITS) cycle (clk, rst, blank, gsclk_rises);

  wire gs_loaded, dc_loaded;
  tlc_loaded gs (clk, rst, committed, shift && !vprg, xlat_rises && !vprg, gs_loaded);
  tlc_loaded dc (clk, rst, 1'b1, shift && vprg, xlat_rises && vprg, dc_loaded);
  tlc_dark_rules #(CLK_HZ) dark (clk, rst, gs_loaded && dc_loaded, blank);

  localparam ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1;
  wire [ROW_BITS-1:0] address = row[ROW_BITS-1:0];
  wire enable = row[$clog2(ROWS)] != ROW_ACTIVE_LOW;
  wire [ROWS-1:0] rows_on = ROW_BINARY ? enable << address : ROW_ACTIVE_LOW ? ~row : row;

  if (ROWS > 1) begin : rows
    localparam TAIL = 60_000 + 15 * 30_000 + 30_000;  // tpd1 + 15 td + tf1
    tlc_row_rules #(CLK_HZ, MARGIN_NS, ROWS, TAIL, 1000 * ROW_DEAD_NS) switches (clk, blank, rows_on);

    if (ROW_BINARY) begin : decoder
      `TLC_WATCH(address, 0)
      `TLC_WATCH(enable, 0)
      `TLC_RULE(still, address_moves, !enable && !enable_was)
      `TLC_APART(setup, address_moves, enable_rises, 50_000)
    end
  end

  if (1) begin : eeprom
    // Each command 2 buys one pulse. A reset may come after the sequence has begun, so it does not take that back.
    reg [1:0] asked = 0;
    wire asking = cmd_valid && cmd_ready && cmd == 3'd2;
    always @(posedge clk) if (proof.known) asked <= asked + (asking && asked != 3) - vprg_hv_rises;

    if (EEPROM) begin : built
      `TLC_RULE(commanded, vprg_hv_rises, asked != 0)
      `TLC_RULE(quiet, vprg_hv || vprg_hv_was, vprg && !vprg_moves && blank && !sclk && !xlat)
      `TLC_RULE(dcprg_low, vprg_hv_moves, !dcprg && !dcprg_was)
      always @* whole_pulse : cover (vprg_hv_falls && !proof.cut);
    end else begin : left_out
      `TLC_RULE(never, 1'b1, !vprg_hv)
    end
  end

  if (1) begin : unused_codes
    `TLC_UNUSED(pwm, dut.pwm.state, dut.pwm.state == 7, dut.pwm.DARK)
  end

  if (1) begin : reset
    `TLC_SAFE(dark, blank && !gsclk && (ROWS == 1 || rows_on == 0))
    `TLC_SAFE(port, !sclk && sin == 0 && !xlat && !vprg)
    `TLC_SAFE(no_programming, !vprg_hv && dcprg == !EEPROM)
    `TLC_SAFE(host, !ready && !shown && cmd_ready == !rst && !fault_open && !fault_hot && !fault_chain)
  end

  `TLC_FRAME_SEEN(seen, rules.frame, frame.bits)
  `include "tlc5940_invariants.vh"

`ifdef TLC_DATA
  if (1) begin : data
    `include "tlc5940_data.vh"
  end
`endif

endmodule

`default_nettype wire
