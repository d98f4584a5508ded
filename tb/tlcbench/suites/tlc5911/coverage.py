"""The TLC5911's own coverage."""

from __future__ import annotations

import numpy as np

from tlcmodels import Cycle, Latch
from tlcmodels.tlc5911 import Tlc5911
from tlcmodels.tlc5911.inferred import split_brightness
from tlcmodels.trace import NO_CHANGES

from ...controllers.host_port import Command, Select
from ...uvm import items
from ...uvm.coverage import Coverage
from ...uvm.scoreboard import CheckedScan
from ...vip import Activity

_RSEL_FOR_DOT_CORRECTION = 0b10


class Tlc5911Coverage(Coverage):
    own_bins = {  # noqa: RUF012
        "dot-correction": ("port-a", "port-b"),
        "dpol": ("low", "high"),
        "gspol": ("low", "high"),
        "grayscale-clock": ("direct", "pll"),
        "divider": ("one", "between", "sixteen"),
        "panel-dimming": ("least", "between", "full"),
        "transfer": ("within-a-cycle", "longer"),
        "scan": ("every-output", "no-current", "shut-down"),
        "xdown2": ("stuck-low", "stuck-high", "sound"),
        "watchdog": ("fed", "recovered"),
    }
    model: Tlc5911

    def build_phase(self) -> None:
        super().build_phase()
        self._lit_alone: set[int] = set()
        self._xdown2: set[int] = set()
        """The levels that it went to during the last command."""
        self._was_fed = self._has_starved = self._ever_hot = False

    def observe_pace(self, apart_ps: int) -> None:
        if (scan := self.board.last_scan) and self.target.rows == 1:
            # The next cycle would have begun by then, had nothing held it up.
            lit_ps = scan.cycles[0].end_ps - scan.cycles[0].start_ps
            self.hit("transfer", "within-a-cycle" if apart_ps < 1.25 * lit_ps else "longer")

    def observe(self, seen: object) -> None:
        model, frame, command = self.model, self.board.frame, self.board.command
        match seen:
            case Activity():
                self._xdown2.update(seen.update.outputs.get("xdown2", NO_CHANGES).values.tolist())
                self._was_fed |= len(seen.trace.waves.get("wdtrg", ())) > 0 and model.wdcap_pf is not None
                self._has_starved |= model.level("xdown1") == 0 and not self._ever_hot
            case items.Faults():
                self._ever_hot = self._ever_hot or bool(seen.temperature_c.max() > model.hot_above_c)
            case Latch(register="dc") if seen.values.min() >= 0:
                self.hit("dot-correction", "port-a" if model.level("rsel") == _RSEL_FOR_DOT_CORRECTION else "port-b")
            case CheckedScan():
                self._observe_scan(seen)
            case items.CommandStarted():
                self._lit_alone, self._xdown2 = set(), set()
            case Cycle() if np.count_nonzero(seen.steps) == 1:
                self._lit_alone.add(int(seen.steps.argmax()))
            case items.CommandsReady() if command and command.code in (Command.READ_STATUS, Command.SELF_TEST):
                failed = self.is_high("fault_chain") and not model.cuts
                levels = self._xdown2 | {model.level("xdown2")}
                stuck = {"stuck-low": failed and levels == {0}, "stuck-high": failed and levels == {1}}
                self.hit_those("xdown2", {"sound": not failed and levels == {0, 1}, **stuck})
            case items.ChipStatus(broken=False) if frame:
                own = np.arange(model.channels) // model.channels_per_chip == seen.chip
                unpowered = own & model.open_leds & (frame.planes[Select.DOT_CORRECTION] == 0)
                self.hit_those("scan", {"every-output": len(self._lit_alone) == model.channels})
                self.hit_those("scan", {"no-current": seen.tested and unpowered.any()})
                self.hit_those("scan", {"shut-down": seen.hot and not seen.tested})

    def _observe_scan(self, seen: CheckedScan) -> None:
        model = self.model
        for pin in ("dpol", "gspol"):
            self.hit(pin, "high" if model.level(pin) == 1 else "low")
        self.hit("grayscale-clock", "pll" if model.level("mag") else "direct")
        division = 1 + int(seen.frame.planes[Select.DIVIDER][0])
        if "bc" in model.latched and split_brightness(model.latched["bc"])[1][0] == division:
            if self.target.parameters["PANEL_DIMMING"]:
                self.hit("panel-dimming", {1: "least", 16: "full"}.get(division, "between"))
            else:
                self.hit("divider", {1: "one", 16: "sixteen"}.get(division, "between"))
        is_up = model.level("xdown1") == 1
        self.hit_those("watchdog", {"fed": self._was_fed and is_up, "recovered": self._has_starved and is_up})
