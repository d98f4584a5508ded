"""Shift registers, latches, PWM, status and thermal shutdown."""

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, X, serial_bits
from tlcmodels.pins import PinWindow
from tlcmodels.tlc5942 import Tlc5942, decode_status

RAMP = [0, 1, 2, 3, 31, 32, 33, 34, 255, 256, 2047, 2048, 2049, 4093, 4094, 4095]
PERIOD = 200 * NS


def read(result, pin, start_ps, count):
    """What an output shows after each of `count` clocks that start at `start_ps`."""
    return PinWindow(X, result.outputs[pin]).at(start_ps + PERIOD * np.arange(1, count + 1)).tolist()


@pytest.fixture
def status(run_with_faults):
    """Latches, reads and returns each chip's (LOD0..LOD15, TEF), chip 0 first."""

    def run(pins, faults=(), chain=1, **options):
        start = pins.gs([0] * 16 * chain).now_ps
        trace = pins.clock("gssclk", 192 * chain).take()
        bits = read(run_with_faults(Tlc5942(chain=chain, **options), trace, faults), "gssout", start, 192 * chain)
        return [(bits[at : at + 16][::-1], bits[at + 16]) for at in range(0, len(bits), 192)][::-1]

    return run


def opened(*channels, at=0):
    return [(at, lambda chip, channel=channel: chip.set_open(channel)) for channel in channels]


def heated(at, celsius, chip=0):
    return (at, lambda model: model.set_temperature(chip, celsius))


def test_each_port_latches_most_significant_bit_first_and_the_far_chip_first(driver):
    gs, dc = [129 * n for n in range(32)], [127 - 3 * n for n in range(32)]
    chip = Tlc5942(chain=2)
    latches = chip.run(driver().dc(dc).gs(gs).take()).latches
    assert [(x.register, x.values.tolist()) for x in latches] == [("dc", dc), ("gs", gs)]
    assert chip.latched["gs"].tolist() == gs
    assert not chip.findings


def test_lanes_follow_one_another(driver):
    both = [a | b << 1 for a, b in zip(serial_bits(RAMP, 12), serial_bits(RAMP[::-1], 12), strict=True)]
    latches = Tlc5942(lanes=2).run(driver().shift("gssclk", "gssin", both).pulse("xgslat").take()).latches
    assert [(x.lane, x.values.tolist()) for x in latches] == [(0, RAMP), (1, RAMP[::-1])]


def test_registers_are_unknown_after_power_up(driver):
    latches = Tlc5942().run(driver().pulse("xgslat").pulse("xdclat").take()).latches
    assert [x.values.tolist() for x in latches] == [[UNKNOWN] * 16] * 2


def test_the_latch_takes_the_rising_edge_and_ignores_clocks_while_it_is_high(driver):
    pins = driver().dc(127).send_gs(RAMP).wait(US).set(xgslat=1).clock("gssclk", 5, US).set(xgslat=0).wait(US)
    chip = Tlc5942()
    assert chip.run(pins.cycle().take()).cycles[0].steps.tolist() == RAMP
    assert not chip.findings


def test_the_clocks_of_one_cycle_shift_in_the_next_frame(driver):
    pins = driver().load(RAMP).set(blank=0).clock("gssclk", 4096 - 192).send_gs(RAMP[::-1]).set(blank=1)
    chip = Tlc5942()
    cycles = chip.run(pins.pulse("xgslat").cycle().take()).cycles
    assert [c.steps.tolist() for c in cycles] == [RAMP, RAMP[::-1]]
    assert not chip.findings


def test_clocks_inside_blank_do_not_count(driver):
    (cycle,) = Tlc5942().run(driver().load(100).clock("gssclk", 70).cycle(50).take()).cycles
    assert (cycle.clocks, cycle.steps.tolist()) == (50, [50] * 16)


def test_the_counter_stops_at_the_end(driver):
    assert Tlc5942().run(driver().load(RAMP).cycle(8200).take()).cycles[0].steps.tolist() == RAMP


def test_the_four_groups_turn_on_and_off_with_their_delays(driver):
    pins = driver().load([1] * 8 + [4095] * 8)
    first_edge = pins.now_ps + PERIOD // 2
    (cycle,) = Tlc5942().run(pins.cycle(10).take()).cycles
    delays = [40 * NS, 73 * NS, 106 * NS, 140 * NS]
    assert (cycle.pulses.on_ps - first_edge).tolist() == delays * 4
    assert (cycle.pulses.off_ps[:8] - first_edge - PERIOD).tolist() == delays * 2
    assert (cycle.pulses.off_ps[8:] - cycle.end_ps).tolist() == delays * 2


def test_a_latch_in_mid_cycle_can_turn_an_output_on_again(driver):
    pins = driver().load(10).set(blank=0).gs(300).clock("gssclk", 200).set(blank=1)
    (cycle,) = Tlc5942().run(pins.take()).cycles
    assert np.count_nonzero(cycle.pulses.channel == 0) == 2
    assert cycle.steps[0] == 10 + 300 - 192


def test_dot_correction_changes_the_current_in_mid_cycle(driver):
    pins = driver().load(4095).set(blank=0).clock("gssclk", 10).dc(64).clock("gssclk", 10).set(blank=1)
    chip = Tlc5942()
    pulses = chip.run(pins.take()).cycles[0].pulses
    assert pulses.current[pulses.channel == 0].tolist() == [1, 64 / 127]
    assert not chip.findings


def test_dcsout_repeats_dcsin_a_chain_later_and_25_ns_after_the_clock(driver):
    values = list(range(64, 96))
    pins = driver().dc(values)
    start = pins.now_ps
    result = Tlc5942(chain=2).run(pins.dc([0] * 32).take())
    assert read(result, "dcsout", start - PERIOD, 224) == serial_bits(values, 7)
    assert result.outputs["dcsout"].times[0] == US + 223 * PERIOD + PERIOD // 2 + 25 * NS


def test_status_replaces_17_bits_at_the_first_clock_after_xgslat_falls(driver):
    pins = driver().load(4095).cycle(40).gs(4095)
    start = pins.now_ps
    result = Tlc5942().run(pins.set(gssin=0).clock("gssclk", 192).take())
    assert read(result, "gssout", start - PERIOD, 193) == [1] + [0] * 17 + [1] * 174 + [0]


def test_table_4_an_open_led_reads_1_and_the_far_chip_comes_first(driver, status):
    near, far = status(driver().load([100] * 32).cycle(40), [*opened(2, 31), heated(US * 150, 163, 1)], chain=2)
    assert near == ([n == 2 for n in range(16)], 0)
    assert far == ([n == 15 for n in range(16)], 1)


def test_a_captured_gssout_decodes_into_status(driver, run_with_faults):
    pins = driver().load([100] * 32).cycle(40).gs([0] * 32)
    start = pins.now_ps
    result = run_with_faults(Tlc5942(chain=2), pins.clock("gssclk", 384).take(), [*opened(3, 20), heated(start, 170)])
    decoded = decode_status(read(result, "gssout", start, 384))
    assert (decoded.lod.nonzero()[0].tolist(), decoded.tef.tolist()) == ([3, 20], [1, 0])
    with pytest.raises(ValueError, match="192 clocks"):
        decode_status([0] * 17)


def test_lod_needs_a_grayscale_value_of_33(driver, status):
    assert status(driver().load(RAMP).cycle(40), opened(*range(16)))[0][0] == [gs >= 33 for gs in RAMP]


@pytest.mark.parametrize(("clocks", "lod"), [(32, X), (33, 0)])
def test_lod_is_unknown_until_the_first_33rd_clock(driver, status, clocks, lod):
    assert status(driver().load(100).cycle(clocks))[0] == ([lod] * 16, 0)


@pytest.mark.parametrize(("late_ps", "lod"), [(0, 1), (1, 0)])
def test_lod_is_sampled_at_the_33rd_clock_and_no_other(driver, status, late_ps, lod):
    pins = driver().load(100)
    edge = pins.now_ps + 32 * PERIOD + PERIOD // 2
    assert status(pins.cycle(60), opened(0, at=edge + late_ps))[0][0][0] == lod


@pytest.mark.parametrize(("clocks", "lod"), [(32, 1), (33, 0)])
def test_lod_is_kept_until_the_next_33rd_clock(driver, status, clocks, lod):
    pins = driver().load(100).cycle(40)
    mended = (pins.now_ps, lambda chip: chip.set_open(0, False))
    assert status(pins.cycle(clocks), [*opened(0), mended])[0][0][0] == lod


def test_an_output_that_is_shut_down_is_not_tested(driver, status):
    assert status(driver().load(100).cycle(40), [*opened(0), heated(0, 170)])[0] == ([0] * 16, 1)


@pytest.mark.parametrize(
    ("temperatures", "hysteresis", "tef"),
    [([162], 10, 0), ([162.1], 10, 1), ([170, 152.1], 10, 1), ([170, 152], 10, 0), ([170, 150], 20, 1), ([160], 10, 0)],
)
def test_table_4_tef_sets_above_the_threshold_and_clears_with_hysteresis(driver, status, temperatures, hysteresis, tef):
    faults = [heated(n * US, celsius) for n, celsius in enumerate(temperatures)]
    assert status(driver(), faults, hysteresis_c=hysteresis)[0][1] == tef


def test_a_hot_chip_goes_dark_at_once_and_restarts_only_with_the_next_cycle(driver, run_with_faults):
    pins = driver().load([100] * 32)
    faults = [heated(pins.now_ps + 10 * PERIOD, 170), heated(pins.now_ps + 20 * PERIOD, 25)]
    cycles = run_with_faults(Tlc5942(chain=2), pins.cycle(120).cycle(120).take(), faults).cycles
    assert [(c.steps[0], c.steps[16]) for c in cycles] == [(10, 100), (100, 100)]


def test_a_chip_that_cools_after_blank_falls_stays_dark_for_that_cycle(driver, run_with_faults):
    pins = driver().load(100)
    faults = [heated(0, 170), heated(pins.now_ps + 1, 25)]
    assert [c.steps[0] for c in run_with_faults(Tlc5942(), pins.cycle(120).cycle(120).take(), faults).cycles] == [
        0,
        100,
    ]


@pytest.mark.parametrize(
    ("ports", "far_dc", "far_gs"), [(("gs", "dc"), 127, 4095), (("gs",), 5, 4095), (("dc",), 127, 5)]
)
def test_a_cut_wire_starves_the_chips_beyond_it(driver, ports, far_dc, far_gs):
    chip = Tlc5942(chain=2, cut_ports=ports)
    chip.set_cut(0, 1)
    dc, gs = chip.run(driver().dc([5] * 32).gs([5] * 32).take()).latches
    assert (dc.values.tolist(), gs.values.tolist()) == ([5] * 16 + [far_dc] * 16, [5] * 16 + [far_gs] * 16)


@pytest.mark.parametrize(
    ("pin", "level"), [("gssclk", 0), ("blank", 0), ("xgslat", 0)], ids=["clock", "blank", "latch"]
)
def test_x_on_a_pin_makes_the_cycle_unknown(driver, pin, level):
    pins = driver().load(100).set(blank=0).clock("gssclk", 20).wait(US).set(**{pin: X}).wait(US).set(**{pin: level})
    chip = Tlc5942()
    (cycle,) = chip.run(pins.clock("gssclk", 20).set(blank=1).take()).cycles
    assert cycle.steps.tolist() == [UNKNOWN] * 16
    assert np.isnan(cycle.light_ps()).all()
    assert "floating-pin" in chip.findings.names()


def test_x_on_a_shift_clock_makes_the_register_unknown(driver):
    pins = driver().send_gs(RAMP).wait(US).set(gssclk=X).wait(US).set(gssclk=0).pulse("xgslat")
    assert Tlc5942().run(pins.take()).latches[0].values.tolist() == [UNKNOWN] * 16


@pytest.mark.parametrize(("option", "value"), [("hysteresis_c", -1), ("cut_ports", ("bc",))])
def test_an_impossible_option_is_refused_by_name(option, value):
    with pytest.raises(ValueError, match=option):
        Tlc5942(**{option: value})
