"""Chips with the TLC5971's logic."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..findings import Rule
from ..units import NS
from . import datasheet as ds
from .model import Tlc5971

_OSCILLATOR = replace(ds.OSCILLATOR, min_hz=7_000_000)
_HEADINGS = {
    "6.3": "Recommended Operating Conditions",
    "8.5.4": "Register and Data Latch Configuration",
    "8.5.4.2": "218-Bit Data Latch",
    "8.5.5": "Internal Latch Pulse Generation Timing",
    "9.2.2.3": "How to Control the TLC59711",
}
"""Its datasheet has no section numbers."""


@dataclass(kw_only=True, eq=False)
class Tlc59711(Tlc5971):
    """SBVS181A: a slower serial port, and a watchdog that turns the outputs off when an external clock stops."""

    name = "tlc59711"
    # Inferred: the TLC5971's rating for the same package, since this datasheet has it only as a graph.
    electrical = replace(
        ds.ELECTRICAL,
        chip="TLC59711",
        supply_ma=32,
        regulator=replace(ds.REGULATOR, least_vcc=4),
        packages={"htssop": ds.ELECTRICAL.packages["htssop"]},
    )
    links = (ds.link(_OSCILLATOR),)
    oscillator = _OSCILLATOR
    switching = ds.Switching(10, (44 * NS, 124 * NS), (11 * NS, 53 * NS), (29 * NS, 70 * NS))
    has_watchdog = True

    def _cited(self, rule: Rule) -> Rule:
        return replace(rule, source=f"TLC59711 {_HEADINGS[rule.source.partition('§')[2]]}")
