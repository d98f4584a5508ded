// One TLC5947, for simulation. Written from TI's SBVS114B, whose sections are cited. Delays are its longest.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc5947_model #(
    parameter CHAIN = 1,  // chips in this one's chain
    parameter STOP_ON_ERROR = 0,
    parameter SOUT_DELAY_PS = 25_000,  // td0, from SCLK's fall
    parameter OSCILLATOR_HZ = 4_000_000,  // a real chip's is anywhere from 2.4 to 5.6 MHz
    parameter OSCILLATOR_START_PS = 0  // its first rise
) (
    input wire sclk,
    input wire sin,
    input wire xlat,
    input wire blank,

    output wire sout,

    output wire [23:0] led_on,
    output wire [31:0] errors
);
  /* verilator no_inline_module */

  localparam FULL_CURRENT = 1;
  localparam real TEF_C = 162.0, HYSTERESIS_C = 10.0;
  localparam [63:0] PERIOD = 4096;  // clocks
  localparam [63:0] TD1 = 40_000;  // BLANK to OUT0; inferred for the oscillator and XLAT
  localparam TD4_NS = 99;  // OUT0 to the last group

  // For the bench: registers to read, and tasks to call.

  reg [287:0] gs_latch;
  wire [11:0] gs[0:23];

  reg too_hot = 0;

  task set_temperature(input real celsius);
    too_hot = celsius > (too_hot ? TEF_C - HYSTERESIS_C : TEF_C);
  endtask

  task summary;
    pins.summary;
  endtask

  initial begin
    if (SOUT_DELAY_PS < 1) pins.refuse("SOUT_DELAY_PS must be 1 or more");
    if (OSCILLATOR_HZ < 2_400_000 || OSCILLATOR_HZ > 5_600_000) pins.refuse("OSCILLATOR_HZ must be 2.4 to 5.6 million");
  end

  // Pins and outputs.

  wire step;

  tlc5947_checks #(
      .CHAIN(CHAIN),
      .STOP_ON_ERROR(STOP_ON_ERROR)
  ) pins (
      .sclk(sclk), .sin(sin), .xlat(xlat), .blank(blank),
      .faults(too_hot), .step(step), .errors(errors)
  );

  wire hot = pins.faults_is;
  wire [23:0] switched, currents;

  tlc_model_delay serial_out (.out(sout));
  tlc_model_outputs #(
      .CHANNELS(24),
      .GROUPS(4),
      .SPREAD_NS(TD4_NS)
  ) outputs (
      .switched(switched), .currents(currents), .led_on(led_on)
  );

  genvar n;
  generate
    for (n = 0; n < 24; n = n + 1) begin : each
      assign gs[n] = gs_latch[12*n+:12];
    end
  endgenerate

  // Grayscale PWM, section 8.3. Times are counted in rises of the oscillator.

  tlc_model_oscillator #(.HZ(OSCILLATOR_HZ), .START_PS(64'd1 * OSCILLATOR_START_PS)) oscillator ();

  reg [63:0] first = 0;  // of the first period
  reg [63:0] dark_until = 0;
  reg [63:0] next_change = 0;  // in picoseconds; 0 while nothing runs
  reg in_step = 1;  // 0 once BLANK has floated, until it resets the counter

  task pwm;
    reg [63:0] clock, period_start, count, next_count;
    reg [23:0] on;
    integer channel;
    begin
      clock = oscillator.edges_by(pins.now, 0);
      if (pins.blank_moved || pins.now == 0) {first, dark_until} = {2{clock + 64'd5}};
      if (pins.blank_is !== 1'b0) in_step = pins.blank_known;
      on = in_step ? 24'd0 : 24'bx;
      next_change = 0;
      if (pins.blank_is === 1'b0 && in_step) begin
        next_change = first;
        if (clock >= first) begin
          count = (clock - first) % PERIOD;
          period_start = clock - count;
          // A latch, or heat, turns every output off until the next period.
          if (pins.xlat_rose || hot || pins.faults_moved) dark_until = period_start + PERIOD;
          next_count = PERIOD;
          if (clock >= dark_until)
            for (channel = 0; channel < 24; channel = channel + 1) begin
              on[channel] = count < {52'd0, gs_latch[12*channel+:12]};
              if (on[channel] && {52'd0, gs_latch[12*channel+:12]} < next_count)
                next_count = {52'd0, gs_latch[12*channel+:12]};
            end
          next_change = period_start + next_count;
        end
        next_change = oscillator.time_of(next_change, 0);
      end
      outputs.turn(hot ? 24'd0 : on, pins.now + TD1);
    end
  endtask

  // The serial port, section 8.4.

  tlc_model_shifter #(.DEPTH(288)) port ();

  task serial;
    begin
      if (pins.sclk_rose) port.shift(pins.sin_was, pins.sin_is);
      if (port.clocks == 288) pins.require(pins.XLAT);
      if (!pins.sclk_known) port.forget;
      if (pins.sclk_fell || !pins.sclk_known) serial_out.drive(port.stages[287], pins.now + 64'd1 * SOUT_DELAY_PS);
      if (pins.xlat_rose) begin
        pins.require(~pins.DATA);
        pins.check_frame(port.clocks, 288, port.floated != 0, pins.SIN);
        port.next_frame;
        gs_latch = port.stages;
      end
      if (!pins.xlat_known) gs_latch = 288'bx;
    end
  endtask

  // One step: all that the pins did at one time.

  always @(step)
    if ($time != 0) begin
      if (pins.now == 0) outputs.set_currents({24{1'b1}}, 0);
      if (pins.sclk_moved || pins.xlat_moved) serial;
      if (pins.now == 0 || pins.blank_moved || pins.xlat_moved || pins.faults_moved ||
          next_change != 0 && pins.now >= next_change)
        pwm;
      if (next_change != 0) pins.wake_at(next_change);
      pins.check;
    end

endmodule

// verilator lint_restore
`resetall
