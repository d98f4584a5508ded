"""The TLC5911's current setting, supply and power ratings."""

import math

from ..electrical import CurrentCeiling, Electrical, Package
from .datasheet import CHANNELS

ELECTRICAL = Electrical(
    chip="TLC5911",
    channels_per_chip=CHANNELS,
    iref_v=1.2,
    gain=38,
    min_ma=5,
    ceilings=(CurrentCeiling(80),),
    vcc_range=(4.5, 5.5),
    ambient_range_c=(-20, 85),
    max_output_v=15,
    supply_ma=49 + 15 + 35,  # logic, analog and driver
    packages={"pzp": Package(4.7, 0.0382)},
    headroom=((40, 0.4), (math.nextafter(40, math.inf), 0.7)),
    min_r_iref_ohm=600,  # The table's for 80 mA. The equation's 570 Ω could pass the absolute maximum of 85 mA.
)
