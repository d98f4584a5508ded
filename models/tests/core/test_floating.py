"""X and Z on the inputs of any chip."""

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, Severity, Stimulus, Trace, X, Z, model_class
from tlcmodels.tlc5920 import Tlc5920
from tlcmodels.trace import all_x, all_z, parse_value

ON_INPUTS = ("floating-pin", "undriven-pin")


def run(pins, **options):
    chip = pins.chip(**options)
    chip.run(pins.wait(US).take())
    return chip


def found(pin, changes, **options):
    tied = {"sclk": 0, "sin": 0, "latch": 0, "blank": 1, "csel": 0, "dsel_n": 0}
    del tied[pin]
    chip = Tlc5920(tied=tied, **options)
    chip.run(Trace.from_changes((time, pin, parse_value(value)) for time, value in changes.items()))
    return [(f.severity.value, f.message, f.first_ps, f.count) for f in chip.findings]


def test_a_pin_that_goes_from_x_to_z_has_floated_once():
    changes = {0: "1", 10: "x", 20: "z", 30: "0", 40: "z"}
    assert found("dsel_n", changes) == [("error", "DSEL_N went to X after it had been driven", 10, 2)]


def test_one_bit_of_a_vector_may_float_while_another_is_first_driven():
    assert found("csel", {0: "z10", 10: "1z0"}) == [("error", "CSEL went to 1Z0 after it had been driven", 10, 1)]


def test_on_an_idle_data_pin_z_is_a_warning_and_x_a_note():
    assert found("sin", {0: "1", 10: "x", 20: "0", 30: "z", 40: "0", 50: "x"}) == [
        ("warning", "SIN went to Z after it had been driven", 30, 1),
        ("note", "SIN went to X after it had been driven", 10, 2),
    ]


@pytest.mark.parametrize(
    ("changes", "what"),
    [
        ({0: "11z"}, "bit 0 of SIN"),
        ({0: "zz1", 5: "zz0"}, "bit 1 of SIN"),
        ({0: "z11"}, "bit 2 of SIN"),
        ({0: "zzz"}, "SIN"),
    ],
)
def test_the_first_bit_that_is_never_driven_is_named(changes, what):
    assert found("sin", changes, lanes=3) == [("error", f"{what} was never driven", 0, 1)]


def test_a_trace_with_no_changes_takes_no_time():
    assert Trace.from_changes([]).end_ps == 0


@pytest.mark.parametrize("unknown", [X, Z])
@pytest.mark.latch_pin
def test_an_unknown_data_bit_is_an_error_at_the_latch_that_keeps_it(any_driver, said, unknown):
    pins = any_driver().send(1, any_driver.link.depth - 1).send(unknown, 1).set(**{any_driver.link.data: 0})
    latch_ps = pins.now_ps + 200 * NS
    chip = run(pins.pulse(pins.link.latch).pulse(pins.link.latch))
    assert said(chip)[0] == ("error", "floating-pin", latch_ps, 1)
    assert pins.link.data.upper() in chip.findings.errors[0].message


@pytest.mark.latch_pin
def test_an_unknown_data_bit_that_falls_off_the_end_does_no_harm(any_driver, same_however_cut):
    trace = any_driver().send(X, 1).load().send(1, 1).pulse(any_driver.link.latch).wait(US).take()
    chip, _ = same_however_cut(any_driver.chip, trace, 0, cuts=8)
    assert [f.severity for f in chip.findings if f.name in ON_INPUTS] == [Severity.NOTE]


@pytest.mark.parametrize(
    ("from_power_up", "unknown", "warned"), [(True, all_x, 1), (False, all_x, 0), (False, all_z, 1)]
)
@pytest.mark.latch_pin
def test_data_that_was_never_driven_is_latched_with_a_warning(any_driver, said, from_power_up, unknown, warned):
    data = any_driver.link.data
    pins = any_driver(**{data: unknown(any_driver.chip().pins[data].width)})
    latch_ps = pins.clock(pins.link.clock, pins.link.depth).now_ps + 200 * NS
    chip = run(pins.pulse(pins.link.latch).set(**{data: 0}), from_power_up=from_power_up)
    assert said(chip, *ON_INPUTS) == [("warning", "undriven-pin", latch_ps, 1)] * warned


@pytest.mark.latch_pin
def test_x_on_data_that_had_been_driven_counts_in_mid_run_too(any_driver):
    assert run(any_driver().load(X), from_power_up=False).findings.names(Severity.ERROR) == {"floating-pin"}


@pytest.mark.latch_pin
def test_blank_must_be_driven_once_the_outputs_could_be_on(any_driver, said, same_however_cut):
    clock = any_driver.chip.grayscale_clock or any_driver.link.latch
    trace = any_driver(blank=Z).clock(clock, 3).set(blank=1).clock(clock, 2).take()
    chip, _ = same_however_cut(any_driver.chip, trace, 0, cuts=8)
    assert said(chip, *ON_INPUTS) == [("warning", "undriven-pin", US + 100 * NS, 3)]
    assert chip.findings.warnings[0].message == "BLANK was not yet driven when the outputs could be on"


@pytest.mark.parametrize(("from_power_up", "level", "warned"), [(True, X, 1), (False, X, 0), (False, Z, 1)])
@pytest.mark.latch_pin
def test_a_latch_pin_must_be_driven_while_its_clock_runs(any_driver, said, from_power_up, level, warned):
    link = any_driver.link
    chip = run(any_driver(**{link.latch: level}).send(1, 2).set(**{link.latch: 0}), from_power_up=from_power_up)
    assert said(chip, *ON_INPUTS) == [("warning", "undriven-pin", US + 100 * NS, 2)] * warned


@pytest.mark.latch_pin
def test_a_clock_must_be_driven_when_its_latch_rises(any_driver, said):
    link = any_driver.link
    chip = run(any_driver(**{link.clock: Z}).pulse(link.latch).set(**{link.clock: 0}))
    assert said(chip, *ON_INPUTS) == [("warning", "undriven-pin", US + 200 * NS, 1)]
    assert (
        chip.findings.warnings[0].message == f"{link.clock.upper()} was not yet driven when {link.latch.upper()} rose"
    )


@pytest.mark.latch_pin
def test_every_control_pin_matters_as_blank_falls_and_none_in_the_dark(any_driver, said):
    data = {link.data for link in any_driver.chip.links}
    for name, pin in any_driver.chip().inputs.items():
        if name not in {*data, "blank"}:
            dark, lit = (any_driver(**{name: all_x(pin.width)}).set(blank=blank).wait(US) for blank in (1, 0))
            assert said(run(dark.set(**{name: 0})), *ON_INPUTS) == [], name
            assert said(run(lit.set(**{name: 0})), *ON_INPUTS) == [("warning", "undriven-pin", US, 1)], name


@pytest.mark.latch_pin
def test_a_pin_that_is_first_driven_with_the_clock_edge_was_in_time(any_driver, said):
    link = any_driver.link
    assert said(run(any_driver(**{link.latch: X}).set(**{link.latch: 0, link.clock: 1})), *ON_INPUTS) == []


@pytest.mark.latch_pin
def test_a_pin_that_is_tied_or_unseen_is_not_watched(any_driver, said):
    for options in ({"unseen": ["blank"]}, {"tied": {"blank": 1}}):
        assert said(run(any_driver().set(blank=Z).load(), **options), *ON_INPUTS) == []


def setup_of(chip, link):
    return next(x for x in chip().limits if (x.first.pin, x.second.pin) == (link.data, link.clock))


@pytest.mark.parametrize("level", [0, 1])
def test_data_that_leaves_x_has_a_setup_time(any_driver, at_the_limit, level):
    link, chip = any_driver.link, any_driver.chip
    limit = setup_of(chip, link)

    def waveform(gap_ps):
        pins = any_driver(**{link.data: X}).set(**{link.data: level}).wait(gap_ps).set(**{link.clock: 1})
        return pins.wait(US).take()

    at_the_limit(chip, limit.rule.name, limit.min_ps, waveform)


@pytest.mark.parametrize("opens_ps", [0, US])
def test_the_levels_that_a_trace_opens_with_are_no_edges(any_driver, opens_ps):
    trace = any_driver().wait(1 - US).set(**{any_driver.link.clock: 1}).wait(US).take()
    later = {pin: type(wave)(wave.times + opens_ps, wave.values) for pin, wave in trace.waves.items()}
    chip = any_driver.chip()
    chip.run(*Trace(later, trace.end_ps + opens_ps).cut([1]))
    assert not chip.findings


@pytest.mark.parametrize(("level", "runt"), [(1, True), (0, False)])
def test_a_clock_that_rises_out_of_x_begins_a_pulse_and_one_that_is_reset_does_not(any_driver, level, runt):
    clock = any_driver.link.clock
    chip = run(any_driver(**{clock: X}).set(**{clock: level}).wait(NS).set(**{clock: 1 - level}))
    assert [(f.name[:3], f.first_ps) for f in chip.findings.errors] == [("twh", US)] * runt


def test_blank_that_falls_out_of_x_has_a_setup_time(any_driver):
    clock = any_driver.chip.grayscale_clock or pytest.skip("the chip has no grayscale clock")
    chip = run(any_driver(blank=X).set(blank=0).wait(9 * NS).set(**{clock: 1}))
    assert [(f.name[:3], f.first_ps) for f in chip.findings.errors] == [("tsu", US)]
    assert not run(any_driver(blank=X).set(blank=1).wait(9 * NS).set(**{clock: 1})).findings.errors


@pytest.mark.parametrize("unknown", [X, Z])
def test_data_that_stays_unknown_through_a_whole_batch_is_blamed_as_well(any_driver, said, unknown):
    pins, chip = any_driver().set(**{any_driver.link.data: unknown}).wait(US), any_driver.chip()
    chip.feed(pins.take())
    chip.run(pins.clock(pins.link.clock, pins.link.depth).latch().take())
    assert said(chip)[0][:2] == ("error", "floating-pin")


def test_an_unknown_bit_that_falls_off_a_frame_of_zeros_does_no_harm(any_driver):
    assert run(any_driver().send(X, 1).load(0)).findings.errors == []


def test_an_unknown_bit_that_comes_with_the_latchs_own_edge_is_kept():
    chip = Tlc5920(tied={"blank": 1, "csel": 0, "dsel_n": 0})
    pins = Stimulus(sclk=0, sin=0, latch=0).wait(US).clock("sclk", 15).set(sin=X).wait(US).set(sclk=1, latch=1)
    chip.run(pins.wait(US).set(latch=0).take())
    assert [f.first_ps for f in chip.findings.errors if f.name == "floating-pin"] == [5 * US]


@pytest.mark.latch_pin
def test_the_last_unknown_bit_decides_whether_a_data_pin_had_been_driven(any_driver, said):
    data, depth = any_driver.link.data, any_driver.link.depth
    pins = any_driver(**{data: all_x(any_driver.chip().pins[data].width)}).clock(any_driver.link.clock, 1)
    chip = run(pins.send(1, depth - 2).send(X, 1).pulse(pins.link.latch))
    assert said(chip, *ON_INPUTS)[0][:2] == ("error", "floating-pin")


def test_an_unknown_bit_is_blamed_only_on_the_port_that_took_it():
    chip = model_class("tlc5942")()
    pins = Stimulus(gssclk=0, gssin=0, xgslat=0, blank=1, dcsclk=0, dcsin=0, xdclat=0).wait(US)
    chip.run(pins.shift("gssclk", "gssin", [X]).pulse("xdclat").take())
    assert chip.findings.errors == []


def test_of_two_bits_that_are_never_driven_the_lower_is_named():
    assert found("sin", {0: "z0z0"}, lanes=4)[0][1] == "bit 1 of SIN was never driven"


def test_data_that_only_moves_between_x_and_z_has_no_setup_time(any_driver):
    link = any_driver.link
    chip = run(any_driver(**{link.data: Z}).set(**{link.data: X}).wait(NS).set(**{link.clock: 1}))
    assert setup_of(any_driver.chip, link).rule.name not in chip.findings.names()


@pytest.mark.latch_pin
def test_an_unknown_bit_is_remembered_over_any_number_of_batches(any_driver, said):
    pins, chip = any_driver().send(X, 1).wait(US), any_driver.chip()
    batches = [pins.take(), pins.wait(US).take(), pins.send(1, pins.link.depth - 1).take()]
    chip.run(*batches, pins.latch().take())
    assert said(chip)[0][:2] == ("error", "floating-pin")


def test_a_pin_that_never_appears_is_named_whole(any_driver):
    for name in any_driver.chip().inputs:
        chip = run(any_driver(**{name: None}))
        assert [f.message for f in chip.findings.errors] == [f"{name.upper()} was never driven"]


@pytest.mark.parametrize("unknown", [X, Z])
@pytest.mark.parametrize("floats_ps", [-US, 0, 1])
def test_a_cycle_in_which_the_grayscale_clock_floats_is_not_taken_for_dark(any_driver, unknown, floats_ps):
    clock = any_driver.chip.grayscale_clock or pytest.skip("the chip has no grayscale clock")
    pins = any_driver().load(1).wait(2 * US + floats_ps).set(**{clock: unknown}).wait(-floats_ps).set(blank=0)
    chip = pins.chip()
    (cycle,) = chip.run(pins.wait(US).set(blank=1).wait(US).take()).cycles
    assert (cycle.steps.tolist(), chip.findings.names()) == ([UNKNOWN] * 16, {"floating-pin"})


@pytest.mark.latch_pin
def test_light_before_any_latch_is_unknown_and_not_dark(any_driver):
    (cycle,) = any_driver.chip().run(any_driver().cycle().take()).cycles
    assert np.isnan(cycle.light_ps()[0]).all()
