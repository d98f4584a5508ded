"""Pairs of runs on seeded activity. With less to go on, a model may know less, but it must not know otherwise."""

import random
from dataclasses import replace

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, Pulses, Severity, Trace, Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import all_x, all_z, to_bits

SEEDS = pytest.mark.parametrize("seed", range(3))
DOTS = 8 * 16


def activity(any_driver, rng):
    """A correct driver that writes every register between short cycles. Its edges are 100 ns apart or more."""
    chip = any_driver.chip()
    pins = any_driver(**{name: 1 for name in ("dcprg", "bcena", "dcena", "ledchk") if name in chip.inputs})

    def write(link):
        bits = chip.registers[link.register]
        values = [rng.randrange(min(12, 1 << bits)) for _ in range(1 if link.register == "bc" else chip.channels)]
        if link.pause:
            pins.packet(values)
            return
        if chip.pins[link.data].width == 1:
            values = [value >> bit & 1 for value in values for bit in reversed(range(bits))]
        pins.set(**link.when).wait(US).shift(link.clock, link.data, values).pulse(link.latch)
        pins.set(**chip.links[0].when).wait(US)
        if link.status and not link.free_running:
            pins.clock(link.clock, 1).wait(US)

    for link in reversed(chip.links):
        write(link)
    for _ in range(4):
        pins.cycle(rng.randrange(8, 40))
        write(rng.choice([chip.links[0], *chip.links]))
    return pins.cycle(20).wait(US).take()


def run(any_driver, trace, **options):
    chip = any_driver.chip(**options)
    chip.set_open(3)
    return chip, chip.run(trace)


def window(wave):
    return PinWindow(all_x(10), wave)


def some_change(trace, rng):
    """A pin is drawn first, so that the quiet ones get their share."""
    return int(rng.choice(rng.choice([wave.times for wave in trace.waves.values() if len(wave) > 1])))


def some_span(trace, rng):
    """It begins clear of the 80 ns in which a TLC5920's rows overlap: its model follows no floating select there."""
    start_ps = some_change(trace, rng) + 90 * NS
    return start_ps, min(start_ps + rng.choice([US, 10 * US]), trace.end_ps - 1)


def held(trace, pin, span, level):
    wave, (start_ps, end_ps) = trace.waves[pin], span
    parts = wave.split(start_ps)[0], Wave.of(span, [level, window(wave).level(end_ps)]), wave.split(end_ps)[1]
    return replace(trace, waves={**trace.waves, pin: Wave.join(parts)})


def without(trace, pins):
    return replace(trace, waves={pin: wave for pin, wave in trace.waves.items() if pin not in pins})


def currents(pulses, times):
    """[time, dot], NaN where it is unknown."""
    current = np.zeros((len(times), DOTS))
    spells = 16 * pulses.row + pulses.channel, times.searchsorted(pulses.on_ps), times.searchsorted(pulses.off_ps)
    for dot, on, off, each in zip(*spells, pulses.current, strict=True):
        current[on:off, dot] += each
    return current


def assert_agrees(chip, doubted, sure, why, since_ps=0):
    """Whatever `doubted` claims of the picture, the light and the logic outputs, `sure` has too."""
    pictures = {x.time_ps: x.values for x in sure.latches if x.register == chip.links[0].register}
    for latch in doubted.latches:
        if latch.register == chip.links[0].register and latch.time_ps in pictures:
            assert ((latch.values == UNKNOWN) | (latch.values == pictures[latch.time_ps])).all(), why
    steps = {(cycle.start_ps, cycle.end_ps): cycle.steps for cycle in sure.cycles}
    for cycle in doubted.cycles:
        if chip.oscillator:
            # No pin shows an oscillator's phase, so only the values are claimed.
            for other in (x for x in sure.cycles if x.start_ps < cycle.end_ps and cycle.start_ps < x.end_ps):
                assert ((cycle.levels == UNKNOWN) | (cycle.levels == other.levels) | (other.levels < 0)).all(), why
        elif (span := (cycle.start_ps, cycle.end_ps)) in steps:
            assert ((cycle.steps == UNKNOWN) | (cycle.steps == steps[span])).all(), why
    if doubted.cycles and not chip.oscillator:
        both = [Pulses.join(cycle.pulses for cycle in each.cycles) for each in (doubted, sure)]
        times = np.unique([t for pulses in both for t in (*pulses.on_ps, *pulses.off_ps) if t >= since_ps])
        claimed, true = (currents(pulses, times) for pulses in both)
        assert (np.isnan(claimed) | np.isclose(claimed, true)).all(), why
    for pin in doubted.outputs.keys() & sure.outputs.keys():
        # A flag on an open drain follows the model's best guess at the light.
        if not chip.pins[pin].open_drain:
            times = np.union1d(doubted.outputs[pin].times, sure.outputs[pin].times)
            levels = (window(each.outputs[pin]).at(times[times >= since_ps]) for each in (doubted, sure))
            claimed, true = (to_bits(each, chip.pins[pin].width) for each in levels)
            assert ((claimed == UNKNOWN) | (true == UNKNOWN) | (claimed == true)).all(), (why, pin)


def outcome(result, early_ps=0):
    """All that a run gave, with its times moved `early_ps` earlier."""
    pulses = Pulses.join(cycle.pulses for cycle in result.cycles)
    return (
        [(x.time_ps - early_ps, x.register, x.values.tolist()) for x in result.latches],
        [(c.start_ps - early_ps, c.end_ps - early_ps, c.clocks, c.complete, c.steps.tolist()) for c in result.cycles],
        [each.tolist() for each in (pulses.on_ps - early_ps, pulses.off_ps - early_ps, np.isnan(pulses.current))],
    )


@pytest.mark.parametrize("seed", range(8))
def test_what_is_known_while_a_pin_floats_holds_for_either_level(any_driver, seed):
    rng = random.Random(seed)
    trace = activity(any_driver, rng)
    for name, pin in any_driver.chip().inputs.items():
        span = some_span(trace, rng)
        chip, doubted = run(any_driver, held(trace, name, span, all_x(pin.width)))
        for level in (0, (1 << pin.width) - 1):
            assert_agrees(chip, doubted, run(any_driver, held(trace, name, span, level))[1], (name, span, level))


@SEEDS
def test_z_leaves_as_much_unknown_as_x_but_on_a_pin_with_a_pull_up(any_driver, seed):
    rng = random.Random(seed)
    trace = activity(any_driver, rng)
    for name, pin in any_driver.chip().inputs.items():
        span = some_span(trace, rng)
        x, z = (run(any_driver, held(trace, name, span, level(pin.width)))[1] for level in (all_x, all_z))
        assert outcome(x) == outcome(z), (name, span)
        assert x.outputs == z.outputs or name == "xdwn2tst", (name, span)


@SEEDS
def test_a_pin_that_was_not_recorded_brings_no_blame_and_no_wrong_claim(any_driver, seed):
    trace = activity(any_driver, random.Random(seed))
    whole, sure = run(any_driver, trace)
    for name in whole.inputs:
        chip, doubted = run(any_driver, without(trace, [name]), unseen=[name])
        assert not chip.findings.of(Severity.ERROR, Severity.WARNING), name
        assert_agrees(chip, doubted, sure, name)


@SEEDS
def test_nor_does_a_capture_that_starts_anywhere(any_driver, seed):
    rng = random.Random(seed)
    trace = activity(any_driver, rng)
    _, sure = run(any_driver, trace)
    for _ in range(12):
        start_ps = some_change(trace, rng) + rng.choice([0, 1, 50 * NS])
        waves = {
            pin: Wave.join([Wave.of([start_ps], [window(wave).level(start_ps)]), wave.split(start_ps + 1)[1]])
            for pin, wave in trace.waves.items()
        }
        chip, doubted = run(any_driver, replace(trace, waves=waves), from_power_up=False)
        assert not chip.findings.of(Severity.ERROR, Severity.WARNING), start_ps
        # The light of a cycle that ended before the start may still be fading.
        assert_agrees(chip, doubted, sure, start_ps, start_ps + 2 * US)


@SEEDS
def test_a_tied_pin_acts_as_one_that_is_held(any_driver, seed):
    trace = activity(any_driver, random.Random(seed))
    tied = {pin: int(wave.values[0]) for pin, wave in trace.waves.items() if len(wave) == 1}
    (_, driven), (chip, wired) = run(any_driver, trace), run(any_driver, without(trace, tied), tied=tied)
    assert (outcome(wired), wired.outputs) == (outcome(driven), driven.outputs)
    assert not chip.findings.of(Severity.ERROR, Severity.WARNING)


@SEEDS
def test_the_same_activity_a_week_later_gives_the_same_a_week_later(any_driver, said, seed):
    """That is more picoseconds than a float can count."""
    rng, week_ps = random.Random(seed), 7 * 86_400 * 10**12 + (500 * NS if any_driver.chip.oscillator else 1)
    trace = activity(any_driver, rng)
    trace = held(trace, any_driver.chip.blank_pin or any_driver.link.data, some_span(trace, rng), 0)
    later = Trace({pin: Wave(w.times + week_ps, w.values) for pin, w in trace.waves.items()}, trace.end_ps + week_ps)
    (first, early), (second, late) = run(any_driver, trace), run(any_driver, later)
    assert outcome(late, week_ps) == outcome(early)
    for pin, wave in early.outputs.items():
        # A flag takes its first level as the model starts, whenever the pins do.
        expected, seen = wave.split(2 * US)[1], late.outputs[pin].split(week_ps + 2 * US)[1]
        assert seen == Wave(expected.times + week_ps, expected.values), pin
    assert [(*what, time - week_ps, count) for *what, time, count in said(second)] == said(first)
