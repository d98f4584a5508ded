"""The stream's pace, which a source's model would accept whatever it was."""

import pytest

# It prints the clock of each word that leaves. `hold` rises once the first has.
STREAM = """
module board;
  reg clk = 0, hold = 0;
  integer clocks = 0;
  wire wr_en;
  tlc_stream dut (
      .clk(clk), .rst(1'b0), .s_axis_tdata(16'd0), .s_axis_tlast(clocks == 15), .s_axis_tvalid(clocks < 16),
      .hold(hold), .ready(1'b1), .wr_en(wr_en));
  always #1 clk = !clk;
  always @(posedge clk) begin
    clocks <= clocks + 1;
    hold <= hold || wr_en;
    if (wr_en) $display("%0d", clocks);
    if (clocks == 99) $finish;
  end
endmodule
"""

# It prints whether a stream that is always valid was ever ready.
OFFERED = """
module board;
  reg clk = 0, rst = 1, taken = 0;
  wire ready;
  tlc5940_wb #(.STREAM(BUILT)) dut (
      .clk(clk), .rst(rst), .wb_cyc_i(1'b0), .wb_stb_i(1'b0), .s_axis_tdata(16'd0), .s_axis_tlast(1'b0),
      .s_axis_tvalid(1'b1), .s_axis_tready(ready));
  always #1 clk = !clk;
  always @(posedge clk) {rst, taken} <= {1'b0, taken || ready};
  initial #200 begin $display("%b", taken); $finish; end
endmodule
"""


def printed(icarus, board):
    return list(map(int, icarus.printed("tlc5940_wb", board).split()))


def test_a_stream_frame_that_has_begun_to_leave_goes_on_without_a_gap(icarus):
    clocks = printed(icarus, STREAM)
    assert clocks == list(range(clocks[0], clocks[0] + 16))


@pytest.mark.parametrize("stream", [0, 1])
def test_the_stream_takes_words_only_if_it_is_built(icarus, stream):
    assert printed(icarus, OFFERED.replace("BUILT", str(stream))) == [stream]
