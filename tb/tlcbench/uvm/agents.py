"""The agent of the host port."""

from __future__ import annotations

from typing import Any

from pyuvm import uvm_agent, uvm_analysis_port, uvm_driver, uvm_sequence_item, uvm_sequencer

from .setup import Setup


class Request(uvm_sequence_item):  # type: ignore[misc]
    def __init__(self, payload: Any) -> None:
        super().__init__(type(payload).__name__)
        self.payload = payload


class HostDriver(uvm_driver):  # type: ignore[misc]
    async def run_phase(self) -> None:
        while True:
            request = await self.seq_item_port.get_next_item()
            await self.get_parent().port.send(request.payload)
            self.seq_item_port.item_done()


class HostAgent(uvm_agent):  # type: ignore[misc]
    def build_phase(self) -> None:
        self.sequencer = uvm_sequencer("sequencer", self)
        self.driver = HostDriver("driver", self)
        self.observed = uvm_analysis_port("observed", self)

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)

    def start_of_simulation_phase(self) -> None:
        setup: Setup = self.cdb_get("setup")
        self.port = setup.target.connect_host(setup.harness, self.observed.write)
