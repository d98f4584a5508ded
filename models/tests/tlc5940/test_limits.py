"""TLC5940 §6.3. The figures here are typed from the datasheet, not taken from the model."""

import pytest

from tlcmodels import MS, NS, US, Severity
from tlcmodels.tlc5940 import Tlc5940, Tlc5940Ep

ZEROS = [0] * 16
LONG = 100 * NS


def edges(d, first, gap, second):
    return d.set(**first).wait(gap).set(**second).wait(LONG)


def period(d, pin, gap):
    return edges(d.set(**{pin: 1}).wait(16_500), {pin: 0}, gap - 16_500, {pin: 1})


def frame_but_one(d):
    return d.clock("sclk", 191).wait(LONG).set(sclk=1).wait(LONG)


CASES = {
    "fsclk": (33_334, lambda d, t: period(d, "sclk", t)),
    "fgsclk": (33_334, lambda d, t: period(d, "gsclk", t)),
    "twh0": (16 * NS, lambda d, t: d.pulse("sclk", t)),
    "twl0": (16 * NS, lambda d, t: edges(d.set(sclk=1).wait(LONG), {"sclk": 0}, t, {"sclk": 1})),
    "twh1": (16 * NS, lambda d, t: d.pulse("gsclk", t)),
    "twl1": (16 * NS, lambda d, t: edges(d.set(gsclk=1).wait(LONG), {"gsclk": 0}, t, {"gsclk": 1})),
    "twh2": (20 * NS, lambda d, t: d.pulse("xlat", t)),
    "twh3": (20 * NS, lambda d, t: d.set(blank=0).pulse("blank", t)),
    "tsu0": (5 * NS, lambda d, t: edges(d, {"sin": 1}, t, {"sclk": 1})),
    "tsu1": (10 * NS, lambda d, t: edges(frame_but_one(d), {"sclk": 0}, t, {"xlat": 1})),
    "tsu2": (10 * NS, lambda d, t: edges(d, {"vprg": 1}, t, {"sclk": 1})),
    "tsu4": (10 * NS, lambda d, t: edges(d, {"blank": 0}, t, {"gsclk": 1})),
    "tsu5": (30 * NS, lambda d, t: edges(d.send(ZEROS).set(blank=0).wait(LONG), {"xlat": 1}, t, {"gsclk": 1})),
    "tsu6": (1 * MS, lambda d, t: d.program(setup_ps=t)),
    "th0": (3 * NS, lambda d, t: edges(d, {"sclk": 1}, t, {"sin": 1})),
    "th1": (10 * NS, lambda d, t: edges(d.set(xlat=1).wait(LONG), {"xlat": 0}, t, {"sclk": 1})),
    "th2": (10 * NS, lambda d, t: edges(d, {"sclk": 1}, t, {"vprg": 1})),
    "th3": (10 * NS, lambda d, t: edges(d.set(xlat=1).wait(LONG), {"xlat": 0}, t, {"vprg": 1})),
    "th4": (10 * NS, lambda d, t: edges(d.set(blank=0).wait(LONG), {"gsclk": 1}, t, {"blank": 1})),
    "th5": (1 * MS, lambda d, t: d.program(hold_ps=t)),
    "tprog": (20 * MS, lambda d, t: d.program(write_ps=t)),
}


def run(d, **options):
    chip = Tlc5940(**options)
    chip.run(d.take())
    return chip


@pytest.mark.parametrize("chip", [Tlc5940, Tlc5940Ep])
@pytest.mark.parametrize("rule", CASES)
def test_a_limit_passes_when_met_exactly_and_fails_one_picosecond_short(chip, rule, driver, at_the_limit):
    min_ps, waveform = CASES[rule]
    at_the_limit(chip, rule, min_ps, lambda gap: waveform(driver(), gap).take())


def test_no_limit_lacks_a_case():
    assert {limit.rule.name for limit in Tlc5940(chain=2).limits} == {*CASES, "tsu3", "tsulod", "chain-too-fast"}


def test_vprg_has_the_same_setup_when_it_falls(driver, at_the_limit):
    at_the_limit(Tlc5940, "tsu2", 10 * NS, lambda gap: edges(driver(vprg=1), {"vprg": 0}, gap, {"sclk": 1}).take())


@pytest.mark.parametrize("vprg", [0, 1])
def test_vprg_is_set_10_ns_before_xlat(vprg, driver, at_the_limit):
    # With SCLK recorded, a latch so soon after the change would be a short frame as well.
    def waveform(gap):
        return edges(driver(vprg=1 - vprg, sclk=None), {"vprg": vprg}, gap, {"xlat": 1}).take()

    at_the_limit(lambda: Tlc5940(unseen=["sclk"]), "tsu3", 10 * NS, waveform)


@pytest.mark.parametrize(
    ("chain", "gap", "found"), [(2, 35_000, set()), (2, 34_999, {"chain-too-fast"}), (1, 34_999, set())]
)
def test_a_chain_needs_tpd0_and_tsu0_in_each_sclk_period(chain, gap, found, driver):
    assert run(period(driver(), "sclk", gap), chain=chain).findings.names() == found


@pytest.mark.parametrize(("gap", "found"), [(1510 * NS, set()), (1510 * NS - 1, {"tsulod"})])
def test_sampling_lod_before_it_is_valid_is_a_note(gap, found, driver):
    chip = run(edges(driver().send(ZEROS).latch().set(blank=0).wait(LONG), {"gsclk": 1}, gap, {"sclk": 1}))
    assert chip.findings.names() == chip.findings.names(Severity.NOTE) == found


@pytest.mark.parametrize("levels", [{"blank": 1}, {"blank": 0, "vprg": 1}])
@pytest.mark.parametrize(("gap", "found"), [(30 * NS, set()), (30 * NS - 1, {"tsu5"})])
def test_tsu5_is_a_note_while_blanked_and_for_dot_correction(levels, gap, found, driver):
    chip = run(
        edges(
            driver().grayscale(ZEROS).set(**levels).wait(LONG).clock("sclk", 192).wait(LONG),
            {"xlat": 1},
            gap,
            {"gsclk": 1},
        )
    )
    assert chip.findings.names() - {"long-frame", "unused-dot-correction"} == found
    assert chip.findings.errors == []


@pytest.mark.parametrize("resolution_ps", [0, 60 * NS])
def test_sclk_still_high_when_xlat_rises_breaks_tsu1(resolution_ps, driver):
    chip = run(frame_but_one(driver()).latch().set(sclk=0), resolution_ps=resolution_ps)
    assert chip.findings.names(Severity.ERROR) == {"tsu1"}
    assert chip.margins["tsu1"].slack_ps < 0


def test_vprg_changing_inside_the_latch_pulse_breaks_th3_and_spoils_both_registers(driver):
    d = driver().dot_correction([9] * 16).send([7] * 16).wait(LONG)
    chip = run(edges(d.set(xlat=1).wait(LONG), {"vprg": 1}, LONG, {"xlat": 0}))
    assert chip.findings.names(Severity.ERROR) == {"th3"}
    assert chip.latched["dc"].tolist() == [-1] * 16


def test_dcprg_high_before_22_volts_or_after_it_breaks_tsu6_and_th5(driver):
    chip = run(driver(vprg=1, dcprg=1).wait(5 * MS).pulse("vprg_hv", 30 * MS, 5 * MS).set(dcprg=0))
    assert chip.findings.names(Severity.ERROR) == {"tsu6", "th5"}


def test_dcprg_is_free_while_vprg_is_at_logic_levels(driver):
    assert not run(driver().set(vprg=1).pulse("dcprg").set(vprg=0)).findings


@pytest.mark.parametrize(("resolution_ps", "severity"), [(0, Severity.ERROR), (60 * NS, Severity.UNDECIDED)])
def test_gsclk_in_the_same_sample_as_blank_is_undecided_and_at_the_same_instant_an_error(
    resolution_ps, severity, driver
):
    chip = run(driver().grayscale(ZEROS).set(blank=0, gsclk=1).wait(US), resolution_ps=resolution_ps)
    assert [(found.name, found.severity) for found in chip.findings] == [("tsu4", severity)]


def test_a_message_says_what_happened_when_and_what_was_needed(driver):
    (found,) = run(driver().pulse("xlat", 15 * NS)).findings
    assert str(found) == "error twh2 at 1.200 µs: XLAT rose 15 ns before XLAT fell, needs 20 ns (TLC5940 §6.3)"
