// tlc_stream under any source, legal or not, and any controller: whole frames reach the host port
// once and unchanged, and nothing else does.
`default_nettype none
`include "tlc_rules.vh"

module tlc_stream_formal #(
    parameter WORDS      = 3,
    parameter BITS       = 2,
    parameter HARD_RESET = 0
) (
    input wire clk
);

  wire rst;
  tlc_proof #(.HARD_RESET(HARD_RESET), .DICE(7)) proof (clk, rst);

  wire [1:0] last_dice;
  wire s_axis_tlast = &last_dice;

  wire [15:0] s_axis_tdata;
  wire s_axis_tvalid, hold, ready;
  wire s_axis_tready, too_short, too_long, wr_en, commit;
  wire [15:0] wr_addr;
  wire [11:0] wr_data;
  tlc_stream #(.WORDS(WORDS), .BITS(BITS), .HARD_RESET(HARD_RESET)) dut (.*);

  wire beat = s_axis_tvalid && s_axis_tready, taken = wr_en && ready;
  reg [$clog2(WORDS+1)-1:0] beats = 0, written = 0;  // `beats` stops at WORDS
  wire whole = beat && s_axis_tlast && beats == WORDS - 1;

  // A frame's last word may still wait for `ready` when the next frame is complete, so two can be owed.
  reg [WORDS*BITS-1:0] arriving = 0, newest = 0, older = 0;
  reg [1:0] owed = 0;
  wire [WORDS*BITS-1:0] arrived = {s_axis_tdata[BITS-1:0], arriving} >> BITS;
  wire [WORDS*BITS-1:0] due = owed == 2 ? older : newest;
  wire [BITS-1:0] due_word = due >> written * BITS;
  reg was_short = 1'b0, ran_over = 1'b0, stalled = 1'b0, may_begin = 1'b0, was_held = 1'b0;

  always @(posedge clk) begin
    if (beat) begin
      arriving <= arrived;
      beats <= s_axis_tlast ? 0 : beats + (beats != WORDS);
    end
    if (whole) {older, newest} <= {newest, arrived};
    if (taken) written <= commit ? 0 : written + 1;
    owed <= owed + whole - (taken && commit);
    was_short <= beat && s_axis_tlast && beats < WORDS - 1;
    ran_over <= beat && !s_axis_tlast && beats == WORDS - 1;
    stalled <= wr_en && !ready;
    may_begin <= owed != 0 && !wr_en && !hold;
    was_held <= !wr_en && hold;
    if (rst) {beats, written, owed, was_short, ran_over, stalled, may_begin} <= 0;
  end

  if (1) begin : stream
    `TLC_RULE(only_whole_frames, wr_en, owed == 1 || owed == 2)
    `TLC_RULE(unchanged, wr_en, wr_addr == written && wr_data == due_word)
    `TLC_RULE(commit_with_last_word, wr_en || commit, wr_en && commit == (written == WORDS - 1))
    `TLC_RULE(keeps_the_port, stalled || written != 0, wr_en)
    `TLC_RULE(none_is_lost, may_begin, wr_en)
    `TLC_RULE(waits_under_hold, was_held, !wr_en)
    `TLC_RULE(ready_when_empty, owed == 0, s_axis_tready)
    `TLC_RULE(short_is_flagged, too_short || was_short, too_short && was_short)
    `TLC_RULE(long_is_flagged, too_long || ran_over, too_long && ran_over)
  end

endmodule

`default_nettype wire
