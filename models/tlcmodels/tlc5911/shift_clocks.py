"""Which edges of DCLK and DCCLK shift, and what may not happen while DCLK is at its active level."""

from __future__ import annotations

from collections.abc import Callable, Collection

from ..chip import Windows
from ..findings import Findings, Rule
from ..pins import PinWindow
from ..trace import Ints
from . import limits, rules
from .clocks import ALWAYS_RISING, ClockPin, merged
from .ports import Port


class ShiftClocks:
    def __init__(self, findings: Findings, sample: Callable[[PinWindow, Ints], Ints], unseen: Collection[str]) -> None:
        self._findings, self._sample, self._unseen = findings, sample, unseen
        self._dclk, self._dcclk = ClockPin(), ClockPin()

    def take(self, pins: Windows, a: Port, b: Port) -> tuple[dict[str, Ints], Ints]:
        """Gives each port its edges and data. Returns the limits' events, and the shifts that a latch lets through."""
        xenable = pins["xenable"]
        valid, _, doubts = self._dclk.edges(pins["dclk"], pins["dpol"])
        a.edges, a.doubts = valid, doubts
        if len(valid) or len(doubts):
            # An edge that XENABLE moves with is taken. The setup and hold limits say whether that was safe.
            gate = xenable.at(valid)
            taken = (gate == 0) | (xenable.just_before(valid) == 0)
            a.edges, a.doubts = valid[taken], merged(doubts[xenable.at(doubts) != 1], valid[~taken & (gate != 1)])
        b.edges, _, b.doubts = self._dcclk.edges(pins["dcclk"], ALWAYS_RISING)

        in_latch = []
        for port, data in ((a, "din"), (b, "dcdin")):
            if len(port.edges):
                port.data = self._sample(pins[data], port.edges)
            if port.latch not in self._unseen and len(times := merged(port.edges, port.doubts)):
                in_latch.append(times[pins[port.latch].at(times) != 0])
        self._check_idle(pins)
        return {limits.DCLK_VALID.kind: valid, limits.DCLK_SHIFT.kind: a.edges}, merged(*in_latch)

    def _check_idle(self, pins: Windows) -> None:
        if len(times := pins["rsel"].changes):
            times = _while_active(pins, _while_enabled(pins, times))
            self._add(rules.RSEL_DURING_CLOCK, times, "RSEL changed while DCLK was at its active level")
        if len(times := pins["xenable"].falls):
            times = _while_active(pins, times)
            self._add(rules.ENABLE_DURING_CLOCK, times, "XENABLE fell while DCLK was at its active level")
        if len(times := pins["dpol"].changes):
            self._add(rules.MODE_CHANGE, times[pins["xenable"].at(times) == 0], "DPOL changed while XENABLE was low")

    def _add(self, rule: Rule, times: Ints, message: str) -> None:
        if len(times):
            self._findings.add(rule, times[0], message, len(times))


def _while_enabled(pins: Windows, times: Ints) -> Ints:
    enabled: Ints = times[(pins["xenable"].at(times) == 0) & (pins["xenable"].just_before(times) == 0)]
    return enabled


def _while_active(pins: Windows, times: Ints) -> Ints:
    """The times that fall inside a DCLK pulse, and not on either of its edges."""
    dclk, dpol = pins["dclk"], pins["dpol"].at(times)
    inside: Ints = times[(dpol <= 1) & (dclk.at(times) == dpol) & (dclk.just_before(times) == dpol)]
    return inside
