"""Each linter complains of what it should, and our files lint clean beside anyone's."""

import pytest

from ci.signoff.lint import beside_a_users_file, complaint, linters
from ci.signoff.yosys import Top


@pytest.fixture(params=list(linters()))
def linter(request):
    return linters()[request.param] or pytest.skip(f"{request.param} is not installed")


def test_a_warning_that_only_one_parameter_set_has_is_found(linter, tmp_path):
    source = tmp_path / "toy.v"
    source.write_text(
        "module toy #(parameter N = 0) (input wire [0:0] a, output wire b);\nassign b = a[N];\nendmodule\n"
    )
    assert not complaint(linter, Top("toy"), [source], tmp_path)
    assert "toy.v:2" in complaint(linter, Top("toy", {"N": 1}), [source], tmp_path)


def test_a_users_timescale_makes_no_difference_in_any_order(linter, tmp_path):
    assert [complaint(linter, *design) for design in beside_a_users_file("tlc5920_wb", tmp_path)] == [""] * 8
