// tlc5920_ctrl at its pins, against TI SLAS264A (recommended operating conditions, switching
// characteristics). Times are in picoseconds.
`default_nettype none
`include "tlc_rules.vh"

module tlc5920_formal #(
    parameter CLK_HZ     = 60000000,
    parameter CHIPS      = 1,
    parameter LANES      = 1,
    parameter ROWS       = 8,
    parameter BITS       = 1,
    parameter SCAN_HZ    = 200,
    parameter MARGIN_NS  = 0,
    parameter HARD_RESET = 0
) (
    input wire clk
);

  `include "tlc_any_host.vh"
  wire [LANES-1:0] sout;
  wire sclk, latch, blank, dsel_n;
  wire [LANES-1:0] sin;
  wire [2:0] csel;

  tlc5920_ctrl #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .ROWS(ROWS), .BITS(BITS), .SCAN_HZ(SCAN_HZ),
      .MARGIN_NS(MARGIN_NS), .HARD_RESET(HARD_RESET)
  ) dut (.*);

  wire [3:0] row = {dsel_n, csel};

  `TLC_WATCH(sclk, 0)
  `TLC_WATCH(latch, 0)
  `TLC_WATCH(blank, 1)
  `TLC_WATCH(row, 0)

  tlc5920_rules #(
      .CLK_HZ(CLK_HZ), .CHIPS(CHIPS), .LANES(LANES), .MARGIN_NS(MARGIN_NS), .STRICT(1)
  ) rules (.cut(proof.cutting), .shifted(), .*);

  if (1) begin : frame
    localparam MARKER = 8;  // surplus leading bits of the chain check; a reset may cut them short
    wire [$clog2(16*CHIPS+MARKER+2)-1:0] bits;
    tlc_count #(16 * CHIPS + MARKER + 1) counter (clk, latch_rises, sclk_rises, bits);
    `TLC_RULE(segments, latch_rises, bits >= 16 * CHIPS && bits <= 16 * CHIPS + (status_asked ? MARKER : 0))
  end

  wire loaded;
  tlc_loaded segments (clk, rst, committed, sclk_rises, latch_rises, loaded);
  tlc_dark_rules #(.CLK_HZ(CLK_HZ), .WITHIN_PS(0)) dark (clk, rst, loaded, blank);

  // A common turns off up to t(DLH) after its cause, and may turn on at once. So no two are ever on together,
  // and none is on under another row's segments, if all changes keep that far inside BLANK.
  if (1) begin : rows
    localparam TDLH = 120_000, TD_DSEL = 40_000, TD_LATCH = 40_000;
    `TLC_RULE(changes_in_blank, row_moves || latch, blank)
    `TLC_APART(off_before_latch, blank_rises, latch_rises, TDLH)
    `TLC_APART(latched_before_on, latch_rises, blank_falls, TD_LATCH)
    `TLC_RULE(exists, !blank, row < ROWS)
    if (ROWS > 1) begin : scanned
      `TLC_APART(off_before_select, blank_rises, row_moves, TDLH)
      `TLC_APART(selected_before_on, row_moves, blank_falls, TDLH + TD_DSEL)
    end
    always @* last_row : cover (row == ROWS - 1 && !blank && proof.known);
  end

  if (1) begin : unused_codes
    `TLC_UNUSED(sequencer, dut.sequencer.state, dut.sequencer.state > 5, dut.sequencer.IDLE)
    `TLC_UNUSED(shifter, dut.shifter.state, dut.shifter.state == 1, dut.shifter.IDLE)
  end

  if (1) begin : reset
    `TLC_SAFE(rests, blank && !sclk && !sin && !latch && !row)
  end

  `TLC_FRAME_SEEN(seen, rules.frame, frame.bits)
  `include "tlc5920_invariants.vh"

`ifdef TLC_DATA
  if (1) begin : data
    `include "tlc5920_data.vh"
  end
`endif

endmodule

`default_nettype wire
