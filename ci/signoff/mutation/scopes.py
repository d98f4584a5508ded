"""Which Verilog is mutated, and which tests may catch it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tlcbench.sources import verilog_files
from tlcbench.suites.job import Job, regression_jobs
from tlcmodels import CHIPS

from ..stage import ROOT
from .sample import Mutant, mutants_of, shuffled
from .verilog import Tokens, edits

BUS = "bus"
COMMON = "common_modules"
LIMITS = "tb/tests/test_parameter_limits.py"


@dataclass(frozen=True)
class Scope:
    name: str
    size: int
    files: Sequence[str]
    """Under hdl/."""
    jobs: Sequence[Job]
    test_files: Sequence[str]
    """Those pytest files that run the Verilog without the bench."""

    @property
    def keywords(self) -> str:
        """Leaves out the tests of other scopes, for pytest's -k."""
        return f"{self.name} or {COMMON}"

    def mutants(self, hdl: Path, seed: int) -> list[Mutant]:
        found: list[Mutant] = []
        for file in self.files:
            text = (hdl / file).read_text(encoding="utf-8")
            found += mutants_of(file, text, edits(text, is_top=file.endswith("_ctrl.v")))
        return shuffled(found, seed, self.name)


def controller_scope(name: str, hdl: Path, seed: int) -> Scope:
    modules = {file.stem: file for file in verilog_files(name, root=hdl)}
    used = [f"{name}_ctrl"]
    for module in used:
        used += sorted(modules.keys() & set(Tokens(modules[module].read_text(encoding="utf-8")).words) - set(used))
    # A variant runs only the cases that the chip itself lacks.
    jobs: dict[str, Job] = {}
    for job in _jobs([chip for chip in CHIPS if chip.partition("-")[0] == name], seed, behind_a_bus=False):
        jobs.setdefault(job.case, job)
    files = LIMITS, *(f"tb/tests/test_{topic}.py" for topic in ("as_built", f"{name}_ctrl", COMMON))
    tests = [file for file in files if (ROOT / file).exists()]
    return Scope(name, 100, [modules[module].relative_to(hdl).as_posix() for module in used], [*jobs.values()], tests)


def bus_scope(hdl: Path, seed: int) -> Scope:
    """Without the tops, which are generated wiring."""
    files = [f"{BUS}/{file.name}" for file in sorted((hdl / BUS).glob("*.v"))]
    tests = [LIMITS, "tb/tests/buses/test_pace.py", "tb/tests/buses/test_windows.py"]
    return Scope(BUS, 30, files, _jobs([chip for chip in CHIPS if "-" not in chip], seed, behind_a_bus=True), tests)


def _jobs(chips: Sequence[str], seed: int, *, behind_a_bus: bool) -> list[Job]:
    cases = ((job, job.resolve()[0]) for job in regression_jobs(chips, seed))
    return [job for job, case in cases if not case.breakage and bool(case.wrap) == behind_a_bus]
