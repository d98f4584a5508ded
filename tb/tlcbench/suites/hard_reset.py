"""The cases that show `HARD_RESET` = 1 on any controller."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from ..controllers.host_port import Select
from ..uvm.scenario import Scenario
from ..uvm.scrambler import scrambled
from . import common
from .suite import Case


async def from_x(s: Scenario) -> None:
    """The scenario has given one clock of `rst`, to a design with no initial values and to chips that hold nothing."""
    await s.read_status(refresh=False)
    await s.read_flags()
    await s.show({1: s.target.planes[Select.GRAYSCALE].top})
    await common.smoke(s)


async def random_starts(s: Scenario, count: int = 12) -> None:
    """From a random state, one clock of `rst` makes the pins safe, and what the host does next comes out right."""
    pick, plane = s.random, s.target.planes[Select.GRAYSCALE]
    for start in range(count):
        await s.start_anywhere()
        if start % 4 == 1:
            await s.read_status(refresh=False)
            await s.clocks(pick.randrange(s.target.scan_ps() // s.target.clock_ps))
        elif start % 8 == 2:
            await s.read_status()
        elif start % 8 == 3:
            await common.write_settings(s)
        # The other words must have been cleared.
        await s.show({pick.randrange(plane.size): level for level in (pick.randint(1, plane.top), plane.top)})
        if start % 8 == 4:
            await s.read_status()
            await s.scans(2)
        await s.read_flags()
    s.figures["starts"] = count


def cases(
    parameters: Mapping[str, int], model_options: Mapping[str, Any] | None = None, starts: int = 12
) -> list[Case]:
    """Give the smallest display that has every register: each start shows a frame."""
    hard, options = {**parameters, "HARD_RESET": 1}, model_options or {}
    return [
        Case("from-x", from_x, hard, options),
        Case("random-starts", partial(random_starts, count=starts), hard, options, wrap=scrambled),
        Case("thousand-starts", partial(random_starts, count=1000), hard, options, wrap=scrambled, long=True),
    ]
