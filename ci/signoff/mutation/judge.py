"""Decides the fate of a Verilog mutant, with as little simulation as it can."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

from tlcbench.process import ToolError
from tlcbench.suites.job import Job

from .replay import Replayed
from .sample import Mutant
from .scopes import Scope
from .score import Fate, Result
from .verilog import Tokens
from .workshop import Baseline, Workshop

MOST_CRASHES = 3
REPLAYS_BEFORE_PROOF = 12
"""A proof costs about as much as the quicker half of a suite's replays, and far less than the other half."""


class VerilogJudge:
    def __init__(self, scope: Scope, hdl: Path, folder: Path, hints: Mapping[str, str], mutants: Sequence[Mutant]):
        self._scope, self._hdl, self._folder, self._hints = scope, hdl, folder, hints
        self._jobs = {job.name: job for job in scope.jobs}
        self._catches: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for mutant in mutants:
            if mutant.name in hints:
                self._catches[mutant.file][hints[mutant.name]] += 1

    @cached_property
    def workshop(self) -> Workshop:
        """Made on first use, so that each worker has its own."""
        return Workshop(self._hdl, self._folder)

    @cached_property
    def _baselines(self) -> dict[str, Baseline]:
        return {name: self.workshop.baseline(job) for name, job in self._jobs.items()}

    def __call__(self, mutant: Mutant) -> Result:
        baselines, hint, catches = self._baselines, self._hints.get(mutant.name, ""), self._catches[mutant.file]
        if not self.workshop.elaborated(mutant, self._scope.jobs[0]):
            return Result(Fate.REPLACED, "it does not compile")
        if "::" in hint or "_must_" in "".join(mutant.original.split("\n")[mutant.line : mutant.line + 1]):
            result = self._try_pytest(mutant, hint if "::" in hint else "")
            if result and result.fate is Fate.CAUGHT:
                return result
        replays: dict[str, Replayed] = {}
        crashes: list[str] = []
        prove_after = 1 if hint == Fate.PROVED else REPLAYS_BEFORE_PROOF
        for name in sorted(self._jobs, key=lambda name: (name != hint, baselines[name].seconds / (1 + catches[name]))):
            job, baseline = self._jobs[name], baselines[name]
            try:
                worth_running = name == hint or self.workshop.replay(mutant, job, baseline) is Replayed.DIFFERS
                if worth_running and (failure := self.workshop.failure(mutant, job, baseline)):
                    catches[name] += 1
                    return Result(Fate.CAUGHT, failure, name)
                replays[name] = self.workshop.replay(mutant, job, baseline)
            except ToolError as error:
                crashes.append(str(error).partition("\n")[0])
                if len(crashes) == MOST_CRASHES:
                    break
            seen = Counter(replays.values())
            if seen[Replayed.REFUSED]:
                return Result(Fate.REPLACED, f"it does not compile for {name}")
            if seen[Replayed.SAME] == prove_after and not (crashes or seen[Replayed.DIFFERS]):
                prove_after = -1
                if result := self._try_proof(mutant):
                    return result
        if result := self._try_pytest(mutant):
            return result
        if crashes:
            return Result(Fate.SURVIVED, crashes[0])
        if differing := [name for name, found in replays.items() if found is Replayed.DIFFERS]:
            return Result(Fate.SURVIVED, f"it differs in {len(differing)} tests that pass, such as {differing[0]}")
        if Replayed.SAME not in replays.values():
            return Result(Fate.IDENTICAL, "with the parameters of every test")
        unproved = Result(Fate.SURVIVED, "no test shows a difference, and it was not proved equivalent", arguable=True)
        return self._try_proof(mutant) or unproved

    def _try_pytest(self, mutant: Mutant, only: str = "") -> Result | None:
        if not self._scope.test_files:
            return None
        if (unmutated := self.workshop.pytest(self._scope)).failed:
            raise ToolError(f"{unmutated.failed} does not pass unmutated: {unmutated.message}")
        if only and only not in unmutated.passed:
            return None
        tested = self.workshop.pytest(self._scope, mutant, only)
        if tested.by_assertion:
            return Result(Fate.CAUGHT, tested.message, tested.failed)
        return Result(Fate.SURVIVED, f"{tested.failed} crashed: {tested.message}") if tested.failed else None

    def _try_proof(self, mutant: Mutant) -> Result | None:
        # An argument is written only where the proof fails. The proof cuts out memories, so it cannot see into a ROM.
        if self._hints.get(mutant.name) == Fate.ARGUED or "initial" in Tokens(mutant.original).words:
            return None
        designs = {name: self.workshop.elaborated(mutant, job) for name, job in self._jobs.items()}
        jobs = covering([self._jobs[name] for name in designs if designs[name] != self._baselines[name].design])
        if all(designs.values()) and jobs and all(self.workshop.proves(mutant, job) for job in jobs):
            return Result(
                Fate.PROVED, f"with the parameters of {', '.join(job.name for job in jobs)}", Fate.PROVED.value
            )
        return None


def covering(jobs: Sequence[Job]) -> list[Job]:
    """A few of the jobs, among which each top is used, and each parameter is off its default if it ever is."""
    targets = [job.resolve()[1] for job in jobs]
    features = [
        {target.design().top, *(name for name, value in target.parameters.items() if value != target.defaults[name])}
        for target in targets
    ]
    chosen, missing = [], set().union(*features)
    while missing:
        best = max(range(len(jobs)), key=lambda at: (len(features[at] & missing), -targets[at].channels))
        chosen.append(jobs[best])
        missing -= features[best]
    return chosen
