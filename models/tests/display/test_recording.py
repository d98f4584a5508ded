"""The light of a run over time."""

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Stimulus, model_class, serial_bits
from tlcmodels.display import table
from tlcmodels.display.recording import MOST_BINS, Timeline
from tlcmodels.display.table import Table, pattern
from tlcmodels.trace import NO_CHANGES


def timeline_of(trace, cuts=()):
    model = model_class("tlc5940")(tied={"vprg": 0, "vprg_hv": 0, "dcprg": 0})
    timeline = Timeline(model)
    for batch in trace.cut(cuts):
        timeline.add(model.feed(batch), batch.end_ps, batch.waves.get("gsclk", NO_CHANGES).times)
    timeline.add(model.finish(), trace.end_ps)
    return timeline


def run(*, dark_after=None, stall_in=None):
    """Ten cycles of 1 ms, with every output on for half of each."""
    pins = Stimulus(sclk=0, sin=0, xlat=0, blank=1, gsclk=0).wait(US)
    pins.shift("sclk", "sin", serial_bits([500] * 16, 12)).pulse("xlat")
    for cycle in range(10):
        pins.set(blank=0).clock("gsclk", 100, US).wait(300 * US if cycle == stall_in else 0).clock("gsclk", 899, US)
        pins.set(blank=1).wait(US + (5 * MS if cycle == dark_after else 0))
    return pins.take()


def test_brightness_follows_the_light_and_the_dark_between():
    timeline = timeline_of(run(dark_after=3))
    step_ps, levels = timeline.brightness()
    assert MOST_BINS // 2 <= len(levels) <= MOST_BINS
    assert [levels[time * US // step_ps] for time in (500, 6500, 12_500)] == pytest.approx([0.5, 0, 0.5], abs=0.01)
    assert timeline.refresh_hz == pytest.approx(1000)
    assert timeline.refresh_range_hz == pytest.approx((1000 / 6, 1000))
    assert timeline.exposures["gap"].tolist() == [UNKNOWN, US, US, US, 5 * MS + US, *[US] * 5]


def test_a_pause_of_the_clock_is_measured_with_the_outputs_on():
    exposures = timeline_of(run(stall_in=2)).exposures
    assert np.flatnonzero(exposures["stall"]).tolist() == [2]
    assert exposures["stall"][2] == pytest.approx(300 * US, abs=US)


def test_the_timeline_does_not_depend_on_the_batches():
    trace = run(dark_after=3, stall_in=6)
    whole, cut = timeline_of(trace), timeline_of(trace, range(NS, trace.end_ps, 170 * US))
    for column in ("time", "gap", "period", "needs", "latches", "paused", "stall"):
        assert whole.exposures[column].tolist() == cut.exposures[column].tolist()
    assert cut.brightness().levels == pytest.approx(whole.brightness().levels)


@pytest.mark.parametrize("jitter", [0, 10**7])
def test_a_long_table_stays_small_and_keeps_the_one_odd_row(jitter, monkeypatch):
    monkeypatch.setattr(table, "EXACT_ROWS", 50)
    rows, rng = Table("gap"), np.random.default_rng(0)
    for batch in range(100):
        gaps = 10**6 + rng.integers(0, jitter + 1, 100)
        gaps[7] *= 1000 if batch == 60 else 1
        rows.add(100 * batch + np.arange(100), gap=gaps)
    odd = rows["gap"] > 10**8
    assert (len(rows) <= 200, rows.count(odd), rows.first(odd)) == (True, 1, 6007)
    assert jitter or rows.count() == 10_000


def test_a_pattern_is_the_shortest_run_that_repeats():
    assert pattern(np.array([100, 200, 400, 101, 199, 402] * 2), 0.05).tolist() == [101, 200, 402]
    assert pattern(np.array([100, 200, 400] * 3 + [100, 900, 400]), 0.05).tolist() == []


def test_exposures_of_the_same_values_have_the_same_look():
    pins = Stimulus(sclk=0, sin=0, xlat=0, blank=1, gsclk=0).wait(US)
    for values in ([9, 0], [0, 9], [9, 0]):
        pins.shift("sclk", "sin", serial_bits(values * 8, 12)).pulse("xlat")
        pins.set(blank=0).clock("gsclk", 20).set(blank=1).wait(US)
    first, second, third = timeline_of(pins.take()).exposures["look"]
    assert first == third != second
