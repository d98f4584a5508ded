"""What docs/chips/tlc5942.md promises."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tlcmodels.trace import Bools

from ...controllers.host_port import Select
from ...controllers.tlc5942 import Tlc5942Controller
from ...uvm.frames import Frame
from ...uvm.items import ChipStatus, Faults
from ...uvm.pwm_target import PwmTarget
from ...uvm.target import HOT_C
from .coverage import LOD_LEVEL, Tlc5942Coverage


class Tlc5942Target(Tlc5942Controller, PwmTarget):
    coverage = Tlc5942Coverage

    def cycle_ps(self, frame: Frame | None, commands: frozenset[int] = frozenset()) -> int:
        return self.rates.cycle * self.clock_ps

    def patience_ps(self, frame: Frame | None, command: int | None = None) -> int:
        return (self.lanes + 6) * self.scan_ps(frame) + 4 * self.rows * self.channels * self.clock_ps

    def scan_rows(self, frame: Frame | None) -> Sequence[int]:
        return [row for row in range(self.rows) for _ in range(self.rates.cycles_in_pass)]

    def testable(self, frame: Frame | None, faults: Faults) -> tuple[Bools, Bools]:
        if frame is None:
            return super().testable(frame, faults)
        lit = (frame.grayscale >= LOD_LEVEL).any(axis=0) & (frame.planes[Select.DOT_CORRECTION] > 0)
        tested = lit & np.repeat(faults.temperature_c < HOT_C, self.channels_per_chip)
        return tested, tested

    def check_status(self, status: ChipStatus, frames: Sequence[Frame | None], faults: Faults) -> Iterator[str]:
        yield from super().check_status(status, frames, faults)
        lane_is_cut = any(chip // self.chain == status.chip // self.chain for chip in faults.cuts)
        if lane_is_cut and status != ChipStatus(status.chip, 0, 0, hot=False, broken=True):
            yield f"is in a cut lane, so it should be broken and nothing else: {status}"
