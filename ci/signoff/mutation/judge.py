"""Decides the fate of a Verilog mutant, with as little simulation as it can."""

from __future__ import annotations

import os
import shutil
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from tlcbench.controllers.design import Design
from tlcbench.process import ToolError
from tlcbench.suites.job import Job
from tlcbench.suites.runner import TIMEOUT_S, Verdict, run_job
from tlcbench.uvm.scrambler import is_scrambled

from ..pytest_run import Tested
from . import miter, replay
from .checkout import Checkout, own_checkout
from .sample import Mutant
from .score import Fate, Result, spread

MOST_CRASHES = 3
RUNS_BEFORE_PYTEST = 4
RUNS_BEFORE_PROOF = 12
"""After so many, each costs less than going on through the suite."""


@dataclass(frozen=True)
class Baseline:
    """A job that has passed unmutated."""

    job: Job
    seconds: float
    elaborated: str
    recording: Path | None
    """None if the test reaches inside the design, which a replay of the ports cannot repeat."""

    @property
    def patience_s(self) -> float:
        """When a mutant has hung. There is room for a machine that has become busy."""
        return 20 + 10 * self.seconds


@dataclass
class _Trial:
    """What the tests that did not catch a mutant showed."""

    runs: int = 0
    differing: list[str] = field(default_factory=list)
    crashes: list[str] = field(default_factory=list)

    @property
    def looks_equivalent(self) -> bool:
        return bool(self.runs) and not self.differing and not self.crashes

    @property
    def result(self) -> Result:
        if self.crashes:
            return Result(Fate.SURVIVED, self.crashes[0])
        if self.differing:
            names = self.differing
            return Result(Fate.SURVIVED, f"it differs in {len(names)} tests that pass, such as {names[0]}")
        if not self.runs:
            return Result(Fate.IDENTICAL, "with the parameters of every test")
        return Result(Fate.SURVIVED, "no test shows a difference, and it was not proved equivalent")


class VerilogJudge:
    def __init__(self, jobs: Sequence[Job], test_files: Sequence[str], folder: Path, workers: int = 1) -> None:
        """Runs every test unmutated, and raises ToolError unless all pass."""
        self._folder = folder
        self._originals: dict[str, bytes] = {}
        self._catches: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._targets = {job.name: job.resolve()[1] for job in jobs}
        self._tests = self._checkout.passing(test_files) if test_files else []
        with spread(self._baseline, workers) as run_all:
            self._baselines = list(run_all(jobs))

    def __call__(self, mutant: Mutant) -> Result:
        trial = _Trial()
        with self._checkout.changed(mutant.file, mutant.text):
            try:
                changed = self._changed_by(mutant)
                return (
                    self._by_the_bench(mutant, islice(changed, RUNS_BEFORE_PYTEST), trial)
                    or self._by_pytest(mutant, trial)
                    or self._by_the_bench(mutant, islice(changed, RUNS_BEFORE_PROOF - RUNS_BEFORE_PYTEST), trial)
                    or (self._by_proof(mutant) if trial.looks_equivalent else None)
                    or self._by_the_bench(mutant, changed, trial)
                    or trial.result
                )
            except _Refused as refusal:
                return Result(Fate.REPLACED, f"it does not compile for {refusal}")

    def _by_the_bench(self, mutant: Mutant, baselines: Iterable[Baseline], trial: _Trial) -> Result | None:
        for baseline in baselines:
            if len(trial.crashes) >= MOST_CRASHES:
                break
            trial.runs += 1
            try:
                if self._replays(baseline):
                    continue
                if failure := self._failure(baseline.job, baseline.patience_s):
                    self._catches[mutant.file][baseline.job.name] += 1
                    return Result(Fate.CAUGHT, failure, baseline.job.name)
                if baseline.recording:
                    trial.differing.append(baseline.job.name)
            except ToolError as error:
                trial.crashes.append(str(error).partition("\n")[0])
        return None

    @property
    def _checkout(self) -> Checkout:
        return own_checkout(self._folder)

    def _design(self, job: Job) -> Design:
        return self._targets[job.name].design(self._checkout.root / "hdl")

    def _baseline(self, job: Job) -> Baseline:
        design, scratch, started = self._design(job), self._checkout.scratch, time.monotonic()
        with self._checkout.changed(str(design.top_source), replay.with_recorder(design)):
            problem = self._failure(job, TIMEOUT_S)
        seconds = time.monotonic() - started
        if problem or not (elaborated := replay.elaborate(design, scratch)):
            raise ToolError(f"{job.name} does not pass unmutated: {problem or 'its replay does not compile'}")
        recording = self._folder / job.name / replay.RECORDING
        os.renames(scratch / "job" / replay.RECORDING, recording)
        # A replay that differs only sends the mutant to the real test, so the unmutated one need not be tried.
        return Baseline(job, seconds, elaborated, None if is_scrambled(design) else recording)

    def _changed_by(self, mutant: Mutant) -> Iterator[Baseline]:
        """The jobs whose design it changes, each just elaborated. Those most likely to catch it soon come first."""
        catches, file = self._catches[mutant.file], self._checkout.root / mutant.file
        for baseline in sorted(self._baselines, key=lambda each: each.seconds / (1 + 3 * catches[each.job.name])):
            if file in (design := self._design(baseline.job)).sources:
                if not (elaborated := replay.elaborate(design, self._checkout.scratch)):
                    raise _Refused(baseline.job.name)
                if elaborated != baseline.elaborated:
                    yield baseline

    def _replays(self, baseline: Baseline) -> bool:
        recording = baseline.recording
        return bool(recording and replay.answers_the_same(self._checkout.scratch, recording, baseline.patience_s))

    def _failure(self, job: Job, timeout_s: float) -> str:
        """What the bench finds wrong, if anything. Raises ToolError if it crashes or hangs."""
        folder = self._checkout.scratch / "job"
        shutil.rmtree(folder, ignore_errors=True)
        outcome = run_job(job, folder, hdl=self._checkout.root / "hdl", timeout_s=timeout_s)
        if outcome.verdict is Verdict.CRASHED:
            raise ToolError(f"{job.name} crashed: {outcome.message}")
        return outcome.message if outcome.verdict is Verdict.FAILED else ""

    def _by_pytest(self, mutant: Mutant, trial: _Trial) -> Result | None:
        if not (tests := _tests_for(Path(mutant.file).parent.name, self._tests)):
            return None
        try:
            failed = self._checkout.first_failure(tests)
        except ToolError as error:
            trial.crashes.append(str(error))
            return None
        if failed and not failed.by_assertion:
            trial.crashes.append(f"{failed.name} crashed: {failed.problem}")
        return Result(Fate.CAUGHT, failed.problem, failed.name) if failed and failed.by_assertion else None

    def _by_proof(self, mutant: Mutant) -> Result | None:
        jobs = [baseline.job for baseline in self._changed_by(mutant)]
        # It starts from zeros, so it says nothing of a reset from any state.
        if all(self._design(job).parameters.get("HARD_RESET") for job in jobs):
            return None
        jobs, folder = self._covering(jobs), self._checkout.scratch / "miter"
        try:
            for job in jobs:
                if job.name not in self._originals:
                    self._originals[job.name] = miter.aiger(self._targets[job.name].design(), folder)
                if not miter.prove(self._originals[job.name], miter.aiger(self._design(job), folder), folder):
                    return None
        except ToolError:  # A logic loop, or a memory of another shape.
            return None
        return Result(Fate.PROVED, f"with the parameters of {', '.join(job.name for job in jobs)}")

    def _covering(self, jobs: Sequence[Job]) -> list[Job]:
        """A few of the jobs, among which each controller is used and each parameter is somewhere off its default."""
        targets = [self._targets[job.name] for job in jobs]
        features = [
            {t.folder, *(name for name, value in t.parameters.items() if value != t.defaults[name])} for t in targets
        ]
        chosen, missing = [], set().union(*features)
        while missing:
            best = max(range(len(jobs)), key=lambda at: (len(features[at] & missing), -targets[at].channels))
            chosen.append(jobs[best])
            missing -= features[best]
        return chosen


def _tests_for(folder: str, tests: Sequence[Tested]) -> list[Tested]:
    """Those that name a folder of `hdl`. Any may catch a change to the common modules, but their own come first."""
    if folder == "common":
        return sorted((test for test in tests if "/buses/" not in test.name), key=lambda test: folder not in test.name)
    return [test for test in tests if folder in test.name]


class _Refused(Exception):
    """Icarus does not compile the mutant with a job's parameters."""
