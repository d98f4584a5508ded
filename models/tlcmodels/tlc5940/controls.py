"""The state of the TLC5940's control pins, and the times at which it changes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..chip import Windows
from ..trace import UNKNOWN, Ints, side_by_side

_CONTROLS = ("xlat", "blank", "vprg", "vprg_hv", "dcprg")
_CLOCKS = ("sclk", "gsclk")


class Controls(NamedTuple):
    """Each is None until it is first driven, and UNKNOWN if it floats after that. A clock is 0 while it is driven."""

    xlat: int | None = None
    blank: int | None = None
    vprg: int | None = None
    hv: int | None = None
    dcprg: int | None = None
    sclk: int | None = None
    gsclk: int | None = None

    @property
    def mode(self) -> str | None:
        """What VPRG selects (Table 3): gs, dc, eeprom or unknown; None until it is driven."""
        if self.hv == 1:
            return "eeprom"
        if UNKNOWN in (self.hv, self.vprg):
            return "unknown"
        return None if self.vprg is None else "dc" if self.vprg else "gs"


def control_changes(pins: Windows, controls: Controls, start: Ints) -> Iterator[tuple[int, Controls]]:
    """Each new state in a batch, with its time. `start` is the time at which tied pins take their level, or none."""
    changes = [start, *(pins[name].times for name in _CONTROLS)]
    for clock in (pins[name] for name in _CLOCKS):
        if len(clock.times) and not clock.toggles:
            changes.append(clock.times[(clock.values | clock.previous) > 1])
    times = np.unique(np.concatenate(changes))
    if not len(times):
        return
    levels = [pins[name].at(times) for name in _CONTROLS] + [pins[name].at(times) & ~1 for name in _CLOCKS]
    for time, *values in side_by_side(times, *levels):
        controls = Controls(
            *(new if new <= 1 else None if old is None else UNKNOWN for old, new in zip(controls, values, strict=True))
        )
        yield time, controls
