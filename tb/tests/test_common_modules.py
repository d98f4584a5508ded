"""What the modules of hdl/common promise in their headers, at every clock, which a closed-loop suite cannot afford."""

import pytest

# A reset strikes a clock later each time: first while the buffers are cleared, then while a frame is copied.
FRAME_STORE = """
module board;
  localparam LANES = 2, CHANNELS = 16 * LANES, WORDS = 2 * CHANNELS;
  parameter COPYING = 0, STRIKES = 1;
  reg clk = 0, rst = 0, wr_en = 0, commit = 0;
  reg [4:0] place = 0;
  integer strike, word, lane;
  wire ready, pending, copied, dc_changed;
  wire [12*LANES-1:0] gs;
  wire [6*LANES-1:0] dc;
  tlc_frame_store #(.LANES(LANES), .ROWS(2), .DC_BITS(6)) store (
      .clk(clk), .rst(rst), .ready(ready), .wr_en(wr_en), .wr_sel(2'd0), .wr_addr(word[15:0]),
      .wr_data(word[11:0] + strike[11:0]), .commit(commit), .pending(pending), .copy(1'b1), .copied(copied),
      .dc_changed(dc_changed), .dc_taken(1'b0), .bc_taken(1'b0), .gs_row(place[4]), .gs_channel({1'b0, place[3:0]}),
      .gs_data(gs), .dc_channel({1'b0, place[3:0]}), .dc_data(dc), .bc_chip(1'b0));
  always #1 clk = !clk;
  task reset; begin
    rst = 1;
    #2 rst = 0;
    if ({ready, pending, copied, dc_changed} !== 0) $display("strike %0d left a flag up", strike);
  end endtask
  task send; begin
    while (!ready) #2;
    wr_en = 1;
    for (word = 0; word < WORDS; word = word + 1) #2;
    {wr_en, commit} = 2'b01;
    #2 commit = 0;
  end endtask
  task compare(input written); begin
    while (!ready) #2;
    repeat (32) begin
      #2 for (lane = 0; lane < LANES; lane = lane + 1) begin
        word = place[4] * CHANNELS + 16 * lane + place[3:0];
        if (gs[12*lane+:12] !== written * (word + strike) || dc[6*lane+:6] !== 63)
          $display("strike %0d spoilt word %0d", strike, word);
      end
      place = place + 1;
    end
  end endtask
  initial begin
    for (strike = 0; strike < STRIKES; strike = strike + 1) begin
      reset;
      if (COPYING) send;
      #(2 * strike) reset;
      compare(0);
      send;
      compare(1);
    end
    $display("%0d strikes", strike);
    $finish;
  end
  initial #2000000 $finish;
endmodule
"""

# It commits what a reset left, and prints each word. A gamma of 1 rounds no value down to black.
GAMMA_STORE = """
module board;
  reg clk = 0, rst = 1, commit = 0;
  reg [4:0] channel = 0;
  wire [11:0] gs;
  tlc_frame_store #(.GAMMA_X100(100)) store (
      .clk(clk), .rst(rst), .wr_en(1'b0), .wr_data(12'hfff), .commit(commit), .copy(1'b1), .dc_taken(1'b0),
      .bc_taken(1'b0), .gs_row(1'b0), .gs_channel(channel), .gs_data(gs));
  always #1 clk = !clk;
  initial begin
    #2 rst = 0;
    #200 commit = 1;
    #2 commit = 0;
    #200 for (channel = 0; channel < 16; channel = channel + 1) #2 $display("%0d", gs);
    $finish;
  end
endmodule
"""

# BLANK rises on clock 100 and the next row is wanted from clock WANTED. It prints each change of the rows.
ROW_SCAN = """
module board;
  parameter TAIL = 1, DEAD = 1, WANTED = 0;
  reg clk = 0;
  integer clocks = 0;
  wire [2:0] row;
  tlc_row_scan #(.ROWS(3), .TAIL(TAIL), .DEAD(DEAD)) scan (
      .clk(clk), .blank(clocks < 80 || clocks >= 100), .enable(clocks >= 70 && clocks < 80 || clocks >= WANTED),
      .index(clocks < 100 ? 2'd2 : 2'd1), .row(row));
  always #1 clk = !clk;
  always @(posedge clk) clocks <= clocks + 1;
  always @(row) #1 if (clocks) $display("%0d %b", clocks, row);
  initial #600 $finish;
endmodule
"""


@pytest.mark.parametrize(("copying", "strikes"), [(0, 136), (1, 72)])
def test_a_reset_on_any_clock_clears_the_frame_store_and_the_next_frame_is_whole(icarus, copying, strikes):
    printed = icarus.printed("tlc5940_ctrl", FRAME_STORE, COPYING=copying, STRIKES=strikes)
    assert printed.splitlines()[:3] == [f"{strikes} strikes"]


def test_a_reset_clears_to_black_through_the_gamma_table(icarus):
    assert icarus.printed("tlc5940_ctrl", GAMMA_STORE).split() == ["0"] * 16


@pytest.mark.parametrize(
    ("tail", "dead", "wanted"), [(1, 0, 100), (2, 1, 100), (9, 16, 100), (32, 3, 100), (5, 5, 200)]
)
def test_a_row_outlasts_the_tail_and_the_next_waits_for_the_dead_time_and_until_it_is_wanted(
    icarus, tail, dead, wanted
):
    off = 100 + tail
    on = max(off + max(dead, 1), wanted + 1)
    printed = icarus.printed("tlc5940_ctrl", ROW_SCAN, TAIL=tail, DEAD=dead, WANTED=wanted)
    assert printed.splitlines() == ["71 100", f"{off} 000", f"{on} 010"]
