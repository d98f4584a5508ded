"""The pins and figures that SLLS402 states. Its AC limits are in `limits`, and what it leaves open in `inferred`."""

from __future__ import annotations

from typing import NamedTuple

from ..pins import HIGH, HIGH_OR_LOW, Pin, Role
from ..units import MS, NS, US, period_ps

CHANNELS = 16
PINS = (
    Pin("din", Role.STREAM, 10, aliases=("data", "sin")),
    Pin("dclk", Role.STREAM, aliases=("sclk", "sck"), pulses=HIGH_OR_LOW),
    Pin("xenable", Role.CONTROL, default=0, aliases=("xena", "xen", "enable_n")),
    Pin("xlatch", Role.CONTROL, aliases=("xlat", "latch", "lat"), pulses=HIGH),
    Pin("rsel", Role.CONTROL, 2, default=0, reserved=(0b11,)),
    Pin("xoe", Role.CONTROL, default=0, aliases=("oe_n",)),
    Pin("dpol", Role.CONTROL, default=1),
    Pin("dcdin", Role.STREAM, 7, default=0, aliases=("dcdata",)),
    Pin("dcclk", Role.STREAM, default=0, aliases=("dcsck",), pulses=HIGH_OR_LOW),
    Pin("xdclat", Role.CONTROL, default=0, aliases=("dclat", "dclatch"), pulses=HIGH),
    Pin("gsclk", Role.STREAM, aliases=("gclk", "gsck", "pwmclk"), pulses=HIGH_OR_LOW),
    Pin("gspol", Role.CONTROL, default=1),
    Pin("mag", Role.CONTROL, 3, default=0),
    Pin("blank", Role.CONTROL, aliases=("blnk", "blk"), pulses=HIGH),
    Pin("bcena", Role.CONTROL, default=1, aliases=("bcen",)),
    Pin("dcena", Role.CONTROL, default=1, aliases=("dcen",)),
    Pin("tsena", Role.CONTROL, default=1, aliases=("tsen",)),
    Pin("wdtrg", Role.STREAM, default=0, aliases=("wdt", "watchdog"), pulses=HIGH_OR_LOW),
    Pin("ledchk", Role.CONTROL, default=0),
    Pin("xdwn2tst", Role.CONTROL, default=1, aliases=("xdown2tst",)),
    Pin("dout", Role.OUTPUT, 10, aliases=("sout",)),
    Pin("dcdout", Role.OUTPUT, 7),
    *(Pin(name, Role.OUTPUT, open_drain=True) for name in ("xdown1", "xdown2")),
    *(Pin(name, Role.OUTPUT) for name in ("xdpout", "xpout", "xgsout", "bout")),
)

GS_BITS = 10
REGISTER_BITS = {"gs": GS_BITS, "dc": 7, "bc": 10}
PORT_A = {0b00: "gs", 0b01: "bc", 0b10: "dc"}
PORT_B = {0b00: "dc", 0b01: "dc"}
"""Table 1: the register that RSEL gives to each port."""
RSEL_INHIBITED = 0b11

STEPS = 1 << GS_BITS
MAX_DIVIDER = 16
FULL_DC = 127
FULL_CURRENT_CODE = 63

PLL_RATIOS = {1: 262, 2: 522, 3: 1042, 4: 2082, 5: 4162, 6: 8322, 7: 16642}
"""Table 6, by MAG. With MAG at 0 the PLL is not used."""
RBIAS_BANDS_HZ = {
    22_000: (13_000_000, 16_000_000),
    30_000: (8_000_000, 14_000_000),
    62_000: (4_000_000, 9_000_000),
    120_000: (3_000_000, 5_000_000),
}
"""Table 7, by RBIAS in ohms."""
PLL_LOCK_PS = 30 * MS
GSCLK_HZ = 8_000_000
PLLCLK_HZ = 16_000_000
GSCLK_PERIOD_PS = period_ps(GSCLK_HZ)
PLLCLK_PERIOD_PS = period_ps(PLLCLK_HZ)

SHUTDOWN_C = 160.0


class Delay(NamedTuple):
    shortest_ps: int
    longest_ps: int


CLOCK_TO_DATA = Delay(15 * NS, 45 * NS)
RSEL_TO_DOUT = Delay(10 * NS, 40 * NS)
XOE_TO_DRIVEN = Delay(10 * NS, 35 * NS)
XOE_TO_OFF = Delay(10 * NS, 25 * NS)
BUFFER = Delay(10 * NS, 40 * NS)
"""BLANK to BOUT, and GSCLK to XGSOUT."""
DETECTION_PS = 1 * US
GSCLK_TO_OUT0_PS = 7 * NS
BLANK_TO_OUT0_PS = 70 * NS
STAGGER_PS = 45 * NS


def watchdog_ps(wdcap_pf: float) -> int:
    """The watchdog's typical time, from the equation above Figure 9."""
    return round((10 + 0.15 * wdcap_pf) * MS)
