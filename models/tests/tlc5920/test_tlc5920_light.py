"""Exposures, the light of each dot, and ghosts."""

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Severity, X
from tlcmodels.tlc5920 import Tlc5920


def run(pins, **options):
    chip = Tlc5920(**options)
    return chip, chip.run(pins.wait(US).take()).cycles


def dots(cycle):
    return [tuple(dot) for dot in np.argwhere(cycle.on_time_ps()).tolist()]


def row_0_lit_and_row_1_sent(scanner):
    return scanner(csel=7).row(0).load(0b01).set(blank=0).send(0b10).wait(10 * US)


@pytest.mark.parametrize(("rows", "chain"), [(8, 1), (3, 3), (16, 2), (16, 4)])
def test_a_clean_scan_lights_each_dot_in_its_own_row_only(scanner, rows, chain):
    far = 16 * chain - 1
    chip, cycles = run(scanner(chain).scan([1 << row | 1 << far for row in range(rows)]), rows=rows, chain=chain)
    assert [(c.row, c.complete, dots(c)) for c in cycles] == [(r, True, [(r, r), (r, far)]) for r in range(rows)]
    assert (len(chip.findings), chip.ghost_ps) == (0, 0)


def test_a_row_turns_on_after_40_ns_and_off_after_120_ns(scanner):
    _, (cycle,) = run(scanner().load(1).light())
    assert cycle.pulses.on_ps.tolist() == [cycle.start_ps + 40 * NS]
    assert cycle.pulses.off_ps.tolist() == [cycle.end_ps + 120 * NS]
    assert cycle.steps.tolist() == [1] + [0] * 15


def test_a_row_that_is_on_again_before_it_is_off_is_not_counted_twice(scanner):
    _, cycles = run(scanner().load(1).light(US).wait(10 * NS).light(US))
    assert sum(c.on_time_ps()[0, 0] for c in cycles) == 2010 * NS + 80 * NS


def test_dsel_high_turns_the_commons_off_and_blank_overrides_it(scanner):
    _, cycles = run(scanner(dsel_n=1).load(1).set(blank=0).wait(US).set(dsel_n=0).wait(2 * US).set(dsel_n=1))
    assert [c.end_ps - c.start_ps for c in cycles] == [2 * US]
    assert run(scanner().load(1).pulse("dsel_n"))[1] == []


def test_a_common_that_is_not_wired_gives_no_light(scanner):
    assert [c.row for c in run(scanner().scan([1] * 8), rows=2)[1]] == [0, 1]


def test_a_change_of_row_under_a_low_blank_ends_the_exposure(scanner):
    chip, cycles = run(scanner().load(1).set(blank=0).wait(US).row(5).wait(US).set(blank=1))
    assert [(c.row, dots(c)) for c in cycles] == [(0, [(0, 0)]), (5, [(5, 0)])]
    assert not chip.findings


@pytest.mark.parametrize(
    ("wait_ps", "delay_ps", "ghost_ps"),
    [(0, 40 * NS, 80 * NS), (80 * NS - 1, 40 * NS, 1), (80 * NS, 40 * NS, 0), (120 * NS - 1, 0, 1), (120 * NS, 0, 0)],
)
def test_segments_latched_before_the_row_is_off_are_ghost_light(scanner, wait_ps, delay_ps, ghost_ps):
    pins = row_0_lit_and_row_1_sent(scanner).set(blank=1).wait(wait_ps).pulse("latch", gap_ps=0)
    chip, (cycle,) = run(pins, segment_delay_ps=delay_ps)
    assert chip.ghost_ps == cycle.on_time_ps()[0, 1] == ghost_ps
    assert chip.findings.names() == ({"ghost-light"} if ghost_ps else set())


def test_a_row_lit_before_its_segments_are_latched_shows_the_last_row(scanner):
    pins = scanner().load(0b01).row(1).send(0b10).set(blank=0).pulse("latch").wait(10 * US).set(blank=1)
    chip, (cycle,) = run(pins)
    assert chip.ghost_ps == cycle.on_time_ps()[1, 0] == 200 * NS
    assert "channel 0 lit row 1 for 200 ns" in chip.findings.warnings[0].message


def test_a_scan_that_never_blanks_ghosts(scanner):
    chip, _ = run(row_0_lit_and_row_1_sent(scanner).row(1).pulse("latch", gap_ps=0).wait(10 * US))
    assert chip.ghost_ps == 80 * NS


def test_lowering_blank_before_the_row_changes_lights_the_old_row(scanner):
    chip, (early, _) = run(scanner().load(1).set(blank=0).wait(US).row(1).wait(10 * US).set(blank=1))
    assert (early.row, dots(early), chip.ghost_ps) == (1, [(0, 0)], US + 80 * NS)
    assert "lit row 0 for 1.08 µs with the data of row 1" in chip.findings.warnings[0].message


def test_select_bits_that_change_one_at_a_time_light_the_rows_on_the_way(scanner):
    pins = scanner().row(3).load(1).set(blank=0).wait(10 * US).row(2).wait(20 * NS).row(0).wait(20 * NS).row(4)
    chip, _ = run(pins.wait(10 * US).set(blank=1))
    assert chip.ghost_ps == 2 * 100 * NS


@pytest.mark.parametrize(("wait_ps", "ghost_ps"), [(0, 120 * NS), (40 * NS, 80 * NS), (120 * NS - 1, 1), (120 * NS, 0)])
def test_the_second_chip_of_a_pair_sees_dsel_40_ns_late(scanner, wait_ps, ghost_ps):
    chip, (cycle,) = run(scanner(2).row(8).load(1).row(0).wait(wait_ps).light(), chain=2, rows=16)
    assert chip.ghost_ps == cycle.on_time_ps()[8, 0] == ghost_ps


def test_an_upper_row_blanked_before_its_select_arrives_stays_dark(scanner):
    _, (cycle,) = run(scanner(2).load(1).row(8).light(30 * NS), chain=2, rows=16)
    assert (cycle.row, dots(cycle)) == (8, [(0, 0)])


@pytest.mark.parametrize(("resolution_ps", "severity"), [(50 * NS, Severity.WARNING), (100 * NS, Severity.UNDECIDED)])
def test_a_ghost_shorter_than_a_sample_is_undecided(scanner, resolution_ps, severity):
    pins = row_0_lit_and_row_1_sent(scanner).set(blank=1).pulse("latch", gap_ps=0)
    chip, _ = run(pins, resolution_ps=resolution_ps)
    assert [f.severity for f in chip.findings if f.name == "ghost-light"] == [severity]


@pytest.mark.parametrize(("options", "ps"), [({"rows": 1}, US), ({"tied": {"csel": 0}}, US), ({}, 11 * MS)])
def test_without_a_scan_a_latch_under_a_low_blank_is_the_next_picture(scanner, options, ps):
    chip, cycles = run(scanner().load(1).set(blank=0).wait(ps).load(2).load(4), **options)
    assert [dots(c) for c in cycles] == [[(0, 0)], [(0, 1)], [(0, 2)]]
    assert cycles[0].pulses.off_ps == cycles[1].pulses.on_ps
    assert not chip.findings


def test_exposures_cut_by_either_end_of_a_capture_are_incomplete(scanner):
    _, cycles = run(scanner(blank=0).set(blank=1).scan([1]).set(blank=0), from_power_up=False)
    assert [c.complete for c in cycles] == [False, True, False]


def test_a_floating_select_bit_may_light_either_row(scanner):
    _, (cycle,) = run(scanner().load(1).set(csel=X << 1 | 1).light())
    assert (cycle.row, dots(cycle)) == (UNKNOWN, [(1, 0), (3, 0)])
    assert np.isnan(cycle.pulses.current).all()


def test_a_floating_blank_is_not_taken_for_dark(scanner):
    _, (cycle,) = run(scanner().load(1).set(blank=X).wait(US).set(blank=1))
    assert (cycle.steps[0], cycle.complete) == (UNKNOWN, False)
    assert np.isnan(cycle.light_ps()[0, 0])
