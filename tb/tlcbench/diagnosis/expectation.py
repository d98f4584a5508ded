"""Holds the light of a recording against the frames that the user expects."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tlcmodels import UNKNOWN, ChipModel, Cycle, Finding, Latch, Rule, Severity, Trace, Update
from tlcmodels.display import Difference, ExpectedPictures, Geometry, Mismatch, Picture, Scanner, difference

from . import rules
from .examination import Examination
from .verdict import Doubt

WRONG_PICTURE = Rule(
    "wrong-picture",
    Severity.ERROR,
    rules.SOURCE,
    "the LEDs do not show the expected frames",
    "compare how the driver orders and scales its values with the expected frames",
)
_NEVER_SHOWN_CURE = "see that the driver sends every frame and holds it for a whole refresh, and record until the last"
_CLOCKS_LOST_SHARE = 0.01
"""Working drivers lose a few clocks of each cycle to BLANK, so their highest values are all fully on."""
_FROZEN_HOLDS = 3
"""A picture that stays this many times as long as any before it is not about to be followed by the next."""


@dataclass(frozen=True)
class WrongPicture(Finding):
    difference: Difference | None = None


class Expectation:
    """The witness of one reading. Use `partial(Expectation, frames)` in `Settings.witnesses`."""

    def __init__(
        self, frames: ArrayLike | Callable[[Geometry], ArrayLike], model: ChipModel, *, planes: int = 1
    ) -> None:
        """`frames` is [frame, value], or a function that lays them out. `planes` is as in `Geometry`."""
        self._model, self._geometry = model, Geometry.of(model, planes=planes)
        given = np.asarray(frames(self._geometry) if callable(frames) else frames)
        self._frames = given.reshape(len(given), -1)
        self._fits = self._frames.shape[1] == self._geometry.rows * self._geometry.channels
        self._counts_clocks = model.grayscale_clock not in (None, *model.unseen)
        self._register = next(iter(model.registers))
        self._latches: deque[Latch] = deque()
        self._latched = np.full((model.lanes, model.channels // model.lanes), UNKNOWN, np.int64)
        self._gaps: deque[int] = deque()
        self._unshown = set(range(len(self._frames)))
        self._mismatch: Mismatch | None = None
        self._held: Picture | None = None
        """The first scan of the picture that is showing, if it is known."""
        self._held_ps = self._longest_hold_ps = 0
        self._saw_hold_begin = False
        if self._fits:
            self._begin(from_any=not model.from_power_up)

    def add(self, trace: Trace, update: Update) -> None:
        if not self._fits or self._mismatch:
            return
        self._latches += [latch for latch in update.latches if latch.register == self._register]
        self._gaps += trace.gaps
        for cycle in update.cycles:
            while self._gaps and self._gaps[0] <= cycle.start_ps:
                self._gaps.popleft()
                self._end()
                self._begin(from_any=True)
            # Drivers pulse BLANK twice between cycles. The rules on the light judge such dark spans.
            if cycle.clocks or not self._counts_clocks:
                for picture in self._scanner.feed([self._as_meant(cycle)]):
                    self._see(picture)

    def finish(self, examination: Examination) -> None:
        examination.failing |= rules.SPOILS_PICTURES
        if not self._fits:
            examination.doubts.append(self._misfit())
            return
        self._end()
        if examination.data_is_blurred or any(doubt.name == rules.UNDER_SAMPLED.name for doubt in examination.doubts):
            if self._mismatch or self._unshown:
                why = "the capture is too slow to tell whether the expected frames were shown"
                examination.doubts.append(Doubt("expected-frames", why, "capture at a higher sample rate"))
                return
        elif mismatch := self._mismatch or self._never_shown():
            examination.suspects.append(_suspect(mismatch))
            return
        if len(self._frames) - 1 in self._unshown:
            examination.doubts.append(self._unfinished())
        elif self._unshown:
            count = f"{len(self._unshown)} of the {len(self._frames)} expected frames"
            examination.unchecked.append(f"{count}, which came at a time that the file does not hold")

    def _begin(self, *, from_any: bool) -> None:
        self._from_any, self._held = from_any, None
        self._scanner = Scanner(self._geometry)
        self._expected = ExpectedPictures(self._geometry, whole=True, from_any=from_any)
        for frame in self._frames:
            self._expected.add(frame)

    def _end(self) -> None:
        for picture in self._scanner.finish():
            self._see(picture)
        self._unshown &= set(self._expected.unshown)

    def _see(self, picture: Picture) -> None:
        self._mismatch = self._mismatch or self._expected.see(picture)
        if not picture.complete or picture.values.min() < 0:
            return
        if not (self._held and np.array_equal(picture.values, self._held.values)):
            # How long the first picture had been showing is not known.
            self._longest_hold_ps = max(self._longest_hold_ps, self._held_ps) if self._saw_hold_begin else 0
            self._saw_hold_begin, self._held = self._held is not None, picture
        self._held_ps = picture.end_ps - self._held.start_ps

    def _as_meant(self, cycle: Cycle) -> Cycle:
        """With the latched value for each output that the cycle's own count of clocks says too little of."""
        while self._latches and self._latches[0].time_ps <= cycle.start_ps:
            latch = self._latches.popleft()
            self._latched[latch.lane] = latch.values
        if cycle.interrupted and self._model.oscillator:
            # Where only the end of the file cut it, the chip goes on to show the rest by itself.
            return replace(cycle, complete=cycle.complete or bool(cycle.levels.min() >= 0))
        if cycle.dividers is not None and cycle.complete and cycle.levels.min() < 0:
            # A divider that was set before the recording began scales all values alike.
            return replace(cycle, steps=self._latched.ravel().copy(), dividers=None)
        if cycle.interrupted or cycle.dividers is not None or self._model.grayscale_clock is None:
            return cycle
        latched = self._latched.ravel()
        if not self._counts_clocks:
            return replace(cycle, steps=latched.copy())
        fully_on = (cycle.steps == cycle.clocks) & (latched > cycle.clocks)
        fully_on &= latched <= cycle.clocks * (1 + _CLOCKS_LOST_SHARE)
        return replace(cycle, steps=np.where(fully_on, latched, cycle.steps)) if fully_on.any() else cycle

    def _never_shown(self) -> Mismatch | None:
        """A recording that began in mid-run may just have ended too soon, unless the display had stopped."""
        if not self._unshown or self._lacks_pins:
            return None
        missing = self._expected.missing(self._model.now_ps)
        if not self._from_any or (self._held and not self._expected.shown):
            return missing
        last = len(self._frames) - 1
        if self._held and last in self._unshown and self._held_ps > _FROZEN_HOLDS * self._longest_hold_ps > 0:
            due = 1 + max(set(range(last)) - set(self._expected.unshown))
            older = {f"the older picture {due}": self._frames[due - 1]}
            found = difference(self._frames[due], self._held.values, self._geometry, others=older)
            return Mismatch(due + 1, self._model.now_ps, found, never_shown=True)
        return None

    @property
    def _lacks_pins(self) -> bool:
        """Whether a pin that was not recorded may be why no picture was known."""
        return self._held is None and bool(self._model.unseen)

    def _unfinished(self) -> Doubt:
        if len(self._unshown) == len(self._frames):
            why = "the file shows no whole picture whose values are known, to compare with the expected frames"
            return Doubt("expected-frames", why, "record every pin, over a whole load and the refresh after it")
        why = f"the file ends before expected frame {len(self._frames)} is shown"
        return Doubt("expected-frames", why, "record until the last frame, or expect only those that the file holds")

    def _misfit(self) -> Doubt:
        geometry = self._geometry
        has = f"{geometry.rows} rows of {geometry.channels}" if geometry.rows > 1 else str(geometry.channels)
        why = f"an expected frame has {self._frames.shape[1]} values, but the pins show a display of {has} channels"
        return Doubt("expected-frames", why, "give --chain and --rows as the board has them")


def _suspect(mismatch: Mismatch) -> rules.Suspect:
    rule = replace(WRONG_PICTURE, cure=_NEVER_SHOWN_CURE) if mismatch.never_shown else WRONG_PICTURE
    finding = WrongPicture(rule, mismatch.time_ps, mismatch.text, difference=mismatch.difference)
    return rules.Suspect(finding, "firmware", mismatch.text)
