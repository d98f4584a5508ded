"""Any controller's target, behind a bus."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from ...controllers.buses import BusController, on_bus
from ...uvm.target import HostConnection, Target


class BusTarget(BusController, Target):
    def connect_host(self, harness: Any, observe: Callable[[object], None]) -> HostConnection:
        # Imported here, so that tests without a bus do not pay for the masters.
        from .host import BusHost

        return BusHost(harness, self, self.bus, observe)

    def state_signals(self, harness: Any) -> dict[str, Any]:
        return {path: attrgetter(path)(harness.dut.ctrl) for path in self.states}


def behind(bus: str, target: type[Target]) -> type[Target]:
    return on_bus(bus, target, BusTarget)
