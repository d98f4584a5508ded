"""TLC5940 (SLVS515) and TLC5940-EP: 16 channels, 12-bit grayscale, 6-bit dot correction with an EEPROM."""

from .model import Tlc5940, Tlc5940Ep
from .status import Status, decode_status

__all__ = ["Status", "Tlc5940", "Tlc5940Ep", "decode_status"]
