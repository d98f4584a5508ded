"""The TLC5911, from TI's datasheet SLLS402."""

from .datasheet import PLL_RATIOS, RBIAS_BANDS_HZ, watchdog_ps
from .inferred import brightness_word, split_brightness
from .model import Tlc5911

__all__ = ["PLL_RATIOS", "RBIAS_BANDS_HZ", "Tlc5911", "brightness_word", "split_brightness", "watchdog_ps"]
