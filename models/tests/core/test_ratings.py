"""Headroom and heat, at the points that the datasheets give and between them."""

import pytest

from tlcmodels import model_class


@pytest.mark.parametrize(
    ("chip", "volts_by_ma"),
    [
        ("tlc5940", {5: 0.4, 10: 0.4, 35: 0.475, 60: 0.55, 90: 0.775, 120: 1.0}),
        ("tlc5942", {5: 0.4, 35: 0.475, 50: 0.52}),
        ("tlc5911", {5: 0.4, 40: 0.4, 40.01: 0.7, 80: 0.7}),
        ("tlc5920", {10: 0.4 + 0.9 * 160 / 640, 30: 0.4 + 0.9 * 480 / 640}),
    ],
)
def test_an_output_needs_more_voltage_for_more_current(chip, volts_by_ma):
    electrical = model_class(chip).electrical
    assert {ma: electrical.headroom_v(ma) for ma in volts_by_ma} == pytest.approx(volts_by_ma)


@pytest.mark.parametrize(
    ("chip", "package", "c_per_w"),
    [
        ("tlc5940", "HTSSOP", 36.7),
        ("tlc5940", "qfn", 125 / 3.482),
        ("tlc5940", "pdip", 125 / 2.456),
        ("tlc5940-ep", "htssop", 35.4),
        ("tlc5940-ep", "htssop-unsoldered", 125 / 2.026),
        ("tlc5940-ep", "qfn", 125 / 3.482),
        ("tlc5942", "htssop", 125 / 3.958),
        ("tlc5920", "ssop", 83),
    ],
)
def test_the_thermal_resistance_is_the_hotter_of_the_table_and_the_derating(chip, package, c_per_w):
    assert model_class(chip).electrical.package(package).c_per_w == pytest.approx(c_per_w, rel=1e-3)


def test_the_pdip_is_derated_from_25_degrees():
    electrical = model_class("tlc5940").electrical
    assert [electrical.power_rating_w("pdip", c) for c in (0, 25, 85)] == pytest.approx([2.456, 2.456, 1.277])


def test_the_tlc5911s_resistor_stays_inside_its_table():
    electrical = model_class("tlc5911").electrical
    assert [electrical.r_iref_ohm(ma) for ma in (80, 76, 38)] == pytest.approx([600, 600, 1200])
    with pytest.raises(ValueError, match="600 to"):
        electrical.max_current_ma(570)
