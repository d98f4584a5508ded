"""The two agents: the host in front of the controller, and the chain of chips behind it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pyuvm import uvm_agent, uvm_analysis_port, uvm_driver, uvm_sequence_item, uvm_sequencer

from tlcmodels import Severity, Trace, Update

from ..sim.loop import ClosedLoop
from .items import BenchFailure, Faults
from .setup import Setup


class Request(uvm_sequence_item):  # type: ignore[misc]
    def __init__(self, payload: Any) -> None:
        super().__init__(type(payload).__name__)
        self.payload = payload


class RequestDriver(uvm_driver):  # type: ignore[misc]
    """Hands each request to its agent."""

    async def run_phase(self) -> None:
        while True:
            request = await self.seq_item_port.get_next_item()
            await self.get_parent().perform(request.payload)
            self.seq_item_port.item_done()


class Agent(uvm_agent):  # type: ignore[misc]
    def __init__(self, name: str, parent: Any, setup: Setup) -> None:
        super().__init__(name, parent)
        self.setup = setup

    def build_phase(self) -> None:
        self.sequencer = uvm_sequencer("sequencer", self)
        self.driver = RequestDriver("driver", self)
        self.observed = uvm_analysis_port("observed", self)

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)


class HostAgent(Agent):
    def start_of_simulation_phase(self) -> None:
        self.port = self.setup.target.connect_host(self.setup.harness, self.observed.write)

    async def perform(self, request: object) -> None:
        await self.port.send(request)


class ChipAgent(Agent):
    """Publishes the model's cycles and the faults given to it, and fails on any error or warning."""

    def start_of_simulation_phase(self) -> None:
        self.model = self.setup.model
        self.expected_findings: dict[str, bool] = {}
        self.loop = ClosedLoop(self.model, self.setup.tap, audit=True)
        self.loop.listeners += [*self.setup.listeners, self._on_batch]
        self._publish_faults()

    async def perform(self, fault: Callable[[], None]) -> None:
        await self.loop.inject(fault)
        self._publish_faults()

    def _publish_faults(self) -> None:
        model = self.model
        self.observed.write(Faults(model.now_ps, model.open_leds.copy(), model.temperature_c.copy(), dict(model.cuts)))

    def _on_batch(self, _: Trace, update: Update) -> None:
        if self.model.findings:
            for finding in self.model.findings.of(Severity.ERROR, Severity.WARNING):
                if finding.name not in self.expected_findings:
                    what = f"{finding.severity.value} {finding.name}: {finding.message} ({finding.rule.source})"
                    raise BenchFailure(finding.first_ps, what)
        for result in (*update.latches, *update.cycles):
            self.observed.write(result)

    def check_phase(self) -> None:
        required = {rule for rule, is_required in self.expected_findings.items() if is_required}
        if missing := required - self.model.findings.names():
            raise BenchFailure(self.model.now_ps, f"the model never reported {', '.join(sorted(missing))}")
