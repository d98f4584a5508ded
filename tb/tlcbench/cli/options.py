"""Arguments that several commands take."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import tlcmodels

Number = TypeVar("Number", int, float)


def chip_name(text: str) -> str:
    try:
        return tlcmodels.chip_name(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _in_range(kind: Callable[[str], Number], least: Number, most: Number, wanted: str) -> Callable[[str], Number]:
    def parse(text: str) -> Number:
        with suppress(ValueError):
            if least <= (value := kind(text)) <= most:
                return value
        raise argparse.ArgumentTypeError(f"must be {wanted}, not {text!r}")

    return parse


def whole_number(least: int, most: int) -> Callable[[str], int]:
    return _in_range(int, least, most, f"a whole number from {least} to {most}")


def number(least: float, most: float) -> Callable[[str], float]:
    return _in_range(float, least, most, f"a number from {least:g} to {most:g}")


def to_hz(megahertz: float) -> int:
    """Rounded up, as `CLK_HZ` must be, but not by a float's last digit."""
    return math.ceil(round(megahertz * 1e6, 3))
