"""Steady clocks and plain cycles take short cuts. They must give what a walk over every edge gives."""

import random
from collections import defaultdict

import pytest

from tlcmodels import NS, Severity, Trace, model_class
from tlcmodels.trace import X

LEVEL_AFTER = {"rises": (1,), "falls": (0,), "changes": (0, 1)}


def toggling(pick, pin, end_ps, usual_ps):
    """A clock that is steady for stretches, with jitter, short pulses and pauses between them."""
    time, level, half = 0, pick.randint(0, 1), usual_ps
    while time < end_ps:
        yield time, pin, level
        if pick.random() < 0.05:
            half = pick.choice([usual_ps, usual_ps, pick.randint(1, 40) * NS, pick.randint(1, 4 * usual_ps // NS) * NS])
        time, level = time + half, 1 - level


def walk(changes, limit):
    """Each interval of a limit, as (start, length), one edge after another."""
    edges = [change for change in changes if change[0]]
    firsts, seconds = (
        [(time, order) for time, pin, level in edges if pin == event.pin and level in LEVEL_AFTER[event.kind]]
        for order, event in enumerate((limit.first, limit.second))
    )
    started = None
    for time, order in sorted(firsts if limit.first == limit.second else firsts + seconds):
        if started is not None and (order or limit.first == limit.second):
            yield started, time - started
        started = None if order else time


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("chip", ["tlc5940", "tlc5942", "tlc5920"])
def test_the_limits_give_the_findings_of_a_walk_over_every_edge(chip, seed):
    pick, end_ps = random.Random(seed), 20_000 * NS
    resolution = pick.choice([0, 0, 8 * NS])
    model = model_class(chip)(resolution_ps=resolution, from_power_up=False)
    clocks = {link.clock for link in model.links} | {model.grayscale_clock}
    moving = [name for name, pin in model.inputs.items() if pin.default is None and pin.width == 1]
    changes = [c for pin in moving for c in toggling(pick, pin, end_ps, (60 if pin in clocks else 700) * NS)]
    changes += [(0, name, pin.default or 0) for name, pin in model.inputs.items() if name not in moving]
    cuts = [pick.randrange(end_ps) for _ in range(pick.choice([0, 3, 40]))]
    model.run(*Trace.from_changes(changes).cut(cuts))

    # The models add findings of their own to the limits between a clock and a latch, and pick some events themselves.
    latches = {link.latch for link in model.links}
    by_rule = defaultdict(list)
    for limit in model.limits:
        by_rule[limit.rule.name].append(limit)
    compared = 0
    for name, limits in by_rule.items():
        if all(
            {x.first.kind, x.second.kind} <= LEVEL_AFTER.keys()
            and x.rule.severity is Severity.ERROR
            and (x.first.pin == x.second.pin or not latches & {x.first.pin, x.second.pin})
            for x in limits
        ):
            wanted = defaultdict(list)
            for limit in limits:
                least = limit.min_ps - limit.allowance_ps
                for start, span in walk(changes, limit):
                    if span < least and span + resolution <= least:
                        wanted[Severity.ERROR].append(start)
                    elif span - resolution < least:
                        wanted[Severity.UNDECIDED].append(start)
            found = {f.severity: (f.first_ps, f.count) for f in model.findings if f.name == name}
            assert found == {severity: (min(starts), len(starts)) for severity, starts in wanted.items()}, name
            compared += bool(wanted)
    assert compared


@pytest.mark.parametrize("seed", range(8))
def test_cycles_give_the_light_of_a_walk_over_every_edge(seed):
    pick, changes, time, wanted = random.Random(seed), [], 0, []

    def put(pin, level, wait_ns=50):
        nonlocal time
        changes.append((time, pin, level))
        time += wait_ns * NS

    for pin, level in {"blank": 1, "xlat": 0, "sclk": 0, "gsclk": 0, "sin": X, "vprg": 0, "dcprg": 0}.items():
        put(pin, level)
    for number in range(6):
        if number == 0 or pick.random() < 0.5:
            levels = [pick.choice([0, 1, pick.randrange(70), 4095]) for _ in range(16)]
            for bit in "".join(f"{level:012b}" for level in reversed(levels)):
                put("sin", int(bit)), put("sclk", 1), put("sclk", 0)
            put("xlat", 1), put("xlat", 0)
        put("blank", 0)
        steps, lit_ps = [0] * 16, [0] * 16
        for count in range(clocks := pick.randrange(2, 70)):
            rose = time
            put("gsclk", 1, pick.choice([50, 50, 90])), put("gsclk", 0)
            for channel in (channel for channel, level in enumerate(levels) if count < level):
                steps[channel] += 1
                lit_ps[channel] += time - rose
        # tpd1 and tpd3 are the same, so BLANK ends an output's light as the next clock would have.
        put("blank", 1, 600)
        wanted.append((clocks, steps, lit_ps))
    trace = Trace.from_changes(changes)
    cycles = model_class("tlc5940")(tied={"vprg_hv": 0}).run(*trace.cut(pick.sample(range(time), 9))).cycles
    assert [(c.clocks, c.steps.tolist(), c.on_time_ps()[0].tolist()) for c in cycles] == wanted
