"""A plain serial port: a clock, lanes of data in and out, and a count of the bits sent for each latch."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from .findings import Findings, Rule, Severity
from .protocol import surplus_rule
from .results import Clocked
from .shift import ShiftChain
from .trace import NO_TIMES, UNKNOWN, Ints, Wave, from_bits, to_bits


class SerialPort:
    """For each batch: `begin`, then `take` and `shift` in order of time, then `output`."""

    def __init__(self, clock: str, lanes: int, chips: int, depth: int, cuts: Mapping[int, int], delay_ps: int) -> None:
        self.register = ShiftChain(lanes, chips, depth, cuts)
        self.clocks = 0
        """Clocks since the last latch."""
        self.last_edge_ps: int | None = None
        self._clock, self._lanes, self._chips, self._depth, self._delay = clock, lanes, chips, depth, delay_ps
        self._cuts, self._cuts_shown = cuts, dict(cuts)
        self._overwritten = 0
        self._count_known = True
        self._count_doubtful = False
        self._shown: list[Wave] = []

    def begin(self, now_ps: int, edges: Ints, data: Ints) -> None:
        """Takes a batch's clock edges and the data pin's value at each."""
        self._edges, self._taken, self._shifted = edges, 0, 0
        if len(edges):
            self._bits = to_bits(data, self._lanes)
        if self._cuts != self._cuts_shown:
            self._cuts_shown = dict(self._cuts)
            self.show(now_ps)

    def take(self, before_ps: int) -> Ints:
        """The edges before a time that have not been taken yet. They are to be shifted next."""
        first = self._taken
        self._taken = max(first, int(self._edges.searchsorted(before_ps)))
        return self._edges[first : self._taken]

    def shift(self, count: int | None = None) -> None:
        """Shifts on the next `count` of the edges taken, by default on all."""
        first = self._shifted
        self._shifted = last = self._taken if count is None else first + count
        if last > first:
            shown = self.register.shift(self._bits[:, first:last])
            self._shown.append(Wave(self._edges[first:last] + self._delay, from_bits(shown)))
            self.clocks += last - first
            self.last_edge_ps = int(self._edges[last - 1])

    def overwrite_top(self, time_ps: int, bits: Ints) -> None:
        """Replaces the last stages of each chip with `bits[chip]`. What they held has to be sent again."""
        self.register.by_chip[:, -bits.shape[1] :] = bits
        self._overwritten = max(0, self.clocks - (self._depth - bits.shape[1]))
        self.show(time_ps)

    def spoil(self, time_ps: int) -> None:
        """Something unknown happened to the register."""
        self.register.stages[:] = UNKNOWN
        self.lose_count()
        self.show(time_ps)

    def lose_count(self) -> None:
        """Clocks may have been missed, so the next latch cannot be called short."""
        self._count_known = False

    def show(self, cause_ps: int) -> None:
        self._shown.append(
            Wave(np.array([cause_ps + self._delay], np.int64), from_bits(self.register.upcoming()[:, :1]))
        )

    def output(self) -> Wave:
        """What the batch queued on the data output."""
        shown, self._shown = self._shown, []
        return shown[0] if len(shown) == 1 else Wave.join(shown)

    def clocked(self, *, known: bool = True) -> Clocked:
        return Clocked(self._clock, self._delay, from_bits(self.register.upcoming()[:, 1:]) if known else NO_TIMES)

    def end_frame(
        self,
        findings: Findings,
        time_ps: int,
        short: Rule,
        long: Rule | None,
        *,
        tied_with_clock: bool = False,
        may_repeat: bool = False,
    ) -> None:
        """Judges the count at a latch. `tied_with_clock`: the last edge counted may belong to the next frame."""
        length, kept = self.register.length, self.clocks - self._overwritten
        what = f"a latch came after {self.clocks} {self._clock.upper()} clocks"
        if self._overwritten:
            what += f", of whose bits status overwrote {self._overwritten}"
        what += f"; a chain of {self._chips} holds {length} bits"
        if self._count_known and self.clocks and kept < length:
            one_in_doubt = (self._count_doubtful and kept == length - 1) or (tied_with_clock and self.clocks == 1)
            findings.add(replace(short, severity=Severity.UNDECIDED) if one_in_doubt else short, time_ps, what)
        elif long and (rule := surplus_rule(self.clocks, length, self._depth, long, may_repeat=may_repeat)):
            findings.add(rule, time_ps, what)
        self.clocks, self._overwritten, self._count_known, self._count_doubtful = 0, 0, True, tied_with_clock
