"""Both ends of every documented range can be built, and every controller holds to the ranges that they share."""

import pytest

from tlcbench.controllers import CONTROLLERS, controller_class
from tlcbench.controllers.parameters import SHARED_RANGES


def ends(chip, ranges, end, past=0):
    has = controller_class(chip).defaults
    return {name: both[end] + past for name, both in ranges.items() if name in has}


@pytest.mark.parametrize("end", [0, 1], ids=["lowest", "highest"])
@pytest.mark.parametrize("chip", CONTROLLERS)
def test_the_end_of_every_range_is_accepted(icarus, chip, end):
    parameters = ends(chip, SHARED_RANGES | controller_class(chip).ranges, end)
    if end and "LANES" in parameters:
        # 4096 chips, the most that can be addressed.
        assert not icarus.complaint(f"{chip}_ctrl", {**parameters, "CHIPS": 16})
        parameters["LANES"] = 1
    assert not icarus.complaint(f"{chip}_ctrl", parameters)


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_one_past_a_shared_range_is_refused_by_name(icarus, chip):
    for end, past in ((0, -1), (1, 1)):
        ranges = {name: controller_class(chip).ranges.get(name, both) for name, both in SHARED_RANGES.items()}
        for name, value in ends(chip, ranges, end, past).items():
            assert f"{name}_must_be" in icarus.complaint(f"{chip}_ctrl", {name: value}), f"{name} = {value}"


@pytest.mark.parametrize("name", ["STREAM", "BUS_ERRORS"])
def test_a_bus_flag_is_0_or_1(icarus, name):
    refused = [f"{name}_must_be" in icarus.complaint("tlc5940_wb", {name: value}) for value in (-1, 0, 1, 2)]
    assert refused == [True, False, False, True]


@pytest.mark.parametrize(("chips", "lanes", "rows"), [(1, 1, 1), (2, 1, 2), (1, 2, 3), (3, 3, 4), (4, 2, 8)])
@pytest.mark.parametrize("chip", CONTROLLERS)
def test_every_port_fits_what_it_is_wired_to_on_both_sides_of_a_power_of_two(icarus, chip, chips, lanes, rows):
    sizes = {"CHIPS": chips, "LANES": lanes, "ROWS": rows if controller_class(chip).scans_rows else 1}
    sizes["ROW_BINARY"] = chips % 2
    parameters = {name: size for name, size in sizes.items() if name in controller_class(chip).defaults}
    assert icarus.warnings(f"{chip}_ctrl", parameters) == ""


@pytest.mark.parametrize("chips", [1, 2, 3])
@pytest.mark.parametrize("top", ["tlc5911_axil", "tlc5920_wb", "tlc5971_wb"])
def test_so_does_every_port_of_a_bus_top_with_all_its_options(icarus, top, chips):
    assert icarus.warnings(top, {"CHIPS": chips, "STREAM": 1, "BUS_WAIT": 1, "READ_BACK": 1}) == ""
