"""The TLC5920's current setting, supply and power ratings."""

from dataclasses import replace

from ..electrical import CurrentCeiling, Electrical, Package
from .datasheet import CHANNELS, SEGMENT_MA

ELECTRICAL = Electrical(
    chip="TLC5920",
    channels_per_chip=CHANNELS,
    iref_v=1.26,
    gain=10,
    min_ma=3,
    ceilings=(CurrentCeiling(SEGMENT_MA),),
    vcc_range=(4.5, 5.5),
    ambient_range_c=(-20, 85),
    max_output_v=5.5,
    supply_ma=3.3,
    packages={"ssop": Package(1.5, 1 / 83)},
    # A common drops 0.9 V at 640 mA, which is 40 mA a segment. Inferred: a segment needs 0.4 V, like the other chips.
    headroom=((0, 0.4), (40, 1.3)),
    min_led_v=4.5,
    vih_v=2.0,
)
# With 16 rows a common carries the segments of two chips.
PAIRED = replace(ELECTRICAL, headroom=((0, 0.4), (40, 2.2)))
