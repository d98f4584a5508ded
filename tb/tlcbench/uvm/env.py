"""The environment: two agents, and what listens to them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from pyuvm import ConfigDB, uvm_env, uvm_factory, uvm_subscriber

from ..coverage.stored import FOLDER_VARIABLE
from ..vip import ChipAgent, ChipCoverage, ChipMonitor
from .agents import HostAgent
from .chips import HarnessConfig, OptionalPictures, StrictMonitor
from .coverage import coverage_class
from .scoreboard import Scoreboard
from .self_timed import SelfTimedScoreboard, SelfTimedTarget
from .setup import Setup


class Collector(uvm_subscriber):  # type: ignore[misc]
    def build_phase(self) -> None:
        self.wanted: list[tuple[type, list[Any]]] = []

    def write(self, seen: object) -> None:
        for kind, gathered in self.wanted:
            if isinstance(seen, kind):
                gathered.append(seen)


class Env(uvm_env):  # type: ignore[misc]
    def build_phase(self) -> None:
        self.setup: Setup = ConfigDB().get(self, "", "setup")
        ConfigDB().set(self, "*", "chip_config", HarnessConfig(self.setup))
        uvm_factory().set_type_override_by_type(ChipMonitor, StrictMonitor)
        self.host = HostAgent("host", self)
        self.chips = ChipAgent.create("chips", self)
        target = self.setup.target
        self.scoreboard = (
            SelfTimedScoreboard("scoreboard", self, target)
            if isinstance(target, SelfTimedTarget)
            else Scoreboard("scoreboard", self, target)
        )
        self.scoreboard.on_expected = self.setup.on_expected
        self.pictures = OptionalPictures("pictures", self)
        self.coverage = coverage_class(type(target))("coverage", self)
        self.collector = Collector("collector", self)
        self.datasheet = ChipCoverage.create("datasheet", self) if os.environ.get(FOLDER_VARIABLE) else None

    def connect_phase(self) -> None:
        chips = self.chips
        for port in (self.host.observed, chips.latches, chips.cycles, chips.faults):
            for subscriber in (self.collector, self.coverage, self.scoreboard):
                port.connect(subscriber.analysis_export)
        chips.activity.connect(self.coverage.analysis_export)
        self.scoreboard.checked.connect(self.coverage.analysis_export)
        chips.pictures.connect(self.pictures.analysis_export)
        if self.datasheet:
            chips.activity.connect(self.datasheet.analysis_export)
            # Each job runs in a folder of its name.
            self.datasheet.test_name = Path.cwd().name
