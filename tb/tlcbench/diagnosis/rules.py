"""The rules that judge a whole recording. Each finding words its own cure."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

from tlcmodels import Finding, Rule, Severity

from .verdict import Kind

SOURCE = "whole recording"


def _rule(name: str, severity: Severity, symptom: str) -> Rule:
    return Rule(name, severity, SOURCE, symptom, "")


NOTHING_LATCHED = Rule(
    "nothing-latched",
    Severity.ERROR,
    "serial interface",
    "the LEDs never show the data",
    "check which signals were taken for the latch, clock and data pins, and record a whole frame and its latch",
)
STUCK_PIN = _rule("stuck-pin", Severity.ERROR, "the LEDs stay dark, or never show the picture")
INVERTED_PIN = _rule("inverted-pin", Severity.ERROR, "the LEDs stay dark, or show garbage")
NEVER_LIT = _rule("never-lit", Severity.ERROR, "the LEDs stay dark")
NOISY_PIN = _rule("noisy-pin", Severity.WARNING, "flicker, which changes when the board is touched")
SPI_MODE = _rule("spi-mode", Severity.WARNING, "values halved or doubled, or wrong bits now and then")
EARLY_LATCH = _rule("early-latch", Severity.WARNING, "values shifted along the chain")
MISSED_LATCH = _rule("missed-latch", Severity.WARNING, "pictures that never show")
WRONG_REGISTER = _rule("wrong-register", Severity.WARNING, "pictures that never show, and uneven LEDs")
SHARED_BUS = _rule("shared-bus", Severity.WARNING, "a frame of garbage now and then")
UNEVEN_LOADS = _rule("uneven-loads", Severity.WARNING, "a frame of garbage now and then")
DC_NEVER_WRITTEN = _rule("dc-never-written", Severity.WARNING, "uneven or dark LEDs, different at each power-up")
STALLED_CLOCK = _rule("stalled-clock", Severity.WARNING, "bright flashes")
SHORT_CYCLE = _rule("short-cycle", Severity.WARNING, "all the higher values give the same brightness")
BLANK_RACE = _rule("blank-race", Severity.WARNING, "whole PWM cycles dropped, seen as flicker")
GOES_DARK = _rule("goes-dark", Severity.WARNING, "the display stops")
DROPOUT = _rule("dropout", Severity.WARNING, "blinks or flicker")
LOW_REFRESH = _rule("low-refresh", Severity.WARNING, "steady flicker")
UNEXPLAINED = _rule("unexplained", Severity.WARNING, "wrong or flickering LEDs")
OTHER_CHIP = _rule("other-chip", Severity.WARNING, "none, if only --chip is wrong")
UNDER_SAMPLED = _rule("under-sampled", Severity.UNDECIDED, "none on the board: the capture's counts are wrong")
ODD_VALUES = _rule("odd-values", Severity.NOTE, "the wrong LEDs light, or fades jump")

RULES = tuple(rule for rule in globals().values() if isinstance(rule, Rule))

# The rules by what they are about, the models' among them.
FRAMING = frozenset(
    {"short-frame", "long-frame", "surplus-bits", "clock-during-latch", "missing-status-clock", "nothing-latched"}
    | {"pause-in-frame", "missing-pause", "wrong-command", "td6"}
    | {rule.name for rule in (EARLY_LATCH, MISSED_LATCH, WRONG_REGISTER, SHARED_BUS, UNEVEN_LOADS, UNEXPLAINED)}
)
READ_BACK = frozenset({"sout-mismatch", "status-mismatch", "open-led", "over-temperature", "probe-mid-chain"})
WRONG_DATA = READ_BACK | {"lit-before-data", "latch-while-lit", "rewrite-while-lit", "latch-dimming", "wrong-picture"}
WRONG_DATA |= {SHORT_CYCLE.name, ODD_VALUES.name, NEVER_LIT.name}
UNSTEADY = frozenset({GOES_DARK.name, DROPOUT.name, LOW_REFRESH.name, "wrong-picture"})
COUNTING = UNSTEADY | {"long-cycle", "no-grayscale-clock", SHORT_CYCLE.name, STALLED_CLOCK.name, BLANK_RACE.name}
ROWS = frozenset({"row-bleed", "row-before-latch", "ghost-light", "row-overload", "rows-unchecked"})

SPOILS_PICTURES = (COUNTING | ROWS | FRAMING | {NOISY_PIN.name, "latch-dimming"}) - {
    LOW_REFRESH.name,
    BLANK_RACE.name,
    "long-frame",
}
"""A warning of one of these means that the LEDs do not show what is latched, for some of the time."""

DC_ENABLES = ("dcprg", "dcena")
"""Pins that put the dot-correction register to use while they are high."""
ROW_SELECTS = ("row", "csel")
"""Pins that hold a row's address, or a line for each row."""


@dataclass(frozen=True)
class Suspect:
    """A finding that can stand as the cause of others. `summary` says what a person would see, and then why."""

    finding: Finding
    kind: Kind
    summary: str
    explains: Collection[str] = ()
    pin: str = ""
    """The one that is to blame, if one is."""


def finding(
    rule: Rule, time_ps: int, message: str, cure: str, *, count: int = 1, severity: Severity | None = None
) -> Finding:
    return Finding(replace(rule, cure=cure, severity=severity or rule.severity), int(time_ps), message, int(count))
