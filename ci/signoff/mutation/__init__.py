"""Plants random bugs in the Verilog, and counts how many the tests catch."""

from __future__ import annotations

import shutil
from pathlib import Path

from tlcbench.controllers import controller_name
from tlcbench.process import require_icarus
from tlcbench.suites.job import Job, regression_jobs

from ..simulation import chips_of
from ..stage import ROOT, Options, Stage
from . import miter
from .judge import VerilogJudge
from .sample import Mutant, mutants_of, shuffled
from .score import add_score, draw
from .verilog import edits

SIZE = 120
WANTED_PERCENT = 95
METHOD = (
    "Random one-place changes to the Verilog, drawn afresh for each commit, each run on Icarus until a test fails. A "
    "crash is not a catch. Equivalent means identical after elaboration, or proved by a miter."
)


def all_mutants(folders: list[str]) -> list[Mutant]:
    """Without the bus tops, which are generated wiring."""
    found: list[Mutant] = []
    for file in (file for folder in folders for file in sorted((ROOT / "hdl" / folder).glob("*.v"))):
        text = file.read_text(encoding="utf-8")
        found += mutants_of(file.relative_to(ROOT).as_posix(), text, edits(text, is_top=file.stem.endswith("_ctrl")))
    return found


def jobs_of(options: Options) -> list[Job]:
    """Without the planted bugs, and without a variant's repeats of its controller's tests."""
    jobs = [job for job in regression_jobs(chips_of(options), options.seed) if not job.resolve()[0].breakage]
    own = {(job.chip, job.case) for job in jobs if job.chip in options.controllers}
    return [job for job in jobs if job.chip in options.controllers or (controller_name(job.chip), job.case) not in own]


def verilog_tests() -> list[str]:
    """The pytest files that run the Verilog without the bench."""
    files = [*ROOT.glob("tb/tests/test_*.py"), *ROOT.glob("tb/tests/buses/test_*.py")]
    return sorted(str(Path(file).relative_to(ROOT)) for file in files if "icarus" in file.read_text(encoding="utf-8"))


def run(options: Options) -> Stage:
    require_icarus()
    miter.require()
    folder = options.folder / "mutation"
    shutil.rmtree(folder, ignore_errors=True)
    judge = VerilogJudge(jobs_of(options), verilog_tests(), folder, options.workers)
    mutants = shuffled(all_mutants(["common", "bus", *options.controllers]), options.seed)
    stage = Stage("mutation", METHOD)
    add_score(stage, "Verilog", draw(mutants, SIZE, judge, options.workers), SIZE, WANTED_PERCENT)
    return stage
