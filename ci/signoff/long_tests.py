"""The pytest tests that are too slow for every run: the processor, the board generator and their like."""

from __future__ import annotations

from .pytest_run import run_pytest
from .stage import Check, Options, Stage, main

METHOD = "pytest -m signoff. A test that is skipped counts as failed."


def run(options: Options) -> Stage:
    ran = run_pytest(["-m", "signoff", f"-n{options.workers}"], options.folder / "long_tests")
    files = sorted({test.name.partition("::")[0] for test in ran})
    stage = Stage("long_tests", METHOD, notes=[f"{test.name}: {test.problem}" for test in ran if test.problem])
    for file in files:
        passed = [not test.problem for test in ran if test.name.startswith(f"{file}::")]
        stage.checks.append(Check(file, all(passed), f"{sum(passed)} of {len(passed)} passed", "all"))
    return stage


if __name__ == "__main__":
    main("long_tests", run)
