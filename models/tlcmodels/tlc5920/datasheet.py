"""The figures and limits of TI's TLC5920 datasheet, SLAS264A."""

from __future__ import annotations

from dataclasses import replace

from .. import protocol
from ..findings import Rule, Severity
from ..timing import Limit, change, fall, frequency, rise
from ..units import MS, NS

CHANNELS = 16
COMMONS = 8
PAIRED_ROWS = 16
DELAY_PS = 40 * NS  # td: to Sn, SOUT and DSEL
ROW_ON_PS = 40 * NS  # tDHL, since a common sinks current
ROW_OFF_PS = 120 * NS  # tDLH
ROW_OVERLAP_PS = ROW_OFF_PS - ROW_ON_PS
COMMON_MA = 640.0
COMMON_DUTY = 16
"""A common may carry COMMON_MA for one part in this many."""
SEGMENT_MA = 30.0
PAIRED_SEGMENT_MA = 20.0
THREE_COLOUR_SEGMENT_MA = 13.0

# Inferred: the datasheet's text does not give these.
STEADY_COMMON_MA = 480.0
"""What a common may carry at any duty: example 1's static 16 × 30 mA."""
STOPPED_SCAN_PS = 10 * MS
"""A row that stays on for longer than this is not being scanned."""
SETUP_HOLD_PS = 10 * NS
"""The figure is the datasheet's. That LATCH's two limits are to SCLK's rising edge is inferred."""


def _rule(name: str, symptom: str, cure: str) -> Rule:
    return Rule(name, Severity.ERROR, "TLC5920 ac characteristics", symptom, cure)


_FSCLK = _rule("fsclk", "missed clocks, so a shifted picture", "run SCLK at 10 MHz or less")
_TWH = replace(_FSCLK, name="twh", cure="slow SCLK or even out its duty")
_DATA_SETUP = _rule("tsu-sin-sclk", "wrong dots now and then", "change SIN on SCLK's falling edge")
_LATCH_SETUP = _rule("tsu-sclk-latch", "a picture shifted by one dot", "wait after the last clock before moving LATCH")
_LATCH_HOLD = replace(_LATCH_SETUP, name="th-latch-sclk", cure="wait after LATCH falls before the next clock")

LIMITS = (
    frequency(_FSCLK, rise("sclk"), 10_000_000),
    Limit(_TWH, rise("sclk"), fall("sclk"), 40 * NS),
    Limit(replace(_TWH, name="twl"), fall("sclk"), rise("sclk"), 40 * NS),
    Limit(_DATA_SETUP, change("sin"), rise("sclk"), SETUP_HOLD_PS),
    Limit(replace(_DATA_SETUP, name="th-sin-sclk"), rise("sclk"), change("sin"), SETUP_HOLD_PS),
    Limit(_LATCH_SETUP, rise("sclk"), rise("latch"), SETUP_HOLD_PS),
    Limit(_LATCH_SETUP, rise("sclk"), fall("latch"), SETUP_HOLD_PS),
    Limit(_LATCH_HOLD, fall("latch"), rise("sclk"), SETUP_HOLD_PS),
)

_PINS = "TLC5920 Terminal Functions"
_RATINGS = "TLC5920 dc characteristics"
SHORT_FRAME = replace(protocol.SHORT_FRAME, source=_PINS, symptom="the far end of the chain shows earlier data")
LONG_FRAME = replace(protocol.LONG_FRAME, source=_PINS)
SURPLUS_BITS = replace(protocol.SURPLUS_BITS, source=_PINS)
CLOCK_DURING_LATCH = replace(
    protocol.CLOCK_DURING_LATCH,
    severity=Severity.WARNING,
    source=_PINS,
    symptom="each bit lights the dots that it passes on its way",
    cure="keep LATCH low while shifting, or BLANK high",
)
LIT_BEFORE_DATA = replace(protocol.LIT_BEFORE_DATA, source=_PINS)
GHOST_LIGHT = Rule(
    "ghost-light",
    Severity.WARNING,
    "TLC5920 switching characteristics",
    "dots that should be dark glow faintly with a neighbouring row's picture",
    "raise BLANK, wait 120 ns for the row to turn off, then latch and change the row, and lower BLANK 80 ns later",
)
COMMON_CURRENT = Rule(
    "common-current",
    Severity.ERROR,
    _RATINGS,
    "an overheated or damaged common driver",
    "set a lower segment current with R(IREF)",
)
ROW_OVERLOAD = Rule(
    "row-overload",
    Severity.WARNING,
    _RATINGS,
    "one very bright row, and a hot chip",
    "raise BLANK whenever the scan stops, or set a lower segment current",
)
ROWS_UNCHECKED = Rule(
    "rows-unchecked",
    Severity.UNDECIDED,
    _PINS,
    "unknown: the light of these rows was not worked out",
    "give the number of rows that are wired, 16 if /DSEL selects a second chip's commons",
)
PROTOCOL_RULES = (
    SHORT_FRAME,
    LONG_FRAME,
    SURPLUS_BITS,
    CLOCK_DURING_LATCH,
    LIT_BEFORE_DATA,
    GHOST_LIGHT,
    COMMON_CURRENT,
    ROW_OVERLOAD,
    ROWS_UNCHECKED,
)
