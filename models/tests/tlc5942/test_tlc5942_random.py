"""Seeded legal and illegal activity: batches, forecasts, and agreement with a clock-by-clock reading of the text."""

import random

import numpy as np
import pytest

from tlcmodels import NS, US, X, Z
from tlcmodels.pins import PinWindow
from tlcmodels.tlc5942 import Tlc5942


def activity(pins, rng, lanes=1, *, legal):
    levels = dict(xgslat=0, xdclat=0, blank=1)
    for _ in range(60):
        period = 300 * NS if legal else rng.choice([20, 34, 200]) * NS
        pins.wait(US if legal else rng.choice([0, 0, 1, 20 * NS, US]))
        if rng.random() < 0.45:
            port = rng.choice(["gs", "gs", "dc"])
            bits = [rng.getrandbits(lanes) * (rng.random() < 0.25) for _ in range(rng.choice([1, 20, 40, 400]))]
            pins.shift(f"{port}sclk", f"{port}sin", bits, period)
        elif legal or rng.random() < 0.85:
            pin = rng.choice(list(levels))
            levels[pin] ^= 1
            pins.set(**{pin: levels[pin]})
        else:
            pins.set(**{rng.choice([*levels, "gssclk", "dcsclk"]): rng.choice([X, Z, 1])})
    return pins.wait(US).take()


def faults(rng, trace):
    actions = [
        lambda chip: chip.set_open(3),
        lambda chip: chip.set_temperature(1, 170),
        lambda chip: chip.set_temperature(1, 25),
        lambda chip: chip.set_cut(1, 1),
        lambda chip: chip.set_cut(1, None),
    ]
    return [(rng.randrange(trace.end_ps - 1), action) for action in actions]


@pytest.mark.parametrize("seed", range(12))
def test_results_do_not_depend_on_where_batches_are_cut(driver, same_however_cut, seed):
    rng = random.Random(seed)
    trace = activity(driver(), rng, 2, legal=seed < 3)
    options = dict(chain=2, lanes=2, resolution_ps=seed % 2 * 10 * NS, from_power_up=seed % 3 > 0)
    _, result = same_however_cut(lambda: Tlc5942(**options), trace, seed, faults(rng, trace))
    assert result.latches and result.cycles


@pytest.mark.parametrize("seed", range(4))
def test_forecasts_come_true(driver, closed_loop, seed):
    rng = random.Random(seed)
    trace = activity(driver(), rng, legal=True)
    assert closed_loop(lambda: Tlc5942(chain=2, fast_outputs=seed == 0), trace, faults(rng, trace)) < 100


@pytest.mark.parametrize("seed", range(4))
def test_gssout_and_the_latches_agree_with_one_clock_at_a_time(driver, seed):
    trace = activity(driver().gs([0] * 32).cycle(33), random.Random(seed), legal=True)
    chip = Tlc5942(chain=2)
    result = chip.run(trace)
    pins = {name: PinWindow(X, wave.settled(X)) for name, wave in trace.waves.items()}
    clock, latch = pins["gssclk"], pins["xgslat"]
    moments = [(t, what) for what, ts in (("^", latch.rises), ("v", latch.falls), ("c", clock.rises)) for t in ts]
    stages, shown, latched, status, due = [X] * 384, [], [], [0] + [X] * 16, False
    for time, what in sorted(moments):
        if what == "c":
            stages = [pins["gssin"].level(time), *stages[:-1]]
            if due:
                stages[175:192] = stages[367:384] = status
                status, due = [0] * 17, False
            shown.append(stages[-1])
        elif what == "v":
            due = True
        else:
            words = [stages[at : at + 12] for at in range(0, 384, 12)]
            latched.append([-1 if X in w else sum(bit << n for n, bit in enumerate(w)) for w in words])
    assert [x.values.tolist() for x in result.latches if x.register == "gs"] == latched
    assert np.array_equal(PinWindow(X, result.outputs["gssout"]).at(clock.rises + 25 * NS), shown)
