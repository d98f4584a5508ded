"""The TLC5920's current setting, supply and power ratings."""

from ..electrical import CurrentCeiling, Electrical, Package
from .datasheet import SEGMENT_MA

ELECTRICAL = Electrical(
    chip="TLC5920",
    iref_v=1.26,
    gain=10,
    min_ma=3,
    ceilings=(CurrentCeiling(SEGMENT_MA),),
    vcc_range=(4.5, 5.5),
    ambient_range_c=(-20, 85),
    max_output_v=5.5,
    supply_ma=3.3,
    packages={"ssop": Package(1.5, 1 / 83)},
)
