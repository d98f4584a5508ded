"""The regression on Verilator, with line and toggle coverage of hdl/."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from tlcbench.controllers import CONTROLLERS
from tlcbench.sim.runners.build import COVERAGE_FILE
from tlcbench.sim.runners.simulators import SIMULATORS
from tlcbench.sources import HDL
from tlcbench.suites.job import regression_jobs
from tlcbench.suites.runner import Verdict

from .code_coverage import FileCoverage, Waiver, count_lines, merge
from .simulation import all_passed, chips_of, failure_notes, simulate
from .stage import Check, Options, Stage, main
from .waivers import WAIVERS

METHOD = (
    "Every suite on Verilator, with random values in the registers that have no initial value. Coverage is merged "
    "over the passing runs without a planted bug. A line is covered when every block and branch on it was reached; a "
    "bit has toggled when it both rose and fell in one run."
)


def add_coverage(
    stage: Stage, folders: Iterable[Path], files: Mapping[str, FileCoverage], waivers: Sequence[Waiver]
) -> None:
    for folder in folders:
        name, sources = f"hdl/{folder.name}", sorted(folder.rglob("*.v"))
        found = {source: files.get(source.name, FileCoverage()) for source in sources}
        counts = [count_lines(source, coverage, waivers) for source, coverage in found.items()]
        total, waived = sum(count.total for count in counts), sum(count.waived for count in counts)
        missed = [line for count in counts for line in count.missed]
        idle = [waiver for count in counts for waiver in count.idle_waivers]
        bits = {f"{path.name} {bit}": done for path, each in found.items() for bit, done in each.toggled.items()}
        covered, toggled = total - waived - len(missed), sum(bits.values())
        measured = f"{covered} of {total - waived} lines, {waived} waived; {toggled} of {len(bits)} bits toggled"
        measured += f" ({toggled / len(bits):.1%})" if bits else ""
        stage.checks.append(Check(name, covered > 0 and not missed and not idle, measured, "all lines"))
        stage.notes += [f"Not reached: {line}" for line in missed]
        for waiver in (waiver for waiver in waivers if any(waiver.file == source.name for source in sources)):
            verdict = "This waiver excuses nothing" if waiver in idle else "Waived"
            stage.notes.append(f"{verdict}: `{waiver.text}` in {waiver.file}. {waiver.reason}")
        still = sorted(bit for bit, done in bits.items() if not done)
        stage.data[name] = {"lines": total, "waived": waived, "missed": missed, "bits": len(bits), "still": still}


def run(options: Options) -> Stage:
    SIMULATORS["verilator"].require()
    chips = chips_of(options)
    jobs = [
        replace(job, simulator="verilator", code_coverage=not job.resolve()[0].breakage)
        for job in regression_jobs(chips, options.seed, long=True)
    ]
    results = simulate("verilator", jobs, options)
    stage = Stage("verilator", METHOD, all_passed(results, chips), failure_notes(results))
    runs = [job.name for job, outcome in results if job.code_coverage and outcome.verdict is Verdict.PASSED]
    files = merge(options.folder / "verilator" / name / COVERAGE_FILE for name in runs)
    # It takes every controller to reach all of the code that they share.
    shared = ["common", "bus"] if set(options.controllers) == set(CONTROLLERS) else []
    add_coverage(stage, [HDL / name for name in (*options.controllers, *shared)], files, WAIVERS)
    if not shared:
        stage.notes.append("hdl/common and hdl/bus are judged only in a run of all controllers.")
    return stage


if __name__ == "__main__":
    main("verilator", run)
