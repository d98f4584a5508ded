"""Seeded legal and illegal activity: batches, forecasts, and agreement with the delays applied tick by tick."""

import random

import numpy as np
import pytest

from tlcmodels import NS, US, X, Z
from tlcmodels.pins import PinWindow
from tlcmodels.tlc5920 import Tlc5920

TICK = 10 * NS


def activity(pins, rng, gaps_ns, *, floating=False):
    for _ in range(120):
        pins.wait(rng.choice(gaps_ns) * NS)
        pin = rng.choice(["blank", "blank", "csel", "csel", "dsel_n", "latch", "latch", "sclk"])
        if floating and rng.random() < 0.08:
            pins.set(**{pin: rng.choice([X, Z])})
        elif pin == "sclk":
            pins.shift("sclk", "sin", [rng.random() < 0.85 for _ in range(rng.choice([1, 5, 32]))], 100 * NS)
        else:
            pins.set(**{pin: rng.choice([0, rng.randrange(8)]) if pin == "csel" else int(rng.random() < 0.4)})
    return pins.wait(US).set(blank=1).wait(US).take()


@pytest.mark.parametrize("seed", range(12))
def test_results_do_not_depend_on_where_batches_are_cut(scanner, same_however_cut, seed):
    rng = random.Random(seed)
    trace = activity(scanner(2).scan([1, 2]), rng, [0, 10, 30, 70, 200, 3000], floating=seed % 2)
    options = dict(rows=(1, 5, 16)[seed % 3], segment_ma=22, stopped_scan_ps=2 * US, resolution_ps=seed // 10 * TICK)
    faults = [(rng.randrange(trace.end_ps), lambda chip: chip.set_cut(1, 1))]
    _, result = same_however_cut(lambda: Tlc5920(chain=2, **options), trace, seed, faults)
    assert result.latches and result.cycles


@pytest.mark.parametrize("seed", range(3))
def test_forecasts_come_true(scanner, closed_loop, seed):
    rng = random.Random(seed)
    trace = activity(scanner(), rng, [10, 200])
    faults = [(trace.end_ps // 2, lambda chip: chip.set_cut(seed % 2, 0))]
    tied = {"dsel_n": 0} if seed == 2 else {}
    assert closed_loop(lambda: Tlc5920(chain=2, tied=tied, fast_outputs=seed == 1), trace, faults) < 150


@pytest.mark.parametrize("seed", [*range(9), 56, 62, 68, 77])
def test_each_dot_is_lit_just_while_its_common_and_its_segment_conduct(scanner, seed):
    rows = (1, 8, 16)[seed % 3]
    gaps_ns = [10, 10, 20, 30, 70] if seed > 8 else [10, 30, 70, 200]
    trace = activity(scanner(2).load(0), random.Random(seed), gaps_ns)
    cycles = Tlc5920(chain=2, rows=rows).run(trace).cycles
    ticks = np.arange(0, trace.end_ps, TICK)
    pin = {name: PinWindow(X, wave.settled(X)).at(ticks) for name, wave in trace.waves.items()}
    segments, register, held = np.zeros((len(ticks), 32), int), [0] * 32, [0] * 32
    for at in range(1, len(ticks) - 4):
        if pin["sclk"][at] > pin["sclk"][at - 1]:
            register = [pin["sin"][at], *register[:-1]]
        segments[at + 4] = held = register if pin["latch"][at] else held
    least, most = np.zeros((2, rows, 32), int)
    for row in range(rows):
        enabled = pin["dsel_n"] == 0 if row < 8 else np.roll(pin["dsel_n"], 4) == 1
        paths = (enabled, pin["blank"] == 0, pin["csel"] == row % 8)
        # A common is sure to conduct after all its pins have agreed, and may while each of them lingers on its own.
        least[row] = segments[delayed(np.all(paths, axis=0))].sum(axis=0) * TICK
        most[row] = segments[np.all([delayed(path) for path in paths], axis=0)].sum(axis=0) * TICK
    light = sum(cycle.on_time_ps() for cycle in cycles)
    assert least.any()
    assert (least <= light).all()
    assert (light <= most).all()


def delayed(selected):
    """On after 40 ns, and off after 120 ns."""
    return np.any([np.roll(selected, late) for late in range(4, 13)], axis=0)
