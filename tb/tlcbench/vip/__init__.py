"""Verification IP for designs that drive TI's LED drivers: pyuvm parts that know the chips. See docs/vip.md."""

from ..sim.judge import ChipError
from ..sim.monitor import Activity
from .agent import ChipAgent, ChipDriver, ChipMonitor
from .config import ChipConfig
from .coverage import ChipCoverage
from .faults import CutWire, Fault, Faults, FaultSequence, OpenLed, RandomFaults, Temperature
from .scoreboard import PictureScoreboard

__all__ = [
    "Activity",
    "ChipAgent",
    "ChipConfig",
    "ChipCoverage",
    "ChipDriver",
    "ChipError",
    "ChipMonitor",
    "CutWire",
    "Fault",
    "FaultSequence",
    "Faults",
    "OpenLed",
    "PictureScoreboard",
    "RandomFaults",
    "Temperature",
]
