"""The TLC5940's current setting, supply and power ratings."""

from dataclasses import replace

from ..electrical import CurrentCeiling, Electrical, Package
from .datasheet import CHANNELS

ELECTRICAL = Electrical(
    chip="TLC5940",
    channels_per_chip=CHANNELS,
    iref_v=1.24,
    gain=31.5,
    min_ma=5,
    ceilings=(CurrentCeiling(60), CurrentCeiling(120, above_vcc=3.6)),
    vcc_range=(3.0, 5.5),
    ambient_range_c=(-40, 85),
    max_output_v=17,
    supply_ma=60,
    # From the TLC5940-EP's Dissipation Ratings: the TLC5940's datasheet has them only as a graph.
    # The thermal resistances are from its §6.4, and the PDIP is from SLVS515C.
    packages={
        "htssop": Package(3.958, 0.03167, 36.7),
        "htssop-unsoldered": Package(2.026, 0.01621),
        "qfn": Package(3.482, 0.02786, 34.3),
        "pdip": Package(2.456, 0.01965),
    },
    headroom=((10, 0.4), (60, 0.55), (120, 1.0)),  # §10, and read from SLVS515C's Figure 5
)
ELECTRICAL_EP = replace(
    ELECTRICAL,
    chip="TLC5940-EP",
    # Inferred: the 72 mA applies only above 3.6 V.
    # Below 3.6 V the table gives 60 mA up to 85 °C and 72 mA up to 125 °C. A hotter chip cannot carry more.
    ceilings=(CurrentCeiling(60), CurrentCeiling(72, above_vcc=3.6), CurrentCeiling(120, above_vcc=3.6, up_to_c=85)),
    ambient_range_c=(-40, 125),
    packages={
        "htssop": replace(ELECTRICAL.packages["htssop"], stated_c_per_w=35.4),
        "htssop-unsoldered": ELECTRICAL.packages["htssop-unsoldered"],
        "qfn": replace(ELECTRICAL.packages["qfn"], stated_c_per_w=33.9),
    },
)
