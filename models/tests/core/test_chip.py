"""What every model inherits, seen through the TLC5940."""

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, Cycle, Stimulus, Trace, Update, Wave, X, Z
from tlcmodels.links import Link
from tlcmodels.pins import PinWindow
from tlcmodels.results import NO_PULSES
from tlcmodels.tlc5940 import Tlc5940
from tlcmodels.trace import parse_value

IDLE = {"sclk": 0, "sin": 0, "xlat": 0, "blank": 1, "gsclk": 0, "vprg": 0, "vprg_hv": 0, "dcprg": 0}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Tlc5940(unseen=["xerr"]), "no input 'xerr'"),
        (lambda: Tlc5940(tied={"vprg": -1}), "cannot be tied to -1"),
        (lambda: Tlc5940().set_cut(1), "no chip 1; they run from 0 to 0"),
        (lambda: Tlc5940().run(Trace({}, 5), Trace({"sclk": Wave.of([4], [1])}, 9)), "SCLK changes outside its batch"),
        (lambda: Tlc5940().feed(Trace({"sclk": Wave.of([0], [1])}, 0)), "the model is at 0 ps"),
        (lambda: Tlc5940(resolution_ps=-1), "resolution_ps"),
        (lambda: Tlc5940(tied={"sout": 0}), "no input 'sout'"),
        (lambda: Tlc5940(tied={"vprg": 2}), "cannot be tied to 2"),
        (lambda: Tlc5940().set_open(16), "no channel 16"),
        (lambda: Tlc5940().set_temperature(-1, 25), "no chip -1"),
        (lambda: Tlc5940().set_cut(0, 2), "stuck at 0 or 1"),
        (lambda: Tlc5940().feed(Trace({"clk": Wave.of([0], [1])}, 1)), "no input 'clk'"),
        (lambda: Tlc5940().feed(Trace({"sclk": Wave.of([5], [1])}, 5)), "SCLK changes outside its batch"),
        (lambda: Tlc5940().feed(Trace({"xlat": Wave.of([0], [2])}, 5)), "XLAT has 1 bit"),
        (lambda: Tlc5940().run(Trace({}, 9), Trace({}, 8)), "the model is at 9 ps"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_empty_batch_and_a_recorded_output_change_nothing():
    chip = Tlc5940()
    assert chip.feed(Trace({"sclk": Wave.of([], [])}, 0)) == Update()
    chip.feed(Trace({"sout": Wave.of([0], [1]), "sclk": Wave.of([0], [1])}, 5))
    assert (chip.level("sout"), chip.level("sclk"), chip.now_ps) == (X, 1, 5)


def test_a_chip_begins_healthy_and_a_cut_reads_0_until_it_is_mended():
    chip = Tlc5940(chain=2)
    assert (chip.temperature_c.tolist(), chip.open_leds.any(), chip.cuts) == ([25, 25], False, {})
    chip.set_cut(1)
    assert chip.cuts == {1: 0}
    chip.set_cut(1, None)
    assert chip.cuts == {}


@pytest.mark.latch_pin
def test_a_cycle_gives_time_as_integers_and_light_as_floats(any_driver):
    (cycle,) = any_driver.chip().run(any_driver().load().cycle().take()).cycles
    assert (cycle.on_time_ps().dtype.kind, cycle.light_ps().dtype.kind, cycle.steps.dtype.kind) == ("i", "f", "i")
    clocks = 8 if any_driver.chip.grayscale_clock else 31 if any_driver.chip.oscillator else 0
    assert (cycle.complete, cycle.row, cycle.clocks) == (True, 0, pytest.approx(clocks, abs=clocks // 16))


def test_the_earliest_output_is_1_ns_after_its_clock_unless_the_datasheet_says(any_driver):
    pins = any_driver().send()
    last_edge_ps = pins.now_ps - 100 * NS
    output = any_driver.chip(fast_outputs=True).run(pins.wait(US).take()).outputs[pins.link.output]
    # The TLC5947's follows the falling edge.
    delay_ns = {"tlc5911": 15, "tlc5947": 101, "tlc5971": 10}.get(pins.chip.name, 1)
    assert output.times.tolist() == [last_edge_ps + delay_ns * NS]


def test_activity_on_a_tied_pin_is_ignored():
    chip = Tlc5940(tied={"xlat": 0})
    assert chip.run(Stimulus(**IDLE).pulse("xlat", 1).set(xlat=Z).take()).latches == []
    assert not chip.findings


def test_a_lane_that_floats_after_being_driven_is_an_error_and_so_is_one_never_driven():
    def names(first, second):
        chip = Tlc5940(lanes=2)
        chip.run(Stimulus(**IDLE | {"sin": first}).wait(US).set(sin=second).take())
        return chip.findings.names()

    assert names(0, Z << 1) == {"floating-pin"}
    assert names(Z << 1, Z << 1 | 1) == {"undriven-pin"}
    assert names(Z << 1, 1) == set()


@pytest.mark.parametrize(("resolution_ps", "value"), [(0, UNKNOWN), (50 * NS, 1)])
def test_data_that_changes_with_the_clock_is_unknown_or_in_a_sampled_capture_new(resolution_ps, value):
    pins = Stimulus(**IDLE).clock("sclk", 191).wait(US).set(sin=1, sclk=1).wait(US).set(sclk=0).pulse("xlat")
    (latch,) = Tlc5940(resolution_ps=resolution_ps).run(pins.take()).latches
    assert latch.values[:2].tolist() == [value, 0]


@pytest.mark.parametrize(("options", "row"), [({}, 0), ({"row_active_low": True}, 1), ({"tied": {"row": 2}}, 1)])
def test_the_row_pin_places_the_light(options, row, same_however_cut):
    pins = Stimulus(**IDLE, row=1).shift("sclk", "sin", [1] * 192).pulse("xlat").set(blank=0).clock("gsclk", 9)
    _, result = same_however_cut(lambda: Tlc5940(rows=2, **options), pins.set(blank=1).wait(US).take(), seed=0)
    (cycle,) = result.cycles
    assert (cycle.row, cycle.on_time_ps()[row, 0], cycle.on_time_ps()[1 - row, 0]) == (row, 1700 * NS, 0)


@pytest.mark.parametrize(("old", "new", "lost"), [("x0", "01", [0, 1]), ("0z", "00", [0]), ("z1", "01", [1])])
def test_only_a_lane_that_moves_with_the_clock_is_lost_also_if_it_leaves_x_or_z(old, new, lost):
    pins = Stimulus(**IDLE).clock("sclk", 191).set(sin=parse_value(old)).wait(US).set(sin=parse_value(new), sclk=1)
    latches = Tlc5940(lanes=2).run(pins.wait(US).set(sclk=0).pulse("xlat").take()).latches
    assert [latch.lane for latch in latches if latch.values[0] == UNKNOWN] == lost


def test_an_output_that_changes_as_a_batch_ends_comes_with_the_next():
    chip = Tlc5940()
    trace = Stimulus(**IDLE).shift("sclk", "sin", [1] * 192).wait(US).take()
    before, after = map(chip.feed, trace.cut([192 * 200 * NS - 100 * NS + 30 * NS]))
    assert ("sout" in before.outputs, "sout" in after.outputs) == (False, True)


def test_a_cycle_of_another_model_is_whole_and_has_one_row_unless_it_says_otherwise():
    cycle = Cycle(0, 1, np.zeros(16, np.int64), NO_PULSES)
    assert (cycle.complete, cycle.row, cycle.clocks, cycle.on_time_ps().shape) == (True, 0, 0, (1, 16))


def test_only_a_chip_that_counts_a_pin_has_a_grayscale_clock(any_driver):
    chip = any_driver.chip()
    assert chip.grayscale_clock in ({None} if chip.name == "tlc5920" or chip.oscillator else chip.inputs)
    assert chip.blank_pin == ("blank" if "blank" in chip.inputs else None)


@pytest.mark.latch_pin
def test_a_surplus_is_reported_from_the_chips_own_datasheet(any_driver):
    link, chip = any_driver.chip.links[-1], any_driver.chip()
    chip.run(any_driver(**link.when).clock(link.clock, link.depth + 2).pulse(link.latch).take())
    assert [f.rule.source[:7] for f in chip.findings if f.name == "surplus-bits"] == [chip.name.upper()]


def test_a_register_is_selected_only_while_all_of_its_pins_agree():
    link = Link("gs", "c", "d", "l", 1, when={"a": 1, "b": 1})
    pins = {"a": PinWindow(0, Wave.of([2], [1])), "b": PinWindow(1, Wave.of([3], [0]))}
    assert link.selected(pins, np.arange(4)).tolist() == [False, False, True, False]
