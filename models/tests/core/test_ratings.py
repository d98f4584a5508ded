"""Headroom and heat, at the points that the datasheets give and between them."""

import re
from functools import partial

import pytest

from tlcmodels import CHIPS, model_class
from tlcmodels.registry import family_name
from tlcmodels.tlc5920.electrical import PAIRED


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


# Recommended operating conditions: VCC, ambient temperature, output current, and the voltage on an output.
CONDITIONS = {
    "tlc5940": ((3, 5.5), (-40, 85), (5, 120), (0, 17)),
    "tlc5940-ep": ((3, 5.5), (-40, 125), (5, 120), (0, 17)),
    "tlc5942": ((3, 5.5), (-40, 85), (5, 50), (0, 17)),
    "tlc5911": ((4.5, 5.5), (-20, 85), (5, 80), (0, 15)),
    "tlc5920": ((4.5, 5.5), (-20, 85), (3, 30), (0, 5.5)),
}
# The largest of each supply's currents, together. The TLC5942's is inferred.
SUPPLY_MA = {"tlc5940": 60, "tlc5940-ep": 60, "tlc5942": 50, "tlc5911": 49 + 15 + 35, "tlc5920": 0.1 + 1.6 + 1.6}


def assert_range(call, what, ends, unit):
    for end, beyond in zip(ends, (-0.01, 0.01), strict=True):
        try:
            call(end)
        except ValueError as error:
            pytest.fail(str(error))
        with pytest.raises(ValueError, match=re.escape(f"'s {what} must be {ends[0]:g} to {ends[1]:g}{unit}, not ")):
            call(end + beyond)


@pytest.mark.parametrize("chip", CONDITIONS)
def test_power_is_worked_out_up_to_each_end_of_the_operating_conditions_and_refused_beyond(chip):
    vcc, _, current, output = CONDITIONS[chip]
    usual = partial(model_class(chip).electrical.dissipation_w, vcc=5, output_v=1, current_ma=10)
    for name, *expected in (
        ("vcc", "VCC", vcc, " V"),
        ("output_v", "output voltage", output, " V"),
        ("current_ma", "output current", current, " mA"),
        ("correction", "correction", (0, 1), ""),
        ("duty", "duty", (0, 1), ""),
        ("outputs", "number of outputs", (0, 16), ""),
        ("supply_ma", "supply current", (0, round(SUPPLY_MA[chip], 1)), " mA"),
    ):
        assert_range(lambda value, name=name: usual(**{name: value}), *expected)
    assert usual(outputs=0) == pytest.approx(5 * SUPPLY_MA[chip] / 1000)


@pytest.mark.parametrize("chip", CONDITIONS)
def test_so_are_the_current_and_the_rating(chip):
    electrical, (vcc, ambient, current, _) = model_class(chip).electrical, CONDITIONS[chip]
    assert_range(lambda volts: electrical.current_limits_ma(volts, 25), "VCC", vcc, " V")
    assert_range(partial(electrical.current_limits_ma, 5), "ambient temperature", ambient, " °C")
    for package in electrical.packages:
        assert_range(partial(electrical.power_rating_w, package), "ambient temperature", ambient, " °C")
    assert_range(electrical.r_iref_ohm, "output current", current, " mA")
    assert_range(electrical.max_current_ma, "R(IREF)", [electrical.r_iref_ohm(ma) for ma in current[::-1]], " Ω")


def test_the_tlc5940_ep_has_its_full_current_up_to_85_degrees_and_its_lowest_up_to_3_6_volts():
    most = partial(model_class("tlc5940-ep").electrical.current_limits_ma)
    assert [most(*at)[1] for at in ((3.61, 85), (3.61, 85.1), (3.6, 85), (3.6, 85.1))] == [120, 72, 60, 60]


def test_only_the_tlc5942_must_stay_below_150_degrees_and_only_the_tlc5920_has_a_lowest_led_supply():
    chips = {chip: model_class(chip).electrical for chip in CONDITIONS}
    assert {chip: each.max_junction_c for chip, each in chips.items() if each.max_junction_c != 150} == {"tlc5942": 125}
    assert {chip: each.min_led_v for chip, each in chips.items() if each.min_led_v != 0} == {"tlc5920": 4.5}


@pytest.mark.parametrize(
    ("name", "vcc", "levels"),
    [
        ("tlc5940", 3.3, ["2.64 to 3.3 V"]),
        ("tlc5941", 5, ["4 to 5 V"]),
        ("tlc5942", 5, ["3.5 to 5 V"]),
        ("tlc5911", 5, ["4 to 5 V"]),
        ("tlc5920", 5, ["2 to 5 V"]),
        ("tlc5947", 3.3, ["2.31 to 3.3 V"]),
        ("tlc5971", 5.5, ["3.85 to 5.5 V with VREG tied to VCC"]),
        ("tlc5971", 6, ["2.45 to 3.3 V on its own regulator"]),
        ("tlc5971", 17, ["2.45 to 3.3 V on its own regulator"]),
        ("tlc59711", 3, ["2.1 to 3 V with VREG tied to VCC"]),
        ("tlc59711", 4, ["2.8 to 4 V with VREG tied to VCC", "2.45 to 3.3 V on its own regulator"]),
    ],
)
def test_an_inputs_high_level_follows_the_supply_of_its_logic(name, vcc, levels):
    found = model_class(name).electrical.high_levels(vcc)
    assert [str(level) for level in found] == levels
    least, most = map(float, levels[0].split()[:3:2])
    assert [found[0].takes(volts) for volts in (least - 0.001, least, most, most + 0.001)] == [False, True, True, False]


@pytest.mark.parametrize(
    ("vcc", "words"),
    [(5.9, "at most 5.5 V, or at least 6 V for its own regulator, not 5.9 V"), (17.1, "3 to 17 V, not 17.1 V")],
)
def test_a_supply_that_suits_neither_wiring_is_refused(vcc, words):
    with pytest.raises(ValueError, match=f"^the TLC5971's VCC must be {words}$"):
        model_class("tlc5971").electrical.high_levels(vcc)


@pytest.mark.parametrize("name", CHIPS)
def test_the_ratings_are_for_the_chip_that_has_them(name):
    chip = model_class(name)()
    assert (chip.electrical.chip, chip.electrical.channels_per_chip) == (name.upper(), chip.channels)
    hot = {"tlc5940": 160, "tlc5942": 162, "tlc5911": 160, "tlc5947": 162, "tlc5971": 165}
    assert (chip.hot_above_c, chip.why_dark()) == (hot.get(family_name(name)), None)


def test_a_tlc5920_with_16_rows_needs_twice_its_commons_drop():
    assert [PAIRED.headroom_v(ma) for ma in (0, 20, 40)] == pytest.approx([0.4, 0.4 + 0.9, 0.4 + 1.8])
