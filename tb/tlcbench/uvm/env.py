"""The environment: two agents, and what listens to them."""

from __future__ import annotations

from typing import Any

from pyuvm import ConfigDB, uvm_env, uvm_subscriber

from .agents import ChipAgent, HostAgent
from .coverage import Coverage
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
        self.host = HostAgent("host", self, self.setup)
        self.chips = ChipAgent("chips", self, self.setup)
        target = self.setup.target
        self.scoreboard = (
            SelfTimedScoreboard("scoreboard", self, target)
            if isinstance(target, SelfTimedTarget)
            else Scoreboard("scoreboard", self, target)
        )
        self.scoreboard.on_expected = self.setup.on_expected
        self.coverage = Coverage("coverage", self, self.scoreboard)
        self.collector = Collector("collector", self)

    def connect_phase(self) -> None:
        for agent in (self.host, self.chips):
            for subscriber in (self.collector, self.coverage, self.scoreboard):
                agent.observed.connect(subscriber.analysis_export)
