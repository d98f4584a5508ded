"""The two causes of XDOWN1: the watchdog and thermal shutdown."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..pins import PinWindow
from ..trace import UNKNOWN, Bools, Ints, side_by_side
from ..units import NEVER
from .clocks import merged
from .datasheet import watchdog_ps
from .inferred import WATCHDOG_EARLIEST


class Watch(IntEnum):
    FED = 0
    LATE = 1
    """The fastest chips have shut down."""
    EXPIRED = 2


class Watchdog:
    """A grounded one never expires. It still tells when a WDTRG that was toggling is late for an open WDCAP."""

    def __init__(self, wdcap_pf: float | None, start_ps: int, *, seen: bool) -> None:
        self.grounded = wdcap_pf is None or not seen
        self.typical_ps = watchdog_ps(wdcap_pf or 0)
        self.earliest_ps = int(self.typical_ps * WATCHDOG_EARLIEST)
        self._fed_ps = NEVER if self.grounded else start_ps

    @property
    def expiry_ps(self) -> int:
        """When it expires, or did, if WDTRG stays as it is."""
        return NEVER if self.grounded else self._fed_ps + self.typical_ps

    def advance(self, wdtrg: PinWindow, start_ps: int, end_ps: int) -> dict[int, int]:
        """The changes of state within a batch, by time."""
        toggles = merged(wdtrg.rises, wdtrg.falls)
        changes: dict[int, int] = {}
        if min(self._fed_ps, start_ps) + self.earliest_ps < end_ps:
            starts, ends = np.append(self._fed_ps, toggles), np.append(toggles, end_ps)
            long = ends - starts > self.earliest_ps
            for fed, until in side_by_side(starts[long], ends[long]):
                changes[fed + self.earliest_ps] = Watch.LATE
                if not self.grounded and fed + self.typical_ps < until:
                    changes[fed + self.typical_ps] = Watch.EXPIRED
                changes[until] = Watch.FED
        if len(toggles):
            self._fed_ps = int(toggles[-1])
        return {time: state for time, state in changes.items() if start_ps <= time < end_ps}


def thermal_shutdown(before: Ints, too_hot: Bools, tsena: int) -> Ints:
    """Whether each chip is shut down: 0, 1 or UNKNOWN. Only a low TSENA ends it."""
    if tsena == 0:
        return np.zeros_like(before)
    return np.where(too_hot, 1, before) if tsena == 1 else np.where(too_hot | (before != 0), UNKNOWN, 0)
