import random

import numpy as np
import pytest

from tlcmodels import UNKNOWN
from tlcmodels.pwm import PwmCounter
from tlcmodels.units import NEVER

TOP, CHANNELS, END = 7, 6, 60


def ints(*values):
    return np.array(values, np.int64)


def counter(levels, clock_delay=0, blank_delay=0, *, equality=True):
    delays = np.full(len(levels), clock_delay), np.full(len(levels), blank_delay)
    pwm = PwmCounter(TOP, *delays, equality=equality)
    pwm.set_levels(0, ints(*levels))
    pwm.set_drive(0, np.ones(len(levels)))
    pwm.start(0)
    return pwm


def tick_by_tick(edges, latches, drives, *, equality):
    """The current [time, channel] and the steps, from a counter and a comparator. A latch acts before an edge."""
    light, steps = np.zeros((END, CHANNELS)), np.zeros(CHANNELS, int)
    count, on = -1, np.zeros(CHANNELS, bool)
    for time in range(END):
        levels = latches[max(t for t in latches if t <= time)]
        current, enabled = drives[max(t for t in drives if t <= time)]
        if time in latches:
            on &= levels != count
        if time in edges:
            count += 1
            on |= count == 0
        on = (on & (levels != count) if equality else levels > count) & (0 <= count < TOP)
        light[time] = on * enabled * current
        steps += on & enabled & (time in edges)
    return light, steps


@pytest.mark.parametrize("equality", [True, False])
def test_the_counter_agrees_with_a_tick_by_tick_reference(equality):
    for seed in range(150):
        rng, values = random.Random(seed), np.random.default_rng(seed)
        edges = sorted(rng.sample(range(1, END), rng.randrange(14)))
        latches = {t: values.integers(0, TOP + 1, CHANNELS) for t in [0, *rng.sample(range(END), rng.randrange(4))]}
        drives = {
            t: (values.integers(1, 5, CHANNELS) / 4, values.random(CHANNELS) < 0.8)
            for t in [0, *rng.sample(range(END), rng.randrange(3))]
        }
        delay = rng.randrange(4)
        pwm = counter([0] * CHANNELS, delay, delay, equality=equality)
        stops = sorted({*latches, *drives, rng.randrange(END)})
        for time, until in zip(stops, [*stops[1:], END], strict=True):
            if time in latches:
                pwm.set_levels(time, latches[time])
            if time in drives:
                pwm.set_drive(time, *drives[time])
            pwm.count(ints(*(edge for edge in edges if time <= edge < until)))
        cycle, light = pwm.stop(END), np.zeros((END, CHANNELS))
        spells = cycle.pulses
        for channel, on, off, current in zip(spells.channel, spells.on_ps, spells.off_ps, spells.current, strict=True):
            light[on - delay : off - delay, channel] += current
        expected_light, expected_steps = tick_by_tick(edges, latches, drives, equality=equality)
        assert light.tolist() == expected_light.tolist(), seed
        assert (cycle.clocks, cycle.steps.tolist()) == (len(edges), expected_steps.tolist()), seed


@pytest.mark.parametrize(("blank_delay", "off"), [(1, [21, 21]), (9, [23, 29])])
def test_an_output_ends_by_the_clocks_delay_or_blanks_whichever_is_first(blank_delay, off):
    pwm = counter([1, 5], clock_delay=4, blank_delay=blank_delay)
    pwm.count(ints(10, 19))
    pulses = pwm.stop(20).pulses
    assert (pulses.on_ps.tolist(), pulses.off_ps.tolist()) == ([14, 14], off)


@pytest.mark.parametrize("equality", [True, False])
def test_an_unknown_level_gives_unknown_light_and_never_darkness(equality):
    pwm = counter([UNKNOWN, 1], equality=equality)
    pwm.count(ints(10, 20, 30))
    cycle = pwm.stop(40)
    assert cycle.steps.tolist() == [UNKNOWN, 1]
    assert np.isnan(cycle.light_ps()[0]).tolist() == [True, False]


def test_edges_are_not_counted_between_cycles():
    pwm = counter([3])
    pwm.stop(5)
    pwm.count(ints(10, 20))
    pwm.start(30)
    assert pwm.stop(40).steps.tolist() == [0]


def test_a_running_spell_has_no_end_yet():
    pwm = counter([1, 5])
    pwm.count(ints(10, 20))
    assert pwm.pulses_so_far().off_ps.tolist() == [20, NEVER]


def test_a_cycle_that_never_ends_keeps_only_the_edges_that_matter():
    pwm = counter([TOP])
    pwm.count(np.arange(1, 1000))
    assert (pwm.clocks, len(pwm.edges)) == (999, TOP + 1)


@pytest.mark.parametrize(("latched_ps", "steps"), [(20, UNKNOWN), (21, 2)])
def test_an_unknown_level_spoils_the_count_only_if_an_edge_meets_it(latched_ps, steps):
    pwm = counter([5])
    pwm.count(ints(*(edge for edge in (10, 20) if edge < latched_ps)))
    pwm.set_levels(latched_ps, ints(UNKNOWN))
    pwm.count(ints(*(edge for edge in (10, 20) if edge >= latched_ps)))
    assert pwm.stop(30).steps.tolist() == [steps]
