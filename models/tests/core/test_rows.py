"""Row switches: where each channel's light falls, and how stray light is graded."""

import numpy as np
import pytest

from tlcmodels import UNKNOWN, Cycle, Findings, Pulses
from tlcmodels.results import NO_PULSES
from tlcmodels.rows import RowSwitches
from tlcmodels.units import NEVER

A, B, C = 0b001, 0b010, 0b100


def cycle(start, end, off=None, *, current=1.0, steps=1, complete=True):
    """One channel, lit from the start of the cycle until `off`."""
    zero = np.zeros(1, np.int64)
    pulses = Pulses(zero, zero, zero + start, zero + (off or end), np.array([current]))
    return Cycle(start, end, zero + steps, pulses, complete=complete)


def place(selections, *cycles, latches=(0,), **options):
    """The last cycle's row and its light by row, and the findings."""
    findings = Findings()
    switches = RowSwitches(3, findings, **options)
    switches.select(np.array(list(selections)), np.array(list(selections.values())))
    switches.latch(np.array(latches))
    placed = switches.release(list(cycles), NEVER, NEVER)[-1]
    found = [(f.name, f.severity.value, f.first_ps) for f in findings]
    return placed.row, placed.on_time_ps()[:, 0].tolist(), found


def test_an_output_that_outlasts_its_row_bleeds_into_the_next():
    assert place({0: B, 110: C}, cycle(10, 100, 110)) == (1, [0, 100, 0], [])
    assert place({0: B, 109: C}, cycle(10, 100, 110)) == (1, [0, 99, 1], [("row-bleed", "warning", 109)])


def test_a_slow_switch_lets_the_next_rows_light_into_the_last():
    assert place({0: A, 5: B}, cycle(10, 100), off_ps=5) == (1, [0, 90, 0], [])
    assert place({0: A, 5: B}, cycle(10, 100), off_ps=6) == (1, [1, 90, 0], [("row-bleed", "warning", 10)])


@pytest.mark.parametrize(("again", "light"), [(55, 90), (56, 89)])
def test_a_row_that_is_on_again_before_its_switch_is_off_never_stops(again, light):
    assert place({0: B, 50: 0, again: B}, cycle(10, 100), off_ps=5) == (1, [0, light, 0], [])


def test_with_no_row_on_there_is_no_light():
    assert place({0: 0}, cycle(10, 100)) == (UNKNOWN, [0, 0, 0], [])


def test_a_row_that_comes_on_only_as_the_outputs_fade_has_light_meant_for_none():
    assert place({100: A}, cycle(10, 100, 110)) == (UNKNOWN, [10, 0, 0], [("row-bleed", "warning", 100)])


@pytest.mark.parametrize(("current", "bleeds"), [(0.0, 0), (np.nan, 1)])
def test_two_rows_at_once_bleed_unless_the_current_is_known_to_be_zero(current, bleeds):
    assert place({0: A | B}, cycle(10, 100, current=current))[2] == [("row-bleed", "warning", 10)] * bleeds


@pytest.mark.parametrize(("stray", "severity"), [(99, "note"), (100, "warning")])
def test_bleed_under_a_thousandth_of_the_rows_light_is_a_note(stray, severity):
    assert place({0: B, 100_000: C}, cycle(0, 100_000, 100_000 + stray))[2] == [("row-bleed", severity, 100_000)]


@pytest.mark.parametrize(("stray", "severity"), [(99, "note"), (100, "warning")])
def test_in_a_dim_picture_bleed_under_one_step_of_the_cycle_is_a_note(stray, severity):
    shown = cycle(1000, 1000 + 409_600, 2000)
    assert place({0: A, 1000 + stray: B}, shown)[2] == [("row-bleed", severity, 1000)]


@pytest.mark.parametrize(("resolution_ps", "severity"), [(10, "undecided"), (9, "warning")])
def test_bleed_within_one_sample_is_undecided(resolution_ps, severity):
    found = place({0: B, 100: C}, cycle(10, 100, 110), resolution_ps=resolution_ps)[2]
    assert found == [("row-bleed", severity, 100)]


def test_bleed_of_unknown_data_is_undecided_and_in_a_cut_cycle_nobodys_fault():
    assert place({0: B, 100: C}, cycle(10, 100, 110, steps=UNKNOWN))[2] == [("row-bleed", "undecided", 100)]
    assert place({0: B, 100: C}, cycle(10, 100, 110, steps=UNKNOWN, complete=False))[2] == []


def test_a_cycle_that_the_trace_cuts_short_is_graded_by_the_last_whole_one():
    cut, rows = cycle(200_000, 200_100, complete=False), {0: A, 200_010: B}
    assert place(rows, cut)[2] == [("row-bleed", "warning", 200_000)]
    assert place(rows, cycle(0, 100_000), cut, latches=(0, 150_000))[2] == [("row-bleed", "note", 200_000)]


@pytest.mark.parametrize(
    ("switch", "latches", "row", "rule", "first"),
    [
        (1200, [900], 1, "row-bleed", 1000),
        (1201, [900], 0, "row-before-latch", 1201),
        (1999, [900], 0, "row-before-latch", 1999),
        (2000, [900], 0, "row-bleed", 2000),
        (1001, [], 0, "row-before-latch", 1001),
        (1002, [1000], 1, "row-bleed", 1000),
        (1300, [900, 1300], 1, "row-bleed", 1000),
        (1300, [900, 1301], 0, "row-before-latch", 1300),
    ],
)
def test_a_row_in_mid_cycle_is_late_for_new_data_or_else_ahead_of_its_own(switch, latches, row, rule, first):
    placed, _, found = place({1000: A, switch: B}, cycle(1000, 2000, 2010), latches=latches)
    assert (placed, found) == (row, [(rule, "warning", first)])


def test_a_row_may_change_in_mid_cycle_once_every_output_is_off():
    assert place({0: A, 1300: B}, cycle(1000, 2000, 1300)) == (0, [300, 0, 0], [])


def test_a_row_that_is_barely_ahead_of_blank_is_faint_bleed():
    assert place({0: A, 99_990: B}, cycle(0, 100_000))[2] == [("row-bleed", "note", 99_990)]


@pytest.mark.parametrize(
    ("rows", "latches", "steps", "blamed"),
    [
        ({0: A, 150: B}, [0, 550], 2, True),
        ({0: A, 150: B}, [0, 550], 1, False),
        ({0: A, 150: B}, [0, 550], UNKNOWN, False),
        ({0: A, 150: B}, [0, 150, 550], 2, False),
        ({0: A, 150: B, 550: C}, [0, 550], 2, False),
        ({0: A}, [0, 550], 2, False),
    ],
)
def test_a_row_that_shows_the_last_rows_data_for_whole_cycles_came_before_its_latch(rows, latches, steps, blamed):
    cycles = cycle(0, 100), cycle(200, 300), cycle(400, 500), cycle(600, 700, steps=steps), cycle(800, 900, steps=3)
    assert place(rows, *cycles, latches=[*latches, 750])[2] == [("row-before-latch", "warning", 200)] * blamed


def test_a_dark_row_in_between_ends_the_suspicion():
    dark = Cycle(400, 500, np.zeros(1, np.int64), NO_PULSES)
    cycles = cycle(0, 100), cycle(200, 300), dark, cycle(600, 700, steps=2), cycle(800, 900, steps=3)
    assert place({0: A, 150: B, 350: A, 550: B}, *cycles, latches=[0, 350, 550, 750])[2] == []


def test_a_cycle_is_held_back_until_its_last_output_is_off():
    switches = RowSwitches(2, Findings())
    switches.select(np.array([0]), np.array([A]))
    assert switches.release([cycle(10, 100, 110)], 109, 109) == []
    switches.select(np.array([109]), np.array([B]))
    (placed,) = switches.release([], 110, 110)
    assert placed.on_time_ps()[:, 0].tolist() == [99, 1]


def messages(selections, *cycles, latches=(0,)):
    findings = Findings()
    switches = RowSwitches(2, findings)
    switches.select(np.array(list(selections)), np.array(list(selections.values())))
    switches.latch(np.array(latches))
    switches.release(list(cycles), NEVER, NEVER)
    return [finding.message for finding in findings]


def test_a_message_names_both_rows_and_the_share():
    assert messages({0: A, 100: B}, cycle(10, 100, 140)) == [
        "channel 0 lit row 1 for 0.04 ns with the data of row 0; the stray light is 44.4 % of the row's own"
    ]
    assert messages({100: B}, cycle(10, 100, 140)) == ["channel 0 lit row 1 for 0.04 ns with the data of no row"]
    assert messages({0: A, 150: B}, cycle(0, 99), cycle(200, 299), cycle(500, 599, steps=2), latches=(0, 450)) == [
        "row 1 showed the data of row 0 for 0.3 ns, until its own was latched"
    ]


def test_a_row_that_is_on_in_several_spans_counts_with_all_of_them():
    rows = {0: A, 1140: B, 1500: A, 1810: 0}
    assert place(rows, cycle(1000, 2000))[:2] == (0, [450, 360, 0])


def test_a_row_that_goes_off_and_on_again_in_mid_cycle_is_not_the_next_row():
    assert place({0: A, 1300: 0, 1400: A}, cycle(1000, 2000)) == (0, [900, 0, 0], [])


def test_a_row_that_was_on_before_the_cycle_is_not_early_for_it():
    assert place({0: A, 500: A | B}, cycle(1000, 2000), latches=())[2] == [("row-bleed", "warning", 1000)]


def test_the_rows_of_a_cycle_that_is_held_back_are_kept_while_the_next_one_runs():
    switches = RowSwitches(2, Findings())
    switches.select(np.array([0, 50]), np.array([A, 0]))
    assert switches.release([cycle(10, 100, 110)], 105, 101) == []
    assert switches.release([], 110, 101)[0].on_time_ps()[:, 0].tolist() == [40, 0]


def test_stray_light_is_dated_by_the_first_output_that_was_surely_on():
    two = np.arange(2, dtype=np.int64)
    shown = Cycle(10, 100, np.array([UNKNOWN, 1]), Pulses(two, 0 * two, 10 + 5 * two, 100 + 0 * two, np.ones(2)))
    assert place({0: A | B}, shown)[2] == [("row-bleed", "warning", 15)]


def test_a_whole_cycle_is_graded_by_its_own_light_and_not_by_the_last_ones():
    rows, cycles = {0: A, 200_010: B}, (cycle(0, 100_000), cycle(200_000, 200_100))
    assert place(rows, *cycles, latches=(0, 150_000))[2] == [("row-bleed", "warning", 200_000)]


def test_a_cycle_that_the_trace_cuts_short_is_no_row_for_the_next_to_borrow_from():
    cycles = cycle(0, 100, complete=False), cycle(200, 300), cycle(400, 500, steps=2)
    assert place({0: A, 150: B}, *cycles, latches=(350,))[2] == []


@pytest.mark.parametrize(("cycle_ps", "severity"), [(409_600, "warning"), (409_601, "note")])
def test_a_step_is_a_4096th_of_the_cycle(cycle_ps, severity):
    assert place({0: A, 1100: B}, cycle(1000, 1000 + cycle_ps, 2000))[2] == [("row-bleed", severity, 1000)]


def test_the_next_row_is_early_even_while_the_last_one_still_lingers():
    found = place({0: A, 998: B, 1500: C}, cycle(1000, 2000), off_ps=5)[2]
    assert [name for name, *_ in found] == ["row-before-latch"]
