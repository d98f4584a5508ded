"""The TLC5971 and TLC59711: 12 channels of 16-bit PWM on two wires, latched by a pause."""

from .model import Tlc5971
from .variants import Tlc59711

__all__ = ["Tlc5971", "Tlc59711"]
