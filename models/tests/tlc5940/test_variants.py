"""The TLC5941 and TLC59401: a TLC5940 with MODE for VPRG, and no EEPROM."""

import pytest

from tlcmodels import NS, US, Trace
from tlcmodels.tlc5940 import Tlc5940, Tlc5941, Tlc59401

pytestmark = pytest.mark.parametrize("chip", [Tlc5941, Tlc59401])
RAMP = list(range(1, 17))


def run(chip, d, **options):
    trace, model = d.take(), chip(**options)
    waves = {pin.replace("vprg", "mode"): wave for pin, wave in trace.waves.items()}
    return model, model.run(Trace({pin: waves[pin] for pin in model.inputs}, trace.end_ps))


def test_mode_stands_for_vprg_and_is_taken_as_low_if_absent(chip):
    model = chip()
    assert model.pins.keys() == Tlc5940().pins.keys() - {"vprg", "vprg_hv", "dcprg"} | {"mode"}
    assert (chip.mode_pin, model.pins["mode"].default, "vprg" in model.pins["mode"].aliases) == ("mode", 0, True)
    assert {link.register: link.when for link in chip.links} == {"gs": {"mode": 0}, "dc": {"mode": 1}}


def test_dot_correction_always_comes_from_the_register(chip, driver):
    model, result = run(chip, driver().grayscale(RAMP).dot_correction(RAMP).cycle(20))
    assert result.cycles[0].pulses.current.tolist() == [value / 63 for value in RAMP]
    assert not model.findings
    assert run(chip, driver().grayscale(RAMP).cycle(20))[0].findings.names() == {"lit-before-data"}


@pytest.mark.parametrize("option", [{"initial_eeprom": [1] * 16}, {"initial_eeprom_writes": 1}])
def test_there_is_no_eeprom(chip, option):
    with pytest.raises(ValueError, match=f"the {chip.name.upper()} has no EEPROM"):
        chip(**option)
    assert (chip.has_eeprom, Tlc5940.has_eeprom) == (False, True)


def test_the_rules_are_the_tlc5940s_without_those_of_the_eeprom(chip):
    gone = {"tsu6", "th5", "tprog", "eeprom-worn", "programmed-before-data", "latch-while-programming"}
    names = {rule.name for rule in Tlc5940(chain=2).rules} - gone - {"unused-dot-correction"}
    assert {rule.name for rule in chip(chain=2).rules} == names | {"dc-before-gs"}
    assert [rule for rule in chip().rules if "VPRG" in rule.cure] == []


def test_a_finding_names_mode_and_cites_the_tlc5941s_datasheet(chip, driver):
    (found,) = run(chip, driver().set(vprg=1).wait(9 * NS).set(sclk=1).wait(US))[0].findings
    source = {Tlc5941: "", Tlc59401: "TLC59401, inferred from "}[chip] + "TLC5941 Recommended Operating Conditions"
    assert str(found) == f"error tsu2 at 1.000 µs: MODE changed 9 ns before SCLK rose, needs 10 ns ({source})"
    assert "MODE" in found.rule.cure


def test_every_finding_is_one_of_the_variants_own_rules(chip, driver):
    d = driver().light(4400).clock("sclk", 9).latch().set(xlat=1).wait(US).set(vprg=1).clock("sclk", 1).set(xlat=0)
    model, _ = run(chip, d)
    assert {"short-frame", "long-cycle", "th3", "clock-during-latch", "lit-before-data"} <= model.findings.names()
    assert {f.rule.source for f in model.findings} <= {rule.source for rule in model.rules}
    assert not [f for f in model.findings if "VPRG" in f.message]


def test_a_first_bit_at_risk_is_a_warning(chip, driver):
    (found,) = run(chip, driver().grayscale(RAMP).dot_correction([63] * 16))[0].findings
    assert (found.name, found.severity.value) == ("first-bit-at-risk", "warning")


@pytest.mark.parametrize(("vcc", "most"), [(3.0, (80, 80)), (3.6, (80, 80)), (3.61, (80, 120))])
def test_the_most_current_is_the_front_pages(chip, vcc, most):
    assert chip.electrical.current_limits_ma(vcc, 25)[1] == most[chip is Tlc59401]


def test_grayscale_must_be_the_first_data_after_power_up(chip, driver, said):
    def first_latch_is_dc():
        return driver().dot_correction(RAMP).dot_correction(RAMP).grayscale(RAMP).dot_correction(RAMP)

    model, result = run(chip, first_latch_is_dc())
    assert said(model) == [("warning", "dc-before-gs", result.latches[0].time_ps, 1)]
    assert not run(chip, first_latch_is_dc(), from_power_up=False)[0].findings
    (plain := Tlc5940()).run(first_latch_is_dc().take())
    assert not plain.findings


def test_the_current_follows_dot_correction_within_a_microsecond(chip, driver):
    pins = driver().grayscale([4095] * 16).dot_correction([21] * 16).light(2).dot_correction([0] * 16)
    _, result = run(chip, pins.wait(US).set(blank=1))
    pulses = result.cycles[0].pulses
    assert pulses.off_ps[(pulses.channel == 0) & (pulses.current > 0)].tolist() == [result.latches[-1].time_ps + US]


def test_the_junction_and_the_packages_are_the_tlc5941s(chip):
    assert chip.electrical.max_junction_c == 125
    stated = {name: package.stated_c_per_w for name, package in chip.electrical.packages.items()}
    assert stated == {"htssop": 31.58, "htssop-unsoldered": 0, "qfn": 35.9, "pdip": 48}
