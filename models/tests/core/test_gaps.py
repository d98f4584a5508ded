"""A recording that breaks off and resumes."""

from dataclasses import replace

import numpy as np
import pytest

from tlcmodels import MS, UNKNOWN, US, Trace, Wave, X
from tlcmodels.trace import all_x


def with_gap(pins, then, span_ps=50 * MS, **levels):
    """Breaks off now, resumes with the idle levels or `levels`, and goes on with `then`."""
    inputs, gap_ps = pins.chip().inputs, pins.now_ps
    idle = {name: int(wave.values[0]) for name, wave in type(pins)(pins.chip).take().waves.items()}
    pins.set(**{name: all_x(pin.width) for name, pin in inputs.items()}).wait(span_ps).set(**idle | levels).wait(US)
    return replace(then(pins).take(), gaps=(gap_ps,))


@pytest.mark.latch_pin
def test_a_gap_is_no_floating_pin_and_what_follows_it_is_not_blamed(any_driver, same_however_cut):
    pins = any_driver().load(0).light().send(0, 3)
    trace = with_gap(pins, lambda p: p.send(1, 5).pulse(p.link.latch).cycle().load(0).cycle(), blank=0)
    chip, result = same_however_cut(any_driver.chip, trace, 0)
    assert not chip.findings.errors + chip.findings.warnings
    assert [cycle.complete for cycle in result.cycles][:2] == [False, False]
    assert result.cycles[0].end_ps == trace.gaps[0]
    assert result.cycles[1].start_ps == trace.gaps[0] + 50 * MS
    assert result.cycles[-1].complete
    assert result.cycles[-1].steps.tolist() == [0] * chip.channels
    assert chip.from_power_up


def test_the_same_x_without_a_gap_is_a_floating_pin(any_driver):
    chip = any_driver.chip()
    chip.run(replace(with_gap(any_driver(), lambda p: p), gaps=()))
    assert "floating-pin" in chip.findings.names()


@pytest.mark.latch_pin
def test_what_was_latched_before_a_gap_is_unknown_after_it(any_driver):
    result = any_driver.chip().run(with_gap(any_driver().load(0), lambda p: p.cycle()))
    assert result.cycles[0].steps.tolist() == [UNKNOWN] * any_driver.chip.channels_per_chip


def test_a_fault_after_the_first_frame_is_found_after_a_gap_too(any_driver):
    chip = any_driver.chip()
    chip.run(with_gap(any_driver(), lambda p: p.load().send(1, 3).latch().send(1, p.link.depth - 1).latch()))
    assert [f.name for f in chip.findings.errors] == ["short-frame"]


def test_no_interval_is_measured_across_a_gap(any_driver):
    clock, chip = any_driver.link.clock, any_driver.chip()
    pins = any_driver().set(**{clock: 1}).wait(1)
    chip.run(with_gap(pins, lambda p: p.wait(1 - US).set(**{clock: 0}), span_ps=1, **{clock: 1}))
    assert (chip.margins, len(chip.findings)) == ({}, 0)


def test_the_outputs_are_unknown_through_a_gap_and_return_after_it(any_driver):
    output, chip = any_driver.link.output, any_driver.chip()
    trace = with_gap(any_driver().send(0).wait(US), lambda p: p.send(0).wait(US))
    wave = chip.run(trace).outputs[output]
    assert wave.values.tolist() == [0, all_x(chip.pins[output].width), 0]
    assert wave.times[1] == trace.gaps[0]


def test_flags_and_tied_pins_take_their_level_again_after_a_gap(any_driver):
    tied = {name: pin.default for name, pin in any_driver.chip().inputs.items() if pin.default is not None}
    tied.pop("blank", None)
    trace = with_gap(any_driver(), lambda p: p.wait(US))
    for pin, wave in any_driver.chip(tied=tied).run(trace).outputs.items():
        before, after = wave.split(trace.gaps[0])
        assert after == Wave.join([Wave.of(trace.gaps, [X]), Wave(before.times + US + 50 * MS, before.values)]), pin


def test_a_trace_may_end_in_a_gap_or_have_two_in_a_row(any_driver):
    pins, chip = any_driver().load(0).light(), any_driver.chip()
    end_ps = pins.now_ps + 1
    result = chip.run(pins.take(), Trace({}, 2 * end_ps, (end_ps, end_ps + 5)), Trace({}, 3 * end_ps))
    assert ([cycle.end_ps for cycle in result.cycles], chip.now_ps) == ([end_ps], 3 * end_ps)


@pytest.mark.parametrize("gap_ps", [9, 20])
def test_a_gap_outside_its_batch_is_refused(any_driver, gap_ps):
    with pytest.raises(ValueError, match="a gap begins outside its batch, 10 to 20 ps"):
        any_driver.chip().run(Trace({}, 10), Trace({}, 20, (gap_ps,)))


def test_gaps_survive_cutting_and_joining():
    parts = list(Trace({"a": Wave.of([1], [1])}, 10, (2, 5, 6)).cut([5, 6]))
    assert [part.gaps for part in parts] == [(2,), (5,), (6,)]
    assert Trace.join(parts).gaps == (2, 5, 6)
    assert np.array_equal(Trace.join(parts).waves["a"].times, [1])


@pytest.mark.latch_pin
def test_a_batch_after_the_one_that_broke_off_resumes_at_its_first_level(any_driver):
    trace = with_gap(any_driver().load(0), lambda p: p.cycle(), blank=0)
    chip = any_driver.chip()
    (cycle,) = chip.run(*trace.cut([trace.gaps[0] + US, trace.gaps[0] + 2 * US])).cycles
    assert (cycle.start_ps, cycle.complete, chip.findings.errors) == (trace.gaps[0] + 50 * MS, False, [])


@pytest.mark.latch_pin
def test_what_comes_before_a_gap_in_the_same_batch_is_part_of_the_same_run(any_driver):
    pins, chip = any_driver(), any_driver.chip()
    trace = with_gap(pins.load(0).cycle(), lambda p: p)
    (cycle,) = chip.run(*trace.cut([trace.gaps[0] - 3 * US])).cycles
    assert (cycle.complete, cycle.steps.max()) == (True, 0)


@pytest.mark.latch_pin
def test_after_a_gap_a_pin_that_is_still_x_may_only_have_had_no_change(any_driver, said):
    link, chip = any_driver.link, any_driver.chip()
    pins = any_driver(**{link.latch: X})
    chip.run(with_gap(pins, lambda p: p.send(1, 2).set(**{link.latch: 0}), **{link.latch: X}))
    assert said(chip, "undriven-pin") == []
