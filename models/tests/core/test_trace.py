import numpy as np
import pytest

from tlcmodels import UNKNOWN, Stimulus, Trace, Wave, X, Z, serial_bits
from tlcmodels.pins import PinWindow
from tlcmodels.trace import all_x, format_value, from_bits, from_words, parse_value, to_bits, to_words
from tlcmodels.units import format_span, format_time, period_ps


@pytest.mark.parametrize(("text", "shown"), [("10xz", "10xz"), ("XZ", "xz"), ("LHUW-", "01xxx"), ("x" * 31, "x" * 31)])
def test_logic_levels_survive_parsing_with_vhdls_weak_levels_resolved(text, shown):
    assert format_value(parse_value(text), len(text)) == shown


def test_x_and_z_are_never_read_as_a_level():
    values = np.array([parse_value(text) for text in ("10", "1z", "x0")])
    assert to_bits(values, 2).tolist() == [[0, UNKNOWN, 0], [1, 1, UNKNOWN]]
    assert from_bits(to_bits(values, 2)).tolist() == [parse_value(text) for text in ("10", "1x", "x0")]
    assert from_words(to_words(values), 2).tolist() == [2, all_x(2), all_x(2)]


def test_only_the_last_value_at_a_timestamp_counts_and_repeats_are_dropped():
    assert Wave.of([1, 2, 2, 3, 3, 4], [0, 1, 0, 0, 1, 1]).settled(0) == Wave.of([3], [1])


def test_time_running_backwards_is_refused():
    with pytest.raises(ValueError, match="backwards after 5 ps"):
        Wave.of([5, 4], [1, 0]).settled(0)


def test_cutting_and_joining_loses_nothing_and_a_change_at_a_cut_goes_to_the_later_batch():
    trace = Trace.from_changes([(7, "a", 0), (3, "a", 1), (5, "b", 1)])
    batches = list(trace.cut([5, 5, 99]))
    assert [(batch.end_ps, len(batch.waves["b"])) for batch in batches] == [(5, 0), (8, 1)]
    assert Trace.join(batches) == trace


def test_x_and_z_make_no_edge():
    pin = PinWindow(X, Wave.of([1, 2, 3, 4, 5, 6], [1, 0, Z, 1, 0, 1]))
    assert (pin.rises.tolist(), pin.falls.tolist(), pin.changes.tolist()) == ([6], [2, 5], [2, 3, 5, 6])
    assert (pin.level(3), pin.just_before(np.array([3]))[0]) == (Z, 0)


def test_a_driven_lane_changes_while_another_floats():
    pin = PinWindow(parse_value("z0"), Wave.of([1, 2], [parse_value("z1"), parse_value("01")]))
    assert pin.changes.tolist() == [1]


def test_a_stimulus_changes_data_on_the_trailing_edge():
    trace = Stimulus(c=0).shift("c", "d", serial_bits([1, 2], 2), period_ps=10).take()
    assert trace.waves["d"] == Wave.of([0, 10, 20, 30], [1, 0, 0, 1])
    assert PinWindow(0, trace.waves["c"]).rises.tolist() == [5, 15, 25, 35]


def test_a_near_miss_never_prints_as_the_limit():
    assert [format_span(ps) for ps in (0, 29_999, 30_000, -1_500, 999_999_999)] == [
        "0 ns",
        "29.999 ns",
        "30 ns",
        "-1.5 ns",
        "999.999999 µs",
    ]
    assert (format_time(57_313_000), period_ps(30_000_000)) == ("57.313 µs", 33_334)
