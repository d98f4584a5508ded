// Helper invariants: the only part of the harness that looks inside the controller. A wrong one fails its
// proof, and cannot make a false rule pass (docs/verification/formal.md).
(* anyseq *) wire leaping;

localparam STORE = "dut.frames", WORDS = 16 * CHIPS * LANES * ROWS;
`include "tlc_store_hints.vh"

// The controller's own figures, as its page gives them: clocks in a GSSCLK or DCSCLK period, and periods in a pass.
function integer clocks(input integer ns);
  clocks = (64'd1 * ns * CLK_HZ + 999_999_999) / 1_000_000_000;
endfunction
function integer larger(input integer a, input integer b);
  larger = a > b ? a : b;
endfunction
localparam PERIOD = larger(larger(2 * clocks(10 + MARGIN_NS), clocks(28 + MARGIN_NS)), (CLK_HZ - 1) / 30_000_000 + 1);
localparam CYCLES = ((WORDS + 7) / PERIOD + 4 + GS_BITS >> PWM_BITS) + 1;
localparam PASS = CYCLES << PWM_BITS, LOW = PERIOD - PERIOD / 2;
localparam TOP = $clog2(PASS);
localparam IDLE = 0, TAIL_STATE = 1, LATCH = 2, RUN = 4;

if (1) begin : hint_pass
  (* probe = "dut.gs_port.next_word" *) wire signed [TOP-2:0] next_word;
  (* probe = "dut.gs_port.bit_index" *) wire [3:0] bit_index;
  (* probe = "dut.gs_port.word_ends" *) wire word_ends;
  (* probe = "dut.last" *) wire last;
  (* probe = "dut.state" *) wire [2:0] state;
  (* probe = "dut.pass_ended" *) wire ended;
  (* probe = "dut.fall" *) wire fall;

  wire running = state == RUN;
  reg [$clog2(PERIOD)-1:0] phase = 0;
  always @(posedge clk) phase <= fall || !running ? 0 : phase + 1'b1;

  (* leaps = "dut.gs_port.next_word dut.gs_port.bit_index dut.gs_port.word_ends dut.last" *)
  wire leap = leaping && running;

  wire [TOP-2:0] words_left = next_word + 2'sd1 + 2'sd1;
  wire [TOP+2:0] slots_left = words_left * 4'd12 + bit_index - 4'd10;
  wire [TOP:0] slot = PASS - slots_left;
  wire [TOP:0] rises = slot + gssclk;
  wire [TOP:0] frame_rises = rises < GS_BITS ? rises : GS_BITS;
  wire under_way = running || !ended;
  wire unlatched = ended && state == TAIL_STATE || xgslat_rises;

  `TLC_RULE(states, 1'b1, state <= RUN && (state != IDLE || ended) && (blank || running))
  `TLC_RULE(latches, xgslat || xdclat, state == LATCH && ended)
  `TLC_RULE(clock, 1'b1, phase < PERIOD && (running || phase == 0) && gssclk == (phase >= LOW) && fall == (phase == PERIOD - 1))
  `TLC_RULE(position, 1'b1, bit_index < 12 && word_ends == (bit_index == 0) && last == (slots_left == 1))
  `TLC_RULE(in_range, 1'b1, slots_left >= 1 && slots_left <= PASS && (under_way || slot == 0) && (CYCLES > 1 || ended))

  if (PERIOD > 2) begin : divided
    (* probe = "dut.gs_port.clock.g_divided.timer" *) wire signed [4:0] timer;
    `TLC_RULE(in_phase, 1'b1, timer + phase + 5'd2 == (gssclk ? PERIOD[4:0] : LOW[4:0]))
  end

  if (CYCLES > 1) begin : cycles
    (* probe = "dut.pwm_clock" *) wire [12:0] pwm_clock;
    (* leaps = "dut.pwm_clock" *) wire leap = leaping && running;
    `TLC_RULE(aligned, 1'b1, pwm_clock == slot[PWM_BITS-1:0] + 13'd1 && (running || pwm_clock == 1))
  end
end

if (1) begin : hint_cycle
  (* probe = "cycle.count" *) wire [12:0] count;
  (* probe = "cycle.struck" *) wire struck;
  (* probe = "dut.lit" *) wire lit;
  (* leaps = "cycle.count" *) wire leap = hint_pass.leap;
  `TLC_RULE(counted, !blank, count + gssclk_rises + 14'd0 == hint_pass.slot[PWM_BITS-1:0] + gssclk)
  `TLC_RULE(whole, !blank, lit || struck)
end

if (1) begin : hint_frame
  (* leaps = "frame.gs_bits" *) wire leap = hint_pass.leap;
  `TLC_RULE(in_range, 1'b1, frame.gs_bits <= GS_BITS)
  `TLC_RULE(clocked, hint_pass.under_way, frame.gs_bits + gssclk_rises >= hint_pass.frame_rises)
  `TLC_RULE(full, hint_pass.unlatched, frame.gs_bits == GS_BITS)
end

// The copy and then the dot correction's shift race the pass, and never lose.
if (1) begin : hint_race
  (* probe = "dut.dc_port.channel" *) wire signed [$clog2(CHIPS)+5:0] channel;
  (* probe = "dut.dc_port.bit_index" *) wire [2:0] bit_index;
  (* probe = "dut.dc_port.starting" *) wire starting;
  (* probe = "dut.dc_port.running" *) wire running;
  (* probe = "dut.dc_port.fall" *) wire dc_fall;
  (* probe = "dut.dc_shifted" *) wire shifted;
  (* probe = "dut.dc_due" *) wire due;
  (* probe = "dut.copying" *) wire copying;
  (* leaps = "dut.dc_port.channel dut.dc_port.bit_index frame.dc_bits" *) wire leap = leaping && running;

  reg [$clog2(PERIOD)-1:0] phase = 0;
  always @(posedge clk) phase <= dc_fall || !running ? 0 : phase + 1'b1;

  wire unlatched = shifted || xdclat_rises;
  wire [$clog2(CHIPS)+5:0] channels_left = channel + 2'sd1;
  wire [$clog2(CHIPS)+8:0] slots_left = channels_left * 3'd7 + bit_index - 3'd5;
  wire [15:0] pass_left = hint_pass.under_way ? hint_pass.slots_left[TOP:0] * PERIOD[3:0] - hint_pass.phase : 16'd0;
  wire [15:0] shift_left = slots_left * PERIOD[3:0] - phase;
  wire [15:0] copy_left = !copying ? 0 : hint_store.copied ? 1 : hint_store.finishing ? 2
      : WORDS - hint_store.word + hint_store.resting + 2;

  `TLC_RULE(clock, 1'b1, phase < PERIOD && (running || phase == 0) && dcsclk == (phase >= LOW) && dc_fall == (phase == PERIOD - 1))
  `TLC_RULE(rests, !running, channel == 16 * CHIPS - 1 && bit_index == 6 && frame.dc_bits == (unlatched && !starting ? DC_BITS : 0))
  `TLC_RULE(in_turn, starting || running, starting != running && shifted)
  `TLC_RULE(in_pass, shifted, !due && (hint_pass.under_way || hint_pass.state == TAIL_STATE))
  `TLC_RULE(copies, copying, due && (hint_store.pending || hint_store.copied))
  `TLC_RULE(may_copy, hint_store.copying, copying)
  `TLC_RULE(position, running, bit_index < 7 && slots_left >= 1 && slots_left <= DC_BITS)
  `TLC_RULE(clocked, running, frame.dc_bits + dcsclk_rises + slots_left == DC_BITS + dcsclk)
  `TLC_RULE(shift_ends, running, shift_left <= pass_left)
  `TLC_RULE(shift_fits, starting, DC_BITS * PERIOD + 1 <= pass_left)
  `TLC_RULE(copy_fits, due, copy_left + DC_BITS * PERIOD + 2 <= pass_left)

  if (PERIOD > 2) begin : divided
    (* probe = "dut.dc_port.clock.g_divided.timer" *) wire signed [4:0] timer;
    `TLC_RULE(in_phase, 1'b1, timer + phase + 5'd2 == (dcsclk ? PERIOD[4:0] : LOW[4:0]))
  end
end

if (1) begin : hint_dark
  (* probe = "dut.fresh" *) wire fresh;
  (* probe = "dut.alive" *) wire alive;
  (* probe = "dut.lit" *) wire lit;
  (* probe = "dut.dc_changed" *) wire dc_changed;
  (* probe = "dc.shifted" *) wire dc_begun;
  (* probe = "dc.stale" *) wire dc_stale;
  (* probe = "dark.struck" *) wire struck;
  (* leaps = "committed_bits" *) wire leap = hint_pass.leap && fresh;

  wire dc_sound = dc_loaded || hint_race.unlatched && !dc_stale;

  `TLC_RULE(in_range, 1'b1, committed_bits <= GS_BITS)
  `TLC_RULE(clocked, fresh && hint_pass.under_way, committed_bits + gssclk_rises >= hint_pass.frame_rises)
  `TLC_RULE(full, fresh && !hint_pass.under_way, hint_pass.unlatched ? committed_bits == GS_BITS : gs_loaded)
  `TLC_RULE(frame_wanted, fresh, alive && committed && (hint_race.due || dc_sound))
  `TLC_RULE(works, alive, hint_store.primed && hint_pass.state != IDLE)
  `TLC_RULE(dc_comes, hint_store.primed, dc_changed || dc_sound)
  `TLC_RULE(begun, dc_begun || dc_stale, hint_race.unlatched)
  `TLC_RULE(light, lit, gs_loaded && dc_loaded)
  `TLC_RULE(winds_down, struck && !blank, !lit)
end
