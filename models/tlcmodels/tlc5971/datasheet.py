"""The figures and limits of TI's TLC5971 datasheet, SBVS146D."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import protocol
from ..electrical import CurrentCeiling, Electrical, Package, Regulator
from ..findings import Rule, Severity
from ..links import Field, Link, Pause
from ..oscillator import Oscillator
from ..timing import Event, Limit, change, fall, frequency, rise
from ..units import NS

CHANNELS = 12
COLOURS = 3
GS_BITS = 16
BC_BITS = 7
PACKET_BITS = 224
COMMAND = 0x25
COMMAND_BITS = 6
BLANK_BIT = 213
FUNCTION_BITS = ("blank", "dsprpt", "tmgrst", "extgck", "outtmg")
FIELDS = (  # Table 5
    Field("gs", 0, GS_BITS, CHANNELS, tuple(f"OUT{colour}{lamp}" for lamp in "0123" for colour in "RGB")),
    Field("bc", 192, BC_BITS, COLOURS, ("BCR", "BCG", "BCB")),
    *(Field(name, BLANK_BIT + place, 1) for place, name in enumerate(FUNCTION_BITS)),
)

PERIOD_CLOCKS = 65536
SEGMENT_ORDER = np.array([int(f"{segment:07b}"[::-1], 2) for segment in range(128)], np.int64)
"""Table 4 lengthens the segments in the order 1, 65, 33, 97 and so on, which is counting with the bits reversed."""
COLOUR_DELAYS_PS = (60 * NS, 90 * NS, 120 * NS)  # td3 to td5
OSCILLATOR = Oscillator(6_000_000, 10_000_000, 12_000_000)
RECOVERY_PS = 1340 * NS  # Figure 30
MIN_CLOCK_HZ = 7000
SHUTDOWN_C = 165.0
HYSTERESIS_C = 10.0


@dataclass(frozen=True)
class Switching:
    """The serial port's figures. A delay is (shortest, longest)."""

    max_mhz: int
    sdto_ps: tuple[int, int]  # td0
    scko_ps: tuple[int, int]  # td1
    scko_width_ps: tuple[int, int]


SWITCHING = Switching(20, (10 * NS, 60 * NS), (5 * NS, 40 * NS), (12 * NS, 35 * NS))

REGULATOR = Regulator(least_vcc=6, typical_v=3.3, most_v=3.5, most_direct_vcc=5.5)
ELECTRICAL = Electrical(
    chip="TLC5971",
    channels_per_chip=CHANNELS,
    iref_v=1.21,
    gain=41,
    min_ma=2,
    ceilings=(CurrentCeiling(60),),
    vcc_range=(3.0, 17),
    ambient_range_c=(-40, 85),
    max_output_v=17,
    supply_ma=36,
    vih_share=0.7,
    regulator=REGULATOR,
    packages={"htssop": Package(3.121, 0.0257, 68.6), "qfn": Package(3.106, 0.0248, 38)},
    headroom=((10, 0.3), (60, 0.7)),  # Read from Figures 7 and 8
    max_junction_c=125,
)


def link(oscillator: Oscillator) -> Link:
    pause = Pause(  # §8.5.5
        periods=8,
        oscillator=oscillator,
        oscillator_clocks=(8, 16384),
        recovery_ps=RECOVERY_PS,
        command=COMMAND,
        command_bits=COMMAND_BITS,
    )
    return Link("gs", "scki", "sdti", "", PACKET_BITS, output="sdto", pause=pause, fields=FIELDS)


_CONDITIONS, _LATCH, _CHAIN, _BITS = (f"TLC5971 §{x}" for x in ("6.3", "8.5.5", "9.2.2.3", "8.5.4.2"))
_MISCOUNTED = "missed clocks, so frames that are garbled or ignored"
_TWH = Rule("twh", Severity.ERROR, _CONDITIONS, _MISCOUNTED, "slow the clock or even out its duty")
_TSU = Rule("tsu", Severity.ERROR, _CONDITIONS, "wrong bits now and then", "change SDTI on SCKI's falling edge")
TD6 = Rule(
    "td6",
    Severity.ERROR,
    _LATCH,
    "frames that are lost or garbled on some chips and not on others",
    "after a frame, rest SCKI for eight of its periods (1.34 µs at least) and 1.34 µs more",
)
LATCH_PULSE = Event("scki", "latch-pulse", "the latch pulse, at its latest, came")
NEXT_CLOCK = Event("scki", "next-clock", "SCKI rose")


def limits(max_mhz: int) -> list[Limit]:
    too_fast = replace(_TWH, name="fclk", cure=f"run SCKI at {max_mhz} MHz or less")
    return [
        frequency(too_fast, rise("scki"), max_mhz * 1_000_000),
        Limit(_TWH, rise("scki"), fall("scki"), 10 * NS),
        Limit(replace(_TWH, name="twl"), fall("scki"), rise("scki"), 10 * NS),
        Limit(_TSU, change("sdti"), rise("scki"), 5 * NS),
        Limit(replace(_TSU, name="th"), rise("scki"), change("sdti"), 3 * NS),
        Limit(TD6, LATCH_PULSE, NEXT_CLOCK, RECOVERY_PS),
    ]


PROTOCOL_RULES = (
    Rule("fclk-min", Severity.ERROR, _CONDITIONS, "latches in mid-frame", "run SCKI at 7 kHz or more"),
    Rule(
        "wrong-command",
        Severity.ERROR,
        "TLC5971 §8.5.4",
        "the LEDs stay dark, or keep an old picture",
        "begin each chip's 224 bits with 25h (100101), most significant bit first, in SPI mode 0 or 3",
    ),
    Rule(
        "pause-in-frame",
        Severity.ERROR,
        _LATCH,
        "flashes of another chip's colours, or of garbage",
        "send the whole chain in one transfer with no interrupt, slow SCKI until its gaps are under eight periods, and "
        "check the number of chips",
    ),
    Rule(
        "missing-pause",
        Severity.ERROR,
        _LATCH,
        "the picture stands still or stays dark while frames are sent",
        "rest SCKI after each frame for eight of its periods and 1.34 µs more, and check the number of chips",
    ),
    replace(protocol.SHORT_FRAME, source=_CHAIN, symptom="the far chips show old data or another chip's"),
    replace(protocol.LONG_FRAME, source=_CHAIN),
    replace(protocol.SURPLUS_BITS, source=_CHAIN, symptom="none, since they come in front of the frame"),
    Rule("single-period", Severity.WARNING, _BITS, "a short flash for each frame", "set DSPRPT to 1"),
    replace(
        protocol.NO_GRAYSCALE_CLOCK,
        source=_BITS,
        cure="set EXTGCK to 0, or give SCKI 65536 clocks with SDTI low for each period",
    ),
)
