"""What docs/chips/tlc5947.md promises."""

from __future__ import annotations

from ...controllers.tlc5947 import Tlc5947Controller
from ...uvm.self_timed import SelfTimedTarget

START_CLOCKS = 5
"""Of the oscillator, from BLANK's fall to the light."""


class Tlc5947Target(Tlc5947Controller, SelfTimedTarget):
    @property
    def longest_gap_ps(self) -> int:
        return self.rates.blank_high * self.clock_ps + START_CLOCKS * self.step_ps
