"""A capture may be hours long: a model keeps only what it still needs, and does no more work than it must."""

import gc
from collections import deque
from types import FunctionType, ModuleType

import numpy as np
import pytest

from tlcmodels import NS, US, Stimulus, X, timing
from tlcmodels.pwm import PwmCounter
from tlcmodels.tlc5911 import Tlc5911
from tlcmodels.tlc5940 import Tlc5940


def footprint(root):
    """The items in every array and container that it can reach."""
    seen, waiting, items = set(), [root], 0
    while waiting:
        each = waiting.pop()
        if id(each) not in seen and not isinstance(each, type | ModuleType | FunctionType):
            seen.add(id(each))
            items += each.size if isinstance(each, np.ndarray) else len(each) if isinstance(each, list | deque) else 0
            waiting += gc.get_referents(each)
    return items


def assert_flat(chip, pins, repeated, settling=3):
    sizes = []
    for _ in range(settling + 4):
        chip.feed(repeated(pins).take())
        sizes.append(footprint(chip))
    assert sizes[-1] == sizes[-3] <= sizes[settling - 1], sizes


def test_frames_leave_nothing_behind(any_driver):
    chip = any_driver.chip()
    chip.set_open(1)
    assert_flat(chip, any_driver(), lambda pins: pins.load(1).cycle().load(0).cycle())


def test_nor_do_rows(any_driver):
    select = "csel" if "csel" in any_driver.chip().inputs else "row"

    def scan(pins):
        return pins.set(**{select: 1}).load(1).cycle().set(**{select: 2}).load(0).cycle()

    assert_flat(any_driver.chip(rows=3), any_driver(**{select: 1}), scan)


def test_nor_do_rows_that_are_never_lit(any_driver):
    select = "csel" if "csel" in any_driver.chip().inputs else "row"
    assert_flat(any_driver.chip(rows=3), any_driver(**{select: 0}), lambda pins: pins.load(1).pulse(select))


def test_nor_does_data_that_is_never_driven_and_never_latched(any_driver):
    pins = any_driver(**{any_driver.link.data: X})
    assert_flat(any_driver.chip(), pins, lambda pins: pins.clock(pins.link.clock, 3000))


def test_nor_does_a_slow_xerr():
    chip = Tlc5940(xerr_rise_ps=US, tied={"vprg": 0, "vprg_hv": 0, "dcprg": 0})
    chip.set_open(0)
    pins = Stimulus(sclk=0, sin=0, xlat=0, blank=1, gsclk=0).shift("sclk", "sin", [1] * 192).pulse("xlat")
    assert_flat(chip, pins, lambda pins: pins.set(blank=0).clock("gsclk", 9).set(blank=1).wait(5 * US))


def test_nor_does_the_tlc5911s_led_test():
    moving = {"din": 0, "dclk": 0, "xlatch": 0, "blank": 1, "gsclk": 0, "ledchk": 0}
    chip = Tlc5911(tied={name: pin.default for name, pin in Tlc5911().inputs.items() if name not in moving})
    chip.set_open(0)
    assert_flat(chip, Stimulus(**moving), lambda pins: pins.pulse("ledchk").pulse("blank").wait(5 * US))


@pytest.mark.parametrize(("clocks", "new"), [(3, False), (99, False), (99, True)])
def test_a_cycle_that_never_ends_keeps_only_the_latches_that_change_its_light(clocks, new):
    counter = PwmCounter(7, np.zeros(2, np.int64), np.zeros(2, np.int64), equality=True)
    counter.start(0)
    counter.count(np.arange(clocks))
    sizes = []
    for turn in range(4):
        counter.set_levels(100 + turn, np.array([1, turn * new]))
        counter.set_drive(100 + turn, np.array([1, np.nan]))
        sizes.append(footprint(counter))
    assert len(set(sizes)) == 1


def test_the_widths_of_a_driven_clock_are_measured_without_a_search(any_driver, monkeypatch):
    chip, pins, searched = any_driver.chip(), any_driver(), []
    clock, search = pins.link.clock, timing._neighbours
    chip.feed(pins.take())
    monkeypatch.setattr(timing, "_neighbours", lambda *both: searched.append(min(map(len, both))) or search(*both))
    chip.feed(pins.clock(clock, 50).take())
    assert {m.measured_ps for m in chip.margins.values() if m.limit.second.pin == clock} == {100 * NS, 200 * NS}
    assert not any(searched)
