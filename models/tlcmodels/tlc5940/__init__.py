"""TLC5940 (SLVS515) and its variants: 16 channels, 12-bit grayscale, 6-bit dot correction."""

from .model import Tlc5940
from .status import Status, decode_status
from .variants import Tlc5940Ep, Tlc5941, Tlc59401

__all__ = ["Status", "Tlc5940", "Tlc5940Ep", "Tlc5941", "Tlc59401", "decode_status"]
