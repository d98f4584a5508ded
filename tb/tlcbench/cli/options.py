"""Arguments that several commands take."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable

from tlcmodels import CHIPS


def chip_name(text: str) -> str:
    if text.lower() not in CHIPS:
        raise argparse.ArgumentTypeError(f"unknown chip {text!r}; choose from {', '.join(CHIPS)}")
    return text.lower()


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        try:
            if least <= int(text) <= most:
                return int(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"must be a whole number from {least} to {most}, not {text!r}")

    return parse


def number(least: float, most: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if least <= float(text) <= most:
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"must be a number from {least:g} to {most:g}, not {text!r}")

    return parse


def to_hz(megahertz: float) -> int:
    """Rounded up, as `CLK_HZ` must be, but not by a float's last digit."""
    return math.ceil(round(megahertz * 1e6, 3))
