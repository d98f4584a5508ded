"""Random parameters and stimulus, a seed for each run. SOAK_SEEDS in the environment sets how many."""

from __future__ import annotations

import os

from tlcbench.suites.job import soak_jobs

from .simulation import all_passed, chips_of, failure_notes, simulate
from .stage import Options, Stage, main

SEEDS = 100


def run(options: Options) -> Stage:
    chips, seeds = chips_of(options), int(os.environ.get("SOAK_SEEDS") or SEEDS)
    results = simulate("soak", soak_jobs(chips, options.seed, seeds), options)
    method = f"{seeds} seeds from {options.seed}. Each picks a controller's parameters, open LEDs, traffic and a reset."
    return Stage("soak", method, all_passed(results, chips), failure_notes(results))


if __name__ == "__main__":
    main("soak", run)
