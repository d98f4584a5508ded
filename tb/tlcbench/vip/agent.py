"""The agent: a chain of chips on a design's pins."""

from __future__ import annotations

from functools import partial

import numpy as np
from pyuvm import (
    ConfigDB,
    uvm_active_passive_enum,
    uvm_agent,
    uvm_analysis_port,
    uvm_driver,
    uvm_monitor,
    uvm_sequencer,
)

from tlcmodels import ChipModel, Finding

from ..sim.ending import when_the_test_ends
from ..sim.judge import Judge
from ..sim.monitor import Activity, Monitor
from ..sim.waves import Waves
from .config import KEY, config_of
from .faults import Faults


class ChipMonitor(uvm_monitor):  # type: ignore[misc]
    """Runs the model on the pins, publishes what it sees, and fails the test on a finding."""

    def build_phase(self) -> None:
        self.config = config_of(self)
        self.activity = uvm_analysis_port("activity", self)
        self.findings = uvm_analysis_port("findings", self)
        self.latches = uvm_analysis_port("latches", self)
        self.cycles = uvm_analysis_port("cycles", self)
        self.pictures = uvm_analysis_port("pictures", self)

    def end_of_elaboration_phase(self) -> None:
        config = self.config
        self._monitor = config._monitor = self._connect()
        self.model = self._monitor.model
        self._judge = Judge(self.model, config.fail_on, config.allow)
        self._waves = Waves(self.model, config.waves) if config.waves else None
        self._over = False
        self._monitor.listeners.append(self._on_activity)
        # After a failure the later phases do not run.
        when_the_test_ends(self._close)

    def _connect(self) -> Monitor:
        return self.config._connect(answers=self.get_parent().active())

    def judge(self, finding: Finding) -> None:
        """Called when a rule fires, each time. Raises to fail the test."""
        self._judge.see_finding(finding)

    def extract_phase(self) -> None:
        self.finish()

    def finish(self) -> None:
        """Publishes what is left, and stops watching."""
        self._monitor.finish_now()

    def check_phase(self) -> None:
        self._judge.conclude()

    def _on_activity(self, activity: Activity) -> None:
        if self._waves:
            self._waves.record(activity)
        if self._over:
            return
        self.activity.write(activity)
        for finding in activity.findings:
            self.findings.write(finding)
            self.judge(finding)
        for latch in activity.update.latches:
            self._judge.see_latch(latch)
            self.latches.write(latch)
        for cycle in activity.update.cycles:
            self.cycles.write(cycle)
        for picture in activity.pictures:
            self.pictures.write(picture)

    def _close(self) -> None:
        self._over = True
        self._monitor.tap.let_go()
        if self._waves:
            self._monitor.finish_now()
            self._waves.write(self._monitor.mismatch)


class ChipDriver(uvm_driver):  # type: ignore[misc]
    """Gives each `Fault` to the model, and publishes the `Faults` that are then in effect."""

    def build_phase(self) -> None:
        self.faults = uvm_analysis_port("faults", self)

    def start_of_simulation_phase(self) -> None:
        self._monitor: Monitor = self.get_parent().monitor._monitor
        self._publish()

    async def run_phase(self) -> None:
        while True:
            fault = await self.seq_item_port.get_next_item()
            try:
                await self._monitor.loop.inject(partial(fault.apply, self._monitor.model))
            except Exception as error:
                if fault._errors is None:
                    raise
                fault._errors.append(error)
            else:
                self._publish()
            self.seq_item_port.item_done()

    def _publish(self) -> None:
        model = self._monitor.model
        dots = model.open_dots.copy()
        columns = np.logical_and.reduce(dots)
        self.faults.write(Faults(model.now_ps, columns, model.temperature_c.copy(), dict(model.cuts), dots))


class ChipAgent(uvm_agent):  # type: ignore[misc]
    """Active, it answers on the chip's outputs and takes faults from its `sequencer`. Passive, it drives nothing.

    Its analysis ports are `latches`, `cycles`, `pictures`, `findings`, `faults` and `activity`.
    """

    def build_phase(self) -> None:
        super().build_phase()
        self.config = config_of(self)
        ConfigDB().set(self, "*", KEY, self.config)
        if not self.config.active:
            self.is_active = uvm_active_passive_enum.UVM_PASSIVE
        self.activity = uvm_analysis_port("activity", self)
        self.findings = uvm_analysis_port("findings", self)
        self.latches = uvm_analysis_port("latches", self)
        self.cycles = uvm_analysis_port("cycles", self)
        self.pictures = uvm_analysis_port("pictures", self)
        self.faults = uvm_analysis_port("faults", self)
        self.monitor = ChipMonitor.create("monitor", self)
        if self.active():
            self.sequencer = uvm_sequencer.create("sequencer", self)
            self.driver = ChipDriver.create("driver", self)

    def connect_phase(self) -> None:
        for port in ("activity", "findings", "latches", "cycles", "pictures"):
            getattr(self.monitor, port).connect(getattr(self, port))
        if self.active():
            self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
            self.driver.faults.connect(self.faults)

    @property
    def model(self) -> ChipModel:
        """From the start of simulation on."""
        model: ChipModel = self.monitor.model
        return model

    async def sync(self) -> None:
        """Brings the model up to the present, which a design at rest does not."""
        await self.monitor._monitor.loop.sync()
