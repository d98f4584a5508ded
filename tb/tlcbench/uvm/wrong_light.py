"""Explains a scan that the target has found wrong: how it differs from its frame, and when that began."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tlcmodels import Cycle, Latch
from tlcmodels.display import Difference, Picture, difference
from tlcmodels.trace import Bools, Ints

from ..controllers.host_port import Select
from .failure import BenchFailure
from .frames import Frame
from .target import Scan, Target

WRONG_PICTURE = "wrong-picture"
_CHANNELS_NAMED = 2
_LINES_OF_ONE_ROW = 4


@dataclass(frozen=True)
class WrongLight:
    target: Target
    frame: Frame
    scan: Scan
    problem: str
    """The target's own words for it."""
    others: Sequence[Frame]
    """Frames that may have shown in its place, the likeliest first."""
    latches: Sequence[Latch]
    scan_before: Scan | None

    def failure(self) -> BenchFailure:
        # The shortest part of the scan that has the same problem tells when it came.
        cycles = self.scan.cycles
        parts = (replace(self.scan, cycles=cycles[: count + 1]) for count in range(len(cycles)))
        cycle = next(part.cycles[-1] for part in parts if self.problem in self.target.check_scan(self.frame, part))
        plain = f"frame {self.frame.number}: {self.problem}"
        return self._in_values() or self._in_dot_correction(cycle) or BenchFailure(cycle.start_ps, plain)

    def _picture_of(self, frame: Frame) -> Ints:
        """What this scan would have shown with that frame's values."""
        return self._picture_from([self.target.exposure(frame, index) for index in range(len(self.scan.cycles))])

    def _picture_from(self, exposures: Sequence[Ints]) -> Ints:
        pairs = zip(self.scan.cycles, exposures, strict=True)
        cycles = [replace(cycle, steps=values, dividers=None, intended=None) for cycle, values in pairs]
        return Picture(cycles, self.target.geometry).values

    def _in_values(self) -> BenchFailure | None:
        target, frame, scan = self.target, self.frame, self.scan
        if len(scan.cycles[0].steps) != target.channels:
            return None
        others = {
            f"the {'older' if other.number < frame.number else 'later'} frame {other.number}": self._picture_of(other)
            for other in self.others
            if other is not frame and target.scan_rows(other) == target.scan_rows(frame)
        }
        wanted = [target.exposure(frame, index) for index in range(len(scan.cycles))]
        latches = [latched_before(self.latches, target.picture_register, cycle.start_ps) for cycle in scan.cycles]
        lit = [cycle.levels for cycle in scan.cycles]
        held = [levels if values is None else values for (_, values), levels in zip(latches, lit, strict=True)]
        # The latch is asked first, as a short cycle caps the light of wrong values and hides their pattern.
        for seen in (held, lit):
            pictures = self._picture_from(wanted), self._picture_from(seen)
            if found := difference(*pictures, target.geometry, others=others, checked=scan.checked):
                break
        else:
            return None
        wrong = (np.array(seen) != wanted) & scan.checked
        at = int(wrong.any(axis=1).argmax())
        latch_ps, latched = latches[at]
        if seen is held and latched is not None:
            if self._was_lit_since(latch_ps, at):
                text = f"nothing was latched for this cycle, so {found.text}"
                return self._failure(scan.cycles[at].start_ps, found, text, wrong[at])
            return self._failure(latch_ps, found, found.text, wrong[at], (target.picture_register, wanted[at]))
        text = found.text if latched is None else f"the right values were latched, but {found.text}"
        return self._failure(_light_departs_ps(scan.cycles[at], wanted[at], wrong[at]), found, text, wrong[at])

    def _in_dot_correction(self, cycle: Cycle) -> BenchFailure | None:
        latch_ps, held = latched_before(self.latches, "dc", cycle.start_ps)
        wanted = self.frame.planes.get(Select.DOT_CORRECTION)
        if held is None or wanted is None or len(held) != len(wanted):
            return None
        # The next frame's may come early, and is then not what is wrong.
        later = (other for other in self.others if other.number > self.frame.number)
        if any(np.array_equal(held, other.planes[Select.DOT_CORRECTION]) for other in later):
            return None
        bits = self.target.planes[Select.DOT_CORRECTION].top.bit_length()
        older = {f"that of frame {other.number}": other.planes[Select.DOT_CORRECTION] for other in self.others}
        found = difference(wanted, held, replace(self.target.geometry, rows=1, bits=bits), others=older)
        if found is None:
            return None
        text = f"the dot correction is wrong: {found.text.replace('the picture', 'it')}"
        if found.kind == "other-picture" and self._was_lit_since(latch_ps, 0):
            return self._failure(cycle.start_ps, found, text, found.wrong[0])
        return self._failure(latch_ps, found, text, found.wrong[0], ("dc", wanted))

    def _was_lit_since(self, latch_ps: int, index: int) -> bool:
        """Whether a cycle before that one has shown the latch rightly, so that the fault is a latch that never came."""
        earlier = [*(self.scan_before.cycles if self.scan_before else ()), *self.scan.cycles[:index]]
        return bool(earlier) and latch_ps <= earlier[-1].start_ps

    def _failure(
        self, time_ps: int, found: Difference, text: str, wrong: Bools, load: tuple[str, Ints] | None = None
    ) -> BenchFailure:
        register, wanted = (load[0], load[1].tolist()) if load else ("", [])
        return BenchFailure(
            time_ps,
            f"frame {self.frame.number}: {text}",
            cause=f"{register} {found.kind}",
            rule=WRONG_PICTURE,
            names_difference=found.kind != "dots",
            details=[*found.table()[:_LINES_OF_ONE_ROW], f"In the light, {self.problem}."],
            channels=np.flatnonzero(wrong)[:_CHANNELS_NAMED].tolist(),
            register=register,
            wanted=wanted,
        )


def latched_before(latches: Sequence[Latch], register: str, time_ps: int) -> tuple[int, Ints | None]:
    """The last latch of a register until then, and its values across the lanes."""
    own = [latch for latch in latches if latch.register == register and latch.time_ps <= time_ps]
    last = [latch for latch in own if latch.time_ps == own[-1].time_ps]
    return (last[0].time_ps, np.concatenate([latch.values for latch in last])) if last else (time_ps, None)


def _light_departs_ps(cycle: Cycle, wanted: Ints, wrong: Bools) -> int:
    """When the first output goes off too soon, stays on too long, or fails to come on."""
    times = []
    for channel in np.flatnonzero(wrong):
        own, level = cycle.pulses.where(cycle.pulses.channel == channel), int(cycle.levels[channel])
        if level <= 0 or not len(own):
            return cycle.start_ps
        on, off = int(own.on_ps.min()), int(own.off_ps.max())
        times.append(on + (off - on) * min(int(wanted[channel]), level) // level)
    return min(times)
