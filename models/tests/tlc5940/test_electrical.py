import math

import pytest

from tlcmodels.tlc5940 import Tlc5940, Tlc5940Ep

PLAIN, EP = Tlc5940.electrical, Tlc5940Ep.electrical


@pytest.mark.parametrize(("ohm", "ma"), [(640, 61), (1920, 20), (480, 81)])
def test_current_is_31_5_times_1_24_volts_over_r_iref(ohm, ma):
    assert round(PLAIN.max_current_ma(ohm)) == ma
    assert PLAIN.r_iref_ohm(PLAIN.max_current_ma(ohm)) == pytest.approx(ohm)


@pytest.mark.parametrize("ma", [5, 120])
def test_the_ends_of_the_range_are_allowed(ma):
    assert PLAIN.max_current_ma(PLAIN.r_iref_ohm(ma)) == pytest.approx(ma)


@pytest.mark.parametrize(
    ("chip", "vcc", "ambient_c", "most"),
    [
        (PLAIN, 3.3, 25, 60),
        (PLAIN, 3.6, 25, 60),
        (PLAIN, 5, 85, 120),
        (EP, 3.3, 85, 60),
        (EP, 5, 85, 120),
        (EP, 5, 125, 72),
        (EP, 3.3, 125, 60),
    ],
)
def test_the_current_limit_depends_on_supply_and_temperature(chip, vcc, ambient_c, most):
    assert chip.current_limits_ma(vcc, ambient_c) == (5, most)


def test_dissipation_follows_equation_10():
    watts = PLAIN.dissipation_w(vcc=5, output_v=2, current_ma=60, correction=21 / 63, duty=0.5, outputs=8, supply_ma=30)
    assert watts == pytest.approx(0.150 + 0.160)
    assert PLAIN.dissipation_w(vcc=5, output_v=1, current_ma=100) == pytest.approx(0.3 + 1.6)


@pytest.mark.parametrize(
    ("package", "milliwatts"),
    [
        ("HTSSOP", [3958, 2533, 2058, 791]),
        ("htssop-unsoldered", [2026, 1296, 1053, 405]),
        ("qfn", [3482, 2228, 1811, 696]),
    ],
)
def test_power_ratings_match_the_table(package, milliwatts):
    assert [1000 * EP.power_rating_w(package, c) for c in (0, 70, 85, 125)] == pytest.approx(milliwatts, abs=1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PLAIN.r_iref_ohm(4.9), "5 to 120 mA"),
        (lambda: PLAIN.r_iref_ohm(math.nan), "5 to 120 mA"),
        (lambda: PLAIN.max_current_ma(0), "325.5 to 7812 Ω"),
        (lambda: PLAIN.current_limits_ma(2.5, 25), "3 to 5.5 V"),
        (lambda: PLAIN.current_limits_ma(5, 86), "-40 to 85 °C"),
        (lambda: EP.power_rating_w("qfn", 126), "-40 to 125 °C"),
        (lambda: PLAIN.power_rating_w("sop", 25), "htssop, htssop-unsoldered, qfn"),
        (lambda: PLAIN.dissipation_w(vcc=5, output_v=18, current_ma=20), "0 to 17 V"),
    ],
)
def test_input_out_of_range_names_the_limit(call, message):
    with pytest.raises(ValueError, match=message):
        call()
