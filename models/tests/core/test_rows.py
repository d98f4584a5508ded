import numpy as np
import pytest

from tlcmodels import UNKNOWN, Cycle, Findings, Pulses
from tlcmodels.protocol import ROW_BLEED
from tlcmodels.rows import RowSwitches
from tlcmodels.units import NEVER


def cycle(start, end, off, current=1.0):
    """One channel, lit from the start of the cycle until `off`."""
    zero = np.zeros(1, np.int64)
    return Cycle(start, end, zero + 1, Pulses(zero, zero, zero + start, zero + off, np.array([current])))


def place(selections, shown, **delays):
    findings = Findings()
    switches = RowSwitches(3, findings, ROW_BLEED, **delays)
    switches.select(np.array(list(selections)), np.array(list(selections.values())))
    (placed,) = switches.release([shown], NEVER, NEVER)
    return placed.row, placed.on_time_ps()[:, 0].tolist(), [finding.first_ps for finding in findings]


@pytest.mark.parametrize(("switch", "expected"), [(110, (1, [0, 100, 0], [])), (109, (1, [0, 99, 1], [109]))])
def test_an_output_that_outlasts_its_row_bleeds_into_the_next(switch, expected):
    assert place({0: 0b010, switch: 0b100}, cycle(10, 100, 110)) == expected


@pytest.mark.parametrize(("off_ps", "expected"), [(5, (1, [0, 90, 0], [])), (6, (1, [1, 90, 0], [10]))])
def test_a_slow_switch_lets_the_next_rows_light_into_the_last(off_ps, expected):
    assert place({0: 0b001, 5: 0b010}, cycle(10, 100, 100), off_ps=off_ps) == expected


def test_with_no_row_on_there_is_no_light():
    assert place({0: 0}, cycle(10, 100, 100)) == (UNKNOWN, [0, 0, 0], [])


@pytest.mark.parametrize(("current", "bleeds"), [(0.0, []), (np.nan, [10])])
def test_two_rows_at_once_bleed_unless_the_current_is_known_to_be_zero(current, bleeds):
    assert place({0: 0b011}, cycle(10, 100, 100, current))[2] == bleeds


def test_a_cycle_is_held_back_until_its_last_output_is_off():
    switches = RowSwitches(2, Findings(), ROW_BLEED)
    switches.select(np.array([0]), np.array([1]))
    assert switches.release([cycle(10, 100, 110)], 101, 101) == []
    switches.select(np.array([105]), np.array([2]))
    (placed,) = switches.release([], 110, 110)
    assert placed.on_time_ps()[:, 0].tolist() == [95, 5]


def test_bleed_names_the_row_that_was_lit_and_the_row_whose_data_it_showed():
    findings = Findings()
    switches = RowSwitches(2, findings, ROW_BLEED)
    switches.select(np.array([0, 100]), np.array([0b01, 0b10]))
    switches.release([cycle(10, 100, 140)], NEVER, NEVER)
    assert [finding.message for finding in findings] == ["channel 0 lit row 1 for 0.04 ns with the data of row 0"]


def test_a_row_that_comes_on_as_an_output_goes_off_gets_no_pulse():
    assert len(cycle(10, 100, 110).pulses.clipped(110, 200)) == 0
