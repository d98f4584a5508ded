"""Holds what the host wrote against the model's light, and the injected faults against what the host reads."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from cocotb.triggers import Event
from pyuvm import uvm_analysis_port, uvm_subscriber

from tlcmodels import Cycle, Latch, model_class
from tlcmodels.trace import Bools
from tlcmodels.units import NEVER, format_span

from ..controllers.host_port import SHOWN_LATE_CLOCKS, Command
from ..sim.clock import now_ps
from . import items
from .frames import BackBuffer, Frame
from .items import BenchFailure
from .target import Scan, Target
from .wrong_light import WrongLight, latched_before


@dataclass
class Showing:
    """A committed frame's life."""

    frame: Frame
    committed_ps: int
    shown_ps: int = NEVER
    reset_ps: int = NEVER
    whole_scans: int = 0
    following: Showing | None = None


@dataclass
class CommandRun:
    code: int
    start_ps: int
    end_ps: int = NEVER
    row: int | None = None
    """Of a status command for one row, which is otherwise the same as any status command."""


@dataclass
class Excuse:
    channels: Bools
    start_ps: int
    end_ps: int = NEVER


@dataclass(frozen=True, eq=False)
class CheckedScan:
    """A whole scan whose light was that of its frame."""

    frame: Frame
    scan: Scan


class Scoreboard(uvm_subscriber):  # type: ignore[misc]
    def __init__(self, name: str, parent: Any, target: Target) -> None:
        super().__init__(name, parent)
        self.target = target
        self.checked = uvm_analysis_port("checked", self)
        self.frames_checked = 0
        self.scans_checked = 0
        self.statuses_checked = 0
        self.requests_taken = 0
        self.faults: items.Faults
        self.excuses: list[Excuse] = []
        self.changed = Event()
        """Set, and replaced, whenever something has been seen."""
        self.last_scan: Scan | None = None
        self.command: CommandRun | None = None
        self._buffer = BackBuffer(target.planes, target.rows)
        self._waiting: deque[Showing] = deque()
        self._shown: deque[Showing] = deque()
        self._commands: deque[CommandRun] = deque(maxlen=64)
        self._scan: list[Cycle] = []
        self._last_cycle: tuple[Showing, int] | None = None
        self._status: tuple[list[Frame | None], items.Faults] | None = None
        self._status_frames: list[Frame | None] = []
        self._undefined = items.Undefined(-1, -1)
        self.on_expected: Callable[[items.Expected], None] | None = None
        self._frames: deque[Frame] = deque(maxlen=4)
        # Enough for a scan with every plane latched apart, and for settings that were latched long before it.
        self._latches = {
            register: deque[Latch](maxlen=(target.rows * target.bits + 4) * target.lanes)
            for register in model_class(target.chip).registers
        }

    @property
    def frame(self) -> Frame | None:
        """What is showing."""
        return self._shown[-1].frame if self._shown and self._shown[-1].reset_ps == NEVER else None

    @property
    def outstanding(self) -> list[Frame]:
        """Committed frames whose light has not been seen whole yet."""
        unseen = (s for s in self._shown if s.reset_ps == NEVER and not self._has_been_seen(s))
        return [showing.frame for showing in (*unseen, *self._waiting)]

    def _has_been_seen(self, showing: Showing) -> bool:
        return showing.whole_scans > 0 or not self.target.scan_rows(showing.frame)

    def write(self, seen: object) -> None:
        self.requests_taken += isinstance(seen, (items.Write, items.Committed, items.CommandStarted, items.Reset))
        match seen:
            case items.Write():
                self._buffer.write(seen)
                return
            case items.Committed():
                self._on_commit(seen.time_ps)
            case items.Undefined():
                self._undefined = seen
                self._on_reset(seen.start_ps)
            case items.Shown() if not self._undefined.start_ps <= seen.time_ps < self._undefined.end_ps:
                self._on_shown(seen.time_ps)
            case items.Reset():
                self._on_reset(seen.time_ps)
            case items.CommandStarted():
                self.command = CommandRun(seen.code, seen.time_ps)
                if seen.code == Command.READ_ROW_STATUS and self.target.can_test_row(seen.row):
                    self.command = CommandRun(Command.READ_STATUS, seen.time_ps, row=seen.row)
                self._commands.append(self.command)
                self._status_frames = [self.frame]
            case items.CommandsReady():
                self._on_command_end(seen.time_ps)
            case items.Faults():
                self.faults = seen
            case Latch():
                self._latches[seen.register].append(seen)
            case items.ChipStatus():
                self._on_status(seen)
            case items.Flags():
                _raise_first(now_ps(), self.target.check_flags(seen, self.frame, self.faults))
            case Cycle() if seen.start_ps > self._undefined.end_ps or self._is_over_before_undefined(seen):
                self._on_cycle(seen)
        changed, self.changed = self.changed, Event()
        changed.set()

    # The host's side.

    def _on_commit(self, time_ps: int) -> None:
        showing = Showing(self._buffer.commit(), time_ps)
        self._frames.append(showing.frame)
        before = self._waiting or self._shown
        if before and before[-1].reset_ps == NEVER:
            before[-1].following = showing
        self._waiting.append(showing)

    def _on_shown(self, time_ps: int) -> None:
        if not self._waiting:
            raise BenchFailure(time_ps, "`shown` is high, but no frame is waiting")
        showing = self._waiting.popleft()
        showing.shown_ps = time_ps
        self._shown.append(showing)
        self._status_frames.append(showing.frame)
        del self._status_frames[: 0 if self.command else -1]

    def _on_reset(self, time_ps: int) -> None:
        self._buffer.clear()
        self._waiting.clear()
        for showing in self._shown:
            showing.reset_ps = min(showing.reset_ps, time_ps)
        if self.command:
            self.command.end_ps = time_ps + self.target.dark_after_reset_ps
        self.command = self._status = None

    def _on_command_end(self, time_ps: int) -> None:
        if self.command:
            self.command.end_ps = time_ps
            if self.command.code == Command.READ_STATUS:
                row = self.command.row
                frames = [frame.of_row(row) if frame and row is not None else frame for frame in self._status_frames]
                self._status = frames, self.faults
            self.command = None

    def _on_status(self, status: items.ChipStatus) -> None:
        problems: Iterable[str] = ()
        if self._status:
            problems = self.target.check_status(status, *self._status)
        elif status != items.ChipStatus(status.chip, 0, 0, False, False):
            problems = ["has a status, but none has been read since reset"]
        _raise_first(now_ps(), (f"chip {status.chip} {problem}" for problem in problems))
        self.statuses_checked += 1

    # The light.

    def _is_over_before_undefined(self, cycle: Cycle) -> bool:
        return bool(cycle.pulses.off_ps.max(initial=cycle.end_ps) < self._undefined.start_ps)

    def _on_cycle(self, cycle: Cycle) -> None:
        showing = self._showing_at(cycle.start_ps)
        dark_from = showing.reset_ps + self.target.dark_after_reset_ps if showing else -1
        frame = showing.frame if showing and cycle.start_ps < dark_from else None
        taken = [code for code in self._commands_in(cycle.start_ps, cycle.end_ps) if self.target.interrupts(code)]
        if taken and self.target.is_interruption(frame, cycle):
            self._abandon_scan(showing)
            self._last_cycle = None
            checked = self._checked(cycle.start_ps, cycle.end_ps)
            _raise_first(cycle.start_ps, self.target.check_interruption(taken[0], frame, cycle, checked))
            return
        lit = cycle.pulses.where(cycle.pulses.off_ps > dark_from)
        if len(lit):
            why = "after reset" if showing else "before any frame was shown"
            raise BenchFailure(max(int(lit.on_ps[0]), dark_from), f"channel {lit.channel[0]} is lit {why}")
        if showing is None or frame is None:
            return
        rows = self.target.scan_rows(frame)
        resumed = self._last_cycle is None and showing.whole_scans > 0
        self._check_pace(cycle.start_ps)
        if not cycle.complete or cycle.end_ps >= showing.reset_ps or (resumed and rows and cycle.row != rows[0]):
            self._scan.append(cycle)
            self._abandon_scan(showing)
            if not resumed:
                self._last_cycle = showing, cycle.start_ps
            return
        self._last_cycle = showing, cycle.start_ps
        if not rows or cycle.row != rows[len(self._scan)]:
            due = f"row {rows[len(self._scan)]}" if rows else "none"
            raise BenchFailure(cycle.start_ps, f"frame {frame.number}: a cycle lit row {cycle.row}, but {due} was due")
        if self.on_expected:
            register = self.target.picture_register
            since_ps, _ = latched_before(self._latches[register], register, cycle.start_ps)
            self.on_expected(items.Expected(since_ps, frame.number, self.target.exposure(frame, len(self._scan))))
        self._scan.append(cycle)
        if len(self._scan) == len(rows):
            self._check_scan(showing)

    def _showing_at(self, time_ps: int) -> Showing | None:
        """Retires the frames that are over by then."""
        latest = time_ps + SHOWN_LATE_CLOCKS * self.target.clock_ps
        while len(self._shown) > 1 and self._shown[1].shown_ps <= latest:
            old = self._shown.popleft()
            if old.reset_ps > self._shown[0].shown_ps and not self._scan_was_interrupted(time_ps):
                if self._scan:
                    raise BenchFailure(time_ps, f"frame {old.frame.number} was replaced in the middle of a scan")
                if not self._has_been_seen(old):
                    raise BenchFailure(time_ps, f"frame {old.frame.number} was never shown whole")
            self._abandon_scan(old)
        return self._shown[0] if self._shown and self._shown[0].shown_ps <= latest else None

    def _scan_was_interrupted(self, end_ps: int) -> bool:
        scan = self._scan
        return bool(scan) and any(map(self.target.interrupts, self._commands_in(scan[-1].end_ps, end_ps)))

    def _check_pace(self, time_ps: int) -> None:
        """The display never pauses or slows, unless a command or a reset says so."""
        if self._last_cycle is None:
            return
        showing, since = self._last_cycle
        commands = self._commands_in(since, time_ps)
        if showing.reset_ps <= time_ps or any(map(self.target.interrupts, commands)):
            return
        if showing.following and not self.target.scan_rows(showing.following.frame):
            return
        longest = max(self.target.cycle_ps(frame, commands) for frame in self._candidates(showing, time_ps))
        if time_ps - since > longest:
            spans = format_span(time_ps - since), format_span(longest)
            raise BenchFailure(since, f"the next cycle did not start for {spans[0]}; it is due within {spans[1]}")

    def _check_scan(self, showing: Showing) -> None:
        cycles, self._scan = self._scan, []
        start, end = cycles[0].start_ps, cycles[-1].end_ps
        scan = Scan(cycles, self._commands_in(start, end), self._checked(start, end))
        verdicts = (next(self.target.check_scan(frame, scan), None) for frame in self._candidates(showing, end))
        if (problem := next(verdicts)) is None:
            self.frames_checked += not showing.whole_scans
            showing.whole_scans += 1
            self.checked.write(CheckedScan(showing.frame, scan))
        elif None not in verdicts:
            raise self._wrong_light(showing.frame, scan, problem)
        self.scans_checked += 1
        self.last_scan = scan

    def _wrong_light(self, frame: Frame, scan: Scan, problem: str) -> BenchFailure:
        latches = [latch for each in self._latches.values() for latch in each]
        others = [*reversed(self._frames)]
        return WrongLight(self.target, frame, scan, problem, others, latches, self.last_scan).failure()

    def _abandon_scan(self, showing: Showing | None) -> None:
        cycles, self._scan = self._scan, []
        for cycle in cycles if showing else ():
            assert showing
            checked = self._checked(cycle.start_ps, cycle.end_ps)
            frames = self._candidates(showing, cycle.end_ps)
            verdicts = [next(self.target.check_fragment(frame, cycle, checked), None) for frame in frames]
            if None not in verdicts:
                raise BenchFailure(cycle.start_ps, f"frame {showing.frame.number}: {verdicts[0]}")

    def _candidates(self, showing: Showing, time_ps: int) -> Iterator[Frame]:
        yield showing.frame
        if showing.following and showing.following.committed_ps <= time_ps:
            yield from showing.frame.with_early_settings(showing.following.frame)

    def _commands_in(self, start_ps: int, end_ps: int) -> frozenset[int]:
        return frozenset(run.code for run in self._commands if run.start_ps <= end_ps and run.end_ps >= start_ps)

    def _checked(self, start_ps: int, end_ps: int) -> Bools:
        checked = np.ones(self.target.channels, bool)
        for excuse in self.excuses:
            if excuse.start_ps <= end_ps and excuse.end_ps >= start_ps:
                checked &= ~excuse.channels
        return checked

    def check_phase(self) -> None:
        now = now_ps()
        if self.outstanding:
            raise BenchFailure(now, f"frame {self.outstanding[0].number} was committed but never shown whole")
        if self.command:
            raise BenchFailure(now, f"command {self.command.code} never finished")
        if not self.frames_checked:
            raise BenchFailure(now, "the scoreboard saw no frame")
        self._abandon_scan(self._showing_at(now))
        self._check_pace(now)


def _raise_first(time_ps: int, problems: Iterable[str]) -> None:
    for problem in problems:
        raise BenchFailure(time_ps, problem)
