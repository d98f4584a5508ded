"""What the counter counts: GSCLK itself, or the PLL's pulses."""

from __future__ import annotations

from collections.abc import Collection

from ..chip import Windows
from ..trace import NO_TIMES, Ints, Wave
from . import limits
from .clocks import ClockPin, between, merged
from .datasheet import PLL_RATIOS
from .display import Display
from .pll import Pll


class GrayscaleClock:
    """With `record_pll`, PLLCLK's changes in the batch are kept in `pll_clock`."""

    def __init__(self, pll: Pll, display: Display, unseen: Collection[str], *, record_pll: bool) -> None:
        self._pll, self._display, self._record_pll = pll, display, record_pll
        self._seen = {"gsclk", "gspol"}.isdisjoint(unseen)
        self._pin = ClockPin()

    def take(self, pins: Windows) -> dict[str, Ints]:
        """Starts a batch. Returns the limits' events."""
        self._pins, self._edges = pins, self._pin.edges(pins["gsclk"], pins["gspol"])
        valid, trailing, _ = self._edges
        picked = {limits.GSCLK_VALID.kind: valid, limits.GSCLK_TRAILING.kind: trailing}
        if len(valid):
            picked[limits.GSCLK_UNBLANKED.kind] = valid[pins["blank"].at(valid) == 0]
        mag, references = pins["mag"], NO_TIMES
        for code in {mag.before, *mag.values.tolist()} & PLL_RATIOS.keys():
            picked[limits.PLL_REFERENCE[code].kind] = edges = valid[mag.at(valid) == code]
            references = merged(references, edges)
        ends = trailing[mag.at(trailing) != 0] if self._pll.fills_level else NO_TIMES
        self.pll_edges = dict.fromkeys(references.tolist(), True) | dict.fromkeys(ends.tolist(), False)
        """The batch's GSCLK edges that steer the PLL, by time: whether each is a valid one."""
        self.pll_clock: list[Wave] = []
        return picked

    def is_known(self, time_ps: int) -> bool:
        return not any(self._pins[pin].level(time_ps) >> 32 for pin in ("gsclk", "gspol", "mag"))

    def count_at(self, time_ps: int) -> None:
        if time_ps in self.pll_edges:
            (self._pll.reference if self.pll_edges[time_ps] else self._pll.reference_ended)(time_ps)
        self.count(time_ps, time_ps + 1)

    def count(self, start_ps: int, end_ps: int) -> None:
        """Runs through a span in which nothing else happens."""
        running, pll = self._display.running, self._pll
        if start_ps >= end_ps:
            return
        if pll.ratio and self._record_pll:
            self.pll_clock.append(pll.clock(start_ps, end_ps))
        if not running:
            return
        if pll.ratio:
            self._count_pll(start_ps, end_ps)
        else:
            valid, trailing, _ = self._edges
            self._display.count(between(valid, start_ps, end_ps), between(trailing, start_ps, end_ps))
        if len(doubts := between(self._edges.doubtful, max(start_ps, running.start_ps + 1), end_ps)):
            self._display.doubt(int(doubts[0]))

    def _count_pll(self, start_ps: int, end_ps: int) -> None:
        clock = self._pll.clock(start_ps, end_ps)
        self._display.count(clock.times[clock.values == 1], clock.times[clock.values == 0])
        unlocked_ps = max(start_ps, self._pll.locked_until(start_ps))
        if unlocked_ps < end_ps:
            self._display.doubt(unlocked_ps)
            blamed_ps = max(unlocked_ps, self._pll.excused_until)
            if blamed_ps < end_ps and self._seen:
                self._display.doubt(blamed_ps, unlocked=True)
