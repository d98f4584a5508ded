"""What the checker has to work out: it neither passes in silence what it cannot know, nor blames the driver for it."""

import numpy as np
import pytest

from tlcmodels import NS, US, Stimulus, Trace, Wave, Z, serial_bits

ONE = [40] * 16


def gaps(result):
    return " ".join(result["not_checked"])


@pytest.mark.parametrize(("bits", "chips"), [(10, 2), (16, 3)])
def test_words_of_the_wrong_width_are_not_taken_for_padding(check, files, driver, bits, chips):
    result = check(files.vcd(driver().load(ONE * 2, bits).light().take()))
    assert (result["chain"], result.rules("error")) == (chips, {"short-frame"})


def test_a_driver_that_shows_nothing_gets_no_plain_pass(check, files, driver):
    for pins in (driver(vprg=1).show(ONE), driver().load(ONE)):
        assert "never-lit" in check(files.vcd(pins.take())).rules()
    assert check(files.vcd(driver().load(ONE).wait(2000 * US).take())).status == 1
    assert check(files.sr(driver().load(ONE).take())).status == 3


def test_an_undecided_limit_qualifies_the_verdict(check, files, driver):
    path = files.sr(driver().send(ONE).pulse("xlat", 20 * NS).light().take(), period_ps=10 * NS)
    assert check(path, text=True).out.splitlines()[-1] == "PASS: no error in what could be checked, 1 undecided"


def test_pulses_of_one_sample_are_stated(check, files, good):
    assert "some on SCLK, GSCLK" in gaps(check(files.sr(good, period_ps=100 * NS)))
    assert gaps(check(files.sr(good))) == ""


def test_a_short_frame_may_be_dot_correction_if_vprg_was_not_recorded(check, files, driver):
    result = check(files.vcd(driver().load(ONE, bits=6).show(ONE).take()))
    assert (result.status, result.rules("undecided")) == (3, {"short-frame"})
    assert "VPRG was not recorded" in gaps(result)


def test_a_first_frame_that_lacks_a_whole_chip_was_not_cut(check, files, driver):
    trace = files.trimmed(driver().show(ONE, ONE * 2, ONE * 2).take(), US)
    assert check(files.vcd(trace)).rules("error") == {"short-frame"}


def test_a_latch_from_a_floating_pin_does_not_double_the_chain(check, files, driver):
    assert check(files.vcd(driver(xlat=Z).show(ONE, ONE).take()))["chain"] == 1


def test_a_pwm_cycle_of_whole_chips_does_not_lengthen_the_chain(check, files):
    pins = Stimulus(gssclk=0, gssin=0, xgslat=0, blank=1).wait(US)
    for surplus in (0, 576, 576):
        pins.set(blank=int(not surplus)).shift("gssclk", "gssin", [0] * surplus + serial_bits(ONE, 12))
        pins.wait(US).set(blank=1).pulse("xgslat").wait(US)
    result = check(files.vcd(pins.take()), chip="tlc5942")
    assert (result["chain"], result.rules()) == (1, set())


@pytest.mark.parametrize("cycles", [1, 3])
@pytest.mark.parametrize("missed_clocks", [3, 100])
def test_a_dump_trimmed_in_a_cycle_is_not_lit_before_data(check, files, driver, cycles, missed_clocks):
    pins = driver().load(ONE)
    for _ in range(cycles):
        pins.light(256).load(ONE, lead=1)
    trace = pins.take()
    start = int(trace.waves["gsclk"].times[2 * missed_clocks]) + 10 * NS
    assert check(files.vcd(files.trimmed(trace, start))).rules() == set()


def racing(driver, lead_ps):
    """BLANK falls this long before GSCLK rises."""
    pins = driver().load(ONE)
    for _ in range(8):
        pins.set(blank=0).wait(lead_ps)
        for _ in range(40):
            pins.set(gsclk=1).wait(250 * NS).set(gsclk=0).wait(250 * NS)
        pins.set(blank=1).wait(US)
    return pins.take()


def test_a_csv_whose_clock_slips_against_its_grid_was_sampled(check, files, driver):
    trace, step_ps = racing(driver, 12 * NS), 10**6 / 24
    waves = {p: Wave(np.rint(np.ceil(w.times * 1.003 / step_ps) * step_ps), w.values) for p, w in trace.waves.items()}
    result = check(files.write("wave.csv", files.saleae_text(Trace(waves, trace.end_ps))))
    assert (result.status, result["sample_rate_hz"]) == (0, 24e6)
    assert "tsu4" in result.rules("undecided")


def test_a_csv_that_only_lies_on_a_grid_asks_for_its_rate(check, files, driver):
    result = check(files.write("wave.csv", files.saleae_text(racing(driver, 0))), text=True)
    assert result.status == 3 and "error tsu4" in result.out and "--sample-rate 20MHz" in result.out


def scan(rows):
    """A TLC5920 scan that changes rows without blanking."""
    pins = Stimulus(sclk=0, sin=0, latch=0, blank=1, csel0=0, csel1=0).wait(US)
    for row in range(rows):
        pins.shift("sclk", "sin", [n == row for n in range(16)], 400 * NS).pulse("latch").wait(US)
        pins.set(csel0=row & 1, csel1=row >> 1, blank=0).wait(20 * US)
    return pins.take()


def test_part_of_an_optional_bus_is_used(check, files):
    result = check(files.vcd(scan(4)), chip="tlc5920")
    assert (result["pins"]["csel"], result.rules()) == ("csel0,csel1,0", {"ghost-light"})


def test_probes_that_may_be_an_assumed_pin_are_stated(check, files):
    trace = files.renamed(scan(4), lambda pin: {"csel0": "A", "csel1": "B"}.get(pin, pin))
    assert "what A, B did" in gaps(check(files.sr(trace), chip="tlc5920"))
