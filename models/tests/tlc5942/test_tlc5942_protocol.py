"""Each protocol rule with a waveform that breaks it and a twin that does not."""

import pytest

from tlcmodels import NS, US, Severity, Trace, Z
from tlcmodels.tlc5942 import Tlc5942


def run_without(unseen, pins):
    trace, chip = pins.take(), Tlc5942(unseen=unseen)
    return chip, chip.run(Trace({p: w for p, w in trace.waves.items() if p not in unseen}, trace.end_ps))


def found(pins, **options):
    chip = Tlc5942(**options)
    chip.run(pins.take())
    assert chip.findings.names() <= {rule.name for rule in chip.rules}
    return {f.name: f.severity.value for f in chip.findings}


def sent(pins, port, clocks):
    return pins.clock(f"{port}sclk", clocks).pulse(f"x{port}lat")


@pytest.mark.parametrize(("port", "bits"), [("gs", 384), ("dc", 224)])
def test_one_bit_too_few_is_a_short_frame(driver, port, bits):
    assert found(sent(driver(), port, bits - 1), chain=2) == {"short-frame": "error"}
    assert found(sent(driver(), port, bits), chain=2) == {}


def test_a_latch_with_no_clocks_is_not_short(driver):
    assert found(driver().load(1).pulse("xgslat").pulse("xdclat")) == {}


@pytest.mark.parametrize(("early", "expected"), [(174, {}), (175, {"short-frame": "error"})])
def test_a_frame_that_status_overwrites_is_short(driver, early, expected):
    pins = driver().send_gs(0).wait(US).set(xgslat=1).wait(US).clock("gssclk", early).set(xgslat=0).wait(US)
    assert found(sent(pins, "gs", 192 - early)) == expected


def test_only_the_first_latch_of_a_running_capture_may_be_short(driver):
    assert found(sent(driver(), "gs", 50), from_power_up=False) == {}
    assert found(sent(sent(driver(), "gs", 50), "gs", 50), from_power_up=False) == {"short-frame": "error"}


def test_a_frame_short_by_a_clock_in_the_same_sample_as_the_last_latch_is_undecided(driver):
    pins = driver().send_gs(0).wait(US).set(xgslat=1, gssclk=1).wait(US).set(xgslat=0, gssclk=0).wait(US)
    assert found(sent(pins, "gs", 191), resolution_ps=50 * NS)["short-frame"] == "undecided"


def test_a_chip_of_surplus_bits_is_a_long_frame_on_the_dc_port_only(driver):
    assert found(sent(driver(), "dc", 336), chain=2) == {"long-frame": "warning"}
    assert found(sent(driver(), "dc", 335), chain=2) == {"surplus-bits": "note"}
    assert found(sent(driver(), "dc", 448), chain=2) == {}, "dot correction may be sent twice"
    assert found(sent(driver(), "gs", 4096)) == {}


def test_outputs_must_not_run_before_both_latches_are_written(driver):
    warned = {"lit-before-data": "warning"}
    assert found(driver().dc(127).cycle(5)) == warned
    assert found(driver().gs(1).cycle(5)) == warned
    assert found(driver().pulse("xdclat").gs(1).cycle(5)) == warned
    assert found(driver().gs(0).cycle(5)) == {}
    assert found(driver().load(1).cycle(5)) == {}
    assert found(driver().cycle(5), from_power_up=False) == {}


@pytest.mark.parametrize(
    ("clocks", "value", "expected"),
    [
        (4095, 4095, {"latch-while-lit": "warning"}),
        (4095, 4094, {"latch-while-lit": "note"}),
        (4095, 5, {}),
        (4096, 4095, {}),
    ],
)
def test_changed_grayscale_must_not_be_latched_in_mid_cycle(driver, clocks, value, expected):
    assert found(driver().load(5).set(blank=0).clock("gssclk", clocks - 192).gs(value)) == expected


def test_over_five_per_cent_more_clocks_is_a_long_cycle(driver):
    assert found(driver().load(5).cycle(4301)) == {"long-cycle": "warning"}
    assert found(driver().load(5).cycle(4300).cycle(4095).cycle(16)) == {}


def test_blank_must_not_cycle_without_clocks(driver):
    def idle(pins):
        return pins.set(blank=0).wait(US).set(blank=1).wait(US)

    assert found(idle(idle(driver().load(5)))) == {"no-grayscale-clock": "warning"}
    assert found(idle(idle(driver().load(5)).cycle(3))) == {}


def test_an_input_must_not_float_once_driven(driver):
    assert found(driver().set(xdclat=Z)) == {"floating-pin": "error"}
    assert found(driver(xdclat=Z).set(xdclat=0)) == {}


@pytest.mark.parametrize(("wait_ps", "expected"), [(140 * NS - 1, {"row-bleed": "note"}), (140 * NS, {})])
def test_the_next_row_must_wait_for_the_last_group(driver, wait_ps, expected):
    pins = driver(row=1).load(4095).set(blank=0).clock("gssclk", 9).set(blank=1).wait(wait_ps).set(row=2).wait(US)
    assert found(pins, rows=2) == expected


@pytest.mark.parametrize("unseen", [["dcsclk", "dcsin", "xdclat"], ["gssin"], ["gssclk"], ["xgslat"], ["blank"]])
def test_nobody_is_blamed_for_pins_that_were_not_recorded(driver, unseen):
    chip, result = run_without(unseen, driver().load(7).cycle(9).cycle(9))
    assert not chip.findings.of(*Severity)
    assert {int(c.steps[0]) for c in result.cycles} == {"dcsclk": {7}, "blank": set()}.get(unseen[0], {-1})


def test_cycles_cut_by_either_end_of_a_capture_are_incomplete(driver):
    pins = driver(blank=0).cycle(9).cycle(9).set(blank=0).clock("gssclk", 9)
    assert [c.complete for c in Tlc5942(from_power_up=False).run(pins.take()).cycles] == [False, True, False]


def test_outputs_at_grayscale_0_need_no_dot_correction_yet(driver):
    chip = Tlc5942()
    chip.run(driver().gs(0).cycle().take())
    assert "lit-before-data" not in chip.findings.names()


def test_a_sampled_frame_one_clock_short_is_an_error_if_no_clock_met_the_latch_before(driver):
    chip = Tlc5942(resolution_ps=1)
    chip.run(driver().dc(127).shift("dcsclk", "dcsin", [1] * 111).pulse("xdclat").take())
    assert {finding.name for finding in chip.findings.errors} == {"short-frame"}


@pytest.mark.parametrize(("unseen", "driven"), [("xgslat", {"dcsout"}), ("xdclat", {"gssout", "dcsout"})])
def test_only_gssout_depends_on_a_latch_pin_being_recorded(driver, unseen, driven):
    _, result = run_without([unseen], driver().load(0x555).load(0x555).wait(US))
    assert {pin for pin, wave in result.outputs.items() if 1 in wave.values} == driven
