"""The TLC5940's timing limits and protocol rules."""

from dataclasses import replace

from .. import protocol
from ..findings import Rule, Severity
from ..timing import Event, Limit, change, fall, frequency, rise
from ..units import NS
from .datasheet import CLOCK_HZ, TH5, TPD0, TPROG, TSU0, TSU6, TSU_LOD

# Events that depend on the chip's state. The model picks their times.
MODE_CHANGE = Event("vprg", "mode-change", "VPRG changed", None)
GS_LATCH = Event("xlat", "gs-latch", "XLAT rose")
OTHER_LATCH = Event("xlat", "other-latch", "XLAT rose")
COUNTED_EDGE = Event("gsclk", "counted-edge", "GSCLK rose")
BLANKED_EDGE = Event("gsclk", "blanked-edge", "GSCLK rose")
FIRST_EDGE = Event("gsclk", "first-edge", "the first GSCLK rose")
LOD_SAMPLE = Event("sclk", "lod-sample", "LOD was sampled")
HV_ON = Event("vprg_hv", "hv-on", "VPRG rose to 22 V")
HV_OFF = Event("vprg_hv", "hv-off", "VPRG left 22 V")
WRITE_START = Event("dcprg", "write-start", "DCPRG began the EEPROM write")
WRITE_END = Event("dcprg", "write-end", "the write ended")

_BLANK_FALL = fall("blank", out_of_x=True)
_DATA = "wrong or shifted values"
_COUNT = "wrong brightness, or flicker"
_DROPPED = "whole PWM cycles dropped, seen as flicker"
_MODE = "data lands in the wrong register"
_EEPROM = "the EEPROM holds wrong dot correction"


def _rule(name: str, symptom: str, cure: str) -> Rule:
    return Rule(name, Severity.ERROR, "TLC5940 §6.3", symptom, cure)


def _ac(name: str, first: Event, second: Event, min_ps: int, symptom: str, cure: str) -> Limit:
    return Limit(_rule(name, symptom, cure), first, second, min_ps)


_TSU1 = _ac("tsu1", fall("sclk"), rise("xlat"), 10 * NS, _DATA, "bring SCLK low, then wait before raising XLAT")
TSU5 = _ac("tsu5", GS_LATCH, COUNTED_EDGE, 30 * NS, _COUNT, "latch while BLANK is high, or pause GSCLK for the latch")
_TH3 = _ac("th3", fall("xlat"), MODE_CHANGE, 10 * NS, _MODE, "hold VPRG until after XLAT has fallen")
_TSU5_NOTE = replace(TSU5.rule, severity=Severity.NOTE, symptom="none: the counter and its data did not both change")
_TSU_LOD = Rule(
    "tsulod",
    Severity.NOTE,
    "TLC5940 §8.4.4",
    "an open LED may read as good",
    "if you read LOD, let the outputs be on for 1.51 µs before it is sampled",
)

EEPROM_LIMITS = (
    _ac("tsu6", HV_ON, WRITE_START, TSU6, _EEPROM, "apply 22 V with DCPRG low, and wait before raising DCPRG"),
    _ac("th5", WRITE_END, HV_OFF, TH5, _EEPROM, "lower DCPRG, and wait before removing 22 V"),
    _ac("tprog", WRITE_START, WRITE_END, TPROG, _EEPROM, "keep DCPRG high for the whole programming time"),
)
LIMITS = (
    frequency(_rule("fsclk", _DATA, "keep SCLK at or below 30 MHz"), rise("sclk"), CLOCK_HZ),
    frequency(_rule("fgsclk", _COUNT, "keep GSCLK at or below 30 MHz"), rise("gsclk"), CLOCK_HZ),
    _ac("twh0", rise("sclk"), fall("sclk"), 16 * NS, _DATA, "keep SCLK high for longer, and look for glitches"),
    _ac("twl0", fall("sclk"), rise("sclk"), 16 * NS, _DATA, "keep SCLK low for longer, and look for glitches"),
    _ac("twh1", rise("gsclk"), fall("gsclk"), 16 * NS, _COUNT, "keep GSCLK high for longer, and gate it cleanly"),
    _ac("twl1", fall("gsclk"), rise("gsclk"), 16 * NS, _COUNT, "keep GSCLK low for longer, and gate it cleanly"),
    _ac("twh2", rise("xlat"), fall("xlat"), 20 * NS, "frames are missed or half taken", "lengthen the XLAT pulse"),
    _ac("twh3", rise("blank"), fall("blank"), 20 * NS, _DROPPED, "lengthen the BLANK pulse"),
    _ac("tsu0", change("sin"), rise("sclk"), TSU0, _DATA, "change SIN when SCLK falls (SPI mode 0)"),
    _TSU1,
    _ac("tsu2", MODE_CHANGE, rise("sclk"), 10 * NS, _DATA, "set VPRG before the first SCLK"),
    _ac("tsu3", MODE_CHANGE, rise("xlat"), 10 * NS, _MODE, "set VPRG before shifting, and hold it through XLAT"),
    _ac("tsu4", _BLANK_FALL, rise("gsclk"), 10 * NS, _DROPPED, "lower BLANK when GSCLK falls, or pause GSCLK"),
    TSU5,
    _ac("th0", rise("sclk"), change("sin"), 3 * NS, _DATA, "change SIN when SCLK falls (SPI mode 0)"),
    _ac("th1", fall("xlat"), rise("sclk"), 10 * NS, _DATA, "wait after XLAT falls before the next SCLK"),
    _ac("th2", rise("sclk"), MODE_CHANGE, 10 * NS, _DATA, "hold VPRG until after the last SCLK"),
    _TH3,
    _ac("th4", rise("gsclk"), rise("blank"), 10 * NS, _DROPPED, "raise BLANK when GSCLK falls, or pause GSCLK"),
    *EEPROM_LIMITS,
    Limit(_TSU5_NOTE, GS_LATCH, BLANKED_EDGE, TSU5.min_ps),
    Limit(_TSU5_NOTE, OTHER_LATCH, rise("gsclk"), TSU5.min_ps),
    Limit(_TSU_LOD, FIRST_EDGE, LOD_SAMPLE, TSU_LOD),
)
CHAIN_LIMIT = Limit(
    Rule(
        "chain-too-fast",
        Severity.WARNING,
        "TLC5940 §6.6, tpd0 + tsu0",
        "the first chip is right and later ones show shifted values",
        "keep SCLK at or below 28.5 MHz on a chain",
    ),
    rise("sclk"),
    rise("sclk"),
    TPD0 + TSU0,
)

SHORT_FRAME = replace(protocol.SHORT_FRAME, source="TLC5940 §8.3.1")
LONG_FRAME = replace(protocol.LONG_FRAME, source="TLC5940 §8.3.1")
SURPLUS_BITS = replace(protocol.SURPLUS_BITS, source=LONG_FRAME.source)
CLOCK_DURING_LATCH = replace(protocol.CLOCK_DURING_LATCH, source="TLC5940 §8.4.2")
LIT_BEFORE_DATA = replace(protocol.LIT_BEFORE_DATA, source="TLC5940 §8.4.1")
LATCH_WHILE_LIT = replace(protocol.LATCH_WHILE_LIT, source="TLC5940 §8.4.3")
LONG_CYCLE = replace(protocol.LONG_CYCLE, source="TLC5940 §8.4.5")
NO_GRAYSCALE_CLOCK = replace(protocol.NO_GRAYSCALE_CLOCK, source="TLC5940 §8.4.5")
MISSING_STATUS_CLOCK = Rule(
    "missing-status-clock",
    Severity.NOTE,
    "TLC5940 §8.4.3",
    "status is one bit off",
    "if you read status, give one more SCLK after each grayscale latch",
)
FIRST_BIT_AT_RISK = Rule(
    "first-bit-at-risk",
    Severity.NOTE,
    "reported of the TLC5941 and TLC59401, TI E2E 1347147",
    "on some chips the far OUT15 gets half its current, or none",
    "send the dot correction twice before the latch, or pad it in front",
)
DC_BEFORE_GS = Rule(
    "dc-before-gs",
    Severity.WARNING,
    "TLC5941 Operating Modes",
    "the first grayscale bit may be lost, so the far OUT15 is wrong in the first frame",
    "after power-up, latch grayscale first, then dot correction",
)
UNUSED_DOT_CORRECTION = Rule(
    "unused-dot-correction",
    Severity.NOTE,
    "TLC5940 §8.4.1",
    "the outputs take their dot correction from the EEPROM",
    "drive DCPRG high, or if your board ties it high, tie it to 1 here too",
)
DATA_DURING_LATCH = Rule(
    "data-during-latch",
    Severity.NOTE,
    "TLC5940 §8.4.2",
    "none known, since no clock takes it in",
    "hold SIN still while XLAT latches dot correction",
)
LATCH_WHILE_PROGRAMMING = Rule(
    "latch-while-programming",
    Severity.ERROR,
    "TLC5940 §8.4.1",
    _EEPROM,
    "keep XLAT low while VPRG is at 22 V",
)
PROGRAMMED_BEFORE_DATA = Rule(
    "programmed-before-data",
    Severity.WARNING,
    "TLC5940 §8.4.2",
    _EEPROM,
    "latch dot correction before programming the EEPROM",
)
EEPROM_WORN = Rule(
    "eeprom-worn",
    Severity.ERROR,
    "Absolute Maximum Ratings",
    "the EEPROM no longer keeps its data",
    "program the EEPROM once, not at every start",
)

EEPROM_RULES = (UNUSED_DOT_CORRECTION, LATCH_WHILE_PROGRAMMING, PROGRAMMED_BEFORE_DATA, EEPROM_WORN)
PROTOCOL = (
    SHORT_FRAME,
    LONG_FRAME,
    CLOCK_DURING_LATCH,
    LIT_BEFORE_DATA,
    LATCH_WHILE_LIT,
    LONG_CYCLE,
    NO_GRAYSCALE_CLOCK,
    MISSING_STATUS_CLOCK,
    SURPLUS_BITS,
    FIRST_BIT_AT_RISK,
    DATA_DURING_LATCH,
    *EEPROM_RULES,
)
