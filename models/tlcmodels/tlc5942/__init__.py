"""The TLC5942: 16 channels, 12-bit PWM, 7-bit dot correction on a port of its own."""

from .model import Tlc5942

__all__ = ["Tlc5942"]
