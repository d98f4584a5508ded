import random
from itertools import pairwise

import numpy as np
import pytest

from tlcmodels import Findings, Limit, Rule, Severity, Wave, X
from tlcmodels.pins import PinWindow
from tlcmodels.timing import Event, TimingChecker, change, fall, frequency, rise
from tlcmodels.trace import NO_CHANGES

RULE = Rule("t", Severity.ERROR, "here", "symptom", "cure")
A, B = Event("a", "a", "A came"), Event("b", "b", "B came")


def check(limit, batches, resolution_ps=0):
    findings = Findings()
    checker = TimingChecker([limit], findings, resolution_ps)
    for batch in batches:
        checker.check({}, {kind: np.array(times, np.int64) for kind, times in batch.items()})
    return checker, findings


def one_at_a_time(firsts, seconds):
    """(start, span) of each pair, from a stopwatch that a first event restarts and a second one stops."""
    pairs, started = [], None
    for time, is_second in sorted([(t, False) for t in firsts] + [(t, True) for t in seconds]):
        if is_second and started is not None:
            pairs.append((started, time - started))
        started = None if is_second else time
    return pairs


@pytest.mark.parametrize("periodic", [False, True])
def test_the_checker_agrees_with_a_stopwatch_however_the_events_are_batched(periodic):
    for seed in range(300):
        rng = random.Random(seed)
        events = {kind: sorted(rng.sample(range(60), rng.randrange(20))) for kind in "ab"}
        cuts = [0, *sorted(rng.sample(range(60), rng.randrange(10))), 60]
        batches = [{k: [t for t in times if lo <= t < hi] for k, times in events.items()} for lo, hi in pairwise(cuts)]
        checker, findings = check(Limit(RULE, A, A if periodic else B, 3), batches)
        pairs = [(a, b - a) for a, b in pairwise(events["a"])] if periodic else one_at_a_time(*events.values())
        broken = [start for start, span in pairs if span < 3]
        assert [(f.first_ps, f.count) for f in findings] == [(start, len(broken)) for start in broken[:1]], seed
        closest = sorted((span, start) for start, span in pairs)[:1]
        assert [(m.measured_ps, m.time_ps) for m in checker.margins.values()] == closest, seed


@pytest.mark.parametrize(
    ("span", "verdict"), [(90, [Severity.ERROR]), (91, [Severity.UNDECIDED]), (109, [Severity.UNDECIDED]), (110, [])]
)
def test_a_sampled_interval_is_undecided_within_one_sample_of_the_limit(span, verdict):
    _, findings = check(Limit(RULE, A, B, 100), [{"a": [0], "b": [span]}], resolution_ps=10)
    assert [finding.severity for finding in findings] == verdict


@pytest.mark.parametrize(("span", "rounding"), [(99_901, True), (99_900, False)])
def test_a_miss_under_a_thousandth_is_an_error_that_names_rounding(span, rounding):
    (exact,) = check(Limit(RULE, A, B, 100_000), [{"a": [0], "b": [span]}])[1].errors
    (sampled,) = check(Limit(RULE, A, B, 100_000), [{"a": [0], "b": [span]}], resolution_ps=1)[1].errors
    assert ("rounding" in exact.message, "rounding" in sampled.message) == (rounding, False)


@pytest.mark.parametrize(
    ("span", "verdict"),
    [(999_800, [Severity.ERROR]), (999_801, [Severity.UNDECIDED]), (999_999, [Severity.UNDECIDED]), (10**6, [])],
)
def test_a_sampled_frequency_has_its_100_ppm_too(span, verdict):
    _, findings = check(frequency(RULE, A, 10**6), [{"a": [0, span]}], resolution_ps=100)
    assert [finding.severity for finding in findings] == verdict


def test_sure_and_doubtful_breaches_are_counted_apart_and_each_is_described():
    _, findings = check(
        Limit(RULE, A, A, 100 * 1000), [{"a": [0, 95_000, 100_000, 195_000, 305_000]}], resolution_ps=10_000
    )
    assert [(f.first_ps, f.count, f.message) for f in findings] == [
        (95_000, 1, "A came 5 ns before it did again, needs 100 ns"),
        (0, 2, "A came 95 ns ± 10 ns before it did again, needs 100 ns"),
    ]


def test_a_rule_with_two_limits_has_the_margin_of_the_tighter_and_then_the_earlier():
    checker = TimingChecker([Limit(RULE, A, B, 10), Limit(RULE, B, A, 20)], Findings())
    checker.check({}, {"a": np.array([0, 40]), "b": np.array([15])})
    assert (checker.margins["t"].slack_ps, checker.margins["t"].time_ps) == (5, 0)
    checker.check({}, {"a": np.array([84]), "b": np.array([60])})
    assert (checker.margins["t"].slack_ps, checker.margins["t"].time_ps) == (4, 60)


def test_a_note_has_no_margin_and_is_never_undecided():
    note = Limit(Rule("n", Severity.NOTE, "here", "", ""), A, B, 100)
    checker, findings = check(note, [{"a": [0], "b": [95]}], resolution_ps=10)
    assert (checker.margins, len(findings)) == ({}, 0)


def test_events_in_the_wrong_order_leave_no_margin():
    limit = Limit(RULE, A, B, 100)
    checker, findings = check(limit, [{"a": [0], "b": [500]}])
    checker.overlap(limit, 700, "B came first")
    assert (checker.margins["t"].slack_ps, [f.message for f in findings.errors]) == (-100, ["B came first"])


def test_edges_on_two_pins_at_one_timestamp_are_0_ns_apart_both_ways():
    findings = Findings()
    setup, hold = Limit(RULE, change("d"), rise("c"), 1), Limit(RULE, rise("c"), change("d"), 1)
    edge = PinWindow(0, Wave.of([5], [1]))
    TimingChecker([setup, hold], findings).check({"c": edge, "d": edge}, {})
    assert [finding.count for finding in findings] == [2]


def test_a_pins_first_level_is_no_edge():
    checker = TimingChecker([Limit(RULE, rise("c"), fall("c"), 9), Limit(RULE, change("d"), fall("c"), 9)], Findings())
    checker.check({"c": PinWindow(X, Wave.of([0, 1], [1, 0])), "d": PinWindow(X, Wave.of([0], [1]))}, {})
    checker.check({"c": PinWindow(0, NO_CHANGES), "d": PinWindow(1, NO_CHANGES)}, {})
    assert checker.margins == {}


def test_a_margin_of_one_picosecond_is_kept():
    assert check(Limit(RULE, A, B, 100), [{"a": [0], "b": [101]}])[0].margins["t"].slack_ps == 1


def test_a_miss_of_exactly_a_thousandth_is_not_taken_for_rounding_and_one_just_under_it_is():
    said = [check(Limit(RULE, A, B, 10**7), [{"a": [0], "b": [10**7 - miss]}])[1].errors[0] for miss in (10**4, 9999)]
    assert ["rounding" in finding.message for finding in said] == [False, True]


@pytest.mark.parametrize(("event", "level", "timed"), [(rise, 1, 1), (rise, 0, 0), (fall, 0, 0), (change, 0, 1)])
def test_a_pin_that_leaves_x_begins_only_the_intervals_that_its_new_level_would(event, level, timed):
    findings = Findings()
    pins = {"d": PinWindow(X, Wave.of([5], [level])), "c": PinWindow(0, Wave.of([6], [1]))}
    TimingChecker([Limit(RULE, event("d"), rise("c"), 9)], findings).check(pins, {}, {"d": np.array([5])})
    assert len(findings) == timed
