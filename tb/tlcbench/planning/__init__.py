"""What a design will do, worked out without simulating it."""

from .constraints import PinTiming, constraints, plan_pins
from .instance import instantiation
from .power import Board, Power, plan_power
from .speed import Rate, Speed, plan_speed

__all__ = [
    "Board",
    "PinTiming",
    "Power",
    "Rate",
    "Speed",
    "constraints",
    "instantiation",
    "plan_pins",
    "plan_power",
    "plan_speed",
]
