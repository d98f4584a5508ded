"""Functional coverage: which of the planned situations a test reached. Runs are merged by adding the counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from pyuvm import uvm_subscriber

from tlcmodels import Cycle

from ..controllers.host_port import Command, Select
from . import items
from .scoreboard import Scoreboard
from .target import Target


def planned_bins(target: type[Target]) -> list[str]:
    """Every bin of a controller, as "group.bin"."""
    # Where nothing is read back, a command is over in one clock.
    in_command = ("during-command",) if target.checks_chain else ()
    groups: dict[str, Iterable[str]] = {
        "clock": ("up-to-20MHz", "between", "150MHz-or-more"),
        "chain": ("one", "several", "forty"),
        "rows": ("one", "several") if target.scans_rows else ("one",),
        "gamma": ("off", "on"),
        "level": ("zero", "one", "between", "full"),
        "write": ("in-range", "out-of-range"),
        "commit": ("first", "while-showing", "queued", "stalled", *in_command),
        "reset": ("dark", "showing", "frame-waiting", *in_command),
        "command": ("unknown", *(Command(code).name.lower() for code in target.commands)),
        "status": (
            "clean",
            *(("broken",) if target.checks_chain else ()),
            *(("open", "hot") if target.senses_leds else ()),
        ),
        "flag": (*(("chain",) if target.checks_chain else ()), *(("open", "hot") if target.senses_leds else ())),
        **({"lanes": ("one", "several", "sixteen")} if "LANES" in target.defaults else {}),
        **target.own_bins(),
    }
    return [f"{group}.{name}" for group, names in groups.items() for name in names]


class Coverage(uvm_subscriber):  # type: ignore[misc]
    """Connected ahead of the scoreboard, whose state it reads as it was before each event."""

    def __init__(self, name: str, parent: Any, scoreboard: Scoreboard) -> None:
        super().__init__(name, parent)
        self.hits: Counter[str] = Counter()
        self._scoreboard = scoreboard
        self._target = target = scoreboard.target
        self._planned = set(planned_bins(type(target)))
        self._sampled: object = None
        hz = target.parameters["CLK_HZ"]
        self.hit("clock", "up-to-20MHz" if hz <= 20e6 else "150MHz-or-more" if hz >= 150e6 else "between")
        self.hit("chain", {1: "one", 40: "forty"}.get(target.chain, "several"))
        self.hit("rows", "one" if target.rows == 1 else "several")
        self.hit("gamma", "on" if target.parameters["GAMMA_X100"] else "off")
        if "LANES" in target.defaults:
            self.hit("lanes", {1: "one", 16: "sixteen"}.get(target.lanes, "several"))

    def hit(self, group: str, name: str) -> None:
        if f"{group}.{name}" not in self._planned:
            raise KeyError(f"{group}.{name} is not a planned coverage bin")
        self.hits[f"{group}.{name}"] += 1

    def _hit_those(self, group: str, conditions: dict[str, object]) -> None:
        for name, holds in conditions.items():
            # A wrong status can name a bin that this chip lacks; the scoreboard reports that.
            if holds and f"{group}.{name}" in self._planned:
                self.hit(group, name)

    def write(self, seen: object) -> None:
        board, target = self._scoreboard, self._target
        match seen:
            case items.Write():
                plane = target.planes.get(Select(seen.select))
                self.hit("write", "in-range" if plane and seen.address < plane.size else "out-of-range")
            case items.Committed():
                when = "queued" if board.outstanding else "while-showing" if board.frame else "first"
                self._hit_those("commit", {when: True, "stalled": seen.waited, "during-command": board.command})
            case items.Reset():
                when = "showing" if board.frame else "dark"
                self._hit_those(
                    "reset", {when: True, "frame-waiting": board.outstanding, "during-command": board.command}
                )
            case items.CommandStarted():
                self.hit("command", Command(seen.code).name.lower() if seen.code in target.commands else "unknown")
            case items.ChipStatus():
                whole = not seen.broken
                bad = {"broken": seen.broken, "open": whole and seen.open, "hot": whole and seen.hot}
                self._hit_those("status", {"clean": not any(bad.values()), **bad})
            case items.Flags():
                self._hit_those("flag", {"chain": seen.chain, "open": seen.open, "hot": seen.hot})
            case Cycle() if board.frame and board.frame is not self._sampled and not board.outstanding:
                # Only levels whose light has been checked count.
                self._sampled = board.frame
                levels, full = board.frame.grayscale, (1 << target.bits) - 1
                kinds = {"zero": levels == 0, "one": levels == 1, "full": levels == full}
                kinds["between"] = (levels > 1) & (levels < full)
                self._hit_those("level", {name: where.any() for name, where in kinds.items()})
