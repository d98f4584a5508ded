"""What docs/chips/tlc5971.md promises."""

from __future__ import annotations

import numpy as np

from tlcmodels import NS
from tlcmodels.trace import Floats

from ...controllers.host_port import Select
from ...controllers.tlc5971 import SEGMENT_CLOCKS, Tlc5971Controller
from ...uvm.frames import Frame
from ...uvm.self_timed import SelfTimedTarget
from ...uvm.target import OUTPUTS_OFF_PS

SCKO_NS = 40
"""tD1, by which each chip delays the clock."""


class Tlc5971Target(Tlc5971Controller, SelfTimedTarget):
    segment_clocks = SEGMENT_CLOCKS
    resting_high = ()
    # The reset stops the clock in mid-frame.
    after_hard_reset = ("pause-in-frame", "short-frame", "long-frame", "wrong-command")

    @property
    def longest_gap_ps(self) -> int:
        return 0

    @property
    def dark_after_reset_ps(self) -> int:
        return self.rates.wind_down * self.clock_ps + self.chain * SCKO_NS * NS + OUTPUTS_OFF_PS

    def current(self, frame: Frame) -> Floats:
        by_colour = frame.planes[Select.BRIGHTNESS].reshape(self.chips, self.brightness_groups) / 127
        return np.tile(by_colour, self.channels_per_chip // self.brightness_groups).ravel()
