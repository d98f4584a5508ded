"""Options that are off cost nothing, and the stage fails on a latch, an initial value or a missed budget."""

import pytest

from ci.signoff.synth import WITHOUT_INITIAL_VALUES, judge, without_initial_values
from ci.signoff.yosys import NETLIST, Top, netlist_cells, pinned, synthesise
from tlcbench.controllers import CONTROLLERS
from tlcbench.controllers.controller import Budget
from tlcbench.process import ToolError

needs_yosys = pytest.mark.skipif(not pinned("yosys"), reason="`make synth` installs Yosys")
OPTIONAL_MODULES = ["tlc_row_scan", "tlc_gamma", "tlc5940_eeprom"]


def optional_modules_in(top, folder):
    synthesise(top, "synth -flatten -run :fine", folder)
    sources = "".join(cell["source"] for cell in netlist_cells(folder / NETLIST, top.module))
    return [module for module in OPTIONAL_MODULES if f"{module}.v" in sources]


@needs_yosys
@pytest.mark.parametrize("chip", CONTROLLERS)
def test_a_controller_pays_nothing_for_unused_options(chip, tmp_path):
    assert optional_modules_in(Top(f"{chip}_ctrl", {"ROWS": 1}), tmp_path / "a b") == []


@needs_yosys
def test_options_that_are_on_are_found(tmp_path):
    top = Top("tlc5940_ctrl", {"ROWS": 2, "GAMMA_X100": 220, "EEPROM": 1})
    assert optional_modules_in(top, tmp_path) == OPTIONAL_MODULES


@pytest.fixture
def toy(tmp_path):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "toy_ctrl.v").write_text(
        """module toy_ctrl #(parameter LATCH = 0, INITIAL = 0) (input clk, open, d, output reg held, q);
             if (LATCH) always @* if (open) held = d;
             initial if (INITIAL) q = 1;
             always @(posedge clk) q <= d ^ q;
           endmodule"""
    )
    return tmp_path


@needs_yosys
def test_a_latch_stops_the_synthesis(toy):
    with pytest.raises(ToolError, match="latch"):
        synthesise(Top("toy_ctrl", {"LATCH": 1}), "synth", toy / "out", toy)


@needs_yosys
@pytest.mark.parametrize("target", WITHOUT_INITIAL_VALUES)
@pytest.mark.parametrize("initial", [0, 1])
def test_an_initial_value_fails_a_target_that_has_none(toy, target, initial):
    (check,), _ = without_initial_values(Top("toy_ctrl", {"INITIAL": initial}), target, toy / "out", toy)
    assert check.passed == (not initial), check.measured


@pytest.mark.parametrize(
    ("luts", "rams", "mhz", "passed"),
    [
        (400, 4, [90, 120, 121], [True, True]),
        (400, 4, [119, 119.9, 200], [True, False]),
        (401, 4, [130] * 3, [False, True]),
        (400, 5, [130] * 3, [False, True]),
    ],
)
def test_a_missed_budget_fails(luts, rams, mhz, passed):
    area = {"luts": luts, "flip_flops": 200, "block_rams": rams}
    assert [check.passed for check in judge("it", Budget({}, 400, 120, 4), area, mhz)] == passed
