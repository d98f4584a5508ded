import numpy as np
import pytest

from tlcmodels import UNKNOWN, Stimulus, Trace, Wave, X, Z, serial_bits
from tlcmodels.pins import PinWindow
from tlcmodels.trace import (
    all_x,
    all_z,
    format_value,
    from_bits,
    from_words,
    parse_value,
    side_by_side,
    to_bits,
    to_words,
)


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


def test_a_stimulus_pulses_between_gaps_and_ends_just_after_its_cursor():
    trace = Stimulus(a=0).pulse("a").clock("b", 1).clock("c", 1, 10, idle=1).take()
    assert trace.waves["a"] == Wave.of([0, 200_000, 300_000], [0, 1, 0])
    assert trace.waves["b"] == Wave.of([600_000, 700_000], [1, 0])
    assert (trace.waves["c"], trace.end_ps) == (Wave.of([700_005, 700_010], [0, 1]), 700_011)


def test_waves_are_equal_only_in_both_times_and_values():
    wave = Wave.of([1], [1])
    assert [wave == other for other in (Wave.of([1], [1]), Wave.of([2], [1]), Wave.of([1], [0]), None)] == [
        True,
        False,
        False,
        False,
    ]
    assert wave.times.dtype == Wave.of([], []).times.dtype == Wave.of([], []).values.dtype == np.int64


def test_changes_at_one_time_keep_their_order_and_a_given_end_is_kept():
    trace = Trace.from_changes([(5, "a", 1), (5, "a", 0)], 9)
    assert (trace.waves["a"].values.tolist(), trace.end_ps) == ([1, 0], 9)


def test_a_cut_at_the_end_makes_no_empty_batch():
    assert [batch.end_ps for batch in Trace({}, 8).cut([7, 8])] == [7, 8]


def test_a_pin_floats_only_from_a_driven_value_and_arrives_bit_by_bit():
    pin = PinWindow(
        parse_value("zz"), Wave.of([1, 2, 3, 4, 5], [parse_value(v) for v in ("z0", "10", "1z", "zz", "01")])
    )
    assert (pin.floats.tolist(), pin.arrivals.tolist(), pin.changes.tolist()) == ([3], [1, 2, 5], [3])


@pytest.mark.parametrize("width", [1, 31])
def test_all_bits_may_be_x_or_z(width):
    assert [format_value(value(width), width) for value in (all_x, all_z)] == ["x" * width, "z" * width]
    assert parse_value("lhuw") == parse_value("01xx")


def test_a_word_of_zeros_is_known():
    assert from_words(np.array([0, UNKNOWN]), 3).tolist() == [0, all_x(3)]


def test_a_joined_trace_ends_with_its_last_part():
    assert Trace.join([Trace({}, end_ps) for end_ps in (1, 2, 3)]).end_ps == 3


def test_merged_waves_keep_the_order_of_values_at_one_time():
    merged = Wave.merge([Wave.of([5] * 40, range(40)), Wave.of([1] * 40 + [5] * 40, range(40, 120))])
    assert merged.values.tolist() == [*range(40, 80), *range(40), *range(80, 120)]


def test_arrays_of_different_lengths_are_never_paired_in_silence():
    with pytest.raises(ValueError, match="shorter"):
        list(side_by_side(np.arange(2), np.arange(1)))


def test_a_stimulus_shifts_on_a_clock_that_rests_high():
    assert Stimulus().shift("c", "d", [1], 11, idle=1).take().waves["c"] == Wave.of([6, 11], [0, 1])


def test_a_lane_that_goes_from_x_to_z_has_not_arrived():
    assert PinWindow(X, Wave.of([1, 2, 3], [Z, X, 0])).arrivals.tolist() == [3]
