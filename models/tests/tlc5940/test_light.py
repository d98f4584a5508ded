import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, X, serial_bits
from tlcmodels.tlc5940 import Tlc5940

PERIOD = 200 * NS
RAMP = [0, 1, 2, 3, 100, 255, 256, 1000, 2047, 2048, 3000, 4000, 4092, 4093, 4094, 4095]


def last_cycle(d, **options):
    return Tlc5940(**options).run(d.take()).cycles[-1]


def test_the_first_bit_sent_is_the_top_bit_of_the_far_chips_out15(driver):
    (latch,) = Tlc5940(chain=2).run(driver().shift("sclk", "sin", [1] + [0] * 382 + [1]).latch().take()).latches
    assert latch.values.tolist() == [1] + [0] * 30 + [2048]


def test_lanes_are_latched_apart_and_follow_one_another(driver):
    words = [a | b << 1 for a, b in zip(serial_bits(RAMP, 12), serial_bits(RAMP[::-1], 12), strict=True)]
    chip = Tlc5940(lanes=2)
    result = chip.run(driver().shift("sclk", "sin", words).latch().cycle().take())
    assert [(latch.lane, latch.values.tolist()) for latch in result.latches] == [(0, RAMP), (1, RAMP[::-1])]
    assert result.cycles[0].steps.tolist() == chip.latched["gs"].tolist() == RAMP + RAMP[::-1]


def test_an_unknown_bit_spoils_only_its_own_channel(driver):
    (latch,) = Tlc5940().run(driver().shift("sclk", "sin", [0] * 179 + [X] + [0] * 12).latch().take()).latches
    assert latch.values.tolist() == [0, UNKNOWN] + [0] * 14


def test_registers_are_unknown_after_power_up(driver):
    cycle = last_cycle(driver().cycle(9))
    assert cycle.steps.tolist() == [UNKNOWN] * 16
    assert np.isnan(cycle.light_ps()).all()


@pytest.mark.parametrize("clocks", [4096, 4200, 9000])
def test_an_output_is_on_for_as_many_periods_as_its_value_and_the_counter_does_not_wrap(clocks, driver):
    cycle = last_cycle(driver().grayscale(RAMP).cycle(clocks))
    assert cycle.clocks == clocks
    assert cycle.on_time_ps()[0].tolist() == [value * PERIOD for value in RAMP]


def test_outputs_turn_on_60_ns_after_the_first_clock_and_30_ns_apart_on_each_chip(driver):
    cycle = last_cycle(driver().grayscale([5] * 32).cycle(9), chain=2)
    assert (cycle.pulses.on_ps - cycle.start_ps - 100 * NS).tolist() == [(60 + 30 * n) * NS for n in range(16)] * 2


def test_a_short_blank_low_time_still_lights_every_output_for_that_long(driver):
    d = driver().grayscale([4095] * 16).set(blank=0).wait(10 * NS).set(gsclk=1).wait(200 * NS).set(blank=1)
    cycle = last_cycle(d)
    assert cycle.on_time_ps()[0].tolist() == [200 * NS] * 16
    assert cycle.pulses.on_ps[15] > cycle.end_ps


def test_blank_resets_the_counter_and_clocks_inside_it_do_not_count(driver):
    cycle = last_cycle(driver().grayscale([10] * 16).cycle(7).clock("gsclk", 50).cycle(20))
    assert (cycle.clocks, cycle.steps.tolist()) == (20, [10] * 16)


def test_data_latched_mid_cycle_turns_an_output_off_only_when_the_count_equals_it(driver):
    old, new = [0, 5, 20, 20] + [0] * 12, [30, 30, 30, 5] + [0] * 12
    cycle = last_cycle(driver().grayscale(old).light(10).grayscale(new).cycle(4086))
    assert cycle.steps[:4].tolist() == [0, 5, 30, 4095]


def test_dot_correction_scales_the_current_by_its_value_over_63(driver):
    dc = [4 * n + 3 for n in range(16)]
    cycle = last_cycle(driver(dcprg=1).dot_correction(dc).grayscale([1] * 16).cycle(2))
    assert cycle.pulses.current.tolist() == [value / 63 for value in dc]


def test_dcprg_low_selects_the_eeprom(driver):
    cycle = last_cycle(driver().dot_correction([1] * 16).grayscale([1] * 16).cycle(2), initial_eeprom=[21] * 16)
    assert cycle.pulses.current.tolist() == [21 / 63] * 16


def out0(cycle):
    pulses = cycle.pulses.where(cycle.pulses.channel == 0)
    return pulses.on_ps.tolist(), pulses.current.tolist()


def test_dcprg_changes_a_lit_output_after_tpd5(driver):
    d = driver().dot_correction([21] * 16).grayscale([99] * 16).light(5)
    changed = d.now_ps
    starts, currents = out0(last_cycle(d.set(dcprg=1).cycle(5)))
    assert (starts[1], currents) == (changed + 30 * NS, [1, 21 / 63])


def test_latched_dot_correction_changes_a_lit_output_after_tpd4(driver):
    d = driver(dcprg=1).dot_correction([63] * 16).grayscale([99] * 16).light(5).set(vprg=1).send([21] * 16, 6).wait(US)
    changed = d.now_ps
    starts, currents = out0(last_cycle(d.set(xlat=1).wait(US).set(xlat=0).cycle(5)))
    assert (starts[1], currents) == (changed + 60 * NS, [1, 21 / 63])


@pytest.mark.parametrize(("dead_ps", "found"), [(510 * NS, set()), (510 * NS - 1, {"row-bleed"})])
def test_the_next_row_must_wait_for_out15_to_turn_off(dead_ps, found, driver):
    d = driver(row=1).grayscale([4095] * 16).light(9).set(blank=1).wait(dead_ps).set(row=2).cycle(9)
    chip = Tlc5940(rows=2)
    assert [cycle.row for cycle in chip.run(d.take()).cycles] == [0, 1]
    assert chip.findings.names() == found
