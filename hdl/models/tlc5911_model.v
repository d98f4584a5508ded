// One TLC5911, for simulation. Written from TI's SLLS402. Delays are its longest.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc5911_model #(
    parameter CHAIN = 1,  // chips in this one's chain
    parameter STOP_ON_ERROR = 0,
    parameter SOUT_DELAY_PS = 45_000,  // from a clock to DOUT and DCDOUT
    parameter WDCAP_PF = -1,  // the watchdog's capacitor; 0 for an open WDCAP, -1 for a grounded one
    parameter PLL_LOCK_NS = 30_000_000  // shorten it for quick simulations
) (
    input wire [9:0] din,
    input wire       dclk,
    input wire       xenable,
    input wire       xlatch,
    input wire [1:0] rsel,
    input wire       xoe,
    input wire       dpol,
    input wire [6:0] dcdin,
    input wire       dcclk,
    input wire       xdclat,
    input wire       gsclk,
    input wire       gspol,
    input wire [2:0] mag,
    input wire       blank,
    input wire       bcena,
    input wire       dcena,
    input wire       tsena,
    input wire       wdtrg,
    input wire       ledchk,
    input wire       xdwn2tst,  // pulled up

    output wire [9:0] dout,
    output wire [6:0] dcdout,
    output wire       xdown1,  // open drain
    output wire       xdown2,  // open drain
    output wire       xdpout,
    output wire       xpout,
    output wire       xgsout,
    output wire       bout,

    output wire [15:0] led_on,
    output wire [31:0] errors
);
  /* verilator no_inline_module */

  localparam FULL_CURRENT = 128 * 127;
  localparam real TSD_C = 160.0;
  localparam [9:0] DEFAULT_BC = 10'b1_0000_11111;  // all of the current, and no division
  localparam [1:0] GS = 0, BC = 1, DC = 2, INHIBITED = 3;  // RSEL, Table 1

  localparam [63:0] CLOCK_TO_DATA = 64'd1 * SOUT_DELAY_PS;
  localparam [63:0] RSEL_TO_DOUT = 40_000;
  localparam [63:0] XOE_TO_DRIVEN = 35_000;
  localparam [63:0] XOE_TO_OFF = 25_000;
  localparam [63:0] BUFFER = 40_000;  // inferred for XDPOUT and XPOUT
  localparam [63:0] GSCLK_TO_OUT0 = 7_000;  // inferred for a shutdown
  localparam [63:0] BLANK_TO_OUT0 = 70_000;
  localparam STAGGER_NS = 45;
  localparam [63:0] DETECTION = 1_000_000;  // to XDOWN2; inferred for XDOWN1
  localparam [63:0] WATCHDOG = 64'd10_000_000_000 + 64'd150_000_000 * WDCAP_PF;

  // For the bench: registers to read, and tasks to call.

  reg [159:0] gs_latch;
  reg [111:0] dc_latch;
  reg [9:0] bc;  // as sent on DIN
  wire [9:0] gs[0:15];
  wire [6:0] dc[0:15];
  wire [13:0] current[0:15];  // of FULL_CURRENT

  reg [15:0] open_leds = 0;
  reg too_hot = 0;

  task set_open(input integer channel, input is_open);
    if (channel >= 0 && channel < 16) open_leds[channel] = is_open;
    else pins.refuse("set_open takes a channel from 0 to 15");
  endtask

  task set_temperature(input real celsius);
    too_hot = celsius > TSD_C;
  endtask

  task summary;
    pins.summary;
  endtask

  initial begin
    if (SOUT_DELAY_PS < 1) pins.refuse("SOUT_DELAY_PS must be 1 or more");
    if (WDCAP_PF < -1) pins.refuse("WDCAP_PF must be 0 or more, or -1 for a grounded WDCAP");
    if (PLL_LOCK_NS < 0) pins.refuse("PLL_LOCK_NS cannot be negative");
  end

  // Pins and outputs.

  wire step;
  tri1 xdwn2tst_pulled;
  assign xdwn2tst_pulled = xdwn2tst;

  tlc5911_checks #(
      .CHAIN(CHAIN),
      .STOP_ON_ERROR(STOP_ON_ERROR),
      .FAULTS(17)
  ) pins (
      .din(din), .dclk(dclk), .xenable(xenable), .xlatch(xlatch), .rsel(rsel), .xoe(xoe), .dpol(dpol),
      .dcdin(dcdin), .dcclk(dcclk), .xdclat(xdclat), .gsclk(gsclk), .gspol(gspol), .mag(mag), .blank(blank),
      .bcena(bcena), .dcena(dcena), .tsena(tsena), .wdtrg(wdtrg), .ledchk(ledchk), .xdwn2tst(xdwn2tst_pulled),
      .faults({too_hot, open_leds}), .step(step), .errors(errors)
  );

  wire [15:0] watched = pins.faults_is[15:0] & {16{pins.ledchk_is}};  // the open LEDs, while LEDCHK is high
  wire hot = pins.faults_is[16];
  wire [15:0] switched, found_open, still_open;
  wire [16*14-1:0] currents;
  wire [9:0] dout_word;
  wire dout_off, shut_down_late, self_test_late;

  tlc_model_delay #(.WIDTH(10)) port_a_out (.out(dout_word));
  tlc_model_delay #(.WIDTH(7)) port_b_out (.out(dcdout));
  tlc_model_delay output_enable (.out(dout_off));
  tlc_model_delay #(.WIDTH(4)) buffers (.out({xdpout, xpout, xgsout, bout}));
  tlc_model_delay #(.WIDTH(2), .INITIAL(2'b00)) alarms (.out({shut_down_late, self_test_late}));
  tlc_model_outputs #(
      .CHANNELS(16),
      .GROUPS(16),
      .SPREAD_NS(15 * STAGGER_NS),
      .CURRENT_BITS(14)
  ) outputs (
      .switched(switched), .currents(currents), .led_on(led_on)
  );
  // An output that is on for less than the detection time goes unnoticed. Inferred: so does one with no current.
  tlc_model_slew #(.RISE_PS(DETECTION)) detectors[15:0] (.in(led_on & watched), .out(found_open));
  tlc_model_slew #(.FALL_PS(DETECTION)) holders[15:0] (.in(found_open), .out(still_open));

  assign dout   = dout_off ? 10'bz : dout_word;
  assign xdown1 = shut_down_late ? 1'b0 : 1'bz;
  assign xdown2 = self_test_late || still_open != 0 ? 1'b0 : 1'bz;

  // Protection.

  reg overheated = 0, expired = 0;
  reg [63:0] triggered_at = 0;

  task protect;
    begin
      // Thermal shutdown holds until TSENA is low.
      overheated = pins.tsena_is & (overheated | hot);
      if (pins.wdtrg_rose || pins.wdtrg_fell) triggered_at = pins.now;
      expired = WDCAP_PF >= 0 && pins.now >= triggered_at + WATCHDOG;
    end
  endtask

  // Grayscale PWM.

  tlc5911_pll_model #(.LOCK_PS(64'd1000 * PLL_LOCK_NS)) pll ();

  reg armed;  // there has been a valid edge since BLANK fell; X if the cycle is unknown
  reg counting = 0;
  reg [9:0] count = 0;
  reg [3:0] divided = 0;
  reg [15:0] on = 16'bx, lit = 0;
  reg lock_reported = 0;
  wire [15:0] nonzero, reached;

  // Inferred: DIN8 to DIN5 divide by their value plus 1, and DIN4 to DIN0, then DIN9, set the current.
  wire [3:0] division = bc[8:5];

  genvar n;
  generate
    for (n = 0; n < 16; n = n + 1) begin : each
      assign gs[n] = gs_latch[10*n+:10];
      assign dc[n] = dc_latch[7*n+:7];
      assign current[n] = currents[14*n+:14];
      assign nonzero[n] = |gs[n];
      assign reached[n] = gs[n] == count + 10'd1;
    end
  endgenerate

  wire gsclk_valid = pins.gsclk_rose && pins.gspol_is === 1'b1 || pins.gsclk_fell && pins.gspol_is === 1'b0;
  wire gsclk_trailing = pins.gsclk_fell && pins.gspol_is === 1'b1 || pins.gsclk_rose && pins.gspol_is === 1'b0;
  wire uses_pll = (|pins.mag_is) === 1'b1;
  wire clock_known = pins.gsclk_known && pins.gspol_known && pins.mag_known;

  task forget_cycle;
    begin
      armed = 1'bx;
      on = 16'bx;
    end
  endtask

  // Outputs turn on at the trailing edge after the first valid one, and trailing edges are counted from there.
  task count_trailing_edge;
    if (!counting) begin
      counting = 1;
      on = nonzero;
    end else if (divided < division) divided = divided + 4'd1;
    else if (count != 1023) begin
      // Inferred: the counter stops at its top, with every output off.
      // With an unknown division, an output is on for at least its value in clocks.
      on = on & ~((count == 1022 ? 16'hffff : reached) & {16{^division === 1'bx ? 1'bx : 1'b1}});
      count = count + 10'd1;
      divided = 0;
    end
  endtask

  task pwm;
    reg valid, trailing;
    integer channel;
    begin
      valid = gsclk_valid;
      trailing = gsclk_trailing;
      pins.gsclk_valid = gsclk_valid;
      pins.gsclk_unblanked = gsclk_valid && pins.blank_is === 1'b0;
      if (pins.mag_moved || !clock_known) pll.unlock;
      if (uses_pll) follow_pll(valid, trailing);
      if (pins.blank_is === 1'b1) begin
        {armed, counting, count, divided, on, lock_reported} = 0;
      end else if (!pins.blank_known || !clock_known) forget_cycle;
      else if (uses_pll && !pll.is_locked(pins.now)) begin
        if (!lock_reported && (|nonzero) !== 1'b0)
          pins.error("pll-not-locked", "BLANK was low while the PLL had no lock");
        lock_reported = lock_reported || (|nonzero) !== 1'b0;
        armed = 1'bx;
        on = nonzero & 16'bx;
      end else if (armed === 1'b0) armed = valid;
      else if (armed === 1'b1 && trailing) count_trailing_edge;
      // The comparators see a new value at once.
      if (pins.xlatch_is !== 1'b0 && counting && divided == 0)
        for (channel = 0; channel < 16; channel = channel + 1)
          on[channel] = on[channel] && gs_latch[10*channel+:10] != count;
    end
  endtask

  task follow_pll(output valid, output trailing);
    begin
      if (gsclk_valid) begin
        {pins.pll_7, pins.pll_6, pins.pll_5, pins.pll_4, pins.pll_3, pins.pll_2, pins.pll_1} =
            7'd1 << (pins.mag_is - 3'd1);
        pll.take_reference(pins.now, pins.mag_is);
      end
      {valid, trailing} = 2'b00;
      if (pll.running && pins.now >= pll.next_edge) begin
        pll.toggle;
        {valid, trailing} = {pll.clock, !pll.clock};
      end
    end
  endtask

  // The ports. Dot correction has one shift register, which either port may feed.

  tlc_model_shifter #(.WIDTH(10), .DEPTH(16)) gs_port ();
  tlc_model_shifter #(.WIDTH(10), .DEPTH(1)) bc_port ();
  tlc_model_shifter #(.WIDTH(7), .DEPTH(16)) dc_port ();

  reg has_latched = 0;
  reg dc_from_port_a = 0;

  wire dclk_valid = pins.dclk_rose && pins.dpol_is === 1'b1 || pins.dclk_fell && pins.dpol_is === 1'b0;
  wire counter_runs = counting && count != 1023 && pins.blank_is === 1'b0;

  function may_select(input [1:0] register);
    may_select = (pins.rsel_is == register) !== 1'b0;
  endfunction

  task shift_port_a;
    begin
      pins.dclk_shift = 1;
      if (CHAIN > 1 && pins.xoe_is === 1'b1) pins.error("shift-without-dout", "a chain shifted with XOE high");
      if (pins.xlatch_is === 1'b1 && pins.xlatch_was === 1'b1 && counter_runs)
        pins.error("clock-during-latch", "DCLK shifted while XLATCH was high and the outputs ran");
      case (pins.rsel_is)
        GS: gs_port.shift(pins.din_was, pins.din_is);
        BC: bc_port.shift(pins.din_was, pins.din_is);
        DC: dc_port.shift(pins.din_was[6:0], pins.din_is[6:0]);
        INHIBITED: pins.error("rsel-inhibited", "DCLK shifted with RSEL at 3");
        default: forget_port_a;
      endcase
      if (pins.rsel_is === DC) dc_from_port_a = 1;
      if (gs_port.clocks == 16) pins.require(pins.XLATCH);
    end
  endtask

  task forget_port_a;
    begin
      if (may_select(GS)) gs_port.forget;
      if (may_select(BC)) bc_port.forget;
      if (may_select(DC)) dc_port.forget;
    end
  endtask

  task shift_port_b;
    begin
      if (pins.xdclat_is === 1'b1 && pins.xdclat_was === 1'b1 && counter_runs && pins.rsel_is[1] === 1'b0)
        pins.error("clock-during-latch", "DCCLK shifted while XDCLAT was high and the outputs ran");
      if (pins.rsel_is === INHIBITED) pins.error("rsel-inhibited", "DCCLK rose with RSEL at 3");
      if (pins.rsel_is[1] === 1'b0) begin
        dc_port.shift(pins.dcdin_was, pins.dcdin_is);
        dc_from_port_a = 0;
      end else if (pins.rsel_is[1] !== 1'b1) dc_port.forget;
    end
  endtask

  task close_latch(input [1:0] register);
    case (register)
      GS: begin
        pins.check_frame(gs_port.clocks, 16, gs_port.floated != 0, pins.DIN);
        gs_port.next_frame;
        has_latched = 1;
      end
      BC: begin
        pins.check_frame(bc_port.clocks, 1, bc_port.floated != 0, pins.DIN);
        bc_port.next_frame;
      end
      DC: begin
        pins.check_frame(dc_port.clocks, 16, dc_port.floated != 0, dc_from_port_a ? pins.DIN : pins.DCDIN);
        dc_port.next_frame;
      end
      default: ;
    endcase
  endtask

  task check_rsel;
    begin
      if (pins.xenable_is === 1'b0 && !pins.dclk_moved && (pins.dclk_is == pins.dpol_is) === 1'b1)
        pins.error("rsel-during-clock", "RSEL changed within a DCLK pulse");
      if ((pins.xlatch_was & pins.xlatch_is | pins.xdclat_was & pins.xdclat_is) === 1'b1)
        pins.error("rsel-during-latch", "RSEL changed while XLATCH or XDCLAT was high");
    end
  endtask

  // Both latches are transparent while their pin is high. A low enable sets the default, which then stays.
  task update_latches;
    reg [111:0] old_dc;
    reg [9:0] old_bc;
    reg takes_bc, takes_dc;
    reg [16*14-1:0] product;
    integer channel;
    begin
      {old_bc, old_dc} = {bc, dc_latch};
      takes_bc = pins.xlatch_is && pins.rsel_is == BC;
      takes_dc = pins.xlatch_is && pins.rsel_is == DC || pins.xdclat_is && !pins.rsel_is[1];
      gs_latch = pins.xlatch_is && pins.rsel_is == GS ? gs_port.stages : gs_latch;
      bc = !pins.bcena_is ? DEFAULT_BC : takes_bc ? bc_port.stages : bc;
      dc_latch = !pins.dcena_is ? {112{1'b1}} : takes_dc ? dc_port.stages : dc_latch;
      // The datasheet forbids a new division in mid-cycle, and does not say what it does.
      if (old_bc[8:5] !== bc[8:5]) on = on & 16'bx;
      if ({old_bc, old_dc} !== {bc, dc_latch}) begin
        // Table 2 is (65 + code) / 128, and Table 4 is DC / 127.
        for (channel = 0; channel < 16; channel = channel + 1)
          product[14*channel+:14] = dc_latch[7*channel+:7] == 0 ? 14'd0 :
              (14'd65 + {8'd0, bc[4:0], bc[9]}) * {7'd0, dc_latch[7*channel+:7]};
        outputs.set_currents(product, pins.now);
      end
      if ((|lit) === 1'b1 && pins.blank_is === 1'b0 && ({old_bc, old_dc} !== {bc, dc_latch} ||
          (pins.xlatch_rose || pins.xdclat_rose) && (takes_bc && pins.bcena_is || takes_dc && pins.dcena_is) === 1'b1))
        pins.error("rewrite-while-lit", "brightness or dot correction was written while an output was on");
    end
  endtask

  // Inferred: with RSEL at 3 both outputs are unknown.
  function [9:0] dout_for(input [1:0] register);
    case (register)
      GS: dout_for = gs_port.stages[159:150];
      BC: dout_for = bc_port.stages;
      DC: dout_for = {3'b000, dc_port.stages[111:105]};
      default: dout_for = 10'bx;
    endcase
  endfunction

  function [6:0] dcdout_for(input [1:0] register);
    dcdout_for = (register == INHIBITED) === 1'b0 ? dc_port.stages[111:105] : 7'bx;
  endfunction

  task ports;
    begin
      if (pins.xlatch_was && (pins.xlatch_fell || pins.rsel_changed)) close_latch(pins.rsel_was);
      if (pins.xdclat_was && !pins.rsel_was[1] && (pins.xdclat_fell || pins.rsel_is[1])) close_latch(DC);
      if (pins.rsel_changed) check_rsel;
      if (pins.rsel_moved) port_a_out.drive(dout_for(pins.rsel_is), pins.now + RSEL_TO_DOUT);
      if (pins.rsel_moved && (^pins.rsel_was === 1'bx || &pins.rsel_was || may_select(INHIBITED)))
        port_b_out.drive(dcdout_for(pins.rsel_is), pins.now + RSEL_TO_DOUT);
      pins.dclk_valid = dclk_valid;
      // An XENABLE that moves with its clock breaks a limit, and is taken to be low.
      if (dclk_valid && (pins.xenable_is === 1'b0 || pins.xenable_rose)) shift_port_a;
      else if (pins.xenable_is !== 1'b1 && (dclk_valid || !pins.dclk_known || pins.dclk_moved && !pins.dpol_known))
        forget_port_a;
      if (pins.dcclk_rose) shift_port_b;
      if (!pins.dcclk_known && pins.rsel_is[1] !== 1'b1) dc_port.forget;
      if (pins.xlatch_rose) pins.require(pins.DCLK | pins.XENABLE | pins.RSEL | pins.DPOL);
      if ((pins.xlatch_rose || pins.xdclat_rose) && pins.rsel_is === INHIBITED)
        pins.error("rsel-inhibited", "a latch pin rose with RSEL at 3");
      update_latches;
      if (pins.dclk_moved || pins.dcclk_moved) begin
        port_a_out.drive(dout_for(pins.rsel_is), pins.now + CLOCK_TO_DATA);
        port_b_out.drive(dcdout_for(pins.rsel_is), pins.now + CLOCK_TO_DATA);
      end
    end
  endtask

  // One step: all that the pins did at one time.

  wire opening = pins.now == 0;
  wire ports_moved = opening || pins.dclk_moved || pins.xlatch_moved || pins.rsel_moved || pins.xenable_moved ||
      pins.dcclk_moved || pins.xdclat_moved || pins.bcena_moved || pins.dcena_moved;

  reg [15:0] wanted;
  reg [15:0] fading = 0;
  reg [63:0] faded_at = 0;

  // BLANK is slower than GSCLK, so a cycle may begin while the last one's outputs are still on.
  task turn_outputs;
    begin
      if (pins.blank_moved) {fading, faded_at} = {lit, pins.now + BLANK_TO_OUT0};
      else if (pins.now + GSCLK_TO_OUT0 < faded_at) outputs.turn(wanted | fading, pins.now + GSCLK_TO_OUT0);
      outputs.turn(wanted, pins.now + GSCLK_TO_OUT0 < faded_at ? faded_at : pins.now + GSCLK_TO_OUT0);
      lit = wanted;
    end
  endtask

  always @(step)
    if ($time != 0) begin
      if (ports_moved) ports;
      protect;
      pwm;
      wanted = overheated | expired ? 16'd0 : on;
      if (wanted !== lit) turn_outputs;
      if (has_latched && pins.blank_is !== 1'b1) pins.require(~pins.DATA);

      if (pins.xoe_moved || opening)
        output_enable.drive(pins.xoe_is, pins.now + (pins.xoe_is === 1'b1 ? XOE_TO_OFF : XOE_TO_DRIVEN));
      buffers.drive({
        !pins.dpol_is,
        !pins.gspol_is,
        |pins.mag_is ? (pll.is_locked(pins.now) ? pll.clock : 1'bx) : !pins.gsclk_is,
        pins.blank_is ^ 1'b0
      }, pins.now + BUFFER);
      alarms.drive({overheated | expired, !pins.xdwn2tst_is}, pins.now + DETECTION);

      if (WDCAP_PF >= 0 && !expired) pins.wake_at(triggered_at + WATCHDOG);
      if (pll.running) pins.wake_at(pll.next_edge);
      if (pll.overdue_at > pins.now) pins.wake_at(pll.overdue_at);
      pins.check;
    end

endmodule

// verilator lint_restore
`resetall
