"""Pulses of no width."""

import pytest

from tlcmodels import US, Wave, X, model_class

# The pins on which a high pulse matters, and those on which a low one does too.
LATCHES = {
    "tlc5940": {"xlat", "blank"},
    "tlc5942": {"xgslat", "xdclat", "blank"},
    "tlc5911": {"xlatch", "xdclat", "blank"},
    "tlc5920": {"latch"},
    "tlc5947": {"xlat", "blank"},
    "tlc5971": set(),
}
CLOCKS = {
    "tlc5940": {"sclk", "gsclk"},
    "tlc5942": {"gssclk", "dcsclk"},
    "tlc5911": {"dclk", "dcclk", "gsclk", "wdtrg"},
    "tlc5920": {"sclk"},
    "tlc5947": {"sclk"},
    "tlc5971": {"scki"},
}


def glitches(pins, said, **options):
    chip = pins.chip(**options)
    chip.run(pins.wait(US).take())
    return said(chip, "glitch")


@pytest.mark.parametrize("level", [0, 1])
def test_a_pulse_of_no_width_is_an_error_on_a_clock_and_a_high_one_on_a_latch(any_driver, said, level):
    name = any_driver.chip.name
    for pin in any_driver.chip().inputs:
        pins = any_driver(**{pin: 1 - level}).set(**{pin: level}).set(**{pin: 1 - level})
        matters = pin in CLOCKS[name] or (level and pin in LATCHES[name])
        assert glitches(pins, said) == [("error", "glitch", US, 1)] * matters, pin


@pytest.mark.parametrize(
    ("before", "values", "count"),
    [
        (0, [1, 0, 1], 2),
        (0, [1, 1, 0], 2),
        (0, [0, 0], 0),
        (0, [1, 1], 0),
        (0, [X, 0], 0),
        (X, [0, 1, 0], 0),
        (1, [X, 0, 1], 0),
    ],
)
def test_a_glitch_leaves_a_driven_level_and_returns_to_it_at_one_time(any_driver, said, before, values, count):
    clock, pins = any_driver.link.clock, any_driver()
    for _ in range(2):
        pins.set(**{clock: before}).wait(US)
        for value in values:
            pins.set(**{clock: value})
        pins.wait(US)
    assert glitches(pins, said) == [("error", "glitch", 2 * US, count)] * bool(count)


def test_a_pulse_of_one_picosecond_breaks_a_width_and_is_no_glitch(any_driver, said):
    clock = any_driver.link.clock
    assert glitches(any_driver().set(**{clock: 0}).pulse(clock, 1), said) == []


@pytest.mark.latch_pin
def test_the_model_goes_by_the_last_value_and_names_the_pin(any_driver):
    pins = any_driver().send().pulse(any_driver.link.clock, 0).latch()
    chip = any_driver.chip()
    (latch,) = chip.run(pins.take()).latches
    assert latch.values.min() > 0
    assert [f.message for f in chip.findings] == [f"{pins.link.clock.upper()} had a pulse of no width"]


def test_a_74hc595_has_a_clock_and_a_latch():
    pins = model_class("tlc5940")(rows=2, row_select="shift").pins
    assert (pins["row_sclk"].pulses, pins["row_latch"].pulses) == (pins["sclk"].pulses, pins["xlat"].pulses)


def test_distinct_values_keep_a_pulse_that_settling_drops():
    wave = Wave.of([1, 5, 5, 5, 7], [0, 1, 1, 0, 1])
    assert wave.distinct(0) == Wave.of([5, 5, 7], [1, 0, 1])
    assert wave.settled(0) == Wave.of([7], [1])


def test_a_glitch_that_opens_a_batch_is_one_too(any_driver, said):
    pins, chip, clock = any_driver(), any_driver.chip(), any_driver.link.clock
    chip.feed(pins.take())
    chip.run(pins.set(**{clock: 0}).set(**{clock: 1}).set(**{clock: 0}).take())
    assert said(chip) == [("error", "glitch", US + 1, 1)]
