"""Runs one job in a folder of its own and says how it ended."""

from __future__ import annotations

import json
import re
import shutil
from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path

from ..process import ToolError
from ..sim.harness import PROBE_SOURCES, harness_text
from ..sim.runners.build import Wishes
from ..sim.runners.simulators import SIMULATORS, run_cocotb
from ..sources import HDL
from ..uvm.failure import BenchFailure, Failure
from .job import ENVIRONMENT_NAME, FAILURE_FILE, RESULT_FILE, Job
from .suite import Breakage

TIMEOUT_S = 900.0


class Verdict(str, Enum):
    PASSED = "passed"
    FAILED = "failed"
    """A check found the design wrong."""
    CRASHED = "crashed"
    """A tool or the bench broke or hung, so nothing is known about the design."""


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    message: str = ""
    frames: int = 0
    scans: int = 0
    statuses: int = 0
    simulated_ps: int = 0
    slack_ps: dict[str, int] = field(default_factory=dict)
    coverage: dict[str, int] = field(default_factory=dict)
    figures: dict[str, float] = field(default_factory=dict)
    failure: Failure | None = None


def run_job(job: Job, folder: Path, *, hdl: Path = HDL, timeout_s: float = TIMEOUT_S) -> Outcome:
    """A case with a deliberate bug passes when the bench catches it, and only then."""
    case, target = job.resolve()
    hdl = Path(job.hdl) if job.hdl else hdl
    if case.breakage and case.breakage.needs_x:
        job = replace(job, simulator="icarus")
    simulator = SIMULATORS[job.simulator]
    simulator.require()
    folder = folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    try:
        if case.breakage:
            hdl = _broken_copy(hdl, case.breakage, folder / "hdl")
        design = target.design(hdl, waves=job.record)
        harness = folder / "harness.v"
        text = harness_text(design, target.make_model(), probe=not case.plain_handles, dump_from_ps=job.dump_from_ps)
        harness.write_text(text, "utf-8")
        (folder / FAILURE_FILE).unlink(missing_ok=True)
        inspected = [*design.inspected, *(("*", path.rpartition(".")[2]) for path in target.states)]
        wishes = Wishes(inspected, job.seed, job.code_coverage, long_run=case.long, dump=job.dump_from_ps is not None)
        command = simulator.build([harness, *PROBE_SOURCES, *design.sources], folder, wishes=wishes)
        env = {**simulator.environment, ENVIRONMENT_NAME: job.to_json()}
        problem = run_cocotb(command, folder, f"{__package__}.entry", env, timeout_s)
    except ToolError as error:
        return Outcome(Verdict.CRASHED, str(error))
    if problem is None:
        if case.breakage:
            return Outcome(Verdict.FAILED, f"the bench passed a controller with `{case.breakage.new}` in it")
        return Outcome(Verdict.PASSED, **json.loads((folder / RESULT_FILE).read_text("utf-8")))
    kind, message = problem
    if kind != BenchFailure.__name__:
        return Outcome(Verdict.CRASHED, f"{kind}: {message}")
    failure = Failure(**json.loads((folder / FAILURE_FILE).read_text("utf-8")))
    if case.breakage is None:
        return Outcome(Verdict.FAILED, message, failure=failure)
    if re.search(case.breakage.caught_by, message):
        return Outcome(Verdict.PASSED, message)
    message = f"the bug was to be caught by /{case.breakage.caught_by}/, not {message}"
    return Outcome(Verdict.FAILED, message, failure=failure)


def _broken_copy(hdl: Path, breakage: Breakage, copy: Path) -> Path:
    shutil.copytree(hdl, copy, dirs_exist_ok=True, copy_function=shutil.copyfile)
    text = (copy / breakage.file).read_text("utf-8")
    if (count := text.count(breakage.old)) != 1:
        raise ToolError(f"`{breakage.old}` occurs {count} times in {breakage.file}, so the bug cannot be planted")
    (copy / breakage.file).write_text(text.replace(breakage.old, breakage.new), "utf-8")
    return copy
