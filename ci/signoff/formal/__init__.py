"""Runs every .sby file under hdl/: the proofs, their covers, and planted bugs that they must notice."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path

from tlcbench.controllers import CONTROLLERS
from tlcbench.sources import HDL

from ..stage import Check, Options, Stage
from . import sby
from .checks import Outcome, bugs, catch, family, run_task

METHOD = (
    "Stock SymbiYosys runs the committed .sby files. It proves monitors on the pins for all time, with every input "
    "free, then finds a trace that tries every rule, and a counterexample to each planted bug."
)
SCOPE = (
    "No proof is bounded in time, but each holds only for the parameters in its .sby file. Only the data tasks keep "
    "the memories. In the others they return any value."
)


def run(options: Options) -> Stage:
    left_out = set(CONTROLLERS) - set(options.controllers)
    files = [path for path in sby_files(HDL) if path.parent.parent.name not in left_out]
    stage = check_files(files, HDL, options.folder / "formal", options.workers)
    for name in sorted(set(options.controllers) - {path.parent.parent.name for path in files}):
        stage.checks.append(Check(name, False, f"no .sby file in hdl/{name}/formal", "a proof"))
    return stage


def sby_files(hdl: Path) -> list[Path]:
    return sorted(hdl.glob("*/formal/*.sby"))


def check_files(files: Sequence[Path], hdl: Path, folder: Path, workers: int = 1, only: str = "*") -> Stage:
    """`only` is a pattern for the names of tasks. The planted bugs are called bug0, bug1 and so on."""
    stage = Stage("formal", METHOD, notes=[SCOPE])
    with ThreadPoolExecutor(workers) as pool:
        jobs: dict[Path, list[Future[Outcome]]] = {path: [] for path in files}
        for path in files:
            for task in sby.tasks(path):
                if fnmatch(task, only):
                    jobs[path].append(pool.submit(run_task, path, task, folder / path.stem / task))
            for index, bug in enumerate(bugs(path)):
                if fnmatch(f"bug{index}", only):
                    jobs[path].append(pool.submit(catch, path, bug, hdl, folder / path.stem / f"bug{index}"))
        for path in files:
            outcomes = [job.result() for job in jobs[path]]
            stage.checks += [outcome.check for outcome in outcomes]
            if only == "*":
                stage.checks += _gaps(path, outcomes)
    return stage


def _gaps(path: Path, outcomes: Sequence[Outcome]) -> list[Check]:
    """Each family of rules needs a proof and a planted bug, and each file a cover."""
    proved = {name for outcome in outcomes for name in outcome.proved}
    tried = {name for outcome in outcomes for name in outcome.tried}
    gaps = {
        "proof": tried - proved,
        "bug": proved - {family(bug.breaks) for bug in bugs(path)},
        "cover task": set() if tried else {path.name},
    }
    return [
        Check(path.stem, False, f"no {kind} for {', '.join(sorted(names))}", f"a {kind}")
        for kind, names in gaps.items()
        if names
    ]
