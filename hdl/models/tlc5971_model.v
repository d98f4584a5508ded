// One TLC5971 or TLC59711, for simulation.
// Written from TI's SBVS146D, whose sections are cited, and SBVS181A. Delays are their longest.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc5971_model #(
    parameter [8*16-1:0] VARIANT = "tlc5971",  // or "tlc59711"
    parameter CHAIN = 1,  // chips in this one's chain
    parameter STOP_ON_ERROR = 0,
    parameter OSCILLATOR_HZ = 10_000_000,  // a real chip's is anywhere from 6 (TLC59711: 7) to 12 MHz
    parameter OSCILLATOR_START_PS = 0  // its first rise
) (
    input wire scki,
    input wire sdti,

    output wire scko,
    output wire sdto,

    output wire [11:0] led_on,  // OUTR0, OUTG0, OUTB0, OUTR1 and so on, from bit 0
    output wire [31:0] errors
);
  /* verilator no_inline_module */

  localparam IS_59711 = VARIANT == "tlc59711";
  localparam FULL_CURRENT = 127;
  localparam real TSD_C = 165.0, HYSTERESIS_C = 10.0;
  localparam [5:0] COMMAND = 6'h25;
  localparam PACKET = 224;

  // Sections 6.3 and 6.6
  localparam [63:0] SECOND = 64'd1_000_000_000_000;
  localparam [63:0] SLOWEST_HZ = IS_59711 ? 7_000_000 : 6_000_000, FASTEST_HZ = 12_000_000;
  localparam [63:0] LONGEST_SCKI = SECOND / 7_000;
  localparam [63:0] TD0 = IS_59711 ? 124_000 : 60_000;  // SCKI to SDTO
  localparam [63:0] TD1 = IS_59711 ? 53_000 : 40_000;  // SCKI to SCKO
  localparam [63:0] TW_SCKO = IS_59711 ? 70_000 : 35_000;
  localparam TD3_NS = 60, TD5_NS = 120;  // to the red outputs and the blue; inferred for the oscillator

  // For the bench: registers to read, and tasks to call. The latch's fields are those of Table 5.

  reg [191:0] gs_latch;
  reg [20:0] bc_latch;
  reg outtmg, extgck, tmgrst, dsprpt;
  reg blank = 1;
  wire [15:0] gs[0:11];
  wire [6:0] bc[0:2];  // red, green, blue
  wire [6:0] current[0:11];  // of FULL_CURRENT

  reg too_hot = 0;

  task set_temperature(input real celsius);
    too_hot = celsius > (too_hot ? TSD_C - HYSTERESIS_C : TSD_C);
  endtask

  task summary;
    begin
      judge_ending;
      pins.summary;
    end
  endtask

  initial
    if (64'd1 * OSCILLATOR_HZ < SLOWEST_HZ || 64'd1 * OSCILLATOR_HZ > FASTEST_HZ)
      pins.refuse("OSCILLATOR_HZ must be 6 (TLC59711: 7) to 12 million");

  // Pins and outputs.

  wire step;

  tlc5971_checks #(
      .VARIANT(VARIANT),
      .CHAIN(CHAIN),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) pins (
      .scki(scki), .sdti(sdti), .faults(too_hot), .step(step), .errors(errors)
  );

  wire hot = pins.faults_is;
  wire [11:0] switched;
  wire [83:0] currents;

  tlc_model_delay data_out (.out(sdto));
  tlc_model_delay #(.INITIAL(1'b0)) clock_out (.out(scko));
  tlc_model_outputs #(
      .CHANNELS(12),
      .GROUPS(3),
      .SPREAD_NS(TD5_NS - TD3_NS),
      .CURRENT_BITS(7)
  ) outputs (
      .switched(switched), .currents(currents), .led_on(led_on)
  );

  genvar n;
  generate
    for (n = 0; n < 12; n = n + 1) begin : each_output
      assign gs[n] = gs_latch[16*n+:16];
      assign current[n] = currents[7*n+:7];
    end
    for (n = 0; n < 3; n = n + 1) begin : each_colour
      assign bc[n] = bc_latch[7*n+:7];
    end
  endgenerate

  // Enhanced-spectrum PWM, sections 8.5.2 and 8.5.3.

  tlc_model_oscillator #(.HZ(OSCILLATOR_HZ), .START_PS(64'd1 * OSCILLATOR_START_PS)) oscillator ();

  reg [63:0] clocks = 0;  // since the counter was reset
  reg count_known = 1;
  reg [63:0] counted_to = 0;  // the time up to which `clocks` has the oscillator's edges
  reg [63:0] dark_until = 0;  // after thermal shutdown: the last clock of that period
  reg [63:0] last_clock = 0;  // without DSPRPT: of the one period that lights
  reg [63:0] next_change = 0;  // in clocks
  reg [63:0] next_change_at = 0;  // in picoseconds; 0 unless the oscillator is counted

  task count_oscillator;
    begin
      if (blank === 1'b0 && extgck === 1'b0 && count_known)
        clocks = clocks + oscillator.edges_by(pins.now, !outtmg) - oscillator.edges_by(counted_to, !outtmg);
      counted_to = pins.now;
    end
  endtask

  task reset_counter;
    {clocks, dark_until, last_clock, count_known} = 1;
  endtask

  // Table 4: a value is shared among 128 segments of 512 clocks, and its remainder goes to them in
  // the order of counting with the bits reversed.
  task pwm;
    reg [63:0] position;
    reg [6:0] rank;
    reg [9:0] offset, length, next_offset;
    reg [11:0] on;
    integer i;
    begin
      on = 0;
      next_change = clocks + 1;
      if (blank === 1'b1) next_change = 0;
      else if (!count_known) {on, next_change} = {12'bx, 64'd0};
      else if (!dsprpt && clocks > last_clock) next_change = 0;
      else if (clocks != 0) begin
        position = clocks - 1;
        if (hot || pins.faults_moved) dark_until = {position[63:16] + 48'd1, 16'd0};
        if (clocks <= dark_until) next_change = dark_until + 1;
        else begin
          for (i = 0; i < 7; i = i + 1) rank[i] = position[15-i];
          offset = {1'b0, position[8:0]};
          next_offset = 512;
          for (i = 0; i < 12; i = i + 1) begin
            length = {1'b0, gs_latch[16*i+7+:9]} + {9'd0, rank < gs_latch[16*i+:7]};
            on[i]  = offset < length;
            if (on[i] && length < next_offset) next_offset = length;
          end
          next_change = clocks + {54'd0, next_offset - offset};
        end
      end
      outputs.turn(hot ? 12'd0 : on, pins.now + 1000 * TD3_NS);
      next_change_at = 0;
      if (next_change != 0 && !extgck)
        next_change_at = oscillator.time_of(oscillator.edges_by(pins.now, !outtmg) + next_change - clocks, !outtmg);
    end
  endtask

  // The serial port, and the latch by pause of section 8.5.5. The model latches when the chip with the
  // fastest oscillator would, and needs the rest that the one with the slowest would.

  tlc_model_shifter #(.DEPTH(PACKET)) port ();

  reg [63:0] burst_began = 0, rose_at = 0;
  reg [63:0] latch_at = 0, latest_latch_at = 0;  // 0 once past
  reg resting = 0, has_latched = 0;
  integer partial = 0;  // clocks in bursts that have not yet made up a frame
  reg [8*96-1:0] message;

  function [63:0] limited(input [63:0] value, input [63:0] least, input [63:0] most);
    limited = value < least ? least : value > most ? most : value;
  endfunction

  task take_clock;
    reg [63:0] pause;
    begin
      if (resting) {pins.latch_pulse, pins.next_clock} = {pins.latch_pulse || latest_latch_at != 0, 1'b1};
      resting = 0;
      if (port.clocks == 0) burst_began = pins.now;
      // Inferred: a lone clock has no period, and latches after the longest wait.
      pause = rose_at == 0 ? SECOND : 8 * (pins.now - rose_at);
      rose_at = pins.now;
      latch_at = rose_at + limited(pause, 8 * SECOND / FASTEST_HZ, 16384 * SECOND / FASTEST_HZ);
      latest_latch_at = rose_at + limited(pause, 8 * SECOND / SLOWEST_HZ + 1, 16384 * SECOND / SLOWEST_HZ + 1);
      port.shift(pins.sdti_was, pins.sdti_is);
      data_out.drive(port.stages[PACKET-1], pins.now + TD0);
      clock_out.drive(1'b1, pins.now + TD1);
      clock_out.drive(1'b0, pins.now + TD1 + TW_SCKO);
      // A driver may send a frame twice, so this waits for more.
      if (!has_latched && port.clocks == 8 * CHAIN * PACKET) report_missing_pause;
    end
  endtask

  task report_missing_pause;
    begin
      $sformat(message, "%0d clocks came with no pause, and nothing was latched", port.clocks);
      pins.error("missing-pause", message);
    end
  endtask

  task report_short_frame;
    begin
      $sformat(message, "a pause came after %0d clocks, needs %0d for %0d chip(s)", partial, CHAIN * PACKET, CHAIN);
      pins.error("short-frame", message);
    end
  endtask

  task judge_ending;
    if (!has_latched && port.clocks >= 2 * CHAIN * PACKET) report_missing_pause;
    else if (!has_latched && port.clocks == 0 && partial != 0) report_short_frame;
  endtask

  task judge_burst(input takes);
    if (port.clocks >= CHAIN * PACKET || partial + port.clocks == CHAIN * PACKET) begin
      partial = 0;
      if (takes === 1'b0) begin
        $sformat(message, "nothing was latched: the command was %b, needs %b", port.stages[223:218], COMMAND);
        pins.error("wrong-command", message);
      end
      if (port.floated != 0 && takes !== 1'b0) pins.check_frame(0, PACKET, 1'b1, pins.SDTI);
    end else begin
      if (partial + port.clocks > CHAIN * PACKET) begin
        report_short_frame;
        partial = 0;
      end
      partial = partial + port.clocks;
      if (takes === 1'b1) begin
        $sformat(message, "a pause latched after %0d of a frame's %0d clocks", partial, CHAIN * PACKET);
        pins.error("pause-in-frame", message);
      end
    end
  endtask

  task take_pause;
    reg takes, counts_scki;
    begin
      takes = port.stages[223:218] == COMMAND;
      counts_scki = extgck === 1'b1;
      // Fewer clocks than a byte are strays, and have no rate.
      if (port.clocks >= 8 && rose_at - burst_began > LONGEST_SCKI * {32'd0, port.clocks - 32'd1})
        pins.error("fclk-min", "SCKI ran at less than 7 kHz");
      // While SCKI is the grayscale clock, any number of clocks may come between frames.
      if (!counts_scki || takes !== 1'b0) judge_burst(takes);
      port.next_frame;
      latch_at = 0;
      resting = takes === 1'b1;
      has_latched = has_latched || takes === 1'b1;
      {outtmg, extgck, tmgrst, dsprpt, blank, bc_latch, gs_latch} =
          takes ? port.stages[217:0] : {outtmg, extgck, tmgrst, dsprpt, blank, bc_latch, gs_latch};
      outputs.set_currents({4{bc_latch}}, pins.now + 1000 * TD3_NS);
      // Inferred: a latch goes by the TMGRST bit that it brings. The TLC59711 also has a watchdog on SCKI.
      if ((blank || takes && tmgrst || IS_59711 && counts_scki) === 1'b1) reset_counter;
      else if ((takes && tmgrst) !== 1'b0) count_known = 0;
      // Figure 23: when DSPRPT is cleared, the running period is the last.
      if (dsprpt) last_clock = 0;
      else if (last_clock == 0) last_clock = clocks == 0 ? 64'd65536 : (clocks - 1 | 64'd65535) + 1;
      if (^{blank, outtmg, extgck, dsprpt} === 1'bx) count_known = 0;
    end
  endtask

  // A floating clock may shift anything in, and latch it.
  task lose_clock;
    begin
      port.forget;
      {outtmg, extgck, tmgrst, dsprpt, blank, bc_latch, gs_latch} = 218'bx;
      {count_known, latch_at, resting, rose_at} = 0;
      outputs.set_currents(84'bx, pins.now + 1000 * TD3_NS);
      data_out.drive(1'bx, pins.now + TD0);
      clock_out.drive(1'bx, pins.now + TD1);
    end
  endtask

  // One step: all that the pins did at one time.

  reg pauses, changes;

  always @(step)
    if ($time != 0) begin
      pauses  = latch_at != 0 && pins.now >= latch_at;
      changes = pauses || pins.faults_moved || next_change_at != 0 && pins.now >= next_change_at;
      if (changes) count_oscillator;
      if (pauses) take_pause;
      if (resting && latest_latch_at != 0 && pins.now >= latest_latch_at) {latest_latch_at, pins.latch_pulse} = 1;
      if (pins.scki_rose) take_clock;
      if (!pins.scki_known && pins.scki_moved) begin
        lose_clock;
        changes = 1;
      end else if (pins.scki_moved && !pins.scki_changed) clock_out.drive(1'b0, pins.now + TD1);
      if (blank === 1'b0 && extgck === 1'b1 && (outtmg ? pins.scki_rose : pins.scki_fell)) begin
        clocks  = clocks + 1;
        changes = changes || clocks == next_change;
      end
      if (changes) pwm;

      if (latch_at != 0) pins.wake_at(latch_at);
      if (resting && latest_latch_at != 0) pins.wake_at(latest_latch_at);
      if (next_change_at != 0) pins.wake_at(next_change_at);
      pins.check;
    end

endmodule

// verilator lint_restore
`resetall
