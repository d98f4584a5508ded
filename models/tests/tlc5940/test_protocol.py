import numpy as np
import pytest

from tlcmodels import UNKNOWN, US, Severity, Wave, X, Z
from tlcmodels.tlc5940 import Tlc5940

A, B = list(range(1, 17)), [50] * 16
ERROR, WARNING, NOTE = Severity.ERROR, Severity.WARNING, Severity.NOTE


def clocks_in_latch(d, count):
    return d.send(A).wait(US).set(xlat=1).clock("sclk", count).wait(US).set(xlat=0)


def data_in_latch(d, level):
    return d.set(vprg=1).send([0] * 16, 6).wait(US).set(xlat=1).wait(US).set(sin=level).wait(US).set(xlat=0)


def latch_at(d, hv):
    return d.set(vprg=1).send([0] * 16, 6).wait(US).set(vprg_hv=hv).latch()


# rule: (severity, waveform, the argument that breaks it, the argument that does not)
CASES = {
    "short-frame": (ERROR, lambda d, n: d.clock("sclk", n).latch(), 191, 192),
    "long-frame": (WARNING, lambda d, n: d.clock("sclk", n).latch(), 384, 193),
    "surplus-bits": (NOTE, lambda d, n: d.clock("sclk", n).latch(), 194, 193),
    "glitch": (ERROR, lambda d, ps: d.pulse("gsclk", ps), 0, US),
    "first-bit-at-risk": (NOTE, lambda d, top: d.dot_correction([63] * 15 + [top]), 32, 31),
    "clock-during-latch": (ERROR, clocks_in_latch, 1, 0),
    "data-during-latch": (NOTE, data_in_latch, 1, 0),
    "floating-pin": (ERROR, lambda d, level: d.set(xlat=level), Z, 0),
    "lit-before-data": (WARNING, lambda d, n: d.cycle(n).grayscale(A).cycle(9), 1, 0),
    "latch-while-lit": (WARNING, lambda d, new: d.grayscale(A).light(9).grayscale(new).cycle(9), B, A),
    "long-cycle": (WARNING, lambda d, n: d.grayscale(A).cycle(n), 4301, 4300),
    "no-grayscale-clock": (WARNING, lambda d, n: d.grayscale(A).wait(US).set(blank=0).wait(US).cycle(n), 0, 1),
    "missing-status-clock": (NOTE, lambda d, n: d.send(A).latch().clock("sclk", n).latch(), 192, 193),
    "latch-while-programming": (ERROR, latch_at, 1, 0),
    "programmed-before-data": (WARNING, lambda d, dc: (d.dot_correction(dc) if dc else d).program(), None, A),
}


def run(d, **options):
    chip = Tlc5940(**options)
    return chip, chip.run(d.take())


def found(d, **options):
    return run(d, **options)[0].findings.names()


@pytest.mark.parametrize("rule", CASES)
def test_a_rule_fires_on_a_small_waveform_and_not_on_its_twin(rule, driver):
    severity, waveform, bad, good = CASES[rule]
    chip, _ = run(waveform(driver(), bad))
    assert [(finding.name, finding.severity) for finding in chip.findings] == [(rule, severity)]
    assert found(waveform(driver(), good)) == set()


def test_no_rule_lacks_a_case():
    chip = Tlc5940()
    tested_apart = {"undriven-pin", "unused-dot-correction", "eeprom-worn"}
    assert {rule.name for rule in chip.rules} - {limit.rule.name for limit in chip.limits} == {*CASES, *tested_apart}


def test_a_pin_that_is_never_driven_is_an_error(driver):
    assert found(driver(gsclk=Z)) == {"undriven-pin"}


def test_pins_may_float_until_they_are_first_driven(driver):
    d = driver(xlat=Z, blank=Z, gsclk=Z, vprg_hv=X, dcprg=X).set(blank=0).wait(US).set(gsclk=0, xlat=0).wait(US)
    chip, result = run(d.set(blank=1, vprg_hv=0, dcprg=0).grayscale(A).cycle(20))
    assert not chip.findings
    assert result.cycles[-1].light_ps()[0, 0] == 200_000


def test_dot_correction_frames_are_96_bits_a_chip(driver):
    results = [found(driver(vprg=1).clock("sclk", n).latch(), chain=2) for n in (191, 192, 287, 288)]
    assert results == [{"short-frame"}, set(), {"surplus-bits"}, {"long-frame"}]


def test_clocks_given_in_the_wrong_mode_do_not_fill_a_frame(driver):
    assert found(driver().clock("sclk", 192).set(vprg=1).latch(), chain=2) == {"short-frame"}
    assert found(driver(vprg=1).clock("sclk", 192).set(vprg=0).latch()) == {"short-frame"}


def test_a_second_latch_with_no_clock_changes_nothing_and_after_the_status_clock_latches_status(driver):
    chip, _ = run(driver().send(A).latch().latch())
    assert (chip.latched["gs"].tolist(), len(chip.findings)) == (A, 0)
    assert found(driver().grayscale(A).latch()) == {"short-frame"}


def test_two_chips_sent_192_bits_stick_channels_22_to_29_on(driver):
    chip, _ = run(driver().grayscale(A).grayscale(A), chain=2)
    assert chip.findings.names() == {"short-frame"}
    assert chip.latched["gs"][:16].tolist() == A
    assert np.flatnonzero(chip.latched["gs"] == 4095).tolist() == list(range(22, 30))


def test_a_clock_during_the_latch_shifts_what_is_latched(driver):
    _, result = run(driver().send([1] * 16).set(sin=0).wait(US).set(xlat=1).clock("sclk", 1).set(xlat=0))
    assert [latch.values.tolist() for latch in result.latches] == [[2] * 16]


def test_light_from_a_dot_correction_register_never_written_is_warned_of_unless_all_is_dark(driver):
    assert found(driver(dcprg=1).grayscale(A).cycle(9)) == {"lit-before-data"}
    assert found(driver(dcprg=1).grayscale([0] * 16).cycle(9)) == set()


def test_latching_before_anything_was_shifted_writes_nothing(driver):
    assert found(driver().latch().cycle(9)) == {"lit-before-data"}


def test_a_frame_shifted_before_sin_was_driven_writes_nothing(driver):
    assert found(driver(sin=X).clock("sclk", 192).latch().cycle(9).set(sin=0)) == {"lit-before-data", "undriven-pin"}


def test_a_driver_with_no_dcprg_and_no_dot_correction_is_clean_and_at_full_current(driver):
    defaults = {name: pin.default for name, pin in Tlc5940().inputs.items() if pin.default is not None}
    chip, result = run(driver(**dict.fromkeys(defaults)).grayscale(A).cycle(20), tied=defaults)
    assert not chip.findings
    assert result.cycles[0].pulses.current.tolist() == [1.0] * 16


def test_dot_correction_that_a_tied_dcprg_never_selects_is_a_note(driver):
    assert found(driver().dot_correction(A), tied={"dcprg": 0}) == {"unused-dot-correction"}
    assert found(driver().dot_correction(A), tied={"dcprg": 1}) == set()


def test_a_grayscale_clock_that_stops_is_reported_from_the_second_idle_cycle(driver):
    def idle(cycles):
        d = driver().grayscale(A).cycle(9)
        for _ in range(cycles):
            d.set(blank=0).wait(US).set(blank=1).wait(US)
        return found(d)

    assert (idle(1), idle(2)) == (set(), {"no-grayscale-clock"})


def test_what_working_drivers_do_is_no_error_or_warning(driver):
    d = driver()
    for clocks, frame in ((4095, A), (256, B), (4096, A)):
        d.clock("sclk", 8).send(frame).latch().clock("gsclk", 3).cycle(clocks)
    chip, result = run(d)
    assert chip.findings.names() == chip.findings.names(NOTE) == {"surplus-bits"}
    assert [cycle.steps.tolist() for cycle in result.cycles] == [A, B, A]


def test_a_capture_that_starts_mid_frame_is_not_blamed(driver):
    d = (
        driver(blank=0, dcprg=1)
        .clock("gsclk", 9)
        .clock("sclk", 24)
        .latch()
        .clock("sclk", 1)
        .cycle(9)
        .grayscale(A)
        .cycle(20)
    )
    chip, result = run(d, from_power_up=False)
    assert not chip.findings
    assert result.latches[0].values.tolist() == [0, 0] + [UNKNOWN] * 14
    assert [(cycle.complete, cycle.steps[5]) for cycle in result.cycles] == [(False, UNKNOWN), (True, 6)]


def test_only_the_first_frame_of_a_capture_may_be_short(driver):
    assert found(driver().clock("sclk", 9).latch().clock("sclk", 9).latch(), from_power_up=False) == {"short-frame"}


def test_a_capture_that_starts_inside_a_latch_pulse_has_no_setup_to_judge(driver):
    trace = driver(blank=0, xlat=1).take()
    chip = Tlc5940(from_power_up=False)
    trace.waves["gsclk"] = Wave.of([0, 5_000], [0, 1])
    chip.run(trace)
    assert not chip.findings


@pytest.mark.parametrize("pin", ["sclk", "sin", "xlat", "blank", "gsclk", "vprg", "dcprg"])
def test_an_unseen_pin_is_blamed_on_nobody_and_its_light_is_never_made_up(pin, driver):
    trace = driver().dot_correction(A).grayscale(A).cycle(20).grayscale(B).cycle(60).take()
    del trace.waves[pin]
    chip = Tlc5940(unseen=[pin])
    result = chip.run(trace)
    assert not chip.findings
    assert len(result.cycles) == (0 if pin == "blank" else 2)
    assert all(np.isnan(cycle.light_ps()).all() for cycle in result.cycles)


@pytest.mark.parametrize("pin", ["sclk", "xlat", "vprg"])
def test_a_floating_serial_pin_makes_the_next_latch_unknown(pin, driver):
    chip, _ = run(driver().send(A).wait(US).set(**{pin: X}).wait(US).set(**{pin: 0}).latch())
    assert "floating-pin" in chip.findings.names(ERROR)
    assert chip.latched["gs"].tolist() == [UNKNOWN] * 16


@pytest.mark.parametrize("pin", ["gsclk", "blank"])
def test_a_floating_counter_pin_makes_that_cycle_unknown_but_for_dark_channels(pin, driver):
    levels = [0] + [9] * 15
    d = driver().grayscale(levels).light(3).wait(US).set(**{pin: Z}).wait(US).set(**{pin: 0}).cycle(20).cycle(20)
    assert [cycle.steps.tolist() for cycle in run(d)[1].cycles] == [[0] + [UNKNOWN] * 15, levels]


@pytest.mark.parametrize(
    "option", [{"lod_sampling": "both"}, {"initial_eeprom": [1]}, {"initial_eeprom": [64] * 16}, {"xerr_delay_ps": 0}]
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        Tlc5940(**option)


@pytest.mark.parametrize(("chain", "holds"), [(1, "one chip holds 192"), (2, "2 chips hold 384")])
def test_a_short_frame_is_reported_with_the_length_that_was_due(driver, chain, holds):
    (finding,) = run(driver().clock("sclk", 100).latch(), chain=chain)[0].findings
    assert finding.message == f"XLAT rose after 100 grayscale clocks, and {holds} bits"


@pytest.mark.parametrize(("before", "after", "severity"), [(100, 95, ERROR), (100, 96, WARNING), (1, 190, ERROR)])
def test_clocks_in_both_modes_are_no_frame_although_a_chip_may_take_them(driver, before, after, severity):
    pins = driver(vprg=1).clock("sclk", before).wait(US).set(vprg=0).wait(US).clock("sclk", after).latch()
    assert [(f.name, f.severity) for f in run(pins)[0].findings] == [("short-frame", severity)]
