"""The figures and limits of TI's TLC5947 datasheet, SBVS114B."""

from __future__ import annotations

from dataclasses import replace

from .. import protocol
from ..electrical import CurrentCeiling, Electrical, Package
from ..findings import Rule, Severity
from ..oscillator import Oscillator
from ..timing import Limit, change, fall, frequency, rise
from ..units import NS

CHANNELS = 24
GS_BITS = 12
PERIOD_CLOCKS = 4096
OSCILLATOR = Oscillator(2_400_000, 4_000_000, 5_600_000)
START_CLOCKS = 5
"""The outputs turn on at this edge of the oscillator after BLANK falls (§8.3.1)."""
SOUT_DELAY_PS = 25 * NS  # td0
GROUP_DELAYS_PS = (40 * NS, 73 * NS, 106 * NS, 139 * NS)
"""td1, plus td2 to td4. Inferred: OUT0 follows the oscillator and XLAT as it follows BLANK."""
SHUTDOWN_C = 162.0
HYSTERESIS_C = 10.0

ELECTRICAL = Electrical(
    chip="TLC5947",
    channels_per_chip=CHANNELS,
    iref_v=1.20,
    gain=41,
    min_ma=2,
    ceilings=(CurrentCeiling(30),),
    vcc_range=(3.0, 5.5),
    ambient_range_c=(-40, 85),
    max_output_v=30,
    supply_ma=90,
    vih_share=0.7,
    packages={
        "htssop": Package(5.318, 0.04254, 32.8),
        "htssop-unsoldered": Package(2.820, 0.02256),
        "qfn": Package(3.482, 0.02786),
    },
    headroom=((10, 0.4), (30, 0.6)),  # §10, and read from Figure 7
    max_junction_c=125,
)


def _rule(name: str, symptom: str, cure: str) -> Rule:
    return Rule(name, Severity.ERROR, "TLC5947 §6.3", symptom, cure)


_MISCOUNTED = "missed clocks, so shifted values"
_TWH0 = _rule("twh0", _MISCOUNTED, "slow the clock or even out its duty")
_TWH1 = _rule("twh1", "a missed latch, or a period that does not restart", "lengthen the pulse")
_TSU0 = _rule("tsu0", "wrong bits now and then", "change SIN on SCLK's falling edge")
_TSU1 = _rule("tsu1", "values latched one place shifted", "pause SCLK for 100 ns after XLAT rises")
_TSU2 = _rule("tsu2", "a period that is dark or shows the old values", "lower BLANK 30 ns or more after XLAT rises")
_TH1 = _rule("th1", "values latched without their last bit", "wait 10 ns after the last clock before XLAT rises")
_CHAIN_TOO_FAST = Rule(
    "chain-too-fast",
    Severity.WARNING,
    "TLC5947 §6.7, td0 + tsu0",
    "the first chip is right and later ones show shifted values",
    "keep SCLK low for 30 ns on a chain, since SOUT changes as it falls",
)


def limits(chain: int) -> list[Limit]:
    mhz, where = (15, "a chain") if chain > 1 else (30, "one chip")
    too_fast = _rule("fsclk", _MISCOUNTED, f"run SCLK at {mhz} MHz or less on {where}")
    between_chips = [Limit(_CHAIN_TOO_FAST, fall("sclk"), rise("sclk"), SOUT_DELAY_PS + 5 * NS)] if chain > 1 else []
    return [
        frequency(too_fast, rise("sclk"), mhz * 1_000_000),
        Limit(_TWH0, rise("sclk"), fall("sclk"), 12 * NS),
        Limit(replace(_TWH0, name="twl0"), fall("sclk"), rise("sclk"), 10 * NS),
        Limit(_TWH1, rise("xlat"), fall("xlat"), 30 * NS),
        Limit(_TWH1, rise("blank"), fall("blank"), 30 * NS),
        Limit(_TSU0, change("sin"), rise("sclk"), 5 * NS),
        Limit(_TSU1, rise("xlat"), rise("sclk"), 100 * NS),
        Limit(_TSU2, rise("xlat"), fall("blank"), 30 * NS),
        Limit(replace(_TSU0, name="th0"), rise("sclk"), change("sin"), 3 * NS),
        # The table prints the edges of th1 in the order of tsu1. Figure 3 has them this way round.
        Limit(_TH1, rise("sclk"), rise("xlat"), 10 * NS),
        *between_chips,
    ]


_PWM = "TLC5947 §8.3.1"
SHORT_FRAME = replace(protocol.SHORT_FRAME, source="TLC5947 §8.4.1")
LONG_FRAME = replace(protocol.LONG_FRAME, source=SHORT_FRAME.source)
SURPLUS_BITS = replace(protocol.SURPLUS_BITS, source=SHORT_FRAME.source)
LIT_BEFORE_DATA = replace(protocol.LIT_BEFORE_DATA, source=_PWM)
LATCH_DIMMING = Rule(
    "latch-dimming",
    Severity.WARNING,
    _PWM,
    "the LEDs dim and flicker while they are being updated, the bright ones most",
    "latch only a changed picture and less often, or raise BLANK around XLAT so that the next period starts at once",
)
SHORT_CYCLE = Rule(
    "short-cycle",
    Severity.WARNING,
    _PWM,
    "all the higher values look the same",
    "leave BLANK low for 1.71 ms or more, which is a whole period on the slowest oscillator",
)
PROTOCOL_RULES = (SHORT_FRAME, LONG_FRAME, SURPLUS_BITS, LIT_BEFORE_DATA, LATCH_DIMMING, SHORT_CYCLE)
