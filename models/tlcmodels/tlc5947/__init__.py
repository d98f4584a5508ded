"""The TLC5947: 24 channels of 12-bit PWM on an internal oscillator."""

from .model import Tlc5947

__all__ = ["Tlc5947"]
