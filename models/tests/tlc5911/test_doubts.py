"""What the TLC5911 still knows, and what it must not claim, when something is unknown or comes at the same time."""

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, X, Z
from tlcmodels.tlc5911 import Tlc5911, brightness_word, split_brightness
from tlcmodels.trace import all_x
from tlcmodels.units import NEVER

PERIOD = 200 * NS
UNKNOWN_WORD = all_x(10)


def first_cycle(pins, **options):
    return pins.run(**options)[1].cycles[0]


def test_every_brightness_word_splits_into_what_made_it_and_an_unknown_one_into_nothing():
    both = [(current, divider) for current in range(64) for divider in range(1, 17)]
    codes, dividers = split_brightness(np.array([*(brightness_word(*each) for each in both), UNKNOWN]))
    assert list(zip(codes.tolist(), dividers.tolist(), strict=True)) == [*both, (UNKNOWN, UNKNOWN)]


def test_with_an_unknown_brightness_only_an_output_at_0_has_a_known_count(board):
    cycle = first_cycle(board(bcena=1).write("gs", [0, 1, 2] + [0] * 13).cycle(40))
    assert cycle.steps[:3].tolist() == [0, UNKNOWN, UNKNOWN]
    assert np.isnan(cycle.pulses.current).all()


def test_an_unknown_level_stays_unknown_whatever_the_divider(board):
    pins = board(bcena=1).write("bc", [brightness_word(divider=3)]).write("gs", [UNKNOWN_WORD, 1] + [0] * 14)
    assert first_cycle(pins.cycle(9)).steps[:2].tolist() == [UNKNOWN, 3]


@pytest.mark.parametrize(("level", "steps"), [(0, 1023), (8, 1023), (9, 10), (10, 10), (11, 11)])
def test_a_level_latched_after_ten_clocks_is_met_unless_the_count_has_passed_it(board, level, steps):
    pins = board().write("gs", [500] * 16).send([level] * 16).set(blank=0).count(10).pulse("xlatch")
    assert first_cycle(pins.cycle(1030)).steps[0] == steps


def test_a_level_that_has_been_passed_lasts_until_its_own_chips_counter_is_full(board):
    pins = board(bcena=1).write("bc", [brightness_word(divider=2)]).write("gs", [500, 1] + [0] * 14)
    pins.send([2, 1] + [0] * 14).set(blank=0).count(10).pulse("xlatch")
    assert first_cycle(pins.cycle(2100)).steps[:3].tolist() == [2046, 2, 0]


def test_the_counter_stops_at_1023_with_the_largest_divider_too(board):
    pins = board(bcena=1).write("bc", [brightness_word(divider=16)]).write("gs", [UNKNOWN_WORD] * 16)
    assert first_cycle(pins.cycle(16400)).on_time_ps()[0, 0] == 1023 * 16 * PERIOD


@pytest.mark.parametrize(("level", "warned"), [(0, 0), (1, 1)])
def test_only_an_output_that_was_on_has_an_afterglow(board, said, level, warned):
    pins = board(dcena=1).write_b([9] * 16).write("gs", [level] * 16).shift("dcclk", "dcdin", [1] * 16)
    chip, _ = pins.set(blank=0).count(1).wait(50 * NS).set(blank=1).wait(50 * NS).set(xdclat=1).run()
    assert len(said(chip, "rewrite-while-lit")) == warned


def test_a_low_bcena_restores_the_full_current_at_once(board):
    pins = board(bcena=1).write("gs", [1] * 16).write("bc", [0]).set(bcena=0).cycle(2)
    assert first_cycle(pins).pulses.current.tolist() == [1] * 16


@pytest.mark.parametrize("before", [0, 1])
def test_a_cycle_from_a_real_fall_of_blank_is_whole_also_in_mid_run(board, before):
    pins = board(blank=before).set(blank=1).write("gs", [1] * 16).cycle(2)
    assert pins.run(from_power_up=False)[1].cycles[-1].complete


@pytest.mark.parametrize(("from_power_up", "steps"), [(True, 1), (False, UNKNOWN)])
def test_a_blank_that_is_first_driven_low_starts_the_count_only_after_power_up(board, from_power_up, steps):
    assert first_cycle(board(blank=Z).write("gs", [1] * 16).cycle(3), from_power_up=from_power_up).steps[0] == steps


@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize("batches", [1, 2])
def test_a_clock_that_floats_from_either_level_may_have_clocked(board, level, batches):
    pins, chip = board().send([1] * 16).wait(US).set(dclk=level).wait(US), Tlc5911()
    parts = [pins.take(), pins.wait(US).take()] if batches == 2 else []
    result = chip.run(*parts, pins.set(dclk=X).wait(US).set(dclk=0).pulse("xlatch").done())
    assert result.latches[0].values.max() == UNKNOWN


@pytest.mark.parametrize("level", [0, 1])
def test_a_clock_that_is_first_driven_has_not_clocked_but_may_have_once_it_floats_again(board, said, level):
    for floats, short in ((False, 1), (True, 0)):
        pins = board(dclk=Z).set(dclk=X).wait(US).set(dclk=level).wait(US)
        (pins.set(dclk=X).wait(US) if floats else pins).set(dclk=0).send([1] * 3).pulse("xlatch")
        assert len(said(pins.run()[0], "short-frame")) == short


def test_an_edge_under_an_unknown_polarity_may_have_clocked(board):
    pins = board(xenable=1).set(xenable=0).send([1] * 16).set(xenable=1).wait(US).set(dpol=X).wait(US)
    pins.set(xenable=0).send([1]).pulse("xlatch")
    assert pins.run()[1].latches[0].values.max() == UNKNOWN


def test_an_edge_that_xenable_rises_with_is_taken(board):
    pins = board().send([1] * 15).wait(US).set(dclk=1, xenable=1).wait(US).set(dclk=0).pulse("xlatch")
    assert pins.run()[1].latches[0].values.tolist() == [1] * 16


def test_a_clock_that_floats_under_an_open_latch_makes_the_light_unknown(board):
    pins = board().write("gs", [1] * 16).set(xlatch=1).wait(US).set(dclk=X).wait(US).cycle(3)
    assert first_cycle(pins).steps.max() == UNKNOWN


@pytest.mark.parametrize("late_ps", [0, 1, 2])
def test_an_edge_with_a_control_pins_change_or_just_after_it_is_taken_once(board, late_ps):
    pins = board().send([1] * 15).wait(US).set(ledchk=1).wait(late_ps).set(dclk=1).wait(US).set(dclk=0)
    pins.pulse("xlatch").set(blank=0).count(1).wait(US).set(gsclk=1).wait(US).set(ledchk=0).wait(late_ps).set(gsclk=0)
    chip, result = pins.wait(US).set(blank=1).run()
    assert (len(chip.findings), result.cycles[0].clocks, result.cycles[0].steps.min()) == (0, 2, 1)


@pytest.mark.parametrize(("late_ps", "steps"), [(0, 1), (1, UNKNOWN)])
def test_a_clock_that_stops_floating_spoils_a_cycle_only_if_that_has_begun(board, late_ps, steps):
    pins = board().write("gs", [1] * 16).set(gsclk=X).wait(US).set(blank=0).wait(late_ps).set(gsclk=0)
    assert first_cycle(pins.cycle(3)).steps[0] == steps


def test_a_shift_with_the_rise_of_the_latch_is_left_to_the_hold_limit(board, said):
    chip, _ = board().send([1] * 15).wait(US).set(dclk=1, xlatch=1).run()
    assert said(chip, "clock-during-latch") == []


@pytest.mark.parametrize("pin", ["dclk", "dcclk", "xlatch", "xdclat"])
def test_a_finding_names_its_pin_as_the_datasheet_does(board, pin):
    assert board(rsel=3).clock(pin, 1).run()[0].findings.errors[0].message.startswith(pin.upper())


def test_light_before_data_names_each_register_that_lacks_it(board):
    (finding,) = board(bcena=1, dcena=1).cycle(3).run()[0].findings
    assert finding.message == "the outputs ran with grayscale data and brightness and dot correction never written"


@pytest.mark.parametrize("rsel", [X, Z, all_x(2)])
def test_an_rsel_that_is_first_driven_under_an_open_latch_has_not_changed(board, said, rsel):
    assert said(board(rsel=rsel, xlatch=1).set(rsel=0).run()[0], "rsel-during-latch") == []


def test_a_register_that_rsel_brings_under_an_open_latch_is_reported_as_latched(board):
    _, result = board(bcena=1).set(xlatch=1).wait(US).set(rsel=1).wait(US).set(xlatch=0).run()
    assert [latch.register for latch in result.latches] == ["gs", "bc"]


def test_dcdout_does_not_heed_xoe(board, changes):
    pins = board(xoe=1).shift("dcclk", "dcdin", [5] * 16).set(rsel=3).wait(US).set(rsel=0)
    assert changes(pins.run()[1], "dcdout")[-1][1] == 5


def test_a_cut_shows_on_both_outputs_without_a_clock(board, run_with_faults, changes):
    trace = board().send([0] * 16).shift("dcclk", "dcdin", [0] * 16).done()
    result = run_with_faults(Tlc5911(), trace, [(trace.end_ps - US, lambda chip: chip.set_cut(0, 1))])
    assert [changes(result, pin)[-1][1] for pin in ("dout", "dcdout")] == [1023, 127]


def test_a_register_that_was_filled_before_the_capture_began_is_written_by_a_latch(board, said):
    chip, _ = board().set(dclk=X).wait(US).set(dclk=0).pulse("xlatch").cycle(3).run()
    assert said(chip, "lit-before-data") == []


def test_a_floating_latch_writes_nothing_for_sure(board, said):
    chip, _ = board().send([1] * 16).set(xlatch=X).wait(US).set(xlatch=0).cycle(3).run()
    assert len(said(chip, "lit-before-data")) == 1


def test_frames_that_flowed_through_one_latch_do_not_excuse_the_next(board, said):
    pins = board().write("gs", [1] * 16).send([1] * 2).wait(US).set(xlatch=1).send([1] * 15).set(xlatch=0)
    assert len(said(pins.run()[0], "surplus-bits")) == 1


def test_an_rbias_that_is_not_in_table_7_is_refused_with_those_that_are():
    with pytest.raises(ValueError, match="22000, 30000, 62000, 120000, not 1"):
        Tlc5911(rbias_ohm=1)


# The PLL.


def locked(board, level=1, **levels):
    return board(mag=1, **levels).write("gs", [level] * 16).count(3, 26_200 * NS)


def test_the_outputs_follow_the_trailing_edge_of_pllclk_too(board):
    pins = locked(board)
    reference_ps = pins.now_ps + 13_100 * NS
    end_ps = pins.count(1, 26_200 * NS).now_ps
    pins.now_ps = reference_ps - 20 * NS
    pins.set(blank=0).now_ps = end_ps
    assert first_cycle(pins.set(blank=1), pll_lock_ps=0).pulses.on_ps[0] == reference_ps + (50 + 7) * NS


def test_a_pll_below_every_band_is_reported_without_a_resistor(board):
    (finding,) = board(mag=1).count(3, 131 * US).run()[0].findings
    assert finding.message == "GSCLK ×262 is 2 MHz, but no RBIAS is below 3 MHz"


def test_from_power_up_a_pll_is_blamed_at_once(board, said):
    chip, _ = board(mag=1).write("gs", [1] * 16).set(blank=0).wait(US).run()
    assert [name for _, name, *_ in said(chip)] == ["pll-not-locked"]


@pytest.mark.parametrize("levels", [{"mag": 2}, {"gspol": 0}])
def test_a_pll_that_is_restarted_in_a_late_capture_must_lock_again(board, said, levels):
    pins = locked(board).set(**levels).count(3, 52_200 * NS).cycle(1, 52_200 * NS)
    assert len(said(pins.run(from_power_up=False)[0], "pll-not-locked")) == 1


def test_a_late_capture_is_excused_only_until_its_pll_has_shown_a_period(board, said):
    pins = board(mag=1, blank=0).count(2, 26_200 * NS).wait(60 * US)
    assert [name for _, name, *_ in said(pins.run(from_power_up=False)[0])] == ["pll-not-locked"]


def test_a_tied_mag_shows_on_xgsout(board, changes):
    assert changes(board().run(tied={"mag": 0, "gsclk": 0})[1], "xgsout") == [(40 * NS, 1)]


# XDOWN1 and XDOWN2.


def with_open(*channels, **options):
    chip = Tlc5911(**options)
    for channel in channels:
        chip.set_open(channel)
    return chip


@pytest.mark.parametrize("levels", [{"ledchk": X}, {"xdwn2tst": X}])
def test_a_floating_ledchk_or_test_pin_leaves_xdown2_in_doubt(board, levels):
    lit = "ledchk" in levels
    trace = board().write("gs", [9 * lit] * 16).set(**levels).cycle(12).set(ledchk=0, xdwn2tst=1).done()
    assert with_open(0).run(trace).outputs["xdown2"].values.tolist() == [1, X, 1]


def test_light_that_goes_on_through_a_change_of_current_counts_as_one_spell(board):
    pins = board(ledchk=1, dcena=1).write_b([9] * 16).write("gs", [8] * 16).shift("dcclk", "dcdin", [5] * 16)
    trace = pins.set(blank=0).count(5).set(xdclat=1).cycle(9).done()
    assert with_open(3).run(trace).outputs["xdown2"].values.tolist() == [1, 0, 1]


def test_two_outputs_that_are_each_on_too_briefly_do_not_add_up(board):
    trace = board(ledchk=1).write("gs", [4] * 16).cycle(9).done()
    assert with_open(0, 15).run(trace).outputs["xdown2"].values.tolist() == [1]


def test_a_chip_that_may_be_hot_leaves_a_cool_one_on(board, run_with_faults):
    trace = board(tsena=X).write("gs", [3] * 32).cycle(9).done()
    result = run_with_faults(Tlc5911(chain=2), trace, [(0, lambda chip: chip.set_temperature(1, 200))])
    assert result.cycles[0].steps[0] == 3


@pytest.mark.parametrize(("late_ps", "line"), [(0, [1]), (1, [1, 0, 1])])
def test_a_trigger_at_the_watchdogs_very_time_is_in_time(board, late_ps, line):
    _, result = board().set(wdtrg=1).wait(10 * MS + late_ps).set(wdtrg=0).run(wdcap_pf=0)
    assert result.outputs["xdown1"].values.tolist() == line


@pytest.mark.parametrize("wdtrg", [0, 1])
def test_an_expired_watchdog_asks_to_be_fed_at_the_next_toggle(board, wdtrg):
    chip = Tlc5911(wdcap_pf=0)
    chip.feed(board(wdtrg=wdtrg).wait(11 * MS).take())
    waits = chip.forecast().clocked["xdown1"]
    assert (waits.clock, waits.edge, waits.delay_ps, len(waits.values)) == ("wdtrg", 1 - wdtrg, US, 0)


@pytest.mark.parametrize(("wdcap_pf", "until_ps"), [(0, US + 10 * MS + 1), (None, NEVER)])
def test_a_forecast_lasts_until_the_watchdog_has_expired(board, wdcap_pf, until_ps):
    chip = Tlc5911(wdcap_pf=wdcap_pf)
    chip.feed(board().set(wdtrg=1).take())
    assert chip.forecast().until_ps == until_ps


@pytest.mark.parametrize(
    ("level", "clocks", "edges"), [(50, 0, 1), (50, 20, 31), (50, 49, 2), (UNKNOWN_WORD, 20, 1023 * 16 + 1 - 20)]
)
def test_a_forecast_lasts_until_the_fastest_clock_could_move_an_open_output(board, level, clocks, edges):
    chip = with_open(0)
    chip.feed(board(ledchk=1).write("gs", [level] * 16).set(blank=0).count(clocks).take())
    # The first edge may come at once, and one period may be short. The output follows in 7 ns, and XDOWN2 in 1 µs.
    assert chip.forecast().until_ps == chip.now_ps + max(edges - 2, 0) * 125 * NS + 7 * NS + US - 1


def test_with_the_pll_the_fastest_clock_is_16_mhz(board):
    chip = with_open(0, pll_lock_ps=0)
    pins = locked(board, 150, ledchk=1).set(blank=0).wait(10 * US)
    chip.feed(pins.take())
    assert chip.forecast().until_ps == chip.now_ps + (150 + 1 - 100 - 2) * 62_500 + 7 * NS + US - 1


@pytest.mark.parametrize("clocks", [0, 9])
def test_an_open_output_that_is_dark_does_not_shorten_the_forecast_of_one_that_is_lit(board, clocks):
    def until_ps(*channels):
        chip = with_open(*channels)
        chip.feed(board(ledchk=1).write("gs", [0] + [50] * 15).set(blank=0).count(clocks).take())
        return chip.forecast().until_ps

    assert until_ps(0, 9) == until_ps(9) < until_ps(0) == NEVER


def test_an_unknown_level_under_an_unknown_brightness_is_unknown(board):
    assert first_cycle(board(bcena=1).cycle(9)).steps.tolist() == [UNKNOWN] * 16


@pytest.mark.parametrize(("clock", "latch"), [("dclk", "xlatch"), ("dcclk", "xdclat")])
def test_a_port_whose_clock_was_not_recorded_does_not_latch_what_the_other_sent(board, clock, latch):
    pins = board(dcena=1).write("dc", [5] * 16).set(rsel=0).write_b([5] * 16).set(rsel=2 * (latch == "xlatch"))
    chip, _ = pins.pulse(latch).run(unseen=[clock])
    assert chip.latched["dc"].tolist() == [UNKNOWN] * 16


def test_a_register_of_zeros_that_was_shifted_for_an_ignored_latch_is_written_by_the_next(board, said):
    pins = board().write("gs", [1] * 16).write("bc", [0]).set(bcena=1).pulse("xlatch")
    assert said(pins.cycle(3).run()[0], "lit-before-data") == []


def test_the_first_valid_edge_of_pllclk_must_come_after_blank_falls(board):
    pins = locked(board)
    reference_ps = pins.now_ps + 13_100 * NS
    end_ps = pins.count(1, 26_200 * NS).now_ps
    pins.now_ps = reference_ps + 20 * NS
    pins.set(blank=0).now_ps = end_ps
    assert first_cycle(pins.set(blank=1), pll_lock_ps=0).pulses.on_ps[0] == reference_ps + (150 + 7) * NS
