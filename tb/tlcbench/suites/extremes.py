"""Scripts for the largest displays, and parameters from their whole ranges for the soak."""

from __future__ import annotations

import math
import random

import numpy as np

from ..controllers.controller import Controller
from ..controllers.host_port import Select
from ..controllers.parameters import SHARED_RANGES
from ..uvm.scenario import Scenario
from ..uvm.target import HOT_C


def _telling(size: int) -> list[int]:
    """Both ends, and each index that a lost or stuck bit would mistake for one of them."""
    bits = [1 << bit for bit in range(size.bit_length())]
    return sorted(index for index in {0, size - 1, *bits, *((size - 1) ^ bit for bit in bits)} if index < size)


async def last_addresses(s: Scenario) -> None:
    """Every plane is written at both ends and on each address bit, and just past its end. Few writes, at any size."""
    for select, plane in s.target.planes.items():
        if select != Select.DIVIDER:
            least = max(s.target.least_setting(select), 1)
            past = {plane.size: least} if plane.size < 1 << 16 else {}
            await s.write(select, {at: s.random.randint(least, plane.top) for at in _telling(plane.size)} | past)
    await s.show()


async def far_status(s: Scenario) -> None:
    """Each chip's status is its own, whichever bits its number has, and a cut marks the last lane alone."""
    target = s.target
    last = target.chips - 1
    if target.senses_leds:
        each = target.channels_per_chip
        channels = [each * chip + s.random.randrange(each) for chip in _telling(target.chips)]
        await s.show(dict.fromkeys(channels, target.planes[Select.GRAYSCALE].top))
        for channel in channels[::2] + channels[-1:]:
            await s.set_open(channel)
        hot = max(last - 1, 0)
        with s.excusing([hot] if target.shuts_down else []):
            await s.set_temperature(hot, HOT_C)
            await s.scans(2)
            statuses = await s.read_status()
            s.check(statuses[hot].hot and statuses[last].open, "the faults of the last chips were not found")
            await s.set_temperature(hot, 25)
            await s.reset()
            await s.clocks(target.dark_after_reset_ps // target.clock_ps)
    await s.show({0: 1})
    await s.set_cut(last, 0)
    s.check((await s.read_status())[last].broken, "the cut after the last chip was not found")


def anywhere(pick: random.Random, least: int, most: int) -> int:
    """Either end one time in eight. Otherwise each order of magnitude is as likely as the next."""
    if pick.random() < 0.25:
        return pick.choice([least, most])
    drawn = math.exp(pick.uniform(math.log(least + 1), math.log(most + 2))) - 1
    return int(np.clip(drawn, least, most))


def draw(pick: random.Random, kind: type[Controller]) -> dict[str, int]:
    """Each parameter that has a range, from anywhere in it. Half of the features that 0 leaves out are left out."""
    ranges = {name: ends for name, ends in {**SHARED_RANGES, **kind.ranges}.items() if name in kind.defaults}
    drawn = {name: anywhere(pick, *ends) for name, ends in ranges.items()}
    for name, (_, most) in ranges.items():
        if most > 1 and kind.defaults[name] == 0 and pick.random() < 0.5:
            drawn[name] = 0
    return drawn
