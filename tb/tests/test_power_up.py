"""What every controller is before its first clock: its defaults, and the levels of its outputs."""

import pytest

from tlcbench.controllers import CONTROLLERS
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
    target = kind(chip, {name: value for name, value in parameters.items() if name in kind.defaults})
    wanted = target.pins_at_rest(target.make_model()) | QUIET_HOST
    assert read(icarus, chip, target.overrides, wanted) == wanted


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_with_a_hard_reset_nothing_has_an_initial_value(icarus, chip):
    target = load_suite(chip).target(chip, {"HARD_RESET": 1, "ROWS": 3})
    names = [each.path + "[0]" * bool(each.addresses) for each in registers(target.design())]
    assert "blank" in {name.rpartition(".")[2] for name in names}
    assert set(read(icarus, chip, target.overrides, names).values()) == {"x"}
