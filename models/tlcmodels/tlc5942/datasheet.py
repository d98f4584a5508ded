"""The figures and limits of TI's TLC5942 datasheet, revision B."""

from __future__ import annotations

from dataclasses import replace

from .. import protocol
from ..findings import Rule, Severity
from ..pwm_cycles import CycleRules
from ..timing import Limit, change, fall, frequency, rise
from ..units import NS

CHANNELS = 16
GS_BITS = 12
DC_BITS = 7
LOD_CLOCK = 33
SHUTDOWN_C = 162.0
SERIAL_DELAY_PS = 25 * NS  # td0
GROUP_DELAYS_PS = (40 * NS, 73 * NS, 106 * NS, 140 * NS)  # td2 to td5

# Inferred: the datasheet's text does not give these, nor the order of the bits in status.py.
HYSTERESIS_C = 10.0
BLANK_DELAYS_PS = GROUP_DELAYS_PS
"""td1, 40 ns, is given for OUT0 alone. The later groups are taken to follow BLANK as they follow the clock."""
COUNTER_TOP = 4095
"""The counter stops here and does not wrap."""


def _rule(name: str, symptom: str, cure: str) -> Rule:
    return Rule(name, Severity.ERROR, "TLC5942 Recommended Operating Conditions", symptom, cure)


_MISCOUNTED = "missed clocks, so shifted values or wrong brightness"
_WRONG_BITS = "wrong bits now and then"
_TWH0 = _rule("twh0", _MISCOUNTED, "slow the clock or even out its duty")
_TWL0 = replace(_TWH0, name="twl0")
_TWH1 = _rule("twh1", "a missed latch, or a dark cycle", "lengthen the pulse")
_TSU0 = _rule("tsu0", _WRONG_BITS, "change the data on the clock's falling edge")
_TH0 = replace(_TSU0, name="th0")
_TSU1 = _rule("tsu1", "a cycle that starts one clock late", "lower BLANK while GSSCLK is paused")
_TSU2 = _rule("tsu2", "values latched one place shifted", "pause the clock for longer after the latch pin rises")
_TSU3 = _rule("tsu3", "status that is missing or one bit late", "lower XGSLAT earlier before the next clock")
_TH1 = _rule("th1", "values latched without their last bit", "wait longer after the last clock before latching")


def _port_limits(clock: str, data: str, latch: str) -> tuple[Limit, ...]:
    too_fast = _rule(f"fclk-{clock}", _MISCOUNTED, f"run {clock.upper()} at 30 MHz or less")
    return (
        frequency(too_fast, rise(clock), 30_000_000),
        Limit(_TWH0, rise(clock), fall(clock), 10 * NS),
        Limit(_TWL0, fall(clock), rise(clock), 10 * NS),
        Limit(_TWH1, rise(latch), fall(latch), 30 * NS),
        Limit(_TSU0, change(data), rise(clock), 3 * NS),
        Limit(_TSU2, rise(latch), rise(clock), 100 * NS),
        Limit(_TH0, rise(clock), change(data), 3 * NS),
        Limit(_TH1, rise(clock), rise(latch), 30 * NS),
    )


LIMITS = (
    *_port_limits("gssclk", "gssin", "xgslat"),
    *_port_limits("dcsclk", "dcsin", "xdclat"),
    Limit(_TWH1, rise("blank"), fall("blank"), 30 * NS),
    Limit(_TSU1, fall("blank", out_of_x=True), rise("gssclk"), 10 * NS),
    Limit(_TSU3, fall("xgslat"), rise("gssclk"), 15 * NS),
)

_PWM = "TLC5942 Grayscale (GS) Function"
SHORT_FRAME = replace(protocol.SHORT_FRAME, source="TLC5942 Shift Register and Data Latch")
LONG_FRAME = replace(protocol.LONG_FRAME, source="TLC5942 Dot Correction Shift Register and Data Latch")
SURPLUS_BITS = replace(protocol.SURPLUS_BITS, source=LONG_FRAME.source)
LIT_BEFORE_DATA = replace(protocol.LIT_BEFORE_DATA, source=_PWM)
LATCH_WHILE_LIT = replace(protocol.LATCH_WHILE_LIT, source=_PWM)
LONG_CYCLE = replace(protocol.LONG_CYCLE, source=_PWM)
NO_GRAYSCALE_CLOCK = replace(protocol.NO_GRAYSCALE_CLOCK, source=_PWM)
CYCLE_RULES = CycleRules("GSSCLK", COUNTER_TOP, LONG_CYCLE, NO_GRAYSCALE_CLOCK)
PROTOCOL_RULES = (
    SHORT_FRAME,
    LONG_FRAME,
    SURPLUS_BITS,
    LIT_BEFORE_DATA,
    LATCH_WHILE_LIT,
    LONG_CYCLE,
    NO_GRAYSCALE_CLOCK,
)
