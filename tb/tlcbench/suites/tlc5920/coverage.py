"""The TLC5920's own coverage."""

from __future__ import annotations

from ...controllers.host_port import Select
from ...controllers.tlc5920.rates import FULL_BRIGHTNESS
from ...uvm import items
from ...uvm.coverage import Coverage
from ...uvm.scoreboard import CheckedScan


class Tlc5920Coverage(Coverage):
    own_bins = {  # noqa: RUF012
        "panel": ("static", "fewer-rows", "eight-rows", "paired"),
        "brightness": ("dark", "planes-lost", "dimmed", "full"),
        "copy": ("hidden", "in-the-dark"),
        "wiring": ("too-short", "too-long", "cut-in-the-dark"),
    }

    def observe_pace(self, apart_ps: int) -> None:
        frame, rates = self.board.frame, self.target.rates
        if frame and frame.planes[Select.BRIGHTNESS][0] == FULL_BRIGHTNESS and apart_ps <= self.target.scan_ps():
            self.hit("copy", "hidden" if apart_ps <= rates.scan * self.target.clock_ps else "in-the-dark")

    def observe(self, seen: object) -> None:
        target, frame = self.target, self.board.frame
        match seen:
            case CheckedScan():
                rows = len({cycle.row for cycle in seen.scan.cycles})
                self.hit("panel", {1: "static", 8: "eight-rows", 16: "paired"}.get(rows, "fewer-rows"))
                if len(seen.scan.cycles) < rows * target.bits:
                    self.hit("brightness", "planes-lost")
                else:
                    is_full = seen.frame.planes[Select.BRIGHTNESS][0] == FULL_BRIGHTNESS
                    self.hit("brightness", "full" if is_full else "dimmed")
            # The frame that this one replaces has had no cycle, or the scoreboard would have failed.
            case items.Shown() if frame and frame.grayscale.any() and not target.lit_planes(frame):
                self.hit("brightness", "dark")
            case items.ChipStatus(broken=True):
                chips = self.model.chain
                self.hit_those("wiring", {"too-short": chips < target.chain, "too-long": chips > target.chain})
                self.hit_those("wiring", {"cut-in-the-dark": self.model.cuts and not frame})
