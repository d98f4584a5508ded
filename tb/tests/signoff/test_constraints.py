"""The stage that gives `plan`'s constraints to OpenSTA fails when they are wrong."""

import pytest

from ci.signoff import constraints
from ci.signoff.yosys import pinned
from tlcbench.controllers import controller_class
from tlcbench.planning import Board
from tlcbench.planning.margins import with_margins
from tlcbench.planning.plan import Plan
from tlcbench.process import ToolError

pytestmark = [
    pytest.mark.signoff,
    pytest.mark.skipif(
        bool(constraints.missing_tools()) or not pinned("yosys"), reason="`make signoff` installs the tools"
    ),
]


def test_a_pin_that_is_left_out_a_window_of_no_width_and_bad_tcl_are_noticed(tmp_path):
    plan = Plan(with_margins(controller_class("tlc5940"), "tlc5940", {"CLK_HZ": 100_000_000}), Board())
    constraints.synthesise(plan, tmp_path)

    def slacks(old="", new=""):
        assert old in plan.constraints
        (tmp_path / "plan.sdc").write_text(plan.constraints.replace(old, new) + "\n")
        return constraints.analyse(plan, tmp_path)

    assert constraints.untimed(plan, sound := slacks()) == []
    assert min(slack.ns for slack in sound) > 0
    assert constraints.untimed(plan, slacks(" led_xlat", "")) == ["xlat"]
    assert min(slack.ns for slack in slacks("set led_within_ns 2", "set led_within_ns 0")) < 0
    assert [slack.pin for slack in slacks("set led_board_ns 1.0", "set led_board_ns 20") if slack.ns < 0] == [
        "led_sout"
    ]
    with pytest.raises(ToolError, match="led_nothing"):
        slacks("led_xlat", "led_nothing")
