"""The environment, and the one UVM test that runs a script in it."""

from __future__ import annotations

from typing import Any

from pyuvm import ConfigDB, uvm_env, uvm_root, uvm_subscriber, uvm_test

from .agents import ChipAgent, HostAgent
from .coverage import Coverage
from .scenario import Scenario, Script
from .scoreboard import Scoreboard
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
        self.scoreboard = Scoreboard("scoreboard", self, self.setup.target)
        self.coverage = Coverage("coverage", self, self.scoreboard)
        self.collector = Collector("collector", self)

    def connect_phase(self) -> None:
        for agent in (self.host, self.chips):
            for subscriber in (self.collector, self.coverage, self.scoreboard):
                agent.observed.connect(subscriber.analysis_export)


class ScriptTest(uvm_test):  # type: ignore[misc]
    def build_phase(self) -> None:
        self.env = Env("env", self)
        self.finished = False

    async def run_phase(self) -> None:
        self.raise_objection()
        self.scenario = Scenario(self.env, ConfigDB().get(self, "", "script"))
        await self.scenario.start()
        self.finished = True
        self.drop_objection()


async def run_script(setup: Setup, script: Script) -> Scenario:
    """Returns the finished scenario, or raises."""
    ConfigDB().set(None, "*", "setup", setup)
    ConfigDB().set(None, "*", "script", script)
    await uvm_root().run_test(ScriptTest, keep_set={ConfigDB})
    test = uvm_root().uvm_test_top
    if not test.finished:
        raise RuntimeError("the run phase ended before the script did")
    scenario: Scenario = test.scenario
    return scenario
