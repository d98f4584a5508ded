"""Results do not depend on batches, and forecasts come true, on seeded random activity."""

import random
from functools import partial

import pytest

from tlcmodels import MS, NS, US, Trace, Wave, X
from tlcmodels.tlc5911 import Tlc5911, brightness_word
from tlcmodels.tlc5911.datasheet import PINS
from tlcmodels.units import NEVER


@pytest.fixture
def closed_loop(closed_loop):
    return partial(closed_loop, unplayed=["xgsout"])


def legal(board, rng, chain):
    pins = board(dpol=rng.randint(0, 1), gspol=rng.randint(0, 1), bcena=1, dcena=1, ledchk=1)
    trigger = 0

    def words(most):
        return [rng.randint(0, most) for _ in range(16 * chain)]

    def brightness():
        pins.write("bc", [brightness_word(rng.randrange(64), rng.randint(1, 3)) for _ in range(chain)])

    def cycle():
        pins.set(blank=0).count(rng.randint(1, 20), 125 * NS).set(ledchk=int(rng.random() < 0.8))
        pins.cycle(rng.randint(1, 40), rng.choice([125, 300]) * NS)

    brightness()
    pins.write("dc", words(127)).write("gs", words(20))
    steps = [
        brightness,
        lambda: pins.write("gs", words(20)),
        lambda: pins.write("dc", words(127)),
        lambda: pins.set(rsel=0).write_b(words(3)),
        lambda: pins.set(xenable=1).send(words(9)).set(xenable=0),
        lambda: pins.pulse("xoe", rng.randint(1, 60) * NS),
        lambda: pins.set(tsena=0, xdwn2tst=0).wait(rng.randint(1, 2000) * NS).set(tsena=1, xdwn2tst=1),
        *[cycle] * 5,
    ]
    for step in rng.sample(steps, len(steps)):
        step()
        pins.set(wdtrg=(trigger := 1 - trigger)).wait(200 * NS)
    return pins.done()


def faults(rng, chain, end_ps):
    kinds = [
        *[lambda: partial(Tlc5911.set_open, channel=rng.randrange(16 * chain), is_open=rng.random() < 0.9)] * 4,
        lambda: partial(Tlc5911.set_temperature, chip=rng.randrange(chain), celsius=rng.choice([25, 25, 170])),
        lambda: partial(Tlc5911.set_cut, chip=rng.randrange(chain), stuck_at=rng.choice([0, 1, None])),
    ]
    return [(0, kinds[0]()), *((rng.randrange(end_ps), rng.choice(kinds)()) for _ in range(8))]


def spoilt(trace, rng):
    """Adds stray changes to every input, some of them at the very time of others."""
    moments = sorted({time for wave in trace.waves.values() for time in wave.times.tolist()})
    waves = dict(trace.waves)
    for pin in PINS:
        if pin.name in waves:
            pairs = list(zip(waves[pin.name].times.tolist(), waves[pin.name].values.tolist(), strict=True))
            for _ in range(rng.randint(0, 2)):
                at = rng.choice(moments) + rng.choice([0, 0, 1, 7 * NS])
                old = max((pair for pair in pairs if pair[0] <= at), key=lambda pair: pair[0])[1]
                stray = X if rng.random() < 0.2 else rng.randrange(1 << pin.width)
                pairs += [(at, stray), (at + rng.choice([5, 300, 2000]) * NS, old)]
            pairs.sort(key=lambda pair: pair[0])
            waves[pin.name] = Wave.of(*zip(*pairs, strict=True))
    return Trace(waves, trace.end_ps)


@pytest.mark.parametrize("seed", [0, 2, 4])
def test_legal_activity_is_clean_and_as_forecast(board, closed_loop, same_however_cut, seed):
    rng, chain = random.Random(seed), 1 + seed % 3
    make = partial(Tlc5911, chain=chain, fast_outputs=seed == 4)
    trace = legal(board, rng, chain)
    injected = faults(rng, chain, trace.end_ps)
    chip, _ = same_however_cut(make, trace, seed, injected)
    assert not chip.findings
    closed_loop(make, trace, injected)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 112])
def test_illegal_activity_gives_the_same_however_it_is_cut(board, same_however_cut, seed):
    rng, chain = random.Random(seed), 1 + seed % 2
    trace = spoilt(legal(board, rng, chain), rng)
    sampled = {"from_power_up": False, "resolution_ps": 20 * NS} if seed % 3 == 0 else {}
    make = partial(Tlc5911, chain=chain, pll_on_xgsout=seed % 4 == 0, **sampled)
    chip, _ = same_however_cut(make, trace, seed, faults(rng, chain, trace.end_ps), cuts=60)
    assert chip.findings.errors


def test_the_watchdog_is_as_forecast(board, closed_loop, same_however_cut):
    pins = board().write("gs", [1023] * 16).set(blank=0).count(9).wait(12 * MS)
    trace = pins.set(wdtrg=1).wait(7 * MS).set(wdtrg=0).wait(11 * MS).set(wdtrg=1).count(9).done()
    make = partial(Tlc5911, wdcap_pf=0)
    assert closed_loop(make, trace) < 20
    assert same_however_cut(make, trace, 0)[1].outputs["xdown1"].values.tolist() == [1, 0, 1, 0, 1]


@pytest.mark.parametrize("fills_level", [False, True])
def test_the_pll_is_as_forecast(board, closed_loop, same_however_cut, fills_level):
    pins = board(mag=1, ledchk=1).write("gs", range(0, 320, 20)).count(4, 33 * US)
    trace = pins.cycle(2, 33 * US).cycle(2, 33 * US).cycle(1, 50 * US).done()
    make = partial(Tlc5911, pll_lock_ps=60 * US, pll_fills_level=fills_level)
    injected = [(0, lambda chip: chip.set_open(14))]
    closed_loop(make, trace, injected)
    chip, result = same_however_cut(partial(make, pll_on_xgsout=True), trace, 0, injected)
    assert 0 in result.outputs["xdown2"].values
    assert [finding.name for finding in chip.findings.errors] == ["pll-not-locked"]


def test_a_cycle_costs_few_feeds_even_with_an_open_led(board, closed_loop):
    trace = board(ledchk=1).write("gs", [900] * 16).cycle(1024, 125 * NS).done()
    assert closed_loop(Tlc5911, trace) <= 7
    assert closed_loop(Tlc5911, trace, [(0, lambda chip: chip.set_open(0))]) <= 12


def test_without_a_fault_or_a_watchdog_the_forecast_never_runs_out(board):
    chip = Tlc5911()
    chip.feed(board(ledchk=1).write("gs", [900] * 16).set(blank=0).count(5).take())
    assert chip.forecast().until_ps == NEVER
