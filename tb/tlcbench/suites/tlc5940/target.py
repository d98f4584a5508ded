"""What docs/chips/tlc5940.md promises."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tlcmodels import US, ChipModel
from tlcmodels.trace import Bools, Floats

from ...controllers.host_port import Command
from ...controllers.tlc5940 import DC_FULL, Tlc5940Controller
from ...uvm.frames import Frame
from ...uvm.items import ChipStatus, Faults
from ...uvm.pwm_target import PwmTarget
from .coverage import Tlc5940Coverage

BURN_PS = 25_400 * US


class Tlc5940Target(Tlc5940Controller, PwmTarget):
    coverage = Tlc5940Coverage
    resting_high = ("blank", "dcprg")

    def pins_at_rest(self, model: ChipModel) -> dict[str, int]:
        levels = super().pins_at_rest(model)
        if "dcprg" in levels and (self.parameters["DC_FROM_EEPROM"] or (self.hard_reset and self.parameters["EEPROM"])):
            levels["dcprg"] = 0
        return levels

    def on_time_slack_ps(self, commands: frozenset[int]) -> int:
        return self.rates.test_pause * self.clock_ps if Command.READ_STATUS in commands else 0

    def current(self, frame: Frame) -> Floats:
        if self.parameters["DC_FROM_EEPROM"]:
            stored: Floats = np.array(self._model_options.get("initial_eeprom", [DC_FULL] * self.channels)) / DC_FULL
            return stored
        return super().current(frame)

    def cycle_ps(self, frame: Frame | None, commands: frozenset[int] = frozenset()) -> int:
        """With room for XERR and dot correction, which it is not told of. `scripts.steady` checks the exact pace."""
        rates, testing = self.rates, Command.READ_STATUS in commands
        clocks = rates.cycle
        if self.rows > 1:
            work = rates.copy + rates.copy_dc + rates.dc_transfer + 2 * rates.gap
            # The row under test is shifted twice before its cycle, and once more from then on.
            work += testing * (2 * rates.status_transfer - rates.transfer() + 2 * rates.gap)
            clocks = rates.row_period(work + rates.blank_low)
        clocks += rates.heat_wait + 2 * rates.gap + testing * rates.test_pause
        return clocks * self.clock_ps + self._burn_ps * (Command.PROGRAM_EEPROM in commands)

    def scan_ps(self, frame: Frame | None = None) -> int:
        return round(self.rates.clk_hz / self.rates.refresh_hz) * self.clock_ps

    def patience_ps(self, frame: Frame | None, command: int | None = None) -> int:
        # A round is at most a copy, four shifts with their latches, and a scan. A reset may leave a burn to finish.
        rates = self.rates
        cycle = rates.cycle + rates.heat_wait
        round_ps = (2 * (rates.copy + rates.copy_dc) + 4 * (rates.status_transfer + cycle)) * self.clock_ps
        return (self.lanes + 2) * (round_ps + self.scan_ps()) + 2 * self._burn_ps

    @property
    def _burn_ps(self) -> int:
        return BURN_PS * self.parameters["EEPROM"]

    def testable(self, frame: Frame | None, faults: Faults) -> tuple[Bools, Bools]:
        if frame is None:
            return super().testable(frame, faults)
        tested = (frame.grayscale[0] >= self.rates.tested_level) & (self.current(frame) > 0)
        return tested, tested

    def check_status(self, status: ChipStatus, frames: Sequence[Frame | None], faults: Faults) -> Iterator[str]:
        yield from super().check_status(status, frames, faults)
        if not status.broken and any(chip // self.chain == status.chip // self.chain for chip in faults.cuts):
            yield "is not reported broken, but its lane cannot have returned the marker"
