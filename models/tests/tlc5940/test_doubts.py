"""What the TLC5940 still knows, and what it must not claim, when something is unknown or comes at the same time."""

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, X, Z
from tlcmodels.tlc5940 import Tlc5940, Tlc5941
from tlcmodels.units import NEVER

A, ON = list(range(1, 17)), [4095] * 16


def run(d, **options):
    chip = Tlc5940(**options)
    return chip, chip.run(d.wait(US).take())


def lod_bits(chip, d):
    """LOD0 to LOD15, as the next clock loads them."""
    chip.feed(d.clock("sclk", 1).wait(US).take())
    return [*chip.forecast().clocked["sout"].values[14::-1].tolist(), chip.level("sout")]


def opened(*channels, **options):
    chip = Tlc5940(**options)
    for channel in channels:
        chip.set_open(channel)
    return chip


def test_under_a_floating_dcprg_the_current_is_known_only_where_register_and_eeprom_agree(driver):
    d = driver().dot_correction([63, 0, 5] + [63] * 13).grayscale([1] * 16).set(dcprg=X).cycle(2)
    current = run(d, initial_eeprom=[63, 0, 6] + [63] * 13)[1].cycles[0].pulses.current
    assert np.array_equal(current[:3], [1, 0, np.nan], equal_nan=True)


def test_the_unknown_light_of_a_cycle_spans_it_with_each_outputs_delay(driver):
    (cycle,) = run(driver().grayscale(ON).light(3).set(gsclk=X).wait(US).set(blank=1))[1].cycles
    assert (cycle.pulses.off_ps - cycle.end_ps).tolist() == [(60 + 30 * n) * NS for n in range(16)]


def test_an_open_led_reads_unknown_if_its_level_or_the_count_is(driver):
    d = driver().shift("sclk", "sin", [1] * 168 + [X] * 12 + [0] * 12).latch()
    assert lod_bits(opened(0, 1, 2), d.light(10))[:4] == [0, X, 1, 0]
    d = driver().send([0, 9, 9] + [0] * 13).latch().light(3).set(gsclk=X).wait(2 * US)
    assert lod_bits(opened(0, 1), d)[:4] == [0, X, 0, 0]


@pytest.mark.parametrize("channel", [0, 15])
@pytest.mark.parametrize(("early_ps", "flag"), [(1, 1), (0, 0)])
def test_lod_ends_with_the_edge_that_turns_the_output_off(driver, channel, early_ps, flag):
    d = driver().send([10] * 16).latch().light(11).wait(-200 * NS - early_ps)
    assert lod_bits(opened(channel), d)[channel] == flag


def test_an_open_led_that_is_never_on_costs_no_feed_and_leaves_xerr_high(driver):
    for clocks in (0, 9):
        chip = opened(0)
        result = chip.feed(driver().grayscale([0] + [9] * 15).light(clocks).wait(2 * US).take())
        assert (chip.forecast().until_ps, result.outputs["xerr"].values.tolist()) == (NEVER, [1])


def test_while_heat_holds_xerr_low_an_open_led_costs_no_feed(driver):
    chip = opened(0)
    chip.set_temperature(0, 170)
    chip.feed(driver().grayscale(ON).light(1).take())
    assert chip.forecast().until_ps == NEVER


def test_an_open_led_lets_go_of_a_slow_xerr_that_much_after_the_clock_that_ends_it(driver):
    d = driver().grayscale([10] * 16)
    off_edge_ps = d.now_ps + 10 * 200 * NS + 100 * NS
    result = opened(0, xerr_delay_ps=500 * NS).run(d.cycle(30).take())
    assert result.outputs["xerr"].times[-1] == off_edge_ps + 500 * NS


def test_a_cut_shows_on_sout_without_a_clock(driver, run_with_faults):
    trace = driver().send([0] * 16).wait(US).take()
    at_ps = trace.end_ps - 500 * NS
    sout = run_with_faults(Tlc5940(), trace, [(at_ps, lambda chip: chip.set_cut(0, 1))]).outputs["sout"]
    assert (sout.times[-1], sout.values[-1]) == (at_ps + 30 * NS, 1)


def test_two_clocks_in_one_batch_load_status_and_shift_it(driver):
    chip = opened(14)
    chip.run(driver().send(ON).latch().light(10).clock("sclk", 2).take())
    assert chip.level("sout") == 1


def test_a_frame_is_not_called_short_after_its_clock_floated(driver, said):
    d = driver().wait(US).set(sclk=X).wait(US).set(sclk=0).clock("sclk", 5).latch()
    assert said(run(d)[0], "short-frame") == []


@pytest.mark.parametrize("unknown", [X, Z])
def test_a_latch_in_an_unknown_mode_loses_both_registers(driver, unknown):
    chip, _ = run(driver().dot_correction(A).grayscale(A).set(vprg=unknown).latch())
    assert {name: values.max() for name, values in chip.latched.items()} == {"dc": UNKNOWN, "gs": UNKNOWN}


def test_grayscale_clocks_do_not_help_to_fill_dot_correction(driver, said):
    d = driver().clock("sclk", 90).wait(US).set(vprg=1).wait(US).clock("sclk", 6).latch()
    assert [each[:2] for each in said(run(d)[0])] == [("error", "short-frame")]


def test_a_frame_that_was_begun_in_the_other_mode_says_so_after_its_count(driver):
    d = driver(vprg=1).clock("sclk", 96).wait(US).set(vprg=0).wait(US).clock("sclk", 96).latch()
    assert [finding.message.split("; ")[0] for finding in run(d)[0].findings] == [
        "XLAT rose after 96 grayscale clocks, and one chip holds 192 bits"
    ]


def test_a_mode_that_was_unknown_in_between_has_still_changed(driver, said):
    d = driver().set(vprg_hv=1).wait(US).set(vprg_hv=0).latch()
    assert len(said(run(d)[0], "short-frame")) == 1


def test_a_chip_that_loses_a_bit_keeps_it_where_the_trace_begins_in_grayscale(driver):
    assert run(driver().send(ON).latch(), loses_first_dc_bit=True)[1].latches[0].values.tolist() == ON


def test_sclk_and_gsclk_are_compared_over_the_whole_frame(driver, said):
    d = driver()
    for _ in range(2):
        start_ps = d.wait(US).now_ps
        d.clock("gsclk", 250).now_ps = start_ps
        d.clock("sclk", 250).wait(US).pulse("dcprg")
    assert said(run(d.latch())[0], "long-frame") == []


def test_data_that_was_latched_as_zeros_in_mid_run_can_be_changed_under_the_light(driver, said):
    d = driver().grayscale([0] * 16).send([99] * 16).light(9).latch()
    assert len(said(run(d, from_power_up=False)[0], "latch-while-lit")) == 1


def test_a_write_that_begins_at_power_up_is_of_unknown_data_and_counts_once(driver):
    chip, _ = run(driver(vprg=1, vprg_hv=1, dcprg=1).wait(30 * MS).set(dcprg=0).wait(MS).set(vprg_hv=0))
    assert (chip.eeprom.max(), chip.eeprom_writes) == (UNKNOWN, 1)


@pytest.mark.parametrize("chip", [Tlc5940, Tlc5941])
def test_a_finding_and_its_cure_name_the_chips_own_pins(driver, chip):
    assert chip.mode_pin in chip().inputs
    assert {x.rule.cure.split()[1] for x in chip().limits if x.rule.name == "tsu2"} == {chip.mode_pin.upper()}
    assert " 4301 GSCLK periods" in run(driver().grayscale(A).cycle(4301))[0].findings.warnings[0].message


def test_the_chip_needs_five_pins_and_takes_the_others_as_low():
    assert {name: pin.default for name, pin in Tlc5940().inputs.items() if pin.default is not None} == dict.fromkeys(
        ("vprg", "vprg_hv", "dcprg"), 0
    )
