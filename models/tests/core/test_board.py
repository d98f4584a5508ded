"""What a board adds between a chip's outputs and the driver."""

from functools import partial

import pytest

from tlcmodels import NS, US, Wave
from tlcmodels.open_drain import OpenDrain


@pytest.mark.parametrize("trip_ps", [1, 12 * NS, US])
def test_a_round_trip_delays_the_data_that_is_read_back_and_nothing_else(any_driver, closed_loop, trip_ps):
    trace = any_driver().load(1).send(0).wait(2 * US).take()
    near, far = (any_driver.chip(**options).run(trace).outputs for options in ({}, {"round_trip_ps": trip_ps}))
    assert any_driver.link.output in near
    for pin, wave in near.items():
        late = pin in {link.output for link in any_driver.chip.links}
        assert far[pin] == Wave(wave.times + late * trip_ps, wave.values), pin
    closed_loop(partial(any_driver.chip, round_trip_ps=trip_ps), trace, unplayed=["xgsout", "scko"])


@pytest.mark.parametrize("trip_ps", [-1, US + 1])
def test_a_round_trip_out_of_range_is_refused(any_driver, trip_ps):
    with pytest.raises(ValueError, match=f"round_trip_ps must be 0 to 1000000, not {trip_ps}"):
        any_driver.chip(round_trip_ps=trip_ps)


def line(drain, now_ps, changes):
    wave = drain.follow(now_ps, Wave.of(list(changes), list(changes.values()))).settled(-1)
    return dict(zip(wave.times.tolist(), wave.values.tolist(), strict=True))


def test_a_line_falls_at_once_and_rises_late_unless_it_is_pulled_again():
    assert line(OpenDrain(10), 0, {1: 1, 5: 0, 20: 1, 30: 0, 40: 1, 51: 0}) == {1: 1, 5: 0, 50: 1, 51: 0}


def test_a_rise_that_is_under_way_outlasts_its_batch_and_a_queued_pull_can_be_taken_back():
    drain = OpenDrain(10)
    line(drain, 0, {1: 0, 2: 1, 15: 0, 20: 1, 60: 0})
    assert line(drain, 21, {25: 1}) == {25: 0, 30: 1}
    assert line(drain, 26, {29: 1}) == {29: 0, 30: 1}
    assert line(drain, 70, {75: 1}) == {75: 1}


def test_only_the_flags_are_open_drain(any_driver):
    flags = {"xerr", "xdown1", "xdown2"}
    assert all(pin.open_drain == (name in flags) for name, pin in any_driver.chip().pins.items())
