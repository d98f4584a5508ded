"""Scripts and cases for every controller whose chip times its own PWM."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping
from functools import partial
from typing import cast

import numpy as np

from tlcmodels import Cycle
from tlcmodels.units import SECOND

from ..controllers.host_port import Select
from ..uvm import items
from ..uvm.scenario import Scenario
from ..uvm.self_timed import SelfTimedTarget
from ..uvm.target import HOT_C
from . import common, extremes, hard_reset, phases
from .suite import Case

MHZ = 1_000_000
SLOW = {"CLK_HZ": 10 * MHZ}
"""A period lasts as long at any clock, so the slowest is the quickest to simulate."""
_SOAK_CLOCKS = 130_000
"""The most for a frame and a period, with a clock of several lanes counted as more."""


def target_of(s: Scenario) -> SelfTimedTarget:
    return cast(SelfTimedTarget, s.target)


async def one_frame(s: Scenario) -> None:
    await s.show(s.random_values())


async def whole_periods(s: Scenario) -> None:
    """A frame goes on showing while the pins rest, with each output's exact on-time."""
    await common.write_settings(s)
    await s.show(common.ramp(s))
    (cycle,) = (await s.scans(1)).cycles
    s.check(not cycle.interrupted, "a period was cut short although no frame came")


async def frame_rate(s: Scenario, frames: int = 3) -> None:
    """Frames that are committed as soon as they are taken come at exactly the documented rate."""
    with s.collecting(items.Shown) as shown:
        for level in range(frames):
            await s.commit({0: level % 2})
        await s.settle()
    clocks = np.diff([each.time_ps for each in shown]) // s.target.clock_ps
    s.check(set(clocks) == {target_of(s).rates.frame}, f"frames took {clocks} clocks, not {target_of(s).rates.frame}")
    s.figures["frames_hz"] = SECOND / (int(clocks[-1]) * s.target.clock_ps)


async def steady_light(s: Scenario, frames: int = 5) -> None:
    """An output at full scale stays lit while another changes with each frame."""
    top = s.target.planes[Select.GRAYSCALE].top
    with s.collecting(Cycle) as cycles:
        for level in range(frames):
            await s.commit({0: top, 1: level})
        await s.settle()
    lit = sum(int(cycle.on_time_ps()[0, 0]) for cycle in cycles) / (cycles[-1].end_ps - cycles[0].start_ps)
    s.figures["lit_percent"] = 100 * lit
    s.check(lit > 0.998, f"an output at full scale was lit for {lit:.2%} of the time")


def _allow_many_resets(s: Scenario) -> None:
    """They look like a driver that cuts every period short. The scoreboard still holds each frame to its time."""
    s.expect_finding("short-cycle", required=False)


async def reset_in_every_state(s: Scenario) -> None:
    _allow_many_resets(s)
    await common.reset_in_every_state(s, at_random=2)


async def reset_in_a_frame(s: Scenario, dense: int = 3, spread: int = 4) -> None:
    """A reset on the clocks around a frame's start and its `shown`, and on some between, leaves the LEDs dark."""
    target, top = target_of(s), s.target.planes[Select.GRAYSCALE].top
    _allow_many_resets(s)
    with s.collecting(items.Committed) as commits, s.collecting(items.Shown) as shown:
        await s.reset()
        await s.clocks(target.rates.wind_down + 2 * target.channels)
        await s.show(s.random_values())
    end, copied = (shown[0].time_ps - commits[0].time_ps) // target.clock_ps, target.channels + 1
    near = [moment + offset for moment in (copied, end) for offset in range(-dense, dense)]
    for clocks in (*near, *s.random.sample(range(end), spread)):
        await s.reset()
        await s.clocks(target.rates.wind_down + 2 * target.channels)
        await s.commit({0: top, target.channels - 1: top})
        await s.clocks(clocks)
        await s.reset(s.random.choice([1, 1, 3]))
        await s.clocks(target.dark_after_reset_ps // target.clock_ps + 2 * target.channels)
    await s.show(s.random_values())


async def held_reset(s: Scenario) -> None:
    """A reset that begins as a frame is sent, and outlasts the wind-down, cuts nothing short."""
    await s.show(s.random_values())
    await s.reset()
    await s.clocks(target_of(s).rates.wind_down)
    await s.commit(s.random_values())
    await s.clocks(s.target.channels + 4)
    await s.reset(target_of(s).rates.wind_down + 20)
    await s.show(s.random_values())


async def heat(s: Scenario) -> None:
    """A hot chip goes dark and is not reported, and lights again by itself once it has cooled."""
    await s.show(np.full(s.target.channels, s.target.planes[Select.GRAYSCALE].top))
    with s.excusing([0]):
        await s.set_temperature(0, HOT_C)
        (cycle,) = (await s.scans(1)).cycles
        s.check(not cycle.on_time_ps()[0, : s.target.channels_per_chip].any(), "chip 0 is hot and still lit")
        await s.read_status()
        await s.read_flags()
        await s.set_temperature(0, 25)
        await s.scans(1)
    await s.scans(1)


def cases(least_hz: int, most_hz: int) -> list[Case]:
    """Give the ends of the oscillator's range."""
    slowest, fastest = {"oscillator_hz": least_hz}, {"oscillator_hz": most_hz}
    two, lanes = {**SLOW, "CHIPS": 2}, {**SLOW, "CHIPS": 2, "LANES": 3}
    return [
        Case("smoke", common.smoke, two, fastest),
        Case("waves", common.waves, SLOW),
        Case("plain-handles", common.waves, SLOW, fastest, plain_handles=True),
        Case("whole-periods", whole_periods, lanes, fastest),
        Case("refresh-rate", frame_rate, SLOW, slowest),
        Case("steady-light", steady_light, SLOW),
        Case("heat", heat, two, fastest, long=True),
        # The host.
        Case("dark-until-commit", common.dark_until_commit, SLOW, fastest),
        Case("random-traffic", partial(common.random_traffic, frames=4), lanes, fastest),
        Case("handshakes", common.handshakes, SLOW, fastest),
        *phases.cases(SLOW, fastest),
        Case("commit-phases", partial(common.commit_phases, stride=1999, dense=4), SLOW, fastest, long=True),
        Case("reset-in-every-state", reset_in_every_state, SLOW, fastest, long=True),
        Case("reset-in-a-frame", reset_in_a_frame, two, fastest),
        Case("held-reset", held_reset, two, fastest),
        *hard_reset.cases({**SLOW, "LANES": 2}, fastest, starts=4),
        # Parameters.
        Case("default-clock-with-gamma", one_frame, {"GAMMA_X100": 220}, fastest),
        Case("150-mhz-with-margin", one_frame, {"CLK_HZ": 150 * MHZ, "CHIPS": 2, "MARGIN_NS": 21}, fastest),
        Case("forty-chips", one_frame, {**SLOW, "CHIPS": 40}, fastest),
        Case("last-addresses", extremes.last_addresses, {**SLOW, "CHIPS": 3, "LANES": 16}, fastest),
        Case("slow-frames", frame_rate, {**SLOW, "FRAME_MAX_HZ": 90}, long=True),
        Case("longest-chain", frame_rate, {"CHIPS": 128}, long=True),
        Case("most-chips", extremes.last_addresses, {**SLOW, "CHIPS": 128, "LANES": 5}, long=True),
        Case("200-mhz", common.smoke, {"CLK_HZ": 200 * MHZ, "CHIPS": 3, "GAMMA_X100": 500}, long=True),
    ]


def random_parameters(
    kind: type[SelfTimedTarget], chip: str, **most: int
) -> Callable[[random.Random], Mapping[str, int]]:
    """From the whole of every range, up to `most`, but never so many slow choices together that the soak takes long."""

    def cost(parameters: Mapping[str, int]) -> float:
        target = kind(chip, parameters)
        period = target.scan_ps() / target.clock_ps
        return (target.rates.frame + period) * (7 + target.lanes) / 8 if target.chips <= 640 else np.inf

    def draw(pick: random.Random) -> Mapping[str, int]:
        drawn = {name: min(value, most.get(name, value)) for name, value in extremes.draw(pick, kind).items()}
        chosen = dict(SLOW)
        for name in pick.sample(sorted(drawn), len(drawn)):
            if cost(tried := {**chosen, name: drawn[name]}) <= _SOAK_CLOCKS:
                chosen = tried
        return chosen

    return draw
