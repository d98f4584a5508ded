// tlc_regs in front of a host port that the solver drives, with what must hold behind either bus.
// The harness supplies the access that its master waits on (`asked_*`), and `answered`, `failed`.

localparam WAIT = BUS_WAIT ? 10 : 0;  // clocks: 1 µs at 10 MHz

// The dice only make a controller that stays busy common in the random search.
wire [2:0] ready_dice;
wire ready = BUS_WAIT ? &ready_dice : ready_dice[0];
wire shown, cmd_ready, status_hot, status_broken, fault_open, fault_hot, fault_chain;
wire [15:0] status_open, status_tested, s_axis_tdata;
wire s_axis_tlast, s_axis_tvalid;

wire s_axis_tready, irq, wr_en, commit, cmd_valid;
wire [1:0] wr_sel;
wire [15:0] wr_addr;
wire [11:0] wr_data;
wire [2:0] cmd;
wire [9:0] status_chip;

tlc_regs #(
    .CHIPS(CHIPS), .LANES(LANES), .ROWS(ROWS), .STREAM(STREAM), .READ_BACK(READ_BACK), .HARD_RESET(HARD_RESET),
    .BUS_WAIT(BUS_WAIT), .BUS_WAIT_US(1), .CLK_HZ(10_000_000),
    .GS_BITS(12), .DC_BITS(7), .BC_BITS(6), .BC_PER_CHIP(1), .DIVIDER_BITS(4), .EEPROM(1)
) regs (.*);

if (1) begin : effects
  wire [18:0] window = wr_sel == 0 ? 'h40000 : wr_sel == 1 ? 'h10000 : wr_sel == 2 ? 'h4000 : 'h3000;
  wire [16:0] size = wr_sel == 3 ? 1 : LANES * CHIPS * (wr_sel == 0 ? 16 * ROWS : wr_sel == 1 ? 16 : 1);
  wire at_dot = asked_addr >= 'h40000 && asked_addr[17:2] < 16 * ROWS * LANES * CHIPS;
  wire acts = asked_write && (asked_strobe[0] || READ_BACK && at_dot && asked_strobe[1]);
  wire whole_value = acts && asked_strobe[1] && at_dot;
  wire [11:0] strobed = READ_BACK ? {{4{asked_strobe[1]}}, {8{asked_strobe[0]}}} : 12'hfff;

  `TLC_RULE(command_asked_for, cmd_valid, acts && asked_addr == 'h24 && cmd == asked_data[2:0])
  `TLC_RULE(eeprom_key, cmd_valid && cmd == 2, asked_data[31:16] == 'hee22 && &asked_strobe[3:2])

  // No write to IRQ_STATUS, however it is timed, hides a frame that is shown on the same clock.
  reg enabled = 1'b0, shown_before = 1'b0, irq_due = 1'b0;
  always @(posedge clk) begin
    if (asked_write && asked_addr == 'h1c) enabled <= answered && acts && asked_data[0];
    {shown_before, irq_due} <= {shown, shown_before && enabled};
    if (rst) {enabled, shown_before, irq_due} <= 0;
  end
  `TLC_RULE(no_interrupt_lost, irq_due, irq)

  if (BUS_WAIT) begin : waiting
    reg [3:0] clocks = 0;  // since the access began, up to WAIT
    reg is_write = 1'b0;
    always @(posedge clk) begin
      clocks <= reg_start ? 0 : clocks + (clocks != WAIT);
      if (reg_start) is_write <= reg_write;
    end
    `TLC_RULE(refused_only_when_time_is_up, reg_done && reg_error && reg_awaited && is_write && whole_value, clocks == WAIT)
  end

  if (!STREAM) begin : registers
    `TLC_RULE(value_asked_for, wr_en,
              acts && asked_addr == window + 4 * wr_addr && wr_addr < size && ((wr_data ^ asked_data[11:0]) & strobed) == 0)
    `TLC_RULE(commit_asked_for, commit, acts && asked_addr == 'h20 && asked_data[0])

    wire taken = (wr_en || commit) && ready || cmd_valid && cmd_ready;
    wire for_controller = asked_addr >= 'h3000 || asked_addr == 'h24 || asked_addr == 'h20 && asked_data[0];
    reg was_taken = 1'b0;
    always @(posedge clk) was_taken <= asked_write && !answered && !rst && (was_taken || taken);
    `TLC_RULE(taken_once, taken, !was_taken)
    `TLC_RULE(refused_is_not_taken, answered && failed, !was_taken)
    `TLC_RULE(accepted_is_taken, answered && !failed && acts && for_controller, was_taken)

    reg was_busy = 1'b0;
    always @(posedge clk) was_busy <= asked_write && !answered && (was_busy || !ready || regs.clearing);
    `TLC_RULE(refused_for_a_reason, answered && whole_value && !was_busy, !failed)
  end
end

// One grayscale value, whichever the solver likes, as the controller has it.
if (READ_BACK) begin : read_back
  reg [3:0] dot;
  reg [11:0] kept = 0;
  reg reads_dot = 1'b0;
  wire writes_dot = wr_en && ready && wr_sel == 0 && wr_addr == dot;
  always @(posedge clk) begin
    dot <= dot;
    if (writes_dot) kept <= wr_data;
    if (rst) kept <= 0;
    if (reg_start) reads_dot <= !reg_write && reg_addr == 'h10000 + dot;
  end
  `TLC_RULE(reads_as_written, reg_done && reads_dot, !reg_error && reg_rdata == kept)
  `TLC_RULE(byte_keeps_the_rest, writes_dot && ~&asked_strobe[1:0], ((wr_data ^ kept) & ~effects.strobed) == 0)
end
