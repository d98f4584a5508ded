// What ties the monitors of tlc5971_formal to the design, for the induction. Each is proved, and none is assumed.

localparam FRAME_BITS = 224 * CHIPS;

wire [1:0] state = dut.sequencer.state;
wire offering = state == dut.sequencer.SEND, sending = offering || state == dut.sequencer.DRAIN;
wire is_dark = dut.dark, dark_due = dut.sequencer.dark_due;

// Where the frame is: the chip whose packet is being taken, and the bits that have been taken of it.
wire [3:0] field = dut.packets.field;
wire [7:0] chip = 8'(dut.channel) / 8'd12;
wire [7:0] taken = !offering || field == 0 ? 0 : field < 4 ? 8'd4 + 8'd7 * field : 8'd16 * (field - 8'd2);
wire [15:0] untaken = offering ? 16'd224 * (chip + 16'd1) - taken : 0;
wire [4:0] in_word = dut.serializer.f_rises_left + scki_rises;
wire [15:0] left = untaken + in_word;

if (1) begin : place
  `TLC_INVARIANT(channel, !offering || chip < CHIPS && dut.channel == 12 * chip + (field < 4 ? 11 : 15 - field))
  `TLC_INVARIANT(group, !offering || dut.group == ($clog2(3 * CHIPS))'(3 * chip + (field < 2 ? 2 : field < 4 ? 3 - field : -1)))
  `TLC_INVARIANT(in_turn, sending || !dut.shifting)
  `TLC_INVARIANT(no_gap, !offering || dut.shifting || left == FRAME_BITS)
  `TLC_INVARIANT(word, in_word <= (taken == 11 ? 11 : taken != 0 && taken <= 32 ? 7 : 16))
  `TLC_INVARIANT(sent, sent < 224 && (9'd0 + sent + in_word == taken || taken == 0 && 9'd0 + sent + in_word == 224))
  `TLC_INVARIANT(clocked, !sending || rules.frame.full || 17'd0 + rules.frame.clocks + left >= FRAME_BITS)
  `TLC_INVARIANT(full, sending || !rules.running && !rules.frame.open_was || rules.frame.full || proof.cut)
end

// The clock has no pause within a frame, and a whole one after it.
if (1) begin : pause
  wire [31:0] waits = state == dut.sequencer.IDLE ? dut.sequencer.timer.left : 0;
  wire seen = rules.running || rules.resting;

  `TLC_INVARIANT(in_range, rules.since <= rules.LONG_AGO && !(rules.running && rules.resting))
  `TLC_INVARIANT(unbroken, !sending || !rules.latches)
  `TLC_INVARIANT(begun, !sending || left >= FRAME_BITS || rules.running)
  `TLC_INVARIANT(after, sending || !seen || rules.period == dut.SCKI_PERIOD && rules.since + waits > dut.PAUSE)
  `TLC_INVARIANT(latches, sending || !rules.running || rules.since <= rules.pause || rules.since <= rules.SOONEST)
  `TLC_INVARIANT(unseen, seen || rules.since == rules.LONG_AGO)
end

if (1) begin : darkness
  wire walking = dut.store.primed && (dut.store.fetching || dut.store.finishing);
  wire in_header = dut.shifting && taken == 11;
  wire [15:0] header = {HEADER, is_dark, 5'd0} << BLANK_BIT - dut.serializer.bits_left;
  // The packets of this frame whose BLANK bit is out.
  wire [7:0] blank_bits = !offering ? CHIPS : CHIPS - 1 - chip + (taken > 11 || taken == 11 && in_word == 0);

  `TLC_INVARIANT(in_range, dark.blanked <= CHIPS)
  `TLC_INVARIANT(header, !in_header || dut.serializer.bits == {LANES{header}})
  `TLC_INVARIANT(blanked, !is_dark || dark.blanked >= blank_bits)
  `TLC_INVARIANT(due, !dark_due || !is_dark && state != dut.sequencer.COPY)
  `TLC_INVARIANT(announced, (dark.announced || shown) == (!sending && !is_dark && rules.running && !proof.cut))
  `TLC_INVARIANT(owed, !dark.owed || dark_due || is_dark && (sending || rules.running))
  `TLC_INVARIANT(may_copy, (walking || dut.copied) == (state == dut.sequencer.COPY))
end
