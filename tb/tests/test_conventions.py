"""What docs/verilog-conventions.md asks of every controller."""

import re
import shutil

import pytest

from ci.cycles import CYCLES, stale_copies
from tlcbench.controllers import CONTROLLERS
from tlcbench.sources import HDL, top_files

READY_IN_RESET = """
module board;
  reg clk = 0, rst = 0;
  wire cmd_ready;
  {top} dut (.clk(clk), .rst(rst), .wr_en(1'b0), .commit(1'b0), .cmd_valid(1'b0), .cmd_ready(cmd_ready));
  integer clock;
  initial for (clock = 0; clock < 8; clock = clock + 1) begin
    rst = clock >= 2 && clock < 5;
    #1 $write("%b", cmd_ready);
    clk = 1;
    #1 clk = 0;
  end
endmodule
"""


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_each_top_has_the_one_cycles_and_does_not_add_the_margin_twice(chip):
    text = (HDL / chip / f"{chip}_ctrl.v").read_text("utf-8")
    assert CYCLES in text, "run `make generate`"
    assert not re.search(r"cycles\([^;]*\+ MARGIN_NS", text)


def test_a_copy_of_cycles_that_was_edited_is_restored(tmp_path):
    assert not stale_copies(), "run `make generate`"
    top = next(shutil.copytree(HDL, tmp_path / "hdl").glob("*/*_ctrl.v"))
    text = top.read_text("utf-8")
    top.write_text(text.replace("ns + MARGIN_NS", "ns"), "utf-8")
    assert stale_copies(tmp_path / "hdl") == {top: text}


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_no_source_needs_an_include_path(chip):
    assert [path.name for path in top_files(f"{chip}_axil") if "`include" in path.read_text("utf-8")] == []


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_cmd_ready_is_low_exactly_while_rst_is_high(icarus, chip):
    assert icarus.printed(f"{chip}_ctrl", READY_IN_RESET.format(top=f"{chip}_ctrl")) == "11000111"


@pytest.mark.parametrize("clk_hz", [10_000_000, 200_000_000])
def test_the_eeprom_gives_no_warning(icarus, clk_hz):
    assert icarus.warnings("tlc5940_ctrl", {"EEPROM": 1, "CLK_HZ": clk_hz}) == ""
