"""The three questions: does a rule always hold, is it ever tried, and can it fail."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tlcbench.process import ToolError

from ..stage import Check
from .netlist import Netlist, family
from .plan import Bug, Plan, Proof, Setting
from .tools import elaborate, prove, replay, search


@dataclass(frozen=True)
class Bench:
    """A plan at one of its settings."""

    plan: Plan
    setting: Setting
    hdl: Path
    folder: Path
    cpu_s: int = 180
    """For one run of the solver."""

    @property
    def name(self) -> str:
        return f"{self.plan.name} {self.setting.name}"

    def check(self) -> list[Check]:
        try:
            design = self.elaborate(self.setting.name)
            found = set(map(family, Netlist(design).names("$assert")))
            planned = {name for proof in self.plan.proofs for name in proof.families} - set(self.setting.without)
            if not found or found != planned:
                raise ToolError(f"the harness has the families {sorted(found)}, but the plan has {sorted(planned)}")
            wanted = found.intersection(self.setting.only or found)
            proofs = [self.prove(design, proof) for proof in self.plan.proofs if wanted.intersection(proof.families)]
            if not proofs:
                raise ToolError("the setting selects no proof")
            return [*proofs, self.cover(design)]
        except ToolError as error:
            return [Check(self.name, False, str(error), "a result")]

    def elaborate(self, name: str, bug: Bug | None = None) -> Path:
        return elaborate(self.plan, self.setting, self.hdl, self.folder / self.plan.name / name, bug)

    def prove(self, design: Path, proof: Proof) -> Check:
        netlist = Netlist(design)
        rules = [rule for rule in netlist.names("$assert") if family(rule) in proof.families]
        families = "+".join(name for name in proof.families if name in map(family, rules))
        netlist.keep(rules, [hint for hint in proof.hints if hint not in self.setting.without])
        for signal in (*proof.free, *self.setting.hurried):
            netlist.free(signal)
        netlist.induct()
        folder = design.parent / families
        answer = prove(netlist, proof.flags, self.cpu_s, folder)
        if answer.proved:
            measured = f"{len(rules)} proved"
        elif answer.failed_at is None:
            measured = f"undecided after {self.cpu_s} s"
        else:
            broken = ", ".join(replay(folder)) or "a rule"
            measured = f"{broken} fails on clock {answer.failed_at}: see {folder / 'trace.vcd'}"
        return Check(f"{self.name}: {families}", answer.proved, measured, "unbounded proof")

    def cover(self, design: Path) -> Check:
        covers = Netlist(design).names("$cover")
        if not covers:
            raise ToolError("the harness has no cover")
        clock = self._reach(design, covers)
        if clock is None:
            return Check(f"{self.name}: covers", False, f"not reached: {self._first_missed(design, covers)}", "all")
        return Check(f"{self.name}: covers", True, f"{len(covers)} reached by clock {clock}", "all")

    def catch(self, bug: Bug) -> list[Check]:
        name, wanted = f"{self.plan.name} bug: {bug.breaks}", "a counterexample"
        try:
            design = self.elaborate(f"bug-{self.plan.bugs.index(bug)}", bug)
            netlist = Netlist(design)
            if not (rules := [rule for rule in netlist.names("$assert") if f"{rule}.".startswith(f"{bug.breaks}.")]):
                raise ToolError(f"no rule is called {bug.breaks}")
            netlist.keep(rules)
            clock = self._search(netlist, design.parent / "search")
        except ToolError as error:
            return [Check(name, False, str(error), wanted)]
        return [Check(name, clock is not None, "not noticed" if clock is None else f"fails on clock {clock}", wanted)]

    def _reach(self, design: Path, covers: Sequence[str]) -> int | None:
        netlist = Netlist(design)
        netlist.keep(())
        netlist.aim_at(covers)
        return self._search(netlist, design.parent / "covers")

    def _first_missed(self, design: Path, covers: Sequence[str]) -> str:
        reached, missed = 0, len(covers)
        while missed - reached > 1:
            middle = (reached + missed) // 2
            reached, missed = (reached, middle) if self._reach(design, covers[:middle]) is None else (middle, missed)
        return covers[reached]

    def _search(self, netlist: Netlist, folder: Path) -> int | None:
        for signal in self.setting.hurried:
            netlist.free(signal)
        return search(netlist, self.plan.search, self.plan.depth, self.cpu_s, folder)
