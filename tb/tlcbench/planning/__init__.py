"""What a design will do, worked out without simulating it."""

from .instance import instantiation
from .power import Board, Power, plan_power
from .speed import Rate, Speed, plan_speed

__all__ = ["Board", "Power", "Rate", "Speed", "instantiation", "plan_power", "plan_speed"]
