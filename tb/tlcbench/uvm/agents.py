"""The two agents: the host in front of the controller, and the chain of chips behind it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from pyuvm import uvm_agent, uvm_analysis_port, uvm_driver, uvm_sequence_item, uvm_sequencer

from tlcmodels import Finding, Severity, Trace, Update

from ..sim.loop import ClosedLoop
from .items import BenchFailure, Faults
from .setup import Setup

# The models call these a note where they cannot be seen. A controller must not cause them at all.
_NEVER_HARMLESS = ("row-bleed", "ghost-light", "clock-during-latch")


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


@dataclass(frozen=True, eq=False)
class Pardon:
    """While the chips' agent holds it, these rules may fire. None stands for all."""

    rules: Collection[str] | None = None


class ChipAgent(Agent):
    """Publishes the model's cycles and the faults given to it, and fails on any error or warning."""

    def start_of_simulation_phase(self) -> None:
        self.model = self.setup.model
        self.expected_findings: dict[str, bool] = {}
        self.pardons: list[Pardon] = []
        self._pardoned: dict[tuple[str, Severity], int] = {}
        # Where a reset moves a clock and a latch together, the model cannot forecast its outputs.
        self.loop = ClosedLoop(self.model, self.setup.tap, audit=not self.setup.target.hard_reset)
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
            for finding in self.model.findings:
                grave = finding.severity in (Severity.ERROR, Severity.WARNING) or finding.name in _NEVER_HARMLESS
                if grave and finding.name not in self.expected_findings:
                    self._judge(finding)
        for result in (*update.latches, *update.cycles):
            self.observed.write(result)

    def _judge(self, finding: Finding) -> None:
        key = finding.name, finding.severity
        if any(pardon.rules is None or finding.name in pardon.rules for pardon in self.pardons):
            self._pardoned[key] = finding.count
        elif finding.count > self._pardoned.get(key, 0):
            what = f"{finding.severity.value} {finding.name}"
            if key in self._pardoned:
                # The model keeps the time and the words of the first alone.
                time_ps, text = self.model.now_ps, f"{what} just now, and no reset caused it"
            else:
                time_ps, text = finding.first_ps, f"{what}: {finding.message} ({finding.rule.source})"
            raise BenchFailure(time_ps, text, cause=finding.name, rule=finding.name)

    def check_phase(self) -> None:
        required = {rule for rule, is_required in self.expected_findings.items() if is_required}
        if missing := required - self.model.findings.names():
            raise BenchFailure(self.model.now_ps, f"the model never reported {', '.join(sorted(missing))}")
