"""The windows of docs/buses.md on the largest displays, which a closed-loop suite cannot afford."""

import pytest

# It writes the word after a window, its last and every 13th below that, and prints what reaches the host port.
WINDOW = """
module board;
  parameter BASE = 0, WORDS = 1;
  reg clk = 0, start = 0;
  integer word;
  wire [18:2] addr = BASE / 4 + word;
  wire wr_en;
  wire [1:0] wr_sel;
  wire [15:0] wr_addr;
  tlc_regs #(.CHIPS(40), .LANES(16), .ROWS(6), .DC_BITS(7), .BC_BITS(6), .BC_PER_CHIP(1)) regs (
      .clk(clk), .rst(1'b0), .reg_start(start), .reg_write(1'b1), .reg_addr(addr), .reg_wdata(32'd0),
      .reg_strobe(4'hf), .ready(1'b1), .cmd_ready(1'b1), .wr_en(wr_en), .wr_sel(wr_sel), .wr_addr(wr_addr));
  always #1 clk = !clk;
  always @(posedge clk) if (wr_en) $display("%0d:%0d", wr_sel, wr_addr);
  initial begin
    for (word = WORDS; word >= 0; word = word - (word == WORDS ? 1 : 13)) begin
      start = 1;
      #2 start = 0;
      #6;
    end
    $finish;
  end
endmodule
"""


@pytest.mark.parametrize(
    ("base", "wr_sel", "words"),
    [(0x40000, 0, 6 * 16 * 640), (0x10000, 1, 16 * 640), (0x4000, 2, 640)],
    ids=["grayscale", "dot-correction", "brightness"],
)
def test_the_words_of_a_window_reach_their_own_addresses_and_the_next_is_refused(icarus, base, wr_sel, words):
    written = icarus.printed("tlc5911_wb", WINDOW, BASE=base, WORDS=words).split()
    assert written == [f"{wr_sel}:{word}" for word in range(words - 1, -1, -13)]
