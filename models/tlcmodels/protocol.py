"""Protocol rules that several chips share. A model cites its own datasheet with `dataclasses.replace`."""

from dataclasses import replace

import numpy as np

from .findings import Rule, Severity
from .trace import Ints

SHORT_FRAME = Rule(
    "short-frame",
    Severity.ERROR,
    "serial interface",
    "the far end of the chain shows old data or status bits, so some channels stick on",
    "send every bit that the chain holds before each latch, and check the number of chips",
)
LONG_FRAME = Rule(
    "long-frame",
    Severity.WARNING,
    "serial interface",
    "the first values sent fall off the end of the chain",
    "check the number of chips and the width of the bit counter, and whether another device shares the clock",
)
SURPLUS_BITS = Rule(
    "surplus-bits",
    Severity.NOTE,
    "serial interface",
    "none if they come in front of the frame; a shifted picture if they follow it",
    "pad only in front, and latch before anything else is sent on the same clock",
)
GLITCH = Rule(
    "glitch",
    Severity.ERROR,
    "pulse duration",
    "a stray clock or latch on some boards, so shifted values or flicker",
    "drive the pin straight from a flip-flop, not from gated logic",
)
CLOCK_DURING_LATCH = Rule(
    "clock-during-latch",
    Severity.ERROR,
    "level-triggered latch",
    "values shifted by a place or more",
    "hold the shift clock still while the latch is open",
)
FLOATING_PIN = Rule(
    "floating-pin",
    Severity.ERROR,
    "CMOS input",
    "random flicker",
    "drive the pin at all times, or fit a pull resistor",
)
UNDRIVEN_PIN = Rule(
    "undriven-pin",
    Severity.ERROR,
    "CMOS input",
    "nothing works, or it works by chance",
    "drive or tie the pin, or check which signal was taken for it",
)
LIT_BEFORE_DATA = Rule(
    "lit-before-data",
    Severity.WARNING,
    "registers are undefined at power-up",
    "a flash at power-up",
    "keep BLANK high, with a pull-up, until every register has been written",
)
LATCH_WHILE_LIT = Rule(
    "latch-while-lit",
    Severity.WARNING,
    "grayscale operation",
    "flicker, or colour bleeding into the next row",
    "latch new grayscale data while BLANK is high",
)
LONG_CYCLE = Rule(
    "long-cycle",
    Severity.WARNING,
    "grayscale operation",
    "everything is dimmer than it should be",
    "pulse BLANK as soon as the counter is full",
)
NO_GRAYSCALE_CLOCK = Rule(
    "no-grayscale-clock",
    Severity.WARNING,
    "grayscale operation",
    "dark or stuck outputs",
    "run the grayscale clock while BLANK is low",
)
ROW_BLEED = Rule(
    "row-bleed",
    Severity.WARNING,
    "outputs and row switches turn off late",
    "a faint copy of each row in its neighbour",
    "after BLANK rises, wait for the outputs and the old row to turn off before the next row turns on",
)
ROW_BEFORE_LATCH = Rule(
    "row-before-latch",
    Severity.WARNING,
    "a row shows whatever is latched",
    "each row shows part of the picture of the row before it",
    "change the row while BLANK is high, together with the latch of that row's data",
)


def mid_cycle_rule(old: Ints, new: Ints, clocks: int, while_lit: Rule) -> Rule:
    """For levels that a latch changes in mid-cycle: only a note if each output is off by now, at either level."""
    off = (np.minimum(old, new) >= 0) & (np.maximum(old, new) < clocks)
    return replace(while_lit, severity=Severity.NOTE) if off.all() else while_lit


def surplus_rule(clocks: int, length: int, depth: int, long: Rule, *, may_repeat: bool = False) -> Rule | None:
    """For a frame with more clocks than a chain's `length`, of which each chip holds `depth`.

    `may_repeat` is for dot correction, which TI advises sending twice.
    """
    if clocks <= length or (may_repeat and clocks == 2 * length):
        return None
    return long if clocks >= length + depth else replace(SURPLUS_BITS, source=long.source)
