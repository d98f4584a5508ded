// The shorthand of the rules. Each macro expects `clk`, and `proof`: a tlc_proof, or the block that TLC_RULES_BEGIN makes.
// Those with times also expect CLK_HZ and MARGIN_NS.
`ifndef TLC_RULES_VH
`define TLC_RULES_VH

// Opens a chip's rules module. No rule is checked while `cuts` is high, nor on the clock after.
`define TLC_RULES_BEGIN(cuts) \
  if (CLK_HZ < 1) begin : no_rate \
    CLK_HZ_must_be_given error (); \
  end \
  if (CHIPS < 1) begin : no_chain \
    CHIPS_must_be_given error (); \
  end \
  reg just_cut = 1'b0; \
  always @(posedge clk) just_cut <= cuts; \
  wire excused = cuts || just_cut; \
  if (1) begin : proof \
    wire cut = excused; \
  end

// Declares pin_was, pin_rises, pin_falls and pin_moves. A pin that does not start at `idle` moves at power-up.
`define TLC_WATCH(pin, idle) \
  reg [$bits(pin)-1:0] pin``_was = idle; \
  always @(posedge clk) pin``_was <= pin; \
  wire pin``_moves = pin != pin``_was; \
  wire pin``_rises = |(pin & ~pin``_was); \
  wire pin``_falls = |(~pin & pin``_was);

// Whenever `when` is true, so is `holds`.
`define TLC_RULE(name, when, holds) tlc_rule name (proof.cut, when, holds);

// `holds` is true on the clock after every hard reset, or held one. All other rules are excused on that clock.
`define TLC_SAFE(name, holds) \
  if (1) begin : name \
    always @* if (proof.cut && proof.known) rule : assert (holds); \
  end

// From any state and with no reset, a code of `state` for which `unused` is true is followed by `idle`.
`define TLC_UNUSED(name, state, unused, idle) \
  if (1) begin : name \
    reg strayed = 1'b0; \
    always @(posedge clk) strayed <= unused; \
    always @* if (strayed) rule : assert (state == idle); \
  end

// A fact about the insides, which the induction needs. It is proved as a rule is, and never assumed.
`define TLC_INVARIANT(name, holds) \
  always @* if (proof.known) invariant_``name : assert (holds);

// `second` comes at least `ps` and the margin after `first`.
`define TLC_APART(name, first, second, ps) \
  tlc_spacing #(.CLK_HZ(CLK_HZ), .PS(ps + 64'd1000 * MARGIN_NS)) name (clk, proof.cut, first, second);

// `again` repeats no sooner than after `ps` and the margin.
`define TLC_PERIOD(name, again, ps) \
  tlc_spacing #(.CLK_HZ(CLK_HZ), .PS(ps + 64'd1000 * MARGIN_NS), .PERIOD(1)) name (clk, proof.cut, again, again);

// The frequency and both pulse widths of a clock pin that is watched.
`define TLC_CLOCK(name, pin, max_hz, width_ps) \
  tlc_clock_rules #(CLK_HZ, max_hz, width_ps + 1000 * MARGIN_NS) name (clk, proof.cut, pin``_rises, pin``_falls);

// For the induction: a tlc_frame_rules has seen all the clocks that the harness has counted since the latch opened.
`define TLC_FRAME_SEEN(name, monitor, count) \
  `TLC_INVARIANT(name, monitor.full || monitor.clocks >= (monitor.open_was && !proof.cut ? monitor.length : count))

`endif
