"""What the TLC5940's closed-loop suite cannot set up: impossible parameters, and the gamma table as Yosys builds it."""

import json
import shutil
import subprocess

import pytest

from tlcbench.controllers.tlc5940.rates import Rates
from tlcbench.sources import HDL

# A time unit is half a clock.
BURN = """
module board;
  reg clk = 0, start = 1;
  wire busy, vprg_hv, dcprg;
  tlc5940_eeprom #(.CLK_HZ(999999)) dut (.clk(clk), .start(start), .busy(busy), .vprg_hv(vprg_hv), .dcprg(dcprg));
  always #1 clk = !clk;
  initial #2 start = 0;
  always @(busy, vprg_hv, dcprg) if ($time) #1 $display("%0d:%b%b%b", $time / 2 - 1, busy, vprg_hv, dcprg);
  initial #60000 $finish;
endmodule
"""

# An open LED pulls XERR low while the outputs are lit.
OPEN_LED = """
module board;
  reg clk = 0, rst = 1, commit = 1;
  wire ready, blank, fault_open;
  tlc5940_ctrl #(.CLK_HZ(10000000), .PWM_BITS(8)) dut (
      .clk(clk), .rst(rst), .ready(ready), .wr_en(1'b0), .commit(commit), .cmd_valid(1'b0), .sout(1'b0),
      .xerr(blank), .blank(blank), .fault_open(fault_open));
  always #1 clk = !clk;
  always @(posedge clk) {rst, commit} <= {1'b0, commit && !ready};
  initial begin
    #10000 $display("%b", fault_open);
    rst = 1;
    #2 $display("%b", fault_open);
    #10000 $display("%b", fault_open);
    $finish;
  end
endmodule
"""

IMPOSSIBLE = {
    "CLK_HZ": (9_999_999, 200_000_001),
    "CHIPS": (0, 41),
    "LANES": (0, 17),
    "ROWS": (0, 17),
    "ROW_DEAD_NS": (-1, 1_000_001),
    "ROW_ACTIVE_LOW": (2,),
    "MARGIN_NS": (-1, 251),
    "GAMMA_X100": (2, 501),
    "PWM_BITS": (7, 13),
    "SCLK_MAX_HZ": (0, 9_999, 30_000_001),
    "GSCLK_MAX_HZ": (999_999, 30_000_001),
    "EEPROM": (2,),
    "DC_FROM_EEPROM": (2,),
}


@pytest.mark.parametrize(
    "parameters",
    [{name: value} for name, values in IMPOSSIBLE.items() for value in values]
    + [{"ROWS": 16, "LANES": 16, "CHIPS": 17}],
    ids=str,
)
def test_an_impossible_parameter_stops_elaboration_with_its_name(icarus, parameters):
    assert "_times_".join(parameters) + "_must_be" in icarus.complaint("tlc5940_ctrl", parameters)


@pytest.mark.skipif(not shutil.which("yosys"), reason="needs Yosys")
def test_yosys_builds_the_documented_gamma_table(tmp_path):
    shutil.copy(HDL / "common" / "tlc_gamma.v", tmp_path)
    script = "read_verilog tlc_gamma.v; proc; memory_collect; write_json table.json"
    subprocess.run(["yosys", "-q", "-p", script], cwd=tmp_path, timeout=60, check=True)
    cells = json.loads((tmp_path / "table.json").read_text())["modules"]["tlc_gamma"]["cells"]
    contents = int(cells["levels"]["parameters"]["INIT"], 2)
    assert [contents >> 12 * v & 4095 for v in range(256)] == [round(4095 * (v / 255) ** 2.2) for v in range(256)]


def test_programming_takes_23_ticks_of_1_1_ms(icarus):
    printed = icarus.printed("tlc5940_ctrl", BURN).split()
    tick = 11 * 100  # 100 µs is 99.9999 clocks, rounded up
    steps = {0: "100", 1: "110", 2: "111", 21: "110", 22: "100", 23: "001"}
    assert printed == [f"{ticks * tick}:{levels}" for ticks, levels in steps.items()]


def test_from_60_mhz_a_frame_takes_one_cycle_up_to_13_chips_and_three_at_40():
    cycles = [Rates({"CHIPS": chips}).cycles_per_frame for chips in (1, 13, 14, 40)]
    assert cycles == [1, 1, 2, 3]


def test_a_reset_forgets_an_open_led(icarus):
    assert icarus.printed("tlc5940_ctrl", OPEN_LED).split() == ["1", "0", "0"]
