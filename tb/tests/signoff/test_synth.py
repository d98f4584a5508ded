"""Each controller synthesises cleanly, and the stage fails when a target is missed."""

import re
import shutil
from dataclasses import replace

import pytest

from ci.signoff.ice40 import NETLIST, Area, Top, modules_of, synthesise
from ci.signoff.synth import Row, judge
from tlcbench.controllers import CONTROLLERS

needs_yosys = pytest.mark.skipif(not shutil.which("yosys"), reason="Yosys is not installed")

# For each option: the file that does its work, and the registers that it has in other files.
OPTIONS = {
    "ROWS": ("tlc_row_scan.v", r"(.*_)?row(_index)?"),
    "GAMMA_X100": ("tlc_gamma.v", r"gamma.*"),
    "EEPROM": ("tlc5940_eeprom.v", r".*_burn|vprg_hv|dcprg"),
}


def remains(top, folder):
    """For each option, the cells that come from its file and the nets of its names that a cell drives."""
    module = modules_of(folder / NETLIST)[top.module]
    driven = {
        bit
        for cell in module["cells"].values()
        for pin, bits in cell["connections"].items()
        if cell["port_directions"][pin] == "output"
        for bit in bits
    }
    nets = [name for name, net in module["netnames"].items() if driven & set(net["bits"]) and "_SB_" not in name]
    return {
        option: [name for name in nets if re.fullmatch(registers, name.rpartition(".")[2])]
        + [
            name
            for name, cell in module["cells"].items()
            if file in cell["attributes"].get("src", "") or f"g_{option.partition('_')[0].lower()}." in name
        ]
        for option, (file, registers) in OPTIONS.items()
    }


@needs_yosys
@pytest.mark.parametrize("chip", CONTROLLERS)
def test_a_controller_has_no_latch_keeps_frames_in_block_ram_and_pays_nothing_for_unused_options(chip, tmp_path):
    top = Top(f"{chip}_ctrl", {"ROWS": 1, "GAMMA_X100": 0})
    area = synthesise(top, tmp_path / "a b")
    assert area.latches == []
    assert area.frames_in_block_ram
    assert remains(top, tmp_path / "a b") == {option: [] for option in OPTIONS}


@needs_yosys
def test_options_that_are_on_are_found(tmp_path):
    top = Top("tlc5940_ctrl", {"ROWS": 2, "GAMMA_X100": 220, "EEPROM": 1})
    area = synthesise(top, tmp_path)
    assert area.latches == []
    assert area.frames_in_block_ram
    assert all(remains(top, tmp_path).values())


@needs_yosys
def test_a_latch_and_frames_in_logic_are_found(tmp_path):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "toy_ctrl.v").write_text(
        """module toy_ctrl (input clk, open, d, a, output reg held, output q);
             always @* if (open) held = d;
             generate begin : frames begin : gs
               reg back[0:1], front[0:1];
               always @(posedge clk) begin back[a] <= d; front[a] <= back[open]; end
               assign q = front[d];
             end end endgenerate
           endmodule"""
    )
    area = synthesise(Top("toy_ctrl"), tmp_path / "out", tmp_path)
    assert [name.rpartition("\\")[2] for name in area.latches] == ["held"]
    assert not area.frames_in_block_ram


AT_TARGET = Area(400, 200, 5, [], True)


@pytest.mark.parametrize(
    ("area", "mhz", "passed"),
    [
        (AT_TARGET, [90, 120, 121], [True, True]),
        (AT_TARGET, [119, 119.9, 200], [True, False]),
        (replace(AT_TARGET, luts=401), [130] * 3, [False, True]),
        (replace(AT_TARGET, latches=["held"]), [130] * 3, [False, True]),
        (replace(AT_TARGET, frames_in_block_ram=False), [130] * 3, [False, True]),
    ],
)
def test_a_missed_target_fails(area, mhz, passed):
    assert [check.passed for check in judge(Row(Top("tlc5940_ctrl"), 400, 120), area, mhz)] == passed
