"""The resistors that can be bought."""

from __future__ import annotations

from dataclasses import dataclass

from tlcmodels.electrical import Electrical

from ..controllers.parts import SERIES


@dataclass(frozen=True)
class Resistor:
    series: str
    ohm: int
    current_ma: float


def standard_resistors(chip: Electrical, current_ma: float) -> list[Resistor]:
    """Of each series, the one that comes nearest without giving more current, unless that is below the chip's range."""
    wanted, largest = chip.r_iref_ohm(current_ma), chip.r_iref_ohm(chip.min_ma)
    chosen = []
    for series, values in SERIES.items():
        allowed = [value * decade for decade in (1, 10, 100) for value in values if value * decade <= largest]
        # A float's last digit must not rule out a resistor that is just right.
        ohm = next((ohm for ohm in allowed if ohm >= round(wanted, 6)), allowed[-1])
        chosen.append(Resistor(series, ohm, 1000 * chip.gain * chip.iref_v / ohm))
    return chosen
