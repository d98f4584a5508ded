"""What every controller is before its first clock: its defaults, and the levels of its outputs."""

import re

import pytest

from tlcbench.controllers import CONTROLLERS
from tlcbench.controllers.design import Design
from tlcbench.sources import top_files
from tlcbench.suites import load_suite
from tlcbench.uvm.scrambler import registers

QUIET_HOST = dict.fromkeys(["ready", "shown", "fault_open", "fault_hot", "fault_chain", "status_broken"], 0)


def read(icarus, chip, parameters, names):
    settings = ", ".join(f".{name}({value})" for name, value in parameters.items())
    lines = [f"{chip}_ctrl {f'#({settings})' * bool(settings)} dut ();"]
    lines += [f'initial #1 $display("{name} %0d", dut.{name});' for name in names]
    printed = icarus.printed(f"{chip}_ctrl", "\n".join(["module board;", *lines, "endmodule"]))
    return {name: int(value) if value.isdigit() else value for name, value in map(str.split, printed.splitlines())}


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_the_defaults_are_the_documented_ones(icarus, chip):
    defaults = load_suite(chip).target.defaults
    assert read(icarus, chip, {}, defaults) == defaults


@pytest.mark.parametrize("parameters", [{}, {"ROWS": 3}, {"ROWS": 3, "ROW_ACTIVE_LOW": 1}], ids=str)
@pytest.mark.parametrize("chip", CONTROLLERS)
def test_the_outputs_rest_from_power_up(icarus, chip, parameters):
    kind = load_suite(chip).target
    target = kind(
        chip, {name: value for name, value in parameters.items() if name in kind.defaults and kind.scans_rows}
    )
    wanted = target.pins_at_rest(target.make_model()) | QUIET_HOST
    assert read(icarus, chip, target.overrides, wanted) == wanted


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_with_a_hard_reset_nothing_has_an_initial_value(icarus, chip):
    kind = load_suite(chip).target
    target = kind(chip, {"HARD_RESET": 1, "ROWS": 3 if kind.scans_rows else 1})
    names = [each.path + "[0]" * bool(each.addresses) for each in registers(target.design())]
    assert {"blank", "sclk"} & {name.rpartition(".")[2] for name in names}
    assert set(read(icarus, chip, target.overrides, names).values()) == {"x"}


BUS_OPTIONS = {"STREAM": 1, "BUS_WAIT": 1, "READ_BACK": 1}
EVERY_REGISTER = {
    "tlc5940-bus": ("tlc5940_wb", {"ROWS": 3, "EEPROM": 1, **BUS_OPTIONS}),
    "tlc5940-decoder": ("tlc5940_ctrl", {"ROWS": 3, "ROW_BINARY": 1, "ROW_ACTIVE_LOW": 1}),
    "tlc5942-bus": ("tlc5942_axil", {"ROWS": 3, "LANES": 2, **BUS_OPTIONS}),
    "tlc5911-pll": ("tlc5911_ctrl", {"MAG": 1}),
    "tlc5911-pll-inverted": ("tlc5911_ctrl", {"MAG": 2, "DPOL": 0, "GSPOL": 0}),
    "tlc5911-rows": ("tlc5911_ctrl", {"ROWS": 2}),
    "tlc5920": ("tlc5920_ctrl", {"LANES": 2}),
    "tlc5947": ("tlc5947_ctrl", {"LANES": 2}),
    "tlc5971": ("tlc5971_ctrl", {"LANES": 2}),
}
# A hard reset may have cut these short, so they begin a wait that power-up does not need. The reset timer is not used.
WAITS_AFTER_A_HARD_RESET = re.compile(r"eeprom\.(state|dcprg)|reference\.phase|reset_timer\.")


@pytest.mark.parametrize("build", EVERY_REGISTER)
def test_one_clock_of_hard_reset_gives_each_register_the_value_that_it_would_have_from_power_up(icarus, build):
    top, parameters = EVERY_REGISTER[build]
    design = Design(top, top_files(top), parameters, 0, (), {})
    names = [each.path for each in registers(design) if not each.addresses]
    settings = "".join(f".{name}({value}), " for name, value in parameters.items())
    lines = [
        "module board; reg clk = 0;",
        f"{top} #({settings}.HARD_RESET(0)) loaded ();",
        f"{top} #({settings}.HARD_RESET(1)) reset (.clk(clk), .rst(1'b1));",
        "initial #1 clk = 1;",
        *(f'initial #2 $display("{name} %b %b", loaded.{name}, reset.{name});' for name in names),
        "endmodule",
    ]
    found = [line.split() for line in icarus.printed(top, "\n".join(lines)).splitlines()]
    needed = [each for each in found if "x" not in each[1] and not WAITS_AFTER_A_HARD_RESET.search(each[0])]
    assert len(needed) > 25
    assert {name: after for name, _, after in needed} == {name: initial for name, initial, _ in needed}
