"""What the modules of hdl/common promise in their headers, at every clock, which a closed-loop suite cannot afford."""

import json
import shutil
import subprocess

import pytest

from tlcbench.sources import HDL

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

# A decoder's rows. A hard reset strikes on clock STRIKE, and `enable` drops for one clock at GAP.
BINARY_ROWS = """
module board;
  parameter STRIKE = 1000, GAP = 1000;
  reg clk = 0;
  integer clocks = 0;
  wire [4:0] row;
  tlc_row_scan #(.ROWS(5), .ACTIVE_LOW(1), .TAIL(6), .DEAD(3), .BINARY(1), .SETUP(9), .HARD_RESET(1)) scan (
      .clk(clk), .rst(clocks == 0 || clocks == STRIKE), .blank(clocks < 80 || clocks >= 100),
      .enable(clocks >= 60 && clocks < 80 || clocks >= 100 && clocks != GAP),
      .index(clocks < 100 ? 3'd4 : clocks < GAP ? 3'd3 : 3'd1), .row(row));
  always #1 clk = !clk;
  always @(posedge clk) clocks <= clocks + 1;
  always @(row) #1 if (clocks) $display("%0d %b", clocks, row);
  initial #600 $finish;
endmodule
"""

# It prints how long each interval lasts, from power-up or a hard reset on.
TIMER = """
module board;
  parameter HARD_RESET = 0;
  reg clk = 0, rst = HARD_RESET, start = 0;
  integer clocks, lasted;
  wire done;
  tlc_timer #(.LONGEST(32), .FIRST(5), .HARD_RESET(HARD_RESET)) timer (clk, rst, start, clocks, done);
  task tick; begin #1 clk = 1; #1 clk = 0; end endtask
  initial begin
    if (HARD_RESET) tick;
    for (clocks = 0; clocks <= 33; clocks = clocks + 1) begin
      rst = 0;
      #1 for (lasted = 1; done !== 1 && lasted < 99; lasted = lasted + 1) tick;
      repeat (70 * (clocks % 2)) tick;
      $display("%0d", done ? lasted : -1);
      start = 1;
      tick;
      start = 0;
    end
  end
endmodule
"""

# Each chip is given a status that is its own, and every number is then asked for. Before that, and after a reset, one.
STATUS_STORE = """
module board;
  parameter CHIPS = 1;
  localparam BITS = CHIPS > 1 ? $clog2(CHIPS) : 1;
  reg clk = 0, rst = 0, wr_en = 0;
  reg [10:0] n = 0;
  wire [15:0] open, tested;
  wire hot, broken;
  tlc_status_store #(.CHIPS(CHIPS)) store (
      clk, rst, wr_en, n[BITS-1:0], ~(n * 16'd91), 16'hffff - n, ^n, n % 3 == 0, n[9:0], open, tested, hot, broken);
  always #1 clk = !clk;
  task ask; #4 $display("%0d %0d %0d %0d", open, tested, hot, broken); endtask
  initial begin
    ask;
    wr_en = 1;
    for (n = 0; n < CHIPS; n = n + 1) #2;
    wr_en = 0;
    for (n = 0; n < 1024; n = n + 1) ask;
    n = 0;
    #4 rst = 1;
    #2 rst = 0;
    ask;
    $finish;
  end
endmodule
"""

# For a commit without dot correction, with it, and without again: the clocks that `pending` lasts, and the flags.
COPY_TIME = """
module board;
  parameter DC_AS_ROW = 0;
  reg clk = 0, wr_en = 0, commit = 0, dc_taken = 0, bc_taken = 0;
  reg [1:0] wr_sel = 0;
  integer clocks;
  wire ready, pending, copied, dc_changed, bc_changed;
  tlc_frame_store #(.CHIPS(3), .ROWS(2), .DC_BITS(6), .BC_BITS(4), .DC_AS_ROW(DC_AS_ROW)) store (
      .clk(clk), .rst(1'b0), .ready(ready), .wr_en(wr_en), .wr_sel(wr_sel), .wr_addr(16'd2), .wr_data(12'd0),
      .commit(commit), .pending(pending), .copy(1'b1), .copied(copied), .dc_changed(dc_changed), .dc_taken(dc_taken),
      .bc_changed(bc_changed), .bc_taken(bc_taken));
  always #1 clk = !clk;
  task report; begin
    for (clocks = 0; ready !== 1 && clocks < 999; clocks = clocks + 1) #2;
    $write("%0d %b%b%b%b", clocks, pending, copied, dc_changed, bc_changed);
    #4 $write(" %b%b%b%b", pending, copied, dc_changed, bc_changed);
    dc_taken = 1;
    #2 $display(" %b%b", dc_changed, bc_changed);
    {dc_taken, bc_taken} = 2'b01;
    #2 bc_taken = 0;
  end endtask
  initial begin
    report;
    repeat (4) begin
      {wr_en, commit} = 2'b11;
      #2 {wr_en, commit} = 2'b00;
      report;
      wr_sel = wr_sel + 1;
    end
    $finish;
  end
endmodule
"""

# Random traffic, which never reads the word that it writes. It prints each clock's inputs and the data after it.
RAM = """
module board;
  reg clk = 0, read;
  reg [2:0] write, write_addr, read_addr;
  reg [3:0] write_data;
  wire [11:0] read_data;
  integer clocks;
  tlc_ram #(.BITS(4), .LANES(3), .WORDS(8)) ram (clk, write, write_addr, write_data, read, read_addr, read_data);
  initial for (clocks = 0; clocks < 200; clocks = clocks + 1) begin
    {read, write, write_addr, read_addr, write_data} = $random;
    if (read_addr == write_addr) write = 0;
    #1 clk = 1;
    #1 clk = 0;
    $display("%0d %0d %0d %0d %0d %h", write, write_addr, write_data, read, read_addr, read_data);
  end
endmodule
"""

# It prints `q` before each clock. `d` counts from 0, and `rst` is high on clocks 0 and 5.
SYNC = """
module board;
  parameter HARD_RESET = 0;
  reg clk = 0;
  reg [3:0] d;
  wire [3:0] q;
  tlc_sync #(.WIDTH(4), .INIT(14), .HARD_RESET(HARD_RESET)) sync (clk, d, q, d == 0 || d == 5);
  initial for (d = 0; d < 10; d = d + 1) begin
    #1 $write("%h", q);
    clk = 1;
    #1 clk = 0;
  end
endmodule
"""


def gamma_table(bits, gamma_x100):
    return [int(((1 << bits) - 1) * (value / 255) ** (gamma_x100 / 100) + 0.5) for value in range(256)]


def simulated_tables(icarus, tables):
    lines = ["module board; reg clk = 0; reg [8:0] value;"]
    for n, (bits, gamma) in enumerate(tables):
        lines.append(f"tlc_gamma #({bits}, {gamma}) t{n} (.clk(clk), .read(1'b1), .value(value[7:0]));")
    shows = "".join(f'$display("%0d", t{n}.level);' for n in range(len(tables)))
    lines.append(f"initial for (value = 0; value < 256; value = value + 1) begin #1 clk = 1; #1 clk = 0; {shows} end")
    levels = [int(level) for level in icarus.printed("tlc5940_ctrl", "\n".join([*lines, "endmodule"])).split()]
    return [levels[n :: len(tables)] for n in range(len(tables))]


def test_the_gamma_table_is_the_documented_one(icarus):
    tables = [(12, 10), (12, 100), (12, 220), (12, 500), (8, 281), (1, 220), (16, 10), (16, 220), (16, 500)]
    assert simulated_tables(icarus, tables) == [gamma_table(*table) for table in tables]


@pytest.mark.signoff
@pytest.mark.parametrize("first", range(10, 501, 50))
def test_the_table_is_right_for_every_gamma(icarus, first):
    tables = [(bits, gamma) for bits in (12, 16) for gamma in range(first, min(first + 50, 501))]
    tables += [(bits, first) for bits in range(1, 16)]
    assert simulated_tables(icarus, tables) == [gamma_table(*table) for table in tables]


@pytest.mark.skipif(not shutil.which("yosys"), reason="needs Yosys")
def test_yosys_builds_the_same_gamma_table_as_a_memory(tmp_path):
    shutil.copy(HDL / "common" / "tlc_gamma.v", tmp_path)
    script = "read_verilog -defer tlc_gamma.v; hierarchy -top tlc_gamma -chparam GAMMA_X100 220; proc; memory_collect"
    subprocess.run(["yosys", "-q", "-p", f"{script}; write_json table.json"], cwd=tmp_path, timeout=120, check=True)
    (module,) = json.loads((tmp_path / "table.json").read_text())["modules"].values()
    (memory,) = (cell for cell in module["cells"].values() if cell["type"].startswith("$mem"))
    contents = int(memory["parameters"]["INIT"], 2)
    assert [contents >> 12 * value & 4095 for value in range(256)] == gamma_table(12, 220)


@pytest.mark.parametrize("hard_reset", [0, 1])
def test_a_timed_state_lasts_its_clocks_and_then_stays_done(icarus, hard_reset):
    printed = icarus.printed("tlc5940_ctrl", TIMER, HARD_RESET=hard_reset)
    assert [int(clocks) for clocks in printed.split()] == [5, 1, *range(1, 33)]


def test_the_address_check_holds_up_to_the_largest_display(icarus):
    limits = 1, 48, 21845, 32768, 40960, 65535, 65536
    values = sorted({(limit + off) % 65536 for limit in limits for off in (-1, 0, 1)} | {1 << bit for bit in range(16)})
    lines = ["module board; reg [15:0] value;", f"wire [0:{len(limits) - 1}] below;"]
    lines += [f"tlc_below #(.LIMIT({limit})) b{n} (value, below[{n}]);" for n, limit in enumerate(limits)]
    lines += ["initial begin", *(f'value = {value}; #1 $display("%b", below);' for value in values), "end endmodule"]
    wanted = ["".join(f"{value < limit:d}" for limit in limits) for value in values]
    assert icarus.printed("tlc5940_ctrl", "\n".join(lines)).split() == wanted


@pytest.mark.parametrize("chips", [1, 65, 640])
def test_every_chip_has_its_own_status_and_no_other_number_has_any(icarus, chips):
    none = "0 0 0 0"
    own = [f"{~(n * 91) & 0xFFFF - n} {0xFFFF - n} {n.bit_count() % 2} {n % 3 == 0:d}" for n in range(chips)]
    printed = icarus.printed("tlc5940_ctrl", STATUS_STORE, CHIPS=chips)
    assert printed.splitlines()[:1026] == [none, *own, *[none] * (1024 - chips), none]


@pytest.mark.parametrize("dc_as_row", [0, 1])
def test_a_copy_takes_a_clock_for_each_word_and_tells_which_settings_changed(icarus, dc_as_row):
    words, extra = 96, 48 * dc_as_row
    assert icarus.printed("tlc5940_ctrl", COPY_TIME, DC_AS_ROW=dc_as_row).splitlines()[:5] == [
        f"{2 * words + extra + 1} 0011 0011 01",
        f"{words + 2} 0100 0000 00",
        f"{words + extra + 2} 0110 0010 00",
        f"{words + 2} 0101 0001 01",
        f"{words + 2} 0100 0000 00",
    ]


@pytest.mark.parametrize(
    ("parameters", "then"),
    [
        ({}, ["106 01100", "109 01011", "118 00011"]),
        ({"GAP": 112}, ["106 01100", "109 01011", "118 01001", "127 00001"]),
        ({"STRIKE": 101}, ["102 01000", "108 01011", "117 00011"]),
    ],
    ids=["plain", "another row is wanted meanwhile", "hard reset"],
)
def test_a_decoders_address_moves_after_the_dead_time_and_leads_its_enable(icarus, parameters, then):
    printed = icarus.printed("tlc5940_ctrl", BINARY_ROWS, **parameters)
    assert printed.splitlines() == ["1 01000", "61 01100", "70 00100", *then]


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


def test_a_memory_writes_the_lanes_named_and_holds_its_data_until_the_next_read(icarus):
    words, held = [["x"] * 3 for _ in range(8)], "xxx"
    printed = icarus.printed("tlc5940_ctrl", RAM).splitlines()
    assert len(printed) == 200
    for *inputs, shown in map(str.split, printed):
        lanes, write_addr, data, read, read_addr = map(int, inputs)
        for lane in range(3):
            if lanes >> lane & 1:
                words[write_addr][lane] = f"{data:x}"
        held = "".join(reversed(words[read_addr])) if read else held
        assert shown == held


@pytest.mark.parametrize(("hard_reset", "shown"), [(0, "eee123ee67"), (1, "xee123ee67")])
def test_a_synchroniser_is_two_clocks_deep_and_a_reset_empties_it(icarus, hard_reset, shown):
    assert icarus.printed("tlc5940_ctrl", SYNC, HARD_RESET=hard_reset) == shown
