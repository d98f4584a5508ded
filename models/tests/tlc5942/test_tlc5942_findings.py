"""Each protocol rule's time and count, and what the TLC5942 makes of pins that float or are tied."""

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, X, Z
from tlcmodels.tlc5942 import Tlc5942, decode_status

RISE = 200 * NS
"""From the call of `pulse` to the pin's rise."""


def run(pins, **options):
    chip = Tlc5942(**options)
    return chip, chip.run(pins.wait(US).take())


@pytest.fixture
def found(said):
    return lambda pins, *rules, **options: said(run(pins, **options)[0], *rules)


@pytest.mark.parametrize(
    ("port", "clocks", "verdict"),
    [
        ("gs", 1, ("error", "short-frame")),
        ("dc", 113, ("note", "surplus-bits")),
        ("dc", 225, ("warning", "long-frame")),
    ],
)
def test_a_frame_is_judged_at_the_rise_of_its_latch(driver, found, port, clocks, verdict):
    pins = driver().clock(f"{port}sclk", clocks)
    at_ps = pins.now_ps + RISE
    assert found(pins.pulse(f"x{port}lat")) == [(*verdict, at_ps, 1)]


def test_a_short_frame_says_how_many_bits_status_took_and_the_next_starts_afresh(driver):
    pins = driver().send_gs(0).wait(US).set(xgslat=1).wait(US).clock("gssclk", 180).set(xgslat=0).wait(US)
    chip, _ = run(pins.clock("gssclk", 12).pulse("xgslat").gs(0))
    assert [(f.count, f.message) for f in chip.findings] == [
        (1, "a latch came after 192 GSSCLK clocks, of whose bits status overwrote 6; a chain of 1 holds 192 bits")
    ]


@pytest.mark.parametrize(("first", "options", "warned"), [(0, {}, 1), (1, {}, 0), (0, {"from_power_up": False}, 0)])
def test_blank_must_be_high_at_power_up(driver, found, first, options, warned):
    pins = driver(blank=Z).set(blank=first).wait(US).set(blank=1).wait(US).set(blank=0).wait(US).set(blank=1)
    assert found(pins, "lit-before-data", **options) == [("warning", "lit-before-data", US, 1)] * warned


def test_a_blank_that_is_tied_low_never_restarts_the_count(driver, said):
    chip, result = run(driver().load(5), tied={"blank": 0})
    assert said(chip, "lit-before-data")[0][2] == 0
    assert [(c.start_ps, c.complete, c.steps[0]) for c in result.cycles] == [(0, False, UNKNOWN)]


def test_light_before_data_is_reported_once_in_each_cycle_and_names_the_latch(driver, said):
    pins = driver().gs(1)
    at_ps = pins.now_ps + 100 * NS
    chip, _ = run(pins.set(blank=0).clock("gssclk", 200).pulse("xdclat").cycle(3).cycle(3))
    assert said(chip) == [("warning", "lit-before-data", at_ps, 2)]
    assert " DC " in chip.findings.warnings[0].message


def test_outputs_at_dot_correction_0_need_no_grayscale_yet(driver, found):
    assert found(driver().dc(0).cycle(3)) == []


@pytest.mark.parametrize(("clocks", "warned"), [(4094, 1), (4095, 0)])
def test_data_that_is_lost_after_the_last_step_lights_nothing(driver, found, clocks, warned):
    pins = driver().load(1).set(blank=0).clock("gssclk", clocks).set(xdclat=X).clock("gssclk", 1)
    assert len(found(pins, "lit-before-data")) == warned


@pytest.mark.parametrize(("old", "new", "severity"), [(0, 1, "warning"), (1, 0, "warning"), (1, 1, None)])
def test_a_latch_after_the_first_clock_is_in_mid_cycle(driver, found, old, new, severity):
    pins = driver().load(old).shift("gssclk", "gssin", ([0] * 11 + [new]) * 15 + [0] * 11)
    at_ps = pins.set(blank=0).shift("gssclk", "gssin", [new]).now_ps + RISE
    assert found(pins.pulse("xgslat")) == ([(severity, "latch-while-lit", at_ps, 1)] if severity else [])


def test_a_latch_in_mid_cycle_is_no_change_if_the_old_data_or_the_count_is_unknown(driver, found):
    assert found(driver().set(blank=0).gs(500), from_power_up=False) == []
    assert found(driver().load(500).set(blank=X).wait(US).set(blank=0).gs(600), "latch-while-lit") == []
    assert found(driver().load(500).set(blank=0).clock("gssclk", 1).dc(5)) == []


@pytest.mark.parametrize("register", ["gs", "dc"])
def test_a_floating_latch_pin_loses_its_own_register(driver, register):
    chip, result = run(driver().load(1).set(**{f"x{register}lat": Z}).wait(US).cycle(3))
    assert {name for name, values in chip.latched.items() if values.max() == UNKNOWN} == {register}
    assert (result.cycles[0].steps[0] == UNKNOWN, np.isnan(result.cycles[0].light_ps()[0, 0])) == (
        register == "gs",
        True,
    )


@pytest.mark.parametrize(("latch", "spoilt"), [("xgslat", True), ("xdclat", False)])
def test_only_a_floating_xgslat_may_put_status_into_a_shift_register(driver, latch, spoilt):
    pins = driver().load(1).send_gs(1).set(**{latch: X}).wait(US).set(**{latch: 0}).pulse("xgslat").pulse("xdclat")
    assert [x.values.max() == UNKNOWN for x in run(pins)[1].latches[2:]] == [spoilt, False]


def test_a_cycle_is_complete_only_from_a_fall_to_a_rise(driver):
    pins = driver().load(1).set(blank=0).clock("gssclk", 3).set(blank=X).wait(US).set(blank=1).wait(US)
    pins.set(blank=X).wait(US).cycle(3).cycle(3)
    assert [(c.complete, c.steps[0]) for c in run(pins)[1].cycles] == [(False, UNKNOWN), (False, UNKNOWN), (True, 1)]


def test_the_unknown_light_of_a_cycle_spans_it_with_each_groups_delay(driver):
    pins = driver().load([1, 1, 0] + [0] * 13).set(blank=X)
    start_ps = pins.now_ps
    pulses = run(pins.wait(US).set(blank=1))[1].cycles[0].pulses
    assert (pulses.on_ps - start_ps).tolist() == (pulses.off_ps - start_ps - US).tolist() == [40 * NS, 73 * NS]
    assert (pulses.channel.tolist(), pulses.row.tolist()) == ([0, 1], [0, 0])


def test_with_the_count_lost_only_a_good_led_that_read_0_still_does(driver):
    chip = Tlc5942()
    chip.set_open(0)
    pins = driver().load(40).cycle(40)
    chip.feed(pins.take())
    chip.set_open(0, False)
    chip.set_open(1)
    chip.feed(pins.set(blank=X).clock("gssclk", 1).take())
    assert chip.lod[:3].tolist() == [UNKNOWN, UNKNOWN, 0]


def test_an_open_led_with_unknown_grayscale_reads_unknown(driver):
    chip = Tlc5942()
    chip.set_open(0)
    chip.run(driver().cycle(40).take())
    assert chip.lod[:2].tolist() == [UNKNOWN, 0]


@pytest.mark.parametrize("cut", ["gs", "dc"])
def test_a_cut_may_break_one_port_alone_and_shows_at_once(driver, run_with_faults, cut):
    trace = driver().load(0).dc(0).wait(US).take()
    at_ps = trace.end_ps - 100 * NS
    outputs = run_with_faults(Tlc5942(cut_ports=(cut,)), trace, [(at_ps, lambda chip: chip.set_cut(0, 1))]).outputs
    assert {pin for pin, wave in outputs.items() if wave.times[-1] == at_ps + 25 * NS} == {f"{cut}sout"}


def test_a_dc_latch_takes_a_clock_in_its_own_sample_and_status_waits_for_the_next(driver):
    pins = driver().shift("dcsclk", "dcsin", [0] * 111).set(dcsin=1).wait(US).set(dcsclk=1, xdclat=1)
    assert run(pins, resolution_ps=50 * NS)[1].latches[0].values[:2].tolist() == [1, 0]


def test_blank_in_the_same_sample_as_a_clock_acts_first(driver):
    pins = (
        driver()
        .load(9)
        .set(blank=0, gssclk=1)
        .wait(US)
        .set(gssclk=0)
        .clock("gssclk", 2)
        .wait(US)
        .set(blank=1, gssclk=1)
    )
    assert run(pins, resolution_ps=50 * NS)[1].cycles[0].clocks == 3


def test_no_hysteresis_is_allowed():
    assert Tlc5942(hysteresis_c=0).hysteresis_c == 0


@pytest.mark.parametrize("bits", [0, 191, 193])
def test_status_of_the_wrong_length_is_refused(bits):
    with pytest.raises(ValueError, match=f"192 clocks for each chip, not {bits}"):
        decode_status([0] * bits)


@pytest.mark.parametrize(("celsius", "still_hot"), [(152, False), (152.1, True)])
def test_a_chip_is_hot_until_it_has_cooled_by_10_degrees(driver, run_with_faults, celsius, still_hot):
    chip = Tlc5942()
    faults = [(0, lambda chip: chip.set_temperature(0, 170)), (5, lambda chip: chip.set_temperature(0, celsius))]
    run_with_faults(chip, driver().take(), faults)
    assert chip.tef.tolist() == [still_hot]


def test_blank_may_first_be_driven_low_once_zeros_are_latched(driver, found):
    assert found(driver(blank=Z).gs(0).set(blank=0).wait(US).set(blank=1), "lit-before-data") == []


def test_a_known_0_beside_unknown_data_is_not_blamed(driver):
    chip, _ = run(driver().gs([0, 1] * 8).cycle(3))
    assert [" DC " in finding.message for finding in chip.findings] == [True]


@pytest.mark.parametrize(("resolution_ps", "severity"), [(0, "error"), (1, "undecided")])
def test_a_lone_clock_with_a_latch_is_a_short_frame_unless_samples_blur_them(driver, found, resolution_ps, severity):
    pins = driver().set(dcsclk=1, xdclat=1)
    assert [each[0] for each in found(pins, "short-frame", resolution_ps=resolution_ps)] == [severity]


def test_no_status_is_loaded_before_the_first_latch(driver):
    _, result = run(driver().send_gs(4095).wait(US).set(gssin=0).clock("gssclk", 1))
    assert result.outputs["gssout"].values.tolist() == [1]


def test_a_long_cycle_names_the_chips_own_clock(driver):
    assert " 4301 GSSCLK periods" in run(driver().load(1).cycle(4301))[0].findings.warnings[0].message
