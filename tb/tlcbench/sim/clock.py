"""Simulation time in the models' unit."""

from __future__ import annotations

from cocotb.simtime import get_sim_time
from cocotb.triggers import Timer


def now_ps() -> int:
    return round(get_sim_time("ps"))


async def sleep_until(time_ps: int) -> None:
    """Returns at once if the time has passed, and no earlier than it where the simulator's steps are coarser."""
    if (wait := time_ps - now_ps()) > 0:
        await Timer(wait, "ps", round_mode="ceil")
