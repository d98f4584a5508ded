"""A controller's clocks and rates, each beside the most that the datasheet allows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from tlcmodels import ChipModel, Severity
from tlcmodels.units import SECOND

from ..controllers.controller import Controller
from ..controllers.pace import Clock


@dataclass(frozen=True)
class Rate:
    hz: float
    limit_hz: float
    limited_by: str
    """The clock whose highest frequency sets the limit."""


@dataclass(frozen=True)
class Speed:
    clocks: dict[str, Rate]
    refresh: Rate
    frames: Rate


def plan_speed(target: Controller) -> Speed:
    """A rate's limit is what the chip's fastest clocks would give with no pause at all."""
    pace, model = target.pace(), target.make_model()
    clocks = {clock.name: Rate(clock.hz, _limit_hz(clock, model), clock.name) for clock in pace.clocks}

    def rate(hz: float, needs: Callable[[Clock], int]) -> Rate:
        return Rate(
            hz, *min((clocks[c.name].limit_hz / (target.rows * needs(c)), c.name) for c in pace.clocks if needs(c))
        )

    frames = rate(pace.frames_hz, lambda clock: max(clock.to_change or clock.to_show, clock.to_load))
    # One row is refreshed from the chips' own latches; a matrix is loaded again in every scan.
    refresh = rate(pace.refresh_hz, lambda clock: max(clock.to_show, clock.to_load * (target.rows > 1)))
    return Speed(clocks, refresh, frames)


def _limit_hz(clock: Clock, model: ChipModel) -> float:
    periods = (
        limit.min_ps
        for limit in model.limits
        if limit.first == limit.second and limit.first.pin == clock.name and limit.rule.severity is Severity.ERROR
    )
    # The model rounds each period up to a picosecond; this gives the datasheet's round figure back.
    return float(f"{SECOND / (clock.least_period_ps or min(periods)):.4g}")
