"""Any pin of a healthy display is damaged in any way over any span, and the model says whether the light changed.

There is no list of faults here. SEEDS=200 tries more boards of each kind.
"""

import os
import random
from functools import partial

import numpy as np
import pytest

from tlcbench.diagnosis.expectation import Expectation
from tlcmodels import Severity

from .displays import KINDS, Display
from .survey import is_plain, report_on

VISIBLE = 0.2
"""A dot's light in one scan is off by this share of the brightest dot's."""


def level_at(wave, times):
    return wave[1][np.searchsorted(wave[0], times, "right") - 1]


def damage(display, rng):
    """Within a span, a wire is replaced by another waveform, or combined with it. Returns the wire, and how."""
    start, end, pins = display.start_ns, display.end_ns, display.pins
    wire = rng.choice(display.bus(rng.choice(sorted({wire.partition(".")[0] for wire in pins}))))
    sample_ns, length = 1000 / display.rate_mhz, (end - start) * 10 ** rng.uniform(-2, 0.3)
    since = rng.uniform(start - length / 2, end - length / 2)
    until = since + length
    if rng.random() < 0.25:
        since, until = -1e8, end
    source = rng.choice(["level", "level", "noise", "noise", "delay", "other wire"])
    if source == "level":
        other = np.array([-1e9]), np.array([rng.randrange(2)])
    elif source == "noise":
        longest = np.log10(min(length, end - start) / 2)
        means = [10 ** rng.uniform(low, longest) for low in (np.log10(sample_ns), longest - 2.5)]
        spans = [rng.expovariate(1 / means[n % 2]) + sample_ns for n in range(600)]
        other = np.append(-1e9, max(since, start) + np.cumsum(spans)), (np.arange(601) + rng.randrange(2)) % 2
    elif source == "delay":
        other = pins[wire][0] + (end - start) * 10 ** rng.uniform(-4, -1), pins[wire][1]
    else:
        other = pins[rng.choice([name for name in pins if name != wire])]
    mix = rng.choice([np.logical_xor, np.logical_and, np.logical_or, *[lambda _, theirs: theirs] * 3])
    times = np.unique(np.concatenate([pins[wire][0], other[0][1:], [since, until]]))
    own = level_at(pins[wire], times)
    levels = np.where((times >= since) & (times < until), mix(own, level_at(other, times)), own)
    # A pulse that falls between two samples is in no file, so it is no part of the damage either.
    ticks = np.ceil(times / sample_ns / 1.001)
    keep = np.append(ticks[1:] - ticks[:-1] > 1, True) | np.isin(times, pins[wire][0]) & (levels == own)
    times, levels = times[keep], levels[keep]
    changes = np.diff(levels, prepend=-1) != 0
    pins[wire] = times[changes], levels[changes]
    return wire, f"{wire}: {mix.__name__} with {source} from {since - start:.0f} to {until - start:.0f} ns"


def light(display, update, model):
    """[scan, dot], in the scans that the capture holds whole and that it has a scan on either side of."""
    bounds = 1000 * np.array(display.scans[2:-1])
    total = np.zeros((len(bounds) - 1, model.rows * model.channels))
    for pulses in (cycle.pulses for cycle in update.cycles):
        inside = np.minimum(pulses.off_ps, bounds[1:, None]) - np.maximum(pulses.on_ps, bounds[:-1, None])
        for scan in np.flatnonzero((inside > 0).any(axis=1)):
            np.add.at(total[scan], pulses.row * model.channels + pulses.channel, inside[scan].clip(0))
    return total


def is_a_working_driver(display, wire, model, update, healthy):
    """Whether the damaged pins could be meant: they break no rule, and show whole pictures at a steady pace.

    Any picture may be meant, and any order of the rows. So may a rest of the display before its first light.
    """
    if any(found.severity in (Severity.ERROR, Severity.WARNING) for found in model.findings):
        return False
    if wire.partition(".")[0] == display.link.data:
        return True
    if display.model.oscillator and display.rows == 1:
        return light(display, update, model).sum(axis=1).min() > 0 and shown(update) == shown(healthy)
    cycles = [c for c in update.cycles if c.complete and c.start_ps > 1000 * display.start_ns and len(c.pulses)]
    starts = [
        c.start_ps
        for at, c in enumerate(cycles)
        if not (at and c.start_ps == cycles[at - 1].end_ps and model.oscillator)
    ]
    periods = np.diff(starts)
    if len(periods) < 2:
        return display.rows == 1 and not display.model.grayscale_clock and shown(update) == shown(healthy)
    is_steady = periods.max() < 1.3 * periods.min() and 1000 * display.end_ns - starts[-1] < 3 * periods.max()
    return is_steady and np.ptp([cycle.clocks for cycle in cycles]) * (not model.oscillator) <= 0.06 * cycles[0].clocks


def shown(update):
    pictures = [latch.values.tolist() for latch in update.latches]
    return [picture for at, picture in enumerate(pictures) if not at or picture != pictures[at - 1]]


def expecting(display):
    return {"witnesses": [partial(Expectation, np.array(display.shown).reshape(len(display.shown), -1))]}


def problems(chip, rows, seed, folder):
    """Returns whether the damage shows, and what the check got wrong."""
    display = Display(chip, rows, seed)
    model, healthy = display.run()
    before = light(display, healthy, model)
    for attempt in range(20):
        display = Display(chip, rows, seed)
        wire, how = damage(display, random.Random(f"{display} {attempt}"))
        model, update = display.run()
        if np.abs(light(display, update, model) - before).max() > VISIBLE * before.max():
            break
    else:
        return False, []
    given, wrong = {"chain": display.chain, "rows": rows}, []
    if is_plain(report_on(display, folder, **given)) and not is_a_working_driver(display, wire, model, update, healthy):
        wrong.append(f"a plain pass: {display}; {how}")
    if (report := report_on(display, folder, **given, **expecting(display))) and report.passed:
        wrong.append(f"a pass with --expect: {display}; {how}; {report.cause and report.cause.evidence}")
    return True, wrong


@pytest.mark.parametrize(("chip", "rows"), KINDS)
def test_a_healthy_display_gets_no_warning_with_or_without_its_pins_and_frames(chip, rows, tmp_path):
    display = Display(chip, rows, 0)
    assert is_plain(report_on(display, tmp_path, named=False))
    assert is_plain(report_on(display, tmp_path, rows=rows, **expecting(display)))


@pytest.mark.parametrize(
    "seeds", [range(2), pytest.param(range(2, 40), marks=pytest.mark.signoff)], ids=["few", "many"]
)
@pytest.mark.parametrize(("chip", "rows"), KINDS)
def test_damage_that_shows_does_not_pass(chip, rows, seeds, tmp_path):
    seeds = range(int(os.environ["SEEDS"])) if "SEEDS" in os.environ else seeds
    results = [problems(chip, rows, seed, tmp_path) for seed in seeds]
    assert [line for _, wrong in results for line in wrong] == []
    assert sum(shows for shows, _ in results) >= len(seeds) / 2
