import random
from dataclasses import replace

import numpy as np
import pytest

from tlcmodels import UNKNOWN, Findings, Rule, Severity
from tlcmodels.pwm import PwmCounter
from tlcmodels.pwm_cycles import CycleRules, PwmCycles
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


@pytest.mark.parametrize("equality", [True, False])
@pytest.mark.parametrize("late_ps", [0, 1, 9])
def test_a_latch_after_the_last_step_changes_only_the_next_cycle(equality, late_ps):
    pwm, edges = counter([3, TOP], equality=equality), 10 * np.arange(1, TOP + 2, dtype=np.int64)
    pwm.count(edges[:2])
    pwm.set_levels(25, ints(4, TOP))
    pwm.count(edges[2:-1])
    pwm.set_levels(75, ints(4, TOP - 1))
    pwm.count(edges[-1:])
    for levels in (ints(UNKNOWN, 1), ints(TOP, UNKNOWN)):
        pwm.set_levels(80 + late_ps, levels)
    cycle = pwm.stop(200)
    assert (cycle.steps.tolist(), cycle.light_ps()[0].tolist()) == ([4, TOP], [40, 65])
    assert pwm.levels.tolist() == [TOP, UNKNOWN]


def test_an_edge_with_the_end_of_the_cycle_lights_nothing():
    pwm = counter([5])
    pwm.count(ints(10, 20))
    assert pwm.stop(20).steps.tolist() == [1]


def test_an_output_that_blank_overtakes_has_no_spell():
    pwm = counter([5], clock_delay=4, blank_delay=1)
    pwm.count(ints(10))
    assert len(pwm.stop(13).pulses) == 0


def test_the_last_edge_that_is_kept_is_the_tops_however_the_edges_come():
    pwm = counter([TOP])
    for edges in np.split(np.arange(1, 100), [3, 50]):
        pwm.count(edges)
    assert pwm.edges.tolist() == list(range(1, TOP + 2))


def cycles(levels=(0, 0), top=TOP):
    findings, rule = Findings(), Rule("long", Severity.WARNING, "here", "symptom", "cure")
    pwm = PwmCounter(top, np.zeros(2, np.int64), np.zeros(2, np.int64), equality=True)
    made = PwmCycles(pwm, findings, CycleRules("CLK", top, rule, replace(rule, name="idle")), ints(0, 0))
    made.set_levels(0, ints(*levels))
    return made, pwm, findings


def test_with_its_count_lost_an_output_is_dark_only_if_every_level_of_the_cycle_was_0():
    for latched, steps in (([(0, 1)], [0, UNKNOWN]), ([(1, 0), (0, 0)], [UNKNOWN, 0]), ([(0, 0)], [0, 0])):
        made, _, _ = cycles()
        made.start(0, complete=True)
        made.lose_count()
        for levels in latched:
            made.set_levels(5, ints(*levels))
        assert made.stop(9).steps.tolist() == steps


@pytest.mark.parametrize(("clocks", "long"), [(21, False), (22, True)])
def test_a_cycle_may_have_5_per_cent_more_clocks_than_steps(clocks, long):
    made, pwm, findings = cycles(top=19)
    made.start(0, complete=True)
    pwm.count(np.arange(1, clocks + 1))
    made.stop(99)
    assert bool(findings) == long


@pytest.mark.parametrize(("levels", "idle"), [((0, 0), 0), ((0, 1), 1)])
def test_after_a_cycle_that_was_counted_the_second_idle_one_with_any_data_is_reported(levels, idle):
    made, pwm, findings = cycles(levels)
    for start, clocks in ((0, 1), (10, 0), (20, 0)):
        made.start(start, complete=True)
        pwm.count(np.arange(clocks) + start)
        made.stop(start + 5)
    made.close()
    assert [(f.first_ps, f.count) for f in findings] == [(20, 1)] * idle
