"""Pins that float or were not recorded, and the end of a trace."""

import numpy as np
import pytest

from tlcmodels import UNKNOWN, US, X
from tlcmodels.tlc5920 import Tlc5920


def test_a_blank_that_floats_after_being_high_may_light_the_row(scanner):
    result = Tlc5920().run(scanner().load(1).set(blank=X).wait(US).set(blank=1).wait(US).take())
    assert [np.isnan(cycle.light_ps()[0, 0]) for cycle in result.cycles] == [True]


def test_a_latch_that_floats_from_high_leaves_the_segments_unknown(scanner):
    pins = scanner().send(1).set(latch=1).wait(US).set(latch=X).wait(US).set(latch=0).wait(US).light().wait(US)
    assert Tlc5920().run(pins.take()).cycles[0].steps.tolist() == [UNKNOWN] * 16


def test_clocks_are_not_counted_from_a_latch_that_may_have_been_missed(scanner):
    chip = Tlc5920(unseen=["latch"])
    chip.run(scanner().shift("sclk", "sin", [1] * 5).pulse("latch").take())
    assert "short-frame" not in chip.findings.names()


def test_a_row_that_is_lit_when_the_trace_ends_is_incomplete_and_ends_with_it(scanner):
    chip = Tlc5920(rows=2)
    (cycle,) = chip.run(scanner().load(1).set(blank=0).wait(US).take()).cycles
    assert cycle.complete is False
    assert cycle.pulses.off_ps.tolist() == [chip.now_ps]


@pytest.mark.parametrize(("later_ps", "pictures"), [(0, 1), (1, 2)])
def test_a_latch_under_a_low_blank_is_a_new_picture_once_the_scan_has_stopped(scanner, later_ps, pictures):
    pins = scanner().row(1).load(1).send(2).set(blank=0).wait(50 * US + later_ps).set(latch=1).wait(US).set(latch=0)
    result = Tlc5920(rows=2, stopped_scan_ps=50 * US).run(pins.wait(US).set(blank=1).wait(US).take())
    assert len(result.cycles) == pictures


def test_a_scan_that_never_blanks_reports_its_rows_while_it_runs(scanner):
    pins = scanner().load(1).set(blank=0)
    for row in range(1, 21):
        pins.wait(10 * US).row(row % 8)
    assert len(Tlc5920().feed(pins.wait(US).take()).cycles) >= 16
