"""The TLC5940's own coverage."""

from __future__ import annotations

from tlcmodels import Cycle, Latch
from tlcmodels.tlc5940 import Tlc5940

from ...controllers.host_port import Command, Select
from ...controllers.tlc5940 import DC_FULL
from ...uvm import items
from ...uvm.coverage import Coverage
from ...uvm.scoreboard import CheckedScan


class Tlc5940Coverage(Coverage):
    own_bins = {  # noqa: RUF012
        "frame": ("every-cycle", "repeated", "matrix"),
        "lod": ("figure", "text"),
        "xerr": ("hot-in-the-dark", "open", "hot-and-open", "slow-pull-up"),
        "readback": ("marker", "dot-correction"),
        "dot-correction": ("first-bit-lost",),
        "eeprom": ("left-out", "programmed", "reset-while-programming", "in-use"),
    }
    model: Tlc5940
    _correction_was_cut = False

    def observe_pace(self, apart_ps: int) -> None:
        cycles = round(apart_ps / (self.target.rates.cycle * self.target.clock_ps))
        if self.target.rows > 1:
            self.hit("frame", "matrix")
        elif cycles == self.target.rates.cycles_per_frame:
            self.hit("frame", "every-cycle" if cycles == 1 else "repeated")

    def observe(self, seen: object) -> None:
        model, frame, command = self.model, self.board.frame, self.board.command
        match seen:
            case items.ChipStatus(broken=False) if seen.open:
                self.hit("lod", model.lod_sampling)
            case items.ChipStatus(broken=True) if frame and set(model.cuts.values()) == {1}:
                # The wire returns what was sent, so only the marker can have shown it.
                self.hit_those("readback", {"marker": (frame.planes[Select.DOT_CORRECTION] == DC_FULL).all()})
            case items.Flags():
                only_open = seen.open and not seen.hot
                self.hit_those("xerr", {"hot-in-the-dark": seen.hot and not frame, "open": only_open})
                self.hit_those("xerr", {"hot-and-open": seen.hot and seen.open})
                self.hit_those("xerr", {"slow-pull-up": only_open and model.xerr_rise_ps})
            case Latch(register="dc"):
                self._correction_was_cut = bool(model.cuts)
                first_bit_is_one = seen.values[-1] > DC_FULL // 2
                self.hit_those("dot-correction", {"first-bit-lost": model.loses_first_dc_bit and first_bit_is_one})
            case Cycle() if self._correction_was_cut and not model.cuts:
                self.hit_those("readback", {"dot-correction": self.is_high("fault_chain")})
            case items.CommandsReady() if command and command.code == Command.PROGRAM_EEPROM:
                written = model.eeprom_writes > model.initial_eeprom_writes
                self.hit_those("eeprom", {"programmed": written, "left-out": not self.target.parameters["EEPROM"]})
            case items.Reset() if model.has_eeprom and model.level("vprg_hv") == 1:
                self.hit("eeprom", "reset-while-programming")
            case CheckedScan() if model.has_eeprom and model.level("dcprg") == 0:
                self.hit("eeprom", "in-use")
