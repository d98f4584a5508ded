// What tlc5940_ctrl does next. docs/chips/tlc5940.md draws the states.
//
// The work is done in rounds: copy a committed frame, send dot correction if it changed, program
// the EEPROM, send the frame or the next row, test one lane. Each shift ends with its latch.
// The first dot correction after a reset has a shift of grayscale before it (TI SLVS589D, Operating Modes).
// An orderly reset withdraws the reasons for work and for light, and what has begun is finished.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5940_sequencer #(
    parameter ROWS         = 1,
    parameter EEPROM       = 0,
    parameter TEST_ANY_ROW = 0,
    parameter HARD_RESET   = 0,
    parameter ROW_BITS     = 1
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,

    // The host.
    input  wire       cmd_valid,
    input  wire [2:0] cmd,
    input  wire [9:0] cmd_row,
    output wire       cmd_ready,
    output reg        shown,

    // tlc_frame_store.
    input  wire clearing,
    input  wire pending,
    output wire copy,
    input  wire dc_changed,
    output wire dc_taken,

    // tlc5940_shifter.
    output wire start_shift,
    input  wire shifting,

    // tlc5940_pwm and tlc_row_scan.
    output reg                 lit,         // the chips hold a committed frame
    output reg                 cycle_due,   // what was latched waits for its cycle
    output reg  [ROW_BITS-1:0] row_index,
    output wire                first_row,
    output wire                latch_dark,
    output wire                latch_lit,
    input  wire                latched,
    input  wire                starting,
    input  wire                started,

    // tlc5940_status.
    output reg  want_status,
    output reg  probing,      // this shift carries the marker, and its latch is the LED test
    output reg  reading,      // this shift brings the status back
    input  wire status_done,

    // tlc5940_eeprom.
    output wire parked,     // no cycle may start
    output reg  need_burn,
    input  wire burning,
    input  wire burnt,

    output reg vprg
);

  localparam [2:0] IDLE = 0, COPY = 1, PICK = 2, START = 3, SHIFT = 4, LATCH = 5, FINISH = 6, BURN = 7;
  localparam [2:0] READ_STATUS = 1, PROGRAM_EEPROM = 2, READ_ROW_STATUS = 5;
  localparam integer LAST_ROW = ROWS - 1;
  localparam SCANNED = ROWS > 1;

  // The command that is running.

  reg free;  // none is
  reg want_burn;
  reg [ROW_BITS-1:0] test_row;

  wire row_command = TEST_ANY_ROW != 0 && cmd == READ_ROW_STATUS && cmd_row < ROWS[9:0];

  assign cmd_ready = free && !rst;

  initial
    if (HARD_RESET == 0) begin
      free        = 1'b1;
      want_status = 1'b0;
      want_burn   = 1'b0;
    end

  always @(posedge clk)
    if (rst) begin
      free        <= 1'b1;
      want_status <= 1'b0;
      want_burn   <= 1'b0;
    end else if (!free) begin
      free <= !want_status && !want_burn;
      if (status_done) want_status <= 1'b0;
      // A sequence that outlived a reset does not count for a new command.
      if (burnt && need_burn) want_burn <= 1'b0;
    end else if (cmd_valid) begin
      free        <= 1'b0;
      want_status <= cmd == READ_STATUS || row_command;
      want_burn   <= cmd == PROGRAM_EEPROM && EEPROM != 0;
      test_row    <= cmd == READ_STATUS ? 0 : cmd_row[ROW_BITS-1:0];
    end

  // The round.

  reg [2:0] state;
  reg need_frame, need_test;  // still to do, like `need_burn`
  reg framing;  // this shift brings a new frame or row
  reg gs_written;  // since the reset: a TLC5941 takes dot correction only after grayscale
  reg fresh;  // this round began with a copy, so `shown` is owed

  wire scanning = SCANNED && lit;
  wire at_test_row = !SCANNED || TEST_ANY_ROW == 0 || row_index == test_row;
  wire work_waits = !clearing && !burning && (pending || want_status || want_burn || scanning);
  wire shifted = state == SHIFT && !shifting;
  wire frame_latched = latched && framing;
  wire row_probed = shifted && probing && scanning;
  wire showing = starting && cycle_due && fresh;

  assign first_row   = !SCANNED || row_index == 0;
  assign copy        = state == COPY;
  assign dc_taken    = state == PICK && gs_written;
  assign start_shift = state == START;
  assign latch_lit   = state == LATCH && probing && lit;
  assign latch_dark  = state == LATCH && !latch_lit;
  assign parked      = EEPROM != 0 && state == BURN;

  initial
    if (HARD_RESET == 0) begin
      state      = IDLE;
      vprg       = 1'b0;
      shown      = 1'b0;
      need_test  = 1'b0;
      need_burn  = 1'b0;
      gs_written = 1'b0;
      framing    = 1'b0;
      probing    = 1'b0;
      reading    = 1'b0;
      lit        = 1'b0;
      cycle_due  = 1'b0;
      row_index  = 0;
    end

  always @(posedge clk) begin
    case (state)
      IDLE:
      if (work_waits) begin
        state      <= pending && first_row ? COPY : PICK;
        fresh      <= pending && first_row;
        need_frame <= pending || scanning;
        // Commands are sampled with commits, so that a command sees every commit before it.
        if (first_row) begin
          need_test <= want_status;
          need_burn <= want_burn;
        end
      end
      COPY: if (!pending) state <= PICK;
      PICK: begin
        state   <= START;
        vprg    <= 1'b0;
        framing <= 1'b0;
        probing <= 1'b0;
        reading <= 1'b0;
        if (dc_changed && !gs_written) gs_written <= 1'b1;
        else if (dc_changed) vprg <= 1'b1;
        else if (EEPROM != 0 && need_burn) begin
          state <= BURN;
          vprg  <= 1'b1;
        end else if (need_frame) begin
          need_frame <= 1'b0;
          framing    <= 1'b1;
        end else if (need_test && (at_test_row || !lit)) begin
          need_test <= 1'b0;
          probing   <= 1'b1;
        end else if (probing) reading <= 1'b1;
        else begin
          state <= IDLE;
          if (scanning) row_index <= row_index == LAST_ROW[ROW_BITS-1:0] ? 0 : row_index + 1'b1;
        end
      end
      START: state <= SHIFT;
      SHIFT: if (shifted) state <= LATCH;
      LATCH: if (latched) state <= FINISH;
      FINISH: if (!shifting && !cycle_due) state <= PICK;
      BURN: begin
        if (burnt) need_burn <= 1'b0;
        if (!(EEPROM != 0 && need_burn) && !burning) state <= PICK;
      end
    endcase

    shown <= showing;

    // A row has one cycle in each scan, so the row under test waits in the dark for its probe.
    if (frame_latched) begin
      lit       <= 1'b1;
      cycle_due <= !(SCANNED && need_test && at_test_row);
    end else if (row_probed) cycle_due <= 1'b1;
    else if (started) cycle_due <= 1'b0;

    if (rst) begin
      need_frame <= 1'b0;
      need_test  <= 1'b0;
      need_burn  <= 1'b0;
      gs_written <= 1'b0;
      framing    <= 1'b0;
      probing    <= 1'b0;
      reading    <= 1'b0;
      lit        <= 1'b0;
      cycle_due  <= 1'b0;
      row_index  <= 0;
    end
    if (hard_rst) begin
      state <= IDLE;
      vprg  <= 1'b0;
    end
  end

`ifdef TLC_FORMAL
  wire in_shift = state == START || state == SHIFT || state == LATCH || state == FINISH;

  `TLC_INVARIANT(one_command, 2'd0 + free + want_status + want_burn <= 1 && (EEPROM != 0 || !want_burn))
  `TLC_INVARIANT(burn_wanted, !need_burn || want_burn)
  `TLC_INVARIANT(one_purpose, 3'd0 + vprg + framing + probing + reading <= 1)
  `TLC_INVARIANT(purposeless, in_shift || state == PICK || !(framing || probing || reading) && vprg == (state == BURN))
  `TLC_INVARIANT(row_exists, row_index < ROWS)
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
