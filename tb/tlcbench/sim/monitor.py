"""A model in its closed loop, with what it sees as latches, cycles, pictures and findings."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from math import ceil
from weakref import WeakKeyDictionary

from cocotb.triggers import Event, First, Timer

from tlcmodels import MS, ChipModel, Cycle, Finding, Severity, Trace, Update
from tlcmodels.display import Geometry, Mismatch, Picture, Scanner
from tlcmodels.trace import Ints

from .frames import Frame, Frames
from .loop import ClosedLoop
from .tap import Tap

_LOOKS = 50


@dataclass(frozen=True, eq=False)
class Activity:
    """One batch of pin changes, and what the model made of it."""

    model: ChipModel
    wired: Collection[str]
    """The chip's outputs that the design is given."""
    trace: Trace
    update: Update
    pictures: Sequence[Picture] = ()
    findings: Sequence[Finding] = ()
    """Those that are new or have happened again."""
    frames: Sequence[Frame] = ()


class Monitor:
    """The chain that `attach` returns and the VIP's agent are both built on it."""

    def __init__(self, model: ChipModel, tap: Tap, geometry: Geometry, *, audit: bool = False) -> None:
        self.model, self.tap = model, tap
        self.listeners: list[Callable[[Activity], None]] = []
        self.loop = ClosedLoop(model, tap, audit=audit)
        self.loop.listeners.append(self._on_batch)
        self.mismatch: Mismatch | None = None
        """The first wrong picture, for a waveform to open at."""
        self._wired = frozenset(tap.outputs)
        self._scanner = Scanner(geometry)
        self._frames = Frames(model)
        self._latched_in: WeakKeyDictionary[Cycle, Ints] = WeakKeyDictionary()
        self._counts: dict[tuple[str, Severity], int] = {}

    async def until(self, holds: Callable[[], object], timeout_ms: float) -> bool:
        """Whether `holds` came true in time. It is tried after each batch, once the listeners have had it."""
        arrived = Event()

        def look(_: Activity) -> None:
            if holds():
                arrived.set()

        self.listeners.append(look)
        try:
            for _ in range(_LOOKS):
                if not holds():
                    await First(arrived.wait(), Timer(ceil(timeout_ms * MS / _LOOKS), "ps", round_mode="ceil"))
                if not holds():
                    # A cycle is over only once its light has died away, and a design at rest does not wake the model.
                    await self.loop.sync()
                if holds():
                    return True
        finally:
            self.listeners.remove(look)
        return False

    def latched_in(self, picture: Picture) -> Ints:
        """[row, channel]: what the chips held during a picture. It is more than was shown if cycles end early."""
        values = picture.values.copy()
        for cycle in picture.cycles if picture.geometry.planes == 1 else ():
            if cycle.row >= 0 and cycle.steps.any() and cycle in self._latched_in:
                values[cycle.row] = self._latched_in[cycle]
        return values

    def end_scan(self) -> None:
        """A scan is over when the next begins. This hands over one that no other has followed."""
        if pictures := self._scanner.finish():
            self._tell(Activity(self.model, self._wired, Trace({}, self.model.now_ps), Update(), pictures))

    def finish_now(self) -> None:
        """Takes the last changes without waiting, and lets go of the design's signals."""
        self.tap.let_go()
        self.loop.finish()
        self.end_scan()

    def _on_batch(self, trace: Trace, update: Update) -> None:
        fresh = []
        for finding in self.model.findings if self.model.findings else ():
            if self._counts.get(key := (finding.name, finding.severity)) != finding.count:
                self._counts[key] = finding.count
                fresh.append(finding)
        frames = self._frames.feed(update)
        for frame in frames:
            self._latched_in[frame.cycle] = frame.values
        self._tell(Activity(self.model, self._wired, trace, update, self._scanner.feed(update.cycles), fresh, frames))

    def _tell(self, activity: Activity) -> None:
        for listener in self.listeners:
            listener(activity)
