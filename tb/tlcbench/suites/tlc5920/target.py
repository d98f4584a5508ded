"""What docs/chips/tlc5920.md promises."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tlcmodels import NS, Cycle
from tlcmodels.trace import Bools, Floats, Ints
from tlcmodels.units import format_span

from ...controllers.host_port import Select
from ...controllers.tlc5920 import Tlc5920Controller
from ...controllers.tlc5920.rates import FULL_BRIGHTNESS, ROW_OFF_NS
from ...uvm.frames import Frame
from ...uvm.items import ChipStatus, Faults, Flags
from ...uvm.target import Scan, Target
from .coverage import Tlc5920Coverage


def _brightness(frame: Frame | None) -> int:
    return int(frame.planes[Select.BRIGHTNESS][0]) if frame else FULL_BRIGHTNESS


class Tlc5920Target(Tlc5920Controller, Target):
    coverage = Tlc5920Coverage

    @property
    def _miswired(self) -> bool:
        return bool(self._model_options.get("chain", self.chain) != self.chain)

    def least_setting(self, select: Select) -> int:
        return next(level for level in range(FULL_BRIGHTNESS + 1) if self.rates.blank_low(self.bits - 1, level))

    def lit_planes(self, frame: Frame | None) -> list[int]:
        return [plane for plane in range(self.bits) if self.rates.blank_low(plane, _brightness(frame))]

    def scan_rows(self, frame: Frame | None) -> Sequence[int]:
        return np.repeat(range(self.rows), len(self.lit_planes(frame))).tolist()  # type: ignore[no-any-return]

    def exposure(self, frame: Frame, index: int) -> Ints:
        planes = self.lit_planes(frame)
        return super().exposure(frame, index) >> planes[index % len(planes)] & 1

    def cycle_ps(self, frame: Frame | None, commands: frozenset[int] = frozenset()) -> int:
        slots = self.rates.slots(self.rates.step)
        unlit = slots[: self.bits - len(self.lit_planes(frame))]
        return (slots[-1] + self.rates.stall(self.rates.step) + sum(unlit)) * self.clock_ps

    def scan_ps(self, frame: Frame | None = None) -> int:
        return self.rates.longest_scan(self.rates.step) * self.clock_ps

    @property
    def dark_after_reset_ps(self) -> int:
        return self.clock_ps + ROW_OFF_NS * NS

    def patience_ps(self, frame: Frame | None, command: int | None = None) -> int:
        return 4 * self.scan_ps() + 3 * self.rates.copy * self.clock_ps

    def light_ps(self, cycle: Cycle) -> Floats:
        """[row, channel] for the controller's channels, also when the model's chain has another length."""
        light = cycle.light_ps()[:, : self.channels]
        return np.pad(light, ((0, 0), (0, self.channels - light.shape[1]))) if self._miswired else light

    def _wanted_ps(self, frame: Frame, row: int, plane: int) -> Floats:
        on_time = self.on_time_ps(plane, _brightness(frame))
        wanted = np.zeros((self.rows, self.channels))
        wanted[row] = (frame.grayscale[row] >> plane & 1) * on_time
        return wanted

    def check_scan(self, frame: Frame, scan: Scan) -> Iterator[str]:
        for cycle, plane in zip(scan.cycles, self.lit_planes(frame) * self.rows, strict=False):
            light, wanted = self.light_ps(cycle), self._wanted_ps(frame, cycle.row, plane)
            for row, channel in np.argwhere((light != wanted) & scan.checked)[:1]:
                seen = "an unknown time" if np.isnan(light[row, channel]) else format_span(int(light[row, channel]))
                due = format_span(int(wanted[row, channel]))
                yield f"{self.dot(row, channel)} was lit for {seen} in plane {plane}, not {due}"
        if len(scan.cycles) != len(self.scan_rows(frame)):
            yield f"a scan had {len(scan.cycles)} exposures, not {len(self.scan_rows(frame))}"

    def check_fragment(self, frame: Frame, cycle: Cycle, checked: Bools) -> Iterator[str]:
        """It is one of its row's planes, whole or cut short."""
        light = self.light_ps(cycle)[:, checked]
        planes = (self._wanted_ps(frame, cycle.row, plane)[:, checked] for plane in self.lit_planes(frame))
        if light.any() and not any((light <= wanted).all() for wanted in planes):
            yield f"row {cycle.row} was lit with none of its bit planes"

    def check_status(self, status: ChipStatus, frames: Sequence[Frame | None], faults: Faults) -> Iterator[str]:
        broken = self._miswired or any(chip // self.chain == status.chip // self.chain for chip in faults.cuts)
        if status != ChipStatus(status.chip, 0, 0, hot=False, broken=broken):
            yield f"is in a {'faulty' if broken else 'sound'} lane, but reported {status}"

    def check_flags(self, flags: Flags, frame: Frame | None, faults: Faults) -> Iterator[str]:
        broken = self._miswired or bool(faults.cuts)
        if flags != Flags(open=False, hot=False, chain=broken):
            yield f"the chain is {'faulty' if broken else 'sound'}, but the fault outputs are {flags}"
