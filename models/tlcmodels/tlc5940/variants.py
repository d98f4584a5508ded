"""Chips with the TLC5940's logic."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ..chip import Windows
from ..electrical import CurrentCeiling
from ..findings import Rule, Severity
from ..pins import Pin, Role, still
from ..timing import Event, Limit
from ..trace import Ints
from ..units import NS
from . import rules
from .electrical import ELECTRICAL, ELECTRICAL_EP
from .model import Tlc5940

_HEADINGS = {
    "§6.3": "Recommended Operating Conditions",
    "§6.6, tpd0 + tsu0": "Switching Characteristics, tpd0 + tsu0",
    "§8.3.1": "Serial Interface",
    "§8.4.1": "Operating Modes",
    "§8.4.2": "Setting Dot Correction",
    "§8.4.3": "Setting Grayscale",
    "§8.4.4": "Status Information Output",
    "§8.4.5": "Grayscale PWM Operation",
}
"""Where the TLC5941's datasheet says what each section of the TLC5940's does."""


@dataclass(kw_only=True, eq=False)
class Tlc5940Ep(Tlc5940):
    """The same logic and timing, with a wider temperature range and half the EEPROM writes."""

    name = "tlc5940-ep"
    electrical = ELECTRICAL_EP
    eeprom_write_limit = 25


@dataclass(kw_only=True, eq=False)
class Tlc5941(Tlc5940):
    """SLVS589D: no EEPROM and no DCPRG, and MODE in place of VPRG. Its limits equal the TLC5940's."""

    name = "tlc5941"
    electrical = replace(
        ELECTRICAL,
        chip="TLC5941",
        ceilings=(CurrentCeiling(80),),
        packages={
            name: replace(package, stated_c_per_w={"htssop": 31.58, "qfn": 35.9, "pdip": 48}.get(name, 0))
            for name, package in ELECTRICAL.packages.items()
        },
        max_junction_c=125,
    )
    links = tuple(replace(link, when={"mode": link.when["vprg"]}) for link in Tlc5940.links)
    mode_pin = "mode"
    has_eeprom = False
    tpd4_ps = 1000 * NS
    needs_grayscale_first = True

    def __post_init__(self) -> None:
        if self.initial_eeprom is not None or self.initial_eeprom_writes:
            raise ValueError(f"the {self.name.upper()} has no EEPROM")
        super().__post_init__()

    def _mode_pins(self) -> Iterable[Pin]:
        return [Pin("mode", Role.CONTROL, default=0, aliases=("vprg", "vprog"))]

    def _limits(self) -> Iterable[Limit]:
        for limit in super()._limits():
            if limit not in rules.EEPROM_LIMITS:
                first, second = _with_mode(limit.first), _with_mode(limit.second)
                yield replace(limit, rule=self._rule(limit.rule), first=first, second=second)

    def _protocol_rules(self) -> Iterable[Rule]:
        every = (*super()._protocol_rules(), rules.DC_BEFORE_GS)
        return [self._rule(rule) for rule in every if rule not in rules.EEPROM_RULES]

    def _rule(self, rule: Rule) -> Rule:
        if rule is rules.FIRST_BIT_AT_RISK:
            return replace(rule, severity=Severity.WARNING)
        part, _, section = rule.source.partition(" ")
        source = f"TLC5941 {_HEADINGS[section]}" if part == "TLC5940" else rule.source
        return replace(rule, source=source, cure=rule.cure.replace("VPRG", "MODE"))

    def _advance(self, pins: Windows, end_ps: int) -> Mapping[str, Ints]:
        return super()._advance({**pins, "vprg": pins["mode"], "vprg_hv": still(0), "dcprg": still(1)}, end_ps)


@dataclass(kw_only=True, eq=False)
class Tlc59401(Tlc5941):
    """SBVS137: a TLC5941 that sinks 120 mA from a supply above 3.6 V. All else is inferred to be the same."""

    name = "tlc59401"
    electrical = replace(
        Tlc5941.electrical, chip="TLC59401", ceilings=(CurrentCeiling(80), CurrentCeiling(120, above_vcc=3.6))
    )

    def _rule(self, rule: Rule) -> Rule:
        rule = super()._rule(rule)
        inferred = rule.source.startswith("TLC5941")
        return replace(rule, source=f"TLC59401, inferred from {rule.source}") if inferred else rule


def _with_mode(event: Event) -> Event:
    return replace(event, pin="mode", text="MODE changed") if event == rules.MODE_CHANGE else event
