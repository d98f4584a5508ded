"""The TLC5942's current setting, supply and power ratings."""

from ..electrical import CurrentCeiling, Electrical, Package
from .datasheet import CHANNELS

SUPPLY_MA = 50.0
"""Inferred: a generous stand-in for ICC4."""

ELECTRICAL = Electrical(
    chip="TLC5942",
    channels_per_chip=CHANNELS,
    iref_v=1.20,
    gain=41,
    min_ma=5,
    ceilings=(CurrentCeiling(50),),
    vcc_range=(3.0, 5.5),
    ambient_range_c=(-40, 85),
    max_output_v=17,
    supply_ma=SUPPLY_MA,
    packages={
        "htssop": Package(3.958, 0.03167),
        "htssop-unsoldered": Package(2.026, 0.01621),
        "qfn": Package(3.482, 0.02786),
    },
    headroom=((10, 0.4), (60, 0.55)),  # Inferred from the TLC5940.
    max_junction_c=125,
    vih_share=0.7,
)
