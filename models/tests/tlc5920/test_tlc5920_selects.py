"""CSEL and /DSEL against BLANK, rows that are not wired, and the commons of three chips."""

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, X, Z
from tlcmodels.tlc5920 import Tlc5920

PAIR = {"chain": 2, "rows": 16}


def run(pins, **options):
    chip = Tlc5920(**options)
    return chip, chip.run(pins.wait(US).take()).cycles


def light(cycle):
    return {row: int(ps) for row, ps in enumerate(cycle.on_time_ps()[:, 0]) if ps}


@pytest.mark.parametrize(("wait_ps", "ghost_ps"), [(0, 80 * NS), (80 * NS - 1, 1), (80 * NS, 0)])
@pytest.mark.parametrize(("old", "new", "options"), [(2, 5, {}), (10, 13, PAIR), (5, 13, PAIR)])
def test_the_old_row_conducts_if_blank_falls_within_80_ns_of_the_select(
    scanner, said, wait_ps, ghost_ps, old, new, options
):
    pins = scanner(options.get("chain", 1)).row(old).load(1).row(new).wait(wait_ps)
    on_ps = pins.now_ps + 40 * NS
    chip, (cycle,) = run(pins.light(), **options)
    assert (cycle.row, light(cycle).get(old, 0), chip.ghost_ps) == (new, ghost_ps, ghost_ps)
    assert said(chip) == [("warning", "ghost-light", on_ps, 1)] * bool(ghost_ps)


@pytest.mark.parametrize(("wait_ps", "ghost_ps"), [(0, 80 * NS), (80 * NS - 1, 1), (80 * NS, 0)])
def test_the_new_row_conducts_if_it_is_selected_within_80_ns_of_blanks_rise(scanner, said, wait_ps, ghost_ps):
    pins = scanner().row(2).load(1).light().wait(wait_ps)
    on_ps = pins.now_ps + 40 * NS
    chip, (cycle,) = run(pins.row(5))
    assert (cycle.row, light(cycle).get(5, 0), chip.ghost_ps) == (2, ghost_ps, ghost_ps)
    assert said(chip) == [("warning", "ghost-light", on_ps, 1)] * bool(ghost_ps)


@pytest.mark.parametrize(("old", "new", "ghost_ps"), [(2, 10, 40 * NS), (10, 2, 80 * NS), (10, 11, 80 * NS)])
def test_only_dsel_is_late_in_reaching_the_second_chip(scanner, old, new, ghost_ps):
    chip, (cycle,) = run(scanner(2).row(old).load(1).light().row(new), **PAIR)
    assert light(cycle)[new] == chip.ghost_ps == ghost_ps


def test_a_select_that_comes_back_or_is_not_wired_lights_nothing_more(scanner):
    chip, (cycle,) = run(scanner().row(1).load(1).light(US).row(4).wait(NS).row(1), rows=4)
    assert (light(cycle), chip.ghost_ps) == ({1: 1080 * NS}, 0)
    assert run(scanner().row(4).load(1).row(1).light(), rows=4)[0].ghost_ps == 0


def test_each_row_that_the_select_passes_through_in_the_dark_may_linger(scanner):
    _, (cycle,) = run(scanner().row(3).load(1).row(2).wait(20 * NS).row(6).wait(20 * NS).light(US))
    assert light(cycle) == {3: 40 * NS, 2: 60 * NS, 6: 1080 * NS}


@pytest.mark.parametrize(("resolution_ps", "severity"), [(80 * NS - 1, "warning"), (80 * NS, "undecided")])
def test_a_late_select_is_undecided_if_one_sample_would_cure_it(scanner, said, resolution_ps, severity):
    for pins in (scanner().load(1).row(1).light(), scanner().load(1).light().row(1)):
        assert said(run(pins, resolution_ps=resolution_ps)[0], "ghost-light")[0][0] == severity


@pytest.mark.parametrize(("resolution_ps", "severity"), [(20 * NS - 1, "warning"), (20 * NS, "undecided")])
def test_a_row_passed_through_for_one_sample_is_undecided(scanner, said, resolution_ps, severity):
    pins = scanner().row(3).load(1).set(blank=0).wait(10 * US).row(2).wait(20 * NS).row(6).wait(10 * US).set(blank=1)
    assert said(run(pins, resolution_ps=resolution_ps)[0], "ghost-light")[0][0] == severity


@pytest.mark.parametrize(("long_ps", "rows"), [(4 * US, [1, 2]), (4 * US + 1, [2, 2])])
def test_a_row_is_only_passed_through_beside_one_that_shows_over_four_times_as_long(scanner, long_ps, rows):
    _, cycles = run(scanner().row(1).load(1).set(blank=0).wait(US).row(2).wait(long_ps).set(blank=1))
    assert [cycle.row for cycle in cycles] == rows


def test_four_select_bits_may_pass_through_three_rows(scanner):
    pins = scanner(2).row(15).load(1).set(blank=0).wait(10 * US)
    for row in (14, 12, 8, 0):
        pins.row(row).wait(200 * NS)
    assert [cycle.row for cycle in run(pins.set(blank=1), **PAIR)[1]] == [15, 15, 15, 15, 0]


@pytest.mark.parametrize(("moves_ps", "severity"), [(120 * NS - 1, "warning"), (120 * NS, "note")])
def test_until_another_row_is_selected_a_ghost_is_only_a_note(scanner, said, moves_ps, severity):
    pins = scanner().load(1).set(blank=0).send(2).wait(US).set(blank=1, latch=1)
    on_ps = pins.now_ps + 40 * NS
    assert said(run(pins.wait(moves_ps).row(1))[0]) == [(severity, "ghost-light", on_ps, 1)]


def test_a_latch_under_a_low_blank_is_the_next_picture_while_csel_has_never_moved(scanner):
    chip, cycles = run(scanner().load(1).set(blank=0).load(2).load(4))
    assert ([cycle.steps.argmax() for cycle in cycles], len(chip.findings)) == ([0, 1, 2], 0)
    assert [cycle.complete for cycle in cycles] == [True, True, False]


@pytest.mark.parametrize(
    ("delay_ps", "wait_ps", "on_ps"), [(0, 10 * NS, 40 * NS), (0, US, US), (40 * NS, US, US + 40 * NS)]
)
def test_a_next_picture_shows_once_both_its_segments_and_its_row_are_on(scanner, delay_ps, wait_ps, on_ps):
    pins = scanner().load(0).send(1).wait(US).set(blank=0)
    start_ps = pins.now_ps
    _, cycles = run(pins.wait(wait_ps).set(latch=1), rows=1, segment_delay_ps=delay_ps)
    assert cycles[-1].pulses.on_ps.tolist() == [start_ps + on_ps]


def test_a_scan_that_goes_on_with_dsel_high_asks_for_16_rows(scanner, said):
    pins = scanner(2).scan([1] * 8)
    at_ps = pins.row(8).load(1).now_ps
    trace = pins.light().wait(US).row(9).load(1).light().wait(US).take()
    for options, found in (({"chain": 2}, [("undecided", "rows-unchecked", at_ps, 2)]), (PAIR, [])):
        chip = Tlc5920(**options)
        chip.run(trace)
        assert said(chip) == found
        assert all("--rows 16" in finding.message for finding in chip.findings)


@pytest.mark.parametrize(("blank", "latches", "count"), [(0, 1, 0), (0, 2, 2), (0, 3, 4), (1, 3, 0)])
def test_dsel_that_stands_in_for_blank_sees_one_latch_at_a_time(scanner, said, blank, latches, count):
    pins = scanner(blank=blank, dsel_n=1)
    for _ in range(2):
        for _ in range(latches):
            pins.load(0)
        pins.set(dsel_n=0).wait(US).set(dsel_n=1).wait(US)
    assert sum(each[3] for each in said(run(pins)[0])) == count


def test_a_dsel_that_is_tied_high_hides_no_rows(scanner):
    assert not run(scanner().load(1).light(), tied={"dsel_n": 1})[0].findings


@pytest.mark.parametrize(("csel", "unchecked"), [(2, 0), (3, 1), (7, 1), (X << 2, 0)])
def test_a_row_beyond_those_given_is_not_dropped_in_silence(scanner, said, csel, unchecked):
    pins = scanner().set(csel=csel).load(1)
    at_ps = pins.now_ps
    assert (
        said(run(pins.light(), rows=3)[0], "rows-unchecked") == [("undecided", "rows-unchecked", at_ps, 1)] * unchecked
    )


def test_a_floating_select_that_may_mean_an_unwired_row_is_not_surely_on(scanner):
    steps = [run(scanner().load(1).set(csel=X << 1).light(), rows=rows)[1][0].steps[:2].tolist() for rows in (3, 2)]
    assert steps == [[1, 0], [UNKNOWN, 0]]


def test_a_floating_dsel_may_mean_either_chips_common(scanner):
    _, (cycle,) = run(scanner(2).row(1).load(1).set(dsel_n=Z).light(), **PAIR)
    assert (cycle.row, np.flatnonzero(cycle.on_time_ps()[:, 0]).tolist()) == (UNKNOWN, [1, 9])


def errors(scanner, word, **options):
    """Each finding's rule, its time from BLANK's fall, and the current that it names."""
    pins = scanner(options["chain"]).load(word)
    start_ps = pins.now_ps
    chip, _ = run(pins.light(), rows=16, **options)
    return [(f.name, f.first_ps - start_ps, f.message.split()[3]) for f in chip.findings]


def test_three_chips_share_their_commons_at_13_ma(scanner):
    every = (1 << 48) - 1
    assert errors(scanner, every, chain=3) == []
    assert errors(scanner, every, chain=3, segment_ma=14) == [("common-current", 0, "672")]
    chip, _ = run(scanner(3).load(every).light(11 * MS), chain=3, rows=16)
    assert ["624 mA" in finding.message for finding in chip.findings] == [True]


def test_the_odd_chip_of_a_chain_joins_the_last_pair(scanner):
    assert errors(scanner, (1 << 48) - 1, chain=5, segment_ma=20) == []
    assert errors(scanner, (1 << 48) - 1 << 32, chain=5, segment_ma=20) == [("common-current", 0, "960")]


def test_each_lane_has_commons_of_its_own(scanner):
    def overloaded(near, far):
        pins = scanner().shift("sclk", "sin", [far] * 16 + [near] * 16).pulse("latch").light()
        return bool(run(pins, lanes=2, segment_ma=21, **PAIR)[0].findings.errors)

    assert [overloaded(*words) for words in ((1, 1), (2, 2), (2, 1), (1, 2))] == [True, True, False, False]


def test_a_row_that_may_be_dark_or_is_unknown_loads_no_common(scanner, said):
    for levels in ({"blank": X}, {"blank": 0, "csel": X}):
        chip, _ = run(scanner(2).load((1 << 32) - 1).set(**levels).wait(11 * MS), segment_ma=21, **PAIR)
        assert said(chip, "common-current", "row-overload") == []


def test_an_overload_is_paid_off_by_15_times_as_long_in_the_dark(scanner, said):
    def overloads(rest_ps):
        pins = scanner(2).load((1 << 32) - 1).light(6 * MS).wait(rest_ps)
        start_ps = pins.now_ps
        return [at_ps - start_ps for _, _, at_ps, _ in said(run(pins.light(9 * MS), **PAIR)[0])]

    assert [overloads(ms * MS) for ms in (15, 60, 75)] == [[5 * MS], [8 * MS], []]


def test_the_frame_rules_and_light_before_data_are_dated(scanner, said):
    pins = scanner().light().clock("sclk", 3)
    at_ps = pins.now_ps + 200 * NS
    chip, _ = run(pins.pulse("latch").light())
    assert said(chip) == [("error", "short-frame", at_ps, 1), ("warning", "lit-before-data", US, 2)]


def test_a_short_frame_under_a_latch_that_never_closes_may_be_unfinished(scanner):
    assert run(scanner().set(latch=1).clock("sclk", 3))[0].findings.errors == []


def test_a_clock_that_floats_under_an_open_latch_makes_the_segments_unknown_at_once(scanner):
    pins = scanner().send(1).wait(US).set(latch=1).wait(US).set(sclk=X).wait(US).light()
    assert run(pins)[1][0].steps.tolist() == [UNKNOWN] * 16


@pytest.mark.parametrize(("clocks", "severity"), [(15, "undecided"), (14, "error")])
def test_a_clock_in_the_same_sample_as_a_latch_may_belong_to_the_next_frame(scanner, said, clocks, severity):
    pins = (
        scanner()
        .send(0)
        .wait(US)
        .set(sclk=1, latch=1)
        .wait(US)
        .set(sclk=0, latch=0)
        .clock("sclk", clocks)
        .pulse("latch")
    )
    assert [each[0] for each in said(run(pins, resolution_ps=1)[0], "short-frame")] == [severity]


@pytest.mark.parametrize(
    ("resolution_ps", "before", "severity"), [(1, 0, "undecided"), (1, 1, "error"), (0, 0, "error")]
)
def test_a_lone_clock_in_the_same_sample_as_a_latch_may_have_come_after_it(
    scanner, said, resolution_ps, before, severity
):
    pins = scanner().clock("sclk", before).wait(US).set(sclk=1, latch=1).wait(US).set(sclk=0, latch=0)
    assert [each[0] for each in said(run(pins, resolution_ps=resolution_ps)[0], "short-frame")] == [severity]


@pytest.mark.parametrize(
    ("option", "inside", "outside"),
    [("rows", 8, 9), ("rows", 1, 0), ("segment_delay_ps", 40 * NS, 40 * NS + 1), ("stopped_scan_ps", 1, 0)],
)
def test_an_option_is_taken_at_the_end_of_its_range_and_not_beyond(option, inside, outside):
    assert getattr(Tlc5920(**{option: inside}), option) == inside
    with pytest.raises(ValueError, match=f"not {outside}"):
        Tlc5920(**{option: outside})


def test_an_absent_pin_shows_row_0(scanner):
    absent = {name: pin.default for name, pin in Tlc5920().inputs.items() if pin.default is not None}
    _, cycles = run(scanner().load(1), tied=absent, from_power_up=False)
    assert (absent.keys(), cycles[-1].row, cycles[-1].steps[0]) == ({"blank", "csel", "dsel_n"}, 0, 1)
