import pytest

from ci.signoff.plan import coverage_check, inventory, load_plan, plan_problems
from tlcbench.controllers import CONTROLLERS

KNOWN = {"tests": ["test_a"], "cases": ["smoke"], "rules": ["tsu0"], "bins": ["level.zero"]}
ENTRY = {"source": "§1", "requirement": "It works.", **KNOWN}


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_the_plan_points_at_things_that_exist_and_leaves_no_rule_or_bin_out(controller):
    assert list(plan_problems(load_plan(controller), inventory(controller))) == []


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"tests": ["test_gone"]}, "x: tests has no test_gone"),
        ({"cases": ["bug-*"]}, "x: cases has no bug-*"),
        ({"rules": []}, "rules: tsu0 is in no entry"),
        ({"bins": []}, "bins: level.zero is in no entry"),
        ({"tests": [], "cases": [], "bins": []}, "x points at nothing that runs"),
        ({"case": ["smoke"]}, "x has the unknown key case"),
        ({"source": ""}, "x lacks its source or its requirement"),
    ],
)
def test_a_wrong_entry_is_named(change, problem):
    assert list(plan_problems({"x": ENTRY}, KNOWN)) == []
    assert problem in plan_problems({"x": {**ENTRY, **change}}, KNOWN)


def test_a_bin_counts_only_if_a_passing_test_of_that_controller_hit_it():
    def outcome(chip, verdict, name):
        return {"chip": chip, "verdict": verdict, "coverage": {name: 1}}

    outcomes = [outcome("tlc5940", "passed", "a"), outcome("tlc5940", "failed", "b"), outcome("tlc5942", "passed", "b")]
    check = coverage_check("tlc5940", ["a", "b"], outcomes)
    assert (check.passed, check.measured) == (False, "1 of 2 bins; empty: b")
    assert coverage_check("tlc5940", ["a", "b"], [*outcomes, outcome("tlc5940-ep", "passed", "b")]).passed
