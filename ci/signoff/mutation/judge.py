"""Decides the fate of a Verilog mutant, with as little simulation as it can."""

from __future__ import annotations

import os
import re
import shutil
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tlcbench.controllers import CONTROLLERS
from tlcbench.controllers.design import Design
from tlcbench.process import ToolError
from tlcbench.suites.job import Job
from tlcbench.suites.runner import TIMEOUT_S, Verdict, run_job

from . import miter, replay
from .checkout import Checkout, own_checkout
from .sample import Mutant
from .score import Fate, Result, spread

MOST_CRASHES = 3
QUICK_RUNS = 12
"""After these, pytest and a proof each cost less than the rest of the suite."""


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
        differing: list[Baseline] = []
        crashes: list[str] = []
        changed: list[Baseline] = []
        with self._checkout.changed(mutant.file, mutant.text):
            try:
                for baseline in self._changed_by(mutant):
                    try:
                        if not self._replays(baseline):
                            if failure := self._failure(baseline.job, baseline.patience_s):
                                self._catches[mutant.file][baseline.job.name] += 1
                                return Result(Fate.CAUGHT, failure, baseline.job.name)
                            differing += [baseline] * bool(baseline.recording)
                    except ToolError as error:
                        crashes.append(str(error).partition("\n")[0])
                    changed.append(baseline)
                    if len(crashes) == MOST_CRASHES:
                        break
                    if len(changed) == QUICK_RUNS and (result := self._other_ways(mutant, not (differing or crashes))):
                        return result
            except _Refused as refusal:
                return Result(Fate.REPLACED, f"it does not compile for {refusal}")
            if len(changed) < QUICK_RUNS and (
                result := self._other_ways(mutant, bool(changed) and not (differing or crashes))
            ):
                return result
        if crashes:
            return Result(Fate.SURVIVED, crashes[0])
        if differing:
            return Result(
                Fate.SURVIVED, f"it differs in {len(differing)} tests that pass, such as {differing[0].job.name}"
            )
        if not changed:
            return Result(Fate.IDENTICAL, "with the parameters of every test")
        return Result(Fate.SURVIVED, "no test shows a difference, and it was not proved equivalent")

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
        return Baseline(
            job, seconds, elaborated, recording if replay.answers_the_same(scratch, recording, TIMEOUT_S) else None
        )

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

    def _other_ways(self, mutant: Mutant, may_be_equivalent: bool) -> Result | None:
        folder = Path(mutant.file).parent.name
        others = "|".join(chip for chip in CONTROLLERS if chip != folder) if folder in CONTROLLERS else "$^"
        tests = [test for test in self._tests if not re.search(others, test.name)]
        tests = [test for test in tests if folder == "bus" or "/buses/" not in test.name]
        try:
            if tests and (failed := self._checkout.first_failure(tests)):
                return Result(Fate.CAUGHT, failed.problem, failed.name) if failed.by_assertion else None
            return self._proof(mutant) if may_be_equivalent else None
        except ToolError:  # A hang, a logic loop, or a memory of another shape.
            return None

    def _proof(self, mutant: Mutant) -> Result | None:
        jobs = [baseline.job for baseline in self._changed_by(mutant)]
        # It starts from zeros, so it says nothing of a reset from any state.
        if all(self._design(job).parameters.get("HARD_RESET") for job in jobs):
            return None
        jobs, folder = self._covering(jobs), self._checkout.scratch / "miter"
        for job in jobs:
            if job.name not in self._originals:
                self._originals[job.name] = miter.aiger(self._targets[job.name].design(), folder)
            if not miter.prove(self._originals[job.name], miter.aiger(self._design(job), folder), folder):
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


class _Refused(Exception):
    """Icarus does not compile the mutant with a job's parameters."""
