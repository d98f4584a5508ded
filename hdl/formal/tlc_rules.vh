// The shorthand of the harnesses. Each macro expects `clk`; those with times also CLK_HZ and MARGIN_NS.
`ifndef TLC_RULES_VH
`define TLC_RULES_VH

// Declares pin_was, pin_rises, pin_falls and pin_moves. A pin that does not start at `idle` moves at power-up.
`define TLC_WATCH(pin, idle) \
  reg [$bits(pin)-1:0] pin``_was = idle; \
  always @(posedge clk) pin``_was <= pin; \
  wire pin``_moves = pin != pin``_was; \
  wire pin``_rises = |(pin & ~pin``_was); \
  wire pin``_falls = |(~pin & pin``_was);

// Whenever `when` is true, so is `holds`.
`define TLC_RULE(name, when, holds) tlc_rule name (when, holds);

// With HARD_RESET, `holds` is true on the clock after every reset. All other rules are excused on that clock.
`define TLC_SAFE(name, holds) \
  if (1) begin : name \
    always @* if (proof.cut && proof.known) rule : assert (holds); \
  end

// A fact about the insides, which the induction needs. It is proved as a rule is, and never assumed.
`define TLC_INVARIANT(name, holds) \
  always @* if (proof.known) invariant_``name : assert (holds);

// `second` comes at least `ps` and the margin after `first`.
`define TLC_APART(name, first, second, ps) \
  tlc_spacing #(.CLK_HZ(CLK_HZ), .PS(ps + 64'd1000 * MARGIN_NS)) name (clk, first, second);

// `again` repeats no sooner than after `ps` and the margin.
`define TLC_PERIOD(name, again, ps) \
  tlc_spacing #(.CLK_HZ(CLK_HZ), .PS(ps + 64'd1000 * MARGIN_NS), .PERIOD(1)) name (clk, again, again);

`endif
