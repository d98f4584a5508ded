"""Each shared module alone, at the largest parameters that a controller may give it.

A memory or a counter that is too small wraps round, so each test goes past every power of two up to the last value.
"""

import shutil
import subprocess

import pytest

from tlcbench.sources import HDL

pytestmark = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
TICK = "reg clk = 0; task tick; begin #1 clk = 1; #1 clk = 0; end endtask"


def printed(folder, modules, board, cut=None):
    """The numbers that `board` prints. `cut` is an (old, new) that makes the first module too small."""
    texts = [next(HDL.glob(f"*/{module}.v")).read_text() for module in modules]
    if cut:
        assert texts[0].count(cut[0]) == 1
        texts[0] = texts[0].replace(*cut)
    (folder / "board.v").write_text("\n".join([*texts, f"module board; {TICK}", board, "endmodule"]))
    subprocess.run(["iverilog", "-sboard", "board.v"], cwd=folder, check=True)
    words = subprocess.check_output(["vvp", "-n", "a.out"], cwd=folder, text=True, timeout=600).split()
    return [int(word) if word.isdigit() else word for word in words]


def telling(size):
    """Addresses of which any two differ in their values, however many address bits are lost."""
    return sorted({0, size - 1, *(1 << bit for bit in range((size - 1).bit_length()))})


def timer(folder, cut=None):
    # None of the long ones may end early, as it would with its top bit lost. The short ones are timed to their end.
    longest = [(1 << bit) + 2 for bit in range(2, 31)]
    board = f"reg start = 1; integer n; wire [0:{len(longest) - 1}] done;"
    board += "".join(
        f"tlc_timer #(.LONGEST({n})) t{n} (clk, 1'b0, start, {n}, done[{at}]);" for at, n in enumerate(longest)
    )
    board += (
        'initial begin tick; start = 0; for (n = 1; n <= 1100; n = n + 1) begin $display("b%b", done); tick; end end'
    )
    wanted = ["b" + "".join(f"{clock >= n:d}" for n in longest) for clock in range(1, 1101)]
    return printed(folder, ["tlc_timer"], board, cut) == wanted


def frame_store(folder, cut=None, chips=16, rows=16, dc_as_row=0):
    lanes, lane_channels = 16, 16 * chips
    sizes = [rows * lanes * lane_channels, lanes * lane_channels, lanes * chips]
    written = [
        (plane, address, number + 1) for plane in range(3) for number, address in enumerate(telling(sizes[plane]))
    ]
    board = f"""
      reg wr_en = 0, commit = 0; reg [1:0] sel; reg [15:0] address; reg [11:0] data; integer row, place;
      wire ready; wire [16*12-1:0] gs; wire [16*7-1:0] dc, bc;
      tlc_frame_store #(.CHIPS({chips}), .LANES(16), .ROWS({rows}), .DC_BITS(7), .BC_BITS(7), .DC_AS_ROW({dc_as_row}))
        store (.clk(clk), .rst(1'b0), .ready(ready), .wr_en(wr_en), .wr_sel(sel), .wr_addr(address), .wr_data(data),
        .commit(commit), .copy(1'b1), .gs_row(row[{(rows + dc_as_row - 1 or 1).bit_length() - 1}:0]),
        .gs_channel(place[{(lane_channels - 1).bit_length() - 1}:0]), .gs_data(gs),
        .dc_channel(place[{(lane_channels - 1).bit_length() - 1}:0]), .dc_data(dc),
        .bc_chip(place[{(chips - 1).bit_length() - 1}:0]), .bc_data(bc));
      task await; repeat ({2 * sizes[0] + sizes[1] + 9}) if (ready !== 1) tick; endtask
      initial begin await; wr_en = 1;"""
    board += "".join(f"sel = {plane}; address = {address}; data = {value}; tick;" for plane, address, value in written)
    board += "wr_en = 0; commit = 1; tick; commit = 0; await;"
    for plane, address, _ in written:
        row, channel = divmod(address, sizes[1]) if plane == 0 else (rows * dc_as_row, address)
        lane, place = divmod(channel, chips if plane == 2 else lane_channels)
        source = ["gs[12*{}+:12]", "gs[12*{}+:7]" if dc_as_row else "dc[7*{}+:7]", "bc[7*{}+:7]"][plane].format(lane)
        board += f'row = {row}; place = {place}; tick; $display("%0d", {source});'
    modules = ["tlc_frame_store", "tlc_frame_walk", "tlc_below", "tlc_ram"]
    return printed(folder, modules, f"{board} end", cut) == [value for *_, value in written]


def longest_chain(folder, cut=None):
    return frame_store(folder, cut, chips=40, rows=1, dc_as_row=1)


def row_scan(folder, cut=None):
    # A dead time of 1 ms at 200 MHz.
    board = """
      reg blank = 1; reg [3:0] index = 15; integer clocks = 0; wire settled; wire [15:0] row;
      tlc_row_scan #(.ROWS(16), .TAIL(300), .DEAD(200000)) scan (clk, 1'b0, blank, 1'b1, index, settled, row);
      task settle; begin
        for (clocks = 0; settled !== 1 && clocks < 300000; clocks = clocks + 1) tick;
        $display("%0d %0d", clocks, row);
      end endtask
      initial begin
        settle;
        blank = 0; tick; blank = 1;
        for (clocks = 0; row != 0 && clocks < 1000; clocks = clocks + 1) tick;
        $display("%0d", clocks);
        index = 8;
        settle;
      end"""
    return printed(folder, ["tlc_row_scan", "tlc_timer"], board, cut) == [200_000, 1 << 15, 300, 200_000, 1 << 8]


def stream(folder, cut=None):
    board = """
      reg valid = 1; reg [16:0] n; integer right = 0; wire wr_en, commit; wire [15:0] address, data;
      tlc_stream #(.WORDS(65536), .BITS(16), .DATA_BITS(16)) stream (.clk(clk), .rst(1'b0), .s_axis_tdata(~n[15:0]),
        .s_axis_tlast(n == 65535), .s_axis_tvalid(valid), .hold(1'b0), .ready(1'b1), .wr_en(wr_en), .wr_addr(address),
        .wr_data(data), .commit(commit));
      initial begin
        for (n = 0; n < 65536; n = n + 1) tick;
        valid = 0;
        for (n = 0; n < 65536; n = n + 1) begin
          tick;
          right = right + ({wr_en, commit, address, data} === {1'b1, n == 65535, n[15:0], ~n[15:0]});
        end
        $display("%0d", right);
      end"""
    return printed(folder, ["tlc_stream"], board, cut) == [65536]


def read_back(folder, cut=None):
    sizes = 65536, 10240, 640
    written = [
        (plane, address, number + 1) for plane in range(3) for number, address in enumerate(telling(sizes[plane]))
    ]
    board = """
      reg write = 0; reg [1:0] sel; reg [15:0] address; reg [11:0] data; wire clearing; wire [11:0] value;
      tlc_read_back #(.WORDS(65536), .DC_WORDS(10240), .BC_WORDS(640), .DC_BITS(7), .BC_BITS(7)) copy (
        clk, 1'b0, clearing, write, sel, address, data, sel, address, value);
      initial begin repeat (65536) tick; write = 1;"""
    board += "".join(f"sel = {plane}; address = {address}; data = {value}; tick;" for plane, address, value in written)
    board += "write = 0;"
    cleared = [(plane, size - 2, 127 if plane else 0) for plane, size in enumerate(sizes)]
    for plane, address, _ in (*written, *cleared):
        board += f'sel = {plane}; address = {address}; tick; $display("%0d", value);'
    return printed(folder, ["tlc_read_back"], f"{board} end", cut) == [value for *_, value in (*written, *cleared)]


def frame_counter(folder, cut=None):
    board = """
      wire [15:0] frames;
      tlc_events events (.clk(clk), .rst(1'b0), .shown(1'b1), .frames(frames));
      initial repeat (2) begin repeat (65535) tick; $display("%0d", frames); end"""
    return printed(folder, ["tlc_events"], board, cut) == [65535, 65534]


TOO_SMALL = {
    timer: ("BITS = LONGEST > 3 ?", "BITS = LONGEST >= 1 << 20 ? 20 : LONGEST > 3 ?"),
    frame_store: (".WORDS(WORDS)", ".WORDS(WORDS > 2048 ? 2048 : WORDS)"),
    longest_chain: (".WORDS(CHANNELS)", ".WORDS(CHANNELS > 8192 ? 8192 : CHANNELS)"),
    row_scan: ("SETUP : DEAD)", "SETUP : DEAD[15:0])"),
    stream: ("words[0:WORDS-1]", "words[0:32767]"),
    read_back: ("SIZE > 1 ? $clog2(SIZE) : 1", "SIZE > 1 ? $clog2(SIZE) - (SIZE > 32768) : 1"),
    frame_counter: ("frames + 1'b1", "frames + 1'b1 & 16'h7fff"),
}


@pytest.mark.parametrize("works", TOO_SMALL)
def test_a_module_works_at_its_largest(tmp_path, works):
    assert works(tmp_path)


@pytest.mark.signoff
@pytest.mark.parametrize("works", TOO_SMALL)
def test_one_that_is_too_small_is_caught(tmp_path, works):
    assert not works(tmp_path, TOO_SMALL[works])
