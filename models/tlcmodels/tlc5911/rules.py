"""The protocol rules, each with the part of the datasheet that it comes from."""

from dataclasses import replace

from .. import protocol
from ..findings import Rule, Severity

_WRITING = "TLC5911, write data to shift register latch"
_OUTPUT = "TLC5911, constant output current operation"
_TERMINALS = "TLC5911, terminal functions"
_PLL = "TLC5911, gray scale clock generation"
_WATCHDOG = "TLC5911, WDT"

SHORT_FRAME = replace(
    protocol.SHORT_FRAME,
    source=_WRITING,
    symptom="values land on the wrong outputs, and the far end of the chain shows old data",
    cure="send 16 words a chip (one for brightness) before each latch, and check the number of chips",
)
LONG_FRAME = replace(protocol.LONG_FRAME, source=_WRITING)
SURPLUS_BITS = replace(protocol.SURPLUS_BITS, source=_WRITING)
CLOCK_DURING_LATCH = replace(
    protocol.CLOCK_DURING_LATCH,
    source=_OUTPUT,
    symptom="outputs follow each word that passes through them",
    cure="keep the latch pin low while the outputs run",
)
LIT_BEFORE_DATA = replace(
    protocol.LIT_BEFORE_DATA,
    source="TLC5911, shift register latches",
    cure="keep BLANK high until every register is written; tie BCENA or DCENA low if its register is not used",
)
LATCH_WHILE_LIT = replace(protocol.LATCH_WHILE_LIT, source=_OUTPUT)
LONG_CYCLE = replace(protocol.LONG_CYCLE, source=_OUTPUT)
NO_GRAYSCALE_CLOCK = replace(protocol.NO_GRAYSCALE_CLOCK, source=_OUTPUT)

REWRITE_WHILE_LIT = Rule(
    "rewrite-while-lit",
    Severity.ERROR,
    "TLC5911, shift register latches",
    "a flash or a dip in brightness",
    "write brightness and dot correction once BLANK has been high for 745 ns, when OUT15 is off",
)
RSEL_INHIBITED = Rule(
    "rsel-inhibited",
    Severity.ERROR,
    "TLC5911 Table 1",
    "the data reaches no register",
    "set RSEL to 00 for grayscale, 01 for brightness or 10 for dot correction",
)
RSEL_DURING_CLOCK = Rule(
    "rsel-during-clock",
    Severity.ERROR,
    "TLC5911, input/output port and shift register selection",
    "the newly selected register takes a stray word",
    "change RSEL while DCLK is low, or high if DPOL is low",
)
RSEL_DURING_LATCH = Rule(
    "rsel-during-latch",
    Severity.ERROR,
    "TLC5911 AC characteristics",
    "a second register is latched by accident",
    "change RSEL only while XLATCH and XDCLAT are low",
)
SHIFT_WITHOUT_DOUT = Rule(
    "shift-without-dout",
    Severity.ERROR,
    _TERMINALS,
    "only the first chip shows the right values",
    "keep XOE low while a chain shifts",
)
LATCH_IGNORED = Rule(
    "latch-ignored",
    Severity.WARNING,
    _TERMINALS,
    "brightness or dot correction has no effect",
    "raise BCENA or DCENA before the latch, and keep RSEL1 low to use port B",
)
ENABLE_DURING_CLOCK = Rule(
    "enable-during-clock",
    Severity.NOTE,
    "TLC5911 Table 5",
    "none by the description of XENABLE; one extra shift if it only gates DCLK",
    "lower XENABLE while DCLK is low, or high if DPOL is low",
)
MODE_CHANGE = Rule(
    "mode-change",
    Severity.WARNING,
    "TLC5911, clock edge selection",
    "a stray clock: shifted values, or one cycle of the wrong length",
    "change DPOL while XENABLE is high, and GSPOL or MAG while BLANK is high",
)
PLL_NOT_LOCKED = Rule(
    "pll-not-locked",
    Severity.ERROR,
    _PLL,
    "brightness wanders after power-up or after GSCLK changes",
    "keep GSCLK steady at all times, and BLANK high for its first 30 ms",
)
PLL_RANGE = Rule(
    "pll-range",
    Severity.WARNING,
    "TLC5911 Table 7",
    "the PLL may never lock",
    "choose GSCLK, MAG and RBIAS so that the PLL runs within the resistor's band",
)
WATCHDOG_EXPIRED = Rule(
    "watchdog-expired",
    Severity.WARNING,
    _WATCHDOG,
    "the display goes dark and XDOWN1 goes low",
    "toggle WDTRG more often, fit a larger capacitor, or ground WDCAP",
)
WATCHDOG_MARGIN = Rule(
    "watchdog-margin",
    Severity.WARNING,
    _WATCHDOG,
    "chips with a fast watchdog go dark",
    "toggle WDTRG within half of the watchdog's typical time",
)

ALL = tuple(rule for rule in list(globals().values()) if isinstance(rule, Rule))
