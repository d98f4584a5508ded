"""The regression on Icarus, keeping each test's coverage for the plan."""

from __future__ import annotations

from dataclasses import asdict

from tlcbench.suites.job import regression_jobs

from .simulation import all_passed, chips_of, failure_notes, simulate
from .stage import Options, Stage, main


def run(options: Options) -> Stage:
    chips = chips_of(options)
    results = simulate("regression", regression_jobs(chips, options.seed), options)
    method = (
        "Every suite on Icarus, in closed loop with the models. A test with a planted bug passes when it is caught."
    )
    outcomes = [{"chip": job.chip, "case": job.case, **asdict(outcome)} for job, outcome in results]
    return Stage("regression", method, all_passed(results, chips), failure_notes(results), {"outcomes": outcomes})


if __name__ == "__main__":
    main("regression", run)
