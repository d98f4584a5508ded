import pytest

from tlcmodels import MS, NS, US
from tlcmodels.units import format_span, format_time, period_ps


@pytest.mark.parametrize(
    ("ps", "text"),
    [
        (0, "0 ns"),
        (-1500, "-1.5 ns"),
        (30 * NS - 1, "29.999 ns"),
        (US, "1 µs"),
        (MS - 1, "999.999999 µs"),
        (MS, "1 ms"),
        (-20 * MS, "-20 ms"),
    ],
)
def test_a_span_is_exact_to_the_picosecond(ps, text):
    assert format_span(ps) == text


def test_a_period_is_rounded_up():
    assert [period_ps(hz) for hz in (1, 30_000_000)] == [10**12, 33_334]


def test_a_moment_is_in_milliseconds_from_10_ms_on():
    assert [format_time(ps) for ps in (10 * MS - NS, 10 * MS)] == ["9999.999 µs", "10.000000 ms"]
