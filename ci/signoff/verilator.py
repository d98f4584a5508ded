"""The regression on Verilator, with line and toggle coverage of hdl/."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os.path import relpath
from pathlib import Path

from tlcbench.controllers import CONTROLLERS
from tlcbench.sim.runners.build import COVERAGE_FILE
from tlcbench.sim.runners.simulators import SIMULATORS
from tlcbench.sources import HDL
from tlcbench.suites.job import regression_jobs
from tlcbench.suites.runner import Verdict

from .code_coverage import FileCoverage, count_lines, lcov_record, merge
from .simulation import all_passed, chips_of, failure_notes, simulate
from .stage import ROOT, Check, Options, Stage, main

LCOV_FILE = "lcov.info"
METHOD = (
    "Every suite on Verilator, long tests included, with random values in the registers that have no initial value. "
    "Coverage is merged over the passing runs that are not long and have no planted bug. A line is covered when every"
    " block and branch on it was reached; a bit has toggled when it both rose and fell in one run."
)


def add_coverage(stage: Stage, folders: Iterable[Path], files: Mapping[str, FileCoverage]) -> str:
    """Returns the line coverage in lcov's format, with paths from the checkout's root."""
    lcov = ""
    for folder in folders:
        name, sources = f"hdl/{folder.name}", sorted(folder.rglob("*.v"))
        found = {source: files.get(source.name, FileCoverage()) for source in sources}
        counts = [count_lines(source, coverage) for source, coverage in found.items()]
        total, waived = sum(count.total for count in counts), sum(count.waived for count in counts)
        missed = [line for count in counts for line in count.missed]
        bits = {f"{path.name} {bit}": done for path, each in found.items() for bit, done in each.toggled.items()}
        covered, toggled = total - waived - len(missed), sum(bits.values())
        measured = f"{covered} of {total - waived} lines, {waived} waived; {toggled} of {len(bits)} bits toggled"
        measured += f" ({toggled / len(bits):.1%})" if bits else ""
        stage.checks.append(Check(name, covered > 0 and not missed, measured, "all lines"))
        stage.notes += [f"Not reached: {line}" for line in missed]
        stage.notes += [f"Waived: {line}" for count in counts for line in count.marked]
        still = sorted(bit for bit, done in bits.items() if not done)
        stage.data[name] = {"lines": total, "waived": waived, "missed": missed, "bits": len(bits), "still": still}
        for source, count in zip(found, counts, strict=True):
            lcov += lcov_record(Path(relpath(source, ROOT)).as_posix(), count) if count.points else ""
    return lcov


def run(options: Options) -> Stage:
    SIMULATORS["verilator"].require()
    chips = chips_of(options)
    jobs = [
        replace(job, simulator="verilator", code_coverage=not (case.breakage or case.long))
        for job in regression_jobs(chips, options.seed, long=True)
        for case in job.resolve()[:1]
    ]
    results = simulate("verilator", jobs, options)
    stage = Stage("verilator", METHOD, all_passed(results, chips), failure_notes(results))
    runs = [job.name for job, outcome in results if job.code_coverage and outcome.verdict is Verdict.PASSED]
    files = merge(options.folder / "verilator" / name / COVERAGE_FILE for name in runs)
    # It takes every controller to reach all of the code that they share.
    shared = ["common", "bus"] if set(options.controllers) == set(CONTROLLERS) else []
    lcov = add_coverage(stage, [HDL / name for name in (*options.controllers, *shared)], files)
    (options.folder / LCOV_FILE).write_text(lcov, encoding="utf-8")
    if not shared:
        stage.notes.append("hdl/common and hdl/bus are judged only in a run of all controllers.")
    return stage


if __name__ == "__main__":
    main("verilator", run)
