"""The one UVM test, which runs a script in the environment."""

from __future__ import annotations

from pyuvm import ConfigDB, uvm_root, uvm_test

from .env import Env
from .scenario import Scenario, Script
from .setup import Setup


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
