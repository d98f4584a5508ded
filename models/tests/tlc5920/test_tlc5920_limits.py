"""The ac characteristics, the segment current and the load on the commons."""

import pytest

from tlcmodels import MS, NS, US, Severity
from tlcmodels.tlc5920 import Tlc5920

# Rule, limit, the levels at the start, and the changes that begin and end the interval.
CASES = [
    ("fsclk", 100 * NS, {}, {"sclk": 1}, {"sclk": 1}),
    ("twh", 40 * NS, {}, {"sclk": 1}, {"sclk": 0}),
    ("twl", 40 * NS, {"sclk": 1}, {"sclk": 0}, {"sclk": 1}),
    ("tsu-sin-sclk", 10 * NS, {}, {"sin": 1}, {"sclk": 1}),
    ("th-sin-sclk", 10 * NS, {}, {"sclk": 1}, {"sin": 1}),
    ("tsu-sclk-latch", 10 * NS, {}, {"sclk": 1}, {"latch": 1}),
    ("tsu-sclk-latch", 10 * NS, {"latch": 1}, {"sclk": 1}, {"latch": 0}),
    ("th-latch-sclk", 10 * NS, {"latch": 1}, {"latch": 0}, {"sclk": 1}),
]


@pytest.mark.parametrize(("rule", "min_ps", "initial", "first", "second"), CASES)
def test_a_limit_is_met_exactly_and_broken_by_one_picosecond(
    scanner, at_the_limit, rule, min_ps, initial, first, second
):
    def waveform(gap_ps):
        pins = scanner(**initial).send(0).wait(US).set(**initial).wait(US).set(**first).wait(gap_ps // 2)
        if first == second:
            pins.set(sclk=0)
        return pins.wait(gap_ps - gap_ps // 2).set(**second).wait(US).take()

    at_the_limit(lambda: Tlc5920(from_power_up=False), rule, min_ps, waveform)


def test_no_limit_lacks_a_case():
    limits = [(x.rule.name, x.min_ps, x.first.pin, x.second.pin) for x in Tlc5920().limits]
    assert sorted(limits) == sorted((rule, ps, *first, *second) for rule, ps, _, first, second in CASES)


@pytest.mark.parametrize(("ohms", "current_ma"), [(4200, 3), (1260, 10), (630, 20), (420, 30)])
def test_r_iref_sets_the_segment_current(ohms, current_ma):
    assert Tlc5920.electrical.max_current_ma(ohms) == pytest.approx(current_ma)


def test_the_power_rating_keeps_the_junction_at_150_c():
    assert Tlc5920.electrical.power_rating_w("ssop", 25) == 1.5
    assert Tlc5920.electrical.power_rating_w("ssop", 85) == pytest.approx((150 - 85) / 83, abs=0.01)


def found(pins, **options):
    chip = Tlc5920(**{"chain": 2, "rows": 16, **options})
    chip.run(pins.take())
    return chip.findings


def lit(count):
    return (1 << count) - 1


def test_a_stopped_scan_overloads_its_row_after_10_ms(scanner):
    pins = scanner(2).load(lit(32)).row(9).wait(US)
    start = pins.now_ps
    (finding,) = found(pins.light(10 * MS + 1))
    assert (finding.name, finding.severity, finding.first_ps) == ("row-overload", Severity.WARNING, start + 10 * MS)
    assert "row 9 carried 640 mA" in finding.message
    assert not found(scanner(2).load(lit(32)).light(10 * MS))


def test_the_overload_is_reported_while_the_row_is_still_on(scanner):
    chip = Tlc5920(chain=2, rows=16)
    chip.feed(scanner(2).load(lit(32)).set(blank=0).wait(11 * MS).take())
    assert chip.findings.names() == {"row-overload"}


@pytest.mark.parametrize(("dots", "expected"), [(24, set()), (25, {"row-overload"})])
def test_a_common_may_carry_480_ma_for_ever(scanner, dots, expected):
    assert found(scanner(2).load(lit(dots)).light(1000 * MS)).names() == expected


def test_short_blanking_does_not_hide_a_stopped_scan(scanner):
    pins = scanner(2).load(lit(32))
    for _ in range(12):
        pins.light(MS).wait(US)
    assert found(pins).names() == {"row-overload"}


@pytest.mark.parametrize(("rows", "expected"), [(16, set()), (8, {"row-overload"})])
def test_640_ma_is_allowed_at_a_duty_of_one_in_16_only(scanner, rows, expected):
    pins = scanner(2)
    for _ in range(4):
        pins.scan([lit(32)] * rows, 5 * MS)
    assert found(pins).names() == expected


def test_each_pair_has_commons_of_its_own(scanner):
    assert not found(scanner(4).load(lit(24) << 32 | lit(24)).light(20 * MS), chain=4)


def test_a_single_chip_may_run_static_at_full_current(scanner):
    assert not found(scanner().load(lit(16)).light(1000 * MS), chain=1, rows=1)


@pytest.mark.parametrize(("segment_ma", "expected"), [(20, set()), (20.1, {"common-current"})])
def test_over_640_ma_is_an_error_at_any_duty(scanner, segment_ma, expected):
    assert found(scanner(2).load(lit(32)).light(), segment_ma=segment_ma).names(Severity.ERROR) == expected


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rows": 9}, "1 to 8 rows"),
        ({"rows": 16, "chain": 1}, "2 or more"),
        ({"segment_ma": 31}, "3 to 30 mA"),
        ({"segment_delay_ps": -1}, "segment_delay_ps"),
        ({"stopped_scan_ps": 0}, "stopped_scan_ps"),
    ],
)
def test_an_impossible_option_is_refused_with_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        Tlc5920(**options)
