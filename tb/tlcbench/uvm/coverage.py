"""Functional coverage: which of the planned situations the monitors saw. Runs are merged by adding the counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from pyuvm import uvm_subscriber

from tlcmodels import ChipModel, model_class

from ..controllers.host_port import Command, Select
from ..vip import Activity
from . import items
from .frames import Frame
from .phases import Phases, phases_of
from .scoreboard import CheckedScan, Scoreboard
from .setup import Setup
from .target import Target

CROSSED = ("reset", "commit", "command")
"""What the host does, each of which is crossed with the phases of the cycle."""


def coverage_class(target: type[Target]) -> type[Coverage]:
    return target.coverage or Coverage


def planned_bins(target: type[Target], chip: str) -> list[str]:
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
        **{f"{event}-phase": phases_of(model_class(chip)) for event in CROSSED},
        **coverage_class(target).own_bins,
    }
    return [f"{group}.{name}" for group, names in groups.items() for name in names]


class Coverage(uvm_subscriber):  # type: ignore[misc]
    """Connected ahead of the scoreboard, whose state it reads as it was before each event.

    A controller's subclass lists its `own_bins`, and hits them in `observe`. No script can hit a bin.
    """

    own_bins: ClassVar[Mapping[str, Iterable[str]]] = {}

    def build_phase(self) -> None:
        env = self.get_parent()
        self.board: Scoreboard = env.scoreboard
        setup: Setup = env.setup
        self.target: Any = setup.target
        self.model: ChipModel = setup.model
        self.hits: Counter[str] = Counter()
        self._harness = setup.harness
        self._planned = set(planned_bins(type(setup.target), setup.target.chip))
        self._phases = Phases(type(setup.model))
        self._sampled: Frame | None = None
        self._shown_ps: int | None = None
        self._next_was_queued = False
        self._reset_ps = -1

    def observe(self, seen: object) -> None:
        """Takes every item of the host port, `Activity`, `Latch`, `Cycle`, `Faults` and `CheckedScan`."""

    def observe_pace(self, apart_ps: int) -> None:
        """Takes the time from one frame to the next, where the host had that one ready."""

    def hit(self, group: str, name: str) -> None:
        if f"{group}.{name}" not in self._planned:
            raise KeyError(f"{group}.{name} is not a planned coverage bin")
        self.hits[f"{group}.{name}"] += 1

    def hit_those(self, group: str, conditions: Mapping[str, object]) -> None:
        for name, holds in conditions.items():
            if holds:
                self.hit(group, name)

    def is_high(self, output: str) -> bool:
        """An output of the host port, which a design behind a bus lacks."""
        return hasattr(self._harness, output) and str(getattr(self._harness, output).value) == "1"

    def write(self, seen: object) -> None:
        board, target = self.board, self.target
        match seen:
            case items.Write():
                plane = target.planes.get(Select(seen.select))
                self.hit("write", "in-range" if plane and seen.address < plane.size else "out-of-range")
                return
            case Activity():
                for event, phase in self._phases.feed(seen.trace):
                    self.hit(f"{event}-phase", phase)
            case items.Committed():
                when = "queued" if board.outstanding else "while-showing" if board.frame else "first"
                self.hit_those("commit", {when: True, "stalled": seen.waited, "during-command": board.command})
                self._next_was_queued = bool(board.outstanding)
                self._cross("commit", seen.time_ps)
            case items.Shown():
                if self._shown_ps is not None and self._next_was_queued:
                    self.observe_pace(seen.time_ps - self._shown_ps)
                self._shown_ps = seen.time_ps
            case items.Reset():
                when = "showing" if board.frame else "dark"
                waiting, command = board.outstanding, board.command
                self.hit_those("reset", {when: True, "frame-waiting": waiting, "during-command": command})
                self._shown_ps = None
                self._cross("reset", seen.time_ps)
            case items.CommandStarted():
                self.hit("command", Command(seen.code).name.lower() if seen.code in target.commands else "unknown")
                if seen.code in target.commands:
                    self._cross("command", seen.time_ps)
            case items.ChipStatus():
                whole = not seen.broken
                bad = {"broken": seen.broken, "open": whole and seen.open, "hot": whole and seen.hot}
                self._hit_reported("status", {"clean": not any(bad.values()), **bad})
            case items.Flags():
                self._hit_reported("flag", {"chain": seen.chain, "open": seen.open, "hot": seen.hot})
            case CheckedScan() if seen.frame is not self._sampled:
                self._sample_frame(seen.frame)
        self.observe(seen)

    def _cross(self, event: str, time_ps: int) -> None:
        # Before the first frame there is no cycle to be in a phase of.
        if self.board.frame:
            self._phases.ask(time_ps, event)

    def _hit_reported(self, group: str, conditions: Mapping[str, object]) -> None:
        # A wrong status can name a bin that this chip lacks; the scoreboard reports that.
        self.hit_those(group, {name: holds for name, holds in conditions.items() if f"{group}.{name}" in self._planned})

    def _sample_frame(self, frame: Frame) -> None:
        """Levels and parameters count once light has been checked under them."""
        target = self.target
        if self._sampled is None:
            hz = target.parameters["CLK_HZ"]
            self.hit("clock", "up-to-20MHz" if hz <= 20e6 else "150MHz-or-more" if hz >= 150e6 else "between")
            self.hit("chain", {1: "one", 40: "forty"}.get(target.chain, "several"))
            self.hit("rows", "one" if target.rows == 1 else "several")
            self.hit("gamma", "on" if target.parameters["GAMMA_X100"] else "off")
            if "LANES" in target.defaults:
                self.hit("lanes", {1: "one", 16: "sixteen"}.get(target.lanes, "several"))
        self._sampled = frame
        levels, full = frame.grayscale, (1 << target.bits) - 1
        kinds = {"zero": levels == 0, "one": levels == 1, "full": levels == full}
        kinds["between"] = (levels > 1) & (levels < full)
        self.hit_those("level", {name: where.any() for name, where in kinds.items()})
