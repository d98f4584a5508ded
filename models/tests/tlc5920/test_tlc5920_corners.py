"""Pins that float or were not recorded, and the end of a trace."""

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, X, Z
from tlcmodels.tlc5920 import Tlc5920
from tlcmodels.trace import all_x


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


def run(pins, **options):
    chip = Tlc5920(**options)
    return chip, chip.run(pins.wait(US).take())


def test_a_lit_segment_has_its_full_current(scanner):
    assert run(scanner().load(1).light())[1].cycles[0].pulses.current.tolist() == [1]


@pytest.mark.parametrize(("tied", "dsel"), [(0, 1), (1, 0)])
def test_a_tied_dsel_is_inverted_too(scanner, tied, dsel):
    assert run(scanner(), tied={"dsel_n": tied})[1].outputs["dsel"].values.tolist() == [dsel]


def test_nothing_is_lit_before_blank_is_first_driven(scanner):
    assert run(scanner(blank=X).load(1).set(blank=1))[1].cycles == []


@pytest.mark.parametrize("unseen", ["sclk", "sin"])
def test_unknown_segments_are_not_blamed_if_their_pin_was_not_recorded(scanner, said, unseen):
    assert said(run(scanner().light(), unseen=[unseen])[0], "lit-before-data") == []


def test_a_row_that_only_may_be_on_is_not_blamed_for_unknown_segments(scanner, said):
    assert said(run(scanner().set(blank=X).wait(US).set(blank=1))[0], "lit-before-data") == []


def test_each_row_of_a_floating_select_may_turn_on_after_40_ns(scanner):
    (cycle,) = run(scanner().load(1).set(csel=X).light())[1].cycles
    assert (cycle.pulses.on_ps - cycle.start_ps).tolist() == [40 * NS] * 2


def test_a_floating_select_bit_among_wired_rows_surely_lights_one_of_them(scanner):
    assert run(scanner().load(1).set(csel=X).light(), rows=2)[1].cycles[0].steps[0] == 1


def test_a_floating_select_is_no_row_that_a_short_exposure_was_on_its_way_to(scanner):
    pins = scanner().row(3).load(1).set(blank=0).wait(US).set(csel=X).wait(10 * US).set(blank=1)
    assert [cycle.row for cycle in run(pins)[1].cycles] == [3, UNKNOWN]


def test_a_short_row_with_data_of_its_own_is_not_passed_through(scanner):
    pins = scanner(csel=7).row(0).load(1).send(2).set(blank=0).wait(US).set(latch=1).row(1).wait(10 * US).set(blank=1)
    assert [cycle.row for cycle in run(pins)[1].cycles] == [0, 1]


def test_a_latch_that_floats_to_z_loses_the_segments(scanner):
    pins = scanner().load(1).set(latch=Z).wait(US).set(latch=X).wait(US).set(latch=0)
    assert run(pins)[0].latched["segments"].max() == UNKNOWN


def test_a_clock_one_picosecond_after_the_latch_rises_is_inside_it(scanner, said):
    pins = scanner().clock("sclk", 15).wait(US).set(latch=1).wait(1).set(sclk=1).wait(US).set(latch=0)
    assert [count for *_, count in said(run(pins)[0], "clock-during-latch")] == [1]


def test_a_latch_that_was_lit_for_only_its_first_clock_shows_in_the_light(scanner, said):
    pins = scanner().load(0).set(latch=1, blank=0).clock("sclk", 1).set(blank=1).clock("sclk", 15).set(latch=0)
    assert said(run(pins)[0], "clock-during-latch")[0][0] == "warning"


def test_a_sampled_frame_that_is_one_clock_short_is_an_error_if_no_clock_met_a_latch(scanner, said):
    pins = scanner().load(0).clock("sclk", 15).pulse("latch")
    assert said(run(pins, resolution_ps=NS)[0], "short-frame")[0][0] == "error"


def test_dsel_that_stands_in_for_blank_selects_no_other_row(scanner):
    pins = scanner().load(1).set(blank=0).wait(US).pulse("dsel_n").load(2)
    chip, result = run(pins)
    assert (len(chip.findings), [cycle.steps.argmax() for cycle in result.cycles]) == (0, [0, 0, 1])


def test_a_latch_that_rises_as_blank_falls_makes_one_picture(scanner):
    assert len(run(scanner().send(1).wait(US).set(latch=1, blank=0), rows=1)[1].cycles) == 1


def test_every_exposure_is_reported_once_when_the_trace_ends_under_a_row(scanner):
    assert len(run(scanner().scan([1, 2]).set(blank=0))[1].cycles) == 3


def test_an_exposure_is_reported_as_soon_as_its_row_is_off(scanner):
    counts = [len(Tlc5920().feed(scanner().load(1).light().wait(ps - 1).take()).cycles) for ps in (119_999, 120_000)]
    assert counts == [0, 1]


def test_a_ghost_in_its_own_row_is_told_from_one_in_another(scanner):
    pins = scanner(csel=7).row(0).load(1).set(blank=0).send(2).wait(US).set(blank=1, latch=1)
    assert run(pins)[0].findings.warnings[0].message.endswith("with data that was not meant for it")


def test_a_row_that_is_selected_again_in_the_dark_while_it_lingers_is_not_counted_twice(scanner):
    pins = scanner().row(1).load(1).set(blank=0).wait(US).row(2).wait(10 * NS).set(blank=1).wait(10 * NS).row(1)
    assert sum(cycle.on_time_ps()[1, 0] for cycle in run(pins)[1].cycles) == US + 90 * NS


@pytest.mark.parametrize(("old", "new", "ghost_ps"), [(0, 8, 40 * NS), (8, 9, 80 * NS)])
def test_the_first_row_of_the_second_chip_sees_dsel_late_like_its_others(scanner, old, new, ghost_ps):
    assert run(scanner(2).row(old).load(1).light().row(new), chain=2, rows=16)[0].ghost_ps == ghost_ps


def test_a_dsel_that_moves_twice_reaches_the_second_chip_both_times(scanner):
    pins = scanner(2).row(8).load(1).row(0).wait(10 * NS).row(8).wait(10 * NS).light(US)
    (cycle,) = run(pins, chain=2, rows=16)[1].cycles
    assert cycle.pulses.where(cycle.pulses.row == 8).off_ps.max() == cycle.end_ps + 120 * NS


def test_a_select_that_floats_briefly_beside_a_long_exposure_lights_no_row_for_sure(scanner, said):
    pins = scanner().load(1).set(csel=all_x(3), blank=0).wait(200 * NS).set(csel=0).light()
    chip, result = run(pins)
    assert np.isnan(result.cycles[0].pulses.current).all()
    assert said(chip, "ghost-light") == []


def test_the_first_bits_that_flow_through_a_latch_in_the_dark_are_only_noted(scanner, said):
    chip, _ = run(scanner().set(latch=1).send(1).set(latch=0))
    assert [severity for severity, *_ in said(chip, "clock-during-latch")] == ["note"]


@pytest.mark.parametrize(("segment_ma", "overloaded"), [(20, 0), (20.01, 1)])
def test_a_common_may_carry_480_ma_for_ever(scanner, said, segment_ma, overloaded):
    pins = scanner(2).load(2**24 - 1).light(20 * US)
    chip, _ = run(pins, chain=2, rows=16, segment_ma=segment_ma, stopped_scan_ps=10 * US)
    assert len(said(chip, "row-overload")) == overloaded
