"""Tables 1 to 3, equation 4 and the dissipation ratings. Table 4 is with the status tests."""

import pytest

from tlcmodels.tlc5942 import Tlc5942

ELECTRICAL = Tlc5942.electrical
TABLE_1 = {50: 984, 45: 1093, 40: 1230, 35: 1406, 30: 1640, 25: 1968, 20: 2460, 15: 3280, 10: 4920, 5: 9840}
TABLE_2 = {0: (0, 0), 1: (0.8, 0.4), 2: (1.6, 0.8), 125: (98.4, 49.2), 126: (99.2, 49.6), 127: (100, 50)}
# The datasheet misprints 2047 as 68263 ns and 4094 as 135467 ns.
TABLE_3 = {0: 0, 1: 33, 2: 67, 3: 100, 2047: 68233, 2048: 68267, 2049: 68300, 4093: 136433, 4094: 136467, 4095: 136500}


@pytest.mark.parametrize(("current_ma", "ohms"), TABLE_1.items())
def test_table_1_r_iref_sets_the_current(current_ma, ohms):
    assert round(ELECTRICAL.r_iref_ohm(current_ma)) == ohms
    assert ELECTRICAL.max_current_ma(ohms) == pytest.approx(current_ma, abs=0.02)


@pytest.mark.parametrize("ohms", [983, 9841])
def test_a_resistor_out_of_range_is_refused(ohms):
    with pytest.raises(ValueError, match="984 to 9840"):
        ELECTRICAL.max_current_ma(ohms)


def test_table_2_dot_correction_scales_the_current(driver):
    pins = driver().dc([*TABLE_2, *[0] * 10]).gs(1).cycle(2)
    ratios = Tlc5942().run(pins.take()).cycles[0].light_ps()[0, :6] / 200_000
    assert [(round(100 * x, 1), round(50 * x, 1)) for x in ratios] == list(TABLE_2.values())


def test_table_3_on_time_at_30_mhz(driver):
    period_ps = 33_334
    chip = Tlc5942()
    (cycle,) = chip.run(driver().load([*TABLE_3, *[0] * 6]).cycle(period_ps=period_ps).take()).cycles
    at_exactly_30_mhz = cycle.on_time_ps()[0, :10] / period_ps * 1000 / 30
    assert at_exactly_30_mhz.round().tolist() == list(TABLE_3.values())
    assert not chip.findings


def test_equation_4_dissipation():
    watts = ELECTRICAL.dissipation_w(vcc=5, supply_ma=20, output_v=1.5, current_ma=40, correction=0.5, duty=0.25)
    assert watts == pytest.approx(0.1 + 1.5 * 0.04 * 16 * 0.5 * 0.25)


@pytest.mark.parametrize(
    ("package", "milliwatts"),
    [("htssop", (3958, 2533, 2058)), ("htssop-unsoldered", (2026, 1296, 1053)), ("qfn", (3482, 2228, 1811))],
)
def test_dissipation_ratings(package, milliwatts):
    assert [1000 * ELECTRICAL.power_rating_w(package, c) for c in (25, 70, 85)] == pytest.approx(milliwatts, abs=1)
