// One TLC5940, TLC5940-EP, TLC5941 or TLC59401, for simulation.
// Written from TI's SLVS515, whose sections are cited, and SLVS589. Delays are the datasheet's longest.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc5940_model #(
    parameter [8*16-1:0] VARIANT = "tlc5940",  // or "tlc5940-ep", "tlc5941", "tlc59401"
    parameter CHAIN = 1,  // chips in this one's chain
    parameter STOP_ON_ERROR = 0,
    parameter SOUT_DELAY_PS = 30_000,  // tpd0
    // When status is sampled: "figure", at the first SCLK after XLAT; "text", as XLAT falls.
    parameter [8*16-1:0] LOD_SAMPLING = "figure",
    parameter [95:0] INITIAL_EEPROM = {96{1'b1}},  // OUT0 in the low bits
    parameter INITIAL_EEPROM_WRITES = 0
) (
    input wire sclk,
    input wire sin,
    input wire xlat,
    input wire blank,
    input wire gsclk,
    input wire vprg,     // TLC5940 and -EP, like the next two
    input wire vprg_hv,  // 22 V is on VPRG
    input wire dcprg,
    input wire mode,     // TLC5941 and TLC59401

    output wire sout,
    output wire xerr,  // open drain

    output wire [15:0] led_on,
    output wire [31:0] errors
);
  /* verilator no_inline_module */

  localparam HAS_EEPROM = VARIANT == "tlc5940" || VARIANT == "tlc5940-ep";
  localparam EEPROM_WRITES = VARIANT == "tlc5940-ep" ? 25 : 50;
  localparam FULL_CURRENT = 63;
  localparam real TEF_C = 160.0;

  // Section 6.6
  localparam [63:0] TPD0 = 64'd1 * SOUT_DELAY_PS;
  localparam [63:0] TPD1 = 60_000;  // BLANK to OUT0; also tpd3, from GSCLK
  localparam [63:0] TPD2 = 1_000_000;  // OUTn to XERR
  localparam [63:0] TPD4 = HAS_EEPROM ? 60_000 : 1_000_000;  // XLAT to the current
  localparam [63:0] TPD5 = 30_000;  // DCPRG to the current
  localparam TD_NS = 30;  // OUTn to OUTn+1
  localparam [63:0] XERR_DELAY = TPD1;  // inferred: from BLANK and from a fault

  // Section 6.3
  localparam [63:0] TSU6 = 64'd1_000_000_000, TPROG = 64'd20_000_000_000, TH5 = 64'd1_000_000_000;

  // For the bench: registers to read, and tasks to call.

  reg [191:0] gs_latch;
  reg [95:0] dc_latch;
  reg [95:0] eeprom = INITIAL_EEPROM;
  integer eeprom_writes = INITIAL_EEPROM_WRITES;
  wire [11:0] gs[0:15];
  wire [5:0] dc[0:15];
  wire [5:0] current[0:15];  // of FULL_CURRENT

  reg [15:0] open_leds = 0;
  reg too_hot = 0;

  task set_open(input integer channel, input is_open);
    if (channel >= 0 && channel < 16) open_leds[channel] = is_open;
    else pins.refuse("set_open takes a channel from 0 to 15");
  endtask

  task set_temperature(input real celsius);
    too_hot = celsius > TEF_C;
  endtask

  task summary;
    pins.summary;
  endtask

  initial begin
    if (LOD_SAMPLING != "figure" && LOD_SAMPLING != "text") pins.refuse("LOD_SAMPLING must be figure or text");
    if (SOUT_DELAY_PS < 1) pins.refuse("SOUT_DELAY_PS must be 1 or more");
  end

  // Pins.

  wire step;

  tlc5940_checks #(
      .VARIANT(VARIANT),
      .CHAIN(CHAIN),
      .STOP_ON_ERROR(STOP_ON_ERROR),
      .FAULTS(17)
  ) pins (
      .sclk(sclk), .sin(sin), .xlat(xlat), .blank(blank), .gsclk(gsclk),
      .vprg(vprg), .vprg_hv(vprg_hv), .dcprg(dcprg), .mode(mode),
      .faults({too_hot, open_leds}), .step(step), .errors(errors)
  );

  wire [15:0] open = pins.faults_is[15:0];
  wire tef = pins.faults_is[16];

  // Table 3. 22 V on VPRG is neither of the two serial modes.
  wire high_voltage = pins.vprg_hv_is;
  wire dc_mode = HAS_EEPROM ? pins.vprg_is | high_voltage : pins.mode_is;
  wire dc_mode_was = HAS_EEPROM ? pins.vprg_was | pins.vprg_hv_was : pins.mode_was;
  wire mode_moved = dc_mode !== dc_mode_was || pins.vprg_hv_moved;
  wire mode_known = ^{dc_mode, high_voltage} !== 1'bx;
  wire from_register = HAS_EEPROM ? pins.dcprg_is : 1'b1;

  wire xlat_held = {pins.xlat_was, pins.xlat_is} === 2'b11;

  // Outputs.

  wire [15:0] switched, detecting, open_late;
  wire [95:0] currents;
  wire tef_late, unblanked_late;

  tlc_model_delay serial_out (.out(sout));
  tlc_model_delay #(.WIDTH(18), .INITIAL(18'd0)) to_xerr (.out({tef_late, open_late, unblanked_late}));
  tlc_model_outputs #(
      .CHANNELS(16),
      .GROUPS(16),
      .SPREAD_NS(15 * TD_NS),
      .CURRENT_BITS(6)
  ) outputs (
      .switched(switched), .currents(currents), .led_on(led_on)
  );
  // Section 8.3.4: an open LED shows once its output has been on for tpd2. Inferred: BLANK starts that again.
  tlc_model_slew #(.RISE_PS(TPD2)) detectors[15:0] (.in(switched & {16{unblanked_late}}), .out(detecting));

  // Table 1
  assign xerr = tef_late || (detecting & open_late) != 0 ? 1'b0 : 1'bz;

  // Grayscale PWM, section 8.4.5.

  reg [12:0] count;  // of GSCLK rises; X if unknown
  reg [15:0] on, turned = 0;
  wire [15:0] nonzero, reached;

  genvar n;
  generate
    for (n = 0; n < 16; n = n + 1) begin : each
      assign gs[n] = gs_latch[12*n+:12];
      assign dc[n] = dc_latch[6*n+:6];
      assign current[n] = currents[6*n+:6];
      assign nonzero[n] = |gs[n];
      assign reached[n] = gs[n] == count[11:0];
    end
  endgenerate

  task pwm;
    integer channel;
    begin
      if (pins.blank_is === 1'b1) begin
        count = 0;
        on    = 0;
      end else if (!pins.blank_known || !pins.gsclk_known || pins.gsclk_rose && ^count === 1'bx) begin
        count = 13'bx;
        on    = 16'bx;
      end else if (pins.gsclk_rose) begin
        pins.counted_edge = 1;
        if (count == 0) on = nonzero;
        else if (count >= 4095) on = 0;
        else on = on & ~reached;
        if (count < 4096) count = count + 13'd1;
      end
      // The comparators see a new value at once.
      if (pins.xlat_is !== 1'b0 && count != 0)
        for (channel = 0; channel < 16; channel = channel + 1)
          on[channel] = on[channel] && gs_latch[12*channel+:12] != count[11:0] - 12'd1;
      if (on !== turned) begin
        turned = on;
        outputs.turn(on, pins.now + TPD1);
      end
    end
  endtask

  // The serial port, sections 8.3.1 and 8.4.2 to 8.4.4.

  tlc_model_shifter #(.DEPTH(192)) port ();

  reg status_due = 0;
  reg [191:1] status_at_xlat;
  reg mode_is_new = 0;  // no latch since the mode changed
  reg has_latched = 0;
  integer dc_clocks = 0;  // before a change to grayscale, since the last latch

  wire [8:0] steering = pins.SCLK | pins.XLAT | pins.VPRG | pins.VPRG_HV | pins.MODE;

  function [95:0] dc_in_use(input register);
    dc_in_use = register ? dc_latch : eeprom;
  endfunction

  wire [15:0] staying_on = pins.blank_is ? 16'd0 : pins.gsclk_rose ? on & ~reached : on;

  // Figure 19. An output that is being turned off may read either way, and is taken to read good.
  function [191:1] status(input register);
    status = {detecting & open & staying_on, tef, 7'bx, dc_in_use(register), 71'bx};
  endfunction

  task change_mode;
    if ((dc_mode ^ dc_mode_was) === 1'b1 || pins.vprg_hv_changed) begin
      pins.mode_change = 1;
      if (xlat_held) pins.error("th3", "the mode changed while XLAT was high");
      if (xlat_held) {gs_latch, dc_latch, port.stages} = 480'bx;
      dc_clocks = dc_mode || pins.vprg_hv_was ? 0 : port.clocks < 96 ? port.clocks : 96;
      mode_is_new = 1;
      port.next_frame;
      // Inferred: dot correction uses the first 96 stages, and cancels a status load.
      if (dc_mode) status_due = 0;
      if (dc_mode) port.stages[191:96] = 96'bx;
    end
  endtask

  task shift;
    begin
      if (pins.xlat_is === 1'b1) pins.error("clock-during-latch", "SCLK rose while XLAT was high");
      port.shift(pins.sin_was, pins.sin_is);
      if (dc_mode) port.stages[191:96] = 96'bx;
      // Inferred: the clock that loads status also takes in SIN.
      if (status_due) port.stages[191:1] = LOD_SAMPLING == "text" ? status_at_xlat : status(from_register);
      status_due = 0;
      if (port.clocks == 96) pins.require(steering);
    end
  endtask

  task open_latch;
    begin
      pins.gs_latch = dc_mode === 1'b0;
      if (pins.sclk_is === 1'b1) pins.error("tsu1", "XLAT rose while SCLK was high");
      if (high_voltage === 1'b1) pins.error("latch-while-programming", "XLAT rose with 22 V on VPRG");
      pins.require(steering);
      has_latched = 1;
      status_due  = 0;
    end
  endtask

  task close_latch;
    integer depth;
    begin
      depth = dc_mode_was ? 96 : 192;
      if (pins.sclk_known && pins.vprg_hv_was === 1'b0 && ^dc_mode_was !== 1'bx) begin
        // The chip has one shift register, so clocks from before the change of mode may complete a frame.
        if (dc_clocks != 0 && port.clocks + dc_clocks >= CHAIN * depth) port.clocks = port.clocks + dc_clocks;
        if (port.clocks == 0 && mode_is_new) pins.error("short-frame", "latched with no clock since the mode changed");
        pins.check_frame(port.clocks, depth, port.floated != 0 && port.floated <= depth, pins.SIN);
      end
      status_due = dc_mode_was === 1'b0;
      status_at_xlat = status(from_register);
      dc_clocks = 0;
      mode_is_new = 0;
      port.next_frame;
    end
  endtask

  task serial;
    begin
      if (pins.xlat_fell) close_latch;
      if (mode_moved) change_mode;
      if (pins.xlat_rose) open_latch;
      if (pins.sclk_rose) shift;
      if (!pins.sclk_known || !pins.xlat_known || !mode_known || high_voltage) port.forget;
      // The latches are transparent while XLAT is high.
      if (pins.xlat_is !== 1'b0) begin
        if (dc_mode !== 1'b1) gs_latch = port.stages;
        if (dc_mode !== 1'b0) dc_latch = port.stages[95:0];
        outputs.set_currents(dc_in_use(from_register), pins.now + TPD4);
      end
      serial_out.drive(dc_mode ? port.stages[95] : port.stages[191], pins.now + TPD0);
    end
  endtask

  // The EEPROM, section 8.4.2. Inferred: a write that breaks a limit leaves it unknown.

  wire writing = high_voltage & pins.dcprg_is, was_writing = pins.vprg_hv_was & pins.dcprg_was;
  reg spoiled = 0, was_written = 0;
  reg [63:0] phase_began = 0;

  task write_eeprom;
    begin
      pins.hv_on = pins.vprg_hv_rose;
      pins.hv_off = pins.vprg_hv_fell;
      pins.write_start = writing === 1'b1 && was_writing !== 1'b1;
      pins.write_end = writing !== 1'b1 && was_writing === 1'b1;
      if (pins.hv_on) {phase_began, was_written} = {pins.now, 1'b0};
      if (pins.write_start) begin
        eeprom_writes = eeprom_writes + 1;
        if (eeprom_writes > EEPROM_WRITES) pins.error("eeprom-worn", "the EEPROM was written past its rated cycles");
        spoiled = eeprom_writes > EEPROM_WRITES || !was_written && pins.now < phase_began + TSU6;
        phase_began = pins.now;
      end
      if (pins.write_end) begin
        eeprom = spoiled || pins.now < phase_began + TPROG ? 96'bx : dc_latch;
        {phase_began, was_written} = {pins.now, 1'b1};
      end
      if (pins.hv_off && was_written && pins.now < phase_began + TH5) eeprom = 96'bx;
      if (high_voltage === 1'b1 && !pins.dcprg_known) eeprom = 96'bx;
      outputs.set_currents(dc_in_use(from_register), pins.now + TPD5);
    end
  endtask

  // One step: all that the pins did at one time.

  wire opening = pins.now == 0;
  wire port_moved = opening || pins.sclk_moved && pins.sclk_is !== 1'b0 || pins.xlat_moved || mode_moved;
  wire pwm_moved = opening || pins.blank_moved || pins.gsclk_moved && pins.gsclk_is !== 1'b0 ||
      port_moved && pins.xlat_is !== 1'b0;
  wire dc_source_moved = opening || pins.dcprg_moved || pins.vprg_hv_moved;

  always @(step)
    if ($time != 0) begin
      if (port_moved) serial;
      if (pwm_moved) begin
        pwm;
        if (has_latched && pins.blank_is !== 1'b1) pins.require(~pins.DATA);
      end
      if (opening || pins.blank_moved || pins.faults_moved)
        to_xerr.drive({tef, open, !pins.blank_is}, pins.now + XERR_DELAY);
      if (dc_source_moved) write_eeprom;
      pins.check;
    end

endmodule

// verilator lint_restore
`resetall
