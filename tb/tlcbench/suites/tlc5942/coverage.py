"""The TLC5942's own coverage."""

from __future__ import annotations

import numpy as np

from tlcmodels.tlc5942 import Tlc5942

from ...controllers.host_port import Command
from ...uvm import items
from ...uvm.coverage import Coverage
from ...uvm.frames import Frame
from ...uvm.scoreboard import CheckedScan

LOD_LEVEL = 33


class Tlc5942Coverage(Coverage):
    own_bins = {  # noqa: RUF012
        "pass": ("one-cycle", "several-cycles"),
        "lod": ("at-threshold", "below-threshold", "one-row", "hot-and-open"),
        "unasked": ("grayscale-cut", "dot-correction-cut"),
    }
    model: Tlc5942
    _asked = False
    """Whether a status command has come since the faults last changed."""

    def observe(self, seen: object) -> None:
        match seen:
            case CheckedScan():
                self.hit("pass", "one-cycle" if len(seen.scan.cycles) == self.target.rows else "several-cycles")
            case items.Faults():
                self._asked = False
            case items.CommandStarted(code=Command.READ_STATUS | Command.READ_ROW_STATUS):
                self._asked = True
            case items.Flags(chain=True) if not self._asked:
                ports = tuple(self.model.cut_ports)
                self.hit_those("unasked", {"grayscale-cut": ports == ("gs",), "dot-correction-cut": ports == ("dc",)})
            case items.ChipStatus(broken=False) if self.board.frame:
                self._observe_leds(seen, self.board.frame)

    def _observe_leds(self, status: items.ChipStatus, frame: Frame) -> None:
        outputs = np.arange(self.target.channels_per_chip)
        channels = status.chip * len(outputs) + outputs
        levels, is_open = frame.grayscale[:, channels], self.board.faults.open_leds[channels]
        found, brightest = status.open >> outputs & 1 == 1, levels.max(axis=0)
        kinds = {
            "at-threshold": found & (brightest == LOD_LEVEL),
            "below-threshold": is_open & ~found & (brightest == LOD_LEVEL - 1),
            "one-row": found & ((levels >= LOD_LEVEL).sum(axis=0) == 1) & (len(levels) > 1),
            "hot-and-open": is_open & (brightest >= LOD_LEVEL) & status.hot,
        }
        self.hit_those("lod", {name: where.any() for name, where in kinds.items()})
