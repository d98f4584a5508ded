// One TLC5942, for simulation. Written from TI's TLC5942 datasheet, revision B. Delays are its longest.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc5942_model #(
    parameter CHAIN = 1,  // chips in this one's chain
    parameter STOP_ON_ERROR = 0,
    parameter SOUT_DELAY_PS = 25_000  // td0
) (
    input wire gssclk,
    input wire gssin,
    input wire xgslat,
    input wire blank,
    input wire dcsclk,
    input wire dcsin,
    input wire xdclat,

    output wire gssout,
    output wire dcsout,

    output wire [15:0] led_on,
    output wire [31:0] errors
);
  /* verilator no_inline_module */

  localparam FULL_CURRENT = 127;
  localparam real TEF_C = 162.0;
  localparam real HYSTERESIS_C = 10.0;  // inferred
  localparam LOD_CLOCK = 33;

  localparam [63:0] TD0 = 64'd1 * SOUT_DELAY_PS;
  localparam TD2_NS = 40;  // GSSCLK to the first group of outputs; also td1, from BLANK
  localparam TD5_NS = 140;  // to the last group

  // For the bench: registers to read, and tasks to call.

  reg [191:0] gs_latch;
  reg [111:0] dc_latch;
  reg [15:0] lod;
  wire [11:0] gs[0:15];
  wire [6:0] dc[0:15];
  wire [6:0] current[0:15];  // of FULL_CURRENT

  reg [15:0] open_leds = 0;
  reg too_hot = 0;

  task set_open(input integer channel, input is_open);
    if (channel >= 0 && channel < 16) open_leds[channel] = is_open;
    else pins.refuse("set_open takes a channel from 0 to 15");
  endtask

  task set_temperature(input real celsius);
    too_hot = celsius > (too_hot ? TEF_C - HYSTERESIS_C : TEF_C);
  endtask

  task summary;
    pins.summary;
  endtask

  initial if (SOUT_DELAY_PS < 1) pins.refuse("SOUT_DELAY_PS must be 1 or more");

  // Pins and outputs.

  wire step;

  tlc5942_checks #(
      .CHAIN(CHAIN),
      .STOP_ON_ERROR(STOP_ON_ERROR),
      .FAULTS(17)
  ) pins (
      .gssclk(gssclk), .gssin(gssin), .xgslat(xgslat), .blank(blank),
      .dcsclk(dcsclk), .dcsin(dcsin), .xdclat(xdclat),
      .faults({too_hot, open_leds}), .step(step), .errors(errors)
  );

  wire [15:0] open = pins.faults_is[15:0];
  wire tef = pins.faults_is[16];
  wire [15:0] switched;
  wire [111:0] currents;

  tlc_model_delay gs_out (.out(gssout));
  tlc_model_delay dc_out (.out(dcsout));
  tlc_model_outputs #(
      .CHANNELS(16),
      .GROUPS(4),
      .SPREAD_NS(TD5_NS - TD2_NS),
      .CURRENT_BITS(7)
  ) outputs (
      .switched(switched), .currents(currents), .led_on(led_on)
  );

  // Grayscale PWM. An output is on while the count is from 1 to its value, so a latch acts at once.

  reg [12:0] count;  // X if unknown. Inferred: it stops at its top
  reg shut_down = 0;
  wire [15:0] on;

  genvar n;
  generate
    for (n = 0; n < 16; n = n + 1) begin : each
      assign gs[n] = gs_latch[12*n+:12];
      assign dc[n] = dc_latch[7*n+:7];
      assign current[n] = currents[7*n+:7];
      assign on[n] = !shut_down && count != 0 && !count[12] && count[11:0] <= gs[n];
    end
  endgenerate

  // `on` has settled by the time that `counted` toggles.
  reg counted = 0, lod_due = 0;

  always @(counted)
    if ($time != 0) begin
      outputs.turn(on, pins.now + 1000 * TD2_NS);
      if (lod_due) lod = open & (^count === 1'bx ? 16'bx : on);
      lod_due = 0;
    end

  task pwm;
    begin
      // After thermal shutdown, light returns in the first cycle whose BLANK falls with TEF clear.
      if (tef) shut_down = 1;
      else if (pins.blank_is === 1'b1 || pins.blank_fell) shut_down = 0;
      if (pins.blank_is === 1'b1) count = 0;
      else if (!pins.blank_known || !pins.gssclk_known) count = 13'bx;
      else if (pins.gssclk_rose && count !== 4096) count = count + 13'd1;
      lod_due = pins.gssclk_rose && (count == LOD_CLOCK) !== 1'b0;
      counted <= !counted;
    end
  endtask

  // The two serial ports.

  tlc_model_shifter #(.DEPTH(192)) gs_port ();
  tlc_model_shifter #(.DEPTH(112)) dc_port ();

  reg status_due = 0, has_latched = 0;

  task gs_serial;
    begin
      if (pins.xgslat_fell) status_due = 1;
      if (pins.gssclk_rose) begin
        // Status overwrites whatever had been shifted into its stages.
        if (status_due) gs_port.next_frame;
        gs_port.shift(pins.gssin_was, pins.gssin_is);
        // Inferred: the order of the bits, and that the clock shifts before it overwrites.
        if (status_due) gs_port.stages[191:175] = {lod, tef};
        status_due = 0;
        if (gs_port.clocks == 192) pins.require(pins.XGSLAT);
      end
      if (!pins.gssclk_known || !pins.xgslat_known) gs_port.forget;
      if (pins.xgslat_rose) begin
        pins.require(pins.GSSCLK);
        pins.check_frame(gs_port.clocks, 192, gs_port.floated != 0, pins.GSSIN);
        gs_port.next_frame;
        has_latched = 1;
      end
      if (pins.xgslat_rose || !pins.xgslat_known) gs_latch = gs_port.stages;
      gs_out.drive(gs_port.stages[191], pins.now + TD0);
    end
  endtask

  task dc_serial;
    begin
      if (pins.dcsclk_rose) dc_port.shift(pins.dcsin_was, pins.dcsin_is);
      if (dc_port.clocks == 112) pins.require(pins.XDCLAT);
      if (!pins.dcsclk_known) dc_port.forget;
      if (pins.xdclat_rose) begin
        pins.require(pins.DCSCLK);
        pins.check_frame(dc_port.clocks, 112, dc_port.floated != 0, pins.DCSIN);
        dc_port.next_frame;
        dc_latch = dc_port.stages;
      end
      if (!pins.xdclat_known) dc_latch = 112'bx;
      outputs.set_currents(dc_latch, pins.now);
      dc_out.drive(dc_port.stages[111], pins.now + TD0);
    end
  endtask

  // One step: all that the pins did at one time.

  wire gs_moved = pins.gssclk_moved && pins.gssclk_is !== 1'b0 || pins.xgslat_moved;
  wire dc_moved = pins.dcsclk_moved && pins.dcsclk_is !== 1'b0 || pins.xdclat_moved;
  wire pwm_moved = gs_moved || pins.blank_moved || pins.faults_moved || pins.now == 0;

  always @(step)
    if ($time != 0) begin
      if (gs_moved) gs_serial;
      if (dc_moved) dc_serial;
      if (pwm_moved) begin
        pwm;
        if (has_latched && pins.blank_is !== 1'b1) pins.require(~pins.DATA);
      end
      pins.check;
    end

endmodule

// verilator lint_restore
`resetall
