"""The TLC5942: 16 channels, 12-bit PWM, 7-bit dot correction on a port of its own."""

from .model import Tlc5942
from .status import Status, decode_status

__all__ = ["Status", "Tlc5942", "decode_status"]
