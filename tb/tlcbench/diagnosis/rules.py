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
NOISY_PIN = _rule("noisy-pin", Severity.WARNING, "flicker, which changes when the board is touched")
SPI_MODE = _rule("spi-mode", Severity.WARNING, "values halved or doubled, or wrong bits now and then")
EARLY_LATCH = _rule("early-latch", Severity.WARNING, "values shifted along the chain")
SHARED_BUS = _rule("shared-bus", Severity.WARNING, "a frame of garbage now and then")
DC_NEVER_WRITTEN = _rule("dc-never-written", Severity.WARNING, "uneven or dark LEDs, different at each power-up")
STALLED_CLOCK = _rule("stalled-clock", Severity.WARNING, "bright flashes")
SHORT_CYCLE = _rule("short-cycle", Severity.WARNING, "all the higher values give the same brightness")
BLANK_RACE = _rule("blank-race", Severity.WARNING, "whole PWM cycles dropped, seen as flicker")
UNDER_SAMPLED = _rule("under-sampled", Severity.UNDECIDED, "none on the board: the capture's counts are wrong")
ODD_VALUES = _rule("odd-values", Severity.NOTE, "the wrong LEDs light, or fades jump")

RULES = (
    NOTHING_LATCHED,
    STUCK_PIN,
    INVERTED_PIN,
    NOISY_PIN,
    SPI_MODE,
    EARLY_LATCH,
    SHARED_BUS,
    DC_NEVER_WRITTEN,
    STALLED_CLOCK,
    SHORT_CYCLE,
    BLANK_RACE,
    UNDER_SAMPLED,
    ODD_VALUES,
)

# The models' rules, by what they are about.
FRAMING = frozenset(
    {"short-frame", "long-frame", "surplus-bits", "clock-during-latch", "missing-status-clock", "nothing-latched"}
)
READ_BACK = frozenset({"sout-mismatch", "status-mismatch", "open-led", "over-temperature", "probe-mid-chain"})
WRONG_DATA = READ_BACK | {"lit-before-data", "latch-while-lit", "rewrite-while-lit", "short-cycle", "odd-values"}
COUNTING = frozenset({"long-cycle", "no-grayscale-clock", "short-cycle", "stalled-clock", "blank-race"})
ROWS = frozenset({"row-bleed", "row-before-latch", "ghost-light"})

DC_ENABLES = ("dcprg", "dcena")
"""Pins that put the dot-correction register to use while they are high."""


@dataclass(frozen=True)
class Suspect:
    """A finding that can stand as the cause of others."""

    finding: Finding
    kind: Kind
    summary: str
    explains: Collection[str] = ()


def finding(
    rule: Rule, time_ps: int, message: str, cure: str, *, count: int = 1, severity: Severity | None = None
) -> Finding:
    return Finding(replace(rule, cure=cure, severity=severity or rule.severity), int(time_ps), message, int(count))
