"""For the stages that run many simulations."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence

from tlcbench.suites.job import Job
from tlcbench.suites.regression import run_jobs
from tlcbench.suites.runner import Outcome, Verdict
from tlcmodels import CHIPS
from tlcmodels.registry import family_name

from .stage import Check, Options

Results = list[tuple[Job, Outcome]]


def chips_of(options: Options) -> list[str]:
    """The chosen controllers' chips, with their variants."""
    return [chip for chip in CHIPS if family_name(chip) in options.controllers]


def simulate(stage: str, jobs: Sequence[Job], options: Options) -> Results:
    """The folders of failed jobs stay, under the stage's name."""
    folder = options.folder / stage
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    results: Results = []

    def note(job: Job, outcome: Outcome, _: float) -> None:
        results.append((job, outcome))
        if len(results) % 50 == 0:
            print(f"{stage}: {len(results)} of {len(jobs)}", file=sys.stderr, flush=True)

    run_jobs(jobs, folder, folder / "junit.xml", note, options.workers)
    return results


def all_passed(results: Results, chips: Sequence[str]) -> list[Check]:
    checks = []
    for chip in chips:
        outcomes = [outcome for job, outcome in results if job.chip == chip]
        passed = sum(outcome.verdict is Verdict.PASSED for outcome in outcomes)
        measured = f"{passed} of {len(outcomes)} passed, {sum(outcome.frames for outcome in outcomes)} frames checked"
        checks.append(Check(chip, passed == len(outcomes) > 0, measured, "all"))
    return checks


def failure_notes(results: Results) -> list[str]:
    return [
        f"{job.name} {outcome.verdict.value}: {outcome.message} Replay: {job.replay_command}"
        for job, outcome in results
        if outcome.verdict is not Verdict.PASSED
    ]
