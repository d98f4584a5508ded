"""Both ends of every documented range can be built, and every controller holds to the ranges that they share."""

import pytest

from tlcbench.suites import load_suite

MHZ = 1_000_000
SHARED = {
    "CLK_HZ": (10 * MHZ, 200 * MHZ),
    "CHIPS": (1, 40),
    "LANES": (1, 16),
    "ROWS": (1, 16),
    "ROW_DEAD_NS": (0, 1_000_000),
    "ROW_ACTIVE_LOW": (0, 1),
    "MARGIN_NS": (0, 250),
    "GAMMA_X100": (10, 500),
}
OWN = {
    "tlc5940": {"PWM_BITS": (8, 12), "SCLK_MAX_HZ": (10_000, 30 * MHZ), "GSCLK_MAX_HZ": (MHZ, 30 * MHZ)},
    "tlc5942": {"PWM_BITS": (8, 12), "GSSCLK_MAX_HZ": (MHZ, 30 * MHZ), "DCSCLK_MAX_HZ": (100_000, 30 * MHZ)},
    "tlc5920": {"BITS": (1, 8), "SCAN_HZ": (20, 20), "SCLK_MAX_HZ": (100_000, 10 * MHZ)},
    "tlc5911": {
        "PWM_BITS": (6, 10),
        "MAG": (0, 7),
        "DCLK_MAX_HZ": (100_000, 15 * MHZ),
        "GSCLK_MAX_HZ": (MHZ, 8 * MHZ),
        "PLLCLK_MAX_HZ": (3_333_333, 16 * MHZ),  # A third of 10 MHz is the slowest that is not under 3 MHz.
    },
}


def ends(chip, ranges, end, past=0):
    has = load_suite(chip).target.defaults
    return {name: both[end] + past for name, both in ranges.items() if name in has}


@pytest.mark.parametrize("end", [0, 1], ids=["lowest", "highest"])
@pytest.mark.parametrize("chip", OWN)
def test_the_end_of_every_range_is_accepted(icarus, chip, end):
    parameters = ends(chip, SHARED | OWN[chip], end)
    if end and "LANES" in parameters:
        # 4096 chips, the most that can be addressed.
        assert not icarus.complaint(f"{chip}_ctrl", {**parameters, "CHIPS": 16})
        parameters["LANES"] = 1
    assert not icarus.complaint(f"{chip}_ctrl", parameters)


@pytest.mark.parametrize("chip", OWN)
def test_one_past_a_shared_range_is_refused_by_name(icarus, chip):
    for end, past in ((0, -1), (1, 1)):
        for name, value in ends(chip, SHARED, end, past).items():
            assert f"{name}_must_be" in icarus.complaint(f"{chip}_ctrl", {name: value}), f"{name} = {value}"


@pytest.mark.parametrize("name", ["STREAM", "BUS_ERRORS"])
def test_a_bus_flag_is_0_or_1(icarus, name):
    refused = [f"{name}_must_be" in icarus.complaint("tlc5940_wb", {name: value}) for value in (-1, 0, 1, 2)]
    assert refused == [True, False, False, True]
