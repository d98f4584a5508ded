"""The TLC5920: 16 segment drivers and 8 common drivers for a scanned matrix, without PWM."""

from .model import Tlc5920

__all__ = ["Tlc5920"]
